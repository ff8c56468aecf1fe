import { type Orders, totalOrder } from '../../language/index.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { vectorBy, type Vector } from '../geometry/vectors.js';
import { binomial, factorial, monomialDerivative, monomials, wholePower } from './polynomials.js';

export interface Derivative {
    coefficient: number;
    orders: Orders;
}

/** A combination of derivatives at a point: a stencil's datum, or its target. */
export interface Functional {
    point: Vector;
    terms: readonly Derivative[];
}

export const valueOrders: Orders = [0, 0, 0];
export const origin: Vector = [0, 0, 0];
const valueTerms = [{ coefficient: 1, orders: valueOrders }];

export function valueAt(point: Vector): Functional {
    return { point, terms: valueTerms };
}

export function derivativeAt(point: Vector, orders: Orders): Functional {
    return { point, terms: [{ coefficient: 1, orders }] };
}

export function orderOfTerms(terms: readonly Derivative[]): number {
    return terms === valueTerms ? 0 : terms.reduce((order, { orders }) => Math.max(order, totalOrder(orders)), 0);
}

/** The highest derivative that any of them takes. */
export function orderAmong(functionals: readonly Functional[]): number {
    return functionals.reduce((order, { terms }) => Math.max(order, orderOfTerms(terms)), 0);
}

/** The distance from the origin to the farthest. */
export function reachOf(functionals: readonly Functional[]): number {
    let square = 0;
    for (const { point } of functionals) {
        square = Math.max(square, point[0] * point[0] + point[1] * point[1] + point[2] * point[2]);
    }
    return Math.sqrt(square) || 1;
}

/** The same in a larger unit of length, and divided by the power of two, `factor`, that brings its coefficients near 1. */
export function inUnit({ point, terms }: Functional, size: number): Functional & { factor: number } {
    const moved: Vector = [point[0] / size, point[1] / size, point[2] / size];
    if (terms === valueTerms) {
        return { point: moved, terms, factor: 1 };
    }
    const coefficients = terms.map(({ coefficient, orders }) => coefficient / wholePower(size, totalOrder(orders)));
    const factor = 2 ** Math.round(Math.log2(largestMagnitude(coefficients) || 1));
    return { point: moved, terms: terms.map(({ orders }, k) => ({ coefficient: coefficients[k] / factor, orders })), factor };
}

export function ofMonomial({ point, terms }: Functional, exponents: Orders): number {
    let total = 0;
    for (const { coefficient, orders } of terms) {
        total += coefficient * monomialDerivative(exponents, orders, point);
    }
    return total;
}

/** factor · x^exponents · F⁽ˡᵉᵛᵉˡ⁾(r²). */
export interface RadialTerm {
    factor: number;
    exponents: Orders;
    level: number;
}

const chains = new Map<number, RadialTerm[]>();

/** A derivative of F(r²), in terms of the derivatives of F. */
export function radialChain(i: number, j: number, k: number): RadialTerm[] {
    const key = (i * 100 + j) * 100 + k;
    let chain = chains.get(key);
    if (!chain) {
        const along = (order: number): { factor: number; exponent: number; level: number }[] => Array.from({ length: (order >> 1) + 1 }, (_, pairs) => ({
            factor: Math.round(factorial(order) / factorial(pairs) / factorial(order - 2 * pairs)) * 2 ** (order - 2 * pairs),
            exponent: order - 2 * pairs, level: order - pairs,
        }));
        chain = along(i).flatMap(x => along(j).flatMap(y => along(k).map((z): RadialTerm =>
            ({ factor: x.factor * y.factor * z.factor, exponents: [x.exponent, y.exponent, z.exponent], level: x.level + y.level + z.level }))));
        chains.set(key, chain);
    }
    return chain;
}

/** The Laplacian to a power, as partial derivatives. */
export function laplacianTerms(dimension: number, power: number): Derivative[] {
    return monomials(dimension, power).filter(halves => totalOrder(halves) === power)
        .map(([i, j, k]) => ({ coefficient: binomial(power, i) * binomial(power - i, j), orders: [2 * i, 2 * j, 2 * k] }));
}

export function along(axis: number, order: number): Orders {
    return vectorBy(other => (other === axis ? order : 0));
}
