import type { BoundaryPoint } from './domain.js';
import type { Solid } from './primitives.js';
import type { TiledFace } from './tiled-body.js';
import { around, axes, between, boxAround, clamp, difference, distance, inner, length, moved, opposite, tangentsOf, unit, vectorBy, type Box, type Vector } from './vectors.js';

/** A whole smooth face of a primitive, as a map from the unit square. Its normals point out of the primitive. */
export interface MappedFace {
    sides: readonly string[];
    box: Box;
    /** The greatest lengths along u and v. */
    extents: [number, number];
    /** Whether each end of u, and of v, is an edge: not a seam or a pole. */
    rims: [[boolean, boolean], [boolean, boolean]];
    /** Of its curvature. */
    radius: number;
    /** The weight is the area that a unit of the parameters covers there. */
    at(u: number, v: number): BoundaryPoint & { weight: number };
    /** The parameters of its nearest point. */
    locate(point: Vector): [number, number];
}

export type Face = MappedFace | TiledFace;

/** Where a line crosses a face, in lengths of its direction. */
export interface Hit {
    along: number;
    face: Face;
}

/** A primitive in 3D. All but those from files are convex. */
export interface Body extends Solid {
    faces: Face[];
    /** Its centre, or the ends of its axis. A scan through these cannot miss it. */
    core: [Vector, Vector];
    /** It may leave out those that are not between `start` and `end`. */
    hits(origin: Vector, direction: Vector, start?: number, end?: number): Hit[];
}

const fullTurn = 2 * Math.PI;
const turnShare = (offset: Vector, [first, second]: readonly Vector[]): number => (Math.atan2(inner(offset, second), inner(offset, first)) / fullTurn + 1) % 1;

/** What is left of a line within several bounds, each an entry and an exit. */
function common(spans: (Hit[] | undefined)[]): Hit[] {
    let entry: Hit | undefined, exit: Hit | undefined;
    for (const span of spans) {
        if (span?.length === 0) {
            return span;
        }
        entry = span && (!entry || span[0].along > entry.along) ? span[0] : entry;
        exit = span && (!exit || span[1].along < exit.along) ? span[1] : exit;
    }
    return entry && exit && entry.along < exit.along ? [entry, exit] : [];
}

/** Between two parallel faces. Nothing if the line never leaves. */
function slab(start: number, rate: number, depth: number, low: Face, high: Face): Hit[] | undefined {
    const hits = [{ along: -start / rate, face: low }, { along: (depth - start) / rate, face: high }];
    return rate === 0 ? (start >= 0 && start <= depth ? undefined : []) : rate > 0 ? hits : hits.reverse();
}

/** Within a radius of the origin. */
function within(offset: Vector, direction: Vector, face: Face): Hit[] | undefined {
    const square = inner(direction, direction);
    const middle = square > 0 ? -inner(offset, direction) / square : 0;
    const room = face.radius ** 2 - length(moved(offset, direction, middle)) ** 2;
    return room <= 0 ? [] : square > 0 ? [-1, 1].map(side => ({ along: middle + side * Math.sqrt(room / square), face })) : undefined;
}

export function boxBody(low: Vector, high: Vector, sides: readonly string[]): Body {
    const size = difference(high, low);
    const faces = sides.map((side, index): MappedFace => {
        const axis = index >> 1, level = (index % 2 ? high : low)[axis];
        const [first, second] = axes.filter(other => other !== axis);
        const normal = vectorBy(other => (other === axis ? 2 * (index % 2) - 1 : 0));
        const along = (other: number, share: number): number => (share === 1 ? high[other] : low[other] + share * size[other]);
        const at: MappedFace['at'] = (u, v) =>
            ({ point: vectorBy(other => (other === axis ? level : along(other, other === first ? u : v))), normal, weight: size[first] * size[second] });
        return {
            sides: [side], at, box: { low: at(0, 0).point, high: at(1, 1).point }, extents: [size[first], size[second]],
                rims: [[true, true], [true, true]], radius: Infinity,
            locate: point => [clamp((point[first] - low[first]) / size[first]), clamp((point[second] - low[second]) / size[second])],
        };
    });
    const centre = between(low, high, 0.5);
    return {
        box: { low, high }, edges: [], faces, core: [centre, centre],
        contains: ([x, y, z]) => x >= low[0] && x <= high[0] && y >= low[1] && y <= high[1] && z >= low[2] && z <= high[2],
        hits: (origin, direction) =>
            common(axes.map(axis => slab(origin[axis] - low[axis], direction[axis], size[axis], faces[2 * axis], faces[2 * axis + 1]))),
    };
}

