// Which solver a system gets.
import { type Problem, relationsOf } from '../../language/index.js';
import type { Sites } from '../algebra/symbolic.js';
import { DraftSolver } from '../algebra/draft-solver.js';
import { GuidedSolver } from '../algebra/guided-solver.js';
import { LeastNormSolver } from '../algebra/least-norm-solver.js';
import { LinearSolver, type Solver } from '../algebra/linear-solver.js';
import { machine } from '../algebra/machine.js';
import { MultilevelSolver } from '../algebra/multilevel/solver.js';
import { Relaxation } from '../algebra/relaxation.js';
import { FactorsTooLarge } from '../algebra/sparse-lu.js';
import { type Pattern, type SparseMatrix } from '../algebra/sparse.js';
import type { Discrete } from '../assembly/assembler.js';
import { isLinear, orderOf } from '../assembly/structure.js';
import { Failure, formatBrief } from '../failure.js';
import type { Setting } from '../results/evaluator.js';
import { degreeHolding } from '../stencils/polynomials.js';
import type { Kept } from './kept.js';
import { nodeChoice } from './layouts.js';

type Place = Pick<Setting, 'problem' | 'nodes'>;

/** Up to this many unknowns a matrix is factored whole, however full it is. */
const mostUnguided = 700;
/** By dimension, the unknowns from which the multilevel solver is the quicker: for one solve, and for Newton's method, which uses its factors many times. */
const leastMultilevel = { linear: [Infinity, 40_000, 12_000], nonlinear: [Infinity, 150_000, 25_000] };

export function solverFor(problem: Problem, discrete: Discrete, matrix: SparseMatrix, kept?: Kept): Solver {
    const { options: { linear, omega, tolerance }, range } = problem.solve, { nodes, plan, plan: { offsets }, discretisations } = discrete;
    if (linear === 'sor') {
        return new Relaxation(Number(omega), Number(tolerance), cause => new Failure('solve', `SOR ${cause}. It needs rows that are nearly diagonally dominant, `
            + "as small stencils with 'support: dominant' have. Try a smaller 'omega', or 'linear: lu'.", range, 'diverged'));
    }
    const expansions = discretisations.flatMap(({ expansion }, field) => (expansion ? [{ ...expansion, first: offsets[field] }] : []));
    if (expansions.length > 0) {
        if (linear === 'multilevel' || linear === 'petsc') {
            throw new Failure('input', `'linear: ${linear}' cannot solve for the weights of a network. Leave it out.`, range, 'argument');
        }
        const pairs = (from: number, count: number, shift: number): [number, number][] => Array.from({ length: count }, (_, i) => [from + i, from + i + shift]);
        return new LeastNormSolver(new Map(expansions.flatMap(({ first, values }) => pairs(first, values, values))),
            new Map(expansions.flatMap(({ first, values, weights }) => pairs(first + values, weights, values))));
    }
    const owners = ownersOf(discrete), place = { problem, nodes };
    if (linear === 'petsc') {
        return new LinearSolver(matrix, sitesOf(place, owners), offsets, machine().petsc(matrix, message => new Failure('solve', message, range, 'petsc')));
    }
    const direct = (pattern: Pattern, advice?: string): LinearSolver => {
        const make = (): LinearSolver => directSolver(place, pattern, owners, offsets, advice);
        return kept?.solver(nodes, pattern, owners, make) ?? make();
    };
    const multilevel = (): Solver => new MultilevelSolver({ sites: sitesOf(place, owners), ghostsFrom: nodes.count,
        tolerance: rowLength => toleranceFor(owners.length, rowLength, problem.dimension), fallback: pattern => direct(pattern, 'The multilevel solver, which needs less, stalled on it. ') });
    if (linear === 'lu' || linear === 'multilevel') {
        return linear === 'lu' ? direct(matrix, isScalar(problem) ? "'linear: multilevel' needs far less. " : '') : multilevel();
    }
    const own = discretisations[0].solver?.();
    if (own || (matrix.guide && (owners.length > mostUnguided || matrix.product || plan.deferred))) {
        return own ?? new GuidedSolver(direct);
    }
    const isOneSolve = problem.solve.name === 'steady' && relationsOf(problem).every(isLinear);
    const suits = isScalar(problem) && !discretisations[0].carried?.length && !problem.eigenvalue;
    if (suits && problem.solve.name === 'steady' && owners.length >= leastMultilevel[isOneSolve ? 'linear' : 'nonlinear'][problem.dimension - 1]) {
        return multilevel();
    }
    try {
        return kept?.isDraft && isOneSolve ? new DraftSolver(direct(matrix)) : direct(matrix);
    } catch (error) {
        // Time steps are quicker with factors, as long as those fit.
        if (suits && error instanceof Failure && error.code === 'limit') {
            return multilevel();
        }
        throw error;
    }
}

/** One equation of second order. */
export function isScalar({ fields, equations }: Problem): boolean {
    return fields.length === 1 && equations.every(equation => orderOf(equation) === 2);
}

/** A thousandth of the hᵖ that rows so long could reach, and never so loose that Newton's method or a reader would see it. */
function toleranceFor(count: number, rowLength: number, dimension: number): number {
    const degree = degreeHolding(dimension, Math.floor(rowLength / 2));
    return Math.max(1e-12, Math.min(1e-10, 1e-3 * count ** (-degree / dimension)));
}

function sitesOf({ problem, nodes }: Place, siteOf: Int32Array): Sites {
    return { siteOf, positions: nodes.points.slice(0, problem.dimension) };
}

/**
 * @param siteOf the node of each unknown
 * @param advice a sentence for when the factors do not fit
 */
export function directSolver(place: Place, pattern: Pattern, siteOf: Int32Array, blocks: readonly number[], advice = ''): LinearSolver {
    try {
        return new LinearSolver(pattern, sitesOf(place, siteOf), blocks);
    } catch (error) {
        const gigabytes = (bytes: number): string => `${formatBrief(bytes / 1e9, 2)} GB`;
        throw error instanceof FactorsTooLarge ? new Failure('solve',
            `Factoring this system needs ${gigabytes(error.bytes)} of memory, and ${error.available > 0 ? `at most ${gigabytes(error.available)} can be used` : 'that much cannot be had'}. ${advice}`
            + `Use fewer nodes or a lower degree${place.problem.solve.name === 'steady' ? ", or hand it to PETSc with 'solve steady(linear: petsc)'" : ''}.`, nodeChoice(place.problem).range, 'limit') : error;
    }
}

/** The node of each value. */
export function ownersOf({ plan: { offsets }, discretisations }: Discrete): Int32Array {
    const owners = new Int32Array(offsets[discretisations.length]);
    discretisations.forEach(({ owner }, field) => owners.set(owner, offsets[field]));
    return owners;
}
