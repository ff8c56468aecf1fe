import fc from 'fast-check';
import { expect, test } from 'vitest';
import { long, refused, solved, study } from '../support.js';

const { PI } = Math;
const cube = 'box(0..1, 0..1, 0..1)';
const manufactured = (shape, nodes, conditions = 'on boundary: dn(u) + u = dn(f) + f') => `domain ${shape}  nodes ${nodes}  solve steady(estimate: false)
    let f = sin(x + y) * exp(z / 2)  unknown u  equation laplace(u) = laplace(f)  ${conditions}  exact u = f`;
const shapes = [
    [cube, 1, 6],
    ['cylinder((0, 0, 0), (1, 1, 1), 0.5)', PI / 4 * Math.sqrt(3), PI / 2 + PI * Math.sqrt(3)],
    ['cylinder((0, 0, 0), (0, 0, 1), 1) - cylinder((0, 0, 0), (0, 0, 1), 0.5)', 0.75 * PI, 4.5 * PI],
    [`${cube} & ball((0, 0, 0), 1)`, PI / 6, 1.25 * PI],
    [`box(-1..1, -1..1, -1..1) - ${cube}`, 7, 24],
    ['cylinder((-2, 0, 0), (2, 0, 0), 1) & cylinder((0, -2, 0), (0, 2, 0), 1)', 16 / 3, 16],
    ['ball((0, 0, 0), 1) + ball((1, 0, 0), 1)', 9 * PI / 4, 6 * PI],
    [`${cube} + box(1..2, 0..1, 0..1)`, 2, 10],
];

test.each(shapes.flatMap((shape, k) => [['scattered(count: 1200)', ...shape], ['grid(11)', ...shape]].filter((_, layout) => long || layout === k % 2)))('%s on %s', (nodes, shape, volume, area) => {
    const { reports, errors } = solved(`${manufactured(shape, nodes)}  report volume = integral(1)  report area = integral(1, over: boundary)`);
    expect(reports.volume / volume).toBeCloseTo(1, 6);
    expect(reports.area / area).toBeCloseTo(1, 4);
    expect(errors.u.max).toBeLessThan(1e-3);
});

test.runIf(long)('a box with any hole drilled through it obeys the divergence theorem', () => {
    const share = fc.integer({ min: 0, max: 10 }).map(tenths => tenths / 10);
    fc.assert(fc.property(share, share, share, (a, b, c) => {
        const { reports } = solved(`${manufactured(`${cube} - cylinder((${a}, ${b}, -0.5), (${c}, 0.5, 1.5), 0.27)`, 'scattered(count: 900)', 'on boundary: u = f')}  method rbffd(degree: 2)
            report inner = integral(1 + 2 * y)  report outer = integral(dot(normal, (x, y^2, 0)), over: boundary)`);
        expect(reports.inner).toBeCloseTo(reports.outer, 3);
    }), { seed: 4, numRuns: 5 });
});

test('flux on a sphere converges', () => {
    const { reports } = solved(`${manufactured('ball((0, 0, 0), 1)', 'scattered(spacing: h)')}  param h = 1  sweep h in [0.22, 0.16, 0.11]  report rate = order(u)`);
    expect(reports.rate).toBeGreaterThan(3);
});

test("measures take parts, regions, segments and 'where'", () => {
    const { reports } = solved(`${manufactured(cube, 'scattered(count: 2000)', 'on front where (x - 0.5)^2 + (y - 0.5)^2 < 0.09: u = f  on rest: dn(u) = dn(f)')}
        report a = integral(1, over: rest)  report b = mean(z, inside: ball((0, 0, 0), 0.5))  report c = integral(u, over: segment((0, 0, 0), (1, 1, 0)))
        report d = maximum(u)  report e = minimum(dn(u), over: back)  report g = integral(u)`);
    const wanted = { a: 6 - 0.09 * PI, b: 3 / 16, c: (1 - Math.cos(2)) / Math.SQRT2, d: Math.exp(0.5),
        e: -0.5, g: (2 * Math.sin(1) - Math.sin(2)) * 2 * (Math.exp(0.5) - 1) };
    Object.entries(wanted).forEach(([name, value]) => expect(reports[name], name).toBeCloseTo(value, 3));
});

