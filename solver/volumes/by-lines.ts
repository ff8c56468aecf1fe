// Reads a cell along the grid lines: by some rule along one axis, and by polynomials across the lines.
import type { Circuit } from '../algebra/circuit.js';
import { Memo } from '../algebra/memo.js';
import type { Cloud } from '../geometry/vectors.js';
import { everyNode, type NodeSet } from '../nodes/node-set.js';
import { differenceWeights } from '../stencils/fornberg.js';
import { GridLines } from '../stencils/lines.js';
import { type Ask, mainAxis, type Reader, type Span } from './probes.js';

/** The column of a derivative's mean over a span of a node's line. Nothing if it cannot give that. */
export type Along = (axis: number, node: number, span: Span, order: number) => number | undefined;

/** Grid lines, with the coordinates of their points. */
export interface Lattice {
    lines: GridLines;
    points: Cloud;
    /** Points from this one on are ghosts, and those before `walls` are on the boundary. */
    count: number;
    walls: number;
}

export function latticeOf(nodes: NodeSet, lines = new GridLines({ nodes, points: nodes.points, owner: everyNode(nodes), count: nodes.count }, Infinity), points = nodes.points): Lattice {
    return { lines, points, count: nodes.count, walls: nodes.boundary.points.length };
}

export function isAt({ positions }: Span, position: number, scale: number): boolean {
    return positions.length === 1 && Math.abs(positions[0] - position) < 1e-7 * scale;
}

/** From a point to its nearer neighbour on a line. */
export function gapAt({ lines, points }: Lattice, axis: number, node: number): number {
    const members = lines.through(axis, node), place = lines.placeOf(axis, node), x = points[axis];
    return Math.min(x[members[place + 1]] - x[node] || Infinity, x[node] - x[members[place - 1]] || Infinity, members.length > 1 ? Infinity : 0);
}

/** The two nodes between which a position lies, on a node's line. */
export function segmentAt({ lines, points }: Pick<Lattice, 'lines' | 'points'>, axis: number, node: number, position: number): [number, number] | undefined {
    const side = position < points[axis][node] || lines.beside(axis, node, 1) === undefined ? -1 : 1;
    let [near, far] = [node, lines.beside(axis, node, side)];
    for (let next = far; next !== undefined && side * (position - points[axis][far as number]) > 0;) {
        next = lines.beside(axis, far as number, side);
        [near, far] = next === undefined ? [near, far] : [far as number, next];
    }
    return far === undefined ? undefined : side < 0 ? [far, near] : [near, far];
}

class Polynomials {
    private readonly known = new Memo<number[]>();

    weigh(places: readonly number[], span: Span, order: number): number[] {
        return this.known.get([span.id, order, ...places], () => {
            const weights = places.map(() => 0);
            span.positions.forEach((position, k) => differenceWeights(places.map(x => x - position), order).forEach((weight, i) => { weights[i] += span.weights[k] * weight; }));
            return weights;
        });
    }
}

/** `size` of a list's members, as nearly centred on a place as there is room for. Toward the ends they narrow first, down to `least`. */
function windowOf<T>(members: readonly T[], middle: number, size: number, least: number): T[] {
    const room = 2 * Math.min(middle, members.length - 1 - middle) + 1, taken = Math.min(members.length, Math.max(least, Math.min(size, room)));
    const first = Math.max(0, Math.min(members.length - taken, Math.ceil(middle - taken / 2)));
    return members.slice(first, first + taken);
}

/**
 * Polynomials along the lines.
 * @param atEnds the accuracy to which they narrow toward the boundary
 */
