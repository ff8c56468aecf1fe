import type { Arithmetic } from '../algebra/precision/arithmetic.js';
import { DenseLu, transposed, type Factors } from '../algebra/precision/dense-lu.js';
import { randomStream } from '../algebra/random.js';
import { largestMagnitude } from '../algebra/sparse.js';
import type { Basis } from './bases.js';
import type { Functional } from './functionals.js';

/** The weight of the residual in a least-squares system. A small one keeps the condition near that of the basis, not its square (Björck, 1967). */
const residualWeight = 2 ** -14;

/**
 * Answers the one question behind every method: which combination of the data gives a target exactly on a basis?
 * With more data than the basis needs, it gives the least such weights, which is to fit by least squares.
 */
export class Collocation<T> {
    /** Where the basis's equations start. */
    private readonly offset: number;

    private constructor(private readonly numbers: Arithmetic<T>, private readonly basis: Basis<T>, private readonly count: number,
        private readonly matrix: T[][], private readonly factors: Factors<T>, functions: number) {
        this.offset = matrix.length - functions;
    }

    /** Gives nothing if the system is plainly singular. */
    static of<T>(numbers: Arithmetic<T>, basis: Basis<T>, data: readonly Functional[]): Collocation<T> | undefined {
        const tall = basis.rows(data).concat(basis.constraints), functions = tall[0].length;
        const zeros = (count: number): T[] => Array.from({ length: count }, () => numbers.from(0));
        const matrix = tall.length === functions ? tall : [
            ...tall.map((row, i) => zeros(tall.length).with(i, numbers.from(i < data.length ? residualWeight : 0)).concat(row)),
            ...transposed(tall).map(row => row.concat(zeros(functions))),
        ];
        const factors = tall.length < functions ? undefined : numbers.quick ? numbers.quick.of(matrix) : DenseLu.of(numbers, matrix);
        return factors && new Collocation(numbers, basis, data.length, matrix, factors, functions);
    }

    /** For each target, the weight of each datum. */
    weights(targets: readonly Functional[]): T[][] {
        const zeros = Array.from({ length: this.offset }, () => this.numbers.from(0));
        return this.basis.rows(targets).map(row => this.factors.solveTransposed(this.offset > 0 ? zeros.concat(row) : row).slice(0, this.count));
    }

    /** The coefficients of the function of the basis that takes these values. */
    coefficients(values: readonly number[]): T[] {
        return this.factors.solve(this.matrix.map((_, i) => this.numbers.from(values[i] ?? 0))).slice(this.offset);
    }

    /** That function, to be evaluated under any functionals. */
    interpolant(values: readonly number[]): (functionals: readonly Functional[]) => T[] {
        const { numbers, basis } = this;
        const coefficients = this.coefficients(values);
        return basis.combined?.(coefficients) ?? (functionals => basis.rows(functionals).map(row => numbers.dot(row, coefficients, 0, row.length)));
    }

    /** The share of the weights that round-off may have changed, found by solving for random errors of its size. */
    noise(): number {
        const { numbers, matrix, basis: { doubts }, count } = this;
        const random = randomStream(5);
        const rows = matrix.slice(0, count), largest = numbers.quick?.columnSizes(rows)
            ?? transposed(rows).map(column => numbers.magnitude(column.reduce((most, entry) => (numbers.exceeds(entry, most) ? entry : most))));
        // Numbers with a fixed point are no more exact for being small.
        const sizes = largest.map((size, i) => Math.min(1e100, Math.max(size, numbers.bits > 110 ? 1 : 0) + (doubts?.[i - this.offset] ?? 0)));
        const trial = (): number => largestMagnitude(this.factors.solveTransposed(sizes.map(size => numbers.roundOff(2 ** 20 * size * (2 * random() - 1))))
            .slice(0, count).map(value => numbers.magnitude(value))) / 2 ** 20;
        // One trial may happen to be small, which matters only if it is near any tolerance.
        const first = trial(), noise = 2 * (first < 1e-13 ? first : Math.max(first, trial()));
        return Number.isNaN(noise) ? Infinity : noise;
    }

    /** The system's condition number in the 2-norm, by the power method on it and on its inverse. */
    condition(): number {
        const { numbers, matrix, factors } = this;
        const columns = transposed(matrix);
        const times = (rows: T[][]) => (x: T[]): T[] => rows.map(row => numbers.dot(row, x, 0, x.length));
        const norm = (...maps: ((x: T[]) => T[])[]): number => {
            const random = randomStream(6);
            let x = matrix.map(() => numbers.from(random() - 0.5)), growth = 1;
            for (let round = 0; round < 16 && growth > 0 && growth < Infinity; round++) {
                const image = maps[round % 2](x);
                growth = image.reduce((total, value) => Math.hypot(total, numbers.magnitude(value)), 0);
                x = growth > 0 && growth < Infinity ? image.map(value => numbers.divide(value, numbers.from(growth))) : x;
            }
            return growth;
        };
        return Math.min(Number.MAX_VALUE, norm(times(matrix), times(columns)) * norm(x => factors.solve(x), x => factors.solveTransposed(x)));
    }
}
