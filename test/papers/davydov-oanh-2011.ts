import { expect } from 'vitest';
import { minimise } from '../../solver/geometry/roots.js';
import { figure, near, shapeOf, varied } from './figures.js';

const runOn = (domain, level, kernel, support = 'balanced', edit = text => text) =>
    varied(`davydov-oanh-2011/optimal-${domain}`, { level, method: `rbffd(kernel: gaussian(${kernel}), degree: 0, support: ${support})`, edit });
const fixed = shapes => shapes.map(shape => shape.toFixed(2)).join(', ');

/** By the true error. The test that does not depend on the nodes is an ε from 1.2 to 1.45, with a third of the flat limit's error. */
function best(domain, level, support) {
    const errorAt = shape => runOn(domain, level, shape, support).errors.u.rms, shape = minimise(errorAt, 0.8, 1.8, 10);
    expect(errorAt(shape)).toBeLessThan(errorAt(0) / 3);
    return near([shape], [1.325], 0.095)[0];
}

const solution = formula => text => text.replace(/let f = .*/, `let f = ${formula}`);
const holed = text => solution('sin(2 * pi * (x - y))')(text).replace('disk((0, 0), 1)', 'disk((0, 0), 1) - rectangle(-0.4..0.4, -0.4..0.4)');

export const figures = [
    figure('Table 4: the best ε at level 3, on the square and the disc', '1.31, 1.31', () => fixed(near([best('square', 3), best('disc', 3)], [1.31, 1.31], 0.03)), 'long'),
    figure('The same at level 2', '1.32, 1.34', () => fixed([best('square', 2), best('disc', 2)]), 'long'),
    figure('The same at level 4', '1.31, 1.30', () => fixed([best('square', 4), best('disc', 4)]), 'long'),
    figure('The same at level 3 on the square, with `support: linear`', 'not given', () => fixed([best('square', 3, 'linear')]), 'long'),
    figure('Table 6: the search that compares solutions', '1.31, 1.35', () => fixed(near(['square', 'disc'].map(domain => shapeOf(runOn(domain, 3, 'optimal'))), [1.31, 1.35], 0.04)), 'long'),
    figure('The search that compares operators', '1.25, 1.25', () => fixed(near(['square', 'disc'].map(domain => shapeOf(runOn(domain, 3, 'optimal, search: operator'))), [1.25, 1.25], 0.16)), 'long'),
    figure('Tables 7, 8: the search on four other solutions', '0.61, 0.31, 0.93, 2.82', () => fixed([
        ['square', solution('exp(-(x - 0.1)^2 - 0.5 * y^2)'), 0.61], ['disc', solution('exp(x) * cos(y)'), 0.31], ['disc', solution('sin(2 * x * y)'), 0.93], ['disc', holed, 2.82],
    ].map(([domain, edit, published]) => {
        // The best ε is sometimes the nodes' own, so ours need only be as good on them.
        const [found, theirs] = ['optimal', published].map(shape => runOn(domain, 3, shape, 'balanced', edit));
        expect(found.errors.u.rms).toBeLessThan(1.15 * theirs.errors.u.rms);
        return shapeOf(found);
    })), 'long'),
    figure('Table 3: the safe ε on the square, levels 1 to 4', '0.045, 0.096, 0.203, 0.401', () =>
        near([1, 2, 3, 4].map(level => shapeOf(runOn('square', level, 'safe'))), [0.045, 0.096, 0.203, 0.401], 0.3).join(', '), 'long'),
];
