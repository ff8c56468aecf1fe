import { addMultiple, lengthOf } from './arrays.js';
import { leastResidual } from './gmres.js';
import { LinearSolver, type Solver } from './linear-solver.js';
import { matrixProduct, type SparseMatrix } from './sparse.js';

const mostRestarts = 4;
/** The largest matrix, known by its product, whose entries are formed only to save time. */
const mostFormed = 900;
/** Shares of the solution: what its last correction should be, and what it may be once round-off stops the progress. */
const [goodChange, acceptableChange] = [1e-13, 1e-9];

/** GMRES, preconditioned by the factors of a matrix's guide. Where that stalls, or costs more, the matrix itself is factored. */
export class GuidedSolver implements Solver {
    private matrix!: SparseMatrix;
    private rough?: LinearSolver;
    private whole?: Solver;
    /** Multiplications since the last factoring, in the solves that full factors would have made quicker. */
    private wasted = 0;

    constructor(private readonly directFor: (matrix: SparseMatrix) => LinearSolver) {}

    factor(matrix: SparseMatrix, onProgress?: (share: number) => void): void {
        const guide = matrix.guide as SparseMatrix;
        this.matrix = matrix;
        this.wasted = 0;
        if (this.whole) {
            return this.whole.factor(matrix, onProgress);
        }
        (this.rough ??= this.directFor(guide)).factor(guide, onProgress);
    }

    checkRegular(): void {
        (this.whole ?? this.rough)?.checkRegular();
    }

    /** The matrix's rows are a few times the size of its guide's. */
    noise(solution: Float64Array): Float64Array {
        return this.whole?.noise(solution) ?? (this.rough as LinearSolver).noise(solution).map(value => 10 * value);
    }

    solve(right: Float64Array): Float64Array {
        const found = this.whole ? this.whole.solve(right) : this.wasted > right.length ** 3 / 10 ? undefined : this.iterate(right);
        if (found) {
            return found;
        }
        this.whole = this.directFor(this.matrix);
        this.whole.factor(this.matrix);
        this.whole.checkRegular();
        return this.whole.solve(right);
    }

    private iterate(right: Float64Array): Float64Array | undefined {
        const { matrix } = this, rough = this.rough as LinearSolver, x = new Float64Array(right.length);
        for (let round = 0, previous = Infinity, steps = 0; ; round++) {
            const change = rough.solveRoughly(round === 0 ? right : addMultiple(right.slice(), -1, matrixProduct(matrix, x)));
            const miss = lengthOf(change), size = round === 0 ? miss : lengthOf(x), stalled = !(miss < previous / 10) || round > mostRestarts;
            if (miss <= size * (stalled ? acceptableChange : 30 * goodChange)) {
                const work = matrix.product ? 1000 * x.length : matrix.values.length;
                this.wasted += matrix.product && x.length > mostFormed ? 0 : Math.max(0, steps * (work + (100 + steps) * x.length) - x.length ** 2);
                return x;
            }
            if (stalled) {
                return undefined;
            }
            addMultiple(x, 1, leastResidual(vector => {
                steps++;
                return rough.solveRoughly(matrixProduct(matrix, vector));
            }, change, goodChange * size));
            previous = miss;
        }
    }
}
