import { expect } from 'vitest';
import { FixedPoint } from '../../solver/algebra/precision/fixed-point.js';
import { vector } from '../../solver/geometry/vectors.js';
import { laplacianTerms, origin, valueAt } from '../../solver/stencils/functionals.js';
import { gaussian as kernel } from '../../solver/stencils/kernels.js';
import { factorial } from '../../solver/stencils/polynomials.js';
import { Expansion } from '../../solver/stencils/qr/expansion.js';
import { solveByQr, solveDirectly } from '../../solver/stencils/routes.js';
import { block, cloud, haltonBall } from '../methods/points.js';
import { gap, weighed } from '../support.js';
import { brief, figure, listed, slope, varied, within } from './figures.js';

const gaussian = (shape, stable) => `rbffd(kernel: gaussian(${shape}), degree: none, stable: ${stable})`;
const mirrored = rows => [...rows, rows[1], rows[0]].flatMap(([a, b, c]) => [a, b, c, b, a].map(weight => weight / 36));

function qrGap(points, shape) {
    const question = { recipe: { dimension: 2, kernel, shape, degree: -1 }, data: points.map(point => valueAt(vector(point))), targets: [{ point: origin, terms: laplacianTerms(2, 1) }] };
    return gap(solveByQr(question).weights()[0], solveDirectly(question, new FixedPoint(700)).weights()[0]);
}

function starfish(sizes, stable, formula) {
    const edit = text => `${formula ? text.replace(/let f = .*/, `let f = ${formula}`) : text} solve steady(estimate: false)`;
    return sizes.map(n => varied('larsson-2013/starfish', { edit, method: `rbffd(kernel: gaussian(0.1), degree: none, stencil: ${n}, stable: ${stable})` }).errors.u.max);
}

function rate(sizes, least, formula) {
    const found = -slope(sizes.map(Math.sqrt), starfish(sizes, 'qr', formula).map(Math.log));
    expect(found).toBeGreaterThan(least);
    return found.toFixed(1);
}

/** Δᵏ of the expansion's functions at the origin, beside equation A.66. */
function hyperviscosityGap(dimension, k, shape = 0.7) {
    const expansion = Expansion.of(dimension, 8), [values, found] = [0, k].map(power => expansion.functions({ point: origin, terms: laplacianTerms(dimension, power) }, shape).slice());
    const scale = dimension === 3 ? 2 * k + 1 : 4 ** k * factorial(k) ** 2 / factorial(2 * k), upTo = count => Array.from({ length: count }, (_, i) => i);
    const round = [...values.keys()].filter(term => values[term] !== 0), degreeOf = term => expansion.degrees[term];
    return gap(round.map(term => found[term] / values[term]), round.map(term => (-1) ** k * scale * upTo(k + 1).reduce((total, l) =>
        total + upTo(l).reduce((product, i) => product * (degreeOf(term) ** 2 - 4 * i * i), factorial(2 * k) / factorial(2 * l) / factorial(k - l) * shape ** (2 * (k - l))), 0)));
}

function orderOn(operator, count, skipped) {
    // The worst of several waves, since one alone may happen to cancel the leading terms.
    const errors = [0.06, 0.03].map(size => {
        const points = cloud(3, count, size, skipped), { weights } = weighed(gaussian(1, 'qr'), operator, points);
        return Math.max(...haltonBall(3, 12).map(([a, b, c]) => {
            const wave = ([x, y, z]) => Math.sin(6 * (a * x + b * y + c * z) + Math.PI / 4), exact = Math.SQRT1_2 * (operator === 'dx(u)' ? 6 * a : -36 * (a * a + b * b + c * c));
            return Math.abs(weights.reduce((total, weight, i) => total + weight * wave(points[i]), -exact));
        }));
    });
    return Math.log2(errors[0] / errors[1]);
}

/** The median of five sets of nodes, since one that is nearly degenerate reaches its order only at far smaller sizes. */
const orders = operator => [10, 20, 35, 56, 84].map(count => [1, 11, 21, 31, 41].map(skipped => orderOn(operator, count, skipped)).sort((a, b) => a - b)[2]);

export const figures = [
    figure('Section 5.3: the flat Laplacian on a 5×5 grid, by pivoted RBF-QR', '(−30, 408, −1476, 408, −30) / 36 and so on', () => {
        const [pivoted, whole] = ['qr', 'auto'].map(stable => weighed(gaussian(1e-4, stable), 'laplace(u)', block(5, Math.SQRT2 / 4), { at: '(0, 0)' }).weights);
        expect(gap(whole, mirrored([[0, 0, -24], [0, 0, 384], [-24, 384, -1440]]))).toBeLessThan(1e-8);
        return within([gap(pivoted, mirrored([[-1, 4, -30], [4, -16, 408], [-30, 408, -1476]]))], 1e-8);
    }),
    figure('The same on a 3×3 grid, against the true weights, for ε from 1e-4 to 1', 'equal', () =>
        within([1e-4, 0.01, 1].map(shape => qrGap(block(3, Math.SQRT1_2), shape)), 1e-13)),
    ...[[9, '1.8e-15', 1e-14], [121, '2.9e-11', 1e-10]].map(([count, published, most]) => figure(`The error of RBF-QR's Laplacian weights on ${count} Halton nodes`, published, () => {
        const worst = Math.max(...[1e-3, 0.1, 1].map(shape => qrGap(haltonBall(2, count), shape)));
        expect(worst).toBeLessThan(most);
        return brief(worst);
    }, count > 9 ? 'long' : '')),
    figure('Equation A.66: Δᵏ of the basis at the origin, to k = 3', 'closed form', () => within([2, 3].flatMap(dimension => [1, 2, 3].map(k => hyperviscosityGap(dimension, k))), 1e-12)),
    figure('Figure 5.9: s in the error exp(−s√n), for sin πx sin πy', '1.7', () => rate([10, 21, 36, 55, 78, 105], 1.5), 'long'),
    figure('The same for (x² + y² − 0.25)², to n = 55', '4.1', () => rate([10, 21, 36, 55], 3.7, '(x^2 + y^2 - 0.25)^2')),
    figure('The errors of `stable: direct` there, for n = 21, 36, 55', 'no convergence', () => {
        const errors = starfish([21, 36, 55], 'direct');
        expect(Math.min(...errors)).toBeGreaterThan(1e-3);
        return `${listed(errors, 1)}, with a warning`;
    }),
    ...[['dx(u)', [2, 3, 4, 5, 6]], ['laplace(u)', [1, 2, 3, 4, 5]]].map(([operator, published]) =>
        figure(`Figure 5.3: the orders of \`${operator}\` on 10 to 84 nodes in 3D; ours the median of five sets`, published.join(', '), () => orders(operator).map((order, i) => {
            expect(order).toBeGreaterThan(published[i] - 0.4);
            return order.toFixed(1);
        }).join(', '), 'long')),
];
