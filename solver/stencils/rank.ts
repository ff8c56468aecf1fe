import { totalOrder } from '../../language/index.js';
import { addWithin, productWithin } from '../algebra/arrays.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { inUnit, ofMonomial, reachOf, type Functional } from './functionals.js';
import { monomials, termCount } from './polynomials.js';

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
    // What the first few carry, they all do.
    const few = Math.ceil(1.5 * termCount(dimension, highest));
    if (few < data.length && carriedBy(data.slice(0, few), targets, dimension, highest).determined === highest) {
        return { determined: highest, exact: highest };
    }
    const size = reachOf(data), all = [...data, ...targets].map(functional => inUnit(functional, size)), height = all.length;
    const terms = monomials(dimension, highest), columns = new Float64Array(height * (Math.min(terms.length, data.length) + 1)), carried = { determined: highest, exact: highest };
    let found = 0;
    for (const exponents of terms) {
        const at = found * height;
        for (let i = 0; i < height; i++) {
            columns[at + i] = ofMonomial(all[i], exponents);
        }
        const whole = Math.sqrt(productWithin(columns, at, at, data.length));
        for (let step = 0; step < 2 * found; step++) {
            addWithin(columns, at, -productWithin(columns, at, step % found * height, data.length), step % found * height, height);
        }
        const rest = Math.sqrt(productWithin(columns, at, at, data.length));
        if (rest > leastRest * whole && rest > 1e-13 && found < data.length) {
            for (let i = 0; i < height; i++) {
                columns[at + i] /= rest;
            }
            found++;
            continue;
        }
        carried.determined = Math.min(carried.determined, totalOrder(exponents) - 1);
        if (largestMagnitude(columns.subarray(at + data.length, at + height)) > 1e-6) {
            return { ...carried, exact: totalOrder(exponents) - 1 };
        }
    }
    return carried;
}
