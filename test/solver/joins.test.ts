import { describe, expect, test } from 'vitest';
import { example, long, refused, solved, study } from '../support.js';

const square = 'region whole = rectangle(0..1, 0..1)  domain whole  unknown u', few = 'nodes scattered(count: 400)';
const across = 'equation div(k * grad(u)) = 0  on whole.left: u = 0  on whole.right: u = 1  on rest: dn(u) = 0  report flux = integral(k * dn(u), over: whole.right)';

/** Each row's reports are written so as to be 1, and its error is against its exact solution. */
function meet(rows) {
    test.each(rows)('%s', (_, tolerance, text) => {
        const { reports = {}, errors = {} } = solved(text), misses = [...Object.values(reports).map(value => Math.abs(value - 1)), ...Object.values(errors).map(({ max }) => max)];
        expect(misses.length).toBeGreaterThan(0);
        expect(Math.max(...misses)).toBeLessThan(tolerance);
    });
}

describe('materials', () => {
    const layered = (from, to, inner) => `region layer = rectangle(${from}..${to}, 0..1)  let k = if(inside(layer), ${inner}, 1)  ${square}  ${across} * (1 + ${to - from} * (1 / ${inner} - 1))`;
    meet([
        ['layers a million times apart', 1e-6, `${layered(0, 0.4, 1e6)}  ${few}`],
        ['a thin layer', 1e-6, `${layered(0.5, 0.52, 0.02)}  ${few}  method rbffd(degree: 2)`],
        ['differences on a grid', 1e-6, `${layered(0, 0.4, 100)}  nodes grid(22)  method fd`],
        ["a chessboard, whose conductivity is the geometric mean (Keller, 1964)", 0.01, `${square}  let k = if((x < 0.5 and y < 0.5) or (x > 0.5 and y > 0.5), 4, 1)  ${across} / 2  ${few}`],
        ['a stepped beam', 1e-6, `domain interval(0..1)  unknown w  equation dxx(if(x < 0.5, 2, 1) * dxx(w)) = 1  on left: w = 0, dx(w) = 0  on right: dxx(w) = 0, d(w, x, 3) = 0
            report tip = at(w, 1) / (15 / 256 + 1 / 128)`],
        ['a wall that settles', 1e-6, `domain interval(0..1)  unknown u  equation dt(u) = dx(if(x < 0.5, 4, 1) * dx(u))  on left: u = 0  on right: u = 1  initial u = x
            solve transient(until: 3)  exact u = if(x < 0.5, 0.4 * x, 1.6 * x - 0.6)`],
    ]);

    test.each([1e-6, 1e6])('an inclusion of contrast %d', contrast => {
        expect(solved(example('inclusion'), { overrides: { parameters: { contrast } } }).errors.T.max).toBeLessThan(2e-4);
    });
});

describe('periodic sides', () => {
    const strip = `${square}  let f = sin(2 * pi * x) * exp(y)  equation laplace(u) = laplace(f)  periodic left, right  on bottom: u = f  on rest: dn(u) = dn(f)  exact u = f`;
    meet([
        ['a wave goes round', 1e-4, 'domain interval(0..1)  unknown u  equation dt(u) + dx(u) = 0  periodic left, right  initial u = sin(2 * pi * x)  solve transient(until: 2.3)  exact u = sin(2 * pi * (x - t))'],
        ['a strip', 1e-4, strip],
        ['a strip by an integrated method', 0.01, `${strip}  nodes grid(21)  method irbf_compact`],
        ['a torus with a given mean', 1e-3, `${square}  let f = sin(2 * pi * x) * cos(2 * pi * y)  equation laplace(u) = laplace(f)  periodic left, right  periodic bottom, top  constraint mean(u) = 2  exact u = f + 2`],
        ['a driven channel', 1e-6, `domain rectangle(0..1, 0..1)  unknown v: vector  unknown p  equation grad(v) * v + grad(p) = 0.1 * laplace(v) + (0.8, 0)  equation div(v) = 0
            periodic left, right  on rest: v = (0, 0)  exact v = (4 * y * (1 - y), 0)  ${few}`],
    ]);
});

describe('round an axis', () => meet([
    ['a sphere', 1e-5, `coordinates axisymmetric  domain disk((0, 0), 1) & rectangle(0..2, -2..2)  unknown u  equation -laplace(u) = (5 + 4 * y + x^2 + y^2) * exp(y)  on boundary: u = 0
        exact u = (1 - x^2 - y^2) * exp(y)  report volume = integral(1) * 3 / 4 / pi  report area = integral(1, over: boundary) / 4 / pi`],
    ["a drum of air, by Bessel's zero", 1e-5, `coordinates axisymmetric  ${square}, k: eigenvalue  equation -laplace(u) = k * u  on rest: u = 0  solve modes(count: 1)  ${few}
        report first = eigenvalue(1) / (2.404825557695773^2 + pi^2)`],
    ["Lame's pressed tube", 1e-4, `coordinates axisymmetric  domain rectangle(1..2, 0..1)  unknown w: vector  let s = grad(w) + transpose(grad(w)) + div(w) * identity()  equation div(s) = (0, 0)
        on left: s * normal = -3 * normal  on right: s * normal = (0, 0)  on rest: w.y = 0, s.x.y = 0  report hoop = at(s.z.z, (1, 0.5)) / 5`],
]));

