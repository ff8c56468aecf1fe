import type { Calls } from '../calls.js';
import type { Workspace } from '../kernels.js';

/** Threads take rows in runs of this many entries, about. */
const runEntries = 60_000;

/** A sparse matrix in single precision, in the layout of `wasm/rows.ts`. Its workspace is a shared one, in which nothing else is reserved until the last row is written. */
export class PackedRows {
    readonly startsAt: number;
    readonly entriesAt: number;
    /** The first group of each row. */
    starts!: Int32Array;
    /** Entry k of group g has eight times its column at `8 g + k`, and its value at `8 g + k + 4`. */
    words!: Int32Array;
    values!: Float32Array;
    private written = 0;

    constructor(private readonly workspace: Workspace, readonly count: number) {
        this.startsAt = workspace.reserve(4 * (count + 1));
        this.entriesAt = workspace.reserve(0);
        this.view();
    }

    private view(): void {
        const { workspace, entriesAt } = this, room = (workspace.memory.buffer.byteLength - entriesAt) / 4;
        this.starts = workspace.integers(this.startsAt, this.count + 1);
        this.words = workspace.integers(entriesAt, room);
        this.values = workspace.singles(entriesAt, room);
    }

    /**
     * Adds the next row, and returns its sum.
     * @param keepsSum adds an entry on the diagonal for what rounding takes from the row's sum, which a smooth vector would feel
     */
    append(columns: Int32Array, values: Float64Array | Float32Array, from: number, to: number, scale: number, keepsSum: boolean): number {
        const row = this.written++, first = this.starts[row], end = first + ((to - from + Number(keepsSum) + 3) >> 2);
        if (8 * end > this.words.length) {
            this.workspace.makeRoom(this.entriesAt + 36 * end + 1e6);
            this.view();
        }
        const { words, values: singles } = this;
        let at = 8 * first, sum = 0, lost = 0;
        for (let k = from; k < to; k++, at += (at & 3) === 3 ? 5 : 1) {
            const value = scale * values[k];
            words[at] = 8 * columns[k];
            singles[at + 4] = value;
            sum += value;
            lost += value - Math.fround(value);
        }
        for (; at < 8 * end; at += (at & 3) === 3 ? 5 : 1, lost = 0) {
            words[at] = 8 * (keepsSum ? row : columns[from]);
            singles[at + 4] = keepsSum ? lost : 0;
        }
        this.starts[row + 1] = end;
        if (row + 1 === this.count) {
            this.workspace.reserve(32 * end);
            this.view();
        }
        return sum;
    }

    /** Where each run of rows starts, and where the last ends. */
    private runs(): number[] {
        const { starts, count } = this, bounds = [0];
        for (let row = 1; row <= count; row++) {
            if (row === count || 4 * (starts[row] - starts[bounds[bounds.length - 1]]) >= runEntries) {
                bounds.push(row);
            }
        }
        return bounds;
    }

    /** Adds the stage out = base + sign · A x. */
    addProduct(calls: Calls, x: number, sign: number, base: number, out: number): void {
        const runs = this.runs();
        runs.slice(1).forEach((to, run) => calls.add('multiplyRows', this.startsAt, this.entriesAt, runs[run], to, x, sign, base, out));
        calls.endStage();
    }

    /** The runs of a square matrix in sets, within which no run reads another's unknowns. */
    independentRuns(): [from: number, to: number][][] {
        const runs = this.runs(), { starts, words } = this, runOf = new Int32Array(this.count), touching = runs.map(() => new Set<number>());
        runs.forEach((from, run) => runOf.fill(run, from, runs[run + 1]));
        for (let run = 0; run + 1 < runs.length; run++) {
            for (let at = 8 * starts[runs[run]], end = 8 * starts[runs[run + 1]], last = run; at < end; at += (at & 3) === 3 ? 5 : 1) {
                const other = runOf[words[at] >> 3];
                if (other !== run && other !== last) {
                    touching[Math.max(run, other)].add(Math.min(run, last = other));
                }
            }
        }
        const colours: number[] = [], sets: [number, number][][] = [];
        runs.slice(1).forEach((to, run) => {
            const taken = new Set([...touching[run]].map(other => colours[other]));
            for (colours[run] = 0; taken.has(colours[run]);) {
                colours[run]++;
            }
            (sets[colours[run]] ??= []).push([runs[run], to]);
        });
        return sets;
    }
}
