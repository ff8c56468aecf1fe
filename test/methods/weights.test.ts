import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { doubleDoubles } from '../../solver/algebra/precision/double-double.js';
import { FixedPoint } from '../../solver/algebra/precision/fixed-point.js';
import { randomStream } from '../../solver/algebra/random.js';
import { askPython, gap, long, python, weighed } from '../support.js';
import { block, cloud } from './points.js';

const laplacian = dimension => [[2, 0, 0], [0, 2, 0], [0, 0, 2]].slice(0, dimension).map(orders => orders.slice(0, dimension));
const methodOf = ({ kernel, shape, degree }, stable) => `rbffd(kernel: ${kernel}(${shape}), degree: ${degree < 0 ? 'none' : degree}, stable: ${stable})`;

/** Each case is solved once by mpmath, and by each of the routes here. */
function compare(cases, routes, operator = 'laplace(u)') {
    askPython('methods/reference.py', cases).forEach((truth, i) => routes.forEach(stable => {
        const method = methodOf(cases[i], stable), { weights, warnings } = weighed(method, operator, cases[i].points);
        expect(warnings, method).toEqual([]);
        expect(gap(weights, truth), method).toBeLessThan(stable === 'auto' ? 2e-10 : 1e-8);
    }));
}

describe.skipIf(!python)('weights agree with mpmath', () => {
    const shapes = [0, 1e-3, 0.1, 1, 5];

    test.each([[1, 9], [2, 12], ...(long ? [[2, 28]] : []), [3, 23]])('Gaussians in %iD on %i points', (dimension, count) => {
        const points = cloud(dimension, count, 0.2), derivatives = laplacian(dimension);
        compare([-1, 0].flatMap(degree => shapes.map(shape => ({ kernel: 'gaussian', shape, degree, points, derivatives }))), ['auto', 'qr', 'extended']);
    });

    test.each(['multiquadric', 'inverse_multiquadric', 'inverse_quadratic', 'multiquadric32', 'bessel', 'wendland'])('%s', kernel => {
        const cases = [[1, 5, -1], [2, 13, 1], [3, 12, 0]].flatMap(([dimension, count, degree]) =>
            [0, 0.1, kernel === 'wendland' ? 2 : 5].map(shape => ({ kernel, shape, degree, points: cloud(dimension, count, 0.2), derivatives: laplacian(dimension) })));
        compare(cases, kernel === 'wendland' ? ['auto'] : ['auto', 'contour']);
    });

    test('a grid, whose points do not determine the polynomials', () => {
        const points = block(5, 0.125).sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
        compare(shapes.map(shape => ({ kernel: 'gaussian', shape, degree: -1, points, derivatives: laplacian(2) })), ['auto']);
    });

    test('high and mixed derivatives', () => {
        const cases = [0.01, 2].map(shape => ({ kernel: 'gaussian', shape, degree: 2, points: cloud(2, 30, 0.2), derivatives: [[3, 1], [0, 6]] }));
        compare(cases, ['auto', 'qr'], 'dy(d(u, x, 3)) + d(u, y, 6)');
    });
});

test('a route that is named is the one that runs', () => {
    for (const stable of ['direct', 'qr', 'contour', 'extended']) {
        expect(weighed(methodOf({ kernel: 'gaussian', shape: 0.5, degree: -1 }, stable), 'dx(u)', cloud(2, 6, 0.5)).arithmetic).toBe(stable);
    }
});

test('auto takes no more digits than it needs', () => {
    const routeOf = (kernel, shape) => weighed(methodOf({ kernel, shape, degree: -1 }, 'auto'), 'laplace(u)', cloud(2, 28));
    expect(routeOf('gaussian', 3)).toMatchObject({ arithmetic: 'direct', digits: 16 });
    expect(routeOf('gaussian', 0.01)).toMatchObject({ arithmetic: 'qr', digits: 16 });
    expect(routeOf('multiquadric', 0.3)).toMatchObject({ arithmetic: 'extended', digits: 31 });
    expect(routeOf('multiquadric', 0.001).digits).toBeGreaterThan(50);
});

test('weights follow a shift and a change of unit, and a Laplacian ignores a turn', () => {
    const kernels = fc.constantFrom('gaussian', 'multiquadric', 'inverse_quadratic');
    fc.assert(fc.property(kernels, fc.integer({ min: 7, max: 20 }), fc.constantFrom(0, 0.02, 1.5), fc.integer({ min: -6, max: 6 }), fc.nat(), (kernel, count, shape, power, seed) => {
        const random = randomStream(seed), unit = 10 ** power, [cos, sin] = [Math.cos(seed), Math.sin(seed)];
        const points = cloud(2, count).map(point => point.map(place => place + 0.05 * random()));
        const moved = points.map(([x, y]) => [unit * (cos * x - sin * y + 3), unit * (sin * x + cos * y)]);
        const [plain, other] = [[shape, points], [shape / unit, moved]].map(([eps, at]) => weighed(methodOf({ kernel, shape: eps, degree: 0 }, 'auto'), 'laplace(u)', at).weights);
        expect(gap(other.map(weight => weight * unit * unit), plain)).toBeLessThan(1e-8);
    }), { seed: 4, numRuns: 25 });
});

test('least squares and composite operators are exact on what their basis holds', () => {
    const points = cloud(2, 30), flat = 'kernel: gaussian(0), degree: none';
    const fitted = weighed(`rbffd(${flat}, stencil: 30, centres: 15)`, 'laplace(u)', points), whole = weighed(`rbffd(${flat})`, 'laplace(u)', points.slice(0, 15));
    expect(fitted.degree).toBe(4);
    // Of all the weights that are exact on that basis, least squares gives the smallest.
    expect(Math.hypot(...fitted.weights)).toBeLessThan(Math.hypot(...whole.weights) / 1.5);
    const [direct, composite] = ['', ', composite: 2'].map(more => weighed(`rbffd(kernel: gaussian(1), degree: 4${more})`, 'laplace(laplace(u))', points));
    expect(composite.degree).toBe(4);
    expect(gap(composite.weights, direct.weights)).toBeGreaterThan(1e-3);
});

test("polynomials that constrain RBF-QR's basis give other weights, exact on the same degree", () => {
    const [usual, other] = ['kernels', 'basis'].map(constraint => weighed(`rbffd(kernel: gaussian(1), degree: 1, constrain: ${constraint})`, 'laplace(u)', cloud(2, 12)));
    expect([usual.degree, other.degree]).toEqual([1, 1]);
    expect(gap(other.weights, usual.weights)).toBeGreaterThan(1e-3);
});

test.each([['double-doubles', doubleDoubles, 1e-29], ['long numbers', new FixedPoint(400), 1e-110]])('%s keep their digits', (_, numbers, tolerance) => {
    fc.assert(fc.property(fc.double({ min: 0.01, max: 20, noNaN: true }), value => {
        const x = numbers.divide(numbers.from(value), numbers.from(3)), root = numbers.sqrt(x);
        for (const same of [numbers.multiply(root, root), numbers.log(numbers.exp(x)), numbers.divide(numbers.multiply(x, x), x)]) {
            expect(Math.abs(numbers.toNumber(numbers.subtract(same, x)))).toBeLessThan(tolerance);
        }
        expect(numbers.toNumber(numbers.exp(x)) / Math.exp(value / 3)).toBeCloseTo(1, 13);
    }), { seed: 4, numRuns: 50 });
});
