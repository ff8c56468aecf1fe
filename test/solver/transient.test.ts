import { describe, expect, test } from 'vitest';
import { findEntry } from '../../language/catalogue/index.js';
import { example, long, refused, solved, study } from '../support.js';

const rod = 'domain interval(0..1)  unknown u';
const orders = { auto: 4, backward_euler: 1, crank_nicolson: 2, crank_nicolson_adams: 2, theta: 1, bdf2: 2, bdf3: 3, euler: 1,
    rk4: 4, rk45: 5, adams: 4, adams_bashforth2: 2, adams_bashforth3: 3 };
// The two that are left out have a file of their own.
const schemes = findEntry('solve', 'transient').parameters.find(({ name }) => name === 'scheme').words.filter(name => !['adi', 'space_time', 'projection', 'semi_lagrangian', 'taylor'].includes(name));

// The stencils are exact for this cubic, so all the error is the scheme's. Both conditions vary in time.
describe.each(['dt', 'dtt'])('with %s', rate => {
    const problem = scheme => solve =>
        `${rod}  let f = sin(3*t + 1) * (1 + x + x^2) + cos(2*t) * x^3  let L(w) = (1 + x + t) * ${rate}(w) - 0.01 * dxx(w) + w^2 / 4
        equation L(u) = L(f)  on left: u = f  on right: dn(u) + u = dn(f) + f  initial u = f ${rate === 'dtt' ? ', dt(u) = dt(f)' : ''}  exact u = f
        nodes grid(11)  method rbffd(degree: 4)  solve transient(until: 0.7, ${solve}, scheme: ${scheme === 'theta' ? 'theta, theta: 0.7' : scheme})`;

    test.each(schemes)('%s has its order', scheme => {
        const steps = scheme === 'auto' || scheme === 'rk45' ? '0.14, 0.07, 0.035, 0.0175' : orders[scheme] > 3 ? '0.014, 0.007, 0.005' : '0.01, 0.005, 0.0025';
        const { rate: found } = solved(`${problem(scheme)('step: h, estimate: false')}  param h = 1  sweep h in [${steps}]  report rate = order(u)`).reports;
        expect(found).toBeGreaterThan(orders[scheme] - 0.25);
        expect(found).toBeLessThan(orders[scheme] + (scheme === 'rk45' ? 2 : 0.4));
    });

    test.each(schemes)('%s follows a tolerance', scheme => {
        const [loose, tight] = [1e-4, orders[scheme] > 3 ? 1e-11 : 1e-6].map(tolerance => solved(problem(scheme)(`frames: 1, tolerance: ${tolerance}, estimate: ${tolerance === 1e-4}`)));
        // Newton's method stops at a hundredth of the tolerance in each step, which no estimate sees.
        expect(loose.estimates.u.max + 3e-6).toBeGreaterThan(loose.errors.u.max / 2);
        expect(tight.errors.u.max).toBeLessThan(Math.min(loose.errors.u.max, 3e-3));
    });
});

test('Crank-Nicolson damps a mode by its textbook factor, with one matrix for all the steps', () => {
    const run = solved(`${rod}  equation dt(u) = dxx(u)  on boundary: u = 0  initial u = sin(pi * x)
        solve transient(until: 0.5, step: 0.01, scheme: crank_nicolson)  report peak = at(u, 0.5)`);
    expect(run.reports.peak).toBeCloseTo(((1 - Math.PI ** 2 / 200) / (1 + Math.PI ** 2 / 200)) ** 50, 9);
    expect([run.steps, run.factorisations]).toEqual([50, 2]);
});

