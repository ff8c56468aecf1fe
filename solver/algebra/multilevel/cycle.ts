import { Calls } from '../calls.js';
import type { Sites } from '../symbolic.js';
import { Workspace } from '../kernels.js';
import { machine } from '../machine.js';
import type { RowSource } from '../sparse.js';
import { coarsen, type Coarsening, type Ghosts } from './coarsening.js';
import { ExactRows } from './exact-rows.js';
import { PackedRows } from './packed.js';

/** The rows are too far from those of an elliptic equation. */
export class Unsuited extends Error {}

/** A level of this many unknowns is solved exactly, and past the second number no level is. */
const [coarsestSize, largestExact] = [200, 1500];
/** Sweeps cannot be trusted with a row whose other entries add up to this many times its diagonal. */
const wildness = 4;
/** Below this many unknowns a second thread gains nothing. */
const leastShared = 5000;

/** A vector in the workspace. */
export interface Held {
    at: number;
    values: Float64Array;
}

interface Level {
    matrix: PackedRows;
    next?: Coarsening;
    /** See `sweepRows`. It is zero in the rows that `exact` has. */
    weightsAt: number;
    exact?: ExactRows;
    sets: [from: number, to: number][][];
    x: Held;
    right: Held;
    residual: Held;
}

/** One V-cycle of algebraic multigrid, for a matrix whose rows it scales to about a unit diagonal. */
export class Cycle {
    readonly rowScales: Float64Array;
    /** Some row has a source that grows with the field, as a wave's equation has. */
    readonly amplifies: boolean;
    readonly rowLength: number;
    private readonly workspace: Workspace;
    private readonly levels: Level[] = [];
    private readonly steps: (() => void)[] = [];
    private calls?: Calls;

    /** @param ghostsFrom the first unknown that is no node's own */
    constructor({ count, eachRow }: RowSource, sites: Sites, ghostsFrom: number) {
        const workspace = this.workspace = new Workspace(count < leastShared ? 1 : machine().threads, true), finest = new PackedRows(workspace, count);
        let packed: PackedRows | undefined = finest, leastSum = 0, entries = 0;
        this.rowScales = new Float64Array(count);
        eachRow((row, columns, values, from, to) => {
            leastSum = Math.min(leastSum, finest.append(columns, values, from, to, this.rowScales[row] = scaleOf(row, columns, values, from, to), true));
            entries += to - from;
        });
        this.amplifies = leastSum < -1e-12;
        this.rowLength = entries / count;
        const ghosts = ghostsOf(packed, sites.siteOf.subarray(ghostsFrom));
        while (packed) {
            const isFinest = this.levels.length === 0, next: Coarsening | undefined = packed.count > coarsestSize ? coarsen(workspace, packed, isFinest ? ghosts : undefined) : undefined;
            this.levels.push(this.levelOf(packed, next, isFinest ? { sites, ghosts } : undefined));
            packed = next?.matrix;
        }
        this.plan(0);
    }

    /** With no row whose sum is negative, only a constant could be ignored by the matrix, and the coarsest level would ignore it too. */
    get isPlainlyRegular(): boolean {
        const { exact, matrix } = this.levels[this.levels.length - 1];
        return !this.amplifies && exact !== undefined && exact.count === matrix.count && exact.inverseSize() < 1e5;
    }

    vector(count = this.rowScales.length): Held {
        const at = this.workspace.reserve(8 * count);
        return { at, values: this.workspace.doubles(at, count) };
    }

    /** What the scaled matrix nearly takes to `right`. The next call overwrites it. */
    apply(right: Float64Array): Float64Array {
        this.levels[0].right.values.set(right);
        this.steps.forEach(step => step());
        return this.levels[0].x.values;
    }

    /** Gives a function that writes the scaled matrix times the last result of `apply`. */
    productInto(out: Held): () => void {
        const calls = new Calls(this.workspace), [{ matrix, x }] = this.levels;
        matrix.addProduct(calls, x.at, 1, 0, out.at);
        return () => calls.run();
    }

