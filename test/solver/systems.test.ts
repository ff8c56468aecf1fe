import fc from 'fast-check';
import { expect, test } from 'vitest';
import { refused, solved } from '../support.js';

const square = 'domain rectangle(0..1, 0..1)', rod = 'domain interval(0..1)';
const steel = `param E = 2e11  param nu = 0.3  unknown w: vector
    let e(w) = (grad(w) + transpose(grad(w))) / 2  let s(w) = E / (1 + nu) * (e(w) + nu / (1 - nu) * trace(e(w)) * identity())`;

test('the order of the lines does not change the answer', () => {
    const lines = ['unknown u', 'unknown v', 'equation laplace(u) + v = laplace(f) + g', 'equation laplace(v) + dx(u) = laplace(g) + dx(f)',
        'on left, top: u = f', 'on left, top: dn(v) = dn(g)', 'on right, bottom: v = g', 'on right, bottom: dn(u) + v = dn(f) + g'];
    fc.assert(fc.property(fc.shuffledSubarray(lines, { minLength: lines.length }), shuffled => {
        const { errors } = solved(`${square}  let f = sin(x + 2*y)  let g = exp(x * y)  exact u = f, v = g  nodes grid(21)  ${shuffled.join('\n')}`);
        expect(Math.max(errors.u.max, errors.v.max)).toBeLessThan(1e-6);
    }), { seed: 2, numRuns: 8 });
});

// Lamé's thick cylinder: the sum of the radial and hoop stresses is 2 p a² / (b² − a²).
test.each(['rectangle(0..3, 0..3)', 'polygon([(0, 0), (4, 1), (2, 3)])'])('a pressed ring, cut by the sliding walls of %s', walls => {
    const { reports } = solved(`${steel}  region a = disk((0, 0), 2)  region b = disk((0, 0), 1)  region q = ${walls}  domain (a - b) & q
        equation div(s(w)) = (0, 0)  on q: cross(normal, s(w) * normal) = 0, dot(w, normal) = 0
        on a: s(w) * normal = (0, 0)  on b: s(w) * normal = -3 * normal  report sum = at(trace(s(w)), (1, 1))`);
    expect(reports.sum).toBeCloseTo(2, 3);
});

test('fields of very different units are solved together', () => {
    const { errors } = solved(`${steel}  ${square}  unknown T  equation laplace(T) = 0, div(s(w) - 1e6 * T * identity()) = (0, 0)  nodes grid(15)
        on left: w = (0, 0), T = 300  on right: T = 400, w = (0, 0)  on top, bottom: dn(T) = 0, w.y = 0, dy(w.x) = 0
        exact w = (1e8 * (1 - nu^2) / E * (x^2 - x) / 2, 0), T = 300 + 100 * x`);
    expect(Math.max(errors.w.relative, errors.T.relative)).toBeLessThan(1e-9);
});

test('a body that is free to turn is refused', () => {
    expect(refused(`${steel}  domain disk((0, 0), 1)  equation div(s(w)) = (1, 0)
        on boundary: dot(w, normal) = 0, cross(normal, s(w) * normal) = 0`).message).toMatch(/singular/);
});

test.each([
    ['clamped and free', 'on left: w = 0, dx(w) = 0  on right: d(w, x, 3) = 0, dxx(w) = 0', 'x^2 * (6 - 4*x + x^2) / 24'],
    ['simply supported', 'on boundary: dxx(w) = 0, w = 0', 'x * (1 - 2*x^2 + x^3) / 24'],
    ['clamped', 'on boundary: w = 0, dn(w) = 0', 'x^2 * (1 - x)^2 / 24'],
])('a %s beam', (_, ends, exact) => {
    expect(solved(`${rod}  unknown w  equation d(w, x, 4) = 1  ${ends}  exact w = ${exact}`).errors.w.relative).toBeLessThan(1e-6);
});

// The sags are those of the series in Timoshenko and Woinowsky-Krieger (1959).
test.each([
    ['on boundary: w = 0, laplace(w) = 0', 0.00406235],
    ['on boundary: w = 0, laplace(w) = 0  nodes grid(31)', 0.00406235],
    ['on boundary: w = 0, dn(w) = 0  nodes grid(31)', 0.00126532],
    ['on left, right: w = 0, dxx(w) = 0  on rest: dn(w) = 0, w = 0', 0.00191714],
    ['on left, right: w = 0, dxx(w) = 0  on rest: dyy(w) + 0.3 * dxx(w) = 0, d(w, y, 3) + 1.7 * dxx(dy(w)) = 0', 0.0130937],
])('a square plate: %s', (edges, sag) => {
    expect(solved(`${square}  unknown w  equation laplace(laplace(w)) = 1  ${edges}  report sag = at(w, (0.5, 0.5))`).reports.sag / sag).toBeCloseTo(1, 3);
});

test('a cantilever plate has no force at its free corners', () => {
    const { reports } = solved(`${square}  unknown w  equation laplace(laplace(w)) = 1  on left: w = 0, dx(w) = 0
        on right: dxx(w) + 0.3 * dyy(w) = 0, d(w, x, 3) + 1.7 * dx(dyy(w)) = 0
        on top, bottom: dyy(w) + 0.3 * dxx(w) = 0, d(w, y, 3) + 1.7 * dy(dxx(w)) = 0  report tip = at(w, (1, 0.5))`);
    expect(reports.tip).toBeCloseTo(0.1291, 3);
});

test('a round plate is simply supported by its moment', () => {
    const { errors } = solved(`domain disk((0, 0), 1)  unknown w  equation laplace(laplace(w)) = 64  on boundary: w = 0, 0.3 * laplace(w) + 0.7 * dn(dn(w)) = 0
        exact w = (1 - x^2 - y^2) * (5.3 / 1.3 - x^2 - y^2)  nodes scattered(count: 500)`);
    expect(errors.w.max).toBeLessThan(1e-8);
});

test('a counterflow exchanger, whose fronts are singular, is solved', () => {
    const { reports } = solved(`${rod}  unknown a, b  equation dx(a) = 2 * (b - a), dx(b) = 2 * (b - a)  on left: a = 100  on right: b = 20  report out = at(a, 1)`);
    expect(reports.out).toBeCloseTo(140 / 3, 8);
});

test('a plate converges on a curved edge', () => {
    const { reports } = solved(`domain ellipse((0, 0), (1, 0.7))  let f = sin(2*x + y) * exp(y)  unknown w  equation laplace(laplace(w)) = laplace(laplace(f))
        on boundary: w = f, dn(w) = dn(f)  exact w = f  param h = 1  sweep h in [0.1, 0.07, 0.05, 0.035]  nodes scattered(spacing: h)  method rbffd(degree: 6)  report rate = order(w)`);
    expect(reports.rate).toBeGreaterThan(3);
});

test('two conditions on one field close a pair of equations', () => {
    const { reports } = solved(`${square}  unknown w, m  equation laplace(m) = 1, laplace(w) = m  on boundary: dn(w) = 0, w = 0  report sag = at(w, (0.5, 0.5))`);
    expect(reports.sag / 0.00126532).toBeCloseTo(1, 4);
});
