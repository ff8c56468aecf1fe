import { add, field, multiply, normal, substitute, subtract, sum, totalOrder, Uses, type Expr, type Relation, startTogether } from '../../language/index.js';
import { compile } from '../expressions/compile.js';
import { evaluate, type OtherLeaves, type Points } from '../expressions/evaluate.js';
import type { Geometry } from '../geometry/boundary.js';
import type { Domain } from '../geometry/domain.js';
import { cloudOf, gatherCloud, inner, vector, type Vector } from '../geometry/vectors.js';
import { type NodeSet, originalOf } from '../nodes/node-set.js';
import { affinity, fillSlots, redundantIn, tangentialTriple, type Slot } from './slots.js';
import { genericValue, highestOrder, linearise, termsOf, type Structure } from './structure.js';

/** A condition, as it holds at one boundary node. */
export interface Imposed {
    condition: Relation;
    normal: readonly number[];
    /** Its order in the field of its slot; −1 if it lacks that field. */
    order: number;
    /** It has a derivative of that field across the boundary, and so can fix a ghost value. */
    crosses: boolean;
    /** The size of that derivative's coefficient, with its sign. */
    grip: number;
    /** For a condition that joins, the node on the other side. */
    twin?: number;
}

/** Gives every unknown an unremarkable value, at which a nonlinear relation shows its usual form. */
export function generically(given: OtherLeaves): OtherLeaves {
    return leaf => (leaf.uses & (Uses.field | Uses.eigenvalue) ? genericValue : given(leaf));
}

/** For each field, the coefficient of its highest derivative along the normal, at each point. */
export function normalCoefficients(relation: Relation, fieldCount: number, at: Points & { normals: readonly Float64Array[] }, domain: Domain, given: OtherLeaves): Float64Array[] {
    const { terms, slopes } = linearise(relation);
    const values = evaluate(compile(slopes), at, domain, generically(given));
    return Array.from({ length: fieldCount }, (_, field) => {
        const order = highestOrder(terms.filter(term => term.field === field));
        const leading = [...terms.keys()].filter(k => terms[k].field === field && totalOrder(terms[k].orders) === order);
        return at.cloud[0].map((_, i) => {
            const across = leading.reduce((sum, k) => sum
                + values[k][i] * terms[k].orders.reduce((product, power, axis) => product * at.normals[axis][i] ** power, 1), 0);
            return Math.abs(across) <= 1e-9 * Math.max(...leading.map(k => Math.abs(values[k][i]))) ? 0 : across;
        });
    });
}

/**
 * For each boundary node, the condition in each slot.
 * @param wraps stencils reach round periodic seams, which then take none
 */
