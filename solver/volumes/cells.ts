// The cell of a node reaches halfway to its neighbours along the grid lines, a crossing of the boundary among them. On a wall it is cut in half.
import { gaussRule, type Rule } from '../geometry/gauss.js';
import { axes, vector } from '../geometry/vectors.js';
import type { Grid } from '../nodes/grid-lines.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { GridLines } from '../stencils/lines.js';
import { pointsOf, type Probe, Spans } from './probes.js';

/** From and to, along each axis. */
type Extent = readonly (readonly [number, number])[];

/** A face or a part of a cell, with its area or volume, and the share that it has in some balances. */
export interface Region {
    probe: Probe;
    /** By the row of the balance: its size over that cell's volume, negative for a face that looks back along its axis. */
    shares: [row: number, share: number][];
}

export interface Cells {
    /** The rows whose nodes have no cell. */
    bare: number[];
    bodies: Region[];
    /** By axis. */
    faces: Region[][];
    walls: { axis: number; side: number; patch: number; regions: Region[] }[];
}

export interface CellRule {
    /** Gauss points along each side. One is put on the node's own lines. */
    points: number;
    /** Each half of a side has that many. */
    halved?: boolean;
    ownFaces?: boolean;
    /** Whether a node on the boundary gets none. */
    isBare?(node: number): boolean;
    reach?(node: number): number;
}

export class CellMaker {
    readonly spans = new Spans();
    private readonly own: number[];
    private readonly gauss: Rule;

    constructor(private readonly nodes: NodeSet, private readonly lines: GridLines, private readonly rule: CellRule) {
        this.own = axes.slice(0, nodes.domain.dimension);
        this.gauss = gaussRule(rule.points);
    }

    /** @param members the node of each row */
    cellsOf(members: Int32Array): Cells {
        const { nodes, nodes: { points }, lines, own, rule } = this, cells: Cells = { bare: [], bodies: [], faces: own.map(() => []), walls: [] };
        const boxes: (Extent[] | undefined)[] = new Array(nodes.count), open = own.map(() => new Map<number, { extent: Extent; region: Region }>());
        members.forEach(node => { boxes[node] = this.boxesOf(node); });
        members.forEach((node, row) => {
            const parts = boxes[node];
            if (!parts) {
                cells.bare.push(row);
                return;
            }
            const volume = parts.reduce((total, box) => total + sizeOf(box), 0), reach = rule.reach?.(node) ?? 1;
            parts.forEach(box => cells.bodies.push({ probe: this.probeOf(node, -1, box), shares: [[row, sizeOf(box) / volume]] }));
            own.forEach(axis => [-1, 1].forEach(side => {
                const end = (side + 1) / 2, other = lines.beside(axis, node, side), flat = (box: Extent, at = box[axis][end]): Extent => box.with(axis, [at, at]);
                const exposed = parts.filter(box => !parts.some(next => next[axis][1 - end] === box[axis][end] && isAlike(flat(next, 0), flat(box, 0))));
                const outer = exposed.filter(box => box[axis][end] !== points[axis][node]), beyond = other === undefined ? undefined : boxes[other];
                // At a re-entrant corner the faces are the neighbours' own, so that they can be shared.
                for (const extent of parts.length > 1 && reach === 1 && beyond?.length === 1 ? [flat(beyond[0], outer[0][axis][end])] : outer.map(box => flat(box))) {
                    const lower = side > 0 ? node : other as number, share: [number, number] = [row, side * sizeOf(extent) / volume];
                    const shared = beyond && !rule.ownFaces && reach === 1, waiting = shared ? open[axis].get(lower) : undefined;
                    if (waiting && isAlike(waiting.extent, extent)) {
                        waiting.region.shares.push(share);
                        waiting.region.probe.other = node;
                        continue;
                    }
                    const region = { probe: this.probeOf(node, axis, extent), shares: [share] };
                    cells.faces[axis].push(region);
                    if (shared) {
                        open[axis].set(lower, { extent, region });
                    }
                }
                for (const box of exposed.filter(one => !outer.includes(one))) {
                    const patch = nodes.boundary.contacts[node].find(({ normal }) => side * normal[axis] > 0.5)?.patch ?? -1;
                    const wall = cells.walls.find(one => one.axis === axis && one.side === side && one.patch === patch) ?? cells.walls[cells.walls.push({ axis, side, patch, regions: [] }) - 1];
                    wall.regions.push({ probe: this.probeOf(node, axis, flat(box)), shares: [[row, side * sizeOf(flat(box)) / volume]] });
                }
            }));
        });
        return cells;
    }