test.each([
    ['a wall that is hot from the start',
        `${rod}  equation dt(u) = dxx(u)  on left: u = 1  on right: u = 0  initial u = 0  solve transient(0.01)  exact u = erfc(x / 2 / sqrt(t))`],
    ...['auto', 'rk45'].map(scheme => [`a wall that is switched on, by ${scheme}`,
        `${rod}  equation dt(u) = dxx(u)  on left: u = if(t < 0.333, 0, 1)  on right: u = 0  initial u = 0
        solve transient(0.343, scheme: ${scheme})  exact u = erfc(x / 2 / sqrt(t - 0.333))`]),
    ['a tiny field, from a late start',
        `${rod}  let f = 1e-25 * sin(pi * x) * exp(-pi^2 * (t - 7))  equation dt(u) = dxx(u)  on boundary: u = 0  initial u = f  exact u = f  solve transient(8, start: 7)`],
    ...['auto', 'rk45'].map(scheme => [`an equation with no rate, by ${scheme}`,
        `${rod}, p  let f = sin(pi * x) * exp(-t)  equation dxx(p) = -pi^2 * u, dt(u) = 0.1 * dxx(u) + (0.1 * pi^2 - 1) * p
        on boundary: u = 0, p = 0  initial u = f  exact u = f  solve transient(1, scheme: ${scheme})  nodes grid(41)`]),
    ...['auto', 'rk4'].map(scheme =>
        [`a wave as a pair, by ${scheme}`, `${rod}, v  equation dt(v) = dxx(u), dt(u) = v  on boundary: u = 0  initial u = sin(pi * x), v = 0
        exact u = sin(pi * x) * cos(pi * t)  solve transient(3, scheme: ${scheme})`]),
    ['transport', `${rod}  let f = sin(6 * (x - t))  equation dt(u) + dx(u) = 0  on left: u = f  initial u = f  exact u = f  solve transient(2)`],
    ['acoustics as a first-order pair', `${rod}, v  equation dt(u) + dx(v) = 0, dt(v) + dx(u) = 0  on boundary: v = 0
        initial u = cos(pi * x), v = 0  exact u = cos(pi * x) * cos(pi * t)  solve transient(2)`],
    ['an absorbing end', `${rod}  let f = exp(-200 * (x - 0.4 - t)^2)  equation dtt(u) = dxx(u)  on boundary: dn(u) = -dt(u)  initial u = f, dt(u) = dt(f)  exact u = f  solve transient(0.6)`],
    ['a ringing beam', `${rod}  let f = sin(pi * x) * cos(pi^2 * t)  equation dtt(u) + d(u, x, 4) = 0  on boundary: u = 0, dxx(u) = 0  initial u = f, dt(u) = 0  exact u = f  solve transient(1)`],
    ['a Mittag-Leffler decay',
        `${rod}  equation caputo(u, 0.5) = dxx(u) / pi^2  on boundary: u = 0  initial u = sin(pi * x)  exact u = exp(t) * erfc(sqrt(t)) * sin(pi * x)  solve transient(1)`],
])('%s', (_, text) => {
    expect(solved(text).errors.u.relative).toBeLessThan(1e-4);
});

test.each(['until: 15', ...(long ? ['until: 12, step: 0.015, scheme: rk4', 'until: 5, step: 0.004, scheme: crank_nicolson'] : [])])('no wave grows on the drum: %s', solve => {
    expect(solved(example('drum').replace('until: 5, tolerance: 1e-6', solve)).errors.u.max).toBeLessThan(2e-4);
});

test.each([0.3, 0.8, 1.5])('the L1 rule for order %d converges at 2 less its fraction', alpha => {
    const { reports } = solved(`${rod}  equation caputo(u, ${alpha}) = dxx(u) + (6 / gamma(4 - ${alpha}) * t^(3 - ${alpha}) + pi^2 * t^3) * sin(pi * x)  on boundary: u = 0
        initial u = 0 ${alpha > 1 ? ', dt(u) = 0' : ''}  exact u = t^3 * sin(pi * x)  nodes grid(61)  param h = 1  sweep h in [0.004, 0.002, 0.001]  solve transient(1, step: h)  report rate = order(u)`);
    expect(Math.abs(reports.rate - (2 - alpha % 1))).toBeLessThan(0.12);
});

test("central differences give the option price of Liu and Shateyi's (2024) table", () => {
    const { reports } = solved(`domain interval(0..300)  unknown v  equation caputo(v, 0.8) = 0.08 * x^2 * dxx(v) + 0.05 * (x * dx(v) - v)
        on left: v = 0  on right: v = 300 - 100 * exp(-0.05 * t)  initial v = max(x - 100, 0)
        nodes grid(120)  method rbffd(degree: 2, stencil: 3)  solve transient(1, step: 1/120)  report price = at(v, 100)`);
    expect(Math.abs(reports.price - 18.055)).toBeLessThan(0.003);
});

test('neither a short pulse nor a narrow start loses its heat', () => {
    const { reports } = solved(`${rod}  equation dt(u) = 0.01 * dxx(u)  on left: dn(u) = if(100 < t < 101, 300, 0)  on right: dn(u) = 0
        initial u = if(abs(x - 0.5) < 0.005, 100, 0)  solve transient(1000)  report heat = integral(u)`);
    expect(reports.heat).toBeCloseTo(4, 2);
});

