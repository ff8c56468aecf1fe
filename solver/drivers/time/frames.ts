// The three ways to choose the steps of a transient. Each takes them, and yields the states that are frames.
import { counted, limits, relationsOf } from '../../../language/index.js';
import { largestMagnitude } from '../../algebra/sparse.js';
import type { State } from '../../assembly/state.js';
import { formatBrief } from '../../failure.js';
import { hasConstantJacobian } from './implicit.js';
import type { Timing } from './schemes.js';
import type { Stepper } from './stepper.js';
import { hidesPulse, switchTimes } from './switches.js';

/** A fixed step may be this many times the longest that is surely safe. */
const leeway = 3;
/** No step is longer than this share of the whole, lest it pass over a short pulse. */
const longestShare = 1 / 32;
/** How many times a step may be halved. */
export const mostHalvings = 32;

export function stepCount({ start, until }: Timing, step: number): number {
    return Math.max(1, Math.ceil((until - start) / step - 1e-6));
}

function timeAt({ start, until }: Timing, share: number): number {
    return share === 1 ? until : start + share * (until - start);
}

export function* fixedFrames(stepper: Stepper, step: number): Generator<State> {
    const { timing, job: { setting: { problem } } } = stepper;
    const count = stepCount(timing, step), length = (timing.until - timing.start) / count;
    const first = largestMagnitude(stepper.state.levels[0]);
    const stiffens = !hasConstantJacobian(relationsOf(problem));
    const missed = switchTimes(problem).find((time, k, all) => all[k + 1] - time < 0.999 * length);
    if (missed !== undefined) {
        stepper.job.setting.warn(`The data switch twice within one step, near t = ${formatBrief(missed)}. Use a smaller 'step', or leave it out.`, problem.solve.range);
    }
    for (let [done, unstable] = [0, false]; done < count; done++) {
        unstable ||= (done === 0 || (stiffens && done % Math.ceil(Math.max(20, count / 50)) === 0)) && checkStability(stepper, length, count - done);
        const { longest } = stepper;
        if (length > leeway * longest.length) {
            throw stepper.stop(`The step ${formatBrief(length)} is past the limit of stability, since ${longest.cause},`,
                `Use a step below ${formatBrief(Math.min(longest.length, length / 2), 2)}, or leave it out to have it chosen.`);
        }
        const trial = stepper.attempt(length, false);
        if (!trial) {
            const runaway = largestMagnitude(stepper.state.levels[0]) > 1e12 * (first || 1);
            throw stepper.stop(runaway || stepper.scheme.explicit ? 'The solution blows up' : "Newton's method did not converge in the step",
                "Use a smaller 'step', or leave it out to have it chosen.", runaway);
        }
        stepper.accept(trial.state, timeAt(timing, (done + 1) / count), length);
        if (Math.floor((done + 1) * timing.frames / count) > Math.floor(done * timing.frames / count)) {
            yield stepper.state;
        }
    }
}

/** Says whether the step is unstable, though by too little for the remaining steps to show it. Past that it throws. */
function checkStability(stepper: Stepper, length: number, remaining: number): boolean {
    const { scheme: { stability, order }, job: { setting } } = stepper;
    const longest = stability === undefined ? Infinity : stability / stepper.fastestRate(length);
    if (!(length > 1.01 * longest)) {
        return false;
    }
    const [cause, advice] = [`The step ${formatBrief(length)} is too large for this explicit scheme to be stable`,
        `Use a step below ${formatBrief(0.9 * longest, 2)}, fewer nodes, or 'scheme: auto'.`];
    if ((length / longest) ** (order * remaining) > 1e3) {
        throw stepper.stop(cause, advice);
    }
    setting.warn(`${cause}, and a longer run would blow up. ${advice}`, setting.problem.solve.range);
    return true;
}

/** The longest even steps that are stable, up to each frame. */
export function* limitedFrames(stepper: Stepper): Generator<State> {
    const { timing, timing: { start, until, frames } } = stepper;
    for (let frame = 1; frame <= frames; frame++) {
        for (const end = timeAt(timing, frame / frames); stepper.state.time < end;) {
            const left = end - stepper.state.time, count = Math.ceil(left / Math.min(stepper.longest.length, longestShare * (until - start)) - 1e-9), length = left / count;
            const trial = length > (until - start) / limits.steps ? stepper.attempt(length, false) : undefined;
            if (!trial) {
                throw stepper.stop('The solution blows up', "Use finer nodes, or a smaller 'step'.");
            }
            stepper.accept(trial.state, count > 1 ? stepper.state.time + length : end, length);
        }
        yield stepper.state;
    }
}

