import { expect, test } from 'vitest';
import { refused, solved, study } from '../support.js';

const rod = 'domain interval(0..1)  unknown u';

test.each([
    ['a diffusivity that is zero at rest', `${rod}  equation dx(u * dx(u)) = 0  on left: u = 1  on right: u = 3  exact u = sqrt(1 + 8*x)`],
    ['a logarithm', `${rod}  equation dxx(log(u)) = 0  on left: u = 1  on right: u = 30  exact u = 30^x`],
    ['radiation alone', `${rod}  equation 50 * dxx(u) = -1e5  on left: dn(u) = 0  on right: -50 * dn(u) = 5.67e-8 * (u^4 - 300^4)
        exact u = (1e5 / 5.67e-8 + 300^4)^0.25 + 1000 * (1 - x^2)`],
    ['a power of the slope', `${rod}  equation dx(abs(dx(u)) * dx(u)) = 1  on left: u = 2/3  on right: u = 2/3 * 2^1.5  exact u = 2/3 * (1 + x)^1.5`],
    ["Scherk's surface", `domain rectangle(-1..1, -1..1)  unknown u  let f = log(cos(x) / cos(y))
        equation div(grad(u) / sqrt(1 + norm(grad(u))^2)) = 0  on boundary: u = f  exact u = f`],
    ['quadratic drag, from rest', `domain disk((0, 0), 1)  unknown u: vector  let f = (1 - x^2 - y^2) * (1 + y, 2)
        equation laplace(u) - 50 * norm(u) * u = laplace(f) - 50 * norm(f) * f  on boundary: u = (0, 0)  exact u = f`],
])('with no guess: %s', (_, text) => {
    expect(solved(text).errors.u.relative).toBeLessThan(1e-6);
});

// Bratu's problem in 1D has u(1/2) = 2 log cosh(θ/4), with θ = √2 cosh(θ/4).
const bratu = size => `${rod}  equation dxx(u) + ${size} * exp(u / ${size}) = 0  on boundary: u = 0  report peak = at(u, 0.5) / ${size}`;

test.each([1, 1e-20, 1e20])('a field of size %d converges as far as any other', size => {
    expect(solved(bratu(size)).reports.peak).toBeCloseTo(0.14053921, 7);
});

test('a guess picks the upper branch', () => {
    expect(solved(`${bratu(1)}  initial u = 4 * sin(pi * x)`).reports.peak).toBeCloseTo(4.0914672, 6);
});

test('a sweep stays on its branch', () => {
    const { runs } = study(`${rod}  param a = 1  sweep a in [1, 1.5, 2, 2.5, 3]  equation dxx(u) + a * exp(u) = 0  on boundary: u = 0
        initial u = if(a == 1, 4, 0) * sin(pi * x)  report peak = at(u, 0.5)`);
    expect(runs.at(-1).reports.peak).toBeCloseTo(1.975267, 5);
});

test('Picard, marching and relaxed steps reach the same solution, more slowly', () => {
    const by = solve => solved(`${rod}  equation dx((1 + u^2) * dx(u)) = -10 * exp(u / 4)  on left: u = 0  on right: dn(u) = -u^3  solve steady(${solve})  report peak = maximum(u)`);
    const newton = by('');
    for (const other of ['iteration: picard, relax: 0.4', 'iteration: march', 'relax: 0.5'].map(by)) {
        expect(other.reports.peak).toBeCloseTo(newton.reports.peak, 7);
        expect(other.iterations).toBeGreaterThan(newton.iterations);
    }
});

test("Blasius's wall shear", () => {
    const { reports } = solved(`domain interval(0..10)  unknown f  equation d(f, x, 3) + f * dxx(f) / 2 = 0
        on left: f = 0, dx(f) = 0  on right: dx(f) = 1  report shear = at(dxx(f), 0)`);
    expect(reports.shear).toBeCloseTo(0.332057, 5);
});

test('a cold start that fails is reached by continuation', () => {
    // An elastica under a heavy end load hangs straight down, and its first integral gives the root's curvature.
    const { solve, reports } = solved(`${rod}  equation dxx(u) = -1000 * cos(u)  on left: u = 0  on right: dx(u) = 0  report tip = at(u, 1)  report root = at(dx(u), 0)`);
    expect(solve).toMatch(/continuation/);
    expect(reports).toEqual({ tip: expect.closeTo(Math.PI / 2, 6), root: expect.closeTo(Math.sqrt(2000), 3) });
});

test('a string comes to rest on an obstacle', () => {
    const { reports } = solved(`${rod}  equation 10 - dxx(u) = 1e5 * max(-0.3 - u, 0)  on boundary: u = 0  report middle = at(u, 0.5)  report slope = at(dx(u), 0)`);
    expect(reports).toEqual({ middle: expect.closeTo(-0.3001, 6), slope: expect.closeTo(-Math.sqrt(6), 2) });
});

test('past a fold the sweep stops, and keeps what it has', () => {
    const { runs, status, diagnostics } = study(`${rod}  param a = 1  sweep a in [1, 3, 4]
        equation dxx(u) + a * exp(u) = 0  on boundary: u = 0`);
    expect([status, runs.length]).toEqual(['failed', 2]);
    expect(diagnostics).toMatchObject([{ line: 2, message: expect.stringMatching(/^With a = 4: .*did not converge.*from the solution at a = 3.*'initial'/) }]);
});

test('an iteration that diverges says what to try', () => {
    expect(refused(`${rod}  equation dxx(u) = 100 * exp(u) - 500  on boundary: u = 0  solve steady(iteration: picard)`).message)
        .toMatch(/Picard.*smaller 'relax'/);
});

test('a solution that is zero is found exactly', () => {
    expect(solved(`${rod}  equation dxx(u) = u^3 + u  on boundary: u = 0  initial u = 5  report peak = maximum(abs(u))`).reports.peak).toBe(0);
});
