import { fieldTerms, partial, Uses, type Relation, startTogether } from '../../language/index.js';
import { positionFunction } from '../expressions/known.js';
import type { BoundaryPoint } from '../geometry/domain.js';
import { inner, length, vector, type Vector } from '../geometry/vectors.js';
import { bestMatching, highestOrder, orderOf, termsOf, type Structure } from './structure.js';

/** Room for one condition on one field, at each point of the boundary. */
export interface Slot {
    field: number;
    /** An odd order takes its last condition on some parts only, and a field with no derivative in space needs none. */
    required: boolean;
}

export function slotsOf({ orders, timeOrders, pressure }: Structure): Slot[] {
    return orders.flatMap((order, field) =>
        Array.from({ length: Math.ceil(order / 2) || Number(timeOrders[field] > 0) }, (_, i) => ({ field, required: 2 * i + 2 <= order && field !== pressure })));
}

/**
 * How well a condition suits a slot, by its form alone; undefined if it cannot fill it. One that lacks the
 * slot's field may still fix it through an equation, as the second condition on a streamfunction fixes the vorticity.
 */
export function affinity({ equations, orders }: Structure, condition: Relation, { field, required }: Slot): number | undefined {
    if (condition.closes !== undefined) {
        return condition.closes === field ? 100 : undefined;
    }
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
export function fillSlots(affinities: (number | undefined)[][], grip: (condition: number, slot: number) => number): number[] {
    return bestMatching(affinities.map((row, condition) => row.map((score, slot) => (score === undefined ? -1e6 : 1000 * score + grip(condition, slot)))));
}

/** In 3D, `cross(normal, v) = …` is three conditions that say only two things. This finds the first of them. */
export function tangentialTriple(conditions: readonly Relation[], at: BoundaryPoint): number | undefined {
    const first = conditions.findIndex(({ range }, k) => {
        const three = conditions.slice(k, k + 3).filter(other => startTogether(other.range, range)).map(({ residual }) => residual);
        return three.length === 3 && fieldTerms(three).every(term => {
            const slopes = three.map(residual => partial(residual, term));
            const values = slopes.map(slope => (slope.uses & ~(Uses.space | Uses.normal | Uses.jump) ? NaN : positionFunction(slope)(at)));
            return slopes.some(slope => slope.uses & Uses.normal) && Math.abs(inner(vector(values), at.normal)) <= 1e-12 * length(vector(values));
        });
    });
    return first < 0 ? undefined : first;
}

/** The one of such three that the others imply. */
export function redundantIn(triple: number | undefined, normal: Vector): number | undefined {
    const sizes = normal.map(Math.abs);
    return triple === undefined ? undefined : triple + sizes.indexOf(Math.max(...sizes));
}
