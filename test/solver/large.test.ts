import { expect, test } from 'vitest';
import { checkText } from '../../solver/checks/check.js';
import { nodeMachine } from '../../solver/command/node-machine.js';
import { runStudy } from '../../solver/drivers/study.js';
import { gap, refused, solved } from '../support.js';

const plane = 'let f = sin(3*x) * cos(2*y) + exp(x*y)  region a = disk((0, 0), 1)  region b = disk((0.1, 0), 0.4)  domain a - b  unknown u  exact u = f';
const poisson = `${plane}  equation laplace(u) = laplace(f)`, flux = 'on a: dn(u) = dn(f)  on b: u = f';
const solid = `let f = exp(x) * cos(y) + sin(z) * y  domain box(-1..1, -1..1, -1..1)  unknown u  exact u = f
    equation laplace(u) = laplace(f)  on left: u = f  on rest: dn(u) = dn(f)`;
const by = (linear, text) => `${text}\nsolve steady(linear: ${linear}, estimate: false)`;

function valuesOf(text, options = {}) {
    const { solution, outcome } = runStudy(text, { name: 'test', ...options });
    expect(outcome.status).toBe('done');
    return { values: solution.state.levels[0], run: outcome.runs[0] };
}

test.each([
    ['a flux round a hole', `${poisson}  ${flux}`, 1e-6],
    ['a grid', `${poisson}  ${flux}  nodes grid(points: 41)  method rbffd(degree: 4)`, 1e-3],
    ['fluxes alone', `${poisson.replace('a - b', 'a').replace('f = sin(3*x) * cos(2*y) + exp(x*y)', 'f = sin(3*x) * cos(2*y)')}  on boundary: dn(u) = dn(f)  method rbffd(degree: 4)`, 1e-2],
    ['a conductivity that varies 400-fold', `${plane}  let k = exp(3*x)  equation div(k * grad(u)) = div(k * grad(f))  ${flux}`, 1e-5],
    ['tiny values', `${poisson.replace(/f = (.*?) {2}/, 'f = 1e-170 * ($1)  ')}  ${flux}`, 1e-176],
    ["Newton's method", `${plane}  equation laplace(u) - u^3 = laplace(f) - f^3  ${flux}`, 1e-6],
    ['a solid', `${solid}  nodes scattered(count: 1200)`, 1e-2],
])('the multilevel solver gives the answer of the LU with %s', (_, text, error) => {
    const [{ values, run }, direct] = ['multilevel', 'lu'].map(linear => valuesOf(by(linear, text)));
    expect(Number(/multilevel, (\d+) cycles/.exec(run.solve)[1])).toBeLessThan(80);
    expect(gap(values, direct.values)).toBeLessThan(1e-9);
    expect(run.errors.u.max).toBeLessThan(error);
});

test('where it stalls, the LU takes over', () => {
    const run = solved(by('multilevel', `${plane}  equation laplace(u) + 900 * u = laplace(f) + 900 * f  on boundary: u = f`));
    expect(run.solve).toMatch(/^LU, since/);
    expect(run.errors.u.max).toBeLessThan(1e-5);
});

test('it does not hide a singular system behind data that suit it', () => {
    // Any multiple of x solves it.
    const free = 'domain rectangle(0..1, 0..1)  unknown u  equation laplace(u) = 0  on left: u = 0  on right: dn(u) = u  on rest: dn(u) = 0  nodes grid(points: 25)';
    expect(refused(by('multilevel', free)).message).toMatch(/singular/);
});

test('a large problem gets it unasked, and keeps the accuracy of its nodes', () => {
    const run = solved(`${poisson}  on boundary: u = f  nodes scattered(count: 42000)  method rbffd(degree: 4)`, { machine: nodeMachine(2) });
    expect(run.solve).toMatch(/^multilevel/);
    expect(run.errors.u.max).toBeLessThan(1e-7);
});

test.each([['lu', 5000, [1, 5]], ['multilevel', 6000, [1, 3]]])('threads change no digit of the weights or of %s', (linear, count, counts) => {
    const text = by(linear, `${solid}  nodes scattered(count: ${count})`);
    const [alone, ...shared] = counts.map(threads => {
        const machine = nodeMachine(threads), kernels = new Set(), send = (helper, order) => {
            order.names.forEach(name => kernels.add(name));
            machine.send(helper, order);
        };
        return { kernels, ...valuesOf(text, { machine: { ...machine, send } }) };
    });
    expect(alone.run.errors.u.max).toBeLessThan(1e-3);
    for (const { values, kernels } of shared) {
        expect([...kernels]).toEqual(expect.arrayContaining(['stencilWeights', linear === 'lu' ? 'factorColumns' : 'sweepRows']));
        expect(gap(values, alone.values)).toBe(0);
    }
});

test('factors that will not fit are refused with their size and what else to do, or done without', () => {
    const machine = { ...nodeMachine(2), freeBytes: () => 2e7 }, text = `${solid}  nodes scattered(count: 5000)`;
    expect(refused(by('lu', text), { machine })).toMatchObject({ status: 'failed', message: expect.stringMatching(/needs 0\.\d+ GB.*at most 0\.01\d GB.*multilevel.*fewer nodes.*petsc/) });
    expect(solved(by('auto', text), { machine }).solve).toMatch(/^multilevel/);
});

test('the most nodes are refused to a method that cannot hold them', () => {
    expect(refused(`${poisson}  ${flux}  nodes scattered(count: 500000)  method rbffd(kernel: gaussian(1))`).message).toMatch(/Past 400,000 nodes, only 'rbffd' with splines/);
});

test('a system with too many nodes is refused by the checks alone', () => {
    const system = count => `domain disk((0, 0), 1)  unknown u, v  equation laplace(u) = v, laplace(v) = 1  on boundary: u = 0, v = 0  nodes scattered(count: ${count})`;
    expect(checkText(system(500_000))).toMatchObject([{ code: 'limit', message: expect.stringMatching(/^Past 400,000 nodes/) }]);
    expect([system(300_000), `${system(500_000)}  solve steady(linear: petsc)`].flatMap(text => checkText(text))).toEqual([]);
});
