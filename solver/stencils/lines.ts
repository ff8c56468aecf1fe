import { pointAt, type Vector } from '../geometry/vectors.js';
import type { Grid } from '../nodes/grid-lines.js';
import { type Stretch, stretchesAlong } from '../nodes/stretches.js';
import type { Neighbourhoods } from './neighbourhoods.js';

/** Points in a row along an axis, and their distances from the node that they serve. */
export interface Window {
    members: number[];
    offsets: number[];
}

/** The nodes of a grid as lines cut by the boundary. A ghost continues the line of its node, if it lies on it. */
export class GridLines {
    /** For each axis, the stretch of each node, and its place in it. */
    private readonly stretches: (Stretch | undefined)[][];
    private readonly places: Int32Array[];
    /** Nodes with a ghost that no line reaches. */
    readonly stranded = new Set<number>();
    /** Each point's place in line numbers. */
    readonly cells: Vector[];

    constructor(private readonly around: Pick<Neighbourhoods, 'nodes' | 'points' | 'owner' | 'count'>, longestGap = 1.45) {
        const { nodes, points, owner } = around, grid = nodes.grid as Grid;
        const cells = this.cells = Array.from(owner, (_, i) => grid.inCells(pointAt(points, i)));
        const lineOf = (point: number, axis: number): string | undefined => {
            const across = cells[point].filter((_, other) => other !== axis);
            return across.every(place => Math.abs(place - Math.round(place)) < 1e-7) ? across.map(place => Math.round(place) + 0).join() : undefined;
        };
        this.stretches = grid.lines.map((_, axis) => {
            const ofNode = new Array<Stretch | undefined>(nodes.count);
            stretchesAlong(nodes, axis, longestGap).forEach(stretch => stretch.members.forEach(node => { ofNode[node] = stretch; }));
            return ofNode;
        });
        for (let ghost = nodes.count; ghost < around.count; ghost++) {
            const node = owner[ghost];
            const joined = this.stretches.some((ofNode, axis) => {
                const members = lineOf(ghost, axis) === lineOf(node, axis) ? ofNode[node]?.members ?? [] : [], after = cells[ghost][axis] > cells[node][axis];
                return owner[members.at(after ? -1 : 0) ?? -1] === node && (after ? members.push(ghost) : members.unshift(ghost));
            });
            if (!joined) {
                this.stranded.add(node);
            }
        }
        this.places = this.stretches.map(ofNode => {
            const places = new Int32Array(around.count);
            new Set(ofNode).forEach(stretch => stretch?.members.forEach((member, place) => { places[member] = place; }));
            return places;
        });
    }

    /** The points of a node's stretch, ghosts included. The list is the same object for all of them. */
    through(axis: number, node: number): readonly number[] {
        return this.stretches[axis][node]?.members ?? [];
    }

    placeOf(axis: number, node: number): number {
        return this.places[axis][node];
    }

    /** The stretches along an axis, without their ghosts. */
    along(axis: number): Stretch[] {
        return [...new Set(this.stretches[axis])].flatMap(stretch => (stretch ? [{ ...stretch, members: stretch.members.filter(member => member < this.around.nodes.count) }] : []));
    }

    /** The node so many steps along a line. */
    beside(axis: number, node: number, steps: number): number | undefined {
        const other = this.stretches[axis][node]?.members[this.places[axis][node] + steps];
        return other !== undefined && other < this.around.nodes.count ? other : undefined;
    }

    /**
     * The `size` points centred on a node, or where the boundary is too near, the `oneSided` that start there.
     * Gives nothing if the line has too few.
     */
    window(axis: number, node: number, size: number, oneSided = Infinity): Window | undefined {
        const { members, closed } = this.stretches[axis][node] ?? { members: [], closed: [false, false] };
        const place = this.places[axis][node], half = size >> 1;
        const [low, high] = [place < half, place + half >= members.length];
        if ((low || high) && (oneSided > members.length || (low && !closed[0]) || (high && !closed[1]))) {
            return undefined;
        }
        const chosen = low ? members.slice(0, oneSided) : high ? members.slice(-oneSided) : members.slice(place - half, place + half + 1);
        const coordinates = this.around.points[axis];
        return { members: chosen, offsets: chosen.map(member => coordinates[member] - coordinates[node]) };
    }
}