    private levelOf(matrix: PackedRows, next: Coarsening | undefined, finest?: { sites: Sites; ghosts: Ghosts }): Level {
        const { workspace } = this, { count, starts, words, values } = matrix, weightsAt = workspace.reserve(4 * count), weights = workspace.singles(weightsAt, count);
        for (let row = 0; row < count && (next || count > largestExact); row++) {
            let diagonal = 0, total = 0;
            for (let at = 8 * starts[row], end = 8 * starts[row + 1]; at < end; at += (at & 3) === 3 ? 5 : 1) {
                diagonal += words[at] === 8 * row ? values[at + 4] : 0;
                total += Math.abs(values[at + 4]);
            }
            weights[row] = total < (1 + wildness) * diagonal ? 1 / diagonal : finest ? 0 : (diagonal < 0 ? -1 : 1) * (1 + wildness) / total;
        }
        finest?.ghosts.owners.forEach((owner, ghost) => { weights[owner] = weights[count - 1 - ghost] = 0; });
        const wild: number[] = [];
        weights.forEach((weight, row) => weight === 0 && wild.push(row));
        if (wild.length > largestExact + 0.6 * count) {
            throw new Unsuited();
        }
        const [x, right, residual] = [0, 1, 2].map(() => this.vector(count));
        return { matrix, next, weightsAt, x, right, residual, sets: wild.length < count ? matrix.independentRuns() : [],
            exact: wild.length > 0 ? new ExactRows(matrix, Int32Array.from(wild), finest?.sites) : undefined };
    }

    /** The list that is being written. An exact solve ends one. */
    private get list(): Calls {
        if (!this.calls) {
            const calls = this.calls = new Calls(this.workspace);
            this.steps.push(() => calls.run());
        }
        return this.calls;
    }

    private plan(depth: number): void {
        const level = this.levels[depth], { matrix, next, x, right, residual } = level, coarse = this.levels[depth + 1];
        this.list.add('clear', x.at, 8 * matrix.count);
        this.list.endStage();
        this.planSweep(level, true);
        this.planExact(level);
        if (next) {
            matrix.addProduct(this.list, x.at, -1, right.at, residual.at);
            next.restriction.addProduct(this.list, residual.at, 1, 0, coarse.right.at);
            this.plan(depth + 1);
            next.prolongation.addProduct(this.list, coarse.x.at, 1, x.at, x.at);
            this.planExact(level);
        }
        this.planSweep(level, false);
    }

    private planSweep({ matrix, sets, x, right, weightsAt }: Level, forward: boolean): void {
        for (const set of forward ? sets : sets.toReversed()) {
            set.forEach(([from, to]) => this.list.add('sweepRows', matrix.startsAt, matrix.entriesAt, forward ? from : to - 1, forward ? to : from - 1, x.at, right.at, weightsAt));
            this.list.endStage();
        }
    }

    private planExact({ exact, x, right }: Level): void {
        if (exact) {
            this.calls = undefined;
            this.steps.push(() => exact.relax(x.values, right.values));
        }
    }
}

/** The inverse of the diagonal, unless that is among the row's smaller entries. */
function scaleOf(row: number, columns: Int32Array, values: Float64Array, from: number, to: number): number {
    let diagonal = 0, largest = 0;
    for (let at = from; at < to; at++) {
        diagonal = columns[at] === row ? values[at] : diagonal;
        largest = Math.max(largest, Math.abs(values[at]));
    }
    if (!(largest > 0 && largest < Infinity)) {
        throw new Unsuited();
    }
    return (diagonal < 0 ? -1 : 1) / Math.max(Math.abs(diagonal), largest / 2);
}

/** A ghost's condition is added to the equations in the amount that takes the ghost out of their sum, as the divergence theorem would. */
function ghostsOf({ count, starts, words, values }: PackedRows, owners: Int32Array): Ghosts {
    const first = count - owners.length, [inEquations, inConditions] = [0, 1].map(() => new Float64Array(owners.length));
    for (let row = 0; row < count && owners.length > 0; row++) {
        for (let at = 8 * starts[row], end = 8 * starts[row + 1]; at < end; at += (at & 3) === 3 ? 5 : 1) {
            const ghost = (words[at] >> 3) - first;
            if (ghost >= 0) {
                (row < first ? inEquations : inConditions)[ghost] += values[at + 4];
            }
        }
    }
    return { owners, shares: inEquations.map((sum, ghost) => Math.max(0, Math.min(4, -sum / inConditions[ghost] || 0))) };
}