/** Steps are only ever halved or doubled. So they land on every frame, and few matrices are factored. */
export function* adaptiveFrames(stepper: Stepper, tolerance: number): Generator<State> {
    const { timing, scheme } = stepper;
    const perFrame = Math.ceil(1 / longestShare / timing.frames), spans = perFrame * timing.frames;
    let peaks = stepper.system.sizes(stepper.state.levels[0]);
    const { problem } = stepper.job.setting, switches = switchTimes(problem);
    const deepest = scheme.mostHalvings;
    // A pressure has no memory, so its error does not carry over.
    const pressure = problem.unknowns.findIndex(({ fields: [field] }) => field === problem.flow?.pressure);
    let [halvings, forced, calm, longest] = [0, 0, 0, stepper.longest.length];
    let last = { length: 0, count: 0 };
    for (let span = 0; span < spans; span++) {
        const atRest = stepper.system.sizes(stepper.state.levels[0]).map((size, k) => size <= stepper.system.noise[k] && !scheme.explicit);
        // A field that starts from nothing is judged by the size that the first trial gives it.
        let floors: number[] | undefined;
        for (let done = 0; done < 1;) {
            const share = 2 ** -halvings, length = share * (timing.until - timing.start) / spans;
            if (halvings < mostHalvings && (length > longest || hidesPulse(switches, stepper.state.time, length))) {
                halvings++;
                continue;
            }
            const trial = stepper.attempt(length, true);
            let excess = Infinity;
            if (trial?.error) {
                const { system } = stepper;
                const [before, after] = [stepper.state, trial.state].map(({ levels }) => system.sizes(levels[0]));
                const least = floors ??= after.map((size, k) => (atRest[k] || (scheme.start && peaks[k] < 1e-5 * size) ? size : 1e-6 * peaks[k]));
                const judge = (errors: number[]): number =>
                    Math.max(...errors.map((error, k) => Number(k !== pressure) * error / (tolerance * Math.max(before[k], after[k], least[k]) + system.noise[k] + Number.MIN_VALUE)));
                if (!scheme.explicit && !scheme.start && (done === 0 || system.noise.every(noise => noise === 0))) {
                    system.measureNoise(trial.state.levels[0]);
                }
                excess = judge(system.sizes(trial.error));
            }
            const room = trial && deepest !== undefined ? Math.ceil(deepest - Math.log2(Math.min(longest, length / share) / length) - 1e-9) : Infinity;
            // Such an estimate is also thrown out, for a few steps, by any change of their length.
            const isJolted = room < Infinity && stepper.steps > 0 && (length !== last.length || last.count < 5);
            excess = room > 0 && !isJolted ? excess : Math.min(excess, 1);
            if (!(excess <= 1) && halvings < mostHalvings) {
                halvings = Math.min(mostHalvings, halvings + Math.min(4, room, Math.ceil(Math.log2(excess) / scheme.order) || 4));
                continue;
            }
            // No step resolves a jump in the data, so a few of the shortest are let through.
            forced = excess <= 1 ? 0 : forced + 1;
            if (!trial || forced > 12) {
                const runaway = largestMagnitude(stepper.state.levels[0]) > 1e3 * (Math.max(...peaks) || Infinity);
                throw stepper.stop(runaway ? 'The solution blows up' : 'The solution blows up, or changes faster than any step can follow,',
                    "If the true solution does too, end before then with 'until'. If not, check the signs, smooth any step in the starting values, and use finer nodes.", runaway);
            }
            if (stepper.steps >= limits.steps) {
                throw stepper.stop(`The limit of ${counted(limits.steps, 'step')} is reached`, "Use a larger 'tolerance', or 'scheme: auto'.");
            }
            done += share;
            last = { length, count: length === last.length ? last.count + 1 : 1 };
            stepper.accept(trial.state, timeAt(timing, (span + done) / spans), length);
            longest = stepper.longest.length;
            calm = excess * 2 ** (Math.min(scheme.order, 3) + 1) < 0.7 ? calm + 1 : 0;
            if (calm > 1 && halvings > 0 && done % (2 * share) === 0) {
                [halvings, calm] = [halvings - 1, 0];
            }
        }
        peaks = stepper.system.sizes(stepper.state.levels[0]).map((size, k) => Math.max(size, peaks[k]));
        if ((span + 1) % perFrame === 0) {
            yield stepper.state;
        }
    }
}
