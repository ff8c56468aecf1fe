import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { zeroes } from '../algebra/arrays.js';
import { doubles } from '../algebra/precision/arithmetic.js';
import type { Complex } from '../algebra/precision/complex.js';
import { transposed } from '../algebra/precision/dense-lu.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { wholePower } from './polynomials.js';

/** Points on the whole circle. Those of the lower half are conjugates, and are not solved. */
const sampleCount = 64;
/** Two fits, whose difference says how good they are. */
const denominatorDegrees = [10, 14];

/**
 * Weights are analytic in ε², apart from poles that they all share. So they are solved on a circle round the flat limit,
 * where the system is well conditioned, and continued inward as a rational function (Wright and Fornberg, 2017).
 * @param solveAt all the weights at one complex ε², with the share of them that round-off may have changed
 * @param place ε² over the circle's radius, below 1
 */
export function continuedInward(solveAt: (re: number, im: number) => { weights: Complex<number>[]; noise: number } | undefined,
    radius: number, place: number): { weights: number[]; error: number } | undefined {
    const angles = Array.from({ length: sampleCount / 2 }, (_, k) => Math.PI * (2 * k + 1) / sampleCount);
    const samples = angles.flatMap(angle => solveAt(radius * Math.cos(angle), radius * Math.sin(angle)) ?? []);
    if (samples.length < angles.length) {
        return undefined;
    }
    const waves = Array.from({ length: sampleCount }, (_, power) => [Math.cos, Math.sin].map(wave => angles.map(angle => wave(power * angle) / angles.length)));
    const series = transposed(samples.map(({ weights }) => weights)).map(values => {
        const [re, im] = [values.map(value => value.re), values.map(value => value.im)];
        return waves.map(([cosines, sines]) => doubles.dot(re, cosines, 0, re.length) + doubles.dot(im, sines, 0, im.length));
    });
    if (!series.flat().every(Number.isFinite)) {
        return undefined;
    }
    const [rough, { weights, magnification }] = denominatorDegrees.map(degree => rationalAt(series, degree, place));
    const change = largestMagnitude(weights.map((weight, i) => weight - rough.weights[i]));
    const noise = Math.max(...samples.map(sample => sample.noise)) * largestMagnitude(series.flat()) * magnification;
    return { weights, error: Math.max(change, noise) / largestMagnitude(weights) };
}

/** Finds the denominator that clears the last coefficients of every series, which hold the negative powers. */
function rationalAt(series: number[][], degree: number, place: number): { weights: number[]; magnification: number } {
    const kept = sampleCount - Math.max(denominatorDegrees[1], 16);
    // The samples lie half a step off the axis, so a power that wraps round changes its sign.
    const shifted = (coefficients: number[], power: number): number[] =>
        Array.from({ length: degree + 1 }, (_, k) => (power >= k ? coefficients[power - k] : -coefficients[power - k + sampleCount]));
    const rows = series.flatMap(coefficients => Array.from({ length: sampleCount - kept }, (_, k) => shifted(coefficients, kept + k)));
    const { diagonal, rightSingularVectors } = new SingularValueDecomposition(new Matrix(rows), { computeLeftSingularVectors: false });
    // Of the denominators that fit to round-off, the one that is largest at the point wanted has no false pole near it.
    const powers = Array.from({ length: sampleCount }, (_, k) => wholePower(place, k));
    const floor = Math.max(diagonal[degree], 1e-16 * largestMagnitude(series.flat()));
    const denominator = zeroes(degree + 1);
    diagonal.forEach((value, k) => {
        const direction = rightSingularVectors.getColumn(k), share = doubles.dot(direction, powers, 0, degree + 1) / (1 + (value / floor) ** 2);
        direction.forEach((entry, i) => { denominator[i] += share * entry; });
    });
    const below = doubles.dot(denominator, powers, 0, degree + 1);
    const weights = series.map(coefficients => powers.slice(0, kept)
        .reduce((total, power, k) => total + power * doubles.dot(shifted(coefficients, k), denominator, 0, degree + 1), 0) / below);
    return { weights, magnification: Math.hypot(...denominator) / Math.abs(below) };
}
