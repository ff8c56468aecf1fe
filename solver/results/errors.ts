import { largestMagnitude } from '../algebra/sparse.js';

export interface ErrorNorms {
    max: number;
    rms: number;
    /** Absent when the exact solution is zero. */
    relative?: number;
}

/** Scaled first, so that the squares of a very small or very large field stay in range. */
function rootMeanSquare(values: Float64Array): number {
    const largest = largestMagnitude(values);
    return largest === 0 ? 0 : largest * Math.sqrt(values.reduce((sum, value) => sum + (value / largest) ** 2, 0) / values.length);
}

/** The length of the vector that these components form, at each node. */
export function lengths(components: readonly Float64Array[]): Float64Array {
    return components.length === 1 ? components[0] : components[0].map((_, i) => Math.hypot(...components.map(values => values[i])));
}

export function errorNorms(computed: readonly Float64Array[], exact: readonly Float64Array[]): ErrorNorms {
    const errors = lengths(exact.map((values, k) => values.map((value, i) => computed[k][i] - value)));
    const [rms, size] = [rootMeanSquare(errors), rootMeanSquare(lengths(exact))];
    return { max: largestMagnitude(errors), rms, ...(size > 0 ? { relative: rms / size } : {}) };
}

/** The least-squares slope of log error against log spacing. NaN without two different spacings. */
export function fittedOrder(spacings: readonly number[], errors: readonly number[]): number {
    const [x, y] = [spacings.map(Math.log), errors.map(Math.log)];
    const mean = x.reduce((sum, value) => sum + value) / x.length;
    const spread = x.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    return spread > 1e-12 ? x.reduce((sum, value, i) => sum + (value - mean) * y[i], 0) / spread : NaN;
}
