import { describe, expect, test } from 'vitest';
import { long, refused, solved, study } from '../support.js';

const square = 'domain rectangle(0..1, 0..1)', fluid = 'unknown v: vector  unknown p';
const cavity = (more, Re = 100) => `${square}  unknown psi, omega  param Re = ${Re}\nequation laplace(psi) = -omega\nequation dot(curl(psi), grad(omega)) = laplace(omega) / Re
    on top: psi = 0, dn(psi) = 1  on rest: psi = 0, dn(psi) = 0  report vortex = minimum(psi)\n${more}`;

describe('a streamfunction', () => {
    // Kovasznay (1948), at Re = 10.
    const wake = 'let k = 5 - sqrt(25 + 4 * pi^2)  let f = y - exp(k * x) * sin(2 * pi * y) / (2 * pi)  exact psi = f  on boundary: psi = f, dn(psi) = dn(f)';
    const pair = 'unknown psi, omega  equation laplace(psi) = -omega  equation 10 * dot(curl(psi), grad(omega)) = laplace(omega)';

    test.each([
        ['slanted walls', 'polygon([(0, 0), (1, 0.2), (0.3, 0.9)])', 'scattered(count: 400, grading: false)', pair], ['curved walls on a grid', 'disk((0.5, 0.5), 0.5)', 'grid(25)', pair],
        ['one equation of fourth order', 'disk((0.5, 0.5), 0.5)', 'scattered(count: 400)', 'unknown psi  equation 10 * dot(curl(psi), grad(laplace(psi))) = laplace(laplace(psi))'],
    ])("gives Kovasznay's flow with %s", (_, domain, nodes, equations) => {
        expect(solved(`domain ${domain}  ${equations}  ${wake}  nodes ${nodes}`).errors.psi.max).toBeLessThan(3e-5);
    });

    test('is of second order in time by ADI', () => {
        const { reports } = solved(`${square}  unknown psi, omega  let f = sin(2 * x + y) * cos(3 * t) + x * y^2  let g = -laplace(f)
            let L(s, w) = dt(w) + dot(curl(s), grad(w)) - 0.02 * laplace(w)  equation laplace(psi) = -omega  equation L(psi, omega) = L(f, g)
            on boundary: psi = f, dn(psi) = dn(f)  initial omega = g  exact psi = f  nodes grid(21)  method fd
            param k = 1  sweep k in [0.01, 0.005]  solve transient(0.4, step: k, scheme: adi)  report rate = order(psi)`);
        expect(Math.abs(reports.rate - 2)).toBeLessThan(0.2);
    });

    test('names a Reynolds number that its nodes cannot carry, and keeps the runs before', () => {
        const { runs, diagnostics } = study(cavity('nodes grid(13)  sweep Re in [10, 1e6]'));
        expect(diagnostics.find(({ severity }) => severity === 'error').message).toMatch(/^With Re = .*Reynolds number is too high for these nodes/);
        expect(runs[0].reports.vortex).toBeCloseTo(-0.1, 1);
    });
});

describe('velocity and pressure', () => {
    const steady = `${fluid}\nequation grad(v) * v + grad(p) = 0.1 * laplace(v)\nequation div(v) = 0\n`;

    test("converge to Kovasznay's flow, with a pressure of mean zero", () => {
        const { reports, errors } = solved(`${square}  ${steady}  let k = 5 - sqrt(25 + 4 * pi^2)  let f = curl(y - exp(k * x) * sin(2 * pi * y) / (2 * pi))
            on boundary: v = f  exact v = f, p = ((exp(2 * k) - 1) / (2 * k) - exp(2 * k * x)) / 2
            param n = 600  sweep n in [600, 1500]  nodes scattered(count: n, grading: false)  report rate = order(v)`);
        expect(reports.rate).toBeGreaterThan(2.7);
        expect(errors.p.max).toBeLessThan(2e-3);
    });

    test('take a slip wall and an outlet', () => {
        const { errors } = solved(`${square}  ${steady}  on left: v = (1 - y^2, 0)  on top: v = (0, 0)  on bottom: v.y = 0, dn(v.x) = 0  on right: 0.1 * dn(v) - p * normal = (0, 0)
            exact v = (1 - y^2, 0), p = 0.2 * (1 - x)  nodes scattered(count: 200, grading: false)`);
        expect(Math.max(errors.v.max, errors.p.max)).toBeLessThan(1e-8);
    });

    test.runIf(long)('give the flow round a sphere, by Stokes', () => {
        const { errors } = solved(`domain box(2..3, 1..2, 1..2)  ${fluid}  equation grad(p) = laplace(v)  equation div(v) = 0
            let r = norm((x, y, z))  let f = (1, 0, 0) / r + x * (x, y, z) / r^3  on boundary: v = f  exact v = f  nodes grid(8)`);
        expect(errors.v.max).toBeLessThan(1e-4);
    });

    test('are refused if more comes in than goes out', () => {
        expect(refused(`${square}  ${steady}on left: v = (y * (1 - y), 0)\non rest: v = (0, 0)`))
            .toEqual({ status: 'bad-input', line: 'on left: v = (y * (1 - y), 0)', message: expect.stringMatching(/do not balance: 0.1667 comes in and 0 goes out/) });
    });
});

describe('a flow in time', () => {
    const vortex = (solve, convection = 1) => `domain rectangle(0..2, 0..2)  ${fluid}  let f = (-cos(x) * sin(y), sin(x) * cos(y)) * exp(-2 * t)
        equation dt(v) + ${convection} * grad(v) * v + grad(p) = laplace(v)  equation div(v) = 0  on boundary: v = f  initial v = f  exact v = f  nodes grid(17)  method rbffd(degree: 6)
        param k = 1  sweep k in [0.05, 0.025]  solve transient(0.5, step: k, scheme: ${solve})  report rate = order(v)`;

    test.each(['crank_nicolson_adams', 'projection', 'projection, rotational: true', 'projection, predictor: last', 'projection, predictor: last, rotational: true'])('is of second order by %s', solve => {
        const { reports, errors } = solved(vortex(solve));
        expect(reports.rate).toBeGreaterThan(1.7);
        expect(errors.v.max).toBeLessThan(3e-4);
    });

    test('is projected without convection too', () => {
        expect(solved(vortex('projection', 0)).errors.v.max).toBeLessThan(3e-4);
    });

    const channel = (solve, nu = 1e-3) => `domain rectangle(0..2, 0..1)  ${fluid}  equation dt(v) + grad(v) * v + grad(p) = ${nu} * laplace(v)  equation div(v) = 0
        on left: v = (1 + t, 0)  on top, bottom: v.y = 0, dn(v.x) = 0  on right: ${nu} * dn(v) - p * normal = (0, 0)  initial v = (1, 0)
        exact v = (1 + t, 0), p = 2 - x  nodes grid((21, 11))\nsolve transient(${solve}, scheme: projection)`;

    test.each([['poisson', 1e-6], ['last', 2e-3]])('leaves by an outlet with little viscosity, with the predictor %s', (predictor, most) => {
        expect(study(channel(`1, step: 0.01, predictor: ${predictor}`)).runs[0].errors.v.max).toBeLessThan(most);
    });

    test('stops at a step past the limit, and keeps its frames', () => {
        const { runs, diagnostics: [{ message }], status } = study(channel('3, step: 0.1'), { plots: 'last' });
        expect(message).toMatch(/past the limit of stability.*Use a step below/);
        expect([status, runs[0].stopped, runs[0].steps > 0]).toEqual(['failed', true, true]);
    });
});
