import { expect, test } from 'vitest';
import { cloud } from '../methods/points.js';
import { scratch, spelledPoints } from '../support.js';

const { rbf, read } = scratch();
const cross = '[(0.5, 0.5), (0.6, 0.5), (0.4, 0.5), (0.5, 0.6), (0.5, 0.4)]';
const stencil = (method, operator, points, ...flags) => rbf('stencil', '--method', method, '--operator', operator, '--points', points, ...flags);
const closeTo = weights => weights.map(weight => expect.closeTo(weight, 6));

test('the JSON has the weights in the order of the points', () => {
    const { stdout, status } = stencil('rbffd(kernel: gaussian(1e-6), degree: none)', 'laplace(u)', cross, '--json');
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { format: 1, diagnostics: [], weights: closeTo([-400, 100, 100, 100, 100]), condition: expect.any(Number), arithmetic: 'qr' }]);
});

test('coefficients are read at the target and at each compact point', () => {
    // Each datum is (1 + x) times that of the classical formula, and the target twice its target.
    const { stdout } = stencil('hfd', '(1 + x) * dxx(u)', '[0, 1, 2]', '--at', '1', '--compact', '[0, 2]', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ weights: closeTo([2.4, -4.8, 2.4]), compactWeights: closeTo([-0.2, -0.2 / 3]), degree: 5 });
});

test('the text has the degree and the truncation terms', () => {
    const { stdout } = stencil('rbffd(kernel: gaussian(2), degree: 0)', 'dxx(u)', '[0, -0.1, 0.1]');
    expect(stdout).toMatch(/reproduces +polynomials of degree 1\n/);
    expect(stdout).toContain('h^2 (0.0833333 u_xxxx + 0.833333 ε^2 u_xx), with h = 0.1');
});

test('a dispersion curve is listed and drawn', () => {
    const { dispersion } = JSON.parse(stencil('fd', 'dx(u)', '[0, -1]', '--dispersion', 'upwind.svg', '--json').stdout);
    dispersion.forEach(({ wavenumber, re, im }) => expect([re, im]).toEqual(closeTo([Math.sin(wavenumber), Math.cos(wavenumber) - 1])));
    expect(dispersion.at(-1).wavenumber).toBe(Math.PI);
    expect(read('upwind.svg')).toContain('imaginary part');
});

test('a direct solve that is noise says so', () => {
    const { stderr } = stencil('rbffd(kernel: gaussian(0.01), degree: none, stable: direct)', 'laplace(u)', spelledPoints(cloud(2, 20)));
    expect(stderr).toMatch(/ill-conditioned.*'stable: auto'/);
});

test.each([
    ['rbffd', 'dx(u)', '[0, 1, 1]', [], /Points 2 and 3 are duplicates.*Leave one out/],
    ['rbffd(degree: 2)', 'laplace(u)', '[(0, 0), (1, 1), (2, 2), (3, 3), (4, 4), (5, 5)]', [], /degenerate.*Add points/],
    ['hfd', 'dx(u)', '[0, 1, -1]', ['--compact', '[0]'], /cannot be a compact point/],
    ['rbffd', 'dx(u)', '[0, 1, -1]', ['--compact', '[1]'], /no compact data/],
    ['rbffd', 'u * dx(u)', '[0, 1, -1]', [], /linear in 'u'/],
    ['rbffd', 'dx(u) + 1', '[0, 1, -1]', [], /linear in 'u'/],
    ['rbffd', 'dt(u)', '[0, 1, -1]', [], /time/],
    ['rbffd', 'dx(u)', '[(0, 0), 1]', [], /--points: Each point/],
    ['rbffd', 'dx(u)', '[0, 1] unknown v', [], /one expression/],
    ['rbffd(kernel: gaussian(optimal))', 'dx(u)', '[0, 1]', [], /Give ε/],
])('%s of %s on %s %s is refused', (method, operator, points, flags, message) => {
    const { status, stdout } = stencil(method, operator, points, ...flags, '--json');
    expect([status, JSON.parse(stdout)]).toEqual([2, { format: 1, diagnostics: [expect.objectContaining({ severity: 'error', message: expect.stringMatching(message) })] }]);
});
