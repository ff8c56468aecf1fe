import { lengthOf } from './arrays.js';
import { leastResidual } from './gmres.js';
import type { Solver } from './linear-solver.js';
import { matrixProduct, type SparseMatrix } from './sparse.js';

/** Of the solution, which is itself the small change over one step. */
const tolerance = 1e-6;
/** Past the first of these the next matrix is factored, and at the second this one is. */
const [usualSteps, mostSteps] = [7, 20];

/** For a matrix that changes a little at a time: GMRES, with the factors of an earlier one for as long as they serve. */
export class KeptSolver {
    factorisations = 0;
    private factored?: SparseMatrix;
    private last?: SparseMatrix;

    constructor(private readonly inner: Solver) {}

    solve(matrix: SparseMatrix, right: Float64Array): Float64Array {
        const { inner } = this, isBack = matrix === this.last;
        this.last = matrix;
        if (this.factored && matrix !== this.factored && !isBack) {
            const first = inner.solve(right), size = lengthOf(first);
            let steps = 0;
            const x = size === 0 ? first : leastResidual(vector => {
                steps++;
                return inner.solve(matrixProduct(matrix, vector));
            }, first, tolerance * size, mostSteps);
            this.factored = steps > usualSteps ? undefined : this.factored;
            if (steps < mostSteps) {
                return x;
            }
        }
        if (matrix !== this.factored) {
            inner.factor(matrix);
            inner.checkRegular();
            this.factored = matrix;
            this.factorisations++;
        }
        return inner.solve(right);
    }
}
