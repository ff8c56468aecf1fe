import { expect } from 'vitest';
import { block, cloud, cross, line } from '../methods/points.js';
import { gap, weighed } from '../support.js';
import { brief, figure, listed, near, varied, within } from './figures.js';

const flat = 'hfd(kernel: multiquadric(0), degree: 0)';
const plain = 'rbffd(kernel: multiquadric(eps), degree: 0, stencil: 5)';
/** By ε: the published errors at h = 0.1, 0.05, 0.02 and 0.01. */
const tables = [
    ['Table 3', plain, { 0: [3.8e-2, 9.5e-3, 1.5e-3, 3.8e-4], 1: [2.5e-2, 6.0e-3, 9.6e-4, 2.4e-4], 1.6: [4.3e-3, 1.1e-3, 1.8e-4, 4.6e-5], 2: [1.3e-2, 4.1e-3, 7.0e-4, 1.8e-4] }],
    ['Table 4', undefined, { 0: [4.8e-4, 2.9e-5, 7.5e-7, 4.7e-8], 0.85: [6.3e-5, 3.7e-6, 9.4e-8, 5.9e-9], 1.6: [3.4e-4, 2.1e-5, 5.5e-7, 3.4e-8], 2: [4.1e-4, 3.5e-5, 9.8e-7, 6.2e-8] }],
];

function limitGap(operator, points, compact, at, truth) {
    const { weights, compactWeights = [] } = weighed(flat, operator, points, { compact, at });
    return gap([...weights, ...compactWeights], truth);
}

export const figures = [
    ...tables.flatMap(([table, method, rows]) => Object.entries(rows).sort(([a], [b]) => a - b).map(([eps, published]) =>
        figure(`${table}, ε = ${eps}: the error at h = 0.1, 0.05, 0.02, 0.01`, listed(published), () => {
            const errors = [0.1, 0.05, 0.02, 0.01].map(h => varied('wright-fornberg-2006/poisson-square', { h, eps: Number(eps), method }).errors.u.max);
            expect(listed(errors)).toBe(listed(published));
            return listed(errors);
        }))),
    figure('Examples 1 to 5: seven flat limits', 'the classical compact fractions', () => within([
        limitGap('dx(u)', line(3), [-1, 1], '0', [-3 / 4, 0, 3 / 4, -1 / 4, -1 / 4]),
        limitGap('dxx(u)', line(3), [-1, 1], '0', [6 / 5, -12 / 5, 6 / 5, -1 / 10, -1 / 10]),
        limitGap('dxx(u)', [-1, 0, 1.5], undefined, '0', [4 / 5, -4 / 3, 8 / 15]),
        limitGap('dxx(u)', [-1, 0, 1.5], [-1, 1.5], '0', [144 / 155, -48 / 31, 96 / 155, -3 / 155, -22 / 155]),
        limitGap('dx(u)', line(5), [-1, 1], '0', [-1 / 36, -7 / 9, 0, 7 / 9, 1 / 36, -1 / 3, -1 / 3]),
        limitGap('dxx(u)', line(5), [-1, 1], '0', [3 / 44, 12 / 11, -51 / 22, 12 / 11, 3 / 44, -2 / 11, -2 / 11]),
        limitGap('laplace(u)', block(3), cross(1), '(0, 0)', [1 / 4, 1, 1 / 4, 1, -5, 1, 1 / 4, 1, 1 / 4, -1 / 8, -1 / 8, -1 / 8, -1 / 8]),
    ], 1e-10)),
    figure('Table 2: the degree that is exact on (6, 0), (9, 0), (9, 5), (10, 5), (10, 9), (11, 10) scattered nodes', '2, 2, 3, 4, 4, 5', () => {
        const degrees = [[6, 0], [9, 0], [9, 5], [10, 5], [10, 9], [11, 10]]
            .map(([n, m]) => weighed(flat, 'laplace(u)', cloud(2, n), { compact: m > 0 ? cloud(2, m + 1).slice(1) : undefined }).degree);
        expect(degrees).toEqual([2, 2, 3, 4, 4, 5]);
        return degrees.join(', ');
    }),
    ...[0.2, 1].map(eps => figure(`Section 5.2: the error of (9, 0), (9, 5) and (10, 9) nearest nodes on a disc, at ε = ${eps}`, `compact is far better, and (${eps < 1 ? '10, 9' : '9, 5'}) best`, () => {
        const edit = text => text.replace('linear: sor', 'estimate: false').replace('support: dominant', 'support: nearest');
        const errors = [[9, 0], [9, 5], [10, 9]].map(([n, m]) => varied('wright-fornberg-2006/poisson-disc', { n, m, eps, edit }).errors.u.max);
        expect(Math.max(errors[1], errors[2])).toBeLessThan(errors[0] / 10);
        expect(errors[2] < errors[1]).toBe(eps < 1);
        return listed(errors);
    })),
    figure('Section 5.3: the error of the nonlinear problem, and the sweeps of SOR in its first step', '2.0e-8; 63 to 72', () => {
        const { errors, solve } = varied('wright-fornberg-2006/nonlinear', { edit: text => text.replace('omega: 1.635', 'omega: 1.635, tolerance: 1e-9') });
        expect(errors.u.max).toBeLessThan(2e-7);
        return `${brief(errors.u.max)}; ${near([Number(/(\d+) sweeps/.exec(solve)[1])], [67], 0.3)}`;
    }),
];
