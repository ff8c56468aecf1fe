import { cavityFigure } from './flows.js';
import { errorsFigure, grids, rateFigure } from './integrated.js';

const [beam, plate] = ['beam', 'plate'].map(name => `hoang-trieu-2012/${name}`);
const onLine = (stencil, beta, more = '') => ({ method: `irbf_biharmonic(stencil: ${stencil}, beta: ${beta}, unit: 1${more})` });

// `wanted` holds the figures of a solve in 60 digits, where the paper's are shaped by its round-off.
export const figures = [
    errorsFigure('Table 1, five nodes: the error', [6.30e-4, 1.59e-5, 6.39e-6], beam, [21, 51, 71], { wanted: [6.16e-4, 1.57e-5, 6.97e-6] }),
    errorsFigure('Table 1, three nodes', [1.60e-3, 2.31e-5, 2.97e-6], beam, [21, 51, 71], onLine(3, 10)),
    errorsFigure('The same with `data: values`', [3.46e-3, 5.85e-5, 8.22e-6], beam, [21, 51, 71], { ...onLine(3, 77, ', data: values'), wanted: [3.65e-3, 7.79e-5, 1.42e-5] }),
    ...[['rows', 1], ['data', 2]].map(([flux, k]) => rateFigure(`Figure 4, five nodes by implementation ${k}`, '5.45', beam, grids(7, 37), onLine(5, 24, `, flux: ${flux}`))),
    rateFigure('Figure 4, three nodes', '4.16', beam, grids(7, 37), onLine(3, 5.6)),
    rateFigure('The same with `data: values`', '3.96', beam, grids(7, 37), { ...onLine(3, 34, ', data: values'), wanted: 3.81 }),
    rateFigure('Five nodes with `data: values`', '1.40', beam, grids(7, 37), { ...onLine(5, 24, ', data: values, flux: rows'), wanted: 1.69 }),
    errorsFigure('Table 2, nine nodes', [1.29e-2, 3.43e-3, 1.23e-3, 4.05e-4], plate, [11, 21, 31, 41]),
    errorsFigure('The same with `data: values`', [1.71e-2, 3.70e-3, 1.29e-3, 4.32e-4], plate, [11, 21, 31, 41],
        { ...onLine(9, 14.5, ', data: values'), wanted: [1.73e-2, 3.88e-3, 1.46e-3, 5.95e-4] }),
    errorsFigure('Table 3, 25 nodes', [1.54e-3, 1.65e-4, 8.24e-5], plate, [11, 21, 31], { ...onLine(25, 2.5), wanted: [1.41e-3, 1.64e-4, 9.11e-5] }),
    errorsFigure('The same by implementation 1', 'not given', plate, [11, 21, 31], { ...onLine(25, 2.5, ', flux: rows'), wanted: [2.42e-3, 1.78e-4, 9.22e-5] }),
    errorsFigure('The rest of Table 3', [4.41e-5, 6.47e-6], plate, [41, 51], { ...onLine(25, 2.5), wanted: null }),
    rateFigure('Figure 6, 13 nodes', '4.90', plate, grids(11, 51, 10), { ...onLine(13, 18), least: 1.5 }),
    cavityFigure('Tables 4, 5, the cavity: −u, v, −v', 100, 31, '0.21252 0.17675 0.24908', 'hoang-trieu-2012', { share: 0.02 }),
    cavityFigure('The same', 100, 51, '0.21354 0.17863 0.25221', 'hoang-trieu-2012'),
    cavityFigure('The same', 1000, 51, '0.37061 0.35703 0.50010', 'hoang-trieu-2012', { share: 0.05 }),
];
