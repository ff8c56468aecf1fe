// Davydov and Oanh (2011) add a constant to RBF-QR, and cut off the entries that grow as ε falls. Here each polynomial
// is expanded in both sets of functions instead, so that the powers of ε cancel exactly, at any degree.
import { zeroes } from '../../algebra/arrays.js';
import { doubles } from '../../algebra/precision/arithmetic.js';
import { transposed } from '../../algebra/precision/dense-lu.js';
import { largestMagnitude } from '../../algebra/sparse.js';
import { binomial, factorial, wholePower } from '../polynomials.js';
import type { Expansion, Term } from './expansion.js';
import type { Split } from './factor.js';

/** The polynomial (εr)^degree × the harmonic's angular part, as Σ ε^(degree of the term) × coefficient × function. */
interface Expanded {
    inFunctions: number[];
    inCoefficients: number[];
}

/** The coefficient of Ch_n in r^power. */
function chebyshevPart(power: number, n: number): number {
    return binomial(power, (power - n) / 2) * 2 ** (1 - power) / (n === 0 ? 2 : 1);
}

function expand({ terms }: Expansion, shape: number, { harmonic, shell: { degree, order } }: Term): Expanded {
    const own = [...terms.keys()].filter(term => terms[term].harmonic === harmonic);
    const lowest = (degree - order) / 2, parity = degree % 2, square = shape * shape;
    // Of the polynomial times exp(ε²r²), the coefficient of each power of ε²r².
    const power = (t: number): number => (t < lowest ? 0 : 1 / factorial(t - lowest));
    const [inFunctions, inCoefficients] = [zeroes(terms.length), zeroes(terms.length)];
    own.forEach((term, i) => {
        for (let t = Math.max(i, lowest), part = 1; t < 160 && part > 1e-18 * inFunctions[term]; t++) {
            part = wholePower(square, t - i) * power(t) * chebyshevPart(parity + 2 * t, parity + 2 * i);
            inFunctions[term] += part;
        }
        inCoefficients[term] = own.slice(0, i)
            .reduce((total, lower, k) => total - inCoefficients[lower] * (terms[lower].shell.series[i - k] ?? 0) * wholePower(square, i - k), power(i));
    });
    return { inFunctions, inCoefficients };
}

/** What polynomials add to the basis: the part of each that it does not hold already, and a constraint for each. */
export function polynomialPart(expansion: Expansion, shape: number, { leading, others, solved }: Split, degree: number): { tails: number[][]; constraints: number[][] } {
    const { terms } = expansion;
    const degreeOf = (term: number): number => terms[term].shell.degree;
    const top = degreeOf(leading[leading.length - 1]);
    const scales = terms.map(({ shell }) => shell.factor * Math.exp(shell.logScale));
    const powers = Array.from({ length: expansion.degree + 1 }, (_, exponent) => wholePower(shape, exponent));
    const lifted = solved.map((column, b) => leading.map((term, a) => (degreeOf(others[b]) < degreeOf(term) ? 0 : column[a] * powers[degreeOf(others[b]) - degreeOf(term)])));
    const byLeading = transposed(lifted);
    const expanded = terms.filter(({ shell }) => shell.degree <= degree).map(term => expand(expansion, shape, term));

    const tails = expanded.map(({ inFunctions }) => {
        const held = leading.map(term => inFunctions[term] / scales[term]), size = largestMagnitude(held);
        return others.map((term, b) => {
            const rest = inFunctions[term] / scales[term] - doubles.dot(lifted[b], held, 0, held.length), exponent = degreeOf(term) - top;
            // A passed column lies below the top degree. Unless symmetry removes it, the weights have no flat limit.
            return exponent < 0 && Math.abs(rest) < 1e-13 * size ? 0 : rest * scales[term] * shape ** exponent;
        });
    });
    const sizes = tails.map(tail => largestMagnitude(tail));
    const couplings = expanded.map(({ inCoefficients }) => {
        const rest = others.map(term => inCoefficients[term]);
        return leading.map((term, a) => (inCoefficients[term] + (rest.length > 0 ? doubles.dot(byLeading[a], rest, 0, rest.length) : 0)) / scales[term]);
    });
    const heads = expanded.map(({ inFunctions }) => leading.map(term => inFunctions[term]));
    const rows = couplings.map(coupling => [
        ...coupling.map((entry, a) => entry * powers[top - degreeOf(leading[a])]), ...heads.map(head => -doubles.dot(head, coupling, 0, head.length))]);
    const heights = rows.map(row => largestMagnitude(row)), balanced = rows.map((row, q) => row.map(entry => entry / heights[q]));
    const norms = sizes.map((size, p) => Math.max(size, ...balanced.map(row => Math.abs(row[leading.length + p]))));
    return {
        tails: tails.map((tail, p) => tail.map(entry => entry / norms[p])),
        constraints: balanced.map(row => row.map((entry, k) => (k < leading.length ? entry : entry / norms[k - leading.length]))),
    };
}
