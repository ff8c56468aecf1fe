import { expect } from 'vitest';
import { example, study } from '../support.js';
import { figure } from './figures.js';
import { cavityFigure, reportsFigure } from './flows.js';
import { errorsFigure } from './integrated.js';

const burgers = 'mai-duy-upwind-2010/burgers', sizes = [51, 101, 151, 191], steps = [0.1, 0.01, 0.005, 0.001], norm = ({ reports }) => reports.miss;
const scheme = (diffusion, upwind = 'deferred') => `irbf_line(beta: 1, unit: 1, form: volume, quadrature: 1, diffusion: ${diffusion}, upwind: ${upwind})`;

function settlingSteps(method, n) {
    return steps.filter(k => {
        const [run] = study(example(`papers/${burgers}`), { overrides: { method: [method], parameters: { n, k } } }).runs;
        return run?.reports?.miss < 0.03;
    });
}

const stepsFigure = (label, n, methods, published, wanted = published) => figure(`Table 1: the steps with which ${label} on ${n} nodes`, published.map(list => list.join(', ')).join('; '), () => {
    const found = methods.map(method => settlingSteps(method, n));
    expect(found).toEqual(wanted);
    return found.map(list => list.join(', ')).join('; ');
}, 'long');

export const figures = [
    errorsFigure('Table 2, scheme 1', [2.23e-2, 2.28e-3, 2.41e-4, 4.26e-5], burgers, sizes, { norm, k: 0.005 }),
    errorsFigure('Scheme 2', [3.59e-2, 6.75e-3, 2.49e-3, 1.76e-3], burgers, sizes, { norm, k: 0.001, method: scheme('local'), wanted: [2.69e-2, 4.42e-3, 2.22e-3, 1.73e-3] }),
    errorsFigure('First-order upwinding', [3.74e-2, 1.33e-2, 8.61e-3, 6.82e-3], burgers, sizes, { norm, method: 'fd(order: 2, form: volume, upwind: first_order)', wanted: null }),
    stepsFigure('schemes 1 and 2 settle', 51, [scheme('line'), scheme('local')], [steps.slice(1), [0.001]], [steps.slice(1), steps.slice(1)]),
    stepsFigure('they settle', 81, [scheme('line'), scheme('local')], [steps, steps]),
    stepsFigure('they settle with `upwind: explicit`', 81, [scheme('line', 'explicit'), scheme('local', 'explicit')], [[0.001], [0.001]]),
    ...[['line', 31, '0.3425 0.3320 0.4663'], ['local', 31, '0.3386 0.3278 0.4604'], ['line', 51, '0.3727 0.3614 0.5067'], ['local', 51, '0.3678 0.3566 0.5000']].map(([diffusion, n, published], k) =>
        cavityFigure(`${k === 0 ? 'Table 4, the cavity: −u, v, −v by scheme' : 'Scheme'} ${1 + k % 2}`, 1000, n, published, 'mai-duy-upwind-2010',
            { method: `irbf_line(beta: 1, form: volume, quadrature: 1, diffusion: ${diffusion}, wall: vorticity)`, share: 0.015 })),
    reportsFigure('The triangular cavity: −ψ, against the five-point stencils', { strength: '0.2481' }, 'mai-duy-upwind-2010/triangle'),
];
