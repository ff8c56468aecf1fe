import { type Expr, field as valueOf, type FieldTerm, negate, type Problem, type Relation, totalOrder } from '../../language/index.js';
import type { SparseMatrix } from '../algebra/sparse.js';
import { compile } from '../expressions/compile.js';
import { evaluate, type OtherLeaves, type Points } from '../expressions/evaluate.js';
import { cornerBalances } from '../flow/corners.js';
import { withFlowConditions } from '../flow/walls.js';
import type { Geometry } from '../geometry/boundary.js';
import { cloudOf, inner, vector, type Vector } from '../geometry/vectors.js';
import { type NodeSet, originalOf, wallsAt } from '../nodes/node-set.js';
import { generically, imposeConditions, type Imposed, normalCoefficients } from './conditions.js';
import { slotsOf } from './slots.js';
import { highestOrder, linearise, structureOf, termsOf } from './structure.js';

/** One relation, imposed at some nodes. */
export interface RowGroup {
    relation: Relation;
    /** The field among whose rows it stands. */
    field: number;
    nodes: Int32Array;
    /** The row of the system for each node. */
    rows: Int32Array;
    /** For a boundary condition. */
    normals?: Points['normals'];
    /** What the rows hold, where the method does not take the relation node by node. */
    parts?: RowPart[];
    /** Its rows hold neither an equation nor a condition of the file. Most are the method's own, for values that are no node's. */
    closing?: boolean;
}

/** An expression at some nodes, which a matrix combines into a group's rows. Without one, each node is its own row's. */
export interface RowPart {
    residual: Expr;
    /** For the bare field, these may be any of its values. */
    nodes: Int32Array;
    test?: SparseMatrix;
    /** Where it is taken, if not at nodes. `nodes` then only counts the points. */
    at?: Points;
    /** It is a flux, so each of its terms is one derivative short of the equation's. */
    onFaces?: boolean;
    /** From a field's values to a term, where that is not the method's own operator. */
    read?(term: FieldTerm): SparseMatrix | undefined;
}

/** Which relation fills each row. Row and unknown number i belong to the same field and node. */
export interface RowPlan {
    groups: RowGroup[];
    /** For each field, the boundary node of each of its ghosts. */
    ghosted: number[][];
    ghostNormals: Vector[][];
    /** Where each field's values start, and where the last one's end. Its ghosts follow its nodes, and the method's own values its ghosts. */
    offsets: number[];
    /** The nodes that only repeat those across a periodic seam. */
    copies: Int32Array;
    /** The same rows with convection lagged, whose Jacobian is the matrix of deferred correction. */
    deferred?: RowPlan;
}

/**
 * A value condition takes the place of its field's equation at the node. A flux condition joins it, and a
 * ghost node outside makes up the count: without one, errors near flux boundaries are a hundred times larger.
 * @param byRates keeps an equation for the rate of every field that no condition fixes, as explicit schemes and first-order systems need
 * @param wraps stencils reach round periodic seams, so that the nodes of one side are mere copies
 */
export function planRows(problem: Problem, geometry: Geometry, nodes: NodeSet, given: OtherLeaves, byRates: boolean, wraps: boolean): RowPlan {
    const structure = structureOf(problem);
    const slots = slotsOf(structure);
    const imposed = imposeConditions(structure, slots, withFlowConditions(problem, geometry), nodes, given, wraps);
    const copies = Int32Array.from(nodes.boundary.points.keys()).filter(node => wraps && originalOf(nodes, node) !== node);
    const kept = byRates ? structureOf(problem, true).equations : structure.equations;
    const plan: RowPlan = { groups: [], ghosted: [], ghostNormals: [], offsets: [0], copies };
    structure.equations.forEach((equation, field) => {
        const offset = plan.offsets[field];
        const own = imposed.map(all => all.filter((one, slot): one is Imposed => one !== undefined && slots[slot].field === field));
        const holds = equationHoldsAt(equation, field, problem, nodes, given);
        const ghosted: number[] = [], ghostNormals: Vector[] = [];
        const replaced = new Uint8Array(nodes.count);
        const byCondition = new Map<Relation, { node: number; row: number; normal: readonly number[]; twin?: number }[]>();
        own.forEach((conditions, node) => conditions.forEach(({ condition, normal, crosses, twin }) => {
            // At a corner the values along both edges already settle the slope and the curvature.
            if (replaced[node] && conditions[0].order === 0 && isCorner(nodes, node)) {
                return;
            }
            // With a ghost on both sides of an interface, neither flux is one-sided. In time, that would leave a ghost with no rate.
            const isDoubled = condition.joins && problem.solve.name !== 'transient' && nodes.boundary.contacts[node].length === 1 && structure.orders[field] === 2;
            const joins = replaced[node] || ((crosses || isDoubled) && holds[node] && structure.orders[field] > 1);
            const members = byCondition.get(condition) ?? [];
            byCondition.set(condition, members);
            members.push({ node, normal, twin, row: offset + (joins ? nodes.count + ghosted.push(node) - 1 : node) });
            ghostNormals.push(...(joins ? [vector(normal)] : []));
            replaced[node] ||= Number(!joins);
        }));
        const balances = field === problem.flow?.pressure ? cornerBalances(problem.flow, geometry, nodes, offset) : [];
        balances.forEach(({ nodes: [node] }) => { replaced[node] = 1; });
        copies.forEach(node => { replaced[node] = 1; });
        const ties = copies.length === 0 ? [] : [{ relation: { ...equation, residual: valueOf(field) }, field, nodes: copies, rows: copies.map(node => offset + node), closing: true,
            parts: joining(valueOf(field), copies, copies.map(node => originalOf(nodes, node))) }];
        const inner = Int32Array.from(replaced.keys()).filter(node => !replaced[node]);
        plan.groups.push({ relation: kept[field], field, nodes: inner, rows: inner.map(node => offset + node) }, ...[...byCondition].map(([relation, members]) => ({
            relation, field, nodes: Int32Array.from(members, ({ node }) => node), rows: Int32Array.from(members, ({ row }) => row),
            normals: members[0].normal.map((_, axis) => Float64Array.from(members, ({ normal }) => normal[axis])),
            parts: relation.joins ? joining(relation.residual, Int32Array.from(members, ({ node }) => node), Int32Array.from(members, ({ twin }) => twin as number)) : undefined,
        })), ...balances, ...ties);
        plan.ghosted.push(ghosted);
        plan.ghostNormals.push(ghostNormals);
        plan.offsets.push(offset + nodes.count + ghosted.length);
    });
    return plan;
}

