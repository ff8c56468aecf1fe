import { combination } from '../../algebra/arrays.js';
import { largestMagnitude } from '../../algebra/sparse.js';
import { Assembler } from '../../assembly/assembler.js';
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
    const [usual, sharp] = [discrete, sharper].map(one => new Assembler(one));
    const { rowStart, values } = usual.jacobian(state, term => Number(term.timeOrder === 0));
    const defectOf = (frame: State): Float64Array => combination([1, -1], [sharp.residual(frame), usual.residual(frame)]);
    // By how much each value would have to move to cancel its own defect.
    const roughnessOf = (frame: State): Float64Array => defectOf(frame)
        .map((defect, row) => defect && defect / (largestMagnitude(values.subarray(rowStart[row], rowStart[row + 1])) || Infinity));
    const peaks = frames.map(({ levels }) => system.sizes(levels[0])).reduce((a, b) => a.map((size, k) => Math.max(size, b[k])));
    const roughness = roughnessOf(state);
    // With factors at hand, the change that one step of the sharper discretisation would make.
    const errors = scheme.explicit ? roughness : system.solve(defectOf(state));
    // A field that has decayed, or is passing through zero, is not judged by what is left of it.
    judgeErrors(setting, discrete.plan.offsets, state.levels[0], errors,
        peaks.map((peak, k) => Math.max((isUndamped(problem) ? 1e-4 : 1e-7) * peak, system.noise[k])));

    const earlier = frames.slice(1, 1 + (frames.length >> 1)).filter((_, k, all) => (all.length - 1 - k) % 4 === 0)
        .map(frame => system.sizes(roughnessOf(frame)));
    const growing = system.sizes(roughness)
        .findIndex((size, k) => size > 1e-4 * peaks[k] + system.noise[k] && earlier.length > 0 && earlier.every(sizes => size > 30 * sizes[k]));
    if (growing >= 0 && isUndamped(problem) && problem.dimension > 1) {
        setting.warn(`Noise at the scale of the nodes is growing in '${problem.unknowns[growing].name}'. Use a grid, a lower degree or a larger stencil, or 'scheme: auto', which damps it.`, problem.solve.range);
    }
}
