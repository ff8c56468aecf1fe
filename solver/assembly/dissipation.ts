import { field, totalOrder, type Expr } from '../../language/index.js';
import { compile } from '../expressions/compile.js';
import { evaluate, type OtherLeaves } from '../expressions/evaluate.js';
import { gatherCloud } from '../geometry/vectors.js';
import type { NodeSet } from '../nodes/node-set.js';
import { valueOrders } from '../stencils/functionals.js';
import type { RowGroup } from './rows.js';
import { linearise } from './structure.js';

/**
 * How fast damping must act to keep up with an equation: at the rate at which its derivatives in space move things across one
 * spacing, at the greatest speed that they have anywhere. Speeds are those of the starting values, at several times.
 * @param states the leaves, unknowns among them, at each of those times
 */
export function dissipationOf({ relation, field: own, nodes: governed }: RowGroup, nodes: NodeSet, states: readonly OtherLeaves[]): { term: Expr; rates: Float64Array } {
    const { terms, slopes } = linearise(relation);
    const timeOrder = Math.max(0, ...terms.filter(term => term.field === own && totalOrder(term.orders) === 0).map(term => Math.floor(term.timeOrder)));
    const inertia = terms.findIndex(term => term.field === own && term.timeOrder === timeOrder && totalOrder(term.orders) === 0);
    const moving = [...terms.keys()].filter(k => totalOrder(terms[k].orders) === Math.max(1, timeOrder));
    const all = states.map(leaves => evaluate(compile(slopes), { cloud: gatherCloud(nodes.points, governed) }, nodes.domain, leaves));
    const mass = (values: Float64Array[], i: number): number => (timeOrder > 0 ? values[inertia][i] : 1);
    let speed = 0;
    all.forEach(values => governed.forEach((_, i) => {
        const found = (Math.hypot(...moving.map(k => values[k][i])) / Math.abs(mass(values, i))) ** (1 / Math.max(1, timeOrder));
        speed = Number.isFinite(found) ? Math.max(speed, found) : speed;
    }));
    // In a steady equation the sign is that of its diffusion, if it has any.
    const diffusion = terms.findIndex(term => term.field === own && Math.max(...term.orders) === 2);
    const sign = timeOrder > 0 || diffusion < 0 ? 1 : -Math.sign(all[0][diffusion][0]) || 1;
    return { term: field(own, valueOrders, Math.max(0, timeOrder - 1)), rates: Float64Array.from(governed, (node, i) => sign * mass(all[0], i) * speed / nodes.spacing[node]) };
}
