// Polynomial differences on a line, with no system to solve (Fornberg, 2021). Points are measured from the target.
import { zeroes } from '../algebra/arrays.js';
import { doubleDoubles } from '../algebra/precision/double-double.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { derivativeAt, origin, valueAt } from './functionals.js';
import { factorial } from './polynomials.js';
import { solveDirectly } from './routes.js';

/** The Taylor coefficients at 0, up to an order, of the Lagrange polynomial of one point. */
function lagrangeSeries(points: readonly number[], own: number, order: number): number[] {
    const series = zeroes(order + 1).with(0, 1);
    points.forEach((point, other) => {
        for (let k = order; k >= 0 && other !== own; k--) {
            series[k] = (-point * series[k] + (k > 0 ? series[k - 1] : 0)) / (points[own] - point);
        }
    });
    return series;
}

export function differenceWeights(points: readonly number[], order: number): number[] {
    return points.map((_, own) => factorial(order) * lagrangeSeries(points, own, order)[order]);
}

/** Weights on the values and on the slopes at the same points. */
export function hermiteWeights(points: readonly number[], order: number): { values: number[]; slopes: number[] } {
    const pairs = points.map((point, own) => {
        const series = lagrangeSeries(points, own, order);
        const squared = (k: number): number => series.slice(0, k + 1).reduce((total, coefficient, i) => total + coefficient * series[k - i], 0);
        const lean = points.reduce((total, other, i) => (i === own ? total : total + 1 / (point - other)), 0);
        const slope = squared(order - 1) - point * squared(order);
        return [squared(order) - 2 * lean * slope, slope].map(coefficient => factorial(order) * coefficient);
    });
    return { values: pairs.map(([value]) => value), slopes: pairs.map(([, slope]) => slope) };
}

/**
 * A derivative at 0 from values at the points and the same derivative at `neighbours`. Gives nothing if they do not determine it.
 * A first derivative with a slope at every point comes from setting the Hermite polynomial's highest derivative to zero.
 */
export function compactWeights(points: readonly number[], neighbours: readonly number[], order: number): { values: number[]; data: number[] } | undefined {
    const own = points.indexOf(0);
    if (order === 1 && own >= 0 && neighbours.length === points.length - 1 && neighbours.every(point => points.includes(point))) {
        const size = largestMagnitude(points), { values, slopes } = hermiteWeights(points.map(point => point / size), 2 * points.length - 1);
        return { values: values.map(weight => -weight / slopes[own] / size), data: neighbours.map(point => -slopes[points.indexOf(point)] / slopes[own]) };
    }
    const data = [...points.map(x => valueAt([x, 0, 0])), ...neighbours.map(x => derivativeAt([x, 0, 0], [order, 0, 0]))];
    const targets = [derivativeAt(origin, [order, 0, 0])];
    const solved = solveDirectly({ recipe: { dimension: 1, shape: 0, degree: data.length - 1 }, data, targets }, doubleDoubles);
    const weights = solved && solved.error < 1e-12 ? solved.weights()[0] : undefined;
    return weights && { values: weights.slice(0, points.length), data: weights.slice(points.length) };
}
