import { combination, lengthOf, scalarProduct } from '../algebra/arrays.js';
import { matrixProduct, rowSize, transposedProduct } from '../algebra/sparse.js';
import type { IterationOptions } from './iterations.js';
import { type Equations, freshCorrection, isSettled, unlessDegenerate } from './newton.js';

const mostSteps = 200;

/**
 * Powell's dogleg (1970) on the sum of the squared rows, each scaled to 1. A step goes toward Newton's by way of the steepest descent, as far
 * as the linear model has lately held.
 */
export function trustRegion(equations: Equations, start: Float64Array, { tolerance, relax, onIteration }: IterationOptions): Float64Array | undefined {
    return unlessDegenerate(() => {
        let [values, radius] = [start, Infinity];
        for (let steps = 0; steps < mostSteps / relax; steps++) {
            onIteration();
            const from = values, matrix = equations.jacobian(from), whole = freshCorrection(equations, matrix, from);
            if (isSettled(equations.system, from, whole, tolerance)) {
                return combination([1, -1], [from, whole]);
            }
            const scales = whole.map((_, row) => 1 / rowSize(matrix, row)), scaled = (rows: Float64Array): Float64Array => rows.map((value, row) => value * scales[row]);
            const residual = scaled(equations.residual(from)), slope = transposedProduct(matrix, scaled(residual));
            const descent = combination([(lengthOf(slope) / lengthOf(scaled(matrixProduct(matrix, slope)))) ** 2], [slope]);
            while (values === from) {
                const step = dogleg(descent, whole, Math.min(radius, relax * lengthOf(whole))), trial = combination([1, -1], [from, step]);
                const gain = (after: Float64Array): number => lengthOf(residual) ** 2 - lengthOf(after) ** 2;
                const agreement = (unlessDegenerate(() => gain(scaled(equations.residual(trial)))) ?? -Infinity) / gain(combination([1, -1], [residual, scaled(matrixProduct(matrix, step))]));
                // Near the solution the sum is all round-off, and no judge.
                values = agreement > 1e-4 || isSettled(equations.system, from, whole, 1e-6) ? trial : from;
                radius = lengthOf(step) * (agreement > 0.75 ? 3 : agreement > 0.25 || values !== from ? 1 : 0.25);
                if (!(radius > 1e-12 * lengthOf(whole))) {
                    return undefined;
                }
            }
        }
        return undefined;
    });
}

/** Where the path from nothing by `descent` to `whole` leaves a ball. */
function dogleg(descent: Float64Array, whole: Float64Array, radius: number): Float64Array {
    if (lengthOf(whole) <= radius || lengthOf(descent) >= radius) {
        return lengthOf(whole) <= radius ? whole : combination([radius / lengthOf(descent)], [descent]);
    }
    const leg = combination([1, -1], [whole, descent]), square = scalarProduct(leg, leg), along = scalarProduct(leg, descent);
    return combination([1, (Math.sqrt(along ** 2 + square * (radius ** 2 - lengthOf(descent) ** 2)) - along) / square], [descent, leg]);
}