export function ballBody(centre: Vector, radius: number): Body {
    const box = { low: moved(centre, [1, 1, 1], -radius), high: moved(centre, [1, 1, 1], radius) };
    const face: MappedFace = {
        sides: [], box, radius, extents: [fullTurn * radius, Math.PI * radius], rims: [[false, false], [false, false]],
        at(u, v) {
            const ring = Math.sin(Math.PI * v);
            const normal: Vector = [ring * Math.cos(fullTurn * u), ring * Math.sin(fullTurn * u), Math.cos(Math.PI * v)];
            return { point: moved(centre, normal, radius), normal, weight: fullTurn * Math.PI * radius * radius * ring };
        },
        locate(point) {
            const offset = difference(point, centre);
            return [turnShare(offset, [[1, 0, 0], [0, 1, 0]]), Math.atan2(Math.hypot(offset[0], offset[1]), offset[2]) / Math.PI];
        },
    };
    return { box, edges: [], faces: [face], core: [centre, centre], contains: point => distance(point, centre) <= radius,
        hits: (origin, direction) => within(difference(origin, centre), direction, face) ?? [] };
}

export function cylinderBody(from: Vector, to: Vector, radius: number, sides: readonly string[]): Body {
    const [axis, height] = [unit(difference(to, from)), distance(from, to)];
    const tangents = tangentsOf(axis);
    const across = (offset: Vector): Vector => moved(offset, axis, -inner(offset, axis));
    const reach = vectorBy(k => radius * Math.sqrt(Math.max(0, 1 - axis[k] ** 2)));
    const boxOf = (...centres: Vector[]): Box => boxAround(centres.flatMap(centre => [moved(centre, reach, -1), moved(centre, reach, 1)]));
    const [base, cap] = [from, to].map((centre, end): MappedFace => ({
        sides: [sides[end]], box: boxOf(centre), extents: [fullTurn * radius, radius], rims: [[false, false], [false, true]], radius: Infinity,
        at: (u, v) => ({ point: moved(centre, around(tangents, fullTurn * u), v * radius),
            normal: end ? axis : opposite(axis), weight: fullTurn * v * radius * radius }),
        locate: point => [turnShare(difference(point, centre), tangents), clamp(length(across(difference(point, centre))) / radius)],
    }));
    const side: MappedFace = {
        sides: [sides[2]], box: boxOf(from, to), extents: [fullTurn * radius, height], rims: [[false, false], [true, true]], radius,
        at(u, v) {
            const normal = around(tangents, fullTurn * u);
            return { point: moved(between(from, to, v), normal, radius), normal, weight: fullTurn * radius * height };
        },
        locate: point => [turnShare(difference(point, from), tangents), clamp(inner(difference(point, from), axis) / height)],
    };
    return {
        box: side.box, edges: [], faces: [base, cap, side], core: [from, to],
        contains(point) {
            const offset = difference(point, from), along = inner(offset, axis);
            return along >= 0 && along <= height && length(across(offset)) <= radius;
        },
        hits(origin, direction) {
            const offset = difference(origin, from);
            return common([slab(inner(offset, axis), inner(direction, axis), height, base, cap), within(across(offset), across(direction), side)]);
        },
    };
}

export function nearestOnFace(face: Face, point: Vector): BoundaryPoint {
    return 'tiles' in face ? face.nearest(point) : face.at(...face.locate(point));
}
