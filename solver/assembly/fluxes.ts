// An equation as a balance: the divergence of a flux, plus a source.
import { constant, divide, type Expr, field, fieldTerms, isConstant, multiply, negate, sum, totalOrder, Uses } from '../../language/index.js';
import { vectorBy } from '../geometry/vectors.js';
import { highestOrder } from './structure.js';

export interface Summand {
    factor: Expr;
    term: Expr;
}

/** Each is a sum. */
export interface Balance {
    /** By axis. */
    fluxes: Summand[][];
    source: Summand[];
}

/** A formula that reuses its own sums could have more terms than there is room for. */
const mostTerms = 2000;

/** @param varying what a factor must not depend on, to be taken out of a sum */
export function summandsOf(root: Expr, varying = Uses.space | Uses.field): Summand[] {
    const found: Summand[] = [], left = [{ factor: constant(1), term: root }];
    for (let next = left.pop(); next; next = left.pop()) {
        const { factor, term } = next, isFactor = (expr: Expr): boolean => !(expr.uses & varying);
        const { name, operands: [a, b] } = term.kind === 'operation' && term.uses & Uses.field && found.length < mostTerms ? term : { name: '', operands: [] };
        const parts = name === 'add' ? [[factor, a], [factor, b]] : name === 'subtract' ? [[factor, a], [negate(factor), b]] : name === 'negate' ? [[negate(factor), a]]
            : name === 'multiply' && isFactor(a) ? [[multiply(factor, a), b]] : name === 'multiply' && isFactor(b) ? [[multiply(factor, b), a]]
                : name === 'divide' && isFactor(b) ? [[divide(factor, b), a]] : undefined;
        left.push(...parts?.map(([own, rest]) => ({ factor: own, term: rest })) ?? []);
        found.push(...(parts || isConstant(term, 0) ? [] : [next]));
    }
    return found;
}

export function totalOf(summands: readonly Summand[]): Expr {
    return sum(summands.map(({ factor, term }) => multiply(factor, term)));
}

/** A divergence or a derivative is a flux if its coefficient is the same everywhere. A mixed derivative is shared among its axes. */
export function balanceOf(residual: Expr, dimension: number): Balance {
    const balance: Balance = { fluxes: Array.from({ length: dimension }, () => []), source: [] };
    for (const { factor, term } of summandsOf(residual)) {
        if (term.kind === 'divergence') {
            term.flux.forEach((flux, axis) => balance.fluxes[axis].push(...summandsOf(multiply(factor, flux))));
        } else if (term.kind === 'field' && totalOrder(term.orders) > 0) {
            balance.fluxes.forEach((fluxes, axis) => term.orders[axis] > 0 && fluxes.push({
                factor: multiply(factor, constant(term.orders[axis] / totalOrder(term.orders))),
                term: field(term.field, vectorBy(other => term.orders[other] - Number(other === axis)), term.timeOrder),
            }));
        } else {
            balance.source.push({ factor, term });
        }
    }
    return balance;
}

/** The highest derivative in space of one field that an expression reads; −1 if it reads none. */
export function orderIn(expr: Expr, own: number): number {
    return highestOrder(fieldTerms([expr]).filter(term => term.field === own));
}
