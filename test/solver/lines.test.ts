import { describe, expect, test } from 'vitest';
import { refused, solved } from '../support.js';

const square = 'domain rectangle(0..1, 0..1)', wave = 'sin(2 * x + y) * cos(2 * t) + x * t';
const held = 'on boundary: u = f', mixed = 'on left: u = f  on top: dn(u) + u = dn(f) + f  on rest: dn(u) = dn(f)';
const problem = (operator, conditions, solve, { domain = square, f = wave } = {}) =>
    `${domain}  unknown u  let f = ${f}  let L(v) = ${operator}\nequation L(u) = L(f)\n${conditions}\ninitial u = f  exact u = f\nsolve transient(until: 0.4, frames: 1, ${solve})`;
const swept = 'param k = 1  sweep k in [0.04, 0.02]  report rate = order(u)';

describe('adi', () => {
    describe.each(['fd', 'irbf_compact', 'irbf_combined', 'irbf_element(compact: true)', 'irbf_element'])('with %s', method => {
        test.each([
            ['fluxes and convection', 'dt(v) - laplace(v) + 3 * y * dx(v)', mixed, 81], ['a nonlinear equation', 'dt(v) - div((1 + v^2 / 4) * grad(v)) + v * dx(v) + v^3', held, 31],
        ])('is of second order with %s', (_, operator, conditions, points) => {
            const { reports, errors } = solved(`${problem(operator, conditions, 'step: k, scheme: adi')}  ${swept}  nodes grid(${points})  method ${method}`);
            expect(Math.abs(reports.rate - 2)).toBeLessThan(0.4);
            expect(errors.u.max).toBeLessThan(3e-4);
        });

        test('stays stable where lines graze the boundary or are short', () => {
            const domain = 'domain polygon([(0, 0), (1, 0.13), (0.8, 0.9), (0.45, 0.5), (0.1, 1)]) - disk((0.4, 0.25), 0.1)';
            expect(solved(`${problem('dt(v) - laplace(v)', held, 'step: 0.004, scheme: adi', { domain })}  nodes grid(41)  method ${method}`).errors.u.max).toBeLessThan(1e-4);
        });
    });

    test('keeps second order in a system', () => {
        const { reports } = solved(`${square}  unknown u, v  let f = ${wave}  let g = cos(x - y + t)
            let A(a, b) = dt(a) - laplace(a) + a * b  let B(a, b) = dt(b) - 0.5 * laplace(b) + dx(a) - b^2  equation A(u, v) = A(f, g), B(u, v) = B(f, g)
            on boundary: u = f, dn(v) = dn(g)  initial u = f, v = g  exact u = f, v = g  nodes grid(21)  solve transient(0.4, step: k, scheme: adi)  ${swept}`);
        expect(reports.rate).toBeCloseTo(2, 1);
    });

    test('follows a tolerance, in a ball', () => {
        const text = problem('dt(v) - laplace(v)', held, 'tolerance: 1e-4, scheme: adi', { domain: 'domain ball((0, 0, 0), 1)', f: 'sin(x + y + z) * cos(2 * t)' });
        expect(solved(`${text}  nodes grid(13)`).errors.u.max).toBeLessThan(1e-3);
    });

    test.each([
        [problem('dt(v) - laplace(v) - dxy(v)', held, 'scheme: adi'), /^equation/, /mixed derivative.*crank_nicolson/],
        [problem('dt(v) - laplace(v)', 'on boundary: dn(u) = 1', 'scheme: adi', { domain: 'domain disk((0, 0), 1)' }), /^on boundary/, /along the grid lines.*crank_nicolson/],
        [`${problem('dt(v) - laplace(v)', held, 'scheme: adi')}\nmethod kansa`, /^method/, /'irbf_compact'/],
    ])('refuses what it cannot split, with what works', (text, line, message) => {
        expect(refused(text)).toEqual({ status: 'bad-input', line: expect.stringMatching(line), message: expect.stringMatching(message) });
    });
});

describe('space_time', () => {
    const rod = { domain: 'domain interval(0..1)', f: 'sin(2 * x) * cos(2 * t)' };

    test.each([
        ['in the plane', problem('dt(v) - laplace(v)', mixed, 'step: 0.04, scheme: space_time')],
        ['a nonlinear equation', problem('dt(v) - dxx(v) + v * dx(v)', held, 'step: 0.04, scheme: space_time', rod)],
        ['a wave', problem('dtt(v) - dxx(v)', `${held}  initial dt(u) = dt(f)`, 'step: 0.04, scheme: space_time', rod)],
    ])('solves all its steps at once: %s', (_, text) => {
        expect(solved(`${text}  nodes grid(21)`).errors.u.max).toBeLessThan(1e-5);
    });

    test('takes no tolerance', () => {
        expect(refused(problem('dt(v) - dxx(v)', held, 'tolerance: 1e-6, scheme: space_time', rod)).message).toMatch(/fixed 'step'/);
    });
});