function joining(residual: Expr, nodes: Int32Array, twins: Int32Array): RowPart[] {
    return [{ residual, nodes }, { residual: negate(residual), nodes: twins }];
}

/**
 * The same rows, filled with other relations.
 * @param rewrite takes a relation, or a part of it, and the whole
 */
export function rewritten(plan: RowPlan, rewrite: (residual: Expr, whole: Relation, part?: RowPart) => Expr): RowPlan {
    return { ...plan, deferred: plan.deferred && rewritten(plan.deferred, rewrite), groups: plan.groups.map(({ relation, parts, ...group }) => ({
        ...group, relation: { ...relation, residual: rewrite(relation.residual, relation) },
        parts: parts?.map(part => ({ ...part, residual: rewrite(part.residual, relation, part) })),
    })) };
}

export function partsOf({ parts, relation, nodes }: RowGroup): RowPart[] {
    return parts ?? [{ residual: relation.residual, nodes }];
}

/** Only the nodes that the matrix reads are evaluated, since the equation may not be finite at the others. */
export function tested(residual: Expr, test: SparseMatrix): RowPart {
    const nodes = Int32Array.from(new Set(test.columns)).sort(), places = new Map([...nodes].map((node, place) => [node, place]));
    return { residual, nodes, test: { ...test, columns: test.columns.map(node => places.get(node) as number) } };
}

/** By patch, the condition on a field that a node with no other patch has. With `ghostsOnly`, only one that fixes a ghost. */
export function conditionsByPatch({ groups, offsets }: RowPlan, field: number, { boundary, count }: NodeSet, ghostsOnly = false): Map<number, Relation> {
    return new Map(groups.filter(group => group.normals && group.field === field).flatMap(({ relation, nodes, rows }) => [...nodes]
        .filter((node, i) => boundary.contacts[node].length === 1 && (!ghostsOnly || rows[i] >= offsets[field] + count)).map(node => [boundary.contacts[node][0].patch, relation] as const)));
}

/** The group of a field's equation. */
export function equationOf({ groups }: RowPlan, field: number): RowGroup {
    return groups.find(group => group.field === field && !group.normals) as RowGroup;
}

function isCorner(nodes: NodeSet, node: number): boolean {
    return wallsAt(nodes, node).some(({ normal }, _, [first]) => inner(normal, first.normal) < 0.9);
}

/** On the axis of a radial problem the equation is infinite, or says no more than the condition. It is left out there. */
function equationHoldsAt(equation: Relation, field: number, { fields }: Problem, { domain, boundary }: NodeSet, given: OtherLeaves): boolean[] {
    const at = { cloud: cloudOf(boundary.points), normals: cloudOf(boundary.contacts.map(([{ normal }]) => normal)) };
    const { terms, slopes } = linearise(equation);
    const [residuals, ...values] = evaluate(compile([equation.residual, ...slopes]), at, domain, generically(given));
    const order = highestOrder(termsOf(equation, field));
    const lower = [...terms.keys()].filter(k => terms[k].field === field && totalOrder(terms[k].orders) === order - 1);
    return Array.from(normalCoefficients(equation, fields.length, at, domain, given)[field], (across, i) =>
        Number.isFinite(residuals[i]) && Math.abs(across) > 1e-11 * domain.size * Math.max(0, ...lower.map(k => Math.abs(values[k][i]))));
}