test('a front that collocation cannot move earns a warning', () => {
    const { runs } = study(`${rod}  equation dt(u) = dx(u^2 * dx(u))  on left: u = 1  on right: dn(u) = 0  initial u = 0  solve transient(0.2)`);
    expect(runs[0].warnings.join()).toMatch(/not resolved/);
});

test('a history follows the measure, and frames share one scale', () => {
    const { plots, animations } = study(`${rod}  equation dt(u) = dxx(u) / pi^2  on boundary: u = 0  initial u = sin(pi * x)  solve transient(2, frames: 4)  plot u, history(at(u, 0.5))`, { plots: 'all' });
    const [{ x, y }] = plots[0][1].series;
    expect(Math.max(...y.map((value, i) => Math.abs(value - Math.exp(-x[i]))))).toBeLessThan(1e-6);
    expect([x[0], x.at(-1)]).toEqual([0, 2]);
    expect(animations[0].frames.map(({ label, plots: [plot] }) => [label, plot.range[1]]))
        .toEqual([0, 0.5, 1, 1.5, 2].map(time => [`t = ${time}`, expect.closeTo(1, 6)]));
});

const heat = (equation, solve) => `${rod}  on boundary: dn(u) = 0  initial u = 1\nequation ${equation}\nsolve transient(until: 2${solve})`;

test.each([
    ['dt(u) = dxx(u) + u^2', '', 'solve', /blows up.* at t = (1\.0000|0\.9999)/],
    ['dt(u) = dxx(u) + u^2', ', step: 0.01, scheme: backward_euler', 'solve', /did not converge in the step at t = 0\.9.*smaller 'step'/],
    ['dt(u) = dxx(u) + u^2', ', step: 1e-3, scheme: rk4', 'solve', /too large for this explicit scheme.*t = 0\. Use a step below/],
    ['dt(u) = dxx(u) + sqrt(0.5 - t)', '', 'equation', /stopped at t = 0\.5.*not finite/],
])('%s%s stops, and says when', (equation, solve, line, message) => {
    expect(refused(heat(equation, solve))).toEqual({ status: 'failed', line: expect.stringMatching(`^${line}`), message: expect.stringMatching(message) });
});

test('the frames before a blow-up are kept', () => {
    const { runs, animations } = study(heat('dt(u) = dxx(u) + u^2', ', frames: 5'), { plots: 'all' });
    expect(runs).toMatchObject([{ stopped: true }]);
    expect(animations[0].frames.map(({ plots }) => plots[0].series[0].y[0])).toEqual([1, 1 / 0.6, 5].map(value => expect.closeTo(value, 3)));
});

test('transport with no inflow condition is refused', () => {
    expect(refused(`${rod}  equation dt(u) + dx(u) = 0  on right: u = 0  initial u = 0  solve transient(1)`).message).toMatch(/flows in at x = 0/);
});

test.runIf(long)('a mode that the stencils make grow earns a warning', () => {
    const { runs } = study(`${example('drum').replace('until: 5, tolerance: 1e-6', 'until: 7, step: 0.01, scheme: rk4')} method rbffd(kernel: phs(3), degree: 6, stencil: 56)`);
    expect(runs[0].warnings.join()).toMatch(/Noise .* is growing|not resolved/);
});

test('collocation on a grid warns that it leaks at an inner corner, where control volumes do not', () => {
    const [collocated, balanced] = ['fd(order: 2)', 'fd(order: 2, form: volume)'].map(method => study(`domain rectangle(0..2, 0..2) - rectangle(1..3, 1..3)  unknown u  equation dt(u) = laplace(u)
        on boundary: dn(u) = 0  initial u = 1 + cos(pi * x / 2)  nodes grid(21)  method ${method}  solve transient(1, step: 0.1)  report total = integral(u)`));
    expect(collocated.diagnostics.map(({ message }) => message).join()).toMatch(/inner corner \(1, 1\).*'form: volume'/);
    expect(balanced.diagnostics.map(({ message }) => message).join()).not.toMatch(/inner corner/);
    expect(balanced.runs[0].reports.total).toBeCloseTo(3 + 2 / Math.PI, 2);
});
