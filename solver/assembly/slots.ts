import { fieldTerms, type Relation } from '../../language/index.js';
import { bestMatching, highestOrder, orderOf, termsOf, type Structure } from './structure.js';

/** Room for one condition on one field, at each point of the boundary. */
export interface Slot {
    field: number;
    /** An odd order takes its last condition on some parts only, and a field with no derivative in space needs none. */
    required: boolean;
}

export function slotsOf({ orders, timeOrders }: Structure): Slot[] {
    return orders.flatMap((order, field) =>
        Array.from({ length: Math.ceil(order / 2) || Number(timeOrders[field] > 0) }, (_, i) => ({ field, required: 2 * i + 2 <= order })));
}

/**
 * How well a condition suits a slot, by its form alone; undefined if it cannot fill it. One that lacks the
 * slot's field may still fix it through an equation, as the second condition on a streamfunction fixes the vorticity.
 */
export function affinity({ equations, orders }: Structure, condition: Relation, { field, required }: Slot): number | undefined {
    const order = highestOrder(termsOf(condition, field));
    if (order >= 0) {
        return orders[field] === 0 && orderOf(condition) > 0 ? undefined : (required ? 10 : 0) + (order > 0 ? 3 : 2);
    }
    const lends = fieldTerms([condition.residual]).some(term => termsOf(equations[term.field], field).length > 0);
    return lends && required ? 10 : undefined;
}

/**
 * The slot of each condition.
 * @param grip the logarithm of how strongly a condition holds a field here, which settles what the form leaves open
 */
export function fillSlots(affinities: (number | undefined)[][], grip: (condition: number, slot: number) => number = () => 0): number[] {
    return bestMatching(affinities.map((row, condition) => row.map((score, slot) => (score === undefined ? -1e6 : 1000 * score + grip(condition, slot)))));
}
