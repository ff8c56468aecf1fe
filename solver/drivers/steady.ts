import type { Problem } from '../../language/index.js';
import { LinearSolver, SingularSystem } from '../algebra/linear-solver.js';
import { FactorsTooLarge, mostFactorBytes } from '../algebra/sparse-lu.js';
import { rowCount, type SparseMatrix } from '../algebra/sparse.js';
import type { Assembler } from '../assembly/assembler.js';
import { Failure, formatBrief, formatPoint } from '../failure.js';
import { pointAt } from '../geometry/vectors.js';
import { nodeChoice } from '../nodes/layouts.js';
import type { NodeSet } from '../nodes/node-set.js';

export interface SteadySolution {
    state: Float64Array;
    matrix: SparseMatrix;
    /** Holds the factors of `matrix`. */
    solver: LinearSolver;
}

/** A linear problem is solved by one Newton step from zero. */
export function solveSteady(problem: Problem, nodes: NodeSet, siteOf: Int32Array, assembler: Assembler, onProgress: (share: number) => void): SteadySolution {
    const zero = new Float64Array(assembler.size);
    const matrix = assembler.jacobian(zero);
    const right = assembler.residual(zero).map(value => 0 - value);
    refuseFloatingLevel(problem, nodes, siteOf, matrix);
    try {
        const solver = new LinearSolver(matrix, { siteOf, positions: nodes.points.slice(0, problem.dimension) });
        solver.factor(matrix, onProgress);
        solver.checkRegular();
        return { state: solver.solve(right), matrix, solver };
    } catch (error) {
        if (error instanceof FactorsTooLarge) {
            throw new Failure('solve', `Factoring this system needs ${formatBrief(error.bytes / 1e9, 2)} GB of memory, and at most ${mostFactorBytes / 1e9} GB can be used. `
                + 'Use fewer nodes or a lower degree.', nodeChoice(problem).range, 'limit');
        }
        throw error instanceof SingularSystem ? new Failure('solve', 'The system is singular: the equation and its conditions do not determine one solution. '
            + 'Look for a coefficient that vanishes, a condition that does not fix the solution, or a parameter at resonance.', problem.equations[0].range, 'singular') : error;
    }
}

/** The commonest singular system: on some connected piece of the domain, every row ignores a constant. */
function refuseFloatingLevel(problem: Problem, nodes: NodeSet, siteOf: Int32Array, matrix: SparseMatrix): void {
    const { rowStart, columns, values } = matrix;
    const parent = Int32Array.from({ length: rowCount(matrix) }, (_, i) => i);
    const rootOf = (start: number): number => {
        let i = start;
        while (parent[i] !== i) {
            i = parent[i] = parent[parent[i]];
        }
        return i;
    };
    const anchors: number[] = [];
    for (let row = 0; row < parent.length; row++) {
        const root = rootOf(row);
        let sum = 0, magnitude = 0;
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
            sum += values[at];
            magnitude += Math.abs(values[at]);
            parent[rootOf(columns[at])] = root;
        }
        if (Math.abs(sum) > 1e-13 * magnitude || magnitude === 0) {
            anchors.push(row);
        }
    }
    const anchored = new Set(anchors.map(rootOf));
    const floating = parent.findIndex((_, row) => !anchored.has(rootOf(row)));
    if (floating >= 0) {
        const { name } = problem.unknowns[0];
        const piece = anchored.size > 0 ? ` on the piece of the domain that holds ${formatPoint(pointAt(nodes.points, siteOf[floating]), problem.dimension, nodes.domain.size)}` : '';
        throw new Failure('solve', `The system is singular: only derivatives of '${name}' are prescribed${piece}, so any constant could be added to it. `
            + `Give '${name}' a value, or a Robin condition, on some part of the boundary.`, (problem.boundary.at(0) ?? problem.equations[0]).range, 'singular');
    }
}
