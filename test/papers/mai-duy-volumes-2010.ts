import { runStudy } from '../../solver/drivers/study.js';
import { example } from '../support.js';
import { figure, near } from './figures.js';
import { reportsFigure } from './flows.js';
import { errorsFigure, grids, rateFigure } from './integrated.js';

const [line, square, spaceTime] = ['line', 'square', 'space-time'].map(name => `mai-duy-volumes-2010/${name}`);
const withFlux = text => text.replace('on right: u = 0', 'on right: dx(u) = dx(f)'), withFluxes = text => text.replace('top: u = f', 'top: dy(u) = dy(f)');

/** At t = 0.025, 0.05 and so on. */
function middles(n, levels) {
    const { solution: { frames, setting: { nodes } } } = runStudy(example(`papers/${spaceTime}`), { name: 'test', overrides: { parameters: { n, levels } } });
    return frames.slice(1).map(({ levels: [values] }) => values[nodes.points[0].findIndex(x => Math.abs(x - 0.5) < 1e-9)]);
}

const exactMiddle = t => grids(1, 39).reduce((total, k) => total + 8 / (k * Math.PI) ** 2 * Math.exp(-t * (k * Math.PI) ** 2), 0);
const published = [0.6295, 0.4895, 0.2978, 0.1822, 0.1115, 0.0690];

export const figures = [
    rateFigure('Figure 2', '2.98', line, grids(9, 151)),
    rateFigure('The same with a flux', '3.00', line, grids(9, 151), { edit: withFlux }),
    ...[['', '3.00', undefined], [' and a flux', '1.72', withFlux]].map(([label, rate, edit]) =>
        rateFigure(`The same by collocation${label}`, rate, line, grids(9, 151), { method: 'irbf_line(beta: 1)', edit })),
    rateFigure('Figure 5', '3.00', square, grids(3, 71)),
    rateFigure('The same with fluxes', '3.09', square, grids(3, 71), { edit: withFluxes, least: 2.95 }),
    errorsFigure('The error there', 'a plot', square, [21, 41], { wanted: [3.8e-5, 4.6e-6] }),
    errorsFigure('The same with fluxes', 'a plot', square, [21, 41], { edit: withFluxes, wanted: [3.9e-5, 4.9e-6] }),
    figure('Table 1, `space_time`: the middle at t = 0.025, 0.05, 0.1, 0.15, 0.2, 0.25', published.map(value => value.toFixed(4)).join(', '), () =>
        near(middles(5, 11).filter((_, k) => k === 0 || k % 2 === 1), published, 0.002).map(value => value.toFixed(4)).join(', ')),
    figure('Its largest error on 5 × 11, 7 × 21 and 9 × 41 points, in percent', '2.12, 0.81, 0.10', () => near([[5, 11], [7, 21], [9, 41]].map(([n, levels]) =>
        100 * Math.max(...middles(n, levels).map((value, k) => Math.abs(value / exactMiddle(0.025 * (k + 1)) - 1)))), [2.12, 0.81, 0.10], 0.05).map(value => value.toFixed(2)).join(', ')),
    ...[[3, 41, '3.6494 3.6974 1.1178'], [4, 41, '16.1834 19.6279 2.2448'], [5, 41, '34.746 68.632 4.5219'], [6, 41, '64.923 220.561 8.8333']].map(([power, n, published]) => {
        const [u_max, v_max, nusselt] = published.split(' ');
        return reportsFigure(`Table 3, the heated cavity: u, v, Nu at Ra = 1e${power}; ours for n = ${n}`, { u_max, v_max, nusselt }, 'mai-duy-volumes-2010/heated',
            { n, Ra: 10 ** power, from: power > 4 ? ['Ra', 1e4, ...(power > 5 ? [1e5] : [])] : undefined, share: power > 5 ? 0.02 : 0.003 });
    }),
];
