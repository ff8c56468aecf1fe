import { totalOrder, type Orders } from '../../language/index.js';
import type { Arithmetic } from '../algebra/precision/arithmetic.js';
import { transposed } from '../algebra/precision/dense-lu.js';
import { distance, vectorBy } from '../geometry/vectors.js';
import { orderAmong, radialChain, type Functional } from './functionals.js';
import type { Kernel } from './kernels.js';
import { monomialDerivative, monomials } from './polynomials.js';

/** The functions on which a stencil is exact. */
export interface Basis<T> {
    /** For each functional, what it gives on each function. */
    rows(functionals: readonly Functional[]): T[][];
    /** Combinations of the functions' coefficients that must vanish. */
    constraints: T[][];
    /** For each function, how many round-offs its values may be out by, beyond those of their own size. */
    doubts?: readonly number[];
    /** A quicker way to evaluate one combination of the functions than by `rows`. */
    combined?(coefficients: readonly T[]): (functionals: readonly Functional[]) => T[];
}

function timesMonomial<T>(numbers: Arithmetic<T>, value: T, point: readonly T[], exponents: Orders): T {
    let product = value;
    for (let axis = 0; axis < 3; axis++) {
        for (let i = 0; i < exponents[axis]; i++) {
            product = numbers.multiply(product, point[axis]);
        }
    }
    return product;
}

export function polynomialBasis<T>(numbers: Arithmetic<T>, dimension: number, degree: number): Basis<T> {
    const all = monomials(dimension, degree);
    const row = ({ point, terms }: Functional): T[] => {
        const place = point.map(coordinate => numbers.from(coordinate));
        return all.map(exponents => terms.reduce((total, { coefficient, orders }) => {
            const factor = monomialDerivative(exponents, orders, [1, 1, 1]);
            return factor === 0 ? total : numbers.add(total,
                timesMonomial(numbers, numbers.multiply(numbers.from(coefficient), numbers.from(factor)), place, vectorBy(axis => exponents[axis] - orders[axis])));
        }, numbers.from(0)));
    };
    return { rows: functionals => functionals.map(row), constraints: [] };
}

/** Each centre acts on the kernel's second argument. With the data as centres, that is symmetric Hermite interpolation. */
export function kernelBasis<T>(numbers: Arithmetic<T>, kernel: Kernel, square: T, centres: readonly Functional[]): Basis<T> {
    const places = centres.map(({ point }) => point.map(coordinate => numbers.from(coordinate)));
    const depths = centres.map(centre => orderAmong([centre]));

    const entry = ({ terms }: Functional, centre: Functional, offset: T[], levels: T[]): T => {
        if (levels.length === 1 && terms.length === 1 && centre.terms.length === 1 && terms[0].coefficient === 1 && centre.terms[0].coefficient === 1) {
            return levels[0];
        }
        let total = numbers.from(0);
        for (const { coefficient, orders: [i, j, k] } of terms) {
            for (const { coefficient: other, orders } of centre.terms) {
                let part = numbers.from(0);
                for (const { factor, exponents, level } of radialChain(i + orders[0], j + orders[1], k + orders[2])) {
                    part = numbers.add(part, timesMonomial(numbers, numbers.multiply(numbers.from(factor), levels[level]), offset, exponents));
                }
                // Each derivative on the second argument changes the sign.
                total = numbers.add(total, numbers.multiply(numbers.multiply(part, numbers.from(coefficient)), numbers.from(totalOrder(orders) % 2 ? -other : other)));
            }
        }
        return total;
    };

    const rows = (functionals: readonly Functional[]): T[][] => {
        const symmetric = functionals === centres;
        const result = functionals.map((): T[] => []);
        // Functionals in a row at one point share the kernel's values there.
        for (let first = 0, end = 0; first < functionals.length; first = end) {
            const { point } = functionals[first];
            for (end++; !symmetric && end < functionals.length && distance(functionals[end].point, point) === 0;) {
                end++;
            }
            const [x, y, z] = point.map(coordinate => numbers.from(coordinate)), depth = orderAmong(functionals.slice(first, end));
            for (let k = 0; k < centres.length; k++) {
                if (symmetric && k < first) {
                    result[first].push(result[k][first]);
                    continue;
                }
                const offset = [numbers.subtract(x, places[k][0]), numbers.subtract(y, places[k][1]), numbers.subtract(z, places[k][2])];
                const levels = kernel.derivatives(numbers, numbers.dot(offset, offset, 0, 3), square, depth + depths[k]);
                for (let i = first; i < end; i++) {
                    result[i].push(entry(functionals[i], centres[k], offset, levels));
                }
            }
        }
        return result;
    };
    return { rows, constraints: [] };
}

/** Adds polynomials. The coefficients of the other functions, one for each centre, must then be orthogonal to them. */
export function withPolynomials<T>(numbers: Arithmetic<T>, basis: Basis<T>, centres: readonly Functional[], dimension: number, degree: number): Basis<T> {
    if (degree < 0) {
        return basis;
    }
    const polynomials = polynomialBasis(numbers, dimension, degree);
    const known = polynomials.rows(centres), zeros = known[0].map(() => numbers.from(0));
    return {
        rows(functionals) {
            const more = functionals === centres ? known : polynomials.rows(functionals);
            return basis.rows(functionals).map((row, i) => row.concat(more[i]));
        },
        constraints: transposed(known).map(row => row.concat(zeros)),
        doubts: basis.doubts,
    };
}
