import { counted } from '../../language/index.js';
import { largestMagnitude, rowCount, rowProduct, type SparseMatrix } from './sparse.js';

/** About as much work as may go into one solve, in entries of the matrix that are read. */
const mostWork = 2e10;

/** Successive over-relaxation, in the order of the unknowns. It takes the place of a factorisation. */
export class Relaxation {
    firstSweeps?: number;
    private matrix!: SparseMatrix;
    private diagonal = new Float64Array();

    /** @param failure makes what is thrown, from the end of a sentence */
    constructor(private readonly omega: number, private readonly tolerance: number, private readonly failure: (cause: string) => Error) {}

    factor(matrix: SparseMatrix): void {
        const { rowStart, columns, values } = this.matrix = matrix;
        this.diagonal = Float64Array.from({ length: rowCount(matrix) }, (_, row) => {
            const at = columns.subarray(rowStart[row], rowStart[row + 1]).indexOf(row);
            return at < 0 ? 0 : values[rowStart[row] + at];
        });
        if (this.diagonal.includes(0)) {
            throw this.failure('cannot start, since a row has nothing on its diagonal');
        }
    }

    /** A singular matrix shows as sweeps that do not converge. */
    checkRegular(): void {
        return undefined;
    }

    /** Roughly what round-off leaves. The tolerance does not count, since a correction gains as much again. */
    noise(solution: Float64Array): Float64Array {
        return solution.map(value => 10 * Number.EPSILON * value * Math.sqrt(solution.length));
    }

    /** Stops when ‖Ax − b‖ ≤ tolerance · (‖A‖ ‖x‖ + ‖b‖), with each row divided by its diagonal (Wright and Fornberg, 2006). */
    solve(right: Float64Array): Float64Array {
        const { matrix, matrix: { rowStart, values }, diagonal, omega } = this;
        const x = new Float64Array(right.length), rightSize = largestMagnitude(right.map((value, row) => value / diagonal[row]));
        const norm = largestMagnitude(diagonal.map((pivot, row) => values.subarray(rowStart[row], rowStart[row + 1]).reduce((total, value) => total + Math.abs(value / pivot), 0)));
        const most = Math.min(1e6, Math.ceil(mostWork / values.length));
        for (let sweep = 1, best = Infinity, bestSweep = 0; ; sweep++) {
            let residual = 0;
            for (let row = 0; row < x.length; row++) {
                const change = (right[row] - rowProduct(matrix, row, x)) / diagonal[row];
                // A given value needs no relaxing.
                x[row] += (rowStart[row + 1] - rowStart[row] > 1 ? omega : 1) * change;
                residual = Math.max(residual, Math.abs(change));
            }
            if (residual <= this.tolerance * (norm * largestMagnitude(x) + rightSize)) {
                this.firstSweeps ??= sweep;
                return x;
            }
            [best, bestSweep] = residual < 0.99 * best ? [residual, sweep] : [best, bestSweep];
            if (!(residual < 1e8 * best) || sweep === most || sweep > 2000 + 2 * bestSweep + x.length) {
                throw this.failure(residual < 1e8 * best ? `did not converge in ${counted(sweep, 'sweep')}` : 'diverged');
            }
        }
    }
}
