import { intersections, line, nearestOn } from './curve.js';
import type { BoundaryPoint, DomainOf, Zones } from './domain.js';
import { gaussRule } from './gauss.js';
import { Loops } from './loops.js';
import { boundaryPointAt, type Piece } from './outline.js';
import { angleBetween, difference, distance, turn, type Box, type Vector } from './vectors.js';

/** Where one piece of the boundary ends and the next starts. */
export interface Corner {
    point: Vector;
    /** Indices of the pieces. */
    incoming: number;
    outgoing: number;
    /** Measured inside the domain: π where the boundary is smooth, more where it is re-entrant. */
    angle: number;
}

const areaRule = gaussRule(4);

/** A region of the plane with an exact boundary. */
export class PlaneDomain implements DomainOf<Piece> {
    readonly dimension = 2;
    readonly loops: Loops;
    /** Without the interfaces. */
    private readonly outer: Loops;
    /** One for the end of each piece, in the same order. */
    readonly corners: Corner[];
    readonly box: Box;
    readonly size: number;
    private area?: number;

    constructor(readonly patches: readonly Piece[], readonly tolerance: number, readonly zones?: Zones) {
        this.loops = new Loops(patches);
        this.outer = zones ? new Loops(patches.filter(piece => piece.twin === undefined)) : this.loops;
        this.box = this.loops.box;
        this.size = distance(this.box.low, this.box.high);
        const startingAt = new Map<Vector, number[]>();
        patches.forEach(({ start }, index) => startingAt.set(start, [...startingAt.get(start) ?? [], index]));
        this.corners = patches.map((piece, incoming) => (startingAt.get(piece.end) ?? []).filter(outgoing => patches[outgoing].zone === piece.zone)
            .map(outgoing => ({ point: piece.end, incoming, outgoing, angle: interiorAngle(piece, patches[outgoing]) }))
            // Where the domain pinches to a point, the narrowest turn stays in the same wedge.
            .reduce((best, corner) => (corner.angle < best.angle ? corner : best), { point: piece.end, incoming, outgoing: -1, angle: Infinity }));
    }

    get volume(): number {
        const { points, weights } = areaRule;
        return this.area ??= this.loops.arcs.reduce((total, { curve, from, to }) => total + points.reduce((sum, share, i) => {
            const s = from + share * (to - from);
            return sum + weights[i] * (to - from) * turn(difference(curve.at(s), this.box.low), curve.velocity(s)) / 2;
        }, 0), 0);
    }

    contains(point: Vector): boolean {
        return this.outer.contains(point);
    }

    nearestBoundary(point: Vector, limit?: number): BoundaryPoint | undefined {
        const nearest = this.loops.nearest(point, limit);
        return nearest && boundaryPointAt(nearest.arc, nearest.s);
    }

    crossings(from: Vector, to: Vector): number[] {
        const segment = line(from, to);
        const curves = new Set(this.loops.tree.overlapping(segment.box, this.tolerance).map(arc => arc.curve));
        return [...this.corners.map(corner => corner.point), ...[...curves].flatMap(curve => intersections(segment, curve, this.tolerance))]
            .map(point => nearestOn(segment, point)).filter(({ gap }) => gap <= 4 * this.tolerance).map(({ s }) => s);
    }
}

function interiorAngle(incoming: Piece, outgoing: Piece): number {
    const turning = (share: number): number => angleBetween(
        boundaryPointAt(incoming, incoming.to + share * (incoming.from - incoming.to)).normal,
        boundaryPointAt(outgoing, outgoing.from + share * (outgoing.to - outgoing.from)).normal);
    // At a cusp the tangents are opposite, and only a step away shows which way it turns.
    return Math.PI - (Math.abs(turning(0)) > Math.PI - 1e-4 ? turning(1e-3) : turning(0));
}
