import type { Primitive, Shape } from '../../language/index.js';
import { BoxTree } from './box-tree.js';
import { intersections, nearestOn, type Curve } from './curve.js';
import type { BoundaryPoint, Patch, Zones } from './domain.js';
import type { Stretch } from './loops.js';
import { solidOf } from './primitives.js';
import { sampleShare, sourcesOn, zoneIn } from './shape.js';
import { distance, distanceToBox, moved, opposite, rightOf, type Box, type Vector } from './vectors.js';

/** A patch in 2D. The domain is on its left as it runs from `from` to `to`. */
export interface Piece extends Patch, Stretch {}

interface Edge {
    curve: Curve;
    box: Box;
    primitive: Primitive;
    sides: readonly string[];
    index: number;
    /** Edges of other primitives that come near it. */
    neighbours: Edge[];
    /** Its ends, then the points where neighbours meet it. */
    stops: Vector[];
}

export function boundaryPointAt({ curve, from, to }: Pick<Stretch, 'curve' | 'from' | 'to'>, s: number): BoundaryPoint {
    const right = rightOf(curve.velocity(s));
    return { point: curve.at(s), normal: from < to ? right : opposite(right) };
}

/** Cuts the primitives' edges wherever they meet, and keeps the pieces that bound the shape or a material in it. Those of an interface come in pairs. */
export function outlineOf(shape: Shape, primitives: readonly Primitive[], tolerance: number, zones?: Zones): Piece[] {
    const edges = primitives.flatMap(primitive => solidOf(primitive).edges.map(edge => ({ ...edge, primitive })))
        .map(({ curve, sides, primitive }, index): Edge => ({ curve, box: curve.box, primitive, sides, index, neighbours: [], stops: endsOf(curve) }));
    const tree = new BoxTree(edges);
    for (const edge of edges) {
        edge.neighbours = tree.overlapping(edge.box, tolerance).filter(other => other.primitive !== edge.primitive);
        for (const other of edge.neighbours.filter(({ index }) => index > edge.index)) {
            // A touch is found to half the digits only, so it gives way to a known point near it.
            const known = [...endsOf(edge.curve).filter(end => liesOn(other, end, tolerance)),
                ...endsOf(other.curve).filter(end => liesOn(edge, end, tolerance))];
            const found = intersections(edge.curve, other.curve, tolerance).filter(point => known.every(end => distance(end, point) > 1e4 * tolerance));
            edge.stops.push(...found);
            other.stops.push(...found);
        }
    }
    const vertexAt = vertexPool(4 * tolerance);
    edges.forEach(edge => endsOf(edge.curve).forEach(vertexAt));
    return withTwins(edges.flatMap(edge => spansOf(edge, tolerance).flatMap(([low, high]): Piece[] => {
        const { curve } = edge;
        const middle = low + sampleShare * (high - low);
        const { point, normal } = boundaryPointAt({ curve, from: low, to: high }, middle);
        const [onLeft, onRight] = [-8, 8].map(side => zoneIn(shape, zones, moved(point, normal, side * tolerance)));
        const twins = onLeft === onRight ? [] : edge.neighbours.filter(other => liesOn(other, point, tolerance));
        if (onLeft === onRight || twins.some(twin => twin.index < edge.index)) {
            return [];
        }
        const sources = [edge, ...twins].flatMap(({ primitive, sides }) => sourcesOn(primitive, sides));
        return [[onLeft, low, high], [onRight, high, low]].filter(([zone]) => zone >= 0).map(([zone, from, to]) => ({
            curve, from, to, start: vertexAt(curve.at(from)), end: vertexAt(curve.at(to)), sources, sample: boundaryPointAt({ curve, from, to }, middle), zone,
        }));
    })));
}

/** The two sides of an interface stand together, and run opposite ways. */
export function withTwins(pieces: readonly Piece[]): Piece[] {
    const isTwin = (piece: Piece, other?: Piece): boolean => other?.curve === piece.curve && other.from === piece.to && other.to === piece.from;
    return pieces.map((piece, k) => ({ ...piece, twin: [k - 1, k + 1].find(other => isTwin(piece, pieces[other])) }));
}

/** Cuts a piece at parameters inside it. */
export function splitPiece(piece: Piece, cuts: readonly number[]): Piece[] {
    const inner = cuts.toSorted((a, b) => (a - b) * (piece.to - piece.from));
    const stops = [piece.from, ...inner, piece.to];
    const points = [piece.start, ...inner.map(s => piece.curve.at(s)), piece.end];
    return points.slice(1).map((end, i) => {
        const [from, to] = [stops[i], stops[i + 1]];
        return { ...piece, from, to, start: points[i], end, sample: boundaryPointAt(piece, from + sampleShare * (to - from)) };
    });
}

function endsOf({ closed, points }: Curve): Vector[] {
    return closed ? [] : [points[0], points[points.length - 1]];
}

function liesOn(edge: Edge, point: Vector, tolerance: number): boolean {
    return distanceToBox(edge.box, point) <= 2 * tolerance && nearestOn(edge.curve, point).gap <= 2 * tolerance;
}

/** An edge's parameter spans between its stops. It takes its neighbours' stops too, so that edges that run together are cut alike. */
function spansOf(edge: Edge, tolerance: number): [number, number][] {
    const { curve, curve: { samples, closed } } = edge;
    const [first, last] = [samples[0], samples[samples.length - 1]];
    const stops = endsOf(curve);
    const cuts = closed ? [] : [first, last];
    for (const point of [edge, ...edge.neighbours].flatMap(owner => owner.stops)) {
        if (stops.every(stop => distance(stop, point) > 4 * tolerance) && liesOn(edge, point, tolerance)) {
            stops.push(point);
            cuts.push(nearestOn(curve, point).s);
        }
    }
    cuts.sort((a, b) => a - b);
    const all = !closed ? cuts : cuts.length === 0 ? [first, last] : [...cuts, cuts[0] + last - first];
    return all.slice(1).map((high, i) => [all[i], high]);
}

/** Gives one object for all the points within `reach` of the first of them. */
function vertexPool(reach: number): (point: Vector) => Vector {
    const cells = new Map<string, Vector>();
    return point => {
        const [i, j] = [Math.round(point[0] / reach), Math.round(point[1] / reach)];
        for (const di of [0, -1, 1]) {
            for (const dj of [0, -1, 1]) {
                const known = cells.get(`${i + di} ${j + dj}`);
                if (known) {
                    return known;
                }
            }
        }
        cells.set(`${i} ${j}`, point);
        return point;
    };
}
