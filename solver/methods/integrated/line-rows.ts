import { doubles } from '../../algebra/precision/arithmetic.js';
import { blocksFor } from '../../algebra/precision/blocks.js';
import { transposed } from '../../algebra/precision/dense-lu.js';
import { combinedRows, type SparseRow } from '../../algebra/sparse.js';
import { differenceWeights } from '../../stencils/fornberg.js';
import { atNode } from '../compact.js';
import type { RowsAlong } from './by-axes.js';
import { derivative, type Networks, onLine, type Quantity } from './networks.js';
import { type NodeRows, type Site, type SlopeAt, withData } from './site.js';

/** A stretch of a grid line, with the slopes that are given at its ends. */
export interface Line {
    axis: number;
    members: readonly number[];
    slopes: { place: number; row: SparseRow }[];
}

export function lineThrough(axis: number, members: readonly number[], slopeAt: SlopeAt): Line {
    return { axis, members, slopes: [0, members.length - 1].flatMap(place => {
        const row = slopeAt(members[place], axis);
        return row ? [{ place, row }] : [];
    }) };
}

/**
 * A rule from one that works line by line. An end that is not on the boundary gets no row.
 * @param rowsOn for each order, a row for each member
 */
export function lineByLine({ lines, walls, request }: Site, shortest: number, rowsOn: (line: Line, orders: readonly number[]) => SparseRow[][]): RowsAlong {
    return (axis, orders, slopeAt) => {
        const rows = orders.map((): NodeRows => new Array(request.nodes.count)), stretches = lines.along(axis).filter(({ members }) => members.length >= shortest);
        stretches.forEach(({ members }, done) => {
            rowsOn(lineThrough(axis, members, slopeAt), orders).forEach((own, k) => members.forEach((node, place) => {
                rows[k][node] = node < walls || (place > 0 && place < members.length - 1) ? own[place] : undefined;
            }));
            request.onProgress((axis + done / stretches.length) / request.nodes.domain.dimension);
        });
        return rows;
    };
}

/** For each target, the weights of a line's values and slopes. A derivative past the network's own is taken of that one's values, as a new function. */
function lineWeights(networks: Networks, line: Line, targets: readonly Quantity[]): number[][] {
    const { axis, members, slopes } = line, { times } = networks.basis;
    const direct = networks.weigh({
        ...onLine(axis, members), data: slopes.map(({ place }) => derivative(members[place], 1)), targets: targets.map(terms => terms.filter(({ order }) => order <= times)),
    });
    if (targets.every(terms => terms.every(({ order }) => order <= times))) {
        return direct;
    }
    const inner = lineWeights(networks, line, members.map(node => derivative(node, times)));
    const outer = lineWeights(networks, { ...line, slopes: [] }, targets.map(terms => terms.filter(({ order }) => order > times).map(term => ({ ...term, order: term.order - times }))));
    return blocksFor(doubles, members.length).products(outer, transposed(inner)).map((weights, k) => weights.map((weight, i) => weight + direct[k][i]));
}

/** @param targetAt what stands for a derivative at a member */
export function networkRowsOn(networks: Networks, targetAt = ({ members }: Line, place: number, order: number): Quantity => derivative(members[place], order)):
    (line: Line, orders: readonly number[]) => SparseRow[][] {
    return (line, orders) => {
        const { members, slopes } = line, weights = lineWeights(networks, line, orders.flatMap(order => members.map((_, place) => targetAt(line, place, order))));
        return orders.map((_, k) => members.map((__, place) => withData(members, weights[k * members.length + place], slopes.map(({ row }) => row))));
    };
}

/**
 * Differences on three points, as a guide to a rule along whole lines.
 * @param curvature the weights to take for a second derivative at an inner place
 */
export function threePoints(site: Site, curvature?: (line: Line, place: number) => number[]): RowsAlong {
    return lineByLine(site, 3, (line, orders) => orders.map(order => line.members.map((node, place) => {
        const { axis, members, slopes } = line, x = site.around.points[axis], middle = Math.min(Math.max(place, 1), members.length - 2);
        const columns = members.slice(middle - 1, middle + 2), slope = slopes.find(one => one.place === place)?.row, h = x[members[middle]] - x[node];
        if (slope && order === 2) {
            return combinedRows([[2 / h ** 2, atNode(members[middle])], [-2 / h ** 2, atNode(node)], [-2 / h, slope]]);
        }
        return { columns, values: (order === 2 && place === middle && curvature?.(line, place)) || differenceWeights(columns.map(column => x[column] - x[node]), order) };
    })));
}
