import { lengthOf } from './arrays.js';
import { leastResidual } from './gmres.js';
import type { LinearSolver, Solver } from './linear-solver.js';
import { matrixProduct, type SparseMatrix } from './sparse.js';

/** As a share of the solution. No plot shows so little. */
const tolerance = 1e-7;
/** Past so many, new factors are quicker. */
const mostSteps = 8;

/** For a picture that follows a slider: GMRES, with the factors of an earlier matrix while they serve. Its last digits depend on that matrix. */
export class DraftSolver implements Solver {
    private unfactored?: SparseMatrix;

    constructor(private readonly inner: LinearSolver) {}

    factor(matrix: SparseMatrix): void {
        this.unfactored = matrix;
    }

    /** Left until the matrix must be factored. */
    checkRegular(): void {}

    solve(right: Float64Array): Float64Array {
        const { inner, unfactored: matrix } = this;
        if (matrix && inner.isSound) {
            const first = inner.solveRoughly(right), size = lengthOf(first);
            let steps = 0;
            const x = leastResidual(vector => (steps++, inner.solveRoughly(matrixProduct(matrix, vector))), first, tolerance * size, mostSteps);
            // An answer far from the old factors' own means that they are no guide to its error.
            if (steps < mostSteps && Math.abs(lengthOf(x) / size - 1) < 0.9) {
                return x;
            }
        }
        if (matrix) {
            inner.factor(matrix);
            inner.checkRegular();
            this.unfactored = undefined;
        }
        return inner.solve(right);
    }

    noise(solution: Float64Array): Float64Array {
        return this.inner.noise(solution);
    }
}