export function imposeConditions(structure: Structure, slots: Slot[], { domain, rules }: Geometry,
    nodes: NodeSet, given: OtherLeaves, wraps: boolean): (Imposed | undefined)[][] {
    const offered = nodes.boundary.contacts.map(() => slots.map((): Imposed[] => []));
    const members = rules.map((): { node: number; normal: Vector; twin?: number }[] => []);
    nodes.boundary.contacts.forEach((contacts, node) => contacts.filter(({ patch }) => !wraps || (!domain.patches[patch].seam && originalOf(nodes, node) === node))
        .forEach(({ patch, normal, twin }) => members[patch].push({ node, normal, twin })));
    members.forEach((touching, patch) => {
        const conditions = touching.length > 0 ? rules[patch].flatMap(rule => rule.conditions) : [];
        const at = { cloud: gatherCloud(nodes.points, touching.map(({ node }) => node)), normals: cloudOf(touching.map(({ normal }) => normal)) };
        const grips = conditions.map(condition => normalCoefficients(condition, structure.orders.length, at, domain, given));
        const affinities = conditions.map(condition => slots.map(slot => affinity(structure, condition, slot)));
        const orders = conditions.map(condition => slots.map(({ field }) => highestOrder(termsOf(condition, field))));
        const triple = tangentialTriple(conditions, domain.patches[patch].sample);
        touching.forEach(({ node, normal, twin }, i) => {
            const idle = redundantIn(triple, normal);
            const grip = (k: number, slot: number): number => Math.abs(grips[k][slots[slot].field][i]) || 0;
            // The components of one traction share a scale, so that a sum of two is still a force.
            const strongest = (k: number): number => Math.max(...grips.flatMap((own, j) =>
                (startTogether(conditions[j].range, conditions[k].range) ? own.map(values => Math.abs(values[i])) : [])));
            const filled = fillSlots(idle === undefined ? affinities : affinities.with(idle, slots.map(() => undefined)), (k, slot) => (orders[k][slot] < 0 ? 0 : Math.log(grip(k, slot) + 1e-200)));
            // A field's first slot takes its lowest condition, so that like meets like at a corner.
            const ranked = [...conditions.keys()].filter(k => k !== idle).sort((a, b) => orders[a][filled[a]] - orders[b][filled[b]]);
            const next = structure.orders.map((_, field) => slots.findIndex(slot => slot.field === field));
            for (const k of ranked) {
                const order = orders[k][filled[k]], slot = next[slots[filled[k]].field]++;
                offered[node][slot].push({ condition: conditions[k], normal, order, twin,
                    crosses: order > 0 && grip(k, slot) > 0, grip: Math.sign(grips[k][slots[slot].field][i]) * strongest(k) });
            }
        });
    });
    const sums = new Map<Expr, Relation>();
    return offered.map(all => all.map((candidates, slot) => {
        const [best, ...others] = candidates.sort((a, b) => precedence(b, a));
        const across = others.find(other => !other.condition.joins && best.order === 3 && other.order === 3 && inner(vector(other.normal), vector(best.normal)) < 0.9);
        if (across && domain.dimension === 2) {
            return freeCorner(best, across, slots[slot].field, sums);
        }
        const partners = others.filter(other => {
            const agreement = inner(vector(other.normal), vector(best.normal));
            return best.crosses && other.crosses && !other.condition.joins && other.order === best.order && agreement < 0.9 && agreement > -0.6;
        });
        return partners.length > 0 && (slots.length > 1 || domain.dimension === 3) ? summed([best, ...partners], sums) : best;
    }));
}

/** Where two free edges of a plate meet, their conditions leave a twist free. Kirchhoff's corner force, which must vanish, fixes it. */
function freeCorner(first: Imposed, second: Imposed, index: number, known: Map<Expr, Relation>): Imposed {
    const [xx, xy, yy] = [2, 1, 0].map(order => field(index, [order, 2 - order, 0]));
    const twist = (k: number): Expr => {
        const [x, y] = [normal(4 * k), normal(4 * k + 1)];
        return add(multiply(multiply(x, y), subtract(yy, xx)), multiply(subtract(multiply(x, x), multiply(y, y)), xy));
    };
    const residual = subtract(twist(0), twist(1));
    return restated(first, residual, [...first.normal, 1, ...second.normal, 1], known);
}

/**
 * The ghost of an edge lies between its faces, and one face's condition alone holds it too loosely: an
 * elastic bar then bends the wrong way. So they are added, each scaled to its statement's normal derivative. The k-th
 * reads its normal from the k-th four numbers, of which the last is its weight.
 */
function summed(parts: Imposed[], known: Map<Expr, Relation>): Imposed {
    const residual = sum(parts.map(({ condition }, k) =>
        multiply(normal(4 * k + 3), substitute(condition.residual, leaf => (leaf.kind === 'normal' ? normal(4 * k + leaf.axis) : undefined)))));
    return restated(parts[0], residual, parts.flatMap(part => [...part.normal, 1 / part.grip]), known);
}

/** Equal residuals share one relation, so that their nodes are assembled together. */
function restated(imposed: Imposed, residual: Expr, normals: number[], known: Map<Expr, Relation>): Imposed {
    const condition = known.get(residual) ?? { residual, range: imposed.condition.range };
    known.set(residual, condition);
    return { ...imposed, condition, normal: normals };
}

/** Where conditions meet, one on the field itself wins, then a value over a flux, then the file's over a join, then the later line. */
function precedence(a: Imposed, b: Imposed): number {
    const [first, second] = [a.condition.range.start, b.condition.range.start];
    return Number(a.order >= 0) - Number(b.order >= 0) || b.order - a.order || Number(!a.condition.joins) - Number(!b.condition.joins) || first.line - second.line || first.character - second.character;
}
