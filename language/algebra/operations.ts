import erf from '@stdlib/math-base-special-erf';
import erfc from '@stdlib/math-base-special-erfc';
import gamma from '@stdlib/math-base-special-gamma';
import polygamma from '@stdlib/math-base-special-polygamma';
import { besselJ } from './bessel.js';
import { tabulated } from './tables.js';

/** A test on a value that is not a number has no answer either, so that `if` cannot hide it. */
function truth(holds: boolean, a: number, b: number): number {
    return Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds);
}

/** A derivative of the step that rises from 0 at −1 to 1 at 1 along a sine. */
function smoothStep(order: number, s: number): number {
    if (Math.abs(s) >= 1) {
        return Number(order === 0 && s > 0);
    }
    return ((order === 0 ? 1 + s : Number(order === 1)) + Math.PI ** (order - 1) * Math.sin(Math.PI * (s + order / 2))) / 2;
}

/** The value of each scalar operation. `differentiate.ts` holds their derivatives. */
export const operations = {
    add: (a, b) => a + b,
    subtract: (a, b) => a - b,
    multiply: (a, b) => a * b,
    divide: (a, b) => a / b,
    power: (a, b) => a ** b,
    negate: a => -a,
    /** A product in which a zero second factor wins over an infinite first: the slope of `norm(w)` at rest. */
    chain: (a, b) => (b === 0 ? 0 : a * b),
    less: (a, b) => truth(a < b, a, b),
    atMost: (a, b) => truth(a <= b, a, b),
    equal: (a, b) => truth(a === b, a, b),
    and: (a, b) => (a === 0 || b === 0 ? 0 : a * b),
    or: (a, b) => (a === 1 || b === 1 ? 1 : a + b),
    not: a => 1 - a,
    if: (test, a, b) => (test === 1 ? a : test === 0 ? b : NaN),
    sin: Math.sin, cos: Math.cos, tan: Math.tan, asin: Math.asin, acos: Math.acos, atan: Math.atan, atan2: Math.atan2,
    sinh: Math.sinh, cosh: Math.cosh, tanh: Math.tanh, exp: Math.exp, log: Math.log, log10: Math.log10, sqrt: Math.sqrt,
    abs: Math.abs, sign: Math.sign, floor: Math.floor,
    min: (a, b) => Math.min(a, b),
    max: (a, b) => Math.max(a, b),
    erf, erfc, gamma, polygamma, smoothStep,
    besselj: besselJ,
    tabulated,
    /** On the axis, where the first is a small share of the domain, a quotient by the radius is its limit. */
    axial: (radius, limit, quotient) => (Math.abs(radius) < 1e-7 ? limit : quotient),
    /** Such a limit. The n-th derivative of f / x tends to the next of f, over n + 1. */
    limit: (derivative, order) => derivative / order,
} satisfies Record<string, (a: number, b: number, c: number) => number>;

export type OperationName = keyof typeof operations;

/** Operations whose value steps as their operands pass a threshold. */
export const steppingOperations: ReadonlySet<OperationName> = new Set(['less', 'atMost', 'equal', 'sign', 'floor']);
