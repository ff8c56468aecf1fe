import { gap, weighed } from '../support.js';
import { figure, within } from './figures.js';
import { cavityFigure, reportsFigure } from './flows.js';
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
const byAdi = (until, step, more = 'wall: vorticity') => ({
    method: `irbf_element(beta: 1, ${more})`, from: undefined,
    edit: text => `${text.replace('div(velocity * omega)', 'dt(omega) + dot(velocity, grad(omega))')} initial omega = 0 solve transient(until: ${until}, step: ${step}, scheme: adi)`,
});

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
        rateFigure(name, published, oscillation, grids(23, 403, 20), { norm, method: ending(ends), least: 2.4 })),
    rateFigure('Table 2.5, D3 with N2', '4.380', oscillation, grids(23, 403, 20), { norm, edit: withFlux, least: 3.8 }),
    rateFigure('Table 2.6, the square', '2.273', disc, grids(13, 73, 12), { edit: cosines, norm: offWalls, wanted: 2.01 }),
    rateFigure('The same with fluxes', '2.149', disc, grids(13, 73, 12), { edit: text => cosines(text).replace('on boundary', 'on top, bottom: dy(u) = 0  on rest'), least: 1.9 }),
    errorsFigure('The error on the square', 'not given', disc, [21, 41, 73], { edit: cosines, norm: offWalls, wanted: [2.0e-4, 5.0e-5, 1.5e-5] }),
    errorsFigure('The error on the disc', 'not given', disc, [31, 51, 151], { norm: inner, wanted: [3.4e-4, 1.2e-4, 1.05e-5] }),
    errorsFigure('Table 5.1', [7.21e-3, 1.18e-3, 4.38e-7], rod, [21, 41, 63], { wanted: [8.05e-3, 2.02e-3, 8.42e-4] }),
    errorsFigure('Table 5.2, a flux', [2.90e-2, 4.71e-3, 5.98e-6], rod, [21, 41, 63], { edit: withFlux, wanted: [3.29e-2, 8.09e-3, 3.35e-3] }),
    errorsFigure('Table 5.3, `adi`', [1.16e-5, 1.98e-6, 2.70e-8], adi, [21, 41, 63], { wanted: [1.34e-5, 3.72e-6, 1.78e-6] }),
    errorsFigure('Table 5.4, the disc', [2.01e-2, 2.19e-3, 2.95e-4], adi, [21, 41, 51], { edit: wavyDisc, method: 'irbf_element(beta: 330, compact: true)', wanted: null }),
    // On the coarsest grid the least v falls between nodes, where we read splines and the thesis its elements.
    cavityFigure('Tables 3.1, 3.2, the cavity by volumes: −u, v, −v', 100, 11, '0.20604 0.15971 0.21745', 'an-vo-2013', { share: 0.05, needs: '' }),
    ...[[100, 21, '0.21190 0.17609 0.24673'], [100, 41, '0.21327 0.17857 0.25203'], [1000, 31, '0.36093 0.35084 0.48074'], [1000, 51, '0.37720 0.36673 0.51083']]
        .map(row => cavityFigure('The same', ...row, 'an-vo-2013')),
    cavityFigure('Table 4.2, stepped by ADI', 100, 11, '0.19916 0.14276 0.18436', 'an-vo-2013', { ...byAdi(20, 0.1), share: 0.05, needs: '' }),
    cavityFigure('The same', 400, 31, '0.32166 0.29581 0.43622', 'an-vo-2013', byAdi(50, 0.04)),
    cavityFigure('The same', 1000, 31, '0.33775 0.32592 0.44434', 'an-vo-2013', { ...byAdi(100, 0.05), share: 0.02 }),
    cavityFigure('The same', 1000, 51, '0.38482 0.37336 0.51831', 'an-vo-2013', byAdi(90, 0.04)),
    cavityFigure('Table 5.5, by compact ADI', 100, 21, '0.21488 0.18056 0.25323', 'an-vo-2013', { ...byAdi(20, 0.025, 'compact: true'), share: 0.05 }),
    reportsFigure('Table 3.6, n = 42: the fastest backflow, its place, and the length of the wake', { backflow: '0.074', place: '0.140', wake: '0.270' }, 'an-vo-2013/cylinder', { n: 42, share: 0.05 }),
    reportsFigure('The triangular cavity: −ψ, against the five-point stencils', { strength: '0.2481' }, 'an-vo-2013/triangle', { share: 0.02 }),
];
