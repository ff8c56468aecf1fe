import { totalOrder } from '../../../language/index.js';
import { combination } from '../../algebra/arrays.js';
import { rowProduct, rowSize } from '../../algebra/sparse.js';
import { Assembler, derivativesIn, type Discrete } from '../../assembly/assembler.js';
import type { State } from '../../assembly/state.js';
import { isUndamped } from '../../assembly/structure.js';
import { withoutJumps } from '../../flow/jumps.js';
import { levelSetsOf } from '../../levels/fields.js';
import { addWallErrors, judgeErrors, warnOfWallLayers } from '../../results/estimate.js';
import { convectionAdvice } from '../../results/peclet.js';
import type { Job } from '../job.js';
import type { Stepper } from './stepper.js';

/** In spacings, which is the width of a sharper stencil at a wall. */
const interfaceReach = 8;

/** Warns of a transient that its nodes do not carry. */
export function checkResolution(stepper: Stepper, frames: State[]): void {
    const { job, state, system, scheme, longest } = stepper, { setting, setting: { problem }, discrete } = job;
    const sharper = job.sharper();
    if (!sharper) {
        return warnOfWallLayers(setting, discrete, state);
    }
    const undamped = isUndamped(problem), isProjected = problem.solve.options.scheme === 'projection';
    const peaks = stepper.peaksOver(frames);
    const roughness = roughnessOf(discrete, sharper, state, isProjected);
    // With factors at hand, the change that one step of the sharper discretisation would make counts too.
    const change = scheme.explicit || scheme.start ? undefined : system.solve(withoutJumps(setting, discrete, combination([1, -1], [sharper, discrete].map(one => new Assembler(one).residual(state)))));
    const errors = change?.map((error, i) => Math.max(Math.abs(error), roughness[i])) ?? roughness;
    if (convectionAdvice(setting, discrete, state, [...problem.fields.keys()])) {
        addWallErrors(setting, discrete, state, errors);
    }
    leaveOutInterfaces(job, state, errors);
    // Fluids at rest have false currents, which are nothing beside the speed of a wave on their interface.
    const stillness = isProjected && levelSetsOf(problem).length > 0 ? 2e-5 * setting.nodes.resolution / longest.length : 0;
    // A field that has decayed, or is passing through zero, is not judged by what is left of it.
    judgeErrors(setting, discrete, state, errors, peaks.map((peak, k) => Math.max((undamped ? 1e-4 : 1e-7) * peak, system.noise[k], problem.flow?.velocity.includes(problem.unknowns[k].fields[0]) ? stillness : 0)));
    if (!undamped) {
        return;
    }

    const early = frames.slice(1, 1 + (frames.length >> 1)), last = system.sizes(state.levels[0]);
    const earlier = early.filter((_, k) => (early.length - 1 - k) % 4 === 0).map(frame => system.sizes(roughnessOf(discrete, sharper, frame)));
    // On a line, what roughens without growing is a front that steepens.
    const swells = (k: number): boolean => problem.dimension > 1 || early.every(({ levels }) => last[k] > 10 * system.sizes(levels[0])[k]);
    const growing = system.sizes(roughness)
        .findIndex((size, k) => size > 1e-4 * peaks[k] + system.noise[k] && earlier.length > 0 && earlier.every(sizes => size > 30 * sizes[k]) && swells(k));
    if (growing >= 0) {
        setting.warn(`Noise at the scale of the nodes is growing in '${problem.unknowns[growing].name}'. Use finer nodes, a grid or a lower degree.`, problem.solve.range);
    }
}

/** A level set has kinks by nature, and so has a flow at its interface. A projected pressure is rough at walls, which moves nothing. */
function leaveOutInterfaces({ setting: { problem, nodes }, discrete: { plan: { offsets } } }: Job, { levels: [values] }: State, errors: Float64Array): void {
    const levelSets = levelSetsOf(problem), projected = problem.solve.options.scheme === 'projection' ? problem.flow?.pressure : undefined;
    problem.fields.forEach((_, field) => nodes.spacing.forEach((spacing, node) => {
        if (field === projected || levelSets.some(own => own === field || Math.abs(values[offsets[own] + node]) < interfaceReach * spacing)) {
            errors[offsets[field] + node] = 0;
        }
    }));
}

/**
 * By how much each field's highest derivatives differ from sharper ones, in units of the field. It all but ignores a smooth one.
 * @param hasKinks at walls, as a projection leaves, which the sharper one-sided stencils would magnify
 */
function roughnessOf({ plan, nodes, discretisations }: Discrete, sharper: Discrete, { levels: [all] }: State, hasKinks = false): Float64Array {
    const roughness = new Float64Array(all.length);
    discretisations.forEach((discretisation, field) => {
        const { derivatives } = derivativesIn(plan, [field], nodes.count);
        const highest = Math.max(...derivatives.map(totalOrder));
        const offset = plan.offsets[field], values = all.subarray(offset);
        for (const orders of derivatives.filter(one => totalOrder(one) === highest && Math.max(...one) === highest)) {
            const [usual, sharp] = [discretisation, sharper.discretisations[field]].map(one => one.operator(orders));
            for (let node = 0; node < nodes.count; node++) {
                const size = rowSize(discretisation.expansion ? sharp : usual, node), difference = size && rowSize(sharp, node) && rowProduct(sharp, node, values) - rowProduct(usual, node, values);
                roughness[offset + node] += difference && Math.abs(difference) / Math.max(size, hasKinks ? rowSize(sharp, node) : 0);
            }
        }
    });
    return roughness;
}
