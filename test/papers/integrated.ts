import { expect } from 'vitest';
import { figure, listed, near, slope, varied } from './figures.js';

/** From, to and by. */
export const grids = (from, to, by = 2) => Array.from({ length: (to - from) / by + 1 }, (_, k) => from + k * by);

/** A run of a paper's file on each grid. */
export function runsOn(name, sizes, changes = {}) {
    return sizes.map(n => varied(name, { ...changes, n }));
}

export const relative = ({ errors }) => errors.u.relative;

/** The papers' rate: the slope of the straight line that fits best, over all the grids. */
function rateOf(sizes, errors) {
    return -slope(sizes.map(n => Math.log(n - 1)), errors.map(Math.log));
}

/** On the disc of radius 1/2, the error relative to the exact values at the inner nodes alone. */
export function insideDisc(exact, clearance) {
    return ({ errors, nodes }, n) => {
        const places = grids(0, n - 1, 1).map(i => i / (n - 1) - 0.5);
        const inner = places.flatMap(x => places.filter(y => Math.hypot(x, y) < 0.5 - clearance / (n - 1)).map(y => exact(x, y)));
        return errors.u.rms * Math.sqrt(nodes) / Math.hypot(...inner);
    };
}

export const wavy = (x, y) => Math.sin(2 * Math.PI * x) * Math.sinh(2 * y) + Math.cosh(4 * x) * Math.cos(4 * Math.PI * y);

/**
 * A row of errors on some grids. Like a rate, it takes many solves, and is left to the long run.
 * @param options `wanted` is what they must be, where that is not what was published; `null` asks only that they fall
 */
export function errorsFigure(label, published, name, sizes, { wanted = published, share = 0.05, norm = relative, ...changes } = {}) {
    return figure(`${label}, for n = ${sizes.join(', ')}`, Array.isArray(published) ? listed(published, 3) : published, () => {
        const errors = runsOn(name, sizes, changes).map((run, i) => norm(run, sizes[i]));
        expect(errors.at(-1)).toBeLessThan(errors[0]);
        return listed(wanted ? near(errors, wanted, share) : errors, 3);
    }, 'long');
}

/**
 * A row with a rate of convergence.
 * @param options `wanted` as above; `least` asks only that the rate is that high
 */
export function rateFigure(label, published, name, sizes, { wanted = published, least, norm = relative, ...changes } = {}) {
    return figure(`${label}: the rate from n = ${sizes[0]} to ${sizes.at(-1)}`, `${published}`, () => {
        const rate = rateOf(sizes, runsOn(name, sizes, changes).map((run, i) => norm(run, sizes[i])));
        if (least === undefined) {
            expect(Math.abs(rate - wanted), `${rate}`).toBeLessThan(0.1);
        } else {
            expect(rate).toBeGreaterThan(least);
        }
        return rate.toFixed(2);
    }, 'long');
}
