// Anderson's acceleration (1965). On a large system it carries old factors for many more iterations than plain corrections can.
import { addMultiple, combination, lengthOf, scalarProduct } from '../algebra/arrays.js';
import { type Equations, isSettled, type NewtonOptions, unlessDegenerate } from './newton.js';

/** How many earlier steps are mixed, and over how many the rate of progress is judged. */
const [depth, span] = [14, 5];

interface Iterate {
    values: Float64Array;
    correction: Float64Array;
    /** The correction with each unknown in its own scale. */
    miss: Float64Array;
}

/** Goes on with the factors at hand until it settles, or new ones would be quicker. Gives the best values that it met. */
export function accelerated({ system, residual }: Equations, start: Float64Array, first: Float64Array, { tolerance, onIteration }: NewtonOptions): { values: Float64Array; settled: boolean } {
    const changes = system.sizes(first), weights = system.sizes(start).map((size, k) => (changes[k] > system.noise[k] ? 1 / Math.max(size, changes[k]) : 0));
    const past: Iterate[] = [{ values: start, correction: first, miss: system.scaled(first, weights) }], bests = [lengthOf(past[0].miss)];
    for (let best = start; ;) {
        const values = mixed(past), correction = unlessDegenerate(() => system.solveRoughly(residual(values)));
        if (!correction) {
            return { values: best, settled: false };
        }
        onIteration?.();
        if (isSettled(system, values, correction, tolerance)) {
            return { values: combination([1, -1], [values, correction]), settled: true };
        }
        const miss = system.scaled(correction, weights), size = lengthOf(miss), least = Math.min(size, bests[0]), rate = Math.log(least / bests[span - 1]) / span;
        best = size === least ? values : best;
        bests.unshift(least);
        past.unshift({ values, correction, miss });
        past.splice(depth + 1);
        // New factors would take some iterations too.
        const remaining = Math.log(tolerance * lengthOf(system.scaled(values, weights)) / least) / rate;
        if (!(size < 100 * least) || (bests.length > span && !(rate < 0 && remaining < system.dearness + 10))) {
            return { values: best, settled: false };
        }
    }
}

/** The combination of the corrected iterates whose corrections most nearly cancel. */
function mixed([last, ...earlier]: readonly Iterate[]): Float64Array {
    const basis: { direction: Float64Array; shares: Float64Array }[] = [], total = new Float64Array(earlier.length);
    earlier.forEach(({ miss }, k) => {
        const direction = combination([1, -1], [miss, last.miss]), shares = new Float64Array(earlier.length).fill(1, k, k + 1), whole = lengthOf(direction);
        for (const known of basis) {
            const overlap = scalarProduct(direction, known.direction);
            addMultiple(direction, -overlap, known.direction);
            addMultiple(shares, -overlap, known.shares);
        }
        const rest = lengthOf(direction);
        if (rest > 1e-6 * whole) {
            basis.push({ direction: combination([1 / rest], [direction]), shares: combination([1 / rest], [shares]) });
            addMultiple(total, -scalarProduct(direction, last.miss) / rest ** 2, shares);
        }
    });
    // Differences are mixed, since large shares of the values themselves would cancel with a loss of digits.
    return earlier.reduce((next, { values, correction }, k) => {
        for (let i = 0; i < next.length; i++) {
            next[i] += total[k] * (values[i] - last.values[i] - (correction[i] - last.correction[i]));
        }
        return next;
    }, combination([1, -1], [last.values, last.correction]));
}
