import { describe, expect, test } from 'vitest';
import { long, solved } from '../support.js';

const target = 'let target = sin(3*x) * cos(2*y) + exp(x*y)';
const domains = {
    'an annulus, flux inside': `region a = disk((0, 0), 1)  region b = disk((0.1, 0), 0.4)  domain a - b
        on a: u = target  on b: dn(u) = dn(target)`,
    'an ellipse, Robin all round': `domain ellipse((0, 0), (1.1, 0.7))
        on boundary: dn(u) + (2 + x) * u = dn(target) + (2 + x) * target`,
    'a flower, flux outside': `region a = curve((0.9 + 0.12 * cos(5*s)) * (cos(s), sin(s)), s: 0..2*pi)  region b = disk((0, 0), 0.3)  domain a - b
        on a: dn(u) = dn(target)  on b: u = target`,
};
const operator = 'let L(w) = div((2 + sin(x * y)) * grad(w)) + y * dx(w) + dxy(w) / 2 - w  unknown u  equation L(u) = L(target)  exact u = target';

// A second derivative converges as h^(degree - 1), and the solution at least as fast.
describe.each(Object.entries(domains))('on %s', (_, domain) => {
    test.each([
        ['scattered', 4, 1], ['scattered', 4, 0.93], ['scattered', 4, 0.87], ['scattered', 6, 1], ['scattered', 6, 0.9], ['grid', 4, 1], ['grid', 4, 0.91],
    ].filter(([, , factor]) => long || factor === 1))('%s nodes with degree %i, spacings times %d', (layout, degree, factor) => {
        const run = solved(`${target} ${domain} ${operator}
            param h = 1  sweep h in [0.07, 0.05, 0.035, 0.025]
            nodes ${layout}(spacing: ${factor} * h)  method rbffd(degree: ${degree})
            report rate = order(u)`);
        expect(run.reports.rate).toBeGreaterThan(degree - 1);
        expect(run.errors.u.max).toBeLessThan(degree === 4 ? 3e-4 : 5e-6);
    });
});

test.each([2, 4, 6])('a Robin problem in 1D converges with degree %i', degree => {
    const run = solved(`let f = exp(sin(4*x))  domain interval(0..2)  unknown u
        equation dx((1 + x) * dx(u)) - u = dx((1 + x) * dx(f)) - f
        on left: dn(u) = dn(f)  on right: dn(u) + u = dn(f) + f
        param n = 80  sweep n in [80, 160, 320]  nodes grid(points: n)  method rbffd(degree: ${degree})
        exact u = f  report rate = order(u)`);
    expect(run.reports.rate).toBeGreaterThan(degree - 1);
});

test.each([3, 4, 5, 7])('phs(%i) solves', power => {
    const run = solved(`${target} ${Object.values(domains)[0]} ${operator} nodes scattered(count: 1500)  method rbffd(kernel: phs(${power}), degree: 5)`);
    expect(run.method).toBe(`rbffd(kernel: phs(${power}), degree: 5, stencil: 42)`);
    expect(run.errors.u.max).toBeLessThan(1e-4);
});

test.each(Object.entries(domains))('the estimate is near the true error on %s', (_, domain) => {
    const { errors, estimates } = solved(`${target} ${domain} ${operator} method rbffd(degree: 4)`);
    expect(estimates.u.max / errors.u.max).toBeGreaterThan(0.5);
    expect(estimates.u.max / errors.u.max).toBeLessThan(2);
});
