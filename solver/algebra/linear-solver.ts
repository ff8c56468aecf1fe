import type { Sites } from './dissection.js';
import { randomStream } from './random.js';
import { SparseLu } from './sparse-lu.js';
import { largestMagnitude, rowCount, rowProduct, type Pattern, type SparseMatrix } from './sparse.js';

export class SingularSystem extends Error {}

/** Refinement stops at this residual, relative to the scaled solution. Round-off alone leaves about 1e-15. */
const goodResidual = 2e-14;
const acceptableResidual = 1e-10;
/** An inverse larger than this, of a matrix scaled to 1, leaves fewer than three digits. */
const largestInverse = 1e13;

/** Solves with one pattern and changing values. It scales, refines and checks every answer, and throws `SingularSystem` if one is unsound. */
export class LinearSolver {
    private readonly lu: SparseLu;
    private readonly rowScales: Float64Array;
    private readonly columnScales: Float64Array;
    private matrix!: SparseMatrix;

    constructor(pattern: Pattern, sites: Sites) {
        this.lu = new SparseLu(pattern, sites);
        this.rowScales = new Float64Array(rowCount(pattern));
        this.columnScales = new Float64Array(rowCount(pattern)).fill(1);
    }

    /** The matrix is kept, not copied, for the checks. */
    factor(matrix: SparseMatrix, onProgress?: (share: number) => void): void {
        const { rowStart, columns, values } = matrix;
        this.matrix = matrix;
        for (let row = 0; row < rowCount(matrix); row++) {
            let largest = 0;
            for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
                largest = Math.max(largest, Math.abs(values[at] * this.columnScales[columns[at]]));
            }
            if (!(largest > 0 && Number.isFinite(largest))) {
                throw new SingularSystem();
            }
            this.rowScales[row] = 1 / largest;
        }
        this.lu.factor(values, this.rowScales, this.columnScales, onProgress);
    }

    /** A right-hand side may happen to suit a singular matrix, as zero does. A random one does not. */
    checkRegular(): void {
        const random = randomStream(1);
        const probe = this.rowScales.map(() => random() - 0.25);
        this.lu.solve(probe);
        if (!(largestMagnitude(probe) < largestInverse)) {
            throw new SingularSystem();
        }
    }

    solve(right: Float64Array): Float64Array {
        const { matrix, rowScales, columnScales } = this;
        const x = new Float64Array(right.length);
        const residual = right.map((value, row) => value * rowScales[row]);
        let previous = Infinity;
        for (let step = 0; ; step++) {
            this.lu.solve(residual);
            let size = 0;
            for (let i = 0; i < x.length; i++) {
                x[i] += residual[i] * columnScales[i];
                size = Math.max(size, Math.abs(x[i] / columnScales[i]));
            }
            for (let row = 0; row < x.length; row++) {
                residual[row] = (right[row] - rowProduct(matrix, row, x)) * rowScales[row];
            }
            const error = largestMagnitude(residual);
            const stalled = !(error < previous / 2) || step === 10;
            if (Number.isFinite(size) && error <= size * (stalled ? acceptableResidual : goodResidual)) {
                return x;
            }
            if (stalled) {
                throw new SingularSystem();
            }
            previous = error;
        }
    }
}
