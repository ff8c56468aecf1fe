import { gap, weighed } from '../support.js';
import { figure, within } from './figures.js';
import { errorsFigure, grids, insideDisc, rateFigure } from './integrated.js';

const [smooth, oscillation, disc, rod, adi] = ['smooth', 'oscillation', 'disc', 'rod', 'adi'].map(name => `an-vo-2013/${name}`), norm = ({ reports }) => reports.miss;
const withFlux = text => text.replace(/on right: u = .*/, 'on right: dx(u) = dx(f)'), ending = ends => `irbf_element(beta: 15, form: volume, ends: ${ends})`;
const cosines = text => text.replace(/domain .*/, 'domain rectangle(0..1, 0..1)').replace(/let f .*/, 'let f = cos(pi * x) * cos(pi * y)').replace('laplace(u) = 0', 'laplace(u) = laplace(f)');
const wavyDisc = text => text.replace(/domain .*/, 'domain disk((0, 0), 0.5)').replace('until: 1', 'until: 0.05')
    .replace(/let f .*/, 'let f = (sin(2 * pi * x) * sinh(2 * y) + cosh(4 * x) * cos(4 * pi * y)) * sin(t)');
const inner = insideDisc((x, y) => Math.cos(Math.PI * x) * Math.sinh(Math.PI * (y + 0.5)) / Math.sinh(Math.PI), 0.5);
const offWalls = ({ errors }, n) => errors.u.rms * n / grids(1, n - 2, 1).reduce((total, i) => total + Math.cos(Math.PI * i / (n - 1)) ** 2, 0);

function weightsGap(beta, first, near, far, middle, lean) {
    const at = (operator, place) => {
        const { weights, slopeWeights } = weighed(`irbf_element(beta: ${beta})`, operator, [0, 1], { at: place });
        return [...weights, ...slopeWeights];
    };
    return gap([...at('dxx(u)', '0'), ...at('dx(u)', '0.5'), ...at('u', '0.5')], [first, -first, near, far, -middle, middle, (1 - middle) / 2, (1 - middle) / 2, 0.5, 0.5, lean, -lean]);
}

// `wanted` holds the figures of a separate program with exact weights.
export const figures = [
    figure('The weights of an element, for β = 1, 3, 15, 231', 'solved in 50 digits', () => within([
        weightsGap(1, -5.8210529140, -3.9622023052, -1.8588506089, 1.5116359988, 0.1233809750), weightsGap(3, -5.9690394958, -3.9931865995, -1.9758528963, 1.5019523873, 0.1247285335),
        weightsGap(15, -5.9986707591, -3.9997047377, -1.9989660214, 1.5000831104, 0.1249884563), weightsGap(231, -5.9999943780, -3.9999987507, -1.9999956273, 1.5000003514, 0.1249999512),
    ], 1e-10)),
    rateFigure('Table 2.2, D1', '2.985', smooth, grids(7, 151, 24), { norm, least: 2.9 }),
    rateFigure('D2, `ends: collocation`', '2.332', smooth, grids(7, 151, 24), { norm, method: ending('collocation'), least: 2 }),
    rateFigure('D3, `ends: balance`', '2.185', smooth, grids(7, 151, 24), { norm, method: ending('balance'), wanted: 2.56 }),
    rateFigure('Table 2.3, D1 with N1 or N2', '3.016', smooth, grids(7, 151, 24), { norm, edit: withFlux }),
    rateFigure('Table 2.4, D3', '4.229', oscillation, grids(23, 403, 20), { norm }),
    ...[['D2', 'collocation', '3.965'], ['D1', 'least', '2.582']].map(([name, ends, published]) =>
        rateFigure(name, published, oscillation, grids(23, 403, 20), { norm, method: ending(ends), least: 2.4, needs: 'long' })),
    rateFigure('Table 2.5, D3 with N2', '4.380', oscillation, grids(23, 403, 20), { norm, edit: withFlux, least: 3.8, needs: 'long' }),
    rateFigure('Table 2.6, the square', '2.273', disc, grids(13, 73, 12), { edit: cosines, norm: offWalls, wanted: 2.01 }),
    rateFigure('The same with fluxes', '2.149', disc, grids(13, 73, 12), { edit: text => cosines(text).replace('on boundary', 'on top, bottom: dy(u) = 0  on rest'), least: 1.9, needs: 'long' }),
    errorsFigure('The error on the square', 'not given', disc, [21, 41, 73], { edit: cosines, norm: offWalls, wanted: [2.0e-4, 5.0e-5, 1.5e-5] }),
    errorsFigure('The error on the disc', 'not given', disc, [31, 51, 151], { norm: inner, wanted: [3.4e-4, 1.2e-4, 1.05e-5], needs: 'long' }),
    errorsFigure('Table 5.1', [7.21e-3, 1.18e-3, 4.38e-7], rod, [21, 41, 63], { wanted: [8.05e-3, 2.02e-3, 8.42e-4] }),
    errorsFigure('Table 5.2, a flux', [2.90e-2, 4.71e-3, 5.98e-6], rod, [21, 41, 63], { edit: withFlux, wanted: [3.29e-2, 8.09e-3, 3.35e-3] }),
    errorsFigure('Table 5.3, `adi`', [1.16e-5, 1.98e-6, 2.70e-8], adi, [21, 41, 63], { wanted: [1.34e-5, 3.72e-6, 1.78e-6], needs: 'long' }),
    errorsFigure('Table 5.4, the disc', [2.01e-2, 2.19e-3, 2.95e-4], adi, [21, 41, 51], { edit: wavyDisc, method: 'irbf_element(beta: 330, compact: true)', wanted: null }),
];
