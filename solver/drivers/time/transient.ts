import { counted, timeOrdersOf } from '../../../language/index.js';
import { lazily } from '../../algebra/memo.js';
import type { State } from '../../assembly/state.js';
import { Failure, formatBrief } from '../../failure.js';
import { levelOf } from '../../levelling/freedoms.js';
import { centre, constrain, tellOfLevels } from '../../levelling/levels.js';
import { levelSetsOf } from '../../levels/fields.js';
import { mostNodesEstimated } from '../../results/estimate.js';
import type { Found, Job } from '../job.js';
import { unlessDegenerate } from '../newton.js';
import { estimateErrors, Trail } from './errors.js';
import { adaptiveFrames, fixedFrames, limitedFrames, mostHalvings, stepCount } from './frames.js';
import { checkResolution } from './resolution.js';
import { schemeOf, timingOf } from './schemes.js';
import { Stepper } from './stepper.js';

const usualTolerance = 1e-6;
/** A level set has kinks, and its smoothing costs more than this. */
const interfaceTolerance = 1e-3;
/** In numbers. */
const mostKept = 1e8;
/** Unasked, the error is estimated up to this many unknowns times steps. */
const mostWorkEstimated = 2e6;

export function solveTransient(given: Job): Found {
    const { setting, setting: { problem }, discrete } = given, timing = timingOf(problem), { estimate } = problem.solve.options;
    const trail = estimate ?? (setting.nodes.count <= mostNodesEstimated && !schemeOf(problem)?.start) ? new Trail(timing.start, timing.until) : undefined;
    const onStep = (state: State): void => {
        trail?.add(state);
        given.onStep(state);
    };
    const job: Job = { ...given, sharper: lazily(given.sharper), onStep };
    const { start, until, step, tolerance = levelSetsOf(problem).length > 0 ? interfaceTolerance : schemeOf(problem)?.tolerance ?? usualTolerance } = timing;
    const stepper = new Stepper(job, tolerance, step ?? (until - start) / 1000 / 2 ** mostHalvings);
    const size = discrete.plan.offsets[problem.fields.length], count = Math.min(timing.frames, step === undefined ? Infinity : stepCount(timing, step));
    // Frames that nothing will show serve only to judge small runs.
    const keeps = job.keepsFrames || size * count < mostKept / 50;
    if (keeps && count * size * (1 + Math.ceil(Math.max(...timeOrdersOf(problem)))) > mostKept) {
        throw new Failure('solve', `${counted(timing.frames, 'frame')} on this many nodes would not fit in memory. Ask for fewer with 'frames:'.`,
            problem.solve.range, 'limit');
    }
    stepper.begin();
    const frames = [stepper.state];
    // An interface already holds the step to a fraction of a spacing, and its smoothing costs more than such a step does.
    const isLimited = problem.flow && levelSetsOf(problem).length > 0 && timing.tolerance === undefined;
    let failure: Failure | undefined;
    try {
        for (const frame of step !== undefined ? fixedFrames(stepper, step) : isLimited ? limitedFrames(stepper) : adaptiveFrames(stepper, tolerance)) {
            frames.splice(keeps ? frames.length : 1, 1, frame);
        }
    } catch (error) {
        if (!(error instanceof Failure)) {
            throw error;
        }
        failure = error;
    }
    const { state, system, steps, factorisations } = stepper;
    if (!failure) {
        unlessDegenerate(() => checkResolution(stepper, frames));
    }
    const control = step === undefined ? `tolerance: ${tolerance.toExponential()}` : `step: ${formatBrief((until - start) / stepCount(timing, step))}`;
    const solve = `transient(until: ${formatBrief(until)}, ${control}, scheme: ${timing.scheme}), ${counted(steps, 'step')}`;
    const found = { state: failure ? frames[frames.length - 1] : state, frames, failure, matrix: system.matrix, summary: { solve, steps, factorisations } };
    if (failure) {
        return found;
    }
    const estimated = trail && (estimate || size * steps <= mostWorkEstimated) ? estimateErrors(stepper, trail, tolerance) : undefined;
    return { ...found, corrected: estimated?.corrected, summary: { ...found.summary, solve: [solve, settleLevels(stepper, frames)].filter(Boolean).join('; '), estimates: estimated?.estimates } };
}

/** Of the fields that have no derivative in time and no value on the boundary, in place. Gives a note of what was chosen. */
function settleLevels({ job: { setting, discrete }, system, state }: Stepper, frames: readonly State[]): string | undefined {
    const { flow, constraints } = setting.problem, freedoms = system.freedoms.length === 0 && flow?.floats ? [levelOf(discrete, flow.pressure)] : system.freedoms;
    centre(setting, discrete, state, freedoms);
    const [isFixed] = [state, ...(constraints.length > 0 ? frames : [])].map(frame => constrain(setting, discrete, frame, freedoms.flatMap(({ level }) => (level ? [level] : []))));
    return tellOfLevels(setting, discrete, freedoms.filter((_, k) => !isFixed[k]));
}
