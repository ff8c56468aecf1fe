import { totalOrder, type Orders } from '../../language/index.js';
import { combinedRows, fromRows, type SparseMatrix, type SparseRow } from '../algebra/sparse.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Discretisation, NodalDerivative, Request } from './method.js';

/** A derivative at a node, from values and from the same derivative at other nodes. */
export interface CompactFormula {
    values: SparseRow;
    data?: SparseRow;
}

/** Room for a derivative at every node, after `first` other values. It is stored times the spacing, so that it is no larger than the field. */
export function nodalDerivative({ count, spacing }: NodeSet, orders: Orders, first: number): NodalDerivative {
    return { orders, places: Int32Array.from(spacing.keys(), node => first + node), scales: spacing.subarray(0, count).map(h => h ** totalOrder(orders)) };
}

/** A combination of a carried derivative at some nodes, as one of the field's values. */
export function onCarried({ places, scales }: NodalDerivative, { columns, values }: SparseRow): SparseRow {
    return { columns: columns.map(node => places[node]), values: values.map((weight, k) => weight / scales[columns[k]]) };
}

export function atNode(node: number, weight = 1): SparseRow {
    return { columns: [node], values: [weight] };
}

/** The node's own value is listed too, so that every row has a diagonal entry. */
export function carriedOperator(derivative: NodalDerivative): SparseMatrix {
    return fromRows(derivative.places.length, node => combinedRows([[1, onCarried(derivative, atNode(node))], [0, atNode(node)]]));
}

/** The row that holds a carried derivative to its formula. */
export function closingRow(derivative: NodalDerivative, node: number, { values, data = { columns: [], values: [] } }: CompactFormula): SparseRow {
    const scale = derivative.scales[node];
    return combinedRows([[scale, onCarried(derivative, atNode(node))], [-scale, onCarried(derivative, data)], [-scale, values]]);
}

/** Makes some derivatives unknowns, each held by a compact formula. Solving for them first would fill whole lines of the matrix. */
export function withCompactDerivatives(plain: Discretisation, nodes: NodeSet, derivatives: readonly Orders[],
    formulaAt: (derivative: number, node: number) => CompactFormula): Discretisation {
    const first = plain.owner.length, total = derivatives.length * nodes.count;
    const carried = derivatives.map((orders, k) => nodalDerivative(nodes, orders, first + k * nodes.count)), operators = carried.map(carriedOperator);
    const matrix = fromRows(total, row => {
        const [k, node] = [Math.floor(row / nodes.count), row % nodes.count];
        return closingRow(carried[k], node, formulaAt(k, node));
    });
    const shared = {
        carried, owner: Int32Array.from({ length: first + total }, (_, i) => (i < first ? plain.owner[i] : (i - first) % nodes.count)),
        closing: { places: Int32Array.from({ length: total }, (_, i) => first + i), matrix },
    };
    return {
        ...plain, ...shared,
        operator: orders => operators[derivatives.findIndex(one => one.join() === orders.join())] ?? plain.operator(orders),
        sharper() {
            const sharper = plain.sharper();
            return sharper && { ...sharper, ...shared };
        },
    };
}

/** The first and second derivatives along an axis that are read inside the domain. One that only conditions read needs no unknowns. */
export function lineDerivatives({ derivatives, inner }: Request): Orders[] {
    return derivatives.filter(orders => totalOrder(orders) <= 2 && Math.max(...orders) === totalOrder(orders) && inner.some(one => one.join() === orders.join()));
}
