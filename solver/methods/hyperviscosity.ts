// Damping of the modes at the scale of the nodes, by a power k of the Laplacian (Fornberg and Lehto, 2011). Its own weights
// feed those modes where stencils are one-sided, so it is formed as EᵀE, with E the weights of the k-th derivatives.
import { type Choice, type SourceRange, totalOrder } from '../../language/index.js';
import { combinedRows, fromRows, type SparseRow } from '../algebra/sparse.js';
import { axes, vectorBy } from '../geometry/vectors.js';
import { everyNode } from '../nodes/node-set.js';
import { type Derivative, laplacianTerms } from '../stencils/functionals.js';
import type { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { termCount } from '../stencils/polynomials.js';
import { NoStencil, Stencils } from '../stencils/stencils.js';
import { wildnessOf } from './consistency.js';
import { type Discretisation, extended, type Request } from './method.js';
import { tooFewNodes } from './splines.js';

/** The least of those tried that held transport in closed cells. Much more would shorten explicit steps. */
const strength = 0.3;

interface Need {
    /** One more than the degree on which the method is exact. A power that high costs it no accuracy. */
    order: number;
    /** How many times the damping of splines with polynomials it takes. */
    vigour: number;
}

/** Adds the damping that the arguments ask for, or that the problem needs. */
export function withHyperviscosity(plain: Discretisation, choice: Choice, { order, vigour }: Need, around: Neighbourhoods,
    { transported, undamped, derivatives, inner, warn }: Request): Discretisation {
    const { nodes, nodes: { domain: { dimension } } } = around, { hyperviscosity } = choice.options;
    // On a line splines need none, and past degree 6 it does not help them.
    if (hyperviscosity === 'false' || (hyperviscosity === 'auto' && !(transported && (dimension > 1 || vigour > 1)))) {
        return plain;
    }
    if (!undamped && inner.every(orders => totalOrder(orders) !== 1)) {
        warn("'hyperviscosity' is left out: it acts at the speed at which things are carried, and this equation carries nothing.", choice.range);
        return plain;
    }
    if (typeof hyperviscosity === 'number' && 2 * hyperviscosity < Math.min(5, order - 1)) {
        warn(`So low a power of 'hyperviscosity' damps the solution too, and leaves the method of order ${2 * hyperviscosity - 1}. Use 'hyperviscosity: true'.`, choice.range);
    }
    const power = typeof hyperviscosity === 'number' ? hyperviscosity : 2 * Math.max(1, Math.min(dimension < 3 ? 3 : 2, order >> 1));
    const even = laplacianTerms(dimension, power >> 1);
    const halves = power % 2 === 0 ? [even] : axes.slice(0, dimension).map(along =>
        even.map(({ coefficient, orders }) => ({ coefficient, orders: vectorBy(axis => orders[axis] + Number(axis === along)) })));
    const rows = derivativeRows(halves, power, choice.range, around), wildness = wildnessOf(plain, derivatives, nodes);
    const readers = Array.from(around.owner, (): [number, SparseRow][] => []), factor = vigour * strength * Number(choice.options.damping);
    for (const row of rows) {
        // Wild weights grow their modes faster, by the square.
        const square = row.values.reduce((total, value) => total + value * value, 0) * halves.length / Math.max(1, ...row.columns.map(column => wildness[column] || 0)) ** 2;
        row.columns.forEach((column, k) => readers[column].push([factor * row.values[k] / square, row]));
    }
    const description = extended(plain.description, { hyperviscosity: power, damping: choice.options.damping === 1 ? undefined : choice.options.damping });
    return { ...plain, description, damping: fromRows(nodes.count, node => combinedRows(readers[node])) };
}

/** The derivatives are taken in each stencil's own unit ball, so that a stretched grid is damped alike along every axis. */
function derivativeRows(halves: Derivative[][], power: number, range: SourceRange, around: Neighbourhoods): SparseRow[] {
    const { nodes, nodes: { domain: { dimension } } } = around, degree = Math.max(1, power - 1), rows: SparseRow[] = [];
    const plan = { dimension, power: power + 1 + power % 2, degree, size: Math.ceil(1.4 * termCount(dimension, degree)) + 1 };
    const fallbacks = [1.3, 1.7, 2.5].map(growth => ({ ...plan, size: Math.ceil(growth * plan.size) }));
    try {
        new Stencils(around, plan, fallbacks, { targets: halves.flat().map(({ orders }) => orders) }).solve(everyNode(nodes), ({ members, results }) => {
            rows.push(...halves.map((terms, half) => ({
                columns: Array.from(members, point => around.valueAt[point]),
                values: Array.from(members, (_, i) => terms.reduce((total, { coefficient }, k) => total + coefficient * results[(half * terms.length + k) * members.length + i], 0)),
            })));
        });
    } catch (error) {
        // Nodes too sparse for this power still carry a lower one.
        if (error instanceof NoStencil && power > 2) {
            return derivativeRows([laplacianTerms(dimension, (power - 1) >> 1)], (power - 1) & ~1, range, around);
        }
        throw error instanceof NoStencil ? tooFewNodes(nodes, error.node, range) : error;
    }
    return rows;
}
