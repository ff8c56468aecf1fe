/** −1 if all are finite. */
export function firstNotFinite(values: Float64Array): number {
    for (let i = 0; i < values.length; i++) {
        if (!Number.isFinite(values[i])) {
            return i;
        }
    }
    return -1;
}

/** y += factor x, in place. */
export function addMultiple(y: Float64Array, factor: number, x: Float64Array): Float64Array {
    for (let i = 0; i < y.length; i++) {
        y[i] += factor * x[i];
    }
    return y;
}

/** Σ factors[k] arrays[k], over the factors. */
export function combination(factors: readonly number[], arrays: readonly Float64Array[]): Float64Array {
    return factors.reduce((total: Float64Array, factor, k) => (factor === 0 ? total : addMultiple(total, factor, arrays[k])),
        new Float64Array(arrays[0].length));
}

export function scalarProduct(a: Float64Array, b: Float64Array): number {
    let total = 0;
    for (let i = 0; i < a.length; i++) {
        total += a[i] * b[i];
    }
    return total;
}

/** A plain array that holds doubles from the start. For a few dozen numbers it is far cheaper to make than a typed one. */
export function zeroes(count: number): number[] {
    const values: number[] = [];
    for (let i = 0; i < count; i++) {
        values.push(-0);
    }
    return values;
}

export function absoluteSum(values: readonly number[]): number {
    return values.reduce((total, value) => total + Math.abs(value), 0);
}
