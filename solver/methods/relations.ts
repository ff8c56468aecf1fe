import { differenceWeights } from '../stencils/fornberg.js';

/** The first and the second derivative at one point of a grid line, by what is known of its neighbours. */
export interface LineRelations {
    description: string;
    /** Warns of weights that are in doubt, once all are found. */
    review?(): void;
    /** The points of a window: round an inner point, and from an end. */
    inner: number;
    outer: number;
    /** The points of the shortest line on which the relations are not singular, if more than those. */
    fewest?: number;
    /**
     * For each of the two derivatives, the weights of the value, the slope and the second derivative at each point in turn.
     * @param offsets of the window's points from the one that is asked about.
     * @param gap the grid's spacing there, which a cut does not shorten
     * @param sloped the point is an end whose slope is given, so its second derivative may read that
     */
    at(offsets: readonly number[], gap: number, sloped: boolean): number[][];
}

/** Polynomial differences on the whole window. With a given slope at an end, that is a datum of the second derivative. */
export function differencesAt(offsets: readonly number[], sloped: boolean): number[][] {
    const rows = [1, 2].map(order => differenceWeights(offsets, order).flatMap(weight => [weight, 0, 0])), place = offsets.indexOf(0);
    if (!sloped) {
        return rows;
    }
    // The polynomial is u + x u′ + x² p(x), where p is known at the other points.
    const others = offsets.filter(offset => offset !== 0), shares = differenceWeights(others, 0).map((weight, k) => 2 * weight / others[k] ** 2);
    const curvature = offsets.flatMap(offset => [shares[others.indexOf(offset)] ?? 0, 0, 0]);
    shares.forEach((share, k) => {
        curvature[3 * place] -= share;
        curvature[3 * place + 1] -= share * others[k];
    });
    return [rows[0], curvature];
}

export function gapsOf(offsets: readonly number[]): number[] {
    return offsets.slice(1).map((offset, k) => offset - offsets[k]);
}

/** The same on the three points of the window that are nearest. */
export function nearestDifferences(offsets: readonly number[], sloped: boolean): number[][] {
    const first = Math.max(0, Math.min(offsets.indexOf(0) - 1, offsets.length - 3));
    return differencesAt(offsets.slice(first, first + 3), sloped).map(row => Array.from({ length: 3 * offsets.length }, (_, k) => row[k - 3 * first] ?? 0));
}
