// Stencils of a polyharmonic spline and polynomials, by the SIMD kernel. They are the default method, and they give the
// other local methods their values between nodes and their estimates of the error.
import { type Orders, type SourceRange, totalOrder } from '../../language/index.js';
import type { SparseMatrix } from '../algebra/sparse.js';
import { Failure } from '../failure.js';
import type { NodeSet } from '../nodes/node-set.js';
import { Interpolation } from '../stencils/interpolation.js';
import type { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { usualSize } from '../stencils/plans.js';
import { termCount } from '../stencils/polynomials.js';
import { NoStencil, type StencilPlan } from '../stencils/stencils.js';
import { type Discretisation, type Request, whereIs } from './method.js';
import { splineWeights } from './spline-weights.js';

/** What of a request decides the operators. */
export type Reading = Pick<Request, 'nodes' | 'rows' | 'derivatives' | 'onProgress'>;

/** @param onLowered takes the nodes that could not carry the plan's degree */
export function splineStencils(around: Neighbourhoods, plan: StencilPlan, reading: Reading, range: SourceRange, onLowered?: (nodes: number[]) => void): Discretisation {
    try {
        const { discretisation, lowered } = build(around, plan, reading);
        onLowered?.(lowered);
        return discretisation;
    } catch (error) {
        throw error instanceof NoStencil ? tooFewNodes(reading.nodes, error.node, range) : error;
    }
}

export function tooFewNodes(nodes: NodeSet, node: number, range: SourceRange): Failure {
    return new Failure('solve', `There are too few nodes across the domain near ${whereIs(nodes, node)} to form a stencil. Use a finer spacing.`, range, 'too-few-nodes');
}

/** The plan of the highest degree, up to the one wanted, that the nodes have room for. What nothing damps needs wider stencils, or it grows. */
export function splinePlan({ nodes, derivatives }: Reading, wanted: number, undamped = false): StencilPlan {
    const { dimension } = nodes.domain, order = Math.max(0, ...derivatives.map(totalOrder));
    let degree = Math.max(2, order, Math.min(wanted, [12, 10, 6][dimension - 1]));
    while (degree > Math.max(2, order) && usualSize(nodes, degree) > nodes.count) {
        degree--;
    }
    const wide = undamped && dimension > 1 && !nodes.grid, size = Math.min(usualSize(nodes, degree, wide ? 6 - dimension : 2), nodes.count);
    return { dimension, degree, power: order > 2 || wide ? 5 : 3, size: Math.max(termCount(dimension, degree), size) };
}

/**
 * What a method with no interpolant of its own borrows.
 * @param exact the degree on which its own formulas are exact
 */
export function borrowed(around: Neighbourhoods, reading: Reading, exact: number): Pick<Discretisation, 'interpolate' | 'sharper'> {
    const plan = splinePlan(reading, Math.max(exact + 2, around.nodes.domain.dimension < 3 ? 6 : 4));
    return {
        interpolate: fields => new Interpolation(around, { ...plan, power: 3 }, fields),
        sharper: () => (plan.degree > exact ? build(around, plan, reading).discretisation : undefined),
    };
}

function build(around: Neighbourhoods, plan: StencilPlan, request: Reading): { discretisation: Discretisation; lowered: number[] } {
    const { nodes } = request, { operators, lowered } = splineWeights(around, plan, request);
    const discretisation: Discretisation = {
        description: `rbffd(kernel: phs(${plan.power}), degree: ${plan.degree}, stencil: ${plan.size})`,
        owner: around.owner,
        operator: (orders: Orders) => operators.get(orders.join()) as SparseMatrix,
        interpolate: fields => new Interpolation(around, plan, fields),
        sharper: () => {
            const degree = plan.degree + 2;
            // It is only applied, never inverted, so a leaner stencil is safe, and takes half the time.
            const size = Math.max(Math.ceil((plan.dimension === 1 ? 1 : 0.8) * usualSize(nodes, degree)), plan.size);
            return size <= nodes.count ? build(around, { ...plan, degree, size }, request).discretisation : undefined;
        },
    };
    return { discretisation, lowered };
}
