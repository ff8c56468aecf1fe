import { inverse, Matrix } from 'ml-matrix';
import { addMultiple, scalarProduct } from './arrays.js';
import type { Solver } from './linear-solver.js';
import { rowSize, sketchOf, type SparseMatrix, withDiagonal } from './sparse.js';

/** Something that could be added to any solution, such as a constant. */
export interface Floating {
    /** A row of its equation. */
    anchor: number;
    /** Its shape over all such rows. They share in that way whatever the data lack of being compatible. */
    rows: Float64Array;
    /** Those of its mean, which a solution leaves zero. */
    weights: Float64Array;
}

/** Solves A x + Σ λ rows = b with each weights · x = 0. Full rows and columns would fill the factors, so one entry is changed for each instead, and more solves undo that. */
export class FloatingSolver implements Solver {
    private spikes: Float64Array[] = [];
    private mending?: { responses: Float64Array[]; inverse: number[][] };

    constructor(private readonly inner: Solver, private readonly freedoms: readonly Floating[]) {}

    get dearness(): number {
        return this.inner.dearness ?? 0;
    }

    factor(matrix: SparseMatrix, onProgress?: (share: number) => void): void {
        this.spikes = this.freedoms.map(({ rows, anchor }) => new Float64Array(rows.length).fill(-rowSize(sketchOf(matrix), anchor), anchor, anchor + 1));
        this.mending = undefined;
        this.inner.factor(withDiagonal(matrix, this.spikes.reduce((all, spike) => addMultiple(all, 1, spike), new Float64Array(this.spikes[0].length))), onProgress);
    }

    checkRegular(): void {
        this.inner.checkRegular();
    }

    noise(solution: Float64Array): Float64Array {
        return this.inner.noise(solution);
    }

    solve(right: Float64Array): Float64Array {
        return this.levelled(this.inner.solve(right)).x;
    }

    solveRoughly(right: Float64Array): Float64Array {
        return this.levelled(this.inner.solveRoughly?.(right) ?? this.inner.solve(right)).x;
    }

    /** The λ of each freedom. */
    imbalances(right: Float64Array): number[] {
        return this.levelled(this.inner.solve(right)).shares.slice(0, this.freedoms.length).map(share => -share);
    }

    /** What the matrix ignores, with a mean of 1 for this freedom and 0 for the others. */
    mode(freedom: number): Float64Array {
        return this.levelled(new Float64Array(this.spikes[0].length), freedom).x;
    }

    private levelled(x: Float64Array, raised = -1): { x: Float64Array; shares: number[] } {
        const { freedoms } = this, count = freedoms.length, measures = (values: Float64Array): number[] => [...freedoms.map(({ weights }) => scalarProduct(weights, values)), ...freedoms.map(({ anchor }) => values[anchor])];
        if (!this.mending) {
            const responses = [...freedoms.map(({ rows }) => rows), ...this.spikes].map(right => this.inner.solve(right));
            const effects = responses.map((response, j) => measures(response).map((effect, i) => effect - Number(i === j && j >= count)));
            this.mending = { responses, inverse: inverse(new Matrix(effects).transpose()).to2DArray() };
        }
        const misses = measures(x).map((found, i) => Number(i === raised) - found), shares = this.mending.inverse.map(row => row.reduce((total, entry, i) => total + entry * misses[i], 0));
        return { shares, x: this.mending.responses.reduce((total, response, j) => addMultiple(total, shares[j], response), x) };
    }
}
