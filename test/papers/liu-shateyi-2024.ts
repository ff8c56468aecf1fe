import { expect } from 'vitest';
import { example, gap, solved, weighed } from '../support.js';
import { figure, listed, near, varied, within } from './figures.js';

const method = (shape, formula) => `hfd(kernel: multiquadric32(${shape}), degree: none, formula: ${formula}, data: derivatives)`;
const threeNode = (operator, shape, formula, h = 1, more = {}) => weighed(method(shape, formula), operator, [1, 1 + h, 1 - h], { compact: [1 + h, 1 - h], ...more });
const flatten = ({ weights: [centre, side], compactWeights: [data] }) => [centre, side, data];
const seriesGap = (operator, shape, series) => gap(...['slopes', series].map(formula => flatten(threeNode(operator, shape, formula))));
const sizes = [20, 40, 80, 120];
const prices = (found, digits = 3) => found.map(price => price.toFixed(digits)).join(', ');
const samples = ['1 / tan(sinh(x))', 'tan(x)', 'exp(-x^3)', 'exp(-x^4) + x^6'];

export const figures = [
    figure('Equations 14 to 22, 31 to 36: the series, against the solved weights', 'to s and s²; the longer to s² and s³', () => {
        // Halving ε quarters s, so what a series leaves out falls by a known power of four.
        const powers = [['dx(u)', 'series'], ['dxx(u)', 'series'], ['dx(u)', 'long_series']]
            .map(([operator, series]) => Math.log2(seriesGap(operator, 0.04, series) / seriesGap(operator, 0.02, series)) / 2);
        expect(seriesGap('dxx(u)', 0.02, 'long_series')).toBeLessThan(seriesGap('dxx(u)', 0.02, 'series') / 10);
        return `what is left falls as s to the power ${prices(near(powers, [2, 2, 3], 0.55), 1)}`;
    }),
    figure('Equations 9 to 13, 26 to 30: the weights at c = 4h', 'solved in 80 digits', () => within([
        gap(flatten(threeNode('dx(u)', 0.25, 'hermite')), [0, 0.76041101, -0.26004005]),
        gap(flatten(threeNode('dxx(u)', 0.25, 'slopes')), [-2.4349967, 1.2170634, -0.10593938]),
    ], 5e-8)),
    ...[['dx(u)', 23, [2.9559e-8, -3.6006e-7, 3.3109e-9, -1.6021e-7]], ['dxx(u)', 37, [1.1529e-8, -1.8696e-6, 8.4097e-9, 4.3171e-7]]].map(([operator, equation, published]) =>
        figure(`Equation ${equation}: the error of \`${operator}\` on four functions, at h = 0.01 and c = 1`, listed(published, 4), () =>
            listed(near(samples.map(sample => threeNode(operator, 1, 'series', 0.01, { function: sample }).trial.error), published, 2e-3), 4))),
    figure('Table 1: the call by second-order differences, for m = 20, 40, 80, 120', '17.889, 17.913, 18.039, 18.055', () =>
        prices(near(sizes.map(m => varied('liu-shateyi-2024/call', { m }).reports.price), [17.889, 17.913, 18.039, 18.055], 0.0035 / 18))),
    figure('The same by the series with c = 4h', '17.991, 18.152, 18.181, 18.188', () => {
        const runs = sizes.map(m => varied('liu-shateyi-2024/call', { m, method: method('0.25, per: stencil', 'series') }));
        return prices(near(runs.map(run => run.reports.price), [18.047, 18, 18.103, 18.115], 0.01 / 18));
    }),
    figure('The converged price', '18.1883', () => prices(near([solved(example('fractional-option')).reports.price], [18.09076], 0.003 / 18)), 'long'),
];
