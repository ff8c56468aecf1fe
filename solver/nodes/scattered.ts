import type { Choice, Expr, SourceRange } from '../../language/index.js';
import { positionFunction } from '../expressions/known.js';
import { Failure, formatBrief, formatPoint, type Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import type { Domain, Patch } from '../geometry/domain.js';
import { samplesBetween } from '../geometry/loops.js';
import { evenly } from '../geometry/roots.js';
import { cloudOf, difference, inner, moved, type Vector } from '../geometry/vectors.js';
import { boundaryNodes, spreadAlong, stepsForTurning, type Spacing } from './boundary-nodes.js';
import { cornerNeeds, singularPoints } from './corners.js';
import { countForSpacing, countForVaryingSpacing, meanSpacing, nodeLimit, refuseBeyondLimit, spacingForCount } from './count.js';
import { advanceFront } from './front.js';
import { demandAt, easedSpacing, featureDemands, gradedSpacing, usualSlope, type Detail } from './grading.js';
import type { BoundaryNodes, NodeSet, Taste } from './node-set.js';
import { surfaceNodes } from './surface-nodes.js';

export type Layout = Pick<NodeSet, 'domain' | 'count' | 'points' | 'spacing' | 'boundary'>;

/** Before grading, by dimension. */
const defaultCounts = [401, 1500, 2500];
/** Unasked, features are resolved well. With a size given, only as far as the method needs to work at all. */
export const fullDetail: Detail = { curvature: 0.12, hollow: 0.05, across: 8 };
const leastDetail: Detail = { curvature: 0.5, hollow: 0.12, across: 5 };
/** Nodes that a graded corner costs, roughly, and the most that the default spends on corners. */
const [cornerCost, cornerBudget] = [600, 9000];

export function boundaryFor(domain: Domain, spacing: Spacing, onCount: (count: number) => void = () => undefined): BoundaryNodes {
    return domain.dimension === 3 ? surfaceNodes(domain, spacing, onCount)
        : boundaryNodes(domain, piece => spreadAlong(s => piece.curve.at(s), samplesBetween(piece), spacing, stepsForTurning(piece), onCount));
}

/** Nodes at a given spacing. `onCount` may throw to stop a set that grows too large. */
export function scatter(domain: Domain, spacing: Spacing, onCount: (count: number) => void = () => undefined): Layout {
    const boundary = boundaryFor(domain, spacing, onCount);
    const within = (from: number, to: number): Vector[] => spreadAlong(x => [x, 0, 0], evenly(from, to, 64), spacing, 2, onCount).map(x => [x, 0, 0]);
    const line = domain.dimension === 1 ? boundary.points.concat(domain.intervals.flatMap(([from, to]) => within(from, to))) : undefined;
    const placed = line ? { points: cloudOf(line), spacing: Float64Array.from(line.map(spacing)) } : advanceFront(domain, boundary.points, spacing, onCount);
    return { domain, count: placed.spacing.length, ...placed, boundary };
}

function givenSpacing(domain: Domain, formula: Expr, range: SourceRange): Spacing {
    const evaluate = positionFunction(formula);
    return formula.kind === 'constant' ? () => formula.value : point => {
        const h = evaluate({ point });
        if (!(h > 1e-12 * domain.size && h < Infinity)) {
            throw new Failure('input',
                `The spacing must be positive and finite, but is ${h > 0 && h < Infinity ? 'all but zero' : formatBrief(h)} at ${formatPoint(point, domain.dimension, domain.size)}.`, range, 'not-finite');
        }
        return h;
    };
}

/** About how many nodes the statement asks for, grading aside. */
export function scatteredCount(domain: Domain, { options, range }: Choice): number {
    const [formula, count] = [options.spacing as Expr | undefined, options.count as number | undefined];
    if (formula && count) {
        throw new Failure('input', "Give 'spacing' or 'count', not both.", range, 'argument');
    }
    const expected = !formula ? count ?? defaultCounts[domain.dimension - 1]
        : formula.kind === 'constant' ? countForSpacing(domain, formula.value) : countForVaryingSpacing(domain, givenSpacing(domain, formula, range));
    refuseBeyondLimit(domain.dimension, expected, range, !formula);
    return expected;
}

export function scatteredNodes(geometry: Geometry, choice: Choice, warn: Warn, taste: Taste): NodeSet {
    const { domain } = geometry;
    const { options, range } = choice;
    const formula = options.spacing as Expr | undefined;
    const sized = formula !== undefined || options.count !== undefined;
    const corners = cornerNeeds(geometry);
    const singular = corners.filter(corner => corner.singular);
    const graded = sized ? singular : corners;
    // Grading toward a singular corner adds so many nodes that the default starts with fewer.
    const expected = scatteredCount(domain, choice) * (sized ? 1 : taste.share * (singular.length > 0 ? 0.75 : 1));
    // An outline with many corners shares the budget among them.
    const share = Math.min(1, Math.max(cornerBudget, expected) / (cornerCost * singular.length + cornerCost / 10 * graded.length));
    const needs = graded.map(corner => ({ ...corner, refinement: Math.min(taste.deepest, corner.refinement ** share) }))
        .filter(corner => corner.refinement > 1);
    const grade = (base: Spacing): Spacing => (!options.grading ? base : acrossSeams(domain, withDemands(taste, domain.dimension, gradedSpacing(easedSpacing(base, domain, needs.filter(corner => corner.singular)), [
        ...needs.map(({ point, refinement }) => demandAt(point, base(point) / refinement)),
        ...featureDemands(domain, base, sized ? leastDetail : fullDetail),
    ], domain.dimension))));
    const guard = (count: number): void => {
        if (count > 1.05 * nodeLimit(domain.dimension)) {
            throw new Failure('solve',
                `Resolving this domain takes more nodes than the limit of ${nodeLimit(domain.dimension).toLocaleString('en-US')}. Use a larger spacing, or 'grading: false'.`, range, 'limit');
        }
    };
    const finish = (layout: Layout, resolution: number, size: string): NodeSet =>
        ({ ...layout, resolution, singular: singularPoints(geometry, layout.boundary),
            description: `scattered(${size}${options.grading ? '' : ', grading: false'})` });

    if (options.count !== undefined) {
        const { layout, h } = meetCount(domain, expected, grade);
        if (Math.abs(layout.count - expected) > 0.1 * expected) {
            warn(`The outline of this domain needs ${layout.count} nodes, not the ${expected} asked for.`, range);
        }
        return finish(layout, h, `count: ${expected}`);
    }
    const h = formula?.kind === 'constant' ? formula.value : spacingForCount(domain, expected);
    const base = formula ? givenSpacing(domain, formula, range) : () => h;
    const varies = formula !== undefined && formula.kind !== 'constant';
    const resolution = varies ? meanSpacing({ domain, count: expected }) : h;
    return finish(scatter(domain, grade(base), guard), resolution, `spacing: ${varies ? 'as given' : formatBrief(h, formula ? 6 : 3)}`);
}

function withDemands({ demands = [] }: Taste, dimension: number, base: Spacing): Spacing {
    return [...new Set(demands.map(({ slope }) => slope))].reduce((spacing, slope) =>
        gradedSpacing(spacing, demands.filter(one => one.slope === slope).map(one => demandAt(one.point, one.spacing)), dimension, slope), base);
}

/** What is fine beside one side of a periodic seam makes the other fine too. */
function acrossSeams(domain: Domain, spacing: Spacing): Spacing {
    const seams = [...new Map(domain.patches.flatMap(({ seam, sample }: Patch) => (seam ? [[seam.shift.join(), { shift: seam.shift, wall: sample }] as const] : []))).values()];
    return seams.length === 0 ? spacing : point => seams.reduce((least, { shift, wall }) => {
        const depth = Math.abs(inner(difference(point, wall.point), wall.normal)), rise = usualSlope(domain.dimension) * depth;
        return rise < least ? Math.min(least, spacing(moved(moved(point, wall.normal, depth), shift, 1)) + rise) : least;
    }, spacing(point));
}

/** From this many nodes, a second attempt is not worth the last few per cent. */
const dearCount = 20_000;

class TooMany extends Error {}

/** Adjusts the spacing until the count is met. Grading is made shallower if it would take most of the nodes. */
function meetCount(domain: Domain, count: number, grade: (base: Spacing) => Spacing): { layout: Layout; h: number } {
    // Far from any boundary, the front packs the plane a twentieth closer than it does a small set.
    const even = spacingForCount(domain, count >= dearCount && domain.dimension === 2 ? count / 1.05 : count);
    const attempt = (h: number, deepest: number, most: number): Layout => {
        const graded = grade(() => h);
        return scatter(domain, point => Math.max(h / deepest, graded(point)), reached => {
            if (reached > most) {
                throw new TooMany();
            }
        });
    };
    const start = (depths: number[]): { layout: Layout; deepest: number } => {
        try {
            return { layout: attempt(even, depths[0], depths.length > 1 ? 2.5 * count : Infinity), deepest: depths[0] };
        } catch (error) {
            if (error instanceof TooMany) {
                return start(depths.slice(1));
            }
            throw error;
        }
    };
    const { layout, deepest } = start([Infinity, 30, 10, 3, 1]);
    const miss = (candidate: { layout: Layout }): number => Math.abs(candidate.layout.count / count - 1);
    let best = { layout, h: even };
    for (let [round, last] = [0, best]; round < 12 && miss(best) > (round < 2 && count < dearCount ? 0.01 : 0.05); round++) {
        const h = last.h * (last.layout.count / count) ** (1.2 / domain.dimension / (1 + round / 4));
        last = { layout: attempt(h, deepest, Infinity), h };
        best = miss(last) < miss(best) ? last : best;
    }
    return best;
}
