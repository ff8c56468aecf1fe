import { expect, test } from 'vitest';
import { refused, study } from '../support.js';

const sound = { domain: 'domain rectangle(x: 0..1, y: 0..1)', unknown: 'unknown u', equation: 'equation laplace(u) = 1', on: 'on boundary: u = 0' };
const withLine = line => Object.values({ ...sound, [line.split(' ')[0]]: line }).join('\n');

test.each([
    ['domain disk((0, 0), 1) - disk((0, 0), 2)', 'bad-input', /domain is empty/],
    ['domain disk((0, 0), 1) & disk((5, 0), 1)', 'bad-input', /domain is empty/],
    ['domain polygon([(0, 0), (1, 1), (1, 0), (0, 1)])', 'bad-input', /crosses itself at \(0.5, 0.5\)/],
    ['domain curve((cos(s), sin(s)), s: 0..3)', 'bad-input', /not closed/],
    ['report p = at(u, (2, 0.5))', 'bad-input', /\(2, 0.5\) lies outside/],
    ['report p = log(-maximum(u^2))', 'failed', /'p' is not finite/],
    ['equation laplace(u) = sqrt(x - 0.5)', 'failed', /not finite at \(/],
    ['on boundary: u = log(x)', 'failed', /not finite at \(0, /],
    ['on boundary: dn(u) = 0', 'failed', /no condition gives 'u' a value.*singular/],
    ['equation if(x < 0.5, 0, 1) * laplace(u) = 1', 'failed', /singular/],
    ['nodes scattered(count: 1e9)', 'failed', /1,000,000,000 nodes, and the limit is 1,100,000/],
    ['nodes scattered(spacing: 1e-7)', 'failed', /limit is 1,100,000/],
    ['nodes scattered(spacing: 1e-5 + 1e-4 * x)', 'failed', /limit is 1,100,000/],
    ['nodes grid(points: 100000)', 'failed', /limit is 1,100,000/],
    ['nodes scattered(spacing: x - 0.5)', 'bad-input', /must be positive/],
    ['method rbffd(degree: 6, stencil: 10)', 'bad-input', /cannot carry the 28/],
    ['plot log(-1 - x)', 'failed', /not finite anywhere/],
])('%s', (line, status, message) => {
    expect(refused(withLine(line), { plots: 'last' })).toEqual({ status, line, message: expect.stringMatching(message) });
});

test('a resonance is not passed off as an answer', () => {
    const { diagnostics } = study(withLine('equation laplace(u) + 2 * pi^2 * u = 1'));
    expect(diagnostics.map(({ message }) => message).join()).toMatch(/singular|not resolved/);
});

test.each(['equation laplace(u) - 2000 * dx(u) = 1', 'equation u - 1e-6 * laplace(u) = 1'])('a layer that the nodes miss earns a warning: %s', line => {
    expect(study(withLine(line)).runs[0].warnings.join()).toMatch(/'u' is not resolved/);
});

test('a jump in the values at a corner earns none', () => {
    expect(study(withLine('on top: u = 1 on rest: u = 0')).diagnostics).toEqual([]);
});

test('a sweep keeps the runs before the one that fails, and names its value', () => {
    const { runs, diagnostics } = study(`param k = 1  sweep k in [2, 1, 0]  domain interval(0..1)  unknown u  equation dxx(u) = 1 / k  on boundary: u = 0`);
    expect(runs).toHaveLength(2);
    expect(diagnostics[0].message).toMatch(/^With k = 0: .*not finite/);
});
