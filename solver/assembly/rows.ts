import { totalOrder, Uses, type Problem, type Relation } from '../../language/index.js';
import { compile } from '../expressions/compile.js';
import { evaluate, type OtherLeaves } from '../expressions/evaluate.js';
import type { Geometry } from '../geometry/boundary.js';
import { cloudOf, gatherCloud, type Cloud, type Vector } from '../geometry/vectors.js';
import { isValueCondition } from '../nodes/corners.js';
import type { Contact, NodeSet } from '../nodes/node-set.js';
import { linearise } from './structure.js';

/** One relation, imposed at some nodes. */
export interface RowGroup {
    relation: Relation;
    nodes: Int32Array;
    /** The row of the system for each node. */
    rows: Int32Array;
    /** For a boundary condition. */
    normals?: Cloud;
}

/** Which relation fills each row. Row and unknown number i belong to the same node. */
export interface RowPlan {
    groups: RowGroup[];
    ghosted: number[];
}

interface Imposed {
    condition: Relation;
    normal: Vector;
}

/**
 * A value condition takes the place of the equation at its node. A flux condition joins it, and a ghost
 * node outside makes up the count: without one, errors near flux boundaries are a hundred times larger.
 */
export function planRows(problem: Problem, geometry: Geometry, nodes: NodeSet, given: OtherLeaves): RowPlan {
    const [equation] = problem.equations;
    const imposed = nodes.boundary.contacts.map(contacts => conditionAt(geometry, contacts));
    const flux = imposed.flatMap(({ condition }, node) => (isValueCondition(condition) ? [] : [node]));
    const holds = equationHoldsAt(equation, nodes, flux, cloudOf(flux.map(node => imposed[node].normal)), given);
    const ghosted = flux.filter((_, i) => holds[i]);
    const ghostRow = new Map(ghosted.map((node, i) => [node, nodes.count + i]));

    const inner = Int32Array.from({ length: nodes.count - imposed.length + ghosted.length }, (_, i) => ghosted[i] ?? imposed.length + i - ghosted.length);
    const byCondition = new Map<Relation, number[]>();
    imposed.forEach(({ condition }, node) => {
        const members = byCondition.get(condition) ?? [];
        byCondition.set(condition, members);
        members.push(node);
    });
    const groups = [...byCondition].map(([relation, members]): RowGroup => ({
        relation,
        nodes: Int32Array.from(members),
        rows: Int32Array.from(members, node => ghostRow.get(node) ?? node),
        normals: cloudOf(members.map(node => imposed[node].normal)),
    }));
    return { groups: [{ relation: equation, nodes: inner, rows: inner }, ...groups], ghosted };
}

/** Where conditions meet, a value wins over a flux; between equals, the later line. */
function conditionAt({ rules }: Geometry, contacts: readonly Contact[]): Imposed {
    const candidates = contacts.flatMap(({ patch, normal }) => rules[patch].flatMap(rule => rule.conditions.map(condition => ({ condition, normal }))));
    const precedence = (a: Imposed, b: Imposed): number => Number(isValueCondition(a.condition)) - Number(isValueCondition(b.condition))
        || a.condition.range.start.line - b.condition.range.start.line || a.condition.range.start.character - b.condition.range.start.character;
    return candidates.reduce((best, next) => (precedence(next, best) > 0 ? next : best));
}

/** On the axis of a radial problem the equation is infinite, or says no more than the condition. It is left out there. */
function equationHoldsAt(equation: Relation, nodes: NodeSet, members: number[], normals: Cloud, given: OtherLeaves): boolean[] {
    const { terms, slopes } = linearise(equation);
    const atRest: OtherLeaves = leaf => (leaf.uses & Uses.field ? 0 : given(leaf));
    const [residuals, ...values] = evaluate(compile([equation.residual, ...slopes]), { cloud: gatherCloud(nodes.points, members) }, nodes.domain, atRest);
    return members.map((node, i) => {
        const weight = (k: number): number => values[k][i] / nodes.spacing[node] ** totalOrder(terms[k].orders);
        const across = terms.reduce((sum, { orders }, k) =>
            sum + (totalOrder(orders) === 2 ? weight(k) * orders.reduce((product, order, axis) => product * normals[axis][i] ** order, 1) : 0), 0);
        return Number.isFinite(residuals[i]) && Math.abs(across) > 1e-9 * Math.max(...terms.map((_, k) => Math.abs(weight(k))));
    });
}
