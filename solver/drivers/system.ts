import type { Orders, Problem } from '../../language/index.js';
import { FloatingSolver } from '../algebra/floating-solver.js';
import type { Solver } from '../algebra/linear-solver.js';
import { Relaxation } from '../algebra/relaxation.js';
import { largestMagnitude, sketchOf, type SparseMatrix } from '../algebra/sparse.js';
import type { Assembler, Discrete } from '../assembly/assembler.js';
import { gather } from '../geometry/vectors.js';
import { type Freedom, freedomsOf } from '../levelling/freedoms.js';
import { valueOrders } from '../stencils/functionals.js';
import type { Kept } from './kept.js';
import { solverFor } from './linear.js';

/** An assembler with the factors of its last matrix. */
export class System {
    factorisations = 0;
    matrix?: SparseMatrix;
    /** For each unknown, the size below which its values are round-off. */
    noise: number[];
    /** Known once a matrix has been factored. */
    freedoms: Freedom[] = [];
    private solver?: Solver;
    /** The same, without what mends a floating level. */
    private inner?: Solver;

    constructor(readonly problem: Problem, readonly assembler: Assembler, private readonly kept?: Kept) {
        this.noise = problem.unknowns.map(() => 0);
    }

    /** Throws `SingularSystem`. */
    factor(matrix: SparseMatrix, onProgress?: (share: number) => void): void {
        this.matrix = undefined;
        if (!this.solver) {
            const solver = this.inner = solverFor(this.problem, this.assembler.discrete, matrix, this.kept);
            this.freedoms = freedomsOf(this.problem, this.assembler.discrete, sketchOf(matrix));
            this.solver = this.freedoms.length > 0 ? new FloatingSolver(solver, this.freedoms) : solver;
        }
        this.factorisations++;
        this.solver.factor(matrix, onProgress);
        this.solver.checkRegular();
        this.matrix = matrix;
    }

    solve(right: Float64Array): Float64Array {
        return (this.solver as Solver).solve(right);
    }

    /** Unchecked, for an iteration that mends its own errors. */
    solveRoughly(right: Float64Array): Float64Array {
        return this.solver?.solveRoughly?.(right) ?? this.solve(right);
    }

    /** How many rough solves cost as much as factoring again; zero where that is too cheap to avoid. */
    get dearness(): number {
        return this.solver?.dearness ?? 0;
    }

    /** For each freedom, by how much a right-hand side is incompatible. */
    imbalances(right: Float64Array): number[] {
        return (this.solver as FloatingSolver).imbalances(right);
    }

    /** What each freedom adds to the values. */
    freeModes(): Float64Array[] {
        return this.freedoms.map(({ level }, k) => level ?? (this.solver as FloatingSolver).mode(k));
    }

    measureNoise(values: Float64Array): void {
        this.noise = this.sizes((this.solver as Solver).noise(values)).map(size => 30 * size);
    }

    /** The largest magnitude in each unknown. */
    sizes(values: Float64Array): number[] {
        const { discrete, discrete: { plan: { offsets } } } = this.assembler, measured = withoutWeights(discrete, values);
        return this.problem.unknowns.map(({ fields }) => largestMagnitude(measured.subarray(offsets[fields[0]], offsets[fields[0] + fields.length])));
    }

    /** Factors that put each unknown's correction in its own scale. One that is only round-off counts for nothing. */
    weightsFor(values: Float64Array, correction: Float64Array): number[] {
        const changes = this.sizes(correction);
        return this.sizes(values).map((size, k) => (changes[k] > this.noise[k] ? 1 / Math.max(size, changes[k]) : 0));
    }

    /** A copy with each unknown multiplied by its factor, to be measured. */
    scaled(values: Float64Array, factors: readonly number[]): Float64Array {
        const { offsets } = this.assembler.discrete.plan;
        const result = new Float64Array(values.length);
        this.problem.unknowns.forEach(({ fields }, k) => {
            for (let i = offsets[fields[0]], end = offsets[fields[0] + fields.length]; i < end; i++) {
                result[i] = factors[k] * values[i];
            }
        });
        return withoutWeights(this.assembler.discrete, result);
    }

    /** What a solver other than the LU has to say of its first solve. */
    get report(): string | undefined {
        return this.inner?.report;
    }

    /** How many sweeps the first solve took, if it was by relaxation. */
    get sweeps(): number | undefined {
        return this.inner instanceof Relaxation ? this.inner.firstSweeps : undefined;
    }
}

/**
 * Values for every field from those at the nodes. A ghost takes its node's, and a field with none is zero.
 * @param nodal is also asked for the derivatives that a method carries
 */
export function spread({ plan: { offsets }, discretisations }: Discrete, nodal: (field: number, orders: Orders) => Float64Array | undefined): Float64Array {
    const values = new Float64Array(offsets[discretisations.length]);
    discretisations.forEach(({ owner, carried, expansion }, field) => {
        const given = nodal(field, valueOrders);
        values.set(given ? gather(given, owner.subarray(0, expansion?.values)) : [], offsets[field]);
        carried?.forEach(({ orders, places, scales }) => {
            const derivative = nodal(field, orders);
            places.forEach((place, node) => { values[offsets[field] + place] = derivative && Number.isFinite(derivative[node]) ? derivative[node] * scales[node] : 0; });
        });
    });
    return values;
}

/** For measuring: the weights of an expansion are huge, and mean nothing by themselves. */
export function withoutWeights({ plan: { offsets }, discretisations }: Discrete, values: Float64Array): Float64Array {
    return discretisations.reduce((kept, { expansion }, field) => (expansion ? kept.slice().fill(0, offsets[field] + expansion.values, offsets[field + 1]) : kept), values);
}
