// Kernels integrated along an axis. `s` is the offset along it, and `t` the distance from it.
import type { Arithmetic } from '../../algebra/precision/arithmetic.js';

/**
 * √(s² + rest) and its antiderivatives in s, up to some number of times. The recurrence gives the closed forms of Mai-Duy and
 * Tran-Cong (2011) at any order, with their choice of the polynomial that each could be changed by.
 * @param rest t² and the square of the width
 */
export function multiquadricIntegrals<T>(numbers: Arithmetic<T>, s: T, rest: T, times: number): T[] {
    const square = numbers.add(numbers.multiply(s, s), rest), root = numbers.sqrt(square);
    // s + root cancels for a negative s.
    const logarithm = numbers.log(numbers.toNumber(s) < 0 ? numbers.divide(rest, numbers.subtract(root, s)) : numbers.add(s, root));
    const integrals = [root, numbers.multiply(numbers.from(0.5), numbers.add(numbers.multiply(s, root), numbers.multiply(rest, logarithm)))];
    for (let m = 1; m < times; m++) {
        const raised = numbers.multiply(numbers.from(2 * m + 1), numbers.multiply(s, integrals[m]));
        integrals.push(numbers.divide(numbers.subtract(raised, numbers.multiply(square, integrals[m - 1])), numbers.from(m * (m + 2))));
    }
    return integrals;
}

/** Each term that holds one of these vanishes where it is not finite. */
const finite = (value: number): number => (Number.isFinite(value) ? value : 0);

/** r² ln r, and its first two antiderivatives (Mai-Cao and Tran-Cong, 2005). */
export function thinPlateIntegrals(s: number, t: number): number[] {
    const [ss, tt] = [s * s, t * t], logarithm = finite(Math.log(ss + tt) / 2), angle = 2 / 3 * t * tt * finite(Math.atan(s / t));
    return [
        (ss + tt) * logarithm,
        angle - s * (ss + 6 * tt) / 9 + s * (ss + 3 * tt) * logarithm / 3,
        s * angle - ss * (7 * ss + 78 * tt) / 144 - tt * tt / 3 * finite(Math.log1p(ss / tt)) + (ss + tt) * (ss + 5 * tt) * logarithm / 12,
    ];
}

/** r² ln r, and its antiderivative once in s and once in t. */
export function thinPlateAcross(s: number, t: number): number[] {
    const square = s * s + t * t, logarithm = finite(Math.log(square) / 2);
    return [square * logarithm, (s ** 4 * finite(Math.atan(t / s)) + t ** 4 * finite(Math.atan(s / t))) / 6 + s * t * square * (6 * logarithm - 5) / 18];
}

/** The same for the multiquadric of width a. */
export function multiquadricAcross(s: number, t: number, a: number): number[] {
    const root = Math.sqrt(s * s + t * t + a * a);
    const part = (along: number, across: number): number => {
        const rest = across * across + a * a;
        return across * (rest + 2 * a * a) * Math.log(along < 0 ? rest / (root - along) : along + root) / 6;
    };
    return [root, s * t * root / 3 - t * (t * t + 6 * a * a) / 18 + a ** 3 / 3 * (Math.atan(t / a) - Math.atan(s * t / (a * root))) + part(s, t) + part(t, s)];
}
