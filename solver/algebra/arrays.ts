/** −1 if all are finite. */
export function firstNotFinite(values: Float64Array): number {
    for (let i = 0; i < values.length; i++) {
        if (!Number.isFinite(values[i])) {
            return i;
        }
    }
    return -1;
}

export function isZero(values: Float64Array): boolean {
    let i = 0;
    while (i < values.length && values[i] === 0) {
        i++;
    }
    return i === values.length;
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

export function lengthOf(vector: Float64Array): number {
    return Math.sqrt(scalarProduct(vector, vector));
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

/** The scalar product of two stretches of one array. */
export function productWithin(values: Float64Array, first: number, second: number, count: number): number {
    let even = 0, odd = 0, i = 0;
    for (; i + 3 < count; i += 4) {
        even += values[first + i] * values[second + i] + values[first + i + 2] * values[second + i + 2];
        odd += values[first + i + 1] * values[second + i + 1] + values[first + i + 3] * values[second + i + 3];
    }
    for (; i < count; i++) {
        even += values[first + i] * values[second + i];
    }
    return even + odd;
}

/** Adds a multiple of one stretch of an array to another. */
export function addWithin(values: Float64Array, to: number, multiple: number, from: number, count: number): void {
    let i = 0;
    for (; i + 3 < count; i += 4) {
        values[to + i] += multiple * values[from + i];
        values[to + i + 1] += multiple * values[from + i + 1];
        values[to + i + 2] += multiple * values[from + i + 2];
        values[to + i + 3] += multiple * values[from + i + 3];
    }
    for (; i < count; i++) {
        values[to + i] += multiple * values[from + i];
    }
}

export function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
    let i = 0;
    while (i < a.length && a[i] === b[i]) {
        i++;
    }
    return i === a.length && i === b.length;
}
