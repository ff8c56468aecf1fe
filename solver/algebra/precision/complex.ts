import type { Arithmetic } from './arithmetic.js';
import { summedExponential } from './elementary.js';

export interface Complex<T> {
    readonly re: T;
    readonly im: T;
}

/** Complex numbers over a real arithmetic. Roots take the branch that is cut along the negative axis. */
export function complexOver<T>(real: Arithmetic<T>): Arithmetic<Complex<T>> {
    const [zero, half] = [real.from(0), real.from(0.5)];
    const square = ({ re, im }: Complex<T>): T => real.add(real.multiply(re, re), real.multiply(im, im));
    const numbers: Arithmetic<Complex<T>> = {
        bits: real.bits,
        from: value => ({ re: real.from(value), im: zero }),
        roundOff: count => ({ re: real.roundOff(count), im: zero }),
        toNumber: value => real.toNumber(value.re),
        magnitude: value => real.magnitude(value.re) + real.magnitude(value.im),
        exceeds: (a, b) => numbers.magnitude(a) > numbers.magnitude(b),
        add: (a, b) => ({ re: real.add(a.re, b.re), im: real.add(a.im, b.im) }),
        subtract: (a, b) => ({ re: real.subtract(a.re, b.re), im: real.subtract(a.im, b.im) }),
        multiply: (a, b) => ({
            re: real.subtract(real.multiply(a.re, b.re), real.multiply(a.im, b.im)),
            im: real.add(real.multiply(a.re, b.im), real.multiply(a.im, b.re)),
        }),
        divide(a, b) {
            const [{ re, im }, size] = [numbers.multiply(a, { re: b.re, im: real.subtract(zero, b.im) }), square(b)];
            return { re: real.divide(re, size), im: real.divide(im, size) };
        },
        dot(a, b, from, to) {
            let total = { re: zero, im: zero };
            for (let i = from; i < to; i++) {
                total = numbers.add(total, numbers.multiply(a[i], b[i]));
            }
            return total;
        },
        sqrt(value) {
            const re = real.sqrt(real.multiply(half, real.add(real.sqrt(square(value)), value.re)));
            return { re, im: real.divide(real.multiply(half, value.im), re) };
        },
        exp: value => summedExponential(numbers, value),
        log() {
            throw new Error('no kernel with a shape parameter takes a logarithm');
        },
    };
    return numbers;
}
