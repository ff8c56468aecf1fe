import type { NodeSet } from '../nodes/node-set.js';
import { termCount } from './polynomials.js';
import type { StencilPlan } from './stencils.js';

/** Sizes at which a stencil on a square grid takes whole rings of nodes, and so is symmetric. */
const wholeRings = [5, 9, 13, 21, 25, 29, 37, 45, 49, 57, 61, 69, 81, 89, 97, 101, 109, 113, 121, 129, 137, 145, 149, 161, 169, 177, 185];
const wholeShells = [7, 25, 63, 93, 129, 183, 231, 377];

/** About twice as many nodes as terms, which keeps one-sided stencils tame (Bayona and others, 2017). */
export function usualSize({ domain: { dimension }, grid }: NodeSet, degree: number, ratio = 2): number {
    const size = ratio * termCount(dimension, degree);
    return dimension === 1 ? size - 1 : grid ? (dimension === 2 ? wholeRings : wholeShells).find(ring => ring >= size - 1) ?? size : size;
}

/** The kernel is definite only with polynomials up to this degree. */
export function lowestDegree(power: number): number {
    return Math.floor(power / 2);
}

/** Wider stencils first, then lower degrees down to `leastDegree`. */
export function fallbackPlans(nodes: NodeSet, plan: StencilPlan, leastDegree: number): StencilPlan[] {
    const plans = [1.25, 1.6].map(growth => ({ ...plan, size: Math.ceil(growth * plan.size) }));
    for (let degree = plan.degree - 1; degree >= Math.max(leastDegree, lowestDegree(plan.power)); degree--) {
        plans.push(...[1, 1.6].map(growth => ({ ...plan, degree, size: Math.ceil(growth * usualSize(nodes, degree)) })));
    }
    const least = plans[plans.length - 1].degree;
    return [...plans, ...[1.5, 1].map(ratio => ({ ...plan, degree: least, size: Math.ceil(ratio * termCount(plan.dimension, least)) }))];
}
