import { axisNames, constant, differentiate, type Expr, field, type FieldTerm, NotDifferentiable, type Orders, type Relation } from '../../language/index.js';
import { combinedRows, fromRows, rowOf, type SparseMatrix } from '../algebra/sparse.js';
import { Failure } from '../failure.js';
import type { Discretisation } from '../methods/method.js';
import type { NodeSet } from '../nodes/node-set.js';
import { upwinded } from './convection.js';
import { balanceOf, totalOf } from './fluxes.js';
import type { Separation } from './principal.js';
import { conditionsByPatch, type RowGroup, type RowPart, type RowPlan, tested } from './rows.js';
import { Volumes } from './volumes.js';

/** What a field's equation is, beyond its relation. */
export interface EquationForms {
    separation(field: number): Separation | undefined;
    /** What damping acts on, and its rate at each governed node, signed and scaled like the equation. */
    dissipation(field: number): { term: Expr; rates: Float64Array };
}

/** The plan of collocation, made over for what the methods add: their own values and rows, compact forms, control volumes, upwinding and damping. */
export function completed(plan: RowPlan, nodes: NodeSet, discretisations: readonly Discretisation[], forms: EquationForms): RowPlan {
    const offsets = discretisations.reduce((starts, { owner }) => [...starts, starts[starts.length - 1] + owner.length], [0]);
    const volumes = new Volumes(nodes, discretisations), { dimension } = nodes.domain, kind = discretisations[0].upwind?.kind;
    const deferredParts = new Map<RowGroup, RowPart[]>();
    const balancesOf = (group: RowGroup): ReturnType<Volumes['rowsOf']> => volumes.rowsOf(group.field, group.nodes, group.relation, conditionsByPatch(plan, group.field, nodes, true));
    /** The parts of an equation's rows, with its convection as it stands or taken in some way from upstream. */
    const partsMaker = (group: RowGroup): (how?: string) => RowPart[] => {
        const { field: own, relation: { residual } } = group, { compact, damping, volume, upwind } = discretisations[own], balances = volume && balancesOf(group);
        const separation = compact && !volume && forms.separation(own), loads = compact?.loads, dissipation = damping && forms.dissipation(own);
        const damped = dissipation ? [onValues(discretisations[own], fromRows(group.nodes.length, i => combinedRows([[dissipation.rates[i], rowOf(damping, group.nodes[i])]])), dissipation.term)] : [];
        if (compact && separation) {
            return () => [tested(compact.values ? separation.rest : separation.whole, compact.test), ...(compact.values ? [onValues(discretisations[own], compact.values, field(own))] : []),
                ...(loads ? [tested(constant(1), fromRows(loads.length, i => ({ columns: [0], values: [loads[i]] })))] : []), ...damped];
        }
        const read = ({ orders, taken }: FieldTerm): SparseMatrix | undefined =>
            (taken === 'before' || taken === 'after' ? upwind?.slope(orders.indexOf(1), taken === 'before' ? -1 : 1) : undefined);
        return how => {
            const atNodes = how ? totalOf(upwinded(residual, own, dimension, how, false).source) : residual;
            const parts = balances?.(how ? upwinded(residual, own, dimension, how, true) : balanceOf(residual, dimension), atNodes) ?? [{ residual: atNodes, nodes: group.nodes }];
            return [...parts.map(part => ({ read, ...part })), ...damped];
        };
    };
    const groups = plan.groups.flatMap((given): RowGroup[] => {
        const { field: own, relation } = given, offset = offsets[own], { owner, carried = [], closing, surplus, volume } = discretisations[own];
        const taken = new Set(given.normals ? [] : closing?.places), isLeft = (_: number, i: number): boolean => !taken.has(given.nodes[i]);
        const group = { ...given, nodes: given.nodes.filter(isLeft), rows: given.rows.filter(isLeft).map(row => row - plan.offsets[own] + offset) };
        if (group.normals || group.closing) {
            return [group];
        }
        const partsWith = partsMaker(group);
        group.parts = partsWith(kind === 'first_order' ? kind : undefined);
        deferredParts.set(group, kind && kind !== 'first_order' ? partsWith(kind) : []);
        const differentiated = carried.flatMap(({ orders, places, governed }) => (governed
            ? [{ field: own, nodes: governed, rows: governed.map(node => offset + places[node]), relation: differentiatedAlong(relation, orders), closing: true }] : []));
        const closed = closing && {
            field: own, relation: { ...relation, residual: field(own) }, closing: true,
            parts: [onValues(discretisations[own], closing.matrix, field(own)), ...(closing.test ? [tested((forms.separation(own) as Separation).rest, closing.test)] : [])],
            nodes: closing.places.map(place => owner[place]), rows: closing.places.map(place => offset + place),
        };
        const further: RowGroup[] = surplus ? [{ field: own, relation, closing: true, nodes: surplus.nodes, rows: surplus.places.map(place => offset + place) }] : [];
        further.filter(() => surplus?.balanced && volume).forEach(one => { one.parts = balancesOf(one)(balanceOf(relation.residual, dimension), relation.residual); });
        return [group, ...differentiated, ...(closed ? [closed] : []), ...further];
    });
    volumes.finish();
    const whole = { ...plan, groups, offsets };
    return !kind || kind === 'first_order' ? whole : { ...whole, deferred: { ...whole, groups: groups.map(group => ({ ...group, parts: deferredParts.get(group) ?? group.parts })) } };
}

function onValues({ owner }: Discretisation, test: SparseMatrix, residual: Expr): RowPart {
    return { residual, nodes: Int32Array.from(owner.keys()), test };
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