    /** A region as its points. */
    split({ probe, shares }: Region): Region[] {
        return pointsOf(probe).map(({ place, weight }) => ({
            probe: { ...probe, spans: place.map(position => this.spans.of([position])) }, shares: shares.map(([row, share]) => [row, weight * share]),
        }));
    }

    private probeOf(node: number, axis: number, extent: Extent): Probe {
        const { gauss: { points, weights }, spans, rule } = this;
        return { node, axis, spans: extent.map(([from, to], along) => {
            const at = this.nodes.points[along][node], ends = rule.halved && from < at && at < to ? [[from, at], [at, to]] : [[from, to]];
            return from === to ? spans.of([from]) : points.length === 1 ? spans.of([from <= at && at <= to ? this.onLine(along, at) : (from + to) / 2])
                : spans.of(ends.flatMap(([low, high]) => points.map(share => low + share * (high - low))), ends.flatMap(([low, high]) => weights.map(weight => weight * (high - low) / (to - from))));
        }) };
    }

    /** Nodes on the boundary are on their lines only to round-off. */
    private onLine(axis: number, position: number): number {
        const grid = this.nodes.grid as Grid;
        return grid.lines[axis][grid.lineAt(axis, position)] ?? position;
    }

    /** Nothing for a node on a curve, or one whose line has lost its crossing. */
    private boxesOf(node: number): Extent[] | undefined {
        const { nodes: { points, boundary, domain }, lines, own, rule } = this, contacts = boundary.contacts.at(node), reach = rule.reach?.(node) ?? 1;
        const place = (axis: number, steps: number): number => this.onLine(axis, points[axis][lines.beside(axis, node, steps) ?? node]);
        const halfway = (axis: number, steps: number): number => (lines.beside(axis, node, steps) === undefined ? points[axis][node] : (place(axis, 0) + place(axis, steps)) / 2);
        const whole = own.map((axis): [number, number] => [halfway(axis, -reach), halfway(axis, reach)]);
        const isClosed = own.every(axis => [-1, 1].every(side => lines.beside(axis, node, side) !== undefined || contacts?.some(({ normal }) => side * normal[axis] > 0.5)));
        const isAskew = contacts?.some(({ normal }) => own.every(axis => Math.abs(normal[axis]) < 1 - 1e-12));
        if (!isClosed || isAskew || whole.some(([from, to]) => from === to) || (contacts && rule.isBare?.(node))) {
            return undefined;
        }
        if (reach > 1) {
            const [[from, to]] = whole, cuts = [from, ...Array.from({ length: 2 * reach + 1 }, (_, k) => place(0, k - reach)).filter(x => x > from && x < to), to];
            return [...new Set(cuts)].slice(1).map((x, k, ends) => [[ends[k - 1] ?? from, x]]);
        }
        if (!contacts) {
            return [whole];
        }
        const orthants = whole.reduce<Extent[]>((all, [from, to], axis) => all.flatMap(box =>
            ([[from, points[axis][node]], [points[axis][node], to]] as const).filter(([low, high]) => high > low).map(half => [...box, half])), [[]]);
        const inside = orthants.filter(box => domain.contains(vector(box.map(([from, to]) => (from + to) / 2))));
        return inside.length === orthants.length ? [whole] : contacts.length > 1 && inside.length > orthants.length / 2 ? inside : undefined;
    }
}

/** Of a box, or of a face of one. */
function sizeOf(extent: Extent): number {
    return extent.reduce((product, [from, to]) => product * (to - from || 1), 1);
}

function isAlike(a: Extent, b: Extent): boolean {
    return a.every(([from, to], axis) => Math.abs(from - b[axis][0]) + Math.abs(to - b[axis][1]) <= 1e-7 * (to - from));
}
