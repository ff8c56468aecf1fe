import { totalOrder } from '../../../language/index.js';
import { combination } from '../../algebra/arrays.js';
import { matrixProduct, rowCount, rowSize, type SparseMatrix } from '../../algebra/sparse.js';
import { Assembler, derivativesIn, type Discrete } from '../../assembly/assembler.js';
import type { State } from '../../assembly/state.js';
import { isUndamped } from '../../assembly/structure.js';
import { judgeErrors } from '../../results/estimate.js';
import type { Stepper } from './stepper.js';

/** Warns of a transient that its nodes do not carry. */
export function checkResolution({ job, state, system, scheme }: Stepper, frames: State[]): void {
    const { setting, setting: { problem }, discrete } = job;
    const sharper = job.sharper();
    if (!sharper) {
        return;
    }
    const { offsets } = discrete.plan;
    const operators = problem.fields.map((_, field) => roughnessOperators(discrete, sharper, field));
    const roughnessOf = ({ levels: [values] }: State): Float64Array => {
        const roughness = new Float64Array(values.length);
        operators.forEach((own, field) => own.forEach(operator => matrixProduct(operator, values.subarray(offsets[field]))
            .forEach((value, node) => { roughness[offsets[field] + node] += Math.abs(value); })));
        return roughness;
    };
    const peaks = frames.map(({ levels }) => system.sizes(levels[0])).reduce((a, b) => a.map((size, k) => Math.max(size, b[k])));
    const roughness = roughnessOf(state);
    // With factors at hand, the change that one step of the sharper discretisation would make counts too.
    const [usual, sharp] = [discrete, sharper].map(one => new Assembler(one).residual(state));
    const errors = scheme.explicit ? roughness : system.solve(combination([1, -1], [sharp, usual])).map((error, i) => Math.max(Math.abs(error), roughness[i]));
    // A field that has decayed, or is passing through zero, is not judged by what is left of it.
    judgeErrors(setting, discrete.plan.offsets, state.levels[0], errors,
        peaks.map((peak, k) => Math.max((isUndamped(problem) ? 1e-4 : 1e-7) * peak, system.noise[k])));

    const earlier = frames.slice(1, 1 + (frames.length >> 1)).filter((_, k, all) => (all.length - 1 - k) % 4 === 0)
        .map(frame => system.sizes(roughnessOf(frame)));
    const growing = system.sizes(roughness)
        .findIndex((size, k) => size > 1e-4 * peaks[k] + system.noise[k] && earlier.length > 0 && earlier.every(sizes => size > 30 * sizes[k]));
    if (growing >= 0 && isUndamped(problem) && problem.dimension > 1) {
        setting.warn(`Noise at the scale of the nodes is growing in '${problem.unknowns[growing].name}'. Use finer nodes, a grid or a lower degree.`, problem.solve.range);
    }
}

/** For one field, the differences between its usual derivatives and sharper ones. They all but ignore a smooth field. */
function roughnessOperators(usual: Discrete, sharp: Discrete, field: number): SparseMatrix[] {
    const { derivatives } = derivativesIn(usual.plan, [field], usual.nodes.count);
    const highest = Math.max(...derivatives.map(totalOrder));
    return derivatives.filter(orders => totalOrder(orders) === highest && Math.max(...orders) === highest)
        .map(orders => relativeDifference(sharp.discretisations[field].operator(orders), usual.discretisations[field].operator(orders)));
}

/** a − b, with each row divided by the largest entry of b's. */
function relativeDifference(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
    const rowStart = new Int32Array(a.rowStart.length);
    const [columns, values] = [new Int32Array(a.values.length + b.values.length), new Float64Array(a.values.length + b.values.length)];
    const placeOf: number[] = [];
    for (let row = 0, used = 0; row < rowCount(a); rowStart[++row] = used) {
        const scale = 1 / rowSize(b, row);
        for (const matrix of [a, b]) {
            for (let at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
                const column = matrix.columns[at];
                placeOf[column] = placeOf[column] >= rowStart[row] ? placeOf[column] : used++;
                columns[placeOf[column]] = column;
                values[placeOf[column]] += (matrix === a ? scale : -scale) * matrix.values[at];
            }
        }
    }
    return { rowStart, columns, values };
}
