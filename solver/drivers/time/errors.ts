// The error of a transient at its end: that of its steps, and that of its nodes.
import { relationsOf } from '../../../language/index.js';
import { addMultiple, combination } from '../../algebra/arrays.js';
import { largestMagnitude } from '../../algebra/sparse.js';
import { Assembler, type Discrete } from '../../assembly/assembler.js';
import type { State } from '../../assembly/state.js';
import { Failure, formatBrief } from '../../failure.js';
import { withoutJumps } from '../../flow/jumps.js';
import type { Run } from '../../protocol.js';
import { lengths } from '../../results/errors.js';
import { levelSetsOf } from '../../levels/fields.js';
import { doubtfulShare } from '../../results/estimate.js';
import { Fields } from '../../results/fields.js';
import type { Job } from '../job.js';
import { unlessDegenerate } from '../newton.js';
import { System } from '../system.js';
import { hasConstantJacobian, stateAt } from './implicit.js';
import { backwardStage } from './multistep.js';
import { Stepper } from './stepper.js';

/** The states at which the error of the nodes is followed, and after how many of them a Jacobian that changes is formed again. */
const [samples, refreshEvery] = [64, 4];

/** The times that a run has stepped to, and evenly spaced states among them. */
export class Trail {
    readonly times: number[] = [];
    readonly states: State[] = [];

    constructor(private readonly start: number, private readonly until: number) {}

    add(state: State): void {
        const share = (time: number): number => Math.floor(samples * (time - this.start) / (this.until - this.start) + 1e-9);
        if (this.times.length === 0 || share(state.time) > share(this.times[this.times.length - 1])) {
            this.states.push(state);
        }
        this.times.push(state.time);
    }
}

/** By Richardson's rule, from the run again in longer steps, or steps half as long where those might not be stable. Nothing if that run fails. */
function errorOfSteps({ job, scheme, state, timing, takesHalves }: Stepper, { times }: Trail, tolerance: number): Float64Array | undefined {
    const isHalved = scheme.explicit || scheme.longest !== undefined || scheme.byLines || times.length < 8;
    const shares = takesHalves ? [0.25, 0.5, 0.75] : [0.5];
    const stops = isHalved ? times.slice(1).flatMap((time, k) => [...shares.map(share => times[k] + share * (time - times[k])), time]) : times.filter((_, k) => k > 0 && (k % 2 === 0 || k === times.length - 1));
    const { problem } = job.setting, step = (timing.until - timing.start) / stops.length, solve = { ...problem.solve, options: { ...problem.solve.options, step: timing.step && step } };
    const again = new Stepper({ ...job, setting: { ...job.setting, problem: { ...problem, solve }, warn: () => undefined }, onStep: () => undefined, onProgress: share => job.onProgress(share) }, tolerance,
        stops.reduce((least, time, k) => Math.min(least, time - (stops[k - 1] ?? times[0])), Infinity));
    try {
        again.begin();
        for (let k = 0, length = 0; k < stops.length; k++) {
            // Equal lengths are made exactly so, and share their factors.
            length = Math.abs((stops[k] - again.state.time) / length - 1) < 1e-9 ? length : stops[k] - again.state.time;
            const trial = again.attempt(length, false);
            if (!trial) {
                return undefined;
            }
            again.accept(trial.state, stops[k], length);
        }
    } catch (error) {
        if (error instanceof Failure) {
            return undefined;
        }
        throw error;
    }
    // Boundary data often hold a high order down to the second.
    const gain = (takesHalves && !isHalved ? 4 : 2) ** Math.min(2, scheme.order), share = isHalved ? -gain / (gain - 1) : 1 / (gain - 1);
    return combination([share, -share], [again.state.levels[0], state.levels[0]]);
}

/** What a sharper discretisation leaves in the equations, carried through their linearisation by backward differences. */
function errorOfNodes({ setting, setting: { problem }, discrete }: Job, sharper: Discrete, { states }: Trail): Float64Array {
    const [usual, judge] = [discrete, sharper].map(one => new Assembler(one)), system = new System(problem, usual), isConstant = hasConstantJacobian(relationsOf(problem));
    let past: State[] = [{ time: states[0].time, levels: states[0].levels.map(level => new Float64Array(level.length)) }], factored = { alpha: 0, at: 0 };
    for (const [k, state] of states.slice(1).entries()) {
        const stage = backwardStage(past, state.time - past[0].time), own = usual.residual(state), defect = withoutJumps(setting, discrete, combination([1, -1], [judge.residual(state), own]));
        if (Math.abs(stage.alpha / factored.alpha - 1) > 0.3 || (!isConstant && k >= factored.at + refreshEvery)) {
            system.factor(usual.jacobian(state, ({ timeOrder }) => stage.alpha ** timeOrder));
            factored = { alpha: stage.alpha, at: k };
        }
        const error = past[0].levels[0].slice();
        for (let pass = 0; pass < (isConstant && Math.abs(stage.alpha / factored.alpha - 1) < 1e-6 ? 1 : 3); pass++) {
            const less = { ...state, levels: stateAt(stage, error).levels.map((level, j) => combination([1, -1], [state.levels[j], level])) };
            addMultiple(error, 1, system.solveRoughly(combination([1, -1, 1], [usual.residual(less), own, defect])));
        }
        past = [stateAt(stage, error), past[0]];
    }
    return past[0].levels[0];
}

export function estimateErrors(stepper: Stepper, trail: Trail, tolerance: number): { estimates: Run['estimates']; corrected: Fields } | undefined {
    const { job, job: { setting: { problem, nodes, warn }, discrete }, state, system, scheme, timing } = stepper, sharper = job.sharper(), ofSteps = errorOfSteps(stepper, trail, tolerance);
    const ofNodes = sharper && !scheme.start && !state.fractional ? unlessDegenerate(() => errorOfNodes(job, sharper, trail)) : undefined, { offsets } = discrete.plan;
    if (!ofSteps) {
        return undefined;
    }
    const errors = ofNodes ? combination([1, 1], [ofSteps, ofNodes]) : ofSteps, peaks = stepper.peaksOver(trail.states);
    const estimates = problem.unknowns.map(({ name, fields }, k) => {
        const [time, space] = [ofSteps, ofNodes].map(all => (all ? largestMagnitude(lengths(fields.map(field => all.subarray(offsets[field], offsets[field] + nodes.count)))) : 0));
        // Of a level set only the zero counts, and its largest errors are at kinks far from that.
        if (time > doubtfulShare * peaks[k] + 1e4 * system.noise[k] && ![problem.flow?.pressure, ...levelSetsOf(problem)].includes(fields[0])) {
            warn(`The steps are too long for '${name}': they may put it out by ${formatBrief(time, 2)}, against a largest value of ${formatBrief(peaks[k], 2)}. Use a smaller '${timing.step ? 'step' : 'tolerance'}'.`, problem.solve.range);
        }
        return [name, { max: time + space, time, ...(ofNodes ? {} : { stepsOnly: true }) }];
    });
    return { estimates: Object.fromEntries(estimates), corrected: new Fields(ofNodes && sharper ? sharper : discrete, { ...state, levels: state.levels.with(0, combination([1, -1], [state.levels[0], errors])) }) };
}
