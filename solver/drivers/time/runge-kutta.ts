import { combination } from '../../algebra/arrays.js';
import { advanced, mixLevels, type Scheme } from './scheme.js';

/** A Butcher tableau whose first stage is the old state and whose last is the new. */
interface Tableau {
    order: number;
    stability?: number;
    /** From the second stage on, each up to its diagonal. */
    rows: number[][];
    /** The weights of a solution of lower order. */
    embedded?: number[];
}

function rungeKutta({ order, stability, rows, embedded }: Tableau): Scheme {
    const weights = rows[rows.length - 1];
    const explicit = weights[rows.length] === 0;
    return {
        order, stability, explicit,
        step(solvers, [from], length) {
            const stages = [from];
            for (const row of rows) {
                const last = stages[stages.length - 1];
                const time = from.time + length * (row === weights ? 1 : row.reduce((total, weight) => total + weight));
                const known = advanced(from, row.slice(0, -1).map(weight => weight * length), stages);
                const stage = explicit ? (row === weights ? solvers.explicit().finish(time, known, from) : solvers.explicit().complete(time, known))
                    : solvers.implicit().solve({ time, known, alpha: 1 / (row[row.length - 1] * length) },
                        [combination([1, time - last.time], last.levels), from.levels[0]]);
                if (!stage) {
                    return undefined;
                }
                stages.push(stage);
            }
            const error = embedded && ((): Float64Array => {
                const errors = mixLevels(embedded.map((weight, i) => length * (weights[i] - weight)), stages, 1);
                return explicit ? solvers.explicit().filter(errors, length) : solvers.implicit().filter(errors);
            });
            return { state: stages[rows.length], error };
        },
    };
}

export function thetaScheme(theta: number): Scheme {
    return rungeKutta({ order: theta === 0.5 ? 2 : 1, stability: theta < 0.5 ? 2 / (1 - 2 * theta) : undefined, rows: [[1 - theta, theta]] });
}

export const classical = rungeKutta({ order: 4, stability: 2.78, rows: [[1 / 2, 0], [0, 1 / 2, 0], [0, 0, 1, 0], [1 / 6, 1 / 3, 1 / 3, 1 / 6, 0]] });

/** Dormand and Prince (1980). */
export const dormandPrince = rungeKutta({
    order: 5,
    stability: 3.3,
    rows: [
        [1 / 5, 0],
        [3 / 40, 9 / 40, 0],
        [44 / 45, -56 / 15, 32 / 9, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84, 0],
    ],
    embedded: [5179 / 57600, 0, 7571 / 16695, 393 / 640, -92097 / 339200, 187 / 2100, 1 / 40],
});

/** The L-stable ESDIRK of Kennedy and Carpenter (2003). Its stages share one matrix, and it is stable for waves, as BDF past order 2 is not. */
export const stifflyStable = rungeKutta({
    order: 4,
    rows: [
        [1 / 4, 1 / 4],
        [8611 / 62500, -1743 / 31250, 1 / 4],
        [5012029 / 34652500, -654441 / 2922500, 174375 / 388108, 1 / 4],
        [15267082809 / 155376265600, -71443401 / 120774400, 730878875 / 902184768, 2285395 / 8070912, 1 / 4],
        [82889 / 524892, 0, 15625 / 83664, 69875 / 102672, -2260 / 8211, 1 / 4],
    ],
    embedded: [4586570599 / 29645900160, 0, 178811875 / 945068544, 814220225 / 1159782912, -3700637 / 11593932, 61727 / 225920],
});
