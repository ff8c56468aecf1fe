import { type Choice, constant, defaultChoice, type Expr, fingerprint, limits, multiply, type Problem } from '../../language/index.js';
import { orderOf } from '../assembly/structure.js';
import { Failure, type Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import type { Domain, Patch } from '../geometry/domain.js';
import { vector } from '../geometry/vectors.js';
import { levelSetsOf } from '../levels/fields.js';
import { methods } from '../methods/index.js';
import { readsGrid } from '../methods/method.js';
import { cornerNeeds, isValueCondition } from '../nodes/corners.js';
import { givenCount, givenNodes } from '../nodes/given.js';
import { gridCount, gridNodes, lineCounts } from '../nodes/grid.js';
import { haltonCount, haltonNodes } from '../nodes/halton.js';
import type { NodeSet, Taste } from '../nodes/node-set.js';
import { refined, refinedCount } from '../nodes/refine.js';
import { scatteredCount, scatteredNodes } from '../nodes/scattered.js';
import { Kept } from './kept.js';
import { schemeOf, staysOnLines } from './time/schemes.js';

interface NodeLayout {
    /** About how many nodes it gives, without making them. It refuses a set that would pass the limit. */
    count(domain: Domain, choice: Choice): number;
    generate(geometry: Geometry, choice: Choice, warn: Warn, taste: Taste): NodeSet;
    /** The arguments that give a spacing this many times larger. */
    coarser(domain: Domain, choice: Choice, factor: number): Choice['options'];
}

function fewer(domain: Domain, count: number, factor: number): number {
    return Math.max(3, Math.round(count / factor ** domain.dimension));
}

function cannotCoarsen(_: Domain, { name, range }: Choice): never {
    throw new Failure('input', `This needs the same nodes at several spacings, which '${name}' does not give. Use 'scattered' or 'grid'.`, range, 'argument');
}

/** One for each entry of the catalogue. */
const layouts: Record<string, NodeLayout> = {
    scattered: {
        count: (domain, choice) => refinedCount(domain, choice, scatteredCount(domain, choice)),
        generate: (geometry, choice, warn, taste) => refined(geometry, choice, scatteredNodes(geometry, choice, warn, taste)),
        coarser(domain, choice, factor) {
            const { refine, spacing } = choice.options as { refine: number; spacing?: Expr }, undone = Math.min(refine, Math.max(0, Math.floor(Math.log2(factor)))), rest = factor / 2 ** undone;
            return { refine: refine - undone, ...(spacing ? { spacing: multiply(constant(rest), spacing) } : { count: fewer(domain, scatteredCount(domain, choice), rest) }) };
        },
    },
    grid: {
        count: gridCount, generate: gridNodes,
        coarser: (domain, choice, factor) => ({ spacing: undefined, points: lineCounts(domain, choice).map(count => Math.max(2, Math.round((count - 1) / factor)) + 1) }),
    },
    adaptive: {
        count: scatteredCount,
        generate: (geometry, choice, warn, taste) => ({ ...scatteredNodes(geometry, { ...choice, options: { grading: true } }, warn, taste), description: `adaptive(tolerance: ${choice.options.tolerance})` }),
        coarser: cannotCoarsen,
    },
    file: { count: givenCount, generate: givenNodes, coarser: cannotCoarsen },
    halton: { count: haltonCount, generate: haltonNodes, coarser: (domain, choice, factor) => ({ count: fewer(domain, haltonCount(domain, choice), factor) }) },
};

/** The file's nodes, or those that a method gets without them, with what the method asks of a grid. */
export function nodeChoice(problem: Problem, method?: Choice): Choice {
    const own = method && methods[method.name], byLines = problem.solve.options.scheme === 'adi';
    const { name, options } = (method && own?.defaultNodes?.(problem.dimension, method)) ?? { name: method && readsGrid(method) ? 'grid' : 'scattered' }, usual = defaultChoice('nodes', name);
    const choice = problem.nodes ?? { ...usual, options: { ...usual.options, ...options }, range: problem.domain.range };
    const wanted = method && problem.dimension === 2 ? own?.clearance?.(method) ?? (byLines ? 0.25 : undefined) : undefined;
    return choice.name !== 'grid' ? choice : { ...choice, options: {
        ...choice.options, clearance: choice.options.clearance ?? wanted, everyCrossing: wanted !== undefined, most: staysOnLines(problem) || own?.byCells ? limits.nodesByLines : undefined,
    } };
}

export function countNodes(choice: Choice, domain: Domain): number {
    return layouts[choice.name].count(domain, choice);
}

export function generateNodes(problem: Problem, choice: Choice, geometry: Geometry, warn: Warn, kept = new Kept(), more: Taste['demands'] = []): NodeSet {
    const taste = { ...tasteOf(problem), demands: [...sourceDemands(problem), ...more] }, { domain, rules } = geometry;
    const conditions = rules.map(own => own.map(rule => [problem.boundary.indexOf(rule), rule.conditions.map(isValueCondition)]));
    const key = fingerprint([problem.domain.shape, geometry.markers, domain.patches.map(({ sample, twin }: Patch) => [sample, twin]), conditions, cornerNeeds(geometry), choice, taste]);
    return kept.nodes(key, choice.range, warn, own => layouts[choice.name].generate(geometry, choice, own, taste));
}

/** The same layout with its spacing doubled some times. */
export function coarsened(choice: Choice, domain: Domain, doublings: number): Choice {
    return doublings === 0 ? choice : { ...choice, options: { ...choice.options, ...layouts[choice.name].coarser(domain, choice, 2 ** doublings) } };
}

/** A gentle slope, since the field's own pole lies at the source. */
function sourceDemands({ sources = [], dimension }: Problem): NonNullable<Taste['demands']> {
    return sources.map(({ point, width }) => ({ point: vector(point), spacing: width / [8, 4.5, 2.6][dimension - 1], slope: [0.04, 0.07, 0.15][dimension - 1] }));
}

/** The finest spacing limits an explicit step, and round-off grows with its fourth power in a fourth derivative. */
function tasteOf(problem: Problem): Taste {
    const scheme = schemeOf(problem);
    const touchy = scheme?.explicit || problem.equations.some(equation => orderOf(equation) > 2);
    return { deepest: scheme?.explicit || scheme?.longest || levelSetsOf(problem).length > 0 ? 1 : problem.flow ? 30 : touchy || scheme ? 30 : Infinity, share: touchy && problem.dimension === 1 ? 0.25 : 1 };
}
