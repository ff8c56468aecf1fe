import { zeroes } from './arrays.js';
import { roundOffIn, SingularSystem, type Solver } from './linear-solver.js';
import { doubles } from './precision/arithmetic.js';
import { transposed } from './precision/dense-lu.js';
import { LeastSquares } from './precision/least-squares.js';
import { largestMagnitude, rowCount, rowProduct, rowsOf, type SparseMatrix } from './sparse.js';

/** Directions in which the matrix is smaller than this share of its whole size are damped away, as a cut-off of singular values would. */
const cutOff = 2e-15;

/**
 * For a system in the weights of an expansion, which has too few rows and is singular to round-off: the least weights that fit it
 * (Tikhonov, 1963). Rows that are empty are left out.
 */
export class LeastNormSolver implements Solver {
    private matrix!: SparseMatrix;
    private inverse!: LeastSquares<number>;
    private kept: { row: number; scale: number }[] = [];

    /**
     * @param definitions for each value, the row that says it is a combination of weights, with itself at 1
     * @param priors for each weight, the row that holds it alone. So a correction makes the weights themselves least, and not their change
     */
    constructor(private readonly definitions: ReadonlyMap<number, number>, private readonly priors: ReadonlyMap<number, number>) {}

    factor(matrix: SparseMatrix): void {
        const { definitions, priors } = this, size = rowCount(matrix), defining = new Set([...definitions.values(), ...priors.values()]), weights = [...priors.keys()];
        this.matrix = matrix;
        this.kept = [];
        const rows = [...matrix.rowStart.keys()].filter(row => row < size && !defining.has(row)).flatMap(row => {
            const entries = new Float64Array(size), enter = (from: number, factor: number): void => this.each(from, (column, value) => { entries[column] += factor * value; });
            enter(row, 1);
            this.each(row, (column, value) => definitions.has(column) && enter(definitions.get(column) as number, -value));
            const inWeights = weights.map(column => entries[column]), scale = 1 / largestMagnitude(inWeights);
            return scale < Infinity && this.kept.push({ row, scale }) ? [inWeights.map(value => scale * value)] : [];
        });
        const damping = cutOff * Math.sqrt(rows.reduce((total, row) => total + doubles.dot(row, row, 0, row.length), 0));
        const inverse = LeastSquares.of(doubles, [...transposed(rows), ...rows.map((_, i) => zeroes(rows.length).with(i, damping))]);
        if (!inverse) {
            throw new SingularSystem();
        }
        this.inverse = inverse;
    }

    /** It is singular by design. */
    checkRegular(): void {}

    solve(right: Float64Array): Float64Array {
        const { definitions, priors } = this, x = new Float64Array(right.length);
        const define = (): void => definitions.forEach((row, column) => { x[column] += right[row] - rowProduct(this.matrix, row, x); });
        priors.forEach((row, column) => { x[column] = right[row]; });
        define();
        const [least] = this.inverse.shortest([this.kept.map(({ row, scale }) => scale * (right[row] - rowProduct(this.matrix, row, x)))]);
        [...priors.keys()].forEach((column, k) => { x[column] += least[k]; });
        define();
        return x;
    }

    noise(solution: Float64Array): Float64Array {
        return this.solve(roundOffIn(rowsOf(this.matrix), solution));
    }

    private each(row: number, visit: (column: number, value: number) => void): void {
        const { rowStart, columns, values } = this.matrix;
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
            visit(columns[at], values[at]);
        }
    }
}