describe('point sources', () => meet([
    ['on a string', 1e-4, 'domain interval(0..1)  unknown u  equation -dxx(u) = dirac(0.3)  on boundary: u = 0  report far = at(u, 0.6) / 0.12'],
    ['on a membrane', 1e-3, 'domain disk((0, 0), 1)  unknown u  equation -laplace(u) = dirac((0, 0))  on boundary: u = 0  report far = at(u, (0.5, 0)) * 2 * pi / log(2)'],
    ['on a clamped plate', 2e-3, 'domain disk((0, 0), 1)  unknown u  equation laplace(laplace(u)) = dirac((0, 0))  on boundary: u = 0, dn(u) = 0  report sag = at(u, (0, 0)) * 16 * pi'],
]));

describe('fluxes alone', () => {
    meet([
        ['a constraint fixes the level', 1e-6, `${square}  equation laplace(u) = 1  on boundary: dn(u) = 0.25  constraint at(u, (0, 0)) = 1  report opposite = at(u, (1, 1))  ${few}`],
        ['a coefficient that depends on the level', 1e-6, `domain interval(0..1)  unknown u  let f = 2 + cos(pi * x)  let N(v) = dx((1 + v^2) * dx(v))  equation N(u) = N(f)  on boundary: dn(u) = 0
            constraint mean(u) = 2  exact u = f`],
        ['a network, which is read from its weights', 1e-4, `${square}  equation laplace(u) = 1  on boundary: dn(u) = 0.25  constraint at(u, (0, 0)) = 1  report opposite = at(u, (1, 1))
            nodes grid(points: 7)  method irbf_network`],
        ['a free body', 1e-6, `domain rectangle(0..2, 0..1)  unknown w: vector  let e = (grad(w) + transpose(grad(w))) / 2  let s = 2 * e + trace(e) * identity()  equation div(s) = (0, 0)
            on boundary: s * normal = (normal.x, 0)  constraint mean(w) = (0, 0), mean(curl(w)) = 0  report strain = mean(e.x.x) * 8 / 3  ${few}`],
    ]);

    test('data that miss by a hundredth are reported', () => {
        expect(study(`${square}  equation laplace(u) = 1.01  on boundary: dn(u) = 0.25  ${few}`).diagnostics[0].message).toMatch(/incompatible.* by 0.01 in all/);
    });

    test('a constraint with nothing to fix is refused', () => {
        expect(refused(`${square}  equation laplace(u) = 1  on boundary: u = 0  ${few}\nconstraint integral(u) = 0`).line).toMatch(/^constraint/);
    });
});

describe('hard geometry', () => {
    const smooth = (shape, on = 'on boundary: u = f') => `domain ${shape}  unknown u  let f = sin(x + 2 * y)  equation laplace(u) - u = -6 * f  ${on}  exact u = f`, flux = 'on boundary: dn(u) = dn(f)';
    const wavy = Array.from({ length: 3000 }, (_, k) => 2 * Math.PI * k / 3000).map(angle => `(${[Math.cos, Math.sin].map(of => (1 + 0.2 * Math.cos(5 * angle)) * of(angle))})`);
    meet([
        ['nothing crosses a slot', 1e-6, `region a = rectangle(0..1, 0..1)  region b = rectangle(1.001..2, 0..1)  domain a + b  unknown u  equation laplace(u) = 0
            on a.left: u = 0  on b.right: u = 1  on rest: dn(u) = 0  exact u = if(x < 1.0005, 0, 1)  ${few}`],
        ['the cusps between tangent circles', 1e-4, smooth('disk((0, 0), 1) - disk((0.5, 0), 0.5)')],
        ['shapes that share an edge', 1e-4, `${smooth('rectangle(0..1, 0..1) + rectangle(1..2, 0.3..1.5)', flux)}  ${few}`],
        ['an outline of 3,000 vertices', 1e-4, smooth(`polygon([${wavy}])`)],
        ...(long ? [
            ['a thin wall', 1e-3, smooth('disk((0, 0), 1) - disk((0, 0), 0.98)', flux)],
            ['a circle that touches four sides', 1e-4, smooth('rectangle(-1..1, -1..1) - disk((0, 0), 1)')],
            ['a strip of a thousand to one', 1e-4, smooth('rectangle(0..10, 0..0.01)', flux)],
        ] : []),
        ['pieces, of which one floats', 1e-6, `region a = disk((0, 0), 1)  region b = disk((3, 0), 1)  domain a + b  unknown u  equation laplace(u) = 0  on a: u = 1  on b: dn(u) = normal.x  constraint at(u, (3, 0)) = 0
            report slope = at(u, (3.5, 0)) - at(u, (2.5, 0))  report held = at(u, (0, 0))  ${few}`],
    ]);
});