test('a flux that ends on a singular edge earns a warning', () => {
    const { diagnostics } = study(`domain ${cube}  unknown u  equation laplace(u) = 0  on left: u = 1  on rest: dn(u) = -5 * u
        report sound = integral(5 * u, over: rest)
        report doubtful = integral(dn(u), over: left)`);
    expect(diagnostics).toMatchObject([{ line: 1, message: expect.stringMatching(/'u' is not resolved/) }, { line: 3, message: expect.stringMatching(/flux may be off/) }]);
});

test('nothing leaks across a gap', () => {
    const { reports } = solved(`region a = ${cube}  region b = box(1.01..2, 0..1, 0..1)  domain a + b  nodes scattered(count: 1200)
        unknown u  equation laplace(u) = 0  on a.left: u = 1  on b.right: u = 5  on rest: dn(u) = 0  report low = at(u, (1, 0.5, 0.5))`);
    expect(reports.low).toBeCloseTo(1, 7);
});

test.runIf(long)('a bar with free edges bends as beam theory says', () => {
    const { reports } = solved(`let s(w) = grad(w) + transpose(grad(w)) + 1.5 * div(w) * identity()  domain box(0..5, 0..1, 0..1)  unknown w: vector
        equation div(s(w)) = (0, 0, 1)  on left: w = (0, 0, 0)  on rest: s(w) * normal = (0, 0, 0)  report tip = -at(w.z, (5, 0.5, 0.5))`);
    // With Timoshenko's term for shear; E is 2.6 and G is 1.
    expect(Math.abs(reports.tip / (625 * 12 / 8 / 2.6 + 1.2 * 25 / 2) - 1)).toBeLessThan(0.03);
});

test('a block slides on walls that are stated with a cross product', () => {
    const { errors } = solved(`let s(w) = grad(w) + transpose(grad(w)) + div(w) * identity()  domain ${cube}  unknown w: vector  nodes scattered(count: 700)
        equation div(s(w)) = (0, 0, 0)  on left, bottom, back: dot(w, normal) = 0, cross(normal, s(w) * normal) = (0, 0, 0)
        on rest: s(w) * normal = 5 * normal  exact w = (x, y, z)`);
    expect(errors.w.max).toBeLessThan(1e-8);
});

test.each([
    [`${cube} - ball((0.5, 0.5, 0.5), 0.3)`, 'z: 0.6', 1 - 0.08 * PI],
    [cube, 'x: 1', 1],
    ['cylinder((-2, 0, -2), (2, 0, 2), 0.5)', 'z: 0', PI / 4 * Math.SQRT2],
    ['cylinder((0, 0, 0), (3, 4, 0), 1)', 'z: 0.6', 8],
])('the slice of %s at %s has its area and its values', (shape, plane, area) => {
    const [[{ mesh: { x, y, triangles }, values, axisNames }]] = study(`domain ${shape}  unknown u  equation laplace(u) = 0  on boundary: u = y
        nodes scattered(count: 700)  method rbffd(degree: 2)  plot slice(u, ${plane})`, { plots: 'last' }).plots;
    const twice = (total, a, k) =>
        (k % 3 ? total : total + (x[triangles[k + 1]] - x[a]) * (y[triangles[k + 2]] - y[a]) - (x[triangles[k + 2]] - x[a]) * (y[triangles[k + 1]] - y[a]));
    expect(triangles.reduce(twice, 0) / 2 / area).toBeCloseTo(1, 2);
    expect(Math.max(...values.map((value, i) => Math.abs(value - [x, y][axisNames.indexOf('y')][i])))).toBeLessThan(1e-8);
});

test.each([
    [manufactured(cube, 'grid(9)', 'on left, right, top, bottom, back: u = 0'), /no boundary condition on 'front'/],
    [manufactured(`${cube} - ball((0, 0, 0), 5)`, 'grid(9)'), /domain is empty/],
    [manufactured(cube, 'scattered(count: 300000)'), /limit is 250,000 in 3D/],
    [`${manufactured(cube, 'grid(9)')}  plot slice(u, z: 2)`, /z = 2 misses the domain/],
    [`${manufactured(cube, 'grid(9)')}  report p = at(u, (2, 0, 0))`, /outside the domain/],
])('bad input %#', (text, message) => {
    expect(refused(text, { plots: 'last' }).message).toMatch(message);
});
