import { type Expr, fieldTerms, partial, type Place, type SourceRange, totalOrder } from '../../language/index.js';
import { largestMagnitude, sketchOf, type SparseMatrix } from '../algebra/sparse.js';
import type { Discrete } from '../assembly/assembler.js';
import type { State } from '../assembly/state.js';
import { structureOf, termsOf } from '../assembly/structure.js';
import type { System } from '../drivers/system.js';
import { formatBrief, formatPoint } from '../failure.js';
import { withoutJumps } from '../flow/jumps.js';
import { patchesOf } from '../geometry/boundary.js';
import { BoxTree } from '../geometry/box-tree.js';
import { gatherCloud, pointAt } from '../geometry/vectors.js';
import { isValueCondition } from '../nodes/corners.js';
import type { Run } from '../protocol.js';
import type { Cell } from './cells.js';
import { lengths } from './errors.js';
import { Evaluator, type Setting } from './evaluator.js';
import { Fields } from './fields.js';
import { type Integrand, integrate } from './integrate.js';
import { convectionAdvice } from './peclet.js';

/** Unasked, the estimate runs up to this many nodes. */
export const mostNodesEstimated = 20_000;
/** An estimate past this share of the field's range earns a warning. */
export const doubtfulShare = 0.02;

/** Where a solution may be wrong, and why. */
export interface Doubt {
    /** The estimated error of each unknown at each node. */
    errors: Float64Array[];
    /** What each node's own stencils add to the error, as a share of the unknowns' largest values. */
    sources: Float64Array;
    /** The largest error of any unknown, as such a share. */
    share: number;
}

/** @param defect what a sharper discretisation leaves in each row */
export function doubtOf(system: System, values: Float64Array, errors: Float64Array, defect: Float64Array): Doubt {
    const { problem: { unknowns }, assembler: { discrete: { nodes, plan: { offsets }, discretisations } } } = system, matrix = sketchOf(system.matrix as SparseMatrix);
    const sizes = system.sizes(values).map((size, k) => Math.max(size, 1e4 * system.noise[k]) || Infinity), sources = new Float64Array(nodes.count);
    const nodal = unknowns.map(({ fields }) => lengths(fields.map(field => errors.subarray(offsets[field], offsets[field] + nodes.count))).map(Math.abs));
    const scales = new Float64Array(values.length);
    unknowns.forEach(({ fields }, k) => scales.fill(sizes[k] < Infinity ? sizes[k] : 0, offsets[fields[0]]));
    unknowns.forEach(({ fields }) => fields.forEach(field => discretisations[field].owner.forEach((node, place) => {
        const row = offsets[field] + place;
        let own = 0;
        for (let at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
            own = Math.max(own, Math.abs(matrix.values[at]) * scales[matrix.columns[at]]);
        }
        sources[node] = Math.max(sources[node], own > 0 ? Math.abs(defect[row]) / own : 0);
    })));
    return { errors: nodal, sources, share: Math.max(...nodal.map((own, k) => largestMagnitude(own) / sizes[k])) };
}

/**
 * The largest estimated error of each unknown, with a warning for any that the nodes do not resolve.
 * @param noise for each unknown, the size of its round-off
 * @param caution the factor by which the errors have been widened
 */
export function judgeErrors(setting: Setting, discrete: Discrete, state: State, errors: Float64Array, noise: readonly number[], caution = 1): Run['estimates'] {
    const { offsets } = discrete.plan, [values] = state.levels, away = withoutJumps(setting, discrete, errors.slice());
    return Object.fromEntries(setting.problem.unknowns.map(({ name, fields }, k) => {
        const [own, error] = [values, away].map(all => lengths(fields.map(field => all.subarray(offsets[field], offsets[field] + setting.nodes.count))));
        warnIfUnresolved(setting, name, own, error, noise[k], Math.min(caution, 2.5) * doubtfulShare, () => convectionAdvice(setting, discrete, state, fields));
        return [name, { max: largestMagnitude(error) }];
    }));
}

/** Right at a singular corner no nodes can resolve a field, so that is left out. */
function warnIfUnresolved({ problem, nodes, warn }: Setting, name: string, values: Float64Array, errors: Float64Array, noise: number, share: number, advice: () => string | undefined): void {
    const { size, dimension } = nodes.domain;
    const corners = new BoxTree(nodes.singular.map(point => ({ box: { low: point, high: point } })));
    const spread = Math.max(spreadOf(values), 1e4 * noise);
    let worst = -1;
    errors.forEach((error, node) => {
        const point = pointAt(nodes.points, node);
        const reach = Math.min(Math.max(6 * nodes.spacing[node], 0.02 * size), (nodes.grid || dimension === 3 ? 0.1 : 0.04) * size);
        if (Math.abs(error) > (worst < 0 ? share * spread : Math.abs(errors[worst])) && corners.overlapping({ low: point, high: point }, reach).length === 0) {
            worst = node;
        }
    });
    if (worst >= 0) {
        warn(`'${name}' is not resolved: its error may be ${formatBrief(Math.abs(errors[worst]), 2)} near ${formatPoint(pointAt(nodes.points, worst), dimension, size)}, `
            + `against a range of ${formatBrief(spread, 2)}. ${advice() ?? 'Use finer nodes there. If that does not help, the problem may have no unique solution.'}`,
                (problem.nodes ?? problem.equations[0]).range);
    }
}

