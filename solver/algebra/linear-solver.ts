import { areEqual } from './arrays.js';
import type { Sites } from './symbolic.js';
import { Products } from './products.js';
import { randomStream } from './random.js';
import { SparseLu } from './sparse-lu.js';
import { largestMagnitude, rowCount, rowsOf, type Pattern, type RowSource, type SparseMatrix } from './sparse.js';

export class SingularSystem extends Error {}

export type Solver = Pick<LinearSolver, 'factor' | 'checkRegular' | 'solve' | 'noise'> & Partial<Pick<LinearSolver, 'solveRoughly' | 'dearness' | 'report'>>;

/** What stands for the inverse of a scaled matrix: our own LU, or another program's. */
export type Factors = Pick<SparseLu, 'factor' | 'solve' | 'dearness'> & { report?: string };

/** Refinement stops at this residual, relative to the scaled solution. Round-off alone leaves about 1e-15. */
const goodResidual = 2e-14;
const acceptableResidual = 1e-10;
/** An inverse larger than this, of a matrix scaled to 1, leaves fewer than three digits. */
const largestInverse = 1e13;

/** Solves with one pattern and changing values. It scales, refines and checks every answer, and throws `SingularSystem` if one is unsound. */
export class LinearSolver {
    /** The matrix in hand has been factored, and found regular. */
    isSound = false;
    private readonly lu: Factors;
    private readonly rowScales: Float64Array;
    private readonly columnScales: Float64Array;
    private matrix!: SparseMatrix;
    private products!: Products;
    private nudged = false;

    /**
     * @param blocks where the unknowns of each field start, and where the last end; fields may have very different units
     * @param factors in place of our own LU
     */
    constructor(private readonly pattern: Pattern, private readonly sites: Sites, private readonly blocks: readonly number[] = [], factors?: Factors) {
        this.lu = factors ?? new SparseLu(pattern, sites);
        this.rowScales = new Float64Array(rowCount(pattern));
        this.columnScales = new Float64Array(rowCount(pattern)).fill(1);
    }

    /** See `System.dearness`. */
    get dearness(): number {
        return this.lu.dearness;
    }

    get report(): string | undefined {
        return this.lu.report;
    }

    suits({ rowStart, columns }: Pattern, siteOf: Int32Array): boolean {
        return areEqual(rowStart, this.pattern.rowStart) && areEqual(columns, this.pattern.columns) && areEqual(siteOf, this.sites.siteOf);
    }

    /** The matrix is kept, not copied, for the checks. */
    factor(matrix: SparseMatrix, onProgress?: (share: number) => void): void {
        const { rowStart, columns, values } = matrix;
        if (this.isSound && values !== this.matrix.values && areEqual(values, this.matrix.values)) {
            return;
        }
        this.matrix = { rowStart, columns, values };
        this.products = new Products([this.matrix]);
        this.nudged = this.isSound = false;
        balanceBlocks(matrix, this.blocks).forEach((scale, block) => this.columnScales.fill(scale, this.blocks[block], this.blocks[block + 1]));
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
        if (this.isSound) {
            return;
        }
        const random = randomStream(1);
        const right = this.rowScales.map(() => random() - 0.25);
        const probe = right.slice();
        this.lu.solve(probe);
        if (!(largestMagnitude(probe) < largestInverse)) {
            this.nudge();
            this.solve(right.map((value, row) => value / this.rowScales[row]));
        }
        this.isSound = !this.nudged;
    }

    /**
     * Pivots are sought within a front only, and a front of a sound matrix can be singular, as with central first
     * differences. So the diagonal is disturbed a little, once; refinement undoes that, or fails if the matrix is to blame.
     */
    private nudge(): void {
        if (this.nudged) {
            throw new SingularSystem();
        }
        const { rowStart, columns, values } = this.matrix;
        const disturbed = values.slice();
        this.rowScales.forEach((scale, row) => {
            const diagonal = columns.subarray(rowStart[row], rowStart[row + 1]).indexOf(row);
            disturbed[rowStart[row] + Math.max(0, diagonal)] += 1e-7 / scale / this.columnScales[row];
        });
        [this.nudged, this.isSound] = [true, false];
        this.lu.factor(disturbed, this.rowScales, this.columnScales);
    }

