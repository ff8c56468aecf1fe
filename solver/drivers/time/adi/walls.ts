// The conditions on one field, as the ends of lines need them: a value, or a slope along the line.
import { divide, type Expr, field, type FieldTerm, negate, partial, type Relation, totalOrder, withoutTerms } from '../../../../language/index.js';
import { firstNotFinite } from '../../../algebra/arrays.js';
import { isLinear, termsOf } from '../../../assembly/structure.js';
import { compile, type Program } from '../../../expressions/compile.js';
import { evaluate, type OtherLeaves, type Points } from '../../../expressions/evaluate.js';
import { notFinite } from '../../../failure.js';
import type { Geometry } from '../../../geometry/boundary.js';
import { cloudOf, pointAt, type Vector } from '../../../geometry/vectors.js';
import { isValueCondition } from '../../../nodes/corners.js';
import type { Contact } from '../../../nodes/node-set.js';
import { along } from '../../../stencils/functionals.js';

/** A boundary node, or a crossing that has none. */
export interface WallPoint {
    index: number;
    point: Vector;
    contacts: readonly Contact[];
}

interface Group {
    relation: Relation;
    /** Of the slope that it gives; −1 for a value. */
    axis: number;
    indices: number[];
    at: Points;
    /** Gives the condition, or the slope, and how that changes with the value. */
    program: Program;
}

export class Walls {
    readonly held = new Set<number>();
    private readonly groups: Group[];

    constructor(private readonly geometry: Geometry, own: number, points: readonly WallPoint[]) {
        const conditions = geometry.rules.map(rules => rules.flatMap(rule => rule.conditions).findLast(condition => termsOf(condition, own).length > 0));
        const members = new Map<Relation, (WallPoint & Contact)[][]>(), value = field(own) as FieldTerm;
        for (const wall of points) {
            const offered = wall.contacts.flatMap(contact => (conditions[contact.patch] ? [{ contact, relation: conditions[contact.patch] as Relation }] : []));
            // Where conditions meet a value wins, and of two values the later line.
            const values = offered.filter(({ relation }) => isValueCondition(relation)).sort((a, b) => b.relation.range.start.line - a.relation.range.start.line || b.relation.range.start.character - a.relation.range.start.character);
            (values.length > 0 ? [values[0]] : offered).forEach(({ contact, relation }) => {
                const lists = members.get(relation) ?? members.set(relation, [[], [], [], []]).get(relation) as (WallPoint & Contact)[][];
                lists[values.length > 0 ? 0 : 1 + contact.normal.findIndex(part => Math.abs(part) > 0.9)].push({ ...wall, ...contact });
            });
        }
        this.groups = [...members].flatMap(([relation, lists]) => lists.flatMap((list, k) => {
            const flat = withoutTerms(relation.residual, term => totalOrder(term.orders) > 0);
            const given: Expr = k === 0 ? flat : negate(divide(flat, partial(relation.residual, field(own, along(k - 1, 1)) as FieldTerm)));
            return list.length === 0 ? [] : [{
                relation, axis: k - 1, indices: list.map(({ index }) => index), program: compile([given, partial(given, value)]),
                at: { cloud: cloudOf(list.map(({ point }) => point)), normals: cloudOf(list.map(({ normal }) => normal)) },
            }];
        }));
        this.groups.filter(({ axis }) => axis < 0).forEach(({ indices }) => indices.forEach(index => this.held.add(index)));
    }

    /** By point, the values that the conditions give. Newton's method starts from those at hand. */
    values(values: Float64Array, given: OtherLeaves): Map<number, number> {
        const found = new Map<number, number>();
        for (const group of this.groups.filter(({ axis }) => axis < 0)) {
            const own = Float64Array.from(group.indices, index => values[index] ?? 0);
            for (let pass = 0, moving = true; pass < 50 && moving; pass++) {
                const [misses, slopes] = this.evaluate(group, own, given), steps = misses.map((miss, i) => miss && miss / slopes[i]);
                steps.forEach((step, i) => { own[i] -= step; });
                moving = steps.some((step, i) => !(Math.abs(step) <= 1e-13 * Math.abs(own[i]))) && !isLinear(group.relation);
            }
            group.indices.forEach((index, i) => found.set(index, own[i]));
        }
        return found;
    }

    /** By point, each slope along an axis that the conditions give, and how it changes with the value. */
    slopes(axis: number, values: Float64Array, given: OtherLeaves): Map<number, [slope: number, change: number]> {
        return new Map(this.groups.filter(group => group.axis === axis).flatMap(group => {
            const [slopes, changes] = this.evaluate(group, Float64Array.from(group.indices, index => values[index]), given);
            return group.indices.map((index, i) => [index, [slopes[i], changes[i]]]);
        }));
    }

    private evaluate({ program, at, relation }: Group, own: Float64Array, given: OtherLeaves): Float64Array[] {
        const { domain } = this.geometry, results = evaluate(program, at, domain, leaf => (leaf.kind === 'field' ? own : given(leaf))), bad = Math.max(...results.map(firstNotFinite));
        if (bad >= 0) {
            throw notFinite('condition', pointAt(at.cloud, bad), domain, relation.range);
        }
        return results;
    }
}
