// The grid lines along one axis, each a banded system in the values, the slopes and the second derivatives at its points.
import { Banded } from '../../../algebra/banded.js';
import { Memo } from '../../../algebra/memo.js';
import { moved, pointAt, vectorBy, type Vector } from '../../../geometry/vectors.js';
import { differencesAt, gapsOf, nearestDifferences, type LineRelations } from '../../../methods/relations.js';
import type { Grid } from '../../../nodes/grid-lines.js';
import type { NodeSet } from '../../../nodes/node-set.js';
import { stretchesAlong } from '../../../nodes/stretches.js';

/** The rows of one point's slope and second derivative, with each derivative in units of the spacing. */
interface Rows {
    /** Where its window starts, in points from it. */
    first: number;
    weights: number[][];
}

export interface Line {
    /** Nodes, or past them the crossings that the nodes lack. */
    members: Int32Array;
    /** Lines whose points are spaced alike share this list. */
    rows: Rows[];
    /** The second derivative at each end, where the slope there is given. */
    sloped: Rows[];
}

/** A line's own equations. `own` has three numbers for each point: the coefficients of the value, the slope and the second derivative. */
export interface LineEquations {
    own: Float64Array;
    /** For each end whose slope is given, how that changes with the value there. */
    ends: (number | undefined)[];
}

export class AxisLines {
    readonly lines: Line[];
    /** The mean spacing. */
    readonly unit: number;
    private readonly band: Banded;
    private factored?: LineEquations & { rows: Rows[] };

    /** @param crossing enters a point of the boundary at which a line ends without a node, and gives its number */
    constructor(nodes: NodeSet, axis: number, relations: LineRelations, crossing: (point: Vector) => number) {
        const grid = nodes.grid as Grid, levels = grid.lines[axis], unit = this.unit = (levels[levels.length - 1] - levels[0]) / (levels.length - 1), known = new Memo<Rows>();
        const even = levels.every((level, i) => Math.abs(level - levels[0] - i * unit) < 1e-9 * unit);
        const rowsAt = (places: readonly number[], place: number, sloped: boolean): Rows => {
            const count = places.length, room = Math.min(place, count - 1 - place, relations.inner >> 1), wanted = room > 0 ? 2 * room + 1 : relations.outer, size = Math.min(count, wanted);
            const first = room > 0 ? -room : place === 0 ? 0 : 1 - size, offsets = places.slice(place + first, place + first + size).map(other => Math.round((other - places[place]) * 2 ** 40) / 2 ** 40);
            const gap = even ? 1 : grid.cellSize(vectorBy(() => levels[0] + places[place] * unit))[axis] / unit, isShort = count < Math.max(4, relations.fewest ?? relations.outer);
            return known.get([Number(sloped), Number(isShort), gap, ...offsets], () => {
                const lengths = offsets.map(offset => offset * unit), weights = isShort ? differencesAt(lengths, sloped) : room > 0 && isLopsided(offsets) ? nearestDifferences(lengths, sloped) : relations.at(lengths, gap * unit, sloped);
                return { first, weights: weights.map((row, k) => row.map((weight, i) => weight * unit ** (k + 1 - i % 3))) };
            });
        };
        let before: { places: number[]; rows: Rows[]; sloped: Rows[] } | undefined;
        this.lines = stretchesAlong(nodes, axis).map(({ members, closed }) => {
            const positions = members.map(node => nodes.points[axis][node]);
            closed.forEach((isClosed, end) => {
                const from = pointAt(nodes.points, members.at(-end) as number), step = vectorBy(other => (other === axis ? (2 * end - 1) * 2 * nodes.domain.size : 0));
                const shares = isClosed ? [] : nodes.domain.crossings(from, moved(from, step, 1)), point = shares.length > 0 ? moved(from, step, Math.min(...shares)) : undefined;
                members.splice(end * members.length, 0, ...(point ? [crossing(point)] : []));
                positions.splice(end * positions.length, 0, ...(point ? [point[axis]] : []));
            });
            // On an even grid, line numbers keep the spacings equal to the last bit.
            const places = positions.map(position => (even && !Number.isNaN(grid.lineAt(axis, position)) ? grid.lineAt(axis, position) : (position - levels[0]) / unit));
            if (before?.places.length !== places.length || places.some((place, i) => Math.abs(place - (before?.places[i] as number)) > 1e-11)) {
                before = { places, rows: places.map((_, place) => rowsAt(places, place, false)), sloped: [] };
            }
            const { rows, sloped } = before;
            if (sloped.length === 0 && places.length > 1 && [places[0], places[places.length - 1]].some(place => !even || Number.isInteger(place))) {
                sloped.push(rowsAt(places, 0, true), rowsAt(places, places.length - 1, true));
            }
            return { members: Int32Array.from(members), rows, sloped };
        }).filter(({ members }) => members.length > 1);
        this.band = new Banded(3 * this.lines.reduce((most, { members }) => Math.max(most, members.length), 0), 3 * Math.max(relations.outer, 1 + (relations.inner >> 1), 3) - 1);
    }

    /**
     * Solves in place. The factors are kept for the next line, which on a rectangle with even coefficients is the same.
     * @param right three numbers for each point: the right sides of its own equation and of its two relations
     */
    solve({ rows, sloped }: Line, { own, ends }: LineEquations, right: Float64Array): void {
        const { factored, band } = this, count = rows.length;
        if (factored?.rows !== rows || factored.ends.some((end, k) => end !== ends[k]) || !isSame(factored.own, own, 3 * count)) {
            this.factored = undefined;
            band.reset(3 * count);
            for (let place = 0; place < count; place++) {
                const end = place === 0 ? 0 : place === count - 1 ? 1 : -1, given = end < 0 ? undefined : ends[end], row = 3 * place;
                for (let k = 0; k < 3; k++) {
                    band.add(row, row + k, own[row + k]);
                }
                for (let order = 1; order <= 2; order++) {
                    const { first, weights: { [order - 1]: weights } } = given === undefined ? rows[place] : sloped[end];
                    band.add(row + order, row + order, 1);
                    if (order === 1 && given !== undefined) {
                        band.add(row + 1, row, -given);
                        continue;
                    }
                    for (let i = 0; i < weights.length; i++) {
                        band.add(row + order, row + 3 * first + i, -weights[i]);
                    }
                }
            }
            band.factor();
            this.factored = { rows, ends, own: own.slice(0, 3 * count) };
        }
        band.solve(right);
    }
}

/** A line that grazes the boundary has lost points, and across such a gap all but the plainest relations make a mode grow. */
function isLopsided(offsets: readonly number[]): boolean {
    const gaps = gapsOf(offsets), middle = [...gaps].sort((a, b) => a - b)[(gaps.length - 1) >> 1];
    return Math.max(...gaps) > 2 * Math.max(middle, 1);
}

function isSame(a: Float64Array, b: Float64Array, count: number): boolean {
    for (let i = 0; i < count; i++) {
        if (a[i] !== b[i]) {
            return false;
        }
    }
    return true;
}
