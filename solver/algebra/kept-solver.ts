import { lengthOf } from './arrays.js';
import { leastResidual } from './gmres.js';
import type { Solver } from './linear-solver.js';
import { matrixProduct, rowCount, rowSize, type SparseMatrix } from './sparse.js';

/** Of the solution, which is itself the small change over one step. */
const tolerance = 1e-5;
/** Past the first of these, beyond what fresh factors need, the next matrix is factored. At the second this one is. */
const [usualSteps, mostSteps] = [7, 20];

export type Operator = (vector: Float64Array) => Float64Array;

function sizesOf(matrix: SparseMatrix): Float64Array {
    return new Float64Array(rowCount(matrix)).map((_, row) => rowSize(matrix, row));
}

/** For a matrix that changes a little at a time: GMRES, with the factors of an earlier one for as long as they serve. */
export class KeptSolver {
    factorisations = 0;
    private factored?: SparseMatrix;
    private sizes?: Float64Array;
    private last?: SparseMatrix;
    private freshSteps = 0;

    constructor(private readonly inner: Solver) {}

    /** @param wider what is to be solved, if the matrix is only a guide to it */
    solve(matrix: SparseMatrix, right: Float64Array, wider?: Operator): Float64Array {
        const { inner, freshSteps } = this, isBack = matrix === this.last;
        this.last = matrix;
        if (this.factored && matrix !== this.factored && !isBack) {
            // Rows that have shrunk since, as with a longer step or a lighter fluid, would seem solved already.
            const known = this.sizes ??= sizesOf(this.factored), scales = sizesOf(matrix).map((size, row) => known[row] / size);
            const scaled: Operator = rows => rows.map((value, row) => value * scales[row]);
            const { x, steps } = this.iterate(vector => scaled(wider?.(vector) ?? matrixProduct(matrix, vector)), scaled(right), freshSteps + mostSteps);
            this.factored = steps > freshSteps + usualSteps ? undefined : this.factored;
            if (steps < freshSteps + mostSteps) {
                return x;
            }
        }
        if (matrix !== this.factored) {
            inner.factor(matrix);
            inner.checkRegular();
            this.factored = matrix;
            this.sizes = undefined;
            this.factorisations++;
        }
        const { x, steps } = wider ? this.iterate(wider, right, 10 * mostSteps) : { x: inner.solve(right), steps: 0 };
        this.freshSteps = steps;
        return x;
    }

    private iterate(apply: Operator, right: Float64Array, most: number): { x: Float64Array; steps: number } {
        const { inner } = this, first = inner.solve(right), size = lengthOf(first);
        let steps = 0;
        const x = size === 0 ? first : leastResidual(vector => {
            steps++;
            return inner.solve(apply(vector));
        }, first, tolerance * size, most);
        return { x, steps };
    }
}
