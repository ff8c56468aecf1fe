import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSource } from '../../language/index.js';
import { positionFunction } from '../../solver/expressions/known.js';

function formula(text) {
    const { problem, diagnostics } = readSource(`domain rectangle(0..1, 0..1) unknown u equation laplace(u) = 0 on boundary: u = 0 exact u = ${text}`).lower();
    expect(diagnostics).toEqual([]);
    const evaluate = positionFunction(problem.exact[0].value);
    return (x = 0.3, y = 0.7) => evaluate({ point: [x, y, 0] });
}

// The special functions are from Abramowitz and Stegun (1964).
test.each([
    ['-2^2', -4], ['2^3^2', 512], ['2**-1', 0.5], ['8 / 4 / 2', 1], ['if(1 < 2 and not 2 == 3, 5, 6)', 5], ['max(1, 7, 3)', 7],
    ['(((1, 2), (3, 4)) * (5, 6)).y', 39], ['trace(transpose(((1, 2), (3, 4))) * identity())', 5], ['cross((1, 2), (3, 4))', -2],
    ['(grad((x * y, 3 * x)) * (1, 0)).y', 3], ['div(((x, y), (2 * x, 5 * y))).y', 7], ['curl((-y, x))', 2], ['curl(x + 2 * y).x', 2], ['d(x^5, x, 4)', 36],
    ['erf(0.5)', 0.5204998778], ['gamma(4.5)', 11.6317283966], ['besselj(0, 1)', 0.7651976866], ['besselj(1, 10)', 0.0434727462],
    ['besselj(2, 5)', 0.0465651163], ['besselj(0.5, 200)', Math.sqrt(2 / (200 * Math.PI)) * Math.sin(200)],
        ['besselj(0.5, 7)', Math.sqrt(2 / (7 * Math.PI)) * Math.sin(7)],
])('%s', (text, value) => {
    expect(formula(text)()).toBeCloseTo(value, 9);
});

test('derivatives agree with differences', () => {
    const smooth = ['sin(@)', 'cos(@)', 'tan(sin(@))', 'asin(sin(@) / 2)', 'acos(sin(@) / 2)',
        'atan(@)', 'sinh(sin(@))', 'cosh(sin(@))', 'tanh(@)', 'exp(sin(@))',
        'log(1 + (@)^2)', 'log10(1 + (@)^2)', 'sqrt(1 + (@)^2)', 'abs(2 + sin(@))', 'erf(@)', 'erfc(@)', 'gamma(2 + sin(@))', 'besselj(1, @)',
        '(@) * (?)', '(@) - (?)', '(@) / (2 + sin(?))', '(2 + sin(@))^sin(?)', 'atan2(@, 2 + sin(?))', 'max(sin(@), 2 + sin(?))'];
    const tree = depth => (depth === 0 ? fc.constantFrom('x', 'y', 'x * y', '0.4')
        : fc.tuple(fc.constantFrom(...smooth), tree(depth - 1), tree(depth - 1)).map(([outer, a, b]) => outer.replace('@', a).replace('?', b)));
    fc.assert(fc.property(tree(3), text => {
        const [f, fx, fxy] = [text, `dx(${text})`, `dxy(${text})`].map(formula);
        expect(fx()).toBeCloseTo((f(0.3 + 1e-5) - f(0.3 - 1e-5)) / 2e-5, 6);
        expect(fxy()).toBeCloseTo((fx(0.3, 0.7 + 1e-5) - fx(0.3, 0.7 - 1e-5)) / 2e-5, 6);
    }), { seed: 5, numRuns: 120 });
});
