/** The coefficients of s = ε²h² to each power in h^order times the weights (Liu and Shateyi, 2024). The short series end after `short` terms. */
const series = [
    { short: 2, side: [3 / 4, 3 / 16, -3 / 8], centre: [0], data: [-1 / 4, -3 / 16, 1 / 2] },
    { short: 3, side: [6 / 5, 9 / 50, 294 / 125, -19.3797], centre: [-12 / 5, -9 / 25, -588 / 125, 33.1344], data: [-1 / 10, -9 / 100, -0.1635] },
];

/** The compact formula of `multiquadric32` on three even nodes, by its series: weights at −h, 0 and h, and of the derivative at ±h. */
export function seriesWeights(order: number, shape: number, h: number, long: boolean): { values: number[]; data: number } {
    const { short, side, centre, data } = series[order - 1], s = (shape * h) ** 2;
    const sum = (coefficients: number[], terms: number): number =>
        coefficients.slice(0, long ? undefined : terms).reduce((total, coefficient, power) => total + coefficient * s ** power, 0);
    return { values: [(-1) ** order * sum(side, short), sum(centre, short), sum(side, short)].map(weight => weight / h ** order), data: sum(data, 2) };
}
