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
