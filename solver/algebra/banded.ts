import { SingularSystem } from './linear-solver.js';

/** A matrix whose entries lie near its diagonal, and then its LU factors with row exchanges. Each row's true extent is kept, so a few wide rows cost little. */
export class Banded {
    private readonly width: number;
    private readonly entries: Float64Array;
    private readonly pivots: Int32Array;
    /** The last column of each row, and the last row of each column. */
    private readonly rights: Int32Array;
    private readonly bottoms: Int32Array;
    private readonly scales: Float64Array;

    /** @param reach how far from the diagonal an entry may be */
    constructor(private size: number, private readonly reach: number) {
        this.width = 3 * reach + 1;
        this.entries = new Float64Array(size * this.width);
        [this.pivots, this.rights, this.bottoms] = [0, 1, 2].map(() => new Int32Array(size));
        this.scales = new Float64Array(size);
    }

    /** Empties it, for a matrix no larger than the first. */
    reset(size: number): void {
        this.size = size;
        this.entries.fill(0, 0, size * this.width);
        [this.rights, this.bottoms].forEach(array => array.fill(0, 0, size));
    }

    add(row: number, column: number, value: number): void {
        if (value !== 0) {
            this.entries[row * (this.width - 1) + this.reach + column] += value;
            this.rights[row] = Math.max(this.rights[row], column);
            this.bottoms[column] = Math.max(this.bottoms[column], row);
        }
    }

    /** Throws `SingularSystem`. */
    factor(): this {
        const { size, reach, width, entries, pivots, rights, bottoms, scales } = this, step = width - 1;
        for (let row = 0; row < size; row++) {
            const from = row * width, to = row * step + reach + rights[row];
            let largest = 0;
            for (let at = from; at <= to; at++) {
                largest = Math.max(largest, Math.abs(entries[at]));
            }
            scales[row] = 1 / largest;
            for (let at = from; at <= to; at++) {
                entries[at] *= scales[row];
            }
        }
        for (let k = 0, bottom = 0; k < size; k++) {
            const own = k * step + reach;
            let best = k;
            bottoms[k] = bottom = Math.max(bottom, k, bottoms[k]);
            for (let row = k + 1; row <= bottom; row++) {
                best = Math.abs(entries[row * step + reach + k]) > 4 * Math.abs(entries[best * step + reach + k]) ? row : best;
            }
            pivots[k] = best;
            if (best !== k) {
                for (let column = k, other = best * step + reach, last = Math.max(rights[k], rights[best]); column <= last; column++) {
                    const kept = entries[own + column];
                    entries[own + column] = entries[other + column];
                    entries[other + column] = kept;
                }
                [rights[k], rights[best]] = [rights[best], rights[k]];
            }
            const inverse = entries[own + k] = 1 / entries[own + k], last = rights[k];
            if (!Number.isFinite(inverse)) {
                throw new SingularSystem();
            }
            for (let row = k + 1; row <= bottom; row++) {
                const other = row * step + reach, factor = entries[other + k] *= inverse;
                for (let column = k + 1; factor !== 0 && column <= last; column++) {
                    entries[other + column] -= factor * entries[own + column];
                }
                rights[row] = factor === 0 ? rights[row] : Math.max(rights[row], last);
            }
        }
        return this;
    }

    /** In place. */
    solve(x: Float64Array): Float64Array {
        const { size, reach, entries, pivots, rights, bottoms, scales } = this, step = this.width - 1;
        for (let k = 0; k < size; k++) {
            x[k] *= scales[k];
        }
        for (let k = 0; k < size; k++) {
            const value = x[pivots[k]];
            x[pivots[k]] = x[k];
            x[k] = value;
            for (let row = k + 1, bottom = bottoms[k], at = row * step + reach + k; row <= bottom; row++, at += step) {
                x[row] -= entries[at] * value;
            }
        }
        for (let k = size - 1; k >= 0; k--) {
            const own = k * step + reach;
            let sum = x[k];
            for (let column = k + 1, last = rights[k]; column <= last; column++) {
                sum -= entries[own + column] * x[column];
            }
            x[k] = sum * entries[own + k];
        }
        return x;
    }
}