    /** What round-off alone would leave in a solution of about this size, entry by entry. */
    noise(solution: Float64Array): Float64Array {
        const noise = roundOffIn(rowsOf(this.matrix), solution, this.rowScales);
        this.lu.solve(noise);
        return noise.map((value, i) => value * this.columnScales[i]);
    }

    /** One pass through the factors, unchecked. */
    solveRoughly(right: Float64Array): Float64Array {
        const { rowScales, columnScales } = this, x = new Float64Array(right.length);
        for (let i = 0; i < x.length; i++) {
            x[i] = right[i] * rowScales[i];
        }
        this.lu.solve(x);
        for (let i = 0; i < x.length; i++) {
            x[i] *= columnScales[i];
        }
        return x;
    }

    solve(right: Float64Array): Float64Array {
        const { matrix, rowScales, columnScales } = this;
        const x = new Float64Array(right.length);
        const residual = new Float64Array(right.length);
        for (let row = 0; row < x.length; row++) {
            residual[row] = right[row] * rowScales[row];
        }
        let previous = Infinity;
        for (let step = 0; ; step++) {
            this.lu.solve(residual);
            let size = 0;
            for (let i = 0; i < x.length; i++) {
                x[i] += residual[i] * columnScales[i];
                size = Math.max(size, Math.abs(x[i] / columnScales[i]));
            }
            const reached = this.products.of(matrix, undefined, x);
            for (let row = 0; row < x.length; row++) {
                residual[row] = (right[row] - reached[row]) * rowScales[row];
            }
            const error = largestMagnitude(residual);
            const stalled = !(error < previous / 2) || step === 10;
            if (Number.isFinite(size) && error <= size * (stalled ? acceptableResidual : goodResidual)) {
                return x;
            }
            if (stalled) {
                this.nudge();
                return this.solve(right);
            }
            previous = error;
        }
    }
}

/** A residual such as round-off would leave. */
export function roundOffIn(rows: RowSource, solution: Float64Array, rowScales?: Float64Array): Float64Array {
    const random = randomStream(2), residual = new Float64Array(solution.length);
    rows.eachRow((row, columns, values, from, to) => {
        let sum = 0;
        for (let at = from; at < to; at++) {
            sum += Math.abs(values[at] * solution[columns[at]]);
        }
        residual[row] = Number.EPSILON * (rowScales ? rowScales[row] : 1) * sum * (random() - 0.4);
    });
    return residual;
}

/** A scale for each block's columns, such that in no row do another block's entries dwarf those of its own. */
function balanceBlocks({ rowStart, columns, values }: SparseMatrix, starts: readonly number[]): number[] {
    const blocks = [...starts.keys()].slice(0, -1);
    if (blocks.length < 2) {
        return [];
    }
    const blockOf = new Int32Array(starts[blocks.length]);
    blocks.forEach(block => blockOf.fill(block, starts[block]));
    const ratios = blocks.map(() => blocks.map(() => 0));
    const largest = new Float64Array(blocks.length);
    blockOf.forEach((own, row) => {
        largest.fill(0);
        for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
            const block = blockOf[columns[at]], size = Math.abs(values[at]);
            if (size > largest[block]) {
                largest[block] = size;
            }
        }
        for (let other = 0; other < blocks.length && largest[own] > 0; other++) {
            ratios[own][other] = Math.max(ratios[own][other], largest[other] / largest[own]);
        }
    });
    const scales = blocks.map(() => 1);
    blocks.forEach(() => blocks.forEach(own => blocks.forEach(other => { scales[other] = Math.min(scales[other], 10 * scales[own] / ratios[own][other]); })));
    return scales;
}
