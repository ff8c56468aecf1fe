// Solves, estimates the error, and refines where it comes from, until the estimate meets the tolerance.
import type { Choice, Problem } from '../../language/index.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { Failure, formatBrief, type Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import { cloudOf, pointAt } from '../geometry/vectors.js';
import { nearestNodes } from '../nodes/nearest.js';
import type { NodeSet, Taste } from '../nodes/node-set.js';
import type { Doubt } from '../results/estimate.js';
import { narrowPeaks } from '../results/narrow.js';
import { generateNodes } from './layouts.js';
import { type RunOptions, type Solution, solveProblem } from './run.js';

type Demands = NonNullable<Taste['demands']>;

const mostRounds = 14;
/** The estimate must be this far within the tolerance, since it may be as much too small. */
const margin = 0.6;

export function solveAdaptively(given: Problem, geometry: Geometry, method: Choice, options: RunOptions): Solution {
    const choice = given.nodes as Choice, { tolerance, most = given.dimension === 3 ? 30_000 : 100_000 } = choice.options as { tolerance: number; most?: number };
    const problem = { ...given, solve: { ...given.solve, options: { ...given.solve.options, estimate: true } } }, quiet: Warn = () => undefined, seconds = { nodes: 0, weights: 0, solve: 0 };
    const nodesFor = (demands: Demands): NodeSet => generateNodes(problem, choice, geometry, quiet, options.kept, demands);
    let demands: Demands = narrowPeaks({ problem, geometry, nodes: nodesFor([]), warn: quiet }).map(({ point, width }) => ({ point, spacing: width / 3 }));
    let best: { solution: Solution; share: number; warnings: Parameters<Warn>[] } | undefined, { previous } = options, cause = 'it has stopped falling', rounds = 0;
    for (let stalls = 0; rounds < mostRounds && stalls < 3;) {
        const warnings: Parameters<Warn>[] = [], onProgress: RunOptions['onProgress'] = (phase, share) => options.onProgress(`Round ${rounds}: ${phase}`, 0.9 * (1 - 0.6 ** (rounds - 1 + share)));
        rounds++;
        const solution = previous = solveProblem(problem, geometry, method, { ...options, previous, demands, onProgress, warn: (...warning) => warnings.push(warning) }), { doubt, setting: { nodes } } = solution;
        (['nodes', 'weights', 'solve'] as const).forEach(phase => { seconds[phase] += solution.seconds[phase]; });
        if (!doubt) {
            throw new Failure('solve', "Adaptive nodes need an estimate of the error, and this method gives none here. Use 'rbffd'.", choice.range, 'method');
        }
        stalls = doubt.share < 0.7 * (best?.share ?? Infinity) ? 0 : stalls + Number(doubt.share < 0.01);
        best = doubt.share < (best?.share ?? Infinity) ? { solution, share: doubt.share, warnings } : best;
        if (doubt.share <= margin * tolerance) {
            break;
        }
        if (nodes.count > 0.75 * most) {
            cause = `that would take more than ${most.toLocaleString('en-US')} nodes`;
            break;
        }
        demands = [...demands, ...refinements(nodes, doubt, margin * tolerance, Math.min(4, 0.85 * most / nodes.count))];
    }
    const { solution, share, warnings } = best as NonNullable<typeof best>, outcome = `${share <= tolerance ? 'met' : 'not met'} in ${rounds} round${rounds > 1 ? 's' : ''}`;
    warnings.forEach(warning => options.warn(...warning));
    if (share > tolerance) {
        options.warn(`The tolerance ${tolerance.toExponential()} was not reached: the estimated error is ${share.toExponential(1)} of the largest value, and ${cause}. `
            + `Ask for ${formatBrief(2 * share, 1)}, or try a higher 'degree'${/nodes/.test(cause) ? " or a larger 'most'" : ''}.`, choice.range);
    }
    return { ...solution, seconds, setting: { ...solution.setting, warn: options.warn }, summary: { ...solution.summary, layout: `${solution.summary.layout}, ${outcome}` } };
}

/**
 * Caps what each node adds to the error, at the level that would bring the whole down far enough.
 * @param growth the most by which the nodes may multiply
 */
function refinements(nodes: NodeSet, { sources, share }: Doubt, goal: number, growth: number): Demands {
    const { dimension, size } = nodes.domain, order = dimension === 3 ? 4.5 : 6, corners = new Set(nearestNodes(nodes, cloudOf(dimension === 2 ? nodes.singular : [])));
    const total = (cap: number): number => Math.sqrt(sources.reduce((sum, source) => sum + Math.min(source, cap) ** 2, 0));
    const shrinking = (cap: number, node: number): number => Math.max(0.3, Math.min(1, (cap / sources[node]) ** (1 / order)));
    const wanted = total(Infinity) * Math.max(0.003, 0.3 * goal / share), isAffordable = (cap: number): boolean => sources.reduce((count, _, node) => count + shrinking(cap, node) ** -dimension, 0) < (1 + 0.5 * (growth - 1)) * nodes.count;
    let cap = largestMagnitude(sources) / 2;
    while (total(cap) > wanted && isAffordable(cap / 1.3)) {
        cap /= 1.3;
    }
    // At a singular corner the error falls only as a root of the spacing.
    return [...sources.keys()].filter(node => sources[node] > cap).map(node => ({
        point: pointAt(nodes.points, node), spacing: Math.max(1e-9 * size, nodes.spacing[node] * (corners.has(node) ? Math.max(0.02, (cap / sources[node]) ** 1.5) : shrinking(cap, node))),
    }));
}