function spreadOf(values: Float64Array): number {
    return Math.max(values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b)), 1e-5 * largestMagnitude(values));
}

/**
 * A layer thinner than the spacing leaves no trace at the inner nodes, but the equation then fails at the
 * wall, where a value took its place. This enters the change that would mend it there, if that is large.
 */
export function addWallErrors(setting: Setting, discrete: Discrete, state: State, errors: Float64Array): void {
    const { problem, nodes, nodes: { boundary } } = setting;
    const evaluator = new Evaluator(setting, { ...state, fields: new Fields(discrete, state) });
    const { equations, orders } = structureOf(problem);
    // A stencil that has the equation at the wall among its data, and its derivatives too, follows such a layer.
    const seesLayers = (field: number): boolean => discrete.discretisations[field].compact?.loads !== undefined;
    discrete.plan.groups.filter(({ field, normals, closing }) => !normals && !closing && orders[field] === 2 && !seesLayers(field)).forEach(({ field, nodes: inner }) => {
        const terms = termsOf(equations[field], field);
        // Only a term of lower order can make such a layer.
        if (terms.every(term => totalOrder(term.orders) === 2)) {
            return;
        }
        const governed = new Set(inner.filter(node => node < boundary.points.length));
        const walls = [...boundary.points.keys()].filter(node => !governed.has(node) && boundary.contacts[node].length === 1);
        const [residuals, ...slopes] = evaluator.at([equations[field].residual, ...terms.map(term => partial(equations[field].residual, term))],
            { cloud: gatherCloud(nodes.points, walls) });
        const least = 2 * doubtfulShare * spreadOf(evaluator.nodal(field));
        walls.forEach((node, i) => {
            const weights = terms.map((term, k) => Math.abs(slopes[k][i]) * (2 / nodes.spacing[node]) ** totalOrder(term.orders));
            const change = Math.abs(residuals[i]) / weights.reduce((total, weight) => total + weight);
            // Where diffusion still rules at the scale of the nodes there is no such layer.
            const diffusion = weights.filter((_, k) => totalOrder(terms[k].orders) === 2).reduce((total, weight) => total + weight, 0);
            if (change > least && change < Infinity && weights.some((weight, k) => totalOrder(terms[k].orders) < 2 && weight > 0.1 * diffusion)) {
                errors[discrete.plan.offsets[field] + node] = change;
            }
        });
    });
}

/** Where there is no estimate, a layer that convection presses against one must still be named. */
export function warnOfWallLayers(setting: Setting, discrete: Discrete, state: State): void {
    const { problem: { fields, unknowns } } = setting, marked = convectionAdvice(setting, discrete, state, [...fields.keys()]) ? new Float64Array(state.levels[0].length) : undefined;
    if (marked) {
        addWallErrors(setting, discrete, state, marked);
        judgeErrors(setting, discrete, state, marked, unknowns.map(() => 0));
    }
}

/** Slopes at a singular edge are far worse than the values, so a flux through the boundary is taken again from the corrected fields. */
export function warnIfFluxDoubtful({ warn }: Setting, cells: readonly Cell[], usual: Integrand, sharper: Integrand, range: SourceRange): void {
    const total = (integrand: Integrand): number => integrate(cells, integrand, true).value;
    const change = Math.abs(total(usual) - total(sharper));
    if (change > doubtfulShare * total(points => usual(points).map(Math.abs))) {
        warn(`This flux may be off by ${formatBrief(change, 2)} or more, since slopes are poorly resolved at a corner or an edge of these parts. `
            + 'Take it from a balance over the other parts, or use finer nodes.', range);
    }
}

/** Whether a measure reads slopes on a part that has a given value and touches a singular corner. Elsewhere the slope is given, or sound. */
export function isFluxAtSingularity({ geometry, nodes }: Setting, { value, place }: { value: Expr; place: Place }): boolean {
    if (place.kind !== 'parts' || fieldTerms([value]).every(term => totalOrder(term.orders) === 0)) {
        return false;
    }
    const held = new Set(place.parts.flatMap(part => patchesOf(geometry, part)).filter(patch => geometry.rules[patch].some(rule => rule.conditions.some(isValueCondition))));
    const singular = new Set(nodes.singular);
    return nodes.boundary.points.some((point, node) => singular.has(point) && nodes.boundary.contacts[node].some(({ patch }) => held.has(patch)));
}
