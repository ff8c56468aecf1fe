import type { Orders } from '../../language/index.js';

/** The exponents of the monomials up to a total degree, lowest degree first. */
export function monomials(dimension: number, degree: number): Orders[] {
    const terms: Orders[] = [];
    for (let total = 0; total <= degree; total++) {
        for (let k = 0; k <= (dimension > 2 ? total : 0); k++) {
            for (let j = 0; j <= (dimension > 1 ? total - k : 0); j++) {
                terms.push([total - j - k, j, k]);
            }
        }
    }
    return terms;
}

/** For whole exponents from 0; much faster than `**`. */
export function wholePower(base: number, exponent: number): number {
    let value = 1;
    for (let i = 0; i < exponent; i++) {
        value *= base;
    }
    return value;
}

export function monomialDerivative(exponents: Orders, orders: Orders, point: ArrayLike<number>): number {
    let value = 1;
    for (let axis = 0; axis < 3; axis++) {
        for (let i = 0; i < orders[axis]; i++) {
            value *= exponents[axis] - i;
        }
        value *= wholePower(point[axis], exponents[axis] - orders[axis]);
    }
    return value;
}

export function factorial(n: number): number {
    return n < 2 ? 1 : n * factorial(n - 1);
}

export function binomial(n: number, k: number): number {
    let value = 1;
    for (let i = 0; i < k; i++) {
        value = value * (n - i) / (i + 1);
    }
    return value;
}

/** 0 for a degree of −1. */
export function termCount(dimension: number, degree: number): number {
    return binomial(degree + dimension, dimension);
}

/** The lowest degree that has this many terms. */
export function degreeHolding(dimension: number, count: number): number {
    let degree = 0;
    while (termCount(dimension, degree) < count) {
        degree++;
    }
    return degree;
}
