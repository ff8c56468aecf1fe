import type { Factors } from './dense-lu.js';
import { FlatLu } from './flat-lu.js';

/** A kind of number. Small dense systems are written once against this, and run in whichever keeps enough digits. */
export interface Arithmetic<T> {
    /** The binary digits of a number near 1. */
    readonly bits: number;
    from(value: number): T;
    /** `count` times the round-off of a number near 1, which may be too small for a double. */
    roundOff(count: number): T;
    toNumber(value: T): number;
    magnitude(value: T): number;
    /** Whether |a| > |b|. */
    exceeds(a: T, b: T): boolean;
    add(a: T, b: T): T;
    subtract(a: T, b: T): T;
    multiply(a: T, b: T): T;
    divide(a: T, b: T): T;
    /** Σ a[i] b[i] for i from `from` up to `to`: the inner loop of every factorisation. */
    dot(a: readonly T[], b: readonly T[], from: number, to: number): T;
    sqrt(value: T): T;
    exp(value: T): T;
    log(value: T): T;
    /** Quicker ways than the general ones to factor a matrix, and to find the largest magnitude in each column. */
    quick?: { of(matrix: readonly (readonly T[])[]): Factors<T> | undefined; columnSizes(rows: readonly (readonly T[])[]): number[] };
}

export const doubles: Arithmetic<number> = {
    bits: 53,
    from: value => value,
    roundOff: count => count * Number.EPSILON / 2,
    toNumber: value => value,
    magnitude: Math.abs,
    exceeds: (a, b) => Math.abs(a) > Math.abs(b),
    add: (a, b) => a + b,
    subtract: (a, b) => a - b,
    multiply: (a, b) => a * b,
    divide: (a, b) => a / b,
    dot(a, b, from, to) {
        let even = 0, odd = 0, i = from;
        for (; i + 3 < to; i += 4) {
            even += a[i] * b[i] + a[i + 2] * b[i + 2];
            odd += a[i + 1] * b[i + 1] + a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            even += a[i] * b[i];
        }
        return even + odd;
    },
    sqrt: Math.sqrt,
    exp: Math.exp,
    log: Math.log,
    quick: FlatLu,
};
