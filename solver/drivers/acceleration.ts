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
    const weights = system.weightsFor(start, first);
    const mixer = new Mixer({ values: start, correction: first, miss: system.scaled(first, weights) }), bests = [lengthOf(mixer.last.miss)];
    for (let best = start; ;) {
        const values = mixer.mixed(), correction = unlessDegenerate(() => system.solveRoughly(residual(values)));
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
        mixer.add({ values, correction, miss });
        // New factors would take some iterations too.
        const remaining = Math.log(tolerance * lengthOf(system.scaled(values, weights)) / least) / rate;
        if (!(size < 100 * least) || (bests.length > span && !(rate < 0 && remaining < system.dearness + 10))) {
            return { values: best, settled: false };
        }
    }
}

/** Keeps the changes from each iterate to the next, the latest first. Large shares of the values themselves would cancel with a loss of digits. */
class Mixer {
    /** Each has the products of its change of the miss with its own and those before it. */
    private readonly steps: { change: Float64Array; miss: Float64Array; products: number[] }[] = [];

    constructor(public last: Iterate) {}

    add(next: Iterate): void {
        const { last, steps } = this, miss = combination([1, -1], [next.miss, last.miss]);
        const change = addMultiple(addMultiple(combination([1, -1], [next.values, last.values]), -1, next.correction), 1, last.correction);
        steps.splice(depth - 1);
        steps.unshift({ change, miss, products: [miss, ...steps.map(step => step.miss)].map(other => scalarProduct(miss, other)) });
        this.last = next;
    }

    /** The combination of the corrected iterates whose corrections most nearly cancel, by Cholesky's method. A step that adds nothing new is left out. */
    mixed(): Float64Array {
        const { last, steps } = this, kept: { index: number; row: number[]; share: number }[] = [];
        steps.forEach(({ miss, products }, index) => {
            const row: number[] = [], less = (start: number, others: number[]): number => row.reduce((rest, entry, k) => rest - entry * others[k], start);
            kept.forEach((known, k) => row.push(less(steps[known.index].products[index - known.index], known.row) / known.row[k]));
            const rest = Math.sqrt(less(products[0], row));
            if (rest > 1e-5 * Math.sqrt(products[0])) {
                kept.push({ index, row: [...row, rest], share: less(scalarProduct(miss, last.miss), kept.map(({ share }) => share)) / rest });
            }
        });
        return kept.reduceRight((next, { index, row, share }, k) => {
            kept.slice(0, k).forEach((earlier, j) => { earlier.share -= row[j] * share / row[k]; });
            return addMultiple(next, -share / row[k], steps[index].change);
        }, combination([1, -1], [last.values, last.correction]));
    }
}
