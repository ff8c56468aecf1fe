import { counted } from '../../../language/index.js';
import { addMultiple, combination, lengthOf, scalarProduct } from '../arrays.js';
import type { Sites } from '../symbolic.js';
import { roundOffIn, type Solver } from '../linear-solver.js';
import { machine } from '../machine.js';
import { randomStream } from '../random.js';
import { FactorsTooLarge } from '../sparse-lu.js';
import { largestMagnitude, rowsOf, type SparseMatrix } from '../sparse.js';
import { Cycle, Unsuited } from './cycle.js';

/** What one pass may gain. Its matrix is in single precision, so the residual is then taken afresh. */
const passGain = 1e-7;
/** It has stalled when this many cycles do not gain a digit. */
const cyclesForDigit = 40;
/** As a share of the solution, with each row scaled to a unit diagonal. */
const acceptableResidual = 1e-9;

export interface MultilevelOptions {
    sites: Sites;
    /** The first unknown that is no node's own. */
    ghostsFrom: number;
    /** The error that may be left, as a share of the solution, where rows have this many entries. */
    tolerance(rowLength: number): number;
    /** Makes the solver that takes over for good if the iteration stalls. */
    fallback(matrix: SparseMatrix): Solver;
}

/** A cycle, with the vectors of the iteration round it. */
interface Prepared {
    cycle: Cycle;
    residual: Float64Array;
    shadow: Float64Array;
    direction: Float64Array;
    /** Each gives the matrix times the last result of the cycle, in an array of its own. */
    products: (() => Float64Array)[];
}

/** BiCGSTAB (van der Vorst, 1992), preconditioned by a multigrid cycle. Its time and memory grow in step with the unknowns. */
export class MultilevelSolver implements Solver {
    /** What became of the first solve. */
    report?: string;
    private matrix!: SparseMatrix;
    private prepared?: Prepared;
    private direct?: Solver;
    private cycles = 0;
    private onProgress?: (share: number) => void;

    constructor(private readonly options: MultilevelOptions) {}

    get dearness(): number {
        return this.direct?.dearness ?? 0;
    }

    factor(matrix: SparseMatrix, onProgress?: (share: number) => void): void {
        [this.matrix, this.onProgress, this.prepared] = [matrix, onProgress, undefined];
        if (this.direct) {
            this.direct.factor(matrix, onProgress);
            return;
        }
        tidyFor(matrix);
        try {
            const cycle = new Cycle(rowsOf(matrix), this.options.sites, this.options.ghostsFrom);
            tidyFor(matrix);
            const [residual, shadow, direction] = [0, 1, 2].map(() => new Float64Array(cycle.rowScales.length));
            this.prepared = { cycle, residual, shadow, direction, products: [cycle.vector(), cycle.vector()].map(out => {
                const multiply = cycle.productInto(out);
                return () => {
                    multiply();
                    return out.values;
                };
            }) };
        } catch (error) {
            if (!(error instanceof Unsuited || error instanceof FactorsTooLarge || error instanceof RangeError)) {
                throw error;
            }
            this.giveUp();
        }
    }

    /** No x takes a singular matrix to a random right-hand side. The LU then has the last word. */
    checkRegular(): void {
        const { prepared, matrix } = this;
        if (prepared && !prepared.cycle.isPlainlyRegular) {
            const random = randomStream(1), { rowScales } = prepared.cycle, right = rowScales.map(scale => (random() - 0.25) / scale), x = this.iterate(right, 1e-8);
            if (!(x && largestMagnitude(rowsOf(matrix).product(x).map((value, row) => (right[row] - value) * rowScales[row])) < 1e-4)) {
                this.giveUp();
            }
        }
        this.direct?.checkRegular();
    }

    solve(right: Float64Array): Float64Array {
        // Near a resonance the cycle makes too little of an error, so only round-off, which any solver leaves, is allowed for.
        const cycle = this.prepared?.cycle, x = cycle && this.iterate(right, Math.max(cycle.amplifies ? 0 : this.options.tolerance(cycle.rowLength), 10 * Number.EPSILON * Math.sqrt(right.length)));
        if (x) {
            this.report ??= `multilevel, ${counted(this.cycles, 'cycle')}`;
            return x;
        }
        return (this.direct ?? this.giveUp()).solve(right);
    }

