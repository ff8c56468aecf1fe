import { totalOrder } from '../../language/index.js';
import { areEqual } from '../algebra/arrays.js';
import { accumulate, copiedInto, type SparseMatrix } from '../algebra/sparse.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { fallbackPlans } from '../stencils/plans.js';
import { wholePower } from '../stencils/polynomials.js';
import { type StencilPlan, Stencils } from '../stencils/stencils.js';
import type { Reading } from './splines.js';

export interface SplineWeights {
    /** By their orders, joined. They may be shared between runs, and must not be changed. */
    operators: Map<string, SparseMatrix>;
    /** The nodes that could not carry the plan's degree. */
    lowered: number[];
}

const mostKept = 8;
const kept = new WeakMap<NodeSet, { key: string; arrays: ArrayLike<number>[]; weights: SplineWeights }[]>();

/** They stay with their nodes, so a run that takes over the nodes finds them made. */
export function splineWeights(around: Neighbourhoods, plan: StencilPlan, reading: Reading): SplineWeights {
    const { nodes, rows, derivatives } = reading, earlier = kept.get(nodes) ?? [], key = JSON.stringify([plan, derivatives]);
    const arrays = [rows, ...[around.owner, ...around.points].map(all => all.subarray(nodes.count))];
    const found = earlier.find(one => one.key === key && one.arrays.every((array, k) => areEqual(array, arrays[k]))) ?? { key, arrays, weights: weigh(around, plan, reading) };
    kept.set(nodes, [found, ...earlier.filter(one => one !== found)].slice(0, mostKept));
    return found.weights;
}

function weigh(around: Neighbourhoods, plan: StencilPlan, request: Reading): SplineWeights {
    const { nodes, rows, derivatives: targets } = request;
    const rowStart = new Int32Array(nodes.count + 1);
    let columns = new Int32Array(Math.ceil(1.01 * rows.length * plan.size));
    let weights = targets.map(() => new Float64Array(columns.length));
    let [used, done] = [0, 0];
    const lowered: number[] = [];
    new Stencils(around, plan, fallbackPlans(nodes, plan, Math.max(...targets.map(totalOrder))), { targets }).solve(rows, ({ node, members, scale, results, degree }) => {
        const size = members.length;
        if (used + size > columns.length) {
            const capacity = Math.ceil(1.25 * (used + size));
            columns = copiedInto(new Int32Array(capacity), columns);
            weights = weights.map(values => copiedInto(new Float64Array(capacity), values));
        }
        let centre = 0;
        for (let i = 0; i < size; i++) {
            columns[used + i] = around.valueAt[members[i]];
            centre = members[i] === node ? i : centre;
        }
        for (let target = 0; target < targets.length; target++) {
            const orders = targets[target], values = weights[target];
            const factor = 1 / (wholePower(scale[0], orders[0]) * wholePower(scale[1], orders[1]) * wholePower(scale[2], orders[2]));
            let sum = 0;
            for (let i = 0; i < size; i++) {
                sum += values[used + i] = factor * results[target * size + i];
            }
            // A derivative must ignore a constant to the last digit, or a high one would magnify it.
            values[used + centre] -= sum;
        }
        rowStart[node + 1] = size;
        used += size;
        if (degree < plan.degree) {
            lowered.push(node);
        }
        if (++done % 4096 === 0) {
            request.onProgress(done / rows.length);
        }
    });
    accumulate(rowStart);
    const pattern = { rowStart, columns: columns.subarray(0, used) };
    const operators = new Map<string, SparseMatrix>(targets.map((orders, target) =>
        [orders.join(), { ...pattern, values: weights[target].subarray(0, used) }]));
    return { operators, lowered };
}
