import { totalOrder } from '../../language/index.js';
import { doubles } from '../algebra/precision/arithmetic.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { inUnit, ofMonomial, reachOf, type Functional } from './functionals.js';
import { monomials } from './polynomials.js';

/** What a stencil's data can tell of polynomials. */
export interface Carried {
    /** The highest degree whose polynomials the data determine. */
    determined: number;
    /** The highest degree on which some weights give every target exactly. A symmetric stencil may pass the other. */
    exact: number;
}

/** A monomial this near to a combination of earlier ones, on the data, is one. */
const leastRest = 1e-8;

/** Orthogonalises the monomials on the data, up to a degree. Each carries along what the targets make of it. */
export function carriedBy(data: readonly Functional[], targets: readonly Functional[], dimension: number, highest: number): Carried {
    const size = reachOf(data), all = [...data, ...targets].map(functional => inUnit(functional, size));
    const found: number[][] = [], carried = { determined: highest, exact: highest };
    for (const exponents of monomials(dimension, highest)) {
        const column = all.map(functional => ofMonomial(functional, exponents));
        const norm = (): number => Math.sqrt(doubles.dot(column, column, 0, data.length));
        const whole = norm();
        for (const earlier of [...found, ...found]) {
            const share = doubles.dot(earlier, column, 0, data.length);
            for (let i = 0; i < column.length; i++) {
                column[i] -= share * earlier[i];
            }
        }
        const rest = norm();
        if (rest > leastRest * whole && rest > 1e-13 && found.length < data.length) {
            found.push(column.map(entry => entry / rest));
            continue;
        }
        carried.determined = Math.min(carried.determined, totalOrder(exponents) - 1);
        if (largestMagnitude(column.slice(data.length)) > 1e-6) {
            return { ...carried, exact: totalOrder(exponents) - 1 };
        }
    }
    return carried;
}