    solveRoughly(right: Float64Array): Float64Array {
        return this.direct?.solveRoughly?.(right) ?? this.iterate(right, 1e-4) ?? this.solve(right);
    }

    noise(solution: Float64Array): Float64Array {
        return this.direct?.noise(solution) ?? this.iterate(roundOffIn(rowsOf(this.matrix), solution), 0.1) ?? this.giveUp().noise(solution);
    }

    private giveUp(): Solver {
        this.prepared = undefined;
        this.report = 'LU, since the multilevel solver stalled';
        tidyFor(this.matrix);
        const direct = this.options.fallback(this.matrix);
        direct.factor(this.matrix, this.onProgress);
        direct.checkRegular();
        return this.direct = direct;
    }

    /** The cycle's answer to a residual is about the error that it stands for, and that is held to the tolerance. Gives nothing if it stalls. */
    private iterate(right: Float64Array, tolerance: number): Float64Array | undefined {
        const { prepared, matrix } = this, x = new Float64Array(right.length);
        if (!prepared) {
            return undefined;
        }
        const { cycle, cycle: { rowScales }, residual } = prepared, rightSize = largestScaled(right, rowScales);
        this.cycles = 0;
        if (rightSize === 0) {
            return x;
        }
        // The unknowns are counted in this unit, so that no square of theirs overflows or vanishes.
        const unit = 2 ** Math.round(Math.log2(rightSize));
        for (let last = Infinity; ;) {
            const reached = last === Infinity ? x : rowsOf(matrix).product(x);
            for (let row = 0; row < x.length; row++) {
                residual[row] = (right[row] / unit - reached[row]) * rowScales[row];
            }
            const first = cycle.apply(residual), error = lengthOf(first), size = lengthOf(x);
            this.cycles++;
            const isStuck = !(error < last / 4);
            if (error <= tolerance * size * (isStuck ? 100 : 1) && largestMagnitude(residual) <= Math.max(tolerance, acceptableResidual) * 100 * largestMagnitude(x)) {
                return combination([unit, unit], [x, first]);
            }
            if (isStuck || !this.pass(prepared, x, first, Math.max(passGain * error, 0.3 * tolerance * (size || error)), tolerance)) {
                return undefined;
            }
            last = error;
        }
    }

    /** Improves x until its error is about `goal` long, and says whether it got there. */
    private pass({ cycle, residual, shadow, direction, products }: Prepared, x: Float64Array, first: Float64Array, goal: number, tolerance: number): boolean {
        shadow.set(first);
        direction.set(residual);
        let rho = scalarProduct(shadow, residual), mark = { error: lengthOf(first), cycles: this.cycles };
        for (let step = first; ; step = cycle.apply(direction), this.cycles++) {
            const along = products[0](), alpha = rho / scalarProduct(shadow, along);
            addMultiple(x, alpha, step);
            const mend = cycle.apply(addMultiple(residual, -alpha, along)), error = lengthOf(mend);
            this.cycles++;
            if (error <= goal) {
                addMultiple(x, 1, mend);
                return true;
            }
            if (error < mark.error / 10) {
                mark = { error, cycles: this.cycles };
                this.onProgress?.(Math.max(0, Math.min(1, Math.log(error / lengthOf(x)) / Math.log(tolerance))));
            } else if (!(error < 1e6 * mark.error) || this.cycles > mark.cycles + cyclesForDigit) {
                return false;
            }
            const across = products[1](), omega = scalarProduct(across, residual) / scalarProduct(across, across);
            addMultiple(x, omega, mend);
            const next = scalarProduct(shadow, addMultiple(residual, -omega, across)), beta = next / rho * alpha / omega;
            for (let i = 0; i < x.length; i++) {
                direction[i] = residual[i] + beta * (direction[i] - omega * along[i]);
            }
            rho = next;
        }
    }
}

function largestScaled(values: Float64Array, scales: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < values.length; i++) {
        largest = Math.max(largest, Math.abs(values[i] * scales[i]));
    }
    return largest;
}

/** The collector does not count a shared memory, and would let the old ones pile up. */
function tidyFor(matrix: SparseMatrix): void {
    if (rowsOf(matrix).count > 10_000) {
        machine().tidy();
    }
}
