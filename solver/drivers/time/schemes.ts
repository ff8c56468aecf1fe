import { fieldTerms, limits, type Problem, relationsOf } from '../../../language/index.js';
import { hasTiedFields } from '../../assembly/structure.js';
import { adams, backwardDifferences } from './multistep.js';
import { classical, dormandPrince, stifflyStable, thetaScheme } from './runge-kutta.js';
import type { Scheme } from './scheme.js';
import { crankNicolsonAdams } from './split.js';

export interface Timing {
    start: number;
    until: number;
    frames: number;
    step?: number;
    tolerance?: number;
    scheme: string;
}

const atRest: Scheme['start'] = (_, time, given) => ({ time, levels: [given, new Float64Array(given.length)] });

/** One for each word of the catalogue but `theta`. */
const schemes: Record<string, Scheme> = {
    auto: stifflyStable,
    euler: thetaScheme(0),
    crank_nicolson: thetaScheme(0.5),
    crank_nicolson_adams: crankNicolsonAdams,
    backward_euler: thetaScheme(1),
    bdf2: backwardDifferences(2),
    bdf3: backwardDifferences(3),
    rk4: classical,
    rk45: dormandPrince,
    adams: adams(4, 1.28, true),
    adams_bashforth2: adams(2, 1, false),
    adams_bashforth3: adams(3, 0.54, false),
    adi: {
        order: 2, explicit: false, byLines: true, start: (solvers, time, given) => solvers.adi().start(time, given),
        step: (solvers, past, length) => ({ state: solvers.adi().step(past, length) }),
    },
    projection: {
        order: 2, explicit: false, tolerance: 1e-4, mostHalvings: 7, start: (solvers, time, given) => solvers.projection().start(time, given),
        longest: (solvers, state) => solvers.projection().longest(state), step: (solvers, past, length) => solvers.projection().step(past, length),
    },
    semi_lagrangian: { order: 2, explicit: false, tolerance: 1e-5, start: atRest, step: (solvers, past, length) => solvers.characteristics().step(past, length) },
    taylor: {
        order: 3, explicit: false, start: atRest,
        step(solvers, [now], length) {
            const state = solvers.taylor().step(now, length);
            return state && { state };
        },
    },
    space_time: { order: 3, explicit: false, step: (solvers, [now], length) => ({ state: solvers.spaceTime().after(now, length) }) },
};

/** Those that can carry a Caputo derivative. */
export const fractionalSchemes: Record<string, Scheme | undefined> = { auto: schemes.bdf2, bdf2: schemes.bdf2, backward_euler: backwardDifferences(1) };

export function fractionalOrdersOf(problem: Problem): number[] {
    return [...new Set(fieldTerms(relationsOf(problem).map(({ residual }) => residual)).map(term => term.timeOrder))].filter(order => !Number.isInteger(order));
}

/** Nothing for a problem that is not a transient. */
export function schemeOf(problem: Problem): Scheme | undefined {
    const { scheme, theta } = problem.solve.options as { scheme: string; theta: number };
    return fractionalOrdersOf(problem).length > 0 ? fractionalSchemes[scheme] : scheme === 'theta' ? thetaScheme(theta) : schemes[scheme];
}

/** Whether every solve is along a grid line, so that the method's whole matrix is never formed. Tied fields need that matrix. */
export function staysOnLines(problem: Problem): boolean {
    return problem.solve.options.scheme === 'adi' && !hasTiedFields(problem);
}

/** Backward Euler with convection by deferred correction: one linear solve, in which the speeds and the correction are those of the old state. */
export const laggedEuler: Scheme = {
    order: 1, explicit: false,
    step: (solvers, [now], length) => ({ state: solvers.lagged().correct({ time: now.time + length, alpha: 1 / length, known: now.levels.slice(0, -1) }, now.levels[0]) }),
};

export function timingOf({ solve: { options } }: Problem): Timing {
    const timing = options as unknown as Timing, { start, until, frames } = timing;
    // All its steps are found at once, so none can be chosen by the last one's error.
    return timing.scheme === 'space_time' ? { ...timing, step: timing.step ?? (until - start) / Math.min(limits.jointSteps, frames * Math.ceil(50 / frames)) } : timing;
}
