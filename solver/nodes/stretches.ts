import { covers } from '../geometry/domain.js';
import { between, pointAt } from '../geometry/vectors.js';
import type { Grid } from './grid-lines.js';
import type { NodeSet } from './node-set.js';

/** An unbroken stretch of a grid line, in order. */
export interface Stretch {
    members: number[];
    /** Whether each end is on the boundary. One that is not has lost its crossing to a near twin. */
    closed: [boolean, boolean];
}

/** @param longestGap in cells; a line that has lost points near a boundary is cut there */
export function stretchesAlong({ domain, boundary, points, count, grid: given }: NodeSet, axis: number, longestGap = Infinity): Stretch[] {
    const grid = given as Grid, others = [...grid.lines.keys()].filter(other => other !== axis), lines = new Map<number, number[]>();
    const isWall = (node: number): boolean => node < boundary.points.length, along = points[axis];
    for (let node = 0; node < count; node++) {
        const key = others.reduce((before, other) => before * grid.lines[other].length + grid.lineAt(other, points[other][node]), 0);
        (lines.get(key) ?? lines.set(key, []).get(key))?.push(node);
    }
    lines.delete(NaN);
    return [...lines.values()].flatMap(line => {
        const rows: number[][] = [];
        line.sort((a, b) => along[a] - along[b]).forEach((node, i) => {
            const last = line[i - 1], gap = i > 0 ? grid.placeOn(axis, along[node]) - grid.placeOn(axis, along[last]) : Infinity;
            const linked = gap < longestGap && domain.zones?.(pointAt(points, last)) === domain.zones?.(pointAt(points, node)) && (!isWall(node) && !isWall(last) && gap < 1.45 ? [0.5] : [0.13, 0.5, 0.87])
                .every(share => covers(domain, between(pointAt(points, last), pointAt(points, node), share), 10 * domain.tolerance));
            (linked ? rows[rows.length - 1] : rows[rows.push([]) - 1]).push(node);
        });
        return rows.map((members): Stretch => ({ members, closed: [isWall(members[0]), isWall(members[members.length - 1])] }));
    });
}
