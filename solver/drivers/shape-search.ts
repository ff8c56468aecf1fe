// The multilevel search for a shape parameter (Davydov and Oanh, 2011). The best ε hardly depends on the spacing, so it
// is sought on coarse nodes, with a solution on finer ones as the truth. Lengths are the paper's, for a domain 2 wide.
import type { Choice, Problem } from '../../language/index.js';
import { boundedMinimum } from '../algebra/brent.js';
import { rowOf } from '../algebra/sparse.js';
import { Assembler } from '../assembly/assembler.js';
import { steadyState } from '../assembly/state.js';
import { Failure, formatBrief, unlessFailed, type Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import { difference, type Cloud } from '../geometry/vectors.js';
import { errorNorms } from '../results/errors.js';
import { valueOrders } from '../stencils/functionals.js';
import { discretise } from './discretise.js';
import { coarsened, countNodes, generateNodes, nodeChoice } from './layouts.js';
import { solveProblem, type RunOptions, type Solution } from './run.js';
import { spread } from './system.js';

const [widest, step, closeEnough] = [5, 0.1, 0.01];
const [mostPasses, mostEvaluations] = [4, 9];
/** By dimension: the most nodes of the finest level, and the fewest of the coarsest. */
const mostNodes = [400, 2600, 3000];
const fewestNodes = [9, 45, 200];

/** The method with a number in place of `optimal`. */
export function withBestShape(problem: Problem, geometry: Geometry, method: Choice, warn: Warn, onProgress: RunOptions['onProgress']): Choice {
    const kernel = method.options.kernel as Choice | undefined;
    if (kernel?.options?.eps !== 'optimal') {
        return method;
    }
    const { domain, domain: { box, dimension } } = geometry;
    const unit = Math.max(...difference(box.high, box.low)) / 2, layout = nodeChoice(problem, method), count = countNodes(layout, domain);
    const shaped = (shape: number): Choice => ({ ...method, options: { ...method.options, kernel: { ...kernel, options: { ...kernel.options, eps: shape / unit, per: 'unit' } } } });
    const stencil = Number(method.options.stencil ?? (method.options.support === 'nearest' ? 15 * dimension : 0)) || 0;
    const fewest = Math.max(fewestNodes[dimension - 1], 3 * stencil), halvingsTo = (nodes: number): number => Math.log2(count / nodes) / dimension;
    const deepest = Math.floor(halvingsTo(fewest) + 0.2), finest = Math.min(Math.max(0, Math.round(halvingsTo(mostNodes[dimension - 1]) + 0.2)), Math.max(0, deepest - 1));
    const levelAt = (halvings: number): Problem =>
        ({ ...problem, nodes: coarsened(layout, domain, halvings), solve: { ...problem.solve, options: { ...problem.solve.options, estimate: false } } });
    const solve = (level: Problem, shape: number): Solution => {
        onProgress('Searching for ε', 0);
        const solution = solveProblem(level, geometry, shaped(shape), { warn: () => undefined, onProgress: () => undefined, plotted: false });
        if (solution.failure) {
            throw solution.failure;
        }
        return solution;
    };
    const search = (coarse: Problem, fine: Problem, start: number): { shape: number; settled: boolean } => {
        let shape = start;
        for (let pass = 0; pass < mostPasses; pass++) {
            const reference = solve(fine, shape), [low, high] = shape === 0 ? [0, widest] : [Math.max(0, shape - step), shape + step];
            const cost = (trial: number): number => orInfinity(() => (kernel.options.search === 'operator' && problem.solve.name === 'steady'
                ? operatorGap(coarse, geometry, shaped(trial), reference) : solutionGap(solve(coarse, trial), reference)));
            const found = boundedMinimum(cost, low, high, closeEnough, mostEvaluations);
            const best = low === 0 && cost(0) <= found.value ? 0 : found.place;
            if (Math.abs(best - shape) < closeEnough || (best > 0 && Math.min(best - low, high - best) < closeEnough)) {
                return { shape: best, settled: Math.abs(best - shape) < closeEnough };
            }
            shape = best;
        }
        return { shape, settled: true };
    };
    if (deepest < 1) {
        throw new Failure('solve', `The search for ε compares these nodes with coarser ones, so it needs at least ${Math.ceil(fewest * 2 ** (0.8 * dimension))}. Use more nodes, or give ε.`,
            kernel.range, 'too-few-nodes');
    }
    let found = { shape: 0, settled: false };
    for (const halvings of [finest + 2, finest + 1].filter(level => level <= deepest)) {
        const start = found.shape;
        found = search(levelAt(halvings), levelAt(finest), start);
        found = found.settled || start === 0 ? found : search(levelAt(halvings), levelAt(finest), 0);
    }
    if (found.shape > widest - step) {
        warn(`The search for ε stopped at the end of its range, so ${formatBrief(found.shape / unit, 3)} may not be the best. Use more nodes.`, kernel.range);
    }
    return shaped(Number((found.shape / unit).toPrecision(3)) * unit);
}

/** A shape with which the solve fails is merely a bad one. */
function orInfinity(cost: () => number): number {
    return unlessFailed(() => Math.min(cost(), 1e300) || 0) ?? 1e300;
}

function sampled({ fields }: Solution, cloud: Cloud, field: number, orders = valueOrders): Float64Array {
    return fields.sample({ cloud }, [{ kind: 'field', field, orders, timeOrder: 0 }])[0];
}

/** The squared difference over the coarse nodes, relative to each field's size; or that of the eigenvalues. */
function solutionGap({ setting: { problem, nodes }, fields, summary: { eigenvalues } }: Solution, reference: Solution): number {
    const gaps = eigenvalues?.map(({ re, im }, k) => Math.hypot(re - (reference.summary.eigenvalues?.[k].re ?? 0), im - (reference.summary.eigenvalues?.[k].im ?? 0)))
        ?? problem.fields.map((_, field) => errorNorms([fields.nodal(field)], [sampled(reference, nodes.points, field)]).relative ?? 0);
    return Math.hypot(...gaps);
}

/** What the fine solution leaves in the coarse equations, away from the boundary's ghosts. It takes no solve. */
function operatorGap(problem: Problem, geometry: Geometry, method: Choice, reference: Solution): number {
    const warn = (): void => undefined, nodes = generateNodes(problem, nodeChoice(problem), geometry, warn);
    const discrete = discretise({ problem, geometry, nodes, warn }, method, warn), assembler = new Assembler(discrete);
    const state = steadyState(spread(discrete, (field, orders) => sampled(reference, nodes.points, field, orders)));
    const [residual, matrix] = [assembler.residual(state), assembler.jacobian(state)], { groups, offsets, ghosted } = discrete.plan;
    const isGhost = (column: number): boolean => ghosted.some((own, field) => column >= offsets[field] + nodes.count && column < offsets[field] + nodes.count + own.length);
    return Math.sqrt(groups.filter(group => !group.normals).flatMap(({ rows }) => [...rows])
        .reduce((total, row) => (rowOf(matrix, row).columns.some(isGhost) ? total : total + residual[row] ** 2), 0));
}
