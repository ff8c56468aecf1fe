import { selectSmallest } from '../algebra/select.js';
import { clamp, type Cloud, moved, pointAt, type Vector } from '../geometry/vectors.js';
import type { Cell, Spot } from './cells.js';
import type { Integrand } from './integrate.js';

/** Cells searched in full. Enough for several peaks of nearly equal height, and all the cells round each. */
const finalists = 40;

/** The cells with the largest values at their corners. Those that meet at a node share its value. */
function bestCells(cells: readonly Cell[], valuesAt: Integrand, nodes?: Cloud): Cell[] {
    const shares = [[[0, 0]], [[0, 0], [0.5, 0], [1, 0]], [[0, 0], [0, 1], [1, 1]]][cells[0].dimension], spots: Spot[] = [], spotOf = new Int32Array(nodes?.[0].length ?? 0);
    const corners = cells.map(cell => (nodes && cell.corners?.map(node => spotOf[node] ||= spots.push({ point: pointAt(nodes, node) }))) ?? shares.map(([u, v]) => spots.push(cell.at(u, v))));
    const values = valuesAt(spots), order = new Int32Array(cells.length).map((_, i) => i);
    const depths = new Float64Array(cells.length).map((_, i) => -corners[i].reduce((score, next) => Math.max(score, values[next - 1]), -Infinity));
    selectSmallest(order, depths, 0, cells.length, finalists);
    return [...order.subarray(0, finalists).sort()].map(i => cells[i]);
}

/**
 * The largest value on the cells, between the nodes too: the best cells by their corners are searched on finer and finer lattices.
 * @param nodes those that the cells' corners name
 */
export function largestOn(cells: readonly Cell[], valuesAt: Integrand, nodes?: Cloud): { value: number; point: Vector } {
    const { dimension } = cells[0], searches = bestCells(cells, valuesAt, nodes).map(cell => ({ cell, u: 0.5, v: 0.5, value: -Infinity }));
    const steps = [-1, -0.5, 0, 0.5, 1];
    const lattice = (dimension > 0 ? steps : [0]).flatMap(du => (dimension > 1 ? steps : [0]).map(dv => [du, dv]));
    for (let reach = 0.5; reach > 1e-7; reach *= 0.6) {
        const trials = searches.flatMap(search => lattice.map(([du, dv]) => ({ search, u: clamp(search.u + reach * du), v: clamp(search.v + reach * dv) })));
        valuesAt(trials.map(({ search, u, v }) => search.cell.at(u, v))).forEach((value, i) => {
            const { search, u, v } = trials[i];
            if (value > search.value) {
                Object.assign(search, { u, v, value });
            }
        });
        searches.sort((a, b) => b.value - a.value).splice(reach > 0.02 ? finalists : 4);
    }
    const [{ cell, u, v, value }] = searches;
    return { value, point: cell.at(u, v).point };
}

/**
 * The same in 3D, by a pattern search from the best of some points.
 * @param settle moves a trial point into the place that is searched, or rejects it
 */
export function climb(starts: readonly Spot[], valuesAt: Integrand, step: number,
    settle: (point: Vector) => Spot | undefined): { value: number; point: Vector } {
    const best = (spots: readonly Spot[], count: number): (Spot & { value: number })[] =>
        Array.from(valuesAt(spots), (value, i) => ({ ...spots[i], value })).sort((a, b) => b.value - a.value).slice(0, count);
    const moves = Array.from({ length: 27 }, (_, k): Vector => [k % 3 - 1, Math.floor(k / 3) % 3 - 1, Math.floor(k / 9) - 1]);
    let searches = best(starts, 12);
    for (let reach = step; reach > 1e-6 * step; reach *= 0.6) {
        searches = searches.map(search => best([search, ...moves.flatMap(move => settle(moved(search.point, move, reach)) ?? [])], 1)[0])
            .sort((a, b) => b.value - a.value).slice(0, reach > 0.1 * step ? 12 : 2);
    }
    return searches[0];
}
