import type { Arithmetic } from './arithmetic.js';

export function transposed<T>(rows: readonly (readonly T[])[]): T[][] {
    const columns: T[][] = [];
    for (let column = 0; column < (rows[0]?.length ?? 0); column++) {
        const entries: T[] = [];
        for (let row = 0; row < rows.length; row++) {
            entries.push(rows[row][column]);
        }
        columns.push(entries);
    }
    return columns;
}

export interface Factors<T> {
    solve(right: readonly T[]): T[];
    solveTransposed(right: readonly T[]): T[];
}

/** Crout's LU with row pivoting, in any arithmetic. All its work is in dot products, which each arithmetic does best in its own way. */
export class DenseLu<T> implements Factors<T> {
    /** L and U in one matrix, by columns. It is formed only for transposed solves. */
    private columns?: T[][];

    private constructor(private readonly numbers: Arithmetic<T>, private readonly rows: T[][], readonly order: number[]) {}

    /** Gives nothing if a pivot vanishes. The matrix is left as it was. Of a tall one, the rows that were pivots are factored, and `order` lists them. */
    static of<T>(numbers: Arithmetic<T>, matrix: readonly (readonly T[])[]): DenseLu<T> | undefined {
        const rows = matrix.map(row => row.slice()), order = [...rows.keys()];
        const zero = numbers.from(0), column = rows.map(() => zero), width = rows[0]?.length ?? 0;
        for (let j = 0; j < width; j++) {
            let pivot = j;
            for (let i = 0; i < rows.length; i++) {
                column[i] = rows[i][j] = numbers.subtract(rows[i][j], numbers.dot(rows[i], column, 0, Math.min(i, j)));
                pivot = i > j && numbers.exceeds(column[i], column[pivot]) ? i : pivot;
            }
            if (!numbers.exceeds(column[pivot], zero)) {
                return undefined;
            }
            [rows[j], rows[pivot], order[j], order[pivot]] = [rows[pivot], rows[j], order[pivot], order[j]];
            // In fixed point, the reciprocal of a large pivot would have few digits.
            for (let i = j + 1; i < rows.length; i++) {
                rows[i][j] = numbers.divide(rows[i][j], rows[j][j]);
            }
        }
        return new DenseLu(numbers, rows.slice(0, width), order.slice(0, width));
    }

    solve(right: readonly T[]): T[] {
        return this.solveInOrder(this.order.map(i => right[i]));
    }

    solveTransposed(right: readonly T[]): T[] {
        const y = this.solveTransposedInOrder(right), x = y.slice();
        this.order.forEach((row, i) => { x[row] = y[i]; });
        return x;
    }

    /** With the rows in the order of the pivots. */
    solveInOrder(right: readonly T[]): T[] {
        const { numbers, rows } = this;
        const x = right.slice();
        for (let i = 1; i < x.length; i++) {
            x[i] = numbers.subtract(x[i], numbers.dot(rows[i], x, 0, i));
        }
        for (let i = x.length - 1; i >= 0; i--) {
            x[i] = numbers.divide(numbers.subtract(x[i], numbers.dot(rows[i], x, i + 1, x.length)), rows[i][i]);
        }
        return x;
    }

    solveTransposedInOrder(right: readonly T[]): T[] {
        const { numbers } = this;
        const columns = this.columns ??= transposed(this.rows);
        const y = right.slice();
        for (let i = 0; i < y.length; i++) {
            y[i] = numbers.divide(numbers.subtract(y[i], numbers.dot(columns[i], y, 0, i)), columns[i][i]);
        }
        for (let i = y.length - 2; i >= 0; i--) {
            y[i] = numbers.subtract(y[i], numbers.dot(columns[i], y, i + 1, y.length));
        }
        return y;
    }
}
