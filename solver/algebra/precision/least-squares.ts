import type { Arithmetic } from './arithmetic.js';
import { blocksFor, type BlockFactors, type Blocks, type Rows } from './blocks.js';
import { transposed } from './dense-lu.js';

/**
 * The pseudo-inverse of a tall matrix A, after Peters and Wilkinson (1970). Pivoting picks a square part, and writes the other rows as K
 * times that. K is small, so its normal equations are safe, however ill-conditioned A is and however its rows differ in size.
 */
export class LeastSquares<T> {
    private readonly others: number[];
    private readonly k: T[][];
    private readonly flipped: T[][];
    /** Whether the Gram matrix is I + K Kᵀ, and not the larger I + Kᵀ K. */
    private readonly fewOthers: boolean;
    private readonly gram?: BlockFactors<T>;

    private constructor(private readonly numbers: Arithmetic<T>, private readonly blocks: Blocks<T>, private readonly square: BlockFactors<T>, matrix: Rows<T>) {
        const chosen = new Set(square.order);
        this.others = [...matrix.keys()].filter(row => !chosen.has(row));
        this.k = square.solveTransposed(this.others.map(row => matrix[row]));
        this.flipped = transposed(this.k);
        this.fewOthers = this.others.length <= chosen.size;
        const side = this.fewOthers ? this.k : this.flipped, gram = blocks.products(side, side);
        gram.forEach((row, i) => { row[i] = numbers.add(row[i], numbers.from(1)); });
        this.gram = gram.length > 0 ? blocksFor(numbers, gram.length).factor(gram) : undefined;
    }

    /** Gives nothing if the columns are dependent. */
    static of<T>(numbers: Arithmetic<T>, matrix: Rows<T>): LeastSquares<T> | undefined {
        const blocks = blocksFor(numbers, matrix[0].length), square = matrix.length < matrix[0].length ? undefined : blocks.factor(matrix);
        const found = square && new LeastSquares(numbers, blocks, square, matrix);
        return found && (found.gram || found.others.length === 0) ? found : undefined;
    }

    /** For each right side, the x that brings A x nearest to it. */
    fit(rights: Rows<T>): T[][] {
        const { numbers, blocks: { products }, square } = this, heads = picked(rights, square.order);
        if (!this.gram) {
            return square.solve(heads);
        }
        const misses = merged(picked(rights, this.others), products(heads, this.k), numbers.subtract);
        const shifts = this.fewOthers ? products(this.byGram(misses), this.flipped) : this.byGram(products(misses, this.flipped));
        return square.solve(merged(heads, shifts, numbers.add));
    }

    /** For each right side, the shortest y whose Aᵀ y it is. */
    shortest(rights: Rows<T>): T[][] {
        const { numbers, blocks: { products }, square } = this, basic = square.solveTransposed(rights);
        const tails = !this.gram ? [] : this.fewOthers ? this.byGram(products(basic, this.k)) : products(this.byGram(basic), this.k);
        const heads = this.gram ? merged(basic, products(tails, this.flipped), numbers.subtract) : basic;
        return heads.map((head, i) => {
            const y = [...head, ...tails[i] ?? []], placed = y.slice();
            [...square.order, ...this.others].forEach((row, at) => { placed[row] = y[at]; });
            return placed;
        });
    }

    private byGram(rights: Rows<T>): T[][] {
        const gram = this.gram as BlockFactors<T>;
        return gram.solve(picked(rights, gram.order));
    }
}

function picked<T>(rows: Rows<T>, places: readonly number[]): T[][] {
    return rows.map(row => places.map(place => row[place]));
}

function merged<T>(a: Rows<T>, b: Rows<T>, merge: (first: T, second: T) => T): T[][] {
    return a.map((row, i) => row.map((value, j) => merge(value, b[i][j])));
}
