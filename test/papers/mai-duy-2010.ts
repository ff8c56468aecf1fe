import { figure, listed, near } from './figures.js';
import { errorsFigure, grids, insideDisc, rateFigure, relative, runsOn, wavy } from './integrated.js';

const [disc, square, curved, pieces] = ['disc', 'square', 'curved-flux', 'pieces'].map(name => `mai-duy-2010/${name}`), inside = insideDisc(wavy, 1 / 4);

export const figures = [
    errorsFigure('Table 1, the disc: the error', [3.18e-3, 8.39e-4, 2.21e-4, 1.48e-4], disc, [13, 19, 25, 31], { norm: inside }),
    errorsFigure('The same', [3.18e-3, 7.69e-6], disc, [13, 61], { norm: inside, wanted: null }),
    errorsFigure('Figure 4, the square', 'a plot', square, [11, 21, 31], { wanted: [3.41e-2, 2.25e-3, 5.17e-4] }),
    errorsFigure('The same', '5.01e-5 at the second', square, [11, 59], { wanted: null }),
    rateFigure('The same; the paper goes on to 71', '3.73', square, grids(7, 47, 4), { least: 3.6 }),
    figure('The error at n = 21, without and with `precondition`', 'the same', () => {
        const [plain, other] = ['false', 'true'].map(given => relative(runsOn(square, [21], { method: `irbf_global(beta: 1, precondition: ${given})` })[0]));
        return listed([plain, ...near([other], [plain], 1e-3)], 4);
    }),
    errorsFigure('Table 2, a flux on the arc', [2.86e-2, 2.32e-2, 6.62e-3, 4.17e-3], curved, [13, 19, 25, 31], { wanted: null }),
    errorsFigure('The same with `flux: rows`', 'not given', curved, [13, 19, 25, 31], { method: 'irbf_global(beta: 1, flux: rows)', wanted: null }),
    errorsFigure('Table 3, control volumes', [2.17e-4, 4.70e-5, 1.57e-5, 6.97e-6], 'mai-duy-2010/volumes', [13, 19, 25, 31], { wanted: [2.04e-4, 4.79e-5, 1.67e-5, 7.53e-6] }),
    rateFigure('The same by the midpoint rule', '2.10', 'mai-duy-2010/volumes', grids(13, 31, 6), { q: 1, norm: insideDisc((x, y) => Math.cos(Math.PI * x) * Math.sinh(Math.PI * (y + 0.5)) / Math.sinh(Math.PI), 1 / 4) }),
    rateFigure('Figure 13, two pieces', '3.70', pieces, grids(11, 41, 6), { least: 2.5 }),
];
