import type { Arithmetic } from './arithmetic.js';
import { refinedLogarithm, refinedRoot, summedExponential } from './elementary.js';

/** The exact sum of two doubles, which holds about 31 digits (Dekker, 1971). */
export interface DoubleDouble {
    readonly high: number;
    readonly low: number;
}

const splitter = 2 ** 27 + 1;

/** What rounding took from a product. */
function productError(a: number, b: number, product: number): number {
    const scaledA = splitter * a, scaledB = splitter * b;
    const highA = scaledA - (scaledA - a), highB = scaledB - (scaledB - b);
    const lowA = a - highA, lowB = b - highB;
    return highA * highB - product + highA * lowB + lowA * highB + lowA * lowB;
}

function sumError(a: number, b: number, total: number): number {
    const part = total - a;
    return a - (total - part) + (b - part);
}

function joined(first: number, second: number): DoubleDouble {
    const high = first + second;
    return { high, low: sumError(first, second, high) };
}

export const doubleDoubles: Arithmetic<DoubleDouble> = {
    bits: 104,
    from: value => ({ high: value, low: 0 }),
    roundOff: count => ({ high: count * 2 ** -104, low: 0 }),
    toNumber: value => value.high,
    magnitude: value => Math.abs(value.high),
    exceeds: (a, b) => Math.abs(a.high) > Math.abs(b.high),
    add(a, b) {
        const total = a.high + b.high;
        return joined(total, sumError(a.high, b.high, total) + a.low + b.low);
    },
    subtract(a, b) {
        const total = a.high - b.high;
        return joined(total, sumError(a.high, -b.high, total) + a.low - b.low);
    },
    multiply(a, b) {
        const product = a.high * b.high;
        return joined(product, productError(a.high, b.high, product) + a.high * b.low + a.low * b.high);
    },
    divide(a, b) {
        const quotient = a.high / b.high, product = quotient * b.high;
        return joined(quotient, (a.high - product - productError(quotient, b.high, product) + a.low - quotient * b.low) / b.high);
    },
    dot(a, b, from, to) {
        let high = 0, low = 0;
        for (let i = from; i < to; i++) {
            const x = a[i], y = b[i];
            const product = x.high * y.high, total = high + product;
            low += sumError(high, product, total) + productError(x.high, y.high, product) + x.high * y.low + x.low * y.high;
            high = total;
        }
        return joined(high, low);
    },
    sqrt: value => refinedRoot(doubleDoubles, value),
    exp: value => summedExponential(doubleDoubles, value),
    log: value => refinedLogarithm(doubleDoubles, value),
};
