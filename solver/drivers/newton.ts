import { combination, lengthOf } from '../algebra/arrays.js';
import { SingularSystem } from '../algebra/linear-solver.js';
import { largestMagnitude, type SparseMatrix } from '../algebra/sparse.js';
import { Failure } from '../failure.js';
import { accelerated } from './acceleration.js';
import type { System } from './system.js';

/** F(u) = 0, with the factors to solve it by. */
export interface Equations {
    system: System;
    residual(values: Float64Array): Float64Array;
    jacobian(values: Float64Array): SparseMatrix;
}

export interface NewtonOptions {
    /** The last correction, as a share of each unknown's own size: a tiny field must settle like any other. */
    tolerance: number;
    mostFactorisations: number;
    relax?: number;
    /** Start with the factors that the system holds. */
    reuse?: boolean;
    onIteration?: () => void;
}

interface Taken {
    values: Float64Array;
    /** The correction there, by the same factors, and its length over the last one's. */
    next: Float64Array;
    contraction: number;
    share: number;
}

/** Old factors are kept while each correction is under this share of the last. */
const goodContraction = 0.1;

/** Gives nothing where the work meets a singular matrix or a term that is not finite. */
export function unlessDegenerate<T>(work: () => T): T | undefined {
    try {
        return work();
    } catch (error) {
        if (error instanceof SingularSystem || (error instanceof Failure && error.code === 'not-finite')) {
            return undefined;
        }
        throw error;
    }
}

export function isSettled(system: System, values: Float64Array, correction: Float64Array, tolerance: number, noiseShare = 1): boolean {
    const sizes = system.sizes(values);
    return system.sizes(correction).every((size, k) => size <= tolerance * sizes[k] + noiseShare * system.noise[k]);
}

/** Factors at these values, and gives the correction to subtract from them. */
export function freshCorrection({ system, residual }: Equations, matrix: SparseMatrix, values: Float64Array): Float64Array {
    system.factor(matrix);
    const correction = system.solve(residual(values));
    system.measureNoise(values.map((value, i) => Math.abs(value) + Math.abs(correction[i])));
    return correction;
}

/** Newton's method with a line search. Gives nothing if it does not converge. */
export function newton(equations: Equations, start: Float64Array, options: NewtonOptions): Float64Array | undefined {
    const { system } = equations;
    const { tolerance, mostFactorisations, relax = 1 } = options;
    let values = start;
    let correction = options.reuse && system.matrix ? unlessDegenerate(() => system.solve(equations.residual(start))) : undefined;
    for (let factorisations = 0; ;) {
        const fresh = !correction;
        correction ??= factorisations++ < mostFactorisations / relax ? unlessDegenerate(() => freshCorrection(equations, equations.jacobian(values), values))
            : undefined;
        if (!correction) {
            return undefined;
        }
        options.onIteration?.();
        if (hasVanished(equations, start, values)) {
            return new Float64Array(values.length);
        }
        // The round-off of an earlier, larger iterate must not excuse this one.
        if (!fresh && !isSettled(system, values, correction, tolerance, 0) && isSettled(system, values, correction, tolerance)) {
            system.measureNoise(values);
        }
        if (isSettled(system, values, correction, tolerance)) {
            return combination([1, -1], [values, correction]);
        }
        // A guess of the wrong size may need a very short step at first; later, a short one means that there is no way on.
        const taken = searchLine(equations, values, correction, relax, !fresh ? relax : relax * (factorisations < 4 ? 1e-12 : 2e-3));
        if (!taken && fresh) {
            return undefined;
        }
        if (taken?.share === 1 && system.dearness > 0) {
            const reached = accelerated(equations, taken.values, taken.next, options);
            if (reached.settled) {
                return reached.values;
            }
            [values, correction] = [reached.values, undefined];
            continue;
        }
        values = taken?.values ?? values;
        correction = taken && taken.contraction < goodContraction ? taken.next : undefined;
    }
}

/** Zero is the one solution that no relative test accepts. */
function hasVanished({ system, residual }: Equations, start: Float64Array, values: Float64Array): boolean {
    const first = system.sizes(start);
    return system.sizes(values).every((size, k) => size <= 1e-12 * first[k])
        && unlessDegenerate(() => largestMagnitude(residual(new Float64Array(values.length)))) === 0;
}

/** Shortens the step until the next correction shrinks. Unlike the residual, that is blind to the scales of the rows (Deuflhard, 2004). */
function searchLine({ system, residual }: Equations, values: Float64Array, correction: Float64Array, longest: number, shortest: number): Taken | undefined {
    const weights = system.weightsFor(values, correction);
    const sizeOf = (step: Float64Array): number => lengthOf(system.scaled(step, weights)), full = sizeOf(correction);
    for (let share = longest; share >= shortest;) {
        const trial = combination([1, -share], [values, correction]);
        const next = unlessDegenerate(() => (system.dearness > 0 ? system.solveRoughly(residual(trial)) : system.solve(residual(trial))));
        const contraction = next ? sizeOf(next) / full : Infinity;
        if (next && contraction < 1 - share / 4) {
            return { values: trial, next, contraction, share };
        }
        share /= contraction > 100 ? 5 : 2;
    }
    return undefined;
}
