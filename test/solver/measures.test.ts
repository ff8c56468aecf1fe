import { expect, test } from 'vitest';
import { solved, study } from '../support.js';

const dome = `region plate = rectangle(0..1, 0..1)  domain plate  let f = sin(pi * x) * sin(pi * y) + x
    unknown u  equation laplace(u) = laplace(f)  on boundary: u = f  exact u = f`;
const peakX = Math.acos(-1 / Math.PI) / Math.PI;

test('measures match calculus, between the nodes too', () => {
    const wanted = {
        'at(u, (0.3, 0.77))': Math.sin(0.3 * Math.PI) * Math.sin(0.77 * Math.PI) + 0.3,
        'at(grad(u), (0.5, 0)).y': Math.PI,
        'integral(u)': 4 / Math.PI ** 2 + 0.5,
        'integral(dn(u), over: right)': -1,
        'integral(dn(u), over: [top, plate.bottom])': -4,
        'integral(u, over: segment((0, 0), (1, 1)))': Math.SQRT2,
        'mean(x, inside: disk((0, 0), 0.5))': 2 / (3 * Math.PI),
        'integral(if(x < 0.3, 1, 0), over: top)': 0.3,
        'maximum(u)': Math.sin(Math.PI * peakX) + peakX,
        'argmax(u).x': peakX,
        'minimum(dy(u), over: top)': -Math.PI,
        'at(u, argmin(-u))': Math.sin(Math.PI * peakX) + peakX,
    };
    const { reports } = solved(`${dome} ${Object.keys(wanted).map((measure, i) => `report r${i} = ${measure}`).join('\n')}`);
    Object.entries(wanted).forEach(([measure, value], i) => expect(reports[`r${i}`], measure).toBeCloseTo(value, 5));
});

test('the error norms of a known offset', () => {
    const { errors } = solved('domain interval(0..1)  unknown u  equation dxx(u) = 0  on boundary: u = 3  exact u = 4');
    expect(errors.u).toEqual({ max: expect.closeTo(1, 8), rms: expect.closeTo(1, 8), relative: expect.closeTo(0.25, 8) });
});

test('sweeps multiply, and only the last run is checked', () => {
    const { runs, status } = study(`param a = 0  param b = 0  sweep a in [1, 2]  sweep b in [10, 20]
        domain interval(0..1)  unknown u  equation dxx(u) = 0  on left: u = a  on right: u = b
        report middle = at(u, 0.5)  expect middle = 11 within 1e-6  expect middle < 11 - 1e-3`);
    expect(runs.map(run => run.reports.middle)).toEqual([5.5, 10.5, 6, 11].map(value => expect.closeTo(value, 7)));
    expect(runs.map(run => run.expectations?.map(({ holds }) => holds))).toEqual([undefined, undefined, undefined, [true, false]]);
    expect(status).toBe('expectation-failed');
});

test("'where' splits a side, and grading resolves the change of condition (Motz)", () => {
    // The value is that of the problem's series solution.
    const { reports } = solved(`domain rectangle(-1..1, 0..1)  unknown u  equation laplace(u) = 0
        on bottom where x < 0: u = 0  on right: u = 500  on rest: dn(u) = 0
        report probe = at(u, (0.5, 0.5))`);
    expect(reports.probe).toBeCloseTo(330.7553, 1);
});

test('a value wins over a flux at a corner, and the later of two values', () => {
    const { reports } = solved(`domain rectangle(0..1, 0..1)  unknown u  equation laplace(u) = 0
        on left: u = 1  on bottom: u = 2  on rest: dn(u) = 0  report a = at(u, (0, 0))  report b = at(u, (0, 1))`);
    expect(reports).toEqual({ a: expect.closeTo(2, 9), b: expect.closeTo(1, 9) });
});

test("Bessel's equation is solved up to its axis", () => {
    const { errors } = solved(`domain interval(0..10)  unknown u  equation dxx(u) + dx(u) / x + u = 0
        on left: dn(u) = 0  on right: u = besselj(0, 10)  exact u = besselj(0, x)`);
    expect(errors.u.max).toBeLessThan(1e-7);
});

test.each(['', 'nodes grid(spacing: 0.025)'])('a source or a flux that jumps has the right total: %s', nodes => {
    const outflow = (source, top) =>
        solved(`domain rectangle(0..1, 0..1)  unknown u  equation -laplace(u) = ${source}  on top: dn(u) = ${top}  on bottom: u = 0  on rest: dn(u) = 0
        ${nodes}  report flow = integral(-dn(u), over: bottom)`).reports.flow;
    expect(Math.abs(outflow('if(inside(rectangle(0.4..0.6, 0.4..0.6)), 25, 0)', 0) - 1)).toBeLessThan(0.02);
    expect(Math.abs(outflow(0, 'if(abs(x - 0.4321) < 0.05, 10, 0)') - 1)).toBeLessThan(0.02);
});

test('pieces that touch are measured apart', () => {
    const { reports } = solved(`domain disk((-1, 0), 1) + disk((1, 0), 1)  unknown u  equation -laplace(u) = 1  on boundary: u = 0
        report near = at(u, (0.01, 0))  report flow = integral(-dn(u), over: boundary)`);
    expect(reports).toEqual({ near: expect.closeTo(0.004975, 6), flow: expect.closeTo(2 * Math.PI, 5) });
});
