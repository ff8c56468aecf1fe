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
 * @param matrix by columns of `size` entries, with two to spare at the end; overwritten
 * @param distinct no column can depend on the others, so even a vanishing pivot is taken
 */
export function splitByDegree(matrix: Float64Array, size: number, degrees: readonly number[], distinct: boolean): Split | undefined {
    const leading: number[] = [], others: number[] = [];
    const normFrom = (row: number, column: number): number => Math.sqrt(product(matrix, column * size + row, column * size + row, size - row));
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
            for (let k = -block.length; k < degrees.length - end; k++) {
                const other = (k < 0 ? block[block.length + k] : end + k) * size + row;
                addWithin(matrix, other, product(matrix, at, other, size - row) / (diagonal * matrix[at]), at, size - row);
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
    for (const column of [...others, noise, noise + 1]) {
        for (let row = size - 1; row >= 0; row--) {
            addWithin(matrix, column * size, -(matrix[column * size + row] /= matrix[leading[row] * size + row]), leading[row] * size, row);
        }
    }
    return {
        leading, others,
        solved: others.map(column => matrix.subarray(column * size, (column + 1) * size)),
        magnifications: leading.map((_, row) => Math.abs(matrix[noise * size + row]) + Math.abs(matrix[(noise + 1) * size + row])),
    };
}

function product(values: Float64Array, first: number, second: number, count: number): number {
    let total = 0;
    for (let i = 0; i < count; i++) {
        total += values[first + i] * values[second + i];
    }
    return total;
}

function addWithin(values: Float64Array, to: number, multiple: number, from: number, count: number): void {
    for (let i = 0; i < count; i++) {
        values[to + i] += multiple * values[from + i];
    }
}
