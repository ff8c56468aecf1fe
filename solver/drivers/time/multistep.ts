import { combination } from '../../algebra/arrays.js';
import type { State } from '../../assembly/state.js';
import { gaussRule } from '../../geometry/gauss.js';
import type { Stage } from './implicit.js';
import { dormandPrince, stifflyStable } from './runge-kutta.js';
import { advanced, mixLevels, type Scheme } from './scheme.js';

/** The weights of the values at `times` in their interpolating polynomial at `at`. */
function lagrange(times: readonly number[], at: number): number[] {
    return times.map((own, j) => times.reduce((product, other, k) => (k === j ? product : product * (at - other) / (own - other)), 1));
}

/** The times of past states, in steps from the latest. Rounding them keeps equal steps equal, so that they share their factors. */
function timesOf(past: readonly State[], length: number): number[] {
    return past.map(({ time }) => Number(((time - past[0].time) / length).toPrecision(7)));
}

/** The lower levels a step on, by the polynomial through these states. */
export function extrapolated(past: readonly State[], length: number): Float64Array[] {
    return mixLevels(lagrange(timesOf(past, length), 1), past, 0);
}

/** The backward difference that these states give. */
export function backwardStage(past: readonly State[], length: number): Stage {
    const times = timesOf(past, length), pulls = lagrange(times, 1).map((weight, j) => weight / (1 - times[j])), total = pulls.reduce((sum, pull) => sum + pull);
    return { time: past[0].time + length, alpha: total / length, known: mixLevels(pulls.map(pull => pull / total), past, 0) };
}

/** Backward differences, on any steps. Caputo derivatives go with them. */
export function backwardDifferences(order: number): Scheme {
    return {
        order, explicit: false,
        step(solvers, past, length) {
            const { memories } = solvers;
            if (past.length <= order && memories.length === 0) {
                return stifflyStable.step(solvers, past, length);
            }
            // A Caputo derivative takes the solution to be straight within each step, so its error is that of a straight line.
            const predicted = extrapolated(past.slice(0, memories.length > 0 ? 2 : order + 1), length);
            const state = solvers.implicit().solve({
                ...backwardStage(past.slice(0, order), length),
                fractional: memories.length > 0 ? memories.map(memory => memory.rule(past[0], length)) : undefined,
            }, [predicted[0], past[0].levels[0]]);
            return state && {
                state,
                error: () => {
                    const errors = predicted.map((level, k) => combination([1 / (order + 1), -1 / (order + 1)], [state.levels[k], level]));
                    return memories.length > 0 ? combination([memories[0].influence(state.time)], errors) : solvers.implicit().filter(errors);
                },
            };
        },
    };
}

/** The weights of the rates at `times` in the integral over the step. */
function adamsWeights(times: readonly number[], length: number): number[] {
    const { points, weights } = gaussRule(3);
    const samples = points.map(point => lagrange(times, point));
    return times.map((_, j) => length * samples.reduce((total, sample, i) => total + weights[i] * sample[j], 0));
}

/** Adams-Bashforth, alone or corrected once by Adams-Moulton. */
export function adams(order: number, stability: number, corrected: boolean): Scheme {
    return {
        order, stability, explicit: true,
        step(solvers, past, length) {
            if (past.length < order) {
                return dormandPrince.step(solvers, past, length);
            }
            const explicit = solvers.explicit();
            const [times, time] = [timesOf(past.slice(0, order), length), past[0].time + length];
            const guess = advanced(past[0], adamsWeights(times, length), past);
            const predicted = corrected ? explicit.complete(time, guess) : explicit.finish(time, guess, past[0]);
            if (!predicted) {
                return undefined;
            }
            const better = advanced(past[0], adamsWeights([1, ...times.slice(0, -1)], length), [predicted, ...past]);
            const state = corrected ? explicit.finish(time, better, past[0]) : predicted;
            const share = corrected ? 19 / 270 : 1;
            return state && { state, error: () => explicit.filter(better.map((level, k) => combination([share, -share], [level, guess[k]])), length) };
        },
    };
}
