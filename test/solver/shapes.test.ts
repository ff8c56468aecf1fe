import fc from 'fast-check';
import { expect, test } from 'vitest';
import { long, solved } from '../support.js';

const manufactured = (shape, nodes = '') => `domain ${shape}  ${nodes}
    let f = sin(2*x) * cos(y) + x * y  unknown u  equation laplace(u) - u = laplace(f) - f  on boundary: dn(u) + u = dn(f) + f  exact u = f
    report area = integral(1)  report edge = integral(1, over: boundary)  report closure = integral(dot(normal, (x, y)), over: boundary)`;
const lens = 2 * Math.PI / 3 - Math.sqrt(3) / 2;
const shapes = [
    ['ellipse(center: (1, 1), radii: (2, 0.5))', Math.PI, 8.578421775],
    ['polygon([(0, 0), (0, 3), (4, 0)])', 6, 12],
    ['polygon([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)])', 3, 8],
    ['curve((cos(s), -sin(s)), s: 0..2*pi)', Math.PI, 2 * Math.PI],
    ['disk((0, 0), 1) & disk((1, 0), 1)', lens, 4 * Math.PI / 3],
    ['disk((0, 0), 1) + disk((1, 0), 1)', 2 * Math.PI - lens, 8 * Math.PI / 3],
    ['disk((0, 0), 1) - disk((1, 0), 1)', Math.PI - lens, 2 * Math.PI],
    ['rectangle(0..1, 0..1) + rectangle(1..2, 0..1)', 2, 6],
    ['rectangle(0..2, -1..1) + disk((2, 0), 1)', 4 + Math.PI / 2, 6 + Math.PI],
    ['rectangle(0..1, 0..1) + disk((3, 0), 0.5)', 1 + Math.PI / 4, 4 + Math.PI],
    ['rectangle(0..2, 0..1) - rectangle(0.99..1.01, 0.4..2)', 1.988, 7.2],
    ['rectangle(0..5, 0..0.1)', 0.5, 10.2],
];

test.each(shapes.flatMap(shape => [['', ...shape], ['nodes grid(points: 61)', ...shape]]))('%s %s', (nodes, shape, area, edge) => {
    const { reports, errors } = solved(manufactured(shape, nodes));
    expect(reports.area).toBeCloseTo(area, 8);
    expect(reports.edge).toBeCloseTo(edge, 7);
    expect(reports.closure).toBeCloseTo(2 * area, 7);
    expect(errors.u.max).toBeLessThan(nodes ? 1e-4 : 2e-5);
});

test('any rectangle with a disk cut from it solves, and obeys the divergence theorem', () => {
    const between = (low, high) => fc.integer({ min: 20 * low, max: 20 * high }).map(twentieths => twentieths / 20);
    fc.assert(fc.property(between(-0.1, 1.6), between(-0.1, 1.1), between(0.2, 0.6), (x, y, radius) => {
        const { reports, errors } = solved(manufactured(`rectangle(0..1.5, 0..1) - disk((${x}, ${y}), ${radius + 0.013})`, 'nodes scattered(spacing: 0.05)'));
        expect(reports.closure).toBeCloseTo(2 * reports.area, 6);
        expect(errors.u.max).toBeLessThan(1e-4);
    }), { seed: 1, numRuns: 12 });
});

test('separate intervals are solved apart', () => {
    const { reports } = solved(`region a = interval(0..1)  region b = interval(1.001..2)  domain a + b
        unknown u  equation dxx(u) = 0  on a: u = 1  on b: u = 5  report low = at(u, 0.9999)  report high = at(u, 1.0011)`);
    expect([reports.low, reports.high]).toEqual([expect.closeTo(1, 8), expect.closeTo(5, 8)]);
});

test('nothing leaks across a gap narrower than the spacing', () => {
    const { reports } = solved(`region a = rectangle(0..1, 0..1)  region b = rectangle(1.002..2, 0..1)  domain a + b
        unknown u  equation laplace(u) = 0  on a.left: u = 1  on b.right: u = 5  on rest: dn(u) = 0  report low = at(u, (1, 0.5))`);
    expect(reports.low).toBeCloseTo(1, 7);
});

test.each([300, 3000, 20000])('a count of %i is met, with the same nodes each time', count => {
    const text = `domain rectangle(0..2, 0..1) - disk((0, 0), 0.5)  unknown u  equation laplace(u) = 1  on left: dn(u) = 0  on rest: u = 0
        nodes scattered(count: ${count})  method rbffd(degree: 2)  solve steady(estimate: false)  report v = at(u, (1, 0.5))`;
    const run = solved(text);
    expect(Math.abs(run.nodes / count - 1)).toBeLessThan(0.1);
    expect(solved(text).reports).toEqual(run.reports);
});

test('a stretched grid resolves a wall layer that an even one does not', () => {
    const error = stretch => solved(`let f = exp(-40 * y) * cos(x)  domain rectangle(0..1, 0..1)  unknown u  equation laplace(u) = laplace(f)
        on boundary: u = f  exact u = f  nodes grid(points: (21, 51), stretch: (0, ${stretch}))  solve steady(estimate: false)`).errors.u.max;
    expect(error(2)).toBeLessThan(error(0) / 5);
});

test.each(['', ...(long ? ['nodes grid(points: 41)'] : [])])('the answer depends on neither units nor origin: %s', nodes => {
    const probe = (unit, origin, scale) => solved(`param L = ${unit}  param o = ${origin}  ${nodes}
        region plate = rectangle(o..o + 2*L, -o..-o + L)  region hole = disk((o + 0.7*L, -o + L/2), L/4)  domain plate - hole
        unknown T  equation ${scale} * laplace(T) = -${scale} / L^2  on left: T = 1  on hole: L * dn(T) = -T  on rest: dn(T) = 0
        report probe = at(T, (o + 1.5*L, -o + L/3))`).reports.probe;
    const plain = probe(1, 0, 1);
    for (const [unit, origin, scale] of [[1e-6, 0, 1e-15], [1e5, 0, 1e12], [1, 1e4, 1], [1e-3, -0.5, 1]]) {
        expect(probe(unit, origin, scale)).toBeCloseTo(plain, 5);
    }
});
