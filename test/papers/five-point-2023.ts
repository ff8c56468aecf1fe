import { gap, weighed } from '../support.js';
import { figure, near, varied, within } from './figures.js';
import { cavityFigure, reportsFigure } from './flows.js';
import { errorsFigure, grids, rateFigure } from './integrated.js';

const [square, hole] = ['square', 'hole'].map(name => `five-point-2023/${name}`);

// `wanted` holds the figures of a direct solve in 60 digits. The paper's depend on a relaxation that it does not give.
export const figures = [
    figure('The weights for order 8, with a width of h / 100', 'solved in 60 digits', () => {
        const { weights, derivativeWeights } = weighed('irbf_high(order: 8, beta: 0.01)', 'dxx(u)', [0, -1, 1]);
        return within([gap([...weights, ...derivativeWeights.filter(({ point }) => point[0] < 0).map(({ weight }) => weight)],
            [-3.3025941932, 1.6512970966, 1.6512970966, -0.3256485483, -0.1102338326, -0.0162136042, -0.0010097180])], 1e-10);
    }),
    ...[[8, 1e-5, 0.01, '9.09', 9.25], [8, 0.001, 1e-5, '9.05', 9.19], [6, 1e-5, 0.01, '7.00', 6.94], [6, 0.01, 0.01, '7.30', 6.97], [4, 1e-5, 0.01, '3.69', 4.33], [4, 0.01, 0.01, '2.29', 3.75]]
        .map(([q, a, line, published, wanted]) => rateFigure(`Figures 2, 5: order ${q}, with widths ${a} and ${line}`, published, square, grids(11, 25), { q, a, line_a: line, wanted })),
    errorsFigure('The error of order 8', 'a plot', square, [11, 21], { wanted: [2.99e-5, 4.35e-8] }),
    errorsFigure('The error of order 6', 'a plot', square, [11, 21], { q: 6, wanted: [1.30e-4, 9.62e-7] }),
    figure('The error of order 2 at n = 21, with a width of 0.01', 'it does not converge', () =>
        `${near([varied(square, { q: 2, a: 0.01 }).errors.u.relative], [2.2e-2], 0.1)[0].toExponential(1)}, with a warning`),
    figure("The steps of Picard's iteration with `relax: 0.3`, at n = 21", 'hundreds', () => {
        const { iterations, errors } = varied(square, { edit: text => `${text} solve steady(iteration: picard, relax: 0.3)` });
        near([errors.u.relative], [4.35e-8], 0.05);
        return `${iterations}`;
    }),
    ...[[4, '3.53'], [6, '8.51'], [8, '11.34']].map(([q, published]) => rateFigure(`Figure 10, the hole with order ${q}`, published, hole, grids(10, 20), { q, least: 1.5 })),
    cavityFigure('Table 1, the cavity: −u, v, −v', 1000, 81, '0.3884 0.3767 0.5270', 'five-point-2023', { share: 0.002 }),
    reportsFigure('Table 2, the triangle: −ψ and −ω at Re = 100; ours on 1,681 nodes', { strength: '0.2481', spin: '1.3641' }, 'five-point-2023/triangle', { share: 0.002 }),
];
