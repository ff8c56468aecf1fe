import { expect } from 'vitest';
import { gap, weighed } from '../support.js';
import { figure, near, varied, within } from './figures.js';
import { reportsFigure } from './flows.js';
import { errorsFigure, grids, rateFigure } from './integrated.js';

const [oscillation, layer, square, hole] = ['oscillation', 'layer', 'square', 'hole'].map(name => `mai-duy-strunin-2021/${name}`);
const withFlux = text => text.replace('on left: u = f', 'on left: dx(u) = dx(f)');

export const figures = [
    figure('The weights for β = 1', 'solved in 60 digits', () => {
        const { weights, derivativeWeights } = weighed('irbf_high(order: 10, beta: 1)', 'dxx(u)', [0, -1, 1]);
        return within([gap([...weights, ...derivativeWeights.filter(({ point }) => point[0] < 0).map(({ weight }) => weight)],
            [-3.5019465846, 1.7509732923, 1.7509732923, -0.3754866461, -0.1390594622, -0.0242733596, -0.0022682782, -0.0000948058])], 1e-10);
    }),
    errorsFigure('Figure 2: the error', 'a plot', oscillation, [35, 51, 101], { wanted: [1.01e-4, 5.78e-7, 7.75e-11] }),
    rateFigure('Figure 2', '13.55', oscillation, grids(35, 161)),
    ...[[1, '11.27'], [2, '12.44'], [3, '13.94']].map(([beta, published]) => rateFigure(`Figure 4, a flux with β = ${beta}`, published, oscillation, grids(35, 161), { beta, edit: withFlux })),
    ...[[2, '12.35'], [1 / 2, '13.47'], [1 / 3, '13.35']].map(([alpha, published]) => rateFigure(`Figure 5, with \`focus: ${0.5 / alpha}\``, published, oscillation, grids(35, 161),
        { beta: 3, least: 11.5, edit: text => text.replace('points: n', `points: n, focus: ${0.5 / alpha}`) })),
    rateFigure('Figure 6', '10.20', layer, grids(31, 101)),
    ...[[1, '7.34'], [3, '8.46'], [5, '9.26']].map(([beta, published]) => rateFigure(`Figure 9, with \`line_beta: ${beta}\``, published, square, grids(11, 41), { line_beta: beta })),
    figure("Figure 8: Picard's steps for `relax` from 1 to 0.2; ours stop at 1e-10, not 1e-12", '41, 55, 78, 123, 259', () => [1, 0.8, 0.6, 0.4, 0.2].map(relax => {
        const { iterations, errors } = varied(square, { edit: text => `${text} solve steady(iteration: picard, relax: ${relax})` });
        near([errors.u.relative], [2.43e-5], 0.01);
        expect(iterations * relax).toBeGreaterThan(20);
        return iterations;
    }).join(', ')),
    ...[[0.1, '7.85'], [0.5, '8.22'], [1, '9.02']].map(([beta, published]) =>
        rateFigure(`Figure 13, the hole with \`line_beta: ${beta}\``, published, hole, grids(10, 50), { line_beta: beta, least: 6 })),
    ...[[4, 32, '3.2205'], [4, 40, '3.2227'], [5, 32, '4.8494']].map(([power, n, nusselt]) =>
        reportsFigure(`Table 1, the annulus: Nu at Ra = 1e${power}, n = ${n}`, { nusselt }, 'mai-duy-strunin-2021/annulus', { n, Ra: 10 ** power, from: power > 4 ? ['Ra', 1e4] : undefined, share: 0.02 })),
];