function differencesAlong(lattice: Lattice, accuracy: number, atEnds: number): (circuit: Circuit) => Along {
    const { lines, points } = lattice, polynomials = new Polynomials();
    return circuit => (axis, node, span, order) => {
        const members = lines.through(axis, node), x = points[axis], centre = (span.positions[0] + span.positions[span.positions.length - 1]) / 2;
        const ends = segmentAt(lattice, axis, node, centre);
        if (!ends) {
            return undefined;
        }
        const between = (x[ends[0]] + x[ends[1]]) / 2, halfway = isAt(span, between, x[ends[1]] - x[ends[0]]);
        const more = halfway ? 2 * (order >> 1) : 1 + 2 * Math.max(0, (order - 1) >> 1), middle = lines.placeOf(axis, ends[0]) + (halfway ? 0.5 : Number(centre > between));
        const window = windowOf(members, middle, accuracy + more, atEnds + more);
        return window.length <= Math.max(1, order) ? undefined : circuit.add({ columns: window, values: polynomials.weigh(window.map(member => x[member]), span, order) });
    };
}

/**
 * @param across how many lines interpolate between them
 * @param atEnds to how few they narrow toward the boundary
 */
export function byLines(lattice: Lattice, alongIn: (circuit: Circuit) => Along, across: number, atEnds = across): Reader {
    const { lines, points, count } = lattice, polynomials = new Polynomials();
    return (asks, circuit) => {
        const along = alongIn(circuit), known = new Map<number, number | undefined>();
        const onLine = (axis: number, node: number, span: Span, order: number): number | undefined => {
            if (order === 0 && isAt(span, points[axis][node], gapAt(lattice, axis, node))) {
                return node;
            }
            const key = ((3 * span.id + axis) * 5 + order) * count + node;
            return known.get(key) ?? known.set(key, along(axis, node, span, order)).get(key);
        };
        const reaches = (axis: number, node: number, { positions }: Span): boolean => {
            const members = lines.through(axis, node), x = points[axis], slack = 1e-7 * gapAt(lattice, axis, node);
            return members.length > 1 && x[members[0]] - slack <= positions[0] && positions[positions.length - 1] <= x[members[members.length - 1]] + slack;
        };
        const read = (ask: Ask, node: number, [axis, ...rest]: readonly number[]): number | undefined => {
            const span = ask.probe.spans[axis], order = ask.orders[axis], x = points[axis];
            if (rest.length === 0) {
                return onLine(axis, node, span, order);
            }
            if (order === 0 && isAt(span, x[node], gapAt(lattice, axis, node))) {
                return read(ask, node, rest);
            }
            const members = lines.through(axis, node), place = lines.placeOf(axis, node), size = across + 2 * Math.max(0, (order - 1) >> 1);
            const serves = (at: number): boolean => members[at] < count && rest.every(other => reaches(other, members[at], ask.probe.spans[other]));
            const [first, last] = [-1, 1].map(side => {
                let at = place;
                while (Math.abs(at - place) < size - 1 && serves(at + side)) {
                    at += side;
                }
                return at;
            });
            // Where a curve ends the lines, a polynomial must reach beyond them, and a high degree would be wild.
            const isBeyond = x[members[first]] > span.positions[0] || x[members[last]] < span.positions[span.positions.length - 1];
            const window = windowOf(members.slice(first, last + 1), place - first, size, Math.min(size, Math.max(order + 2, isBeyond ? Math.min(atEnds, 5) : atEnds)));
            const columns = window.length < Math.min(size, 3) + Math.max(0, order - 2) ? [undefined] : window.map(member => read(ask, member, rest));
            return columns.includes(undefined) ? undefined : circuit.add({ columns: columns as number[], values: polynomials.weigh(window.map(member => x[member]), span, order) });
        };
        return asks.map(ask => {
            const main = ask.probe.axis >= 0 ? ask.probe.axis : mainAxis(ask);
            return read(ask, ask.probe.node, [...[...ask.probe.spans.keys()].filter(axis => axis !== main), main]);
        });
    };
}

/** The classical control volumes of an even order. */
export function byDifferences(lattice: Lattice, accuracy: number, atEnds = accuracy): Reader {
    return byLines(lattice, differencesAlong(lattice, accuracy, atEnds), accuracy + 1, atEnds + 1);
}
