// Checks on finished weights.
import { type Choice, type Orders, totalOrder } from '../../language/index.js';
import { largestMagnitude, rowOf, rowProduct } from '../algebra/sparse.js';
import { formatBrief } from '../failure.js';
import { between, type Cloud } from '../geometry/vectors.js';
import type { NodeSet } from '../nodes/node-set.js';
import { factorial } from '../stencils/polynomials.js';
import { type Discretisation, type Request, whereIs } from './method.js';
import { type Blend, isShaped } from './recipes.js';

type Operators = Pick<Discretisation, 'operator'>;

/** See `wildnessOf`. Splines with polynomials stay below this. */
const mostWildness = 15;

/**
 * By what share the highest derivatives along the axes miss, at a typical node, on the power whose derivative is 1.
 * @param points where the field's values stand
 */
export function defectOf({ operator }: Operators, points: Cloud, { derivatives, rows, nodes: { domain: { box } } }: Request): number {
    const order = Math.max(0, ...derivatives.map(totalOrder)), centre = between(box.low, box.high, 0.5);
    return Math.max(0, ...derivatives.filter(orders => order > 0 && orders.includes(order)).map(orders => {
        const axis = orders.indexOf(order), matrix = operator(orders), power = points[axis].map(place => (place - centre[axis]) ** order / factorial(order));
        return Float64Array.from(rows, node => Math.abs(rowProduct(matrix, node, power) - 1)).sort()[rows.length >> 1] ?? 0;
    }));
}

/** Kernels too narrow to reach their neighbours give a smooth, wrong answer, which no estimate from like kernels finds out. */
export function warnIfSteep(discretisation: Operators, points: Cloud, blend: Blend, request: Request, { range }: Choice): void {
    const defect = isShaped(blend) && !blend.perStencil ? defectOf(discretisation, points, request) : 0;
    if (defect > 0.1) {
        request.warn(`ε = ${formatBrief(Number(blend.shape), 3)} is too large for these nodes: the derivatives of a simple polynomial are off by ${formatBrief(100 * defect, 2)}%. `
            + "Use a smaller ε or more nodes, or add polynomials with 'degree'.", range);
    }
}

/** How many times larger each node's weights are than those of a tame stencil. One-sided stencils of flat kernels are far from tame. */
export function wildnessOf({ operator }: Operators, derivatives: readonly Orders[], { spacing, count }: NodeSet): Float64Array {
    const order = Math.max(0, ...derivatives.map(totalOrder)), highest = derivatives.filter(orders => totalOrder(orders) === order).flatMap(orders => operator(orders) ?? []);
    return spacing.subarray(0, count).map((h, node) => (h / 2) ** order * 0.6 * Math.max(0, ...highest.map(matrix => rowOf(matrix, node).values.reduce((total, weight) => total + Math.abs(weight), 0))));
}

export function warnIfWild(discretisation: Operators, { derivatives, nodes, warn }: Request, { range }: Choice, remedies: string): void {
    const wildness = wildnessOf(discretisation, derivatives, nodes), worst = largestMagnitude(wildness);
    if (worst > mostWildness) {
        warn(`The weights near ${whereIs(nodes, wildness.indexOf(worst))} are very large, as one-sided stencils of flat kernels often are, and may add false modes, `
            + `or make the solution grow without cause. Use ${remedies}, or a spline with polynomials.`, range);
    }
}
