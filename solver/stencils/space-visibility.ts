import { nearestOnFace, type Hit } from '../geometry/bodies.js';
import type { SpaceDomain } from '../geometry/space-domain.js';
import { difference, inner, length, moved, opposite, type Vector } from '../geometry/vectors.js';
import type { BoundaryNodes } from '../nodes/node-set.js';
import { gentle, type SightTest } from './visibility.js';

/** Stands for all of a patch that faces about the same way. */
interface Wall {
    points: Vector[];
    /** At the first point. */
    normal: Vector;
    /** How far the rest of it may curve away. */
    slack: number;
    /** Filled in as pairs are met. */
    faces: Map<Wall, boolean>;
}

/** The rule of `Obstacles` in 3D: a line is blocked where it leaves the domain and comes back through a wall that faces the first. */
export class SpaceObstacles {
    private readonly wallsAt: Wall[][];

    constructor(private readonly domain: SpaceDomain, { points, contacts }: BoundaryNodes) {
        const walls = new Map<string, Wall>();
        this.wallsAt = contacts.map((touching, node) => touching.map(({ patch, normal }) => {
            const key = `${patch} ${normal.map(part => Math.round(6 * part + 0.013))}`;
            const { radius } = domain.patches[patch].sheet.face;
            const wall: Wall = walls.get(key) ?? { points: [], normal, slack: radius < Infinity ? 0.04 * Math.min(radius, domain.size) : -100 * domain.tolerance, faces: new Map() };
            walls.set(key, wall);
            wall.points.push(points[node]);
            return wall;
        }));
    }

    among(boundaryNodes: readonly number[]): SightTest | undefined {
        const near = new Set<Wall>();
        boundaryNodes.forEach(node => this.wallsAt[node].forEach(wall => near.add(wall)));
        const walls = [...near];
        return walls.some(a => walls.some(b => facing(a, b))) ? (from, to) => this.sees(from, to) : undefined;
    }

    private sees(from: Vector, to: Vector): boolean {
        const direction = difference(to, from);
        const outward = ({ face, along }: Hit, leaving: boolean): Vector => {
            const { normal } = nearestOnFace(face, moved(from, direction, along));
            return inner(normal, direction) > 0 === leaving ? normal : opposite(normal);
        };
        // Most lines meet the boundary once or never, which is quickly seen.
        const met = this.domain.bodies.flatMap(body => body.hits(from, direction, -2e-6, 1 + 2e-6)).map(({ along }) => along).filter(along => along > -2e-6 && along < 1 + 2e-6);
        return length(direction) === 0 || !(Math.max(...met) - Math.min(...met) > 1e-12) || !this.domain.chords(from, direction).some(({ exit }, i, chords) =>
            i + 1 < chords.length && exit.along > -1e-6 && chords[i + 1].entry.along < 1 + 1e-6
                && inner(outward(exit, true), outward(chords[i + 1].entry, false)) < gentle);
    }
}

function facing(a: Wall, b: Wall): boolean {
    let known = a.faces.get(b);
    if (known === undefined) {
        const beyond = (wall: Wall, other: Wall): boolean => other.points.some(point => inner(difference(point, wall.points[0]), wall.normal) > -wall.slack);
        a.faces.set(b, known = inner(a.normal, b.normal) < gentle && beyond(a, b) && beyond(b, a));
    }
    return known;
}
