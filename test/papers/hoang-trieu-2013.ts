import { reportsFigure } from './flows.js';
import { errorsFigure, grids, insideDisc, rateFigure, wavy } from './integrated.js';

const [oscillation, square] = ['oscillation', 'square'].map(name => `hoang-trieu-2013/${name}`);
const withFlux = text => text.replace('on right: u = f', 'on right: dx(u) = dx(f)');
const withFluxes = text => text.replace('on boundary: u = f', 'on left, right: u = f  on rest: dn(u) = dn(f)');
const onDisc = text => text.replace(/domain .*/, 'domain disk((0, 0), 0.5)');
const rules = { 3: 'three Gauss points', 1: 'the midpoint rule' };

export const figures = [
    ...[[3, '4.81', 4.81], [1, '2.30', 2.09]].map(([q, published, wanted]) => rateFigure(`Figure 4, ${rules[q]}`, published, oscillation, grids(51, 591), { q, wanted })),
    ...[[3, '3.88', 3.86], [1, '2.22', 1.93]].map(([q, published, wanted]) =>
        rateFigure(`Figure 5, a flux with ${rules[q]}`, published, oscillation, grids(51, 591), { q, wanted, edit: withFlux })),
    errorsFigure('The error there with three Gauss points', 'a plot', oscillation, [51, 201], { edit: withFlux, wanted: [undefined, 1.73e-4] }),
    ...[[3, '4.72'], [1, '2.00']].map(([q, published]) => rateFigure(`Figure 6, ${rules[q]}`, published, square, grids(7, 71), { q })),
    ...[[3, [2.58e-4, 1.26e-5]], [1, [9.80e-3, 2.52e-3]]].map(([q, wanted]) => errorsFigure(`The error there with ${rules[q]}`, 'a plot', square, [21, 41], { q, wanted })),
    ...[[3, '5.03', 3.8], [1, '2.42', 1.9]].map(([q, published, least]) =>
        rateFigure(`Figure 7, fluxes with ${rules[q]}`, published, square, grids(7, 71, 4), { q, least, edit: withFluxes })),
    ...[[3, '3.98', 3.5], [1, '2.44', 1.9]].map(([q, published, least]) =>
        rateFigure(`Figure 10, the disc with ${rules[q]}`, published, square, grids(8, 68, 4), { q, least, edit: onDisc, norm: insideDisc(wavy, 0.01) })),
    ...[[4, '3.22'], [5, '4.88']].map(([power, nusselt]) =>
        reportsFigure(`Table 2, the annulus: Nu at Ra = 1e${power}`, { nusselt }, 'hoang-trieu-2013/annulus', { n: 62, Ra: 10 ** power, from: power > 4 ? ['Ra', 1e4] : undefined, share: 0.02 })),
];
