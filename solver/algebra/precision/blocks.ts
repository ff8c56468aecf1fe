// Dense algebra on many vectors at once. A matrix is a list of rows.
import { sizing, Workspace } from '../kernels.js';
import { type Arithmetic, doubles } from './arithmetic.js';
import { DenseLu } from './dense-lu.js';

export type Rows<T> = readonly (readonly T[])[];

/** The LU of the square part that pivoting chooses from a tall matrix. */
export interface BlockFactors<T> {
    /** The rows of that part. */
    order: readonly number[];
    solve(rights: Rows<T>): T[][];
    solveTransposed(rights: Rows<T>): T[][];
}

export interface Blocks<T> {
    /** Gives nothing if a pivot vanishes. */
    factor(matrix: Rows<T>): BlockFactors<T> | undefined;
    /** a bᵀ. */
    products(a: Rows<T>, b: Rows<T>): T[][];
}

/** Smaller work is done entry by entry. */
const leastBlock = 8;

function plainBlocks<T>(numbers: Arithmetic<T>): Blocks<T> {
    return {
        factor(matrix) {
            const lu = DenseLu.of(numbers, matrix);
            return lu && { order: lu.order, solve: rights => rights.map(right => lu.solveInOrder(right)), solveTransposed: rights => rights.map(right => lu.solveTransposedInOrder(right)) };
        },
        products: (a, b) => a.map(row => b.map(other => numbers.dot(row, other, 0, row.length))),
    };
}

/** Column-major matrices in the kernels' memory, each known by the index of its first entry. */
class Columns {
    readonly values: Float64Array;
    readonly starts: number[];
    private readonly space = new Workspace();

    constructor(...sizes: number[]) {
        const { space } = this;
        const own = space.reserve(sizing().packingBytes());
        this.starts = sizes.map(size => space.reserve(8 * size) / 8);
        space.kernels.useOwnSpace(own);
        this.values = new Float64Array(space.memory.buffer);
    }

    write(start: number, columns: Rows<number>): void {
        columns.forEach((column, j) => this.values.set(column, start + j * column.length));
    }

    writeRows(start: number, rows: Rows<number>): void {
        const { values } = this;
        rows.forEach((row, i) => row.forEach((value, j) => { values[start + j * rows.length + i] = value; }));
    }

    read(start: number, height: number, count: number, factor = 1): number[][] {
        return Array.from({ length: count }, (_, j) => {
            const column: number[] = [];
            for (let at = start + j * height, end = at + height; at < end; at++) {
                column.push(factor * this.values[at]);
            }
            return column;
        });
    }

    /** C −= A B, where A is m by k and B is k by n. */
    subtract(m: number, n: number, k: number, a: number, heightA: number, b: number, heightB: number, c: number, heightC: number): void {
        this.space.kernels.subtractProduct(m, n, k, 8 * a, heightA, 8 * b, 1, heightB, 8 * c, heightC);
    }

    /** Solves with one triangle of the n by n matrix at `a`, in place of the `count` columns at `b`. */
    substitute(lower: boolean, unit: boolean, n: number, a: number, heightA: number, b: number, heightB: number, count: number): void {
        if (n > leastBlock) {
            const half = n >> 1, [first, second, size] = lower ? [0, half, half] : [half, 0, n - half];
            this.substitute(lower, unit, size, a + first * (heightA + 1), heightA, b + first, heightB, count);
            this.subtract(n - size, count, size, a + first * heightA + second, heightA, b + first, heightB, b + second, heightB);
            this.substitute(lower, unit, n - size, a + second * (heightA + 1), heightA, b + second, heightB, count);
            return;
        }
        const { values } = this;
        for (let x = b; x < b + count * heightB; x += heightB) {
            for (let step = 0; step < n; step++) {
                const k = lower ? step : n - 1 - step, column = a + k * heightA, value = unit ? values[x + k] : (values[x + k] /= values[column + k]);
                for (let i = lower ? k + 1 : 0, end = lower ? n : k; i < end; i++) {
                    values[x + i] -= value * values[column + i];
                }
            }
        }
    }

    /** The recursive LU of Toledo (1997), on `n` columns from `from` of the matrix at `a`. False if a pivot vanishes. */
    eliminate(a: number, order: number[], width: number, from: number, n: number): boolean {
        const { values } = this, height = order.length, corner = a + from * (height + 1), half = n >> 1, beside = corner + half * height;
        if (n > 1) {
            if (!this.eliminate(a, order, width, from, half)) {
                return false;
            }
            this.substitute(true, true, half, corner, height, beside, height, n - half);
            this.subtract(height - from - half, n - half, half, corner + half, height, beside, height, beside + half, height);
            return this.eliminate(a, order, width, from + half, n - half);
        }
        const column = values.subarray(corner, corner + height - from);
        let pivot = 0;
        for (let i = 1; i < column.length; i++) {
            pivot = Math.abs(column[i]) > Math.abs(column[pivot]) ? i : pivot;
        }
        [order[from], order[from + pivot]] = [order[from + pivot], order[from]];
        for (let at = a + from; pivot > 0 && at < a + width * height; at += height) {
            const displaced = values[at];
            values[at] = values[at + pivot];
            values[at + pivot] = displaced;
        }
        for (let i = 1; i < column.length; i++) {
            column[i] /= column[0];
        }
        return Math.abs(column[0]) > 0;
    }
}

/** Vectors are worked on this many at a time. */
const batch = 256;

function inBatches(rows: Rows<number>, work: (some: Rows<number>) => number[][]): number[][] {
    return Array.from({ length: Math.ceil(rows.length / batch) }, (_, k) => work(rows.slice(k * batch, (k + 1) * batch))).flat();
}

/** The same in doubles by the SIMD kernels, which repay their setting up on large matrices only. */
const quickBlocks: Blocks<number> = {
    factor(matrix) {
        const height = matrix.length, n = matrix[0].length, store = new Columns(height * n, n * n, n * batch), { values, starts: [lu, flipped, work] } = store, order = [...matrix.keys()];
        store.writeRows(lu, matrix);
        if (!store.eliminate(lu, order, n, 0, n)) {
            return undefined;
        }
        for (let j = 0; j < n; j++) {
            for (let i = 0; i < n; i++) {
                values[flipped + i * n + j] = values[lu + j * height + i];
            }
        }
        const solver = (start: number, step: number) => (rights: Rows<number>): number[][] => inBatches(rights, some => {
            store.write(work, some);
            [true, false].forEach(lower => store.substitute(lower, lower === (start === lu), n, start, step, work, n, some.length));
            return store.read(work, n, some.length);
        });
        return { order: order.slice(0, n), solve: solver(lu, height), solveTransposed: solver(flipped, n) };
    },
    products(a, b) {
        if (a.length < leastBlock || b.length < leastBlock || b[0].length === 0) {
            return plainBlocks(doubles).products(a, b);
        }
        const depth = b[0].length, store = new Columns(b.length * depth, depth * batch, b.length * batch), [left, right, result] = store.starts;
        store.writeRows(left, b);
        return inBatches(a, some => {
            store.write(right, some);
            store.values.fill(0, result, result + b.length * some.length);
            store.subtract(b.length, some.length, depth, left, b.length, right, depth, result, b.length);
            return store.read(result, b.length, some.length, -1);
        });
    },
};

export function blocksFor<T>(numbers: Arithmetic<T>, size: number): Blocks<T> {
    return numbers.quick && size > 48 ? quickBlocks as unknown as Blocks<T> : plainBlocks(numbers);
}
