import { productWithin, scalarProduct, zeroes } from '../../algebra/arrays.js';
import { scratchFor } from '../../algebra/kernels.js';
import { largestMagnitude } from '../../algebra/sparse.js';
import type { Basis } from '../bases.js';
import { orderAmong, type Functional } from '../functionals.js';
import { degreeHolding, termCount } from '../polynomials.js';
import { Expansion, lastDegree } from './expansion.js';
import { splitByDegree, type Split } from './factor.js';
import { polynomialPart } from './polynomials.js';

/** Past this the expansion is too long to be worth having. */
const mostEntries = 2e7;

export interface QrBasis extends Basis<number> {
    /** The terms that were kept. */
    length: number;
    /** How far, as a share, passing over columns may have moved it from the Gaussians' own span. */
    departure: number;
}

/**
 * RBF-QR: a basis that spans the Gaussians about the centres, and stays well conditioned as they flatten. Every
 * point at which it is used must lie in the unit ball.
 * @param degree of the polynomials added to the Gaussians, or −1
 * @param order the highest derivative that will be taken
 */
export function qrBasis(dimension: number, shape: number, centres: readonly Functional[], degree: number, order: number): QrBasis | undefined {
    for (let top = degreeHolding(dimension, centres.length); top <= centres.length + 2 * order;) {
        const last = lastDegree(dimension, shape, top, order, degree >= 0);
        if (termCount(dimension, last) * centres.length > mostEntries) {
            return undefined;
        }
        const expansion = Expansion.of(dimension, last), { degrees } = expansion, size = centres.length;
        const split = splitByDegree(row => expansion.coefficients(centres[row], shape), size, degrees, dimension === 1 && orderAmong(centres) === 0);
        const reached = split ? degrees[split.leading[centres.length - 1]] : last + 1 + (last >> 3);
        if (split && reached <= top) {
            return basisOf(expansion, shape, split, degree);
        }
        top = reached;
    }
    return undefined;
}

function basisOf(expansion: Expansion, shape: number, split: Split, degree: number): QrBasis {
    const { terms, degrees } = expansion, { leading, others, solved, magnifications } = split;
    const top = degrees[leading[leading.length - 1]], width = others.length;
    const added = degree < 0 ? { tails: [], constraints: [] } : polynomialPart(expansion, shape, split, degree);
    const count = leading.length + added.tails.length;
    // Each function is its leading term, if it has one, and a tail of the terms that do not lead.
    const tails = new Float64Array(count * width), doubts = zeroes(count).fill(largestMagnitude(magnifications), leading.length);
    added.tails.forEach((tail, p) => tails.set(tail, (leading.length + p) * width));
    const logSquare = 2 * Math.log(shape);
    others.forEach((term, b) => {
        const { shell } = terms[term], spread = 1 + largestMagnitude(solved[b]);
        for (let a = 0, ratio = 0; a < leading.length && degrees[leading[a]] <= shell.degree; a++) {
            const own = terms[leading[a]].shell;
            if (a === 0 || own !== terms[leading[a - 1]].shell) {
                // The ratio of two terms' d is formed whole, since either alone would underflow.
                ratio = shell.factor / own.factor * Math.exp(shell.logScale - own.logScale + (shell.degree > own.degree ? (shell.degree - own.degree) * logSquare : 0));
            }
            tails[a * width + b] = ratio && ratio * solved[b][a];
            doubts[a] = Math.max(doubts[a], ratio && ratio * spread * magnifications[a]);
        }
    });
    // A long tail would win every pivot, so each function is brought to size 1.
    const heads = leading.map((_, a) => 1 / Math.sqrt(Math.max(1, productWithin(tails, a * width, a * width, width))));
    heads.forEach((head, a) => {
        doubts[a] *= head;
        for (let b = 0; b < width && head < 1; b++) {
            tails[a * width + b] *= head;
        }
    });
    const gap = top - others.reduce((lowest, term) => Math.min(lowest, degrees[term]), top);
    const blank = zeroes(count);
    return {
        length: terms.length, doubts, constraints: added.constraints.map(row => row.map((entry, a) => entry * (heads[a] ?? 1))),
        // What was dropped from a passed column is of order ε⁴, and counts ε⁻² times more for each degree that it lies below the top.
        departure: gap === 0 ? 0 : gap === 1 ? Math.min(1, shape * shape) : 1,
        rows(functionals) {
            const [rest, out] = [tails.length, tails.length + width], { kernels, values: room, start } = scratchFor(out + count);
            room.set(tails);
            return functionals.map(functional => {
                const values = expansion.functions(functional, shape), row = blank.slice();
                for (let b = 0; b < width; b++) {
                    room[rest + b] = values[others[b]];
                }
                for (let a = 0; a < count; a++) {
                    room[out + a] = a < leading.length ? heads[a] * values[leading[a]] : 0;
                }
                kernels.addProducts(start + 8 * out, start, count, start + 8 * rest, width);
                for (let a = 0; a < count; a++) {
                    row[a] = room[out + a];
                }
                return row;
            });
        },
        combined(coefficients) {
            const byTerm = new Float64Array(terms.length);
            leading.forEach((term, a) => { byTerm[term] = heads[a] * coefficients[a]; });
            others.forEach((term, b) => { byTerm[term] = coefficients.reduce((total, coefficient, a) => total + coefficient * tails[a * width + b], 0); });
            return functionals => functionals.map(functional => scalarProduct(expansion.functions(functional, shape), byTerm));
        },
    };
}
