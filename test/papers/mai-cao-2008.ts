import { example, study } from '../support.js';
import { below, figure, listed, near, varied } from './figures.js';
import { reportsFigure, reportsOf } from './flows.js';

const file = name => `mai-cao-2008/${name}`, withScheme = scheme => text => text.replace(/(?<=scheme: )[^)]*/, scheme);
const variants = ['predictor: last', 'predictor: last, rotational: true', 'predictor: poisson', 'predictor: poisson, rotational: true'].map(options => withScheme(`projection, ${options}`));

/** A row of errors that are published only as an order of magnitude. */
const boundFigure = (name, published, most, measure, needs = 'long') => figure(name, published, () => listed(below(measure(), most)), needs);

const steepening = (scheme, counts) => () => counts.map(steps => varied(file('steepening'), { steps, edit: withScheme(scheme) }).errors.u.rms);
const shapeErrors = (name, edit) => () => [reportsOf(file(name), { edit })].flatMap(({ lost, astray }) => [lost, astray]);

export const figures = [
    boundFigure('Figure 4.5, semi-Lagrangian, at Courant numbers 0.5, 1, 4', 'about 1e-3', 1e-3, steepening('semi_lagrangian', [32, 16, 4]), ''),
    boundFigure('Taylor-Euler, at 0.5, 1', 'about 1e-4', 2e-4, steepening('taylor, series: euler', [32, 16]), ''),
    boundFigure('Taylor-Crank-Nicolson, at 0.5, 1', 'a plot', 2e-4, steepening('taylor', [32, 16]), ''),
    boundFigure('The rotating disc: the share of area lost, and the error of its outline', '7e-5, a plot', [7e-5, 4e-3], shapeErrors('rotation')),
    boundFigure('The same in a uniform stream, by both Taylor schemes', '1e-7 to 1e-5, a plot', 5e-3,
        () => ['euler', 'crank_nicolson'].flatMap(series => shapeErrors('translation', withScheme(`taylor, series: ${series}, reinitialise: none`))())),
    boundFigure('The decaying vortex, n = 31: the error of the velocity by IPC, rotational IPC, IPCPP, rotational IPCPP', '1e-5 to 1e-4', 1e-4,
        () => variants.map(edit => varied(file('decay'), { n: 31, k: 0.005, edit }).errors.v.rms)),
    boundFigure('Stokes flow by rotational IPCPP: the errors of velocity and pressure', 'about 1e-4, 1e-3', [5e-4, 5e-3], () => Object.values(varied(file('stokes')).errors).map(({ rms }) => rms)),
    reportsFigure('Table 5.1: −ψ at Re = 100, t = 1; ours for n = 41, not 61', { vortex: '0.073624' }, file('cavity'), { n: 41, share: 0.05 }),
    reportsFigure('A drop at rest: the jump in pressure, against the exact one', { jump: '98.0' }, file('drop'), { share: 0.03 }),
    figure('The bubble of Hysing and others (2009): its height at t = 3, and its speed at t = 0.92', '1.081, 0.242', () => {
        const at = until => study(`${example('rising-bubble').replace('until: 3', `until: ${until}`)} report speed = integral(gas * v.y) / area`).runs[0].reports;
        return near([at(3).height, at(0.92).speed], [1.081, 0.242], 0.03).map(value => value.toFixed(3)).join(', ');
    }, 'long'),
];
