import { nearestOnFace, type Hit } from '../geometry/bodies.js';
import type { BoundaryPoint } from '../geometry/domain.js';
import type { SpaceDomain } from '../geometry/space-domain.js';
import { angleBetween, between, difference, distance, inner, length, moved, opposite, rightOf, turn, type Vector } from '../geometry/vectors.js';
import type { BoundaryNodes, NodeSet } from '../nodes/node-set.js';

interface Wall {
    start: Vector;
    end: Vector;
    normal: Vector;
    width: number;
}

interface Crossing {
    wall: Wall;
    share: number;
    outward: boolean;
}

/** Walls whose normals agree better than this are one gentle curve, and a stencil may cut across between them. */
const gentle = 0.3;

/** Says whether two points of the domain are neighbours, or only near across a slit, a gap or a re-entrant corner. */
export type SightTest = (from: Vector, to: Vector) => boolean;

/** Finds what blocks the view among the boundary nodes of a neighbourhood. */
export class Obstacles {
    private readonly wallsAt: Wall[][];
    private readonly convex: boolean;

    constructor(private readonly nodes: NodeSet) {
        const { points, facets } = nodes.boundary;
        this.convex = isConvex(nodes);
        this.wallsAt = points.map(() => []);
        for (const { start, end } of facets) {
            const wall = { start: points[start], end: points[end], normal: rightOf(difference(points[end], points[start])), width: distance(points[start], points[end]) };
            this.wallsAt[start].push(wall);
            this.wallsAt[end].push(wall);
        }
    }

    /** Gives nothing if all is in view, which is the usual case. */
    among(boundaryNodes: readonly number[]): SightTest | undefined {
        const { domain } = this.nodes;
        if (domain.dimension === 1) {
            const intervalOf = ([x]: Vector): number => domain.intervals.findIndex(([, to]) => x <= to + domain.tolerance);
            return domain.intervals.length > 1 ? (from, to) => intervalOf(from) === intervalOf(to) : undefined;
        }
        if (domain.dimension === 3) {
            return sightInSpace(domain, this.nodes.boundary, boundaryNodes);
        }
        if (this.convex) {
            return undefined;
        }
        const walls = [...new Set(boundaryNodes.flatMap(node => this.wallsAt[node]))];
        const opposed = (exit: Wall, entry: Wall): boolean => exit.normal[0] * entry.normal[0] + exit.normal[1] * entry.normal[1] < gentle;
        const beyond = (wall: Wall, other: Wall): boolean => Math.max(height(wall, other.start), height(wall, other.end)) > domain.tolerance;
        const blocking = walls.filter(wall => walls.some(other => opposed(wall, other) && beyond(wall, other) && beyond(other, wall)));
        if (blocking.length === 0) {
            return undefined;
        }
        return (from, to) => {
            const crossings: Crossing[] = [];
            for (const wall of blocking) {
                const found = crossing(wall, from, to);
                if (found) {
                    crossings.push(found);
                }
            }
            const span = distance(from, to);
            return !crossings.some(exit => exit.outward && crossings.some(entry =>
                !entry.outward && (entry.share - exit.share) * span > domain.tolerance && opposed(exit.wall, entry.wall)));
        };
    }
}

/** The same rule in 3D: a line is blocked where it leaves the domain and comes back through a wall that faces the first. */
function sightInSpace(domain: SpaceDomain, { points, contacts }: BoundaryNodes, near: readonly number[]): SightTest | undefined {
    const walls = domain.bodies.length > 1 ? [...new Set(near)].flatMap(node => contacts[node].map(({ normal }) => ({ point: points[node], normal }))) : [];
    const faces = (a: BoundaryPoint, b: BoundaryPoint): boolean => inner(difference(b.point, a.point), a.normal) > 100 * domain.tolerance;
    if (!walls.some(a => walls.some(b => inner(a.normal, b.normal) < gentle && faces(a, b) && faces(b, a)))) {
        return undefined;
    }
    return (from, to) => {
        const direction = difference(to, from);
        const outward = ({ face, along }: Hit, leaving: boolean): Vector => {
            const { normal } = nearestOnFace(face, moved(from, direction, along));
            return inner(normal, direction) > 0 === leaving ? normal : opposite(normal);
        };
        return length(direction) === 0 || !domain.chords(from, direction).some(({ exit }, i, chords) =>
            i + 1 < chords.length && exit.along > -1e-6 && chords[i + 1].entry.along < 1 + 1e-6 && inner(outward(exit, true), outward(chords[i + 1].entry, false)) < gentle);
    };
}

/** Its outline never turns right, and turns once in all. */
function isConvex({ boundary: { points, facets } }: NodeSet): boolean {
    const leaving = new Map(facets.map(({ start, end }) => [start, difference(points[end], points[start])]));
    const turns = facets.map(({ start, end }) => angleBetween(difference(points[end], points[start]), leaving.get(end) as Vector));
    return turns.every(angle => angle > -1e-6) && turns.reduce((total, angle) => total + angle, 0) < 3 * Math.PI;
}

function height(wall: Wall, point: Vector): number {
    return (point[0] - wall.start[0]) * wall.normal[0] + (point[1] - wall.start[1]) * wall.normal[1];
}

function crossing(wall: Wall, from: Vector, to: Vector): Crossing | undefined {
    const first = height(wall, from), second = height(wall, to), width = wall.width;
    // The slack takes in ends that lie on the wall.
    const slack = 1e-6 * width;
    if (Math.abs(first - second) < slack || Math.min(first, second) > slack || Math.max(first, second) < -slack) {
        return undefined;
    }
    const share = first / (first - second);
    const along = turn(wall.normal, difference(between(from, to, share), wall.start));
    return along >= -slack && along <= width + slack ? { wall, share, outward: second > first } : undefined;
}
