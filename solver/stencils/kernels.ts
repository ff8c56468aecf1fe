import type { Arithmetic } from '../algebra/precision/arithmetic.js';
import { factorial } from './polynomials.js';

/** A radial function, as a function of s = r². */
export interface Kernel {
    /** `flat` ones are analytic in ε², and `entire` ones for all of it. A `spline` has no shape, and a `compact` one is a spline near its centre. */
    family: 'entire' | 'flat' | 'compact' | 'spline';
    /** The highest derivative that is continuous at the centre. */
    smoothness: number;
    /** RBF-QR expands this one. */
    gaussian?: boolean;
    /** How many times its round-off an evaluation may lose, at this value of εr. */
    loss?(reach: number): number;
    /**
     * The function and its derivatives in s, up to `top`. Those that are infinite at the centre are 0 there, as are the terms that hold them.
     * @param square ε²; for a spline, the square of the unit of length
     */
    derivatives<T>(numbers: Arithmetic<T>, s: T, square: T, top: number): T[];
}

/** Each derivative from the one before it. */
function unfolded<T>(first: T, top: number, next: (last: T, level: number) => T): T[] {
    const levels = [first];
    for (let level = 0; level < top; level++) {
        levels.push(next(levels[level], level));
    }
    return levels;
}

function raised<T>(numbers: Arithmetic<T>, base: T, exponent: number): T {
    let value = exponent === 0 ? numbers.from(1) : base;
    for (let i = 1; i < Math.abs(exponent); i++) {
        value = numbers.multiply(value, base);
    }
    return exponent < 0 ? numbers.divide(numbers.from(1), value) : value;
}

export const gaussian: Kernel = {
    family: 'entire', smoothness: Infinity, gaussian: true,
    derivatives(numbers, s, square, top) {
        const rate = numbers.subtract(numbers.from(0), square);
        return unfolded(numbers.exp(numbers.multiply(rate, s)), top, last => numbers.multiply(last, rate));
    },
};

/** (1 + ε²r²)^(power / 2). */
export function quadric(power: number): Kernel {
    return {
        family: 'flat', smoothness: Infinity,
        derivatives(numbers, s, square, top) {
            const base = numbers.add(numbers.from(1), numbers.multiply(square, s));
            const rate = top > 0 ? numbers.divide(square, base) : square;
            return unfolded(power % 2 === 0 ? raised(numbers, base, power / 2) : raised(numbers, numbers.sqrt(base), power), top,
                (last, level) => numbers.multiply(numbers.multiply(last, rate), numbers.from(power / 2 - level)));
        },
    };
}

/** J_{d/2−1}(εr) / (εr)^{d/2−1}, scaled to 1 at the centre, by its series. */
export function bessel(d: number): Kernel {
    return {
        family: 'entire', smoothness: Infinity,
        loss: reach => Math.cosh(reach),
        derivatives(numbers, s, square, top) {
            const rate = numbers.multiply(square, numbers.from(-0.25)), argument = numbers.multiply(rate, s), least = numbers.roundOff(1);
            return unfolded(numbers.from(1), top, (last, level) => numbers.divide(numbers.multiply(last, rate), numbers.from(d / 2 + level))).map((factor, level) => {
                let total = numbers.from(1);
                for (let term = total, k = 1; k < 1e4 && numbers.exceeds(term, least); k++) {
                    term = numbers.divide(numbers.multiply(term, argument), numbers.from(k * (d / 2 + level + k - 1)));
                    total = numbers.add(total, term);
                }
                return numbers.multiply(factor, total);
            });
        },
    };
}

/** The derivatives in s of r^power, given r. */
function powerDerivatives<T>(numbers: Arithmetic<T>, r: T, s: T, power: number, top: number): T[] {
    if (!numbers.exceeds(s, numbers.from(0))) {
        return Array.from({ length: top + 1 }, (_, level) => numbers.from(2 * level === power ? factorial(level) : 0));
    }
    return unfolded(raised(numbers, r, power), top, (last, level) => numbers.divide(numbers.multiply(last, numbers.from(power / 2 - level)), s));
}

/** r^m, times log r where m is even. */
export function polyharmonic(m: number): Kernel {
    return {
        family: 'spline', smoothness: m - 1,
        derivatives(numbers, s, square, top) {
            const powers = powerDerivatives(numbers, numbers.sqrt(s), s, m, top);
            if (m % 2 === 1 || !numbers.exceeds(s, numbers.from(0))) {
                return m % 2 === 1 ? powers : powers.map(() => numbers.from(0));
            }
            // Each derivative is that of the power times log r², and a rest with a recurrence of its own.
            const logarithm = numbers.add(numbers.log(s), numbers.log(square));
            return unfolded(numbers.from(0), top, (last, level) => numbers.divide(numbers.add(numbers.multiply(last, numbers.from(m / 2 - level)), powers[level]), s))
                .map((rest, level) => numbers.multiply(numbers.from(0.5), numbers.add(rest, numbers.multiply(powers[level], logarithm))));
        },
    };
}

/** What multiplies (1 − εr)^(smoothness + 2), lowest power first. These are definite in up to three dimensions (Wendland, 1995). */
const wendlandFactors: Record<number, number[]> = { 0: [1], 2: [1, 4], 4: [3, 18, 35], 6: [1, 8, 25, 32], 8: [5, 50, 210, 450, 429] };

export function wendland(smoothness: number): Kernel {
    let coefficients = wendlandFactors[smoothness];
    for (let k = 0; k < smoothness + 2; k++) {
        coefficients = [...coefficients, 0].map((coefficient, power, all) => coefficient - (all[power - 1] ?? 0));
    }
    const spread = coefficients.reduce((total, coefficient) => total + Math.abs(coefficient), 0) / coefficients[0];
    return {
        family: 'compact', smoothness,
        loss: reach => 1 + spread * Math.min(1, reach) ** 4,
        derivatives(numbers, s, square, top) {
            const [r, shape] = [numbers.sqrt(s), numbers.sqrt(square)];
            const totals = Array.from({ length: top + 1 }, () => numbers.from(0));
            if (numbers.toNumber(r) * numbers.toNumber(shape) < 1) {
                unfolded(numbers.from(1), coefficients.length - 1, last => numbers.multiply(last, shape)).forEach((scale, power) => {
                    const factor = numbers.multiply(scale, numbers.from(coefficients[power]));
                    powerDerivatives(numbers, r, s, power, top).forEach((value, level) => { totals[level] = numbers.add(totals[level], numbers.multiply(factor, value)); });
                });
            }
            return totals;
        },
    };
}
