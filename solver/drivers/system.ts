import type { Orders, Problem } from '../../language/index.js';
import { FloatingSolver } from '../algebra/floating-solver.js';
import { GuidedSolver } from '../algebra/guided-solver.js';
import { LeastNormSolver } from '../algebra/least-norm-solver.js';
import { LinearSolver, type Solver } from '../algebra/linear-solver.js';
import { Relaxation } from '../algebra/relaxation.js';
import { FactorsTooLarge, mostFactorBytes } from '../algebra/sparse-lu.js';
import { largestMagnitude, type Pattern, sketchOf, type SparseMatrix } from '../algebra/sparse.js';
import type { Assembler, Discrete } from '../assembly/assembler.js';
import { Failure, formatBrief } from '../failure.js';
import { gather } from '../geometry/vectors.js';
import { type Freedom, freedomsOf } from '../levelling/freedoms.js';
import type { Setting } from '../results/evaluator.js';
import { valueOrders } from '../stencils/functionals.js';
import type { Kept } from './kept.js';
import { nodeChoice } from './layouts.js';

/** Up to this many unknowns a matrix is factored whole, however full it is. */
const mostUnguided = 700;

/** An assembler with the factors of its last matrix. */
export class System {
    factorisations = 0;
    matrix?: SparseMatrix;
    /** For each unknown, the size below which its values are round-off. */
    noise: number[];
    /** Known once a matrix has been factored. */
    freedoms: Freedom[] = [];
    private solver?: Solver & { report?: string };

    constructor(readonly problem: Problem, readonly assembler: Assembler, private readonly kept?: Kept) {
        this.noise = problem.unknowns.map(() => 0);
    }

    /** Throws `SingularSystem`. */
    factor(matrix: SparseMatrix, onProgress?: (share: number) => void): void {
        this.matrix = undefined;
        if (!this.solver) {
            const solver = this.analyse(matrix);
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

    /** What an iterative solver of the method's own has to say of its first solve. */
    get report(): string | undefined {
        return this.solver?.report;
    }

    /** How many sweeps the first solve took, if it was by relaxation. */
    get sweeps(): number | undefined {
        return this.solver instanceof Relaxation ? this.solver.firstSweeps : undefined;
    }

    private analyse(matrix: SparseMatrix): Solver {
        const { options: { linear, omega, tolerance }, range } = this.problem.solve;
        if (linear === 'sor') {
            return new Relaxation(Number(omega), Number(tolerance), cause => new Failure('solve', `SOR ${cause}. It needs rows that are nearly diagonally dominant, `
                + "as small stencils with 'support: dominant' have. Try a smaller 'omega', or 'linear: lu'.", range, 'diverged'));
        }
        const { plan: { offsets }, discretisations } = this.assembler.discrete;
        const expansions = discretisations.flatMap(({ expansion }, field) => (expansion ? [{ ...expansion, first: offsets[field] }] : []));
        if (expansions.length > 0) {
            const rowsOf = (from: number, count: number, shift: number): [number, number][] => Array.from({ length: count }, (_, i) => [from + i, from + i + shift]);
            return new LeastNormSolver(new Map(expansions.flatMap(({ first, values }) => rowsOf(first, values, values))),
                new Map(expansions.flatMap(({ first, values, weights }) => rowsOf(first + values, weights, values))));
        }
        const isGuided = matrix.guide && (this.assembler.size > mostUnguided || matrix.product || this.assembler.discrete.plan.deferred);
        return linear === 'lu' ? this.direct(matrix) : discretisations[0].solver?.() ?? (isGuided ? new GuidedSolver(pattern => this.direct(pattern)) : this.direct(matrix));
    }

    private direct(pattern: Pattern): LinearSolver {
        const { nodes, plan } = this.assembler.discrete;
        const owners = ownersOf(this.assembler.discrete), make = (): LinearSolver => directSolver({ problem: this.problem, nodes }, pattern, owners, plan.offsets);
        return this.kept?.solver(nodes, pattern, owners, make) ?? make();
    }
}

/** @param siteOf the node of each unknown */
export function directSolver({ problem, nodes }: Pick<Setting, 'problem' | 'nodes'>, pattern: Pattern, siteOf: Int32Array, blocks: readonly number[]): LinearSolver {
    try {
        return new LinearSolver(pattern, { siteOf, positions: nodes.points.slice(0, problem.dimension) }, blocks);
    } catch (error) {
        throw error instanceof FactorsTooLarge ? new Failure('solve',
            `Factoring this system needs ${formatBrief(error.bytes / 1e9, 2)} GB of memory, and at most ${mostFactorBytes / 1e9} GB can be used. `
            + 'Use fewer nodes or a lower degree.', nodeChoice(problem).range, 'limit') : error;
    }
}

/** The node of each value. */
export function ownersOf({ plan: { offsets }, discretisations }: Discrete): Int32Array {
    const owners = new Int32Array(offsets[discretisations.length]);
    discretisations.forEach(({ owner }, field) => owners.set(owner, offsets[field]));
    return owners;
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
