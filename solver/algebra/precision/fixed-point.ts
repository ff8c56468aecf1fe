import type { Arithmetic } from './arithmetic.js';
import { refinedLogarithm, refinedRoot, summedExponential } from './elementary.js';

/** Any number of binary places, in whole numbers. A stencil's system is scaled to about 1, so it needs no exponents. */
export class FixedPoint implements Arithmetic<bigint> {
    private readonly shift: bigint;

    constructor(readonly bits: number) {
        this.shift = BigInt(bits);
    }

    from(value: number): bigint {
        if (Number.isInteger(value)) {
            return BigInt(value) << this.shift;
        }
        const places = Math.min(1000, 60 - Math.floor(Math.log2(Math.abs(value))));
        return BigInt(Math.round(value * 2 ** places)) << BigInt(this.bits - places);
    }

    roundOff(count: number): bigint {
        return BigInt(Math.round(count) || Math.sign(count));
    }

    toNumber(value: bigint): number {
        const rounded = (kept: number): number => Number(value >> BigInt(this.bits - kept)) * 2 ** -kept;
        // A whole number must fit in a double on the way, so only small values keep many places.
        const rough = rounded(Math.min(this.bits, 300));
        return Math.abs(rough) > 1e-70 ? rough : rounded(Math.min(this.bits, 1000));
    }

    magnitude(value: bigint): number {
        return Math.abs(this.toNumber(value));
    }

    exceeds(a: bigint, b: bigint): boolean {
        return (a < 0n ? -a : a) > (b < 0n ? -b : b);
    }

    add(a: bigint, b: bigint): bigint {
        return a + b;
    }

    subtract(a: bigint, b: bigint): bigint {
        return a - b;
    }

    multiply(a: bigint, b: bigint): bigint {
        return (a * b) >> this.shift;
    }

    divide(a: bigint, b: bigint): bigint {
        return (a << this.shift) / b;
    }

    dot(a: readonly bigint[], b: readonly bigint[], from: number, to: number): bigint {
        let total = 0n;
        for (let i = from; i < to; i++) {
            total += a[i] * b[i];
        }
        return total >> this.shift;
    }

    sqrt(value: bigint): bigint {
        return refinedRoot(this, value);
    }

    exp(value: bigint): bigint {
        return summedExponential(this, value);
    }

    log(value: bigint): bigint {
        return refinedLogarithm(this, value);
    }
}
