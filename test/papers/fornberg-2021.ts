import { expect } from 'vitest';
import { rowOf } from '../../solver/algebra/sparse.js';
import { runStudy } from '../../solver/drivers/study.js';
import { line } from '../methods/points.js';
import { askPython, example, gap, weighed } from '../support.js';
import { brief, figure, listed, near, varied, within } from './figures.js';

const widths = [3, 5, 7, 9];
const schemes = {
    plain: (count, more) => weighed('fd', 'dx(u)', line(count), { at: '0', ...more }),
    compact: (count, more) => weighed('fd', 'dx(u)', line(count), { at: '0', compact: line(count).filter(x => x !== 0), ...more }),
    hermite: (count, more) => weighed('hermite_fd', 'dxx(u)', line(count), { at: '0', ...more }),
};

function hermiteGap(order, values, slopes) {
    const { weights, slopeWeights } = weighed('hermite_fd', `d(u, x, ${order})`, line(2 * values.length - 1), { at: '0' });
    return gap([...weights.slice(0, values.length), ...slopeWeights.slice(0, values.length)], [...values, ...slopes]);
}

function compactGap(values, slopes) {
    const { weights, compactWeights } = schemes.compact(values.length), own = slopes[slopes.length >> 1];
    return gap([...weights, ...compactWeights], [...values, ...slopes.filter(one => one !== own).map(one => -one)].map(one => one / own));
}

/** K in ω − hᵖ ωᵖ⁺¹ / K, from two waves, so that the next term drops out. */
function dispersionConstant(scheme, count, order) {
    const [first, second] = [3, 7].map(k => schemes[scheme](count, { dispersion: true }).dispersion[k]).map(({ wavenumber, re }) => (wavenumber - re) / wavenumber ** (order + 1));
    return 3 / (4 * first - second);
}

/** The rows that the solver assembles at an inner node, handed to a Fourier analysis. */
function planeError(time) {
    const text = example('papers/fornberg-2021/advection-plane').replace(/rectangle.*/, 'rectangle(-6..6, -6..6)').replace('until: 50', 'until: 0.2');
    const { nodes: { points: [xs, ys] }, discretisations: [{ operator, carried, closing, owner }] } = runStudy(text, { name: 'plane' }).solution.discrete;
    const centre = xs.findIndex((x, node) => Math.hypot(x, ys[node]) < 1e-9);
    const spelled = ({ columns, values }) => columns.map((column, k) => {
        const node = owner[column], kind = carried.findIndex(({ places }) => places[node] === column);
        return [kind + 1, Math.round(xs[node]), Math.round(ys[node]), values[k] * (carried[kind]?.scales[node] ?? 1)];
    });
    return askPython('papers/fourier.py', { size: 256, time, velocity: [0.8, 0.6], xx: spelled(rowOf(operator([2, 0, 0]), centre)), yy: spelled(rowOf(operator([0, 2, 0]), centre)),
        closing: spelled(rowOf(closing.matrix, closing.places.indexOf(carried[2].places[centre]))) });
}

/** The domain is long enough for every wave that matters, and the step short enough for its error not to show. */
function advected(method, tick) {
    const edit = text => text.replace('-100..1100', '-1100..1100').replace('frames: 10', 'frames: 1');
    return varied('fornberg-2021/advection', { method, tick, edit: method.includes('hermite') || method.includes('compact') ? undefined : edit }).errors.u.max;
}

export const figures = [
    figure('Tables 2, B1, B2: Hermite and compact weights', 'fractions', () => within([
        hermiteGap(2, [2, -4], [1 / 2, 0]),
        hermiteGap(2, [7 / 54, 64 / 27, -5], [1 / 36, 8 / 9, 0]),
        hermiteGap(2, [157 / 18000, 69 / 250, 39 / 16, -49 / 9], [1 / 600, 9 / 100, 9 / 8, 0]),
        hermiteGap(3, [-15 / 2, 0], [-3 / 2, -12]),
        compactGap([-1 / 2, 0, 1 / 2], [1 / 6, 2 / 3, 1 / 6]),
        compactGap([-5 / 84, -8 / 21, 0, 8 / 21, 5 / 84], [1 / 70, 8 / 35, 18 / 35, 8 / 35, 1 / 70]),
    ], 1e-14)),
    ...[['plain', 1, [6, 30, 140, 630]], ['compact', 2, [180, 44100]], ['hermite', 2, [1080, 441000]]].map(([scheme, gain, published]) =>
        figure(`Table 2: the dispersion constants of ${scheme === 'hermite' ? 'Hermite' : scheme} differences`, published.join(', '), () =>
            near(published.map((_, k) => dispersionConstant(scheme, widths[k], gain * (widths[k] - 1))), published, 0.005).map(found => Number(found.toPrecision(3))).join(', '))),
    figure('Section 3.3: the error after 1000 spacings, by `hermite_fd` on 3 and 5 nodes', '6.5e-2, and a plot', () =>
        listed(near([advected('hermite_fd(order: 4)', 0.125), advected('hermite_fd(order: 8)', 1 / 32)], [6.451e-2, 2.92e-4], 0.02), 3), 'long'),
    figure('The same by compact `fd` on 3 and 5 nodes', 'a plot', () =>
        listed(near([4, 8].map(order => advected(`fd(order: ${order}, compact: true)`, 1 / 16)), [1.992e-1, 3.013e-3], 0.02), 3), 'long'),
    figure('The same by `fd` on 3 to 9 nodes', 'a plot', () =>
        listed(near(widths.map(width => advected(`fd(order: ${width - 1})`, 0.125)), [7.361e-1, 3.444e-1, 1.361e-1, 4.515e-2], 0.02), 3), 'long'),
    figure('Section 3.4: the error in the plane, from a Fourier analysis of the assembled rows', '7.2e-2', () => {
        expect(example('papers/fornberg-2021/advection-plane')).toContain(`= ${brief(planeError(50), 3)} within`);
        return brief(near([planeError(1000)], [7.24e-2], 0.002)[0], 3);
    }, 'long python'),
];
