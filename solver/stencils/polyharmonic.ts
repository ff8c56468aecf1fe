import type { Orders } from '../../language/index.js';
import { wholePower } from './polynomials.js';

/** factor · x^i y^j z^k · r^power, times log r if `logarithm`. */
export interface Summand {
    factor: number;
    exponents: Orders;
    power: number;
    logarithm: boolean;
}

/** A derivative of the spline r^m, or r^m log r for even m, of any order in any dimension. */
export function polyharmonicDerivative(m: number, orders: Orders): Summand[] {
    let summands: Summand[] = [{ factor: 1, exponents: [0, 0, 0], power: m, logarithm: m % 2 === 0 }];
    orders.forEach((order, axis) => {
        const shifted = ([i, j, k]: Orders, by: number): Orders => [i + by * Number(axis === 0), j + by * Number(axis === 1), k + by * Number(axis === 2)];
        for (let step = 0; step < order; step++) {
            summands = summands.flatMap(({ factor, exponents, power, logarithm }) => [
                { factor: factor * exponents[axis], exponents: shifted(exponents, -1), power, logarithm },
                { factor: factor * power, exponents: shifted(exponents, 1), power: power - 2, logarithm },
                { factor: logarithm ? factor : 0, exponents: shifted(exponents, 1), power: power - 2, logarithm: false },
            ]).filter(summand => summand.factor !== 0);
        }
    });
    return summands;
}

/** At r = 0 this is zero, which is the limit for derivatives of order below m. */
export function sumAt(summands: readonly Summand[], x: number, y: number, z: number): number {
    const r = Math.sqrt(x * x + y * y + z * z);
    let sum = 0;
    for (let i = 0; i < summands.length && r > 0; i++) {
        const { factor, exponents, power, logarithm } = summands[i];
        const radial = power < 0 ? 1 / wholePower(r, -power) : wholePower(r, power);
        sum += factor * wholePower(x, exponents[0]) * wholePower(y, exponents[1]) * wholePower(z, exponents[2]) * (logarithm ? radial * Math.log(r) : radial);
    }
    return sum;
}
