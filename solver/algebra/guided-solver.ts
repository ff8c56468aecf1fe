import { addMultiple, lengthOf, scalarProduct } from './arrays.js';
import { LinearSolver, type Solver } from './linear-solver.js';
import { matrixProduct, type SparseMatrix } from './sparse.js';

const [restartAfter, mostRestarts] = [80, 4];
/** Shares of the solution: what its last correction should be, and what it may be once round-off stops the progress. */
const [goodChange, acceptableChange] = [1e-13, 1e-9];

/** GMRES (Saad and Schultz, 1986), preconditioned by the factors of a matrix's guide. Where that stalls, or costs more, the matrix itself is factored. */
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
                this.wasted += Math.max(0, steps * (matrix.values.length + (100 + steps) * x.length) - x.length ** 2);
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

/** One cycle of GMRES. */
function leastResidual(apply: (vector: Float64Array) => Float64Array, right: Float64Array, goal: number): Float64Array {
    const misses = [lengthOf(right)], basis = [right.map(value => value / misses[0])], triangle: number[][] = [], turns: [cosine: number, sine: number][] = [];
    for (let k = 0; k < restartAfter && Math.abs(misses[k]) > goal; k++) {
        const next = apply(basis[k]), column = basis.map(vector => {
            const share = scalarProduct(next, vector);
            addMultiple(next, -share, vector);
            return share;
        });
        const rest = lengthOf(next);
        turns.forEach(([cosine, sine], i) => { [column[i], column[i + 1]] = [cosine * column[i] + sine * column[i + 1], cosine * column[i + 1] - sine * column[i]]; });
        const diagonal = Math.hypot(column[k], rest), [cosine, sine] = [column[k] / diagonal, rest / diagonal];
        turns.push([cosine, sine]);
        triangle.push(column.with(k, diagonal));
        misses.splice(k, 1, cosine * misses[k], -sine * misses[k]);
        basis.push(next.map(value => value / rest));
    }
    const x = new Float64Array(right.length);
    for (let k = triangle.length - 1; k >= 0; k--) {
        const share = misses[k] / triangle[k][k];
        triangle[k].forEach((entry, i) => { misses[i] -= share * entry; });
        addMultiple(x, share, basis[k]);
    }
    return x;
}
