// Roots, exponentials and logarithms to the full precision of any real arithmetic, from its four operations.
import type { Arithmetic } from './arithmetic.js';

/** Newton's steps from a double's root. Each doubles the digits. */
export function refinedRoot<T>(numbers: Arithmetic<T>, value: T): T {
    const rough = Math.sqrt(numbers.toNumber(value));
    const half = numbers.from(0.5);
    let root = numbers.from(rough);
    for (let bits = 50; bits < numbers.bits && rough > 0; bits *= 2) {
        root = numbers.multiply(half, numbers.add(root, numbers.divide(value, root)));
    }
    return root;
}

/** Taylor's series for a halved argument, then as many squarings. */
export function summedExponential<T>(numbers: Arithmetic<T>, value: T): T {
    const size = numbers.magnitude(value);
    if (numbers.toNumber(value) < -700 - numbers.bits) {
        return numbers.from(0);
    }
    const halvings = Math.max(0, Math.ceil(Math.log2(size)) + 5);
    const small = numbers.multiply(value, numbers.from(2 ** -halvings));
    const [one, two, least] = [numbers.from(1), numbers.from(2), numbers.roundOff(2 ** -halvings)];
    let excess = small;
    for (let term = small, k = 2; numbers.exceeds(term, least); k++) {
        term = numbers.divide(numbers.multiply(term, small), numbers.from(k));
        excess = numbers.add(excess, term);
    }
    // While the result is near 1, its excess over 1 holds more digits.
    const gentle = Math.min(halvings, 5);
    for (let k = 0; k < gentle; k++) {
        excess = numbers.multiply(excess, numbers.add(two, excess));
    }
    let result = numbers.add(one, excess);
    for (let k = gentle; k < halvings; k++) {
        result = numbers.multiply(result, result);
    }
    return result;
}

/** A double's logarithm, and the series of ln(1 + d) for what it misses. */
export function refinedLogarithm<T>(numbers: Arithmetic<T>, value: T): T {
    let logarithm = numbers.from(Math.log(numbers.toNumber(value)));
    const shortfall = numbers.subtract(numbers.from(1), numbers.divide(value, numbers.exp(logarithm)));
    for (let k = 1, power = shortfall; 45 * k < numbers.bits; k++) {
        logarithm = numbers.subtract(logarithm, numbers.divide(power, numbers.from(k)));
        power = numbers.multiply(power, shortfall);
    }
    return logarithm;
}
