import { between, difference, distance, inner, rightOf, turn, type Vector } from '../geometry/vectors.js';
import type { NodeSet } from '../nodes/node-set.js';

interface Wall {
    start: Vector;
    end: Vector;
    normal: Vector;
}

/** Walls whose normals agree better than this are one gentle curve, and a stencil may cut across between them. */
const gentle = 0.3;

/** Says whether two points of the domain are neighbours, or only near across a slit, a gap or a re-entrant corner. */
export type SightTest = (from: Vector, to: Vector) => boolean;

/** Finds what blocks the view among the boundary nodes of a neighbourhood. */
export class Obstacles {
    private readonly wallsAt: Wall[][];

    constructor(private readonly nodes: NodeSet) {
        const { points, facets } = nodes.boundary;
        this.wallsAt = points.map(() => []);
        for (const { start, end } of facets) {
            const wall = { start: points[start], end: points[end], normal: rightOf(difference(points[end], points[start])) };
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
        const walls = [...new Set(boundaryNodes.flatMap(node => this.wallsAt[node]))];
        const opposed = (exit: Wall, entry: Wall): boolean => inner(exit.normal, entry.normal) < gentle;
        const beyond = (wall: Wall, other: Wall): boolean => Math.max(height(wall, other.start), height(wall, other.end)) > domain.tolerance;
        const blocking = walls.filter(wall => walls.some(other => opposed(wall, other) && beyond(wall, other) && beyond(other, wall)));
        if (blocking.length === 0) {
            return undefined;
        }
        return (from, to) => {
            const span = distance(from, to);
            const crossings = blocking.flatMap(wall => crossing(wall, from, to) ?? []);
            return !crossings.some(exit => exit.outward && crossings.some(entry =>
                !entry.outward && (entry.share - exit.share) * span > domain.tolerance && opposed(exit.wall, entry.wall)));
        };
    }
}

function height(wall: Wall, point: Vector): number {
    return inner(difference(point, wall.start), wall.normal);
}

function crossing(wall: Wall, from: Vector, to: Vector): { wall: Wall; share: number; outward: boolean } | undefined {
    const [first, second] = [height(wall, from), height(wall, to)];
    const width = distance(wall.start, wall.end);
    // The slack takes in ends that lie on the wall.
    const slack = 1e-6 * width;
    if (Math.abs(first - second) < slack || Math.min(first, second) > slack || Math.max(first, second) < -slack) {
        return undefined;
    }
    const share = first / (first - second);
    const along = turn(wall.normal, difference(between(from, to, share), wall.start));
    return along >= -slack && along <= width + slack ? { wall, share, outward: second > first } : undefined;
}
