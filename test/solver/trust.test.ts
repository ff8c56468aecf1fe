import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { long, root, solved, study, withTable } from '../support.js';
import { suite } from './estimate-suite.js';

const square = 'domain rectangle(0..1, 0..1)  unknown u';
const within = (estimate, truth) => estimate / truth >= 0.5 && estimate / truth <= 10;

test('the estimate is between half and ten times the error for nine problems in ten, and a poor answer always warns', async () => {
    const found = Object.entries(suite).map(([kind, texts]) => [kind, texts.map(text => study(text).runs[0])]), runs = found.flatMap(([, own]) => own);
    const met = own => own.filter(({ estimates, errors }) => within(estimates.u.max, errors.u.max)).length;
    expect(runs.length).toBeGreaterThanOrEqual(30);
    expect(met(runs)).toBeGreaterThanOrEqual(0.9 * runs.length);
    const poor = runs.filter(({ errors }) => errors.u.relative > 0.05);
    expect(poor.length).toBeGreaterThan(0);
    poor.forEach(({ warnings }) => expect(warnings.join()).toContain('not resolved'));
    const rows = found.map(([kind, own]) => {
        const ratios = own.map(({ estimates, errors }) => estimates.u.max / errors.u.max).sort((a, b) => a - b);
        return [kind, own.length, met(own), ...[ratios[0], ratios[ratios.length >> 1], ratios.at(-1)].map(ratio => ratio.toFixed(1))];
    });
    const page = path.join(root, 'docs', 'errors.md');
    await expect(withTable(readFileSync(page, 'utf8'), 'record', [['Answers', 'Problems', 'Between 0.5 and 10', 'Least', 'Median', 'Greatest'], ...rows])).toMatchFileSnapshot(page);
});

test('reports have estimates, and the map shows where the error comes from', () => {
    const { runs: [{ reports, estimates }], errorMaps: [maps] } = study(`${square}  let f = exp(-60 * ((x - 0.3)^2 + (y - 0.7)^2))  equation laplace(u) = laplace(f)  on boundary: u = f
        nodes scattered(count: 600)  method rbffd(degree: 4)  report top = at(u, (0.3, 0.7))`, { plots: 'last' });
    expect(within(estimates.top.max, Math.abs(reports.top - 1))).toBe(true);
    const { mesh, values } = maps.find(({ title }) => title === 'Where the error comes from'), worst = values.indexOf(Math.max(...values));
    expect(Math.hypot(mesh.x[worst] - 0.3, mesh.y[worst] - 0.7)).toBeLessThan(0.2);
});

test('a transient tells the error of its steps from that of its nodes', () => {
    const heat = `${square}  let f = sin(pi * x) * sin(pi * y)  equation dt(u) = laplace(u)  on boundary: u = 0  initial u = f  exact u = f * exp(-2 * pi^2 * t)  nodes scattered(count: 250)`;
    const [steps, nodes] = [', step: 0.002, scheme: backward_euler)', ')  method rbffd(degree: 3)'].map(more => solved(`${heat}  solve transient(until: 0.1${more}`));
    expect(steps.estimates.u.time / steps.errors.u.max).toBeCloseTo(1, 0);
    expect(nodes.estimates.u.time).toBeLessThan(0.1 * nodes.errors.u.max);
    expect(within(nodes.estimates.u.max, nodes.errors.u.max)).toBe(true);
});

describe('adaptive nodes', () => {
    const peak = `${square}  let f = exp(-((x - 0.31)^2 + (y - 0.62)^2) / 1e-5)  equation laplace(u) = laplace(f)  on boundary: u = f  exact u = f`;

    test.each([
        ['a layer in 1D', 1e-6, 'domain interval(0..1)  unknown u  equation 1e-4 * dxx(u) = dx(u)  on left: u = 0  on right: u = 1  exact u = exp((x - 1) / 1e-4)'],
        ['a source that the first nodes barely see', 1e-3, peak],
        ['a nonlinear front', 1e-3, `${square}  let f = tanh(30 * (x + y - 0.6))  equation laplace(u) - u^3 = laplace(f) - f^3  on boundary: u = f  exact u = f`],
        ...(long ? [['a peak in 3D', 1e-2, 'domain box(0..1, 0..1, 0..1)  unknown u  let f = exp(-70 * ((x - 0.4)^2 + (y - 0.5)^2 + (z - 0.5)^2))  equation laplace(u) = laplace(f)  on boundary: u = f  exact u = f']] : []),
    ])('reach the tolerance on %s', (_, tolerance, text) => {
        expect(solved(`${text}  nodes adaptive(tolerance: ${tolerance})`).errors.u.max).toBeLessThan(tolerance);
    });

    test.runIf(long)("find the L-shaped membrane's eigenvalue (Trefethen and Betcke, 2006)", () => {
        const { eigenvalues } = solved(`domain rectangle(-1..1, -1..1) - rectangle(0..1, -1..0)  unknown u, k: eigenvalue  equation -laplace(u) = k * u  on boundary: u = 0
            solve modes(count: 1)  nodes adaptive(tolerance: 1e-5)`);
        expect(Math.abs(eigenvalues[0].re / 9.6397238440219 - 1)).toBeLessThan(1e-5);
    });

    test('say when they have not, as fixed nodes do of the source that they miss', () => {
        expect(study(`${peak}  nodes adaptive(tolerance: 1e-9, most: 2500)`).runs[0].warnings.join()).toMatch(/tolerance 1e-9 was not reached/);
        expect(study(peak).runs[0].warnings.join()).toMatch(/peak about .* wide at \(0.31, 0.62\)/);
    });
});
