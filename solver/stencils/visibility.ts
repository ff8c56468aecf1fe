import { angleBetween, between, difference, distance, inner, rightOf, turn, type Vector } from '../geometry/vectors.js';
import type { NodeSet } from '../nodes/node-set.js';
import { SpaceObstacles } from './space-visibility.js';

interface Wall {
    start: Vector;
    end: Vector;
    normal: Vector;
    width: number;
    /** The last search that met it. */
    search: number;
}

interface Crossing {
    wall: Wall;
    share: number;
    outward: boolean;
}

/** Walls whose normals agree better than this are one gentle curve, and a stencil may cut across between them. */
export const gentle = 0.3;

/** Says whether two points of the domain are neighbours, or only near across a slit, a gap or a re-entrant corner. */
export type SightTest = (from: Vector, to: Vector) => boolean;

/** Finds what blocks the view among the boundary nodes of a neighbourhood. */
export class Obstacles {
    private readonly wallsAt: Wall[][];
    /** The domain is convex, so all is in view everywhere. */
    readonly none: boolean;
    private inSpace?: SpaceObstacles;
    private searches = 0;

    constructor(private readonly nodes: NodeSet) {
        const { points, facets } = nodes.boundary;
        this.none = isConvex(nodes);
        this.wallsAt = points.map(() => []);
        for (const { start, end } of facets) {
            const wall = { start: points[start], end: points[end], normal: rightOf(difference(points[end], points[start])),
                width: distance(points[start], points[end]), search: 0 };
            this.wallsAt[start].push(wall);
            this.wallsAt[end].push(wall);
        }
    }

    /** Gives nothing if all is in view, which is the usual case. */
    among(boundaryNodes: readonly number[]): SightTest | undefined {
        const { domain } = this.nodes;
        if (domain.dimension === 1) {
            const intervalOf = ([x]: Vector): number => domain.intervals.findIndex(([, to]) => x <= to + (domain.zones ? 0 : domain.tolerance));
            const isOutside = ([x]: Vector): boolean => x < domain.box.low[0] - domain.tolerance || x > domain.box.high[0] + domain.tolerance;
            return (from, to) => intervalOf(from) === intervalOf(to) || isOutside(to);
        }
        if (domain.dimension === 3) {
            return (this.inSpace ??= new SpaceObstacles(domain, this.nodes.boundary)).among(boundaryNodes);
        }
        const walls = this.wallsOf(boundaryNodes);
        if (areAligned(walls)) {
            return undefined;
        }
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
                !entry.outward && (entry.share - exit.share) * span > (isPinch(exit, entry) ? -1 : 1) * domain.tolerance && opposed(exit.wall, entry.wall)));
        };
    }

    private wallsOf(boundaryNodes: readonly number[]): Wall[] {
        const walls: Wall[] = [], search = ++this.searches;
        for (const node of boundaryNodes) {
            for (const wall of this.wallsAt[node]) {
                if (wall.search !== search) {
                    wall.search = search;
                    walls.push(wall);
                }
            }
        }
        return walls;
    }
}

/** Whether all face so nearly one way that no two can be opposed. */
function areAligned(walls: readonly Wall[]): boolean {
    return walls.every(({ normal }) => inner(normal, walls[0].normal) > Math.sqrt((1 + gentle) / 2) + 1e-9);
}

function isConvex({ domain, boundary: { points, facets } }: NodeSet): boolean {
    if (domain.dimension !== 2) {
        return domain.dimension === 1 ? domain.intervals.length === 1 : domain.bodies.length === 1 && !('tiles' in domain.bodies[0].faces[0]);
    }
    // The outline never turns right, and turns once in all.
    const leaving = new Map(facets.map(({ start, end }) => [start, difference(points[end], points[start])]));
    const turns = facets.map(({ start, end }) => angleBetween(difference(points[end], points[start]), leaving.get(end) as Vector));
    return turns.every(angle => angle > -1e-6) && turns.reduce((total, angle) => total + angle, 0) < 3 * Math.PI;
}

/** Where two pieces touch, a line leaves the one and enters the other at the same point. */
function isPinch(exit: Crossing, entry: Crossing): boolean {
    return exit.share > 1e-6 && exit.share < 1 - 1e-6 && inner(exit.wall.normal, entry.wall.normal) < -0.9;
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
