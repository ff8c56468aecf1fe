import type { Grid } from '../../nodes/grid-lines.js';
import type { NodeSet } from '../../nodes/node-set.js';

/** A coarse grid within the fine one of an interval or a rectangle. Its corners are numbered like the nodes of a rectangle, along x first. */
export class Nesting {
    /** For x and y, each node's line. On an interval there is one line of y. */
    readonly indices: Int32Array[];
    readonly lines: (readonly number[])[];
    readonly corners: number[];
    private readonly byPlace: Int32Array;

    constructor(readonly nodes: NodeSet, private readonly ratios: readonly number[]) {
        const grid = nodes.grid as Grid;
        this.lines = [0, 1].map(axis => grid.lines[axis] ?? [0]);
        this.indices = [0, 1].map(axis => Int32Array.from(nodes.points[axis], position => (axis < ratios.length ? grid.lineAt(axis, position) : 0)));
        this.corners = this.lines.map((lines, axis) => 1 + (lines.length - 1) / this.ratio(axis));
        this.byPlace = new Int32Array(nodes.count);
        this.indices[0].forEach((i, node) => { this.byPlace[i + this.lines[0].length * this.indices[1][node]] = node; });
    }

    ratio(axis: number): number {
        return this.ratios[axis] ?? 1;
    }

    isCoarse(axis: number, node: number): boolean {
        return this.indices[axis][node] % this.ratio(axis) === 0;
    }

    nodeAt(i: number, j: number): number {
        return this.byPlace[i + this.lines[0].length * j];
    }

    nodeOf(corner: number): number {
        return this.nodeAt(corner % this.corners[0] * this.ratio(0), Math.floor(corner / this.corners[0]) * this.ratio(1));
    }

    /** The fine lines whose cells overlap that of a coarse line, each with the length that they share. */
    overlaps(axis: number, coarse: number): [line: number, length: number][] {
        const lines = this.lines[axis], ratio = this.ratio(axis), last = lines.length - 1, own = coarse * ratio, found: [number, number][] = [];
        for (let line = Math.max(0, own - (ratio >> 1)); line <= Math.min(last, own + (ratio >> 1)); line++) {
            found.push([line, last === 0 ? 1 : (lines[Math.min(last, line + 1)] - lines[Math.max(0, line - 1)]) / (2 * Math.abs(line - own) === ratio ? 4 : 2)]);
        }
        return found;
    }
}
