import { addMultiple, scalarProduct } from './arrays.js';
import type { Solver } from './linear-solver.js';
import { rowSize, sketchOf, type SparseMatrix, withDiagonal } from './sparse.js';

/** A field to which any constant could be added. */
export interface Floating {
    /** A row of its equation. */
    anchor: number;
    /** Marks all such rows. They share evenly whatever the data lack of being compatible. */
    rows: Float64Array;
    /** Those of its mean, which a solution leaves zero. */
    weights: Float64Array;
}

/** Solves A x + λ rows = b with weights · x = 0. A full row and column would fill the factors, so one entry is changed instead, and two more solves undo that. */
export class FloatingSolver implements Solver {
    private stiffness = 0;
    private responses?: Float64Array[];

    constructor(private readonly inner: Solver, private readonly floating: Floating) {}

    factor(matrix: SparseMatrix, onProgress?: (share: number) => void): void {
        this.stiffness = -rowSize(sketchOf(matrix), this.floating.anchor);
        this.responses = undefined;
        this.inner.factor(withDiagonal(matrix, this.spike()), onProgress);
    }

    checkRegular(): void {
        this.inner.checkRegular();
    }

    noise(solution: Float64Array): Float64Array {
        return this.inner.noise(solution);
    }

    get dearness(): number {
        return this.inner.dearness ?? 0;
    }

    solve(right: Float64Array): Float64Array {
        return this.levelled(this.inner.solve(right));
    }

    solveRoughly(right: Float64Array): Float64Array {
        return this.levelled(this.inner.solveRoughly?.(right) ?? this.inner.solve(right));
    }

    private levelled(x: Float64Array): Float64Array {
        const { inner, floating: { anchor, rows, weights } } = this, [even, lift] = this.responses ??= [rows, this.spike()].map(one => inner.solve(one));
        const [a, b, c, d] = [even[anchor], lift[anchor] - 1, scalarProduct(weights, even), scalarProduct(weights, lift)], [held, mean] = [x[anchor], scalarProduct(weights, x)];
        return addMultiple(addMultiple(x, (b * mean - d * held) / (a * d - b * c), even), (c * held - a * mean) / (a * d - b * c), lift);
    }

    private spike(): Float64Array {
        return new Float64Array(this.floating.rows.length).fill(this.stiffness, this.floating.anchor, this.floating.anchor + 1);
    }
}
