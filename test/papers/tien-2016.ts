import { expect } from 'vitest';
import { gap, weighed } from '../support.js';
import { figure, listed, within } from './figures.js';
import { errorsFigure, grids, rateFigure, runsOn } from './integrated.js';

const [heat, burgers, poisson] = ['heat', 'burgers', 'poisson'].map(name => `tien-2016/${name}`), rms = ({ errors }) => errors.u.rms;
const preconditioned = 'irbf_combined(beta: 1000, unit: 1, stable: preconditioned)';

function flatGap(operator, truth) {
    const { weights, derivativeWeights } = weighed('irbf_combined(beta: 1e5)', operator, [-1, 0, 1], { at: '0' });
    return gap([...weights, ...derivativeWeights.map(({ weight }) => weight)], truth);
}

// `wanted` holds the figures of weights solved in 100 digits.
export const figures = [
    figure('The flat limit of the inner stencil', 'the combined compact scheme of sixth order', () => within([
        flatGap('dx(u)', [-15 / 16, 0, 15 / 16, -7 / 16, -7 / 16, -1 / 16, 1 / 16]), flatGap('dxx(u)', [3, -6, 3, 9 / 8, -9 / 8, 1 / 8, 1 / 8]),
    ], 1e-7)),
    rateFigure('Figure 20, heat', '4.21', heat, grids(11, 101, 10), { norm: rms, wanted: 6.30 }),
    rateFigure('The same with `stable: preconditioned`', '4.21', heat, grids(11, 101, 10), { norm: rms, method: preconditioned, least: 2 }),
    rateFigure('Figure 21, Burgers', '2.47', burgers, grids(11, 101, 10), { norm: rms, wanted: 6.00 }),
    rateFigure('The same with `stable: preconditioned`', '2.47', burgers, grids(11, 101, 10), { norm: rms, method: preconditioned, least: 2 }),
    rateFigure('Figure 22, a pulse by `adi`', '3.38', 'tien-2016/pulse', grids(11, 91, 10), { norm: rms, steps: 5000, least: 3.38 }),
    rateFigure('Figure 23, a hundred times faster', '2.71', 'tien-2016/pulse', grids(21, 101, 10), { norm: rms, steps: 5000, c: 80, least: 2.71 }),
    errorsFigure('Figure 18: the root mean square error', 'below 5e-5 from 21', poisson, [11, 21, 41], { norm: rms, wanted: [1.26e-5, 2.74e-7, 4.85e-9] }),
    figure('The same at n = 21 with `stable: preconditioned` and `direct`', 'below 5e-5; useless', () => {
        const errors = ['preconditioned', 'direct'].map(stable => rms(runsOn(poisson, [21], { method: `irbf_combined(beta: 1000, stable: ${stable})` })[0]));
        expect(errors[0]).toBeLessThan(5e-5);
        return listed(errors);
    }),
    errorsFigure('The same with each derivative by itself, `irbf_compact(data: derivatives)`', 'a plot', poisson, [11, 21, 41],
        { norm: rms, method: 'irbf_compact(beta: 1000, data: derivatives)', wanted: null }),
    errorsFigure('Table 1, Taylor-Green: the error of u; ours in steps of 0.02', [3.834e-3, 1.020e-3], 'tien-2016/taylor-green', [21, 31], { norm: ({ errors }) => errors.v.rms / Math.SQRT2, wanted: null }),
];
