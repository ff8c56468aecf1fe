// A Gaussian about y is Σ c(y) d T(x), over terms in order of degree (Fornberg, Larsson and Flyer, 2011). Both c and T are
// exp(−ε²r²) times a harmonic times a function of r²: for T a Chebyshev polynomial, and for c a power and a hypergeometric series.
import { addMultiple } from '../../algebra/arrays.js';
import type { Vector } from '../../geometry/vectors.js';
import { orderOfTerms, radialChain, valueOrders, type Functional } from '../functionals.js';
import { binomial, factorial, monomialDerivative, wholePower } from '../polynomials.js';
import { Harmonics, harmonicsOfOrder } from './harmonics.js';

/** What the terms with one degree and one order of harmonic share. */
export interface Shell {
    degree: number;
    order: number;
    /** The degree of its Chebyshev polynomial. */
    chebyshev: number;
    /** The logarithm of the paper's d, less its factor ε^(2 · degree). d itself would underflow. */
    logScale: number;
    /** The constant factor of the paper's c. */
    factor: number;
    /** The coefficients of c's series in ε⁴r². */
    series: number[];
}

export interface Term {
    shell: Shell;
    /** Its shell's place among all shells, and its harmonic's among all harmonics. */
    radial: number;
    harmonic: number;
}

const seriesLength = 60;
const logFactorials = [0];

function logFactorial(n: number): number {
    for (let k = logFactorials.length; k <= n; k++) {
        logFactorials.push(logFactorials[k - 1] + Math.log(k));
    }
    return logFactorials[n];
}

function shellOf(dimension: number, j: number, order: number): Shell {
    const parity = j % 2, n = j - order + parity, low = (j - order) / 2, high = (j + order) / 2;
    const [above, below] = dimension === 1 ? [[], [j + 1]] : dimension === 2 ? [[(n + parity + 1) / 2], [n + 1, high + 1]]
        : [[(n + 1) / 2, (n + 2) / 2], [n + 1, low + 1, high + 1.5]];
    const series = [1];
    for (let l = 0; l < seriesLength; l++) {
        series.push(series[l] * above.reduce((product, a) => product * (a + l), 1) / below.reduce((product, b) => product * (b + l), l + 1));
    }
    return {
        degree: j, order, chebyshev: n, series,
        logScale: dimension === 1 ? Math.LN2 - logFactorial(j) : dimension === 2 ? (1 - n) * Math.LN2 - logFactorial(high) - logFactorial(low)
            : (3 + 2 * order - parity) * Math.LN2 + logFactorial(high) - logFactorial(low) - logFactorial(j + order + 1),
        factor: (n === 0 ? 0.5 : 1) * (dimension === 3 ? (order + 0.5) / 2 : dimension === 2 && order > 0 ? 2 : 1),
    };
}

const shellsByDimension: Shell[][][] = [[], [], []];

function shellsOfDegree(dimension: number, degree: number): Shell[] {
    return shellsByDimension[dimension - 1][degree] ??=
        Array.from({ length: dimension === 1 ? 1 : (degree >> 1) + 1 }, (_, m) => shellOf(dimension, degree, 2 * m + degree % 2));
}

/**
 * The last degree that still counts beside those up to `top`.
 * @param order of the derivatives to be taken, which magnify the later terms
 * @param slow the terms are to expand polynomials too, whose coefficients fall only as the root of d
 */
export function lastDegree(dimension: number, shape: number, top: number, order: number, slow: boolean): number {
    const logOf = ({ degree, logScale }: Shell): number => (degree > 0 ? 2 * degree * Math.log(shape) : 0) + logScale;
    const floor = Math.min(logOf(shellsOfDegree(dimension, 0)[0]), logOf(shellsOfDegree(dimension, top)[0]));
    const counts = (degree: number): boolean => (Math.max(...shellsOfDegree(dimension, degree).map(logOf)) - floor) / (slow ? 2 : 1)
        + 2 * order * Math.log(degree / Math.max(1, top)) >= Math.log(Number.EPSILON);
    let last = top;
    while (shape > 0 && counts(last + 1)) {
        last++;
    }
    return last;
}

/** The shared `inner` meets every kind of array, and is several times slower for it. */
function squareOf(point: Vector): number {
    return point[0] * point[0] + point[1] * point[1] + point[2] * point[2];
}

const expansions = new Map<number, Expansion>();

/** The terms up to a degree, for points in the unit ball. What it evaluates is overwritten by the next call. */
export class Expansion {
    readonly shells: Shell[] = [];
    readonly terms: Term[] = [];
    readonly degrees: number[];
    private readonly radials: Int32Array;
    private readonly harmonicPlaces: Int32Array;
    /** For each shell, the power of s that its c starts at, and the degree of its Chebyshev polynomial. */
    private readonly lowestPowers: Int32Array;
    private readonly chebyshevs: Int32Array;
    private readonly harmonics: Harmonics;
    /** For each derivative in s, the function of each shell, and the Chebyshev polynomials. */
    private readonly levels: Float64Array[] = [];
    private readonly polynomials: Float64Array[] = [];
    private readonly result: Float64Array;

