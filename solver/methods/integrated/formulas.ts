// Stencils with the equation's operator among their data. The equation gives that operator as minus its rest.
import type { Orders } from '../../../language/index.js';
import { combinedRows, fromRows, type SparseMatrix, type SparseRow } from '../../algebra/sparse.js';
import { everyNode } from '../../nodes/node-set.js';
import { atNode } from '../compact.js';
import type { Discretisation, Principal } from '../method.js';
import { borrowed } from '../splines.js';
import type { Operators } from './by-axes.js';
import type { Quantity } from './networks.js';
import { Site } from './site.js';

/** `values` times the field, plus `test` times the rest of the equation at the nodes, is zero. */
export interface Formula {
    values: SparseRow;
    test: SparseRow;
}

/** A stencil's datum or target: the operator at a node, or a quantity that a row gives. */
export interface Known {
    node: number;
    quantity: Quantity;
    row?: SparseRow;
}

/** @param weights of the members, then of the data */
export function formulaOf(members: readonly number[], data: readonly Omit<Known, 'quantity'>[], target: Omit<Known, 'quantity'>, weights: readonly number[]): Formula {
    const parts = [...data.map((datum, k) => [weights[members.length + k], datum] as const), [-1, target] as const];
    return {
        values: combinedRows([[1, { columns: members, values: weights }], ...parts.flatMap(([weight, { row }]) => (row ? [[weight, row] as const] : []))]),
        test: combinedRows(parts.flatMap(([weight, { node, row }]) => (row ? [] : [[-weight, atNode(node)] as const]))),
    };
}

/** Some formulas as matrices. What the stencils' operator lacks of the equation's is taken explicitly, with the rest. */
export function matricesOf(site: Site, { derivatives, coefficients }: Principal, formulas: readonly Formula[], lacking: (k: number, coefficient: number) => number):
    { values: SparseMatrix; test: SparseMatrix } {
    const read = formulas.flatMap(({ test }) => test.columns);
    const remainders = derivatives.map((orders, k) => ({ k, wanted: read.filter(node => lacking(k, coefficients[k][node]) !== 0), orders })).filter(({ wanted }) => wanted.length > 0)
        .map(({ k, wanted, orders }) => ({ k, rows: site.explicit(orders, wanted) }));
    return {
        test: fromRows(formulas.length, i => formulas[i].test),
        values: fromRows(formulas.length, i => {
            const { values, test } = formulas[i];
            return remainders.length === 0 ? values : combinedRows([[1, values], ...remainders.flatMap(({ k, rows }) => test.columns.flatMap((node, j) => {
                const share = lacking(k, coefficients[k][node]);
                return share === 0 ? [] : [[test.values[j] * share, rows[node]] as const];
            }))]);
        }),
    };
}

/**
 * @param formulas by node. Where there is none, the equation is taken explicitly
 * @param taken the coefficient that the stencils give each derivative of the principal part, where the equation has this one
 */
export function compactForm(site: Site, principal: Principal, formulas: readonly (Formula | undefined)[], taken: (orders: Orders, coefficient: number) => number, exact: number,
    more: Partial<Operators> = {}): Omit<Discretisation, 'description'> {
    const { request, request: { nodes, governed }, around, walls } = site, { derivatives, coefficients, others } = principal, bare = governed.filter(node => !formulas[node]);
    site.checkServed(governed.filter(node => node >= walls && formulas[node]).length);
    const explicit = derivatives.map(orders => site.explicit(orders, bare)), plain = (node: number): Formula => ({
        test: atNode(node), values: combinedRows(derivatives.map((orders, k) => [taken(orders, coefficients[k][node]), explicit[k][node]])),
    });
    const compact = matricesOf(site, principal, Array.from(governed, node => formulas[node] ?? plain(node)), (k, coefficient) => coefficient - taken(derivatives[k], coefficient));
    const operators = new Map(others.derivatives.map(orders => {
        const rows = more.operator?.(orders) ? [] : site.explicit(orders, others.rows);
        return [orders.join(), more.operator?.(orders) ?? fromRows(nodes.count, node => rows[node])];
    }));
    const lent = borrowed(around, { ...request, rows: everyNode(nodes) }, exact), own = { owner: around.owner, ...more };
    return {
        ...own, compact, interpolate: lent.interpolate, operator: orders => operators.get(orders.join()) as SparseMatrix,
        sharper() {
            const splines = lent.sharper();
            return splines && { ...splines, ...own, operator: splines.operator, compact: { test: compact.test } };
        },
    };
}
