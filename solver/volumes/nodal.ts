// Reads cells from derivatives at the nodes.
import { type Orders, type SourceRange, totalOrder } from '../../language/index.js';
import type { Circuit } from '../algebra/circuit.js';
import { combinedRows, rowOf, type SparseMatrix, type SparseRow } from '../algebra/sparse.js';
import { vector } from '../geometry/vectors.js';
import { splinePlan, splineStencils } from '../methods/splines.js';
import type { NodeSet } from '../nodes/node-set.js';
import { along } from '../stencils/functionals.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { factorial, wholePower } from '../stencils/polynomials.js';
import { type Along, type Lattice, segmentAt } from './by-lines.js';
import type { Reader } from './probes.js';

/** On 0..1, the coefficients of the quintics that have one of the value, the slope and the curvature at 0, and none at 1. */
const quintics = [[1, 0, 0, -10, 15, -6], [0, 1, 0, -6, 8, -3], [0, 0, 0.5, -1.5, 1.5, -0.5]];

function derivativeAt(coefficients: readonly number[], t: number, order: number): number {
    return coefficients.reduce((total, coefficient, power) => (power < order ? total : total + coefficient * wholePower(t, power - order) * factorial(power) / factorial(power - order)), 0);
}

/** Between two nodes, the quintic that has a method's own values, slopes and second derivatives at both. */
export function quinticsAlong(lattice: Lattice, operator: (orders: Orders) => SparseMatrix): (circuit: Circuit) => Along {
    return circuit => {
        const firsts: number[][] = [];
        return (axis, node, { positions, weights }, order) => {
            const x = lattice.points[axis], starts = firsts[axis] ??= [0, ...[1, 2].map(k => circuit.addMatrix(operator(along(axis, k))))], parts = new Map<number, number>();
            for (const [i, position] of positions.entries()) {
                const ends = segmentAt(lattice, axis, node, position);
                if (!ends) {
                    return undefined;
                }
                ends.forEach((end, which) => quintics.forEach((quintic, k) => {
                    const h = x[ends[1 - which]] - x[end], column = starts[k] + end;
                    parts.set(column, (parts.get(column) ?? 0) + weights[i] * derivativeAt(quintic, (position - x[end]) / h, order) * h ** (k - order));
                }));
            }
            return circuit.add({ columns: [...parts.keys()], values: [...parts.values()] });
        };
    };
}

/** The last resort, where a curve leaves too few lines: the Taylor series of a spline about the cell's node. */
export function byTaylor(nodes: NodeSet, range: SourceRange): Reader {
    return (asks, circuit) => {
        const rows = Int32Array.from(new Set(asks.map(({ probe }) => probe.node))).sort(), degree = 2 + Math.max(1, ...asks.map(({ orders }) => totalOrder(orders)));
        const derivatives = Array.from({ length: (degree + 1) ** nodes.domain.dimension }, (_, k) => vector([0, 1, 2].map(axis => Math.floor(k / (degree + 1) ** axis) % (degree + 1))))
            .filter(orders => totalOrder(orders) > 0 && totalOrder(orders) <= Math.min(4, degree));
        const reading = { nodes, rows, derivatives, onProgress: (): void => undefined }, splines = splineStencils(new Neighbourhoods(nodes, []), splinePlan(reading, 4), reading, range);
        return asks.map(({ probe: { node, spans }, orders }) => circuit.add(combinedRows([
            [Number(totalOrder(orders) === 0), { columns: [node], values: [1] }],
            ...derivatives.filter(own => own.every((order, axis) => order >= orders[axis])).map((own): [number, SparseRow] => [
                spans.reduce((product, { positions, weights }, axis) => product / factorial(own[axis] - orders[axis])
                    * positions.reduce((total, position, k) => total + weights[k] * wholePower(position - nodes.points[axis][node], own[axis] - orders[axis]), 0), 1),
                rowOf(splines.operator(own), node),
            ]),
        ])));
    };
}
