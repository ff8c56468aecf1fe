import { axisNames, constant, differentiate, type Expr, field, NotDifferentiable, type Orders, type Relation } from '../../language/index.js';
import { combinedRows, fromRows, rowOf, type SparseMatrix } from '../algebra/sparse.js';
import { Failure } from '../failure.js';
import type { Discretisation } from '../methods/method.js';
import type { Separation } from './principal.js';
import { partsOf, type RowGroup, type RowPart, type RowPlan } from './rows.js';

/** What a field's equation is, beyond its relation. */
export interface EquationForms {
    separation(field: number): Separation | undefined;
    /** What damping acts on, and its rate at each governed node, signed and scaled like the equation. */
    dissipation(field: number): { term: Expr; rates: Float64Array };
}

/** The plan of collocation, made over for what the methods add: their own values and rows, compact forms and damping. */
export function completed(plan: RowPlan, discretisations: readonly Discretisation[], forms: EquationForms): RowPlan {
    const offsets = discretisations.reduce((starts, { owner }) => [...starts, starts[starts.length - 1] + owner.length], [0]);
    const groups = plan.groups.flatMap((given): RowGroup[] => {
        const { field: own, relation } = given, offset = offsets[own], { owner, carried = [], closing, compact, damping, expansion } = discretisations[own];
        const taken = new Set(given.normals ? [] : closing?.places), isLeft = (_: number, i: number): boolean => !taken.has(given.nodes[i]);
        const group = { ...given, nodes: given.nodes.filter(isLeft), rows: given.rows.filter(isLeft).map(row => row - plan.offsets[own] + offset) };
        if (group.normals) {
            return [group];
        }
        const onValues = (test: SparseMatrix, residual = field(own)): RowPart => ({ residual, nodes: Int32Array.from(owner.keys()), test });
        const separation = compact && forms.separation(own), loads = compact?.loads;
        if (compact && separation) {
            group.parts = [tested(compact.values ? separation.rest : separation.whole, compact.test), ...(compact.values ? [onValues(compact.values)] : []),
                ...(loads ? [tested(constant(1), fromRows(loads.length, i => ({ columns: [0], values: [loads[i]] })))] : [])];
        }
        if (damping) {
            const { term, rates } = forms.dissipation(own);
            group.parts = [...partsOf(group), onValues(fromRows(rates.length, i => combinedRows([[rates[i], rowOf(damping, group.nodes[i])]])), term)];
        }
        const differentiated = carried.flatMap(({ orders, places, governed: nodes }) => (nodes
            ? [{ field: own, nodes, rows: nodes.map(node => offset + places[node]), relation: differentiatedAlong(relation, orders), closing: true }] : []));
        const closed = closing && {
            field: own, relation: { ...relation, residual: field(own) }, closing: true,
            parts: [onValues(closing.matrix), ...(closing.test ? [tested((forms.separation(own) as Separation).rest, closing.test)] : [])],
            nodes: closing.places.map(place => owner[place]), rows: closing.places.map(place => offset + place),
        };
        const surplus = expansion && { field: own, relation, closing: true, nodes: expansion.surplus.nodes, rows: expansion.surplus.places.map(place => offset + place) };
        return [group, ...differentiated, ...(closed ? [closed] : []), ...(surplus ? [surplus] : [])];
    });
    return { ...plan, groups, offsets };
}

/** Only the nodes that the matrix reads are evaluated, since the equation may not be finite at the others. */
function tested(residual: Expr, test: SparseMatrix): RowPart {
    const nodes = Int32Array.from(new Set(test.columns)).sort(), places = new Map([...nodes].map((node, place) => [node, place]));
    return { residual, nodes, test: { ...test, columns: test.columns.map(node => places.get(node) as number) } };
}

export function derivativeOf(expr: Expr, orders: Orders): Expr {
    return axisNames.flatMap((name, axis) => new Array<typeof name>(orders[axis]).fill(name)).reduce((inner, name) => differentiate(inner, name), expr);
}

function differentiatedAlong({ residual, range }: Relation, orders: Orders): Relation {
    try {
        return { residual: derivativeOf(residual, orders), range };
    } catch (error) {
        throw error instanceof NotDifferentiable ? new Failure('input', "This method must differentiate the equation in space, and cannot. Use 'fd' or 'rbffd'.", range) : error;
    }
}
