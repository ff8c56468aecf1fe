import { block, cross, line } from '../methods/points.js';
import { gap, weighed } from '../support.js';
import { figure, listed, near, within } from './figures.js';

const { cosh, exp, sinh, tanh } = Math;
const [h, sizes] = [0.1, [3, 5, 7, 9]];
const gaussian = (name, shape, degree) => `${name}(kernel: gaussian(${shape}), degree: ${degree})`;
const plain = (operator, count, degree, shape = 5) => weighed(gaussian('rbffd', shape, degree), operator, line(count, h), { at: '0' });
const compact = (operator, degree, shape = 5) => weighed(gaussian('hfd', shape, degree), operator, [0, h, -h], { compact: [h, -h] });
const five = (degree, shape = 5) => weighed(gaussian('rbffd', shape, degree), 'laplace(u)', [[0, 0], ...cross(h)]);
const nine = (degree, shape = 5) => weighed(gaussian('rbffd', shape, degree), 'laplace(u)', block(3, h), { at: '(0, 0)' });

/** One product gives every entry of Tables 1 and 2. */
function closedForms(count, shape) {
    const t = (shape * h) ** 2, steps = line(count), others = steps.filter(k => k !== 0);
    const first = steps.map(k => (k === 0 ? 0 : others.filter(l => l !== k).reduce((product, l) => product * sinh(l * t) / sinh((l - k) * t), t / h * exp(k * k * t) / sinh(k * t))));
    const centre = -2 * t / h ** 2 - others.reduce((total, k) => total + (t / h / sinh(k * t)) ** 2, 0);
    return { 'dx(u)': first, 'dxx(u)': steps.map((k, i) => (k === 0 ? centre : 2 * t / h / tanh(k * t) * first[i])) };
}

const termGap = ({ truncation: { terms } }, factor, coefficients) => Math.max(...near(terms.map(term => term.coefficient), coefficients.map(one => factor * one), 1e-9)
    .map((found, i) => Math.abs(found / factor / coefficients[i] - 1)));

export const figures = [
    figure('Tables 1, 2, 4: weights on 3 to 9 nodes, for ε from 0.001 to 10', 'closed forms', () => within([1e-3, 0.3, 5, 10].flatMap(shape => {
        const [side, centre] = closedForms(3, shape)['dxx(u)'];
        return [gap(nine('none', shape).weights, [0, side, 0, side, 2 * centre, side, 0, side, 0]),
            ...sizes.flatMap(count => Object.entries(closedForms(count, shape)).map(([operator, truth]) => gap(plain(operator, count, 'none', shape).weights, truth)))];
    }), 1e-10)),
    figure('Tables 3, 5, 6: with a constant, and compact', 'closed forms', () => within([2, 5, 10].map(shape => {
        const e = shape * shape, t = e * h * h, E = exp(t), first = compact('dx(u)', 'none', shape);
        return Math.max(
            gap([plain('dxx(u)', 3, 0, shape).weights[0]], [2 * e * E ** 3 * (2 * t + E - 1) / (3 * E ** 4 - 4 * E ** 3 + 1)]),
            gap([five(0, shape).weights[1]], [4 * e * E ** 3 * (t + E - 1) / (5 * E ** 4 - 8 * E ** 3 + 2 * E * E + 1)]),
            gap([first.weights[1]], [2 * e * h * E ** 3 * (E ** 4 - 4 * t - 1) / (E ** 8 - 8 * t * E ** 4 - 1)]),
            gap([first.compactWeights[0]], [E * (2 * t * cosh(2 * t) - sinh(2 * t)) / (4 * t - sinh(4 * t))]));
    }), 1e-10)),
    figure('Tables 5, 7: the nine-node Laplacian and the compact second derivative, at ε = 5', 'solved in 120 digits', () => {
        const [bare, withConstant] = ['none', 0].map(degree => compact('dxx(u)', degree)).map(({ weights, compactWeights }) => [weights[0], weights[1], compactWeights[0]]);
        return within([gap(nine(0).weights.slice(2, 5), [-8.638962173, 133.1702186, -498.1250256]),
            gap(bare, [-249.8674071, 124.4979628, -0.1527781009]), gap(withConstant, [-250.2762139, 125.138107, -0.1485482517])], 1e-9);
    }),
    figure('Tables 1 to 7: the leading truncation terms of 18 formulas', 'closed forms', () => within([
        ...[[1 / 6, [1, 6]], [-1 / 30, [1, 20, 60]], [1 / 140, [1, 42, 420, 840]], [-1 / 630, [1, 72, 1512, 10080, 15120]]]
            .map((truth, k) => termGap(plain('dx(u)', sizes[k], 'none'), ...truth)),
        ...[[1 / 12, [1, 12, 12], [1, 10]], [-1 / 90, [1, 30, 180, 120], [1, 28, 140]], [1 / 560, [1, 56, 840, 3360, 1680], [1, 54, 756, 2520]],
            [-1 / 3150, [1, 90, 2520, 25200, 75600, 30240], [1, 88, 2376, 22176, 55440]]]
            .flatMap(([factor, ...both], k) => ['none', 0].map((degree, i) => termGap(plain('dxx(u)', sizes[k], degree), factor, both[i]))),
        termGap(compact('dx(u)', 'none'), -1 / 120, [1, 20, 60]),
        termGap(compact('dxx(u)', 'none'), -1 / 200, [1, 30, 180, 120]),
        termGap(compact('dxx(u)', 0), -1 / 200, [1, 28, 140]),
        termGap(five('none'), 1 / 12, [1, 1, 12, 12, 24]),
        termGap(five(0), 1 / 12, [1, 1, 9, 9]),
        termGap(nine(0), 1 / 12, [1, -2 / 3, 1, 8, 8]),
    ], 1e-9)),
    figure('Section 3.2.2: the ε that cancel the compact error on sin x², without and with a constant', '0.8922, 2.2674; 0.9129', () => {
        const [bare, withConstant] = ['none', 0].map(degree => weighed(gaussian('hfd', 1, degree), 'dxx(u)', [1, 0.95, 1.05], { compact: [0.95, 1.05], function: 'sin(x^2)' }).trial);
        near([...bare.cancellingLeading, ...withConstant.cancellingLeading], [0.891138, 2.25913, 0.911804], 2e-6);
        return [near(bare.cancelling, [0.892201, 2.267373], 2e-6), near(withConstant.cancelling, [0.912882], 2e-6)].map(shapes => shapes.map(shape => shape.toFixed(4)).join(', ')).join('; ');
    }),
    ...[['dx(u)', 'none', [4.8187e-2, -5.8336e-3, 1.0476e-3, -2.4725e-4]], ['dxx(u)', 'none', [0.35959, -3.3984e-2, 5.2827e-3, -1.1399e-3]],
        ['dxx(u)', 0, [9.5606e-2, -1.0899e-2, 1.9105e-3, -4.4747e-4]]].map(([operator, degree, errors]) =>
        figure(`Figures 1 to 3: the error of \`${operator}\` on 3 to 9 nodes${degree === 0 ? ', with a constant' : ''}`, 'plots', () => listed(near(sizes.map(count =>
            weighed(gaussian('rbffd', 5, degree), operator, line(count, 0.05).map(x => x + 0.4), { at: '0.4', function: 'sin(x^2)' }).trial.error), errors, 6e-5), 3))),
];
