import { block, cross, line } from '../methods/points.js';
import { gap, weighed } from '../support.js';
import { figure, within } from './figures.js';
import { errorsFigure, grids, insideDisc, rateFigure, wavy } from './integrated.js';

const [sine, oscillation, square, disc] = ['sine', 'oscillation', 'square', 'disc'].map(name => `mai-duy-2011/${name}`);
const withFlux = text => text.replace('on left: u = 0', 'on left: dx(u) = 2 * pi');
const withFluxes = text => text.replace('on bottom, top: u = 0', 'on bottom, top: dy(u) = dy(f)');
const inside = insideDisc(wavy, 0.01), h = 0.01;

function flatGap(operator, points, compact, values, data) {
    const { weights, compactWeights } = weighed('irbf_compact(beta: 1e4)', operator, points, { compact, at: Array.isArray(points[0]) ? '(0, 0)' : '0' });
    return gap([...weights.map(weight => weight * h * h), ...compactWeights], [...values, ...compact.map(() => data)]);
}

export const figures = [
    errorsFigure('Table 1: the error', [2.72e-2, 6.47e-4, 3.76e-5, 1.76e-6, 5.36e-7], sine, [5, 11, 21, 41, 51]),
    rateFigure('Table 1', '4.78', sine, grids(5, 71)),
    ...[['data', 1], ['rows', 2]].map(([flux, k]) =>
        rateFigure(`Figure 3, a flux by implementation ${k}`, '4.45', sine, grids(5, 71), { method: `irbf_compact(beta: 25, flux: ${flux})`, edit: withFlux })),
    ...[[2, 40, '4.62'], [1, 40, '4.50'], [1 / 2, 35, '4.41'], [1 / 3, 30, '4.39']].map(([alpha, beta, published]) =>
        rateFigure(`Figure 4, with \`focus: ${0.5 / alpha}\``, published, sine, grids(5, 71), { beta, least: 4, edit: text => text.replace('points: n', `points: n, focus: ${0.5 / alpha}`) })),
    rateFigure('Figure 8, compact', '4.70', oscillation, grids(51, 591)),
    rateFigure('Figure 8, local', '1.94', oscillation, grids(51, 591), { method: 'irbf_local(stencil: 3, beta: 20)' }),
    rateFigure('Figure 10, scheme 1', '3.80', square, grids(5, 37)),
    rateFigure('Figure 10, scheme 2', '4.13', square, grids(5, 37), { scheme: 2 }),
    rateFigure('Figure 10, local', '2.05', square, grids(5, 37), { method: 'irbf_local(stencil: 3, beta: 45)' }),
    ...[[1, '3.90'], [2, '4.04']].map(([scheme, published]) => rateFigure(`Figure 12, fluxes with scheme ${scheme}`, published, square, grids(5, 37), { scheme, least: 3.5, edit: withFluxes })),
    ...[[1, '4.03'], [2, '3.84']].map(([scheme, published]) => rateFigure(`Figure 15, the disc with scheme ${scheme}`, published, disc, grids(8, 70), { scheme, norm: inside })),
    errorsFigure('The error there with scheme 1', 'a plot', disc, [20, 40], { norm: inside, wanted: [2.03e-3, 1.05e-4] }),
    figure('The flat limits of the three stencils', 'the classical compact formulas', () => within([
        flatGap('dxx(u)', line(3, h), [-h, h], [1.2, -2.4, 1.2], -0.1),
        flatGap('laplace(u)', block(3, h), cross(h), [0.25, 1, 0.25, 1, -5, 1, 0.25, 1, 0.25], -1 / 8),
        flatGap('laplace(u)', block(3, h), block(2, 2 * h), [0.2, 0.8, 0.2, 0.8, -4, 0.8, 0.2, 0.8, 0.2], -1 / 20),
    ], 1e-5)),
];
