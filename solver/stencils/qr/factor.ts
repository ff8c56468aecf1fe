import { productWithin } from '../../algebra/arrays.js';
import { scratchFor } from '../../algebra/kernels.js';
import { randomStream } from '../../algebra/random.js';

/** C = Q [R1 R2], told as which columns make R1 and what the others are in terms of them. */
export interface Split {
    /** The columns of R1, in order of degree. */
    leading: number[];
    others: number[];
    /** For each of the others, R1⁻¹ times its column of R2. */
    solved: Float64Array[];
    /** For each row of R1⁻¹R2, how far it magnifies round-off in C. */
    magnifications: number[];
}

/** A pivot below this share of its degree's columns is round-off, unless the pivots have come down to it gradually. */
const leastPivot = 1e-10;
const suddenDrop = 1e-3;

/**
 * Householder's QR, pivoting within one degree at a time. A column that the nodes cannot tell from earlier
 * ones, as on a grid, is passed over (Larsson and others, 2013). Gives nothing if too few are left.
 * What it gives lies in the shared scratch.
 * @param rowAt gives each of the `size` rows
 * @param distinct no column can depend on the others, so even a vanishing pivot is taken
 */
export function splitByDegree(rowAt: (row: number) => Float64Array, size: number, degrees: readonly number[], distinct: boolean): Split | undefined {
    // By columns, with two more for noise.
    const { kernels, values: matrix, start, list, listStart } = scratchFor(size * (degrees.length + 2));
    for (let row = 0; row < size; row++) {
        const values = rowAt(row);
        for (let term = 0; term < values.length; term++) {
            matrix[term * size + row] = values[term];
        }
    }
    const leading: number[] = [], others: number[] = [];
    const normFrom = (row: number, column: number): number => Math.sqrt(productWithin(matrix, column * size + row, column * size + row, size - row));
    let [end, previous] = [0, 1];
    while (end < degrees.length && leading.length < size) {
        const block: number[] = [];
        let scale = 0;
        for (const degree = degrees[end]; degrees[end] === degree; end++) {
            scale = Math.max(scale, normFrom(0, end));
            block.push(end);
        }
        while (block.length > 0 && leading.length < size) {
            const row = leading.length;
            let [best, pivot] = [0, 0];
            for (let k = 0; k < block.length; k++) {
                const norm = normFrom(row, block[k]);
                best = norm > pivot ? k : best;
                pivot = Math.max(pivot, norm);
            }
            if (!(pivot > scale * (distinct ? 0 : Math.max(1e-15, Math.min(leastPivot, suddenDrop * previous))))) {
                block.forEach(column => matrix.fill(0, column * size + row, (column + 1) * size));
                break;
            }
            const [chosen] = block.splice(best, 1), at = chosen * size + row, diagonal = matrix[at] > 0 ? -pivot : pivot;
            matrix[at] -= diagonal;
            for (let k = 0; k <= block.length; k++) {
                const first = k < block.length ? block[k] : end, count = k < block.length ? 1 : degrees.length - end;
                kernels.reflect(start + 8 * at, size - row, 1 / (diagonal * matrix[at]), start + 8 * (first * size + row), 8 * size, count);
            }
            matrix[at] = diagonal;
            leading.push(chosen);
            previous = pivot / scale;
        }
        others.push(...block);
    }
    if (leading.length < size) {
        return undefined;
    }
    for (let column = end; column < degrees.length; column++) {
        others.push(column);
    }
    const [noise, random] = [degrees.length, randomStream(7)];
    for (let at = noise * size; at < (noise + 2) * size; at++) {
        matrix[at] = 2 * random() - 1;
    }
    list.set(leading.map(column => start + 8 * column * size));
    [...others, noise, noise + 1].forEach(column => kernels.backSubstitute(listStart, size, start + 8 * column * size));
    return {
        leading, others,
        solved: others.map(column => matrix.subarray(column * size, (column + 1) * size)),
        magnifications: leading.map((_, row) => Math.abs(matrix[noise * size + row]) + Math.abs(matrix[(noise + 1) * size + row])),
    };
}
