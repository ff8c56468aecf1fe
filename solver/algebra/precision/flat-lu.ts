import { zeroes } from '../arrays.js';
import { scratchFor } from '../kernels.js';
import type { Factors } from './dense-lu.js';

/** The LU of doubles, in one flat array. Code that also meets longer numbers boxes its doubles, and runs several times slower. */
export class FlatLu implements Factors<number> {
    private constructor(private readonly entries: Float64Array, private readonly order: number[]) {}

    /** Gives nothing if a pivot vanishes. */
    static of(matrix: readonly (readonly number[])[]): FlatLu | undefined {
        const size = matrix.length, order = matrix.map((_, i) => i), { kernels, values, start, list, listStart } = scratchFor(size * size);
        matrix.forEach((row, i) => values.set(row, i * size));
        if (!kernels.eliminate(start, size, listStart)) {
            return undefined;
        }
        for (let j = 0; j < size; j++) {
            const displaced = order[j];
            order[j] = order[list[j]];
            order[list[j]] = displaced;
        }
        return new FlatLu(values.slice(0, size * size), order);
    }

    solve(right: readonly number[]): number[] {
        const { entries, order } = this, size = order.length, x = order.map(i => right[i]);
        for (let i = 0; i < size; i++) {
            let total = x[i];
            for (let k = 0; k < i; k++) {
                total -= entries[i * size + k] * x[k];
            }
            x[i] = total;
        }
        for (let i = size - 1; i >= 0; i--) {
            let total = x[i];
            for (let k = i + 1; k < size; k++) {
                total -= entries[i * size + k] * x[k];
            }
            x[i] = total / entries[i * size + i];
        }
        return x;
    }

    solveTransposed(right: readonly number[]): number[] {
        const { entries, order } = this, size = order.length, x = zeroes(size), y = zeroes(size);
        for (let i = 0; i < size; i++) {
            const value = y[i] = (y[i] + right[i]) / entries[i * size + i];
            for (let k = i + 1; k < size; k++) {
                y[k] -= entries[i * size + k] * value;
            }
        }
        for (let i = size - 1; i >= 0; i--) {
            const value = x[order[i]] = y[i];
            for (let k = 0; k < i; k++) {
                y[k] -= entries[i * size + k] * value;
            }
        }
        return x;
    }

    /** The largest magnitude in each column of some rows. */
    static columnSizes(rows: readonly (readonly number[])[]): number[] {
        const sizes = zeroes(rows[0].length);
        for (const row of rows) {
            for (let k = 0; k < row.length; k++) {
                const size = Math.abs(row[k]);
                sizes[k] = size > sizes[k] ? size : sizes[k];
            }
        }
        return sizes;
    }
}
