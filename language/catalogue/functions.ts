import { entry, parameter, type Entry } from './entry.js';

const a = parameter('a', 'scalar', 'A scalar.');
const b = parameter('b', 'scalar', 'A scalar.');
const f = parameter('f', 'value', 'Any expression, known or unknown.');
const v = parameter('v', 'vector', 'A vector.');
const w = parameter('w', 'vector', 'A vector of the same length.');
const matrix = parameter('A', 'matrix', 'A matrix, written as a vector of rows.');

const elementary = Object.entries({
    sin: 'Sine, in radians.', cos: 'Cosine, in radians.', tan: 'Tangent, in radians.',
    asin: 'Inverse sine.', acos: 'Inverse cosine.', atan: 'Inverse tangent.',
    sinh: 'Hyperbolic sine.', cosh: 'Hyperbolic cosine.', tanh: 'Hyperbolic tangent.',
    exp: 'The exponential function.', log: 'Natural logarithm.', ln: 'Natural logarithm.', log10: 'Logarithm to base 10.',
    sqrt: 'Square root.', abs: 'Absolute value.', sign: '−1, 0 or 1.', floor: 'The largest whole number not above `a`.',
    erf: 'The error function.', erfc: '1 − erf(a), accurate for large `a`.', gamma: 'The gamma function.',
}).map(([name, help]) => entry('function', name, help, [a]));

export const partialDerivatives = ['dx', 'dy', 'dz', 'dxx', 'dxy', 'dyy', 'dxz', 'dyz', 'dzz', 'dt', 'dtt'];

const partials = partialDerivatives.map(name => {
    const help = name.length === 2 ? `The derivative ∂f/∂${name[1]}.` : `The second derivative ∂²f/∂${name[1]}∂${name[2]}.`;
    return entry('function', name, help, [f]);
});

const level = parameter('phi', 'scalar', 'A signed distance, negative inside.');

export const functions: readonly Entry[] = [
    ...elementary,
    entry('function', 'atan2', 'The angle of the point (b, a), from −π to π.', [a, b]),
    entry('function', 'besselj', 'The Bessel function of the first kind.', [parameter('order', 'scalar', 'Any real order.'), a]),
    entry('function', 'min', 'The smallest of its arguments, point by point.', [a, b], { variadic: true }),
    entry('function', 'max', 'The largest of its arguments, point by point.', [a, b], { variadic: true }),
    entry('function', 'if', '`a` where the test holds, `b` elsewhere.',
        [parameter('test', 'test', 'A test, such as `x < 0`.'), parameter('a', 'value', 'The value where it holds.'),
            parameter('b', 'value', 'The value elsewhere.')]),
    entry('function', 'inside', 'A test that holds in a region.', [parameter('region', 'region', 'A region or a shape.')]),
    entry('function', 'dot', 'The scalar product.', [v, w]),
    entry('function', 'cross', 'The vector product. In 2D it is a scalar.', [v, w]),
    entry('function', 'norm', 'The length of a vector, or the Frobenius norm of a matrix.', [f]),
    entry('function', 'transpose', 'Swaps rows and columns.', [matrix]),
    entry('function', 'trace', 'The sum of the diagonal.', [matrix]),
    entry('function', 'identity', "The identity matrix of the problem's dimension."),
    ...partials,
    entry('function', 'd', 'A derivative of any order along one coordinate.',
        [f, parameter('along', 'coordinate', 'A coordinate.'), parameter('order', 'integer', 'How many times.', { default: 1, min: 0, max: 8 })]),
    entry('function', 'grad', 'The gradient. Of a vector, it has one row for each component.', [f]),
    entry('function', 'div', 'The divergence. Of a matrix, it goes by rows.', [f]),
    entry('function', 'curl', 'In 2D, `(dy(f), -dx(f))` of a scalar, and a scalar of a vector. In 3D, a vector of a vector.', [f]),
    entry('function', 'laplace', 'The Laplacian, `div(grad(f))`.', [f]),
    entry('function', 'dn', 'The derivative along the outward normal, on the boundary.', [f]),
    entry('function', 'caputo', 'The Caputo fractional derivative in time.',
        [parameter('u', 'value', 'An unknown, or a derivative of one in space.'),
            parameter('alpha', 'number', 'Its order, above 0 and up to 2.', { positive: true })]),
    entry('function', 'table', 'Interpolates the second column of a CSV file in the first, along straight lines. Past its ends it keeps their values.',
        [parameter('path', 'text', "From the problem file's folder."), a]),
    entry('function', 'dirac', 'A unit point source.', [parameter('point', 'location', 'Where it is. It may move with `t`.')]),
    entry('function', 'heaviside', 'Rises smoothly from 0 to 1 within 1.5 spacings of the zero of a level set.', [level]),
    entry('function', 'delta', 'The derivative of `heaviside`.', [level]),
    entry('function', 'curvature', "The curvature of a level set's contours, positive round a drop. In 3D it is the sum of the two.", [level]),
];
