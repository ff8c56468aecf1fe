import { expect } from 'vitest';
import { example, study } from '../support.js';

/**
 * One row of the manual's page. `measure` checks our figure, and returns it as the page shows it.
 * @param needs `long` leaves it to `npm run papers`, and `python` to machines that have one
 */
export const figure = (name, published, measure, needs = '') => ({ name, published, measure, needs });

export const brief = (value, digits = 2) => value.toExponential(digits - 1).replace('e+', 'e');
export const listed = (values, digits = 2) => values.map(value => brief(value, digits)).join(', ');

/** Checks that each figure is within a share of the one wanted, if any, and hands them back. */
export function near(found, wanted, share) {
    expect(found).toHaveLength(wanted.length);
    wanted.forEach((value, i) => value === undefined || expect(Math.abs(found[i] / value - 1), `${found[i]} for ${value}`).toBeLessThan(share));
    return found;
}

/** Checks that each figure is under its own bound, or under one for all, and hands them back. */
export function below(found, most) {
    found.forEach((value, i) => expect(value).toBeLessThan(most[i] ?? most));
    return found;
}

/** Checks the worst of some differences, and words it. */
export function within(gaps, most) {
    expect(gaps.length).toBeGreaterThan(0);
    expect(Math.max(...gaps)).toBeLessThan(most);
    return `the same, to ${brief(Math.max(...gaps, 1e-16), 1)}`;
}

/** A run of one of the papers' files, changed. Its own checks belong to its own values, and are set aside. */
export function varied(name, { method, edit = text => text, ...parameters } = {}) {
    const { status, runs, diagnostics } = study(edit(example(`papers/${name}`).replace(/^expect .*/gm, '')), { overrides: { parameters, method: method && [method], estimate: false } });
    expect(status, diagnostics.map(({ message }) => message).join()).toBe('done');
    return runs.at(-1);
}

export const shapeOf = ({ method }) => Number(/gaussian\(([\d.e-]+)/.exec(method)[1]);

/** Of the straight line that fits best. */
export function slope(xs, ys) {
    const centred = values => values.map(value => value - values.reduce((total, one) => total + one) / values.length), [dx, dy] = [centred(xs), centred(ys)];
    return dx.reduce((total, x, i) => total + x * dy[i], 0) / dx.reduce((total, x) => total + x * x, 0);
}
