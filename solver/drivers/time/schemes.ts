import { fieldTerms, type Problem, relationsOf } from '../../../language/index.js';
import { adams, backwardDifferences } from './multistep.js';
import { classical, dormandPrince, stifflyStable, thetaScheme } from './runge-kutta.js';
import type { Scheme } from './scheme.js';
import { crankNicolsonAdams } from './split.js';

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