    private constructor(dimension: number, readonly degree: number) {
        for (let j = 0; j <= degree; j++) {
            for (const shell of shellsOfDegree(dimension, j)) {
                const { first, count } = harmonicsOfOrder(dimension, shell.order), radial = this.shells.push(shell) - 1;
                for (let harmonic = first; harmonic < first + count; harmonic++) {
                    this.terms.push({ shell, radial, harmonic });
                }
            }
        }
        this.degrees = this.terms.map(({ shell }) => shell.degree);
        this.radials = Int32Array.from(this.terms, ({ radial }) => radial);
        this.harmonicPlaces = Int32Array.from(this.terms, ({ harmonic }) => harmonic);
        this.lowestPowers = Int32Array.from(this.shells, shell => (shell.degree - shell.order) >> 1);
        this.chebyshevs = Int32Array.from(this.shells, ({ chebyshev }) => chebyshev);
        this.harmonics = new Harmonics(dimension, degree);
        this.result = new Float64Array(this.terms.length);
    }

    static of(dimension: number, degree: number): Expansion {
        const key = 4 * degree + dimension, expansion = expansions.get(key) ?? new Expansion(dimension, degree);
        expansions.set(key, expansion);
        return expansion;
    }

    /** What a functional gives on each T. */
    functions(functional: Functional, shape: number): Float64Array {
        const { shells, degree, polynomials } = this, s = squareOf(functional.point), top = this.prepare(functional);
        for (let level = 0; level <= top; level++) {
            // Ch_n(r), divided by r where n is odd, follows one recurrence in s for both parities.
            const values = polynomials[level], lower = polynomials[Math.max(0, level - 1)], radials = this.levels[level];
            values[0] = values[1] = Number(level === 0);
            values[2] = level === 0 ? 2 * s - 1 : level === 1 ? 2 : 0;
            values[3] = level === 0 ? 4 * s - 3 : level === 1 ? 4 : 0;
            for (let n = 4; n <= degree; n++) {
                values[n] = (4 * s - 2) * values[n - 2] - values[n - 4] + 4 * level * lower[n - 2];
            }
            for (let k = 0; k < shells.length; k++) {
                radials[k] = values[this.chebyshevs[k]];
            }
        }
        return this.apply(functional, shape, top);
    }

    /** What a functional gives on each c, less its constant factor. */
    coefficients(functional: Functional, shape: number): Float64Array {
        const { shells } = this, fourth = wholePower(shape, 4), s = squareOf(functional.point), top = this.prepare(functional);
        const plain = this.levels[0], powers = this.polynomials[0], step = fourth * s;
        for (let n = 0, power = 1; 2 * n <= this.degree; n++, power *= s) {
            powers[n] = power;
        }
        for (let k = 0; k < shells.length; k++) {
            let total = 1;
            for (let l = 1, power = step; l <= seriesLength && power * shells[k].series[l] > 1e-17 * total; l++, power *= step) {
                total += power * shells[k].series[l];
            }
            plain[k] = total * powers[this.lowestPowers[k]];
        }
        for (let level = 1; level <= top; level++) {
            for (let k = 0; k < shells.length; k++) {
                const { series } = shells[k], lowest = this.lowestPowers[k], skipped = Math.max(0, level - lowest);
                let total = 0, power = wholePower(s, lowest + skipped - level) * wholePower(fourth, skipped);
                for (let l = skipped, term = 1; l <= seriesLength && term > 1e-17 * total; l++, power *= fourth * s) {
                    total += term = series[l] * power * binomial(lowest + l, level) * factorial(level);
                }
                this.levels[level][k] = total;
            }
        }
        return this.apply(functional, shape, top);
    }

    /** Makes room for the derivatives that a functional takes, and gives the highest. */
    private prepare(functional: Functional): number {
        const top = orderOfTerms(functional.terms);
        while (this.levels.length <= top) {
            this.levels.push(new Float64Array(this.shells.length));
            this.polynomials.push(new Float64Array(this.degree + 4));
        }
        return top;
    }

    /** Multiplies the radial functions by the Gaussian and the harmonics, by Leibniz's rule. */
    private apply({ point, terms }: Functional, shape: number, top: number): Float64Array {
        const { levels, harmonics, result, radials, harmonicPlaces } = this;
        const exponent = shape * shape * squareOf(point), envelope = exponent < 1e-8 ? 1 - exponent : Math.exp(-exponent);
        for (let pass = 1; pass <= top; pass++) {
            for (let level = top; level >= pass; level--) {
                addMultiple(levels[level], -shape * shape, levels[level - 1]);
            }
        }
        harmonics.moveTo(point);
        if (top === 0 && terms.length === 1) {
            // Nearly every functional is a value.
            const values = levels[0], table = harmonics.of(0, 0, 0), weight = envelope * terms[0].coefficient;
            for (let t = 0; t < result.length; t++) {
                result[t] = weight * values[radials[t]] * table[harmonicPlaces[t]];
            }
            return result;
        }
        result.fill(0);
        for (const { coefficient, orders } of terms) {
            const a = orders[0], b = orders[1], c = orders[2];
            for (let split = 0; split < (a + 1) * (b + 1) * (c + 1); split++) {
                const i = split % (a + 1), j = Math.floor(split / (a + 1)) % (b + 1), k = Math.floor(split / (a + 1) / (b + 1));
                const ways = envelope * coefficient * binomial(a, i) * binomial(b, j) * binomial(c, k);
                for (const { factor, exponents, level } of radialChain(i, j, k)) {
                    const weight = ways * factor * monomialDerivative(exponents, valueOrders, point);
                    const values = levels[level], table = weight === 0 ? values : harmonics.of(a - i, b - j, c - k);
                    for (let t = 0; t < result.length && weight !== 0; t++) {
                        result[t] += weight * values[radials[t]] * table[harmonicPlaces[t]];
                    }
                }
            }
        }
        return result;
    }
}
