// A solid that is bounded by triangles, as one from a file is.
import { counted, limits, type SourceRange, type Surface } from '../../language/index.js';
import { Failure } from '../failure.js';
import type { Body, Hit } from './bodies.js';
import { BoxTree } from './box-tree.js';
import type { BoundaryPoint } from './domain.js';
import { areaOf, hitOnTriangle, nearestOnTriangle, nextCorner, pointOf, type Triangle } from './triangles.js';
import { between, type Box, boxAround, difference, distance, distanceToBox, inner, length, unit, type Vector } from './vectors.js';

export interface Tile {
    corners: Triangle;
    normal: Vector;
    box: Box;
    face: number;
    /** Of the curved face that the tiles stand for. */
    radius: number;
}

/** Triangles that meet without a crease, and have the same names. */
export interface TiledFace {
    sides: readonly string[];
    box: Box;
    /** The least of its tiles'. */
    radius: number;
    tiles: Tile[];
    /** Its edges, as unbroken lines of points. Their ends are corners. */
    rims: Vector[][];
    nearest(point: Vector): BoundaryPoint & { tile: Tile };
}

/** The cosine of the angle between normals past which two triangles meet at an edge of the solid. */
const crease = Math.cos(0.55);
/** No drawing has edges along this direction, so a ray along it misses them. */
const skew = unit([0.5377, 0.3188, 0.7803]);

export function tiledBody({ vertices, triangles, nameOf, names }: Surface, range: SourceRange): Body {
    const points = Array.from({ length: vertices.length / 3 }, (_, i): Vector => [vertices[3 * i], vertices[3 * i + 1], vertices[3 * i + 2]]), box = boxAround(points), size = distance(box.low, box.high);
    const all = Array.from(nameOf, (_, k): Tile => {
        const corners: Triangle = [points[triangles[3 * k]], points[triangles[3 * k + 1]], points[triangles[3 * k + 2]]];
        return { corners, normal: unit(areaOf(corners)), box: boxAround(corners), face: -1, radius: Infinity };
    });
    const isReal = ({ corners }: Tile): boolean => length(areaOf(corners)) > 1e-15 * size * size, across = neighboursIn(triangles, points.length), members: number[][] = [];
    for (const seed of all.keys()) {
        if (all[seed].face >= 0 || !isReal(all[seed])) {
            continue;
        }
        const found = [seed];
        all[seed].face = members.push(found) - 1;
        for (const k of found) {
            across.subarray(3 * k, 3 * k + 3).forEach((other, side) => {
                if (other >= 0 && nameOf[other] === nameOf[k] && isReal(all[other]) && inner(all[k].normal, all[other].normal) > crease) {
                    all[k].radius = Math.min(all[k].radius, radiusAcross(all[k], all[other], side));
                    found.push(...(all[other].face < 0 ? [other] : []));
                    all[other].face = all[k].face;
                }
            });
        }
    }
    if (members.length > limits.faces) {
        throw new Failure('input', `This surface is creased into ${counted(members.length, 'face')}, and the limit is ${limits.faces.toLocaleString('en-US')}. Smooth it first.`, range, 'limit');
    }
    const faces = members.map(own => faceOf(own.map(k => all[k]), names[nameOf[own[0]]], own.flatMap(k => [0, 1, 2].filter(side => all[across[3 * k + side]]?.face !== all[k].face)
        .map(side => ({ from: all[k].corners[side], to: all[k].corners[(side + 1) % 3], beyond: all[across[3 * k + side]]?.face })))));
    const tree = new BoxTree(all.filter(({ face }) => face >= 0)), centre = between(box.low, box.high, 0.5);
    return {
        box, faces, edges: [], core: [centre, centre],
        contains(point) {
            let inside = false;
            if (distanceToBox(box, point) === 0) {
                tree.along(point, skew, 0, Infinity, 1e-12 * size, ({ corners }) => { inside = inside !== hitOnTriangle(corners, point, skew, 0) > 0; });
            }
            return inside;
        },
        hits(origin, direction, start = -Infinity, end = Infinity) {
            const hits: Hit[] = [], way = unit(direction);
            tree.along(origin, direction, start, end, 1e-9 * size, ({ corners, normal, face }) => {
                const along = hitOnTriangle(corners, origin, direction, 1e-9);
                if (!Number.isNaN(along) && Math.abs(inner(normal, way)) >= 1e-9) {
                    hits.push({ along, face: faces[face] });
                }
            });
            return hits;
        },
    };
}

/** For each side of each triangle, the triangle across it, or −1. */
function neighboursIn(triangles: Int32Array, vertices: number): Int32Array {
    const endOf = (at: number): number => triangles[nextCorner(at)], owners = new Map<number, number>();
    triangles.forEach((start, at) => owners.set(start * vertices + endOf(at), Math.floor(at / 3)));
    return triangles.map((start, at) => owners.get(endOf(at) * vertices + start) ?? -1);
}

/** A chord of a circle is as long as the radius times the turn to the next. */
function radiusAcross({ corners, normal }: Tile, other: Tile, side: number): number {
    const heights = [corners, other.corners].map(own => 2 * length(areaOf(own)) / distance(corners[side], corners[(side + 1) % 3])), turn = distance(normal, other.normal);
    return turn < 1e-4 ? Infinity : Math.max(...heights) / turn;
}

interface Rim {
    from: Vector;
    to: Vector;
    beyond?: number;
}

function faceOf(tiles: Tile[], sides: readonly string[], edges: readonly Rim[]): TiledFace {
    const tree = new BoxTree(tiles), leaving = new Map(edges.map(edge => [edge.from, edge])), left = new Set(edges), rims: Vector[][] = [];
    const after = (edge: Rim): Rim | undefined => [leaving.get(edge.to)]
        .find(next => next && next.beyond === edge.beyond && inner(unit(difference(edge.to, edge.from)), unit(difference(next.to, next.from))) > crease);
    const followers = new Set(edges.map(after));
    for (const first of [...edges.filter(edge => !followers.has(edge)), ...edges]) {
        const line = [first.from];
        for (let edge: Rim | undefined = first; edge && left.delete(edge); edge = after(edge)) {
            line.push(edge.to);
        }
        rims.push(...(line.length > 1 ? [line] : []));
    }
    return {
        sides, tiles, rims, box: boxAround(tiles.flatMap(({ box }) => [box.low, box.high])), radius: tiles.reduce((least, { radius }) => Math.min(least, radius), Infinity),
        nearest(point) {
            let best = { point, normal: tiles[0].normal, tile: tiles[0], gap: Infinity };
            tree.cheapest(point, 1, tile => {
                const foot = nearestOnTriangle(tile.corners, tile.normal, point), gap = distance(foot, point);
                best = gap < best.gap ? { point: foot, normal: tile.normal, tile, gap } : best;
                return gap;
            });
            return { point: best.point, normal: best.normal, tile: best.tile };
        },
    };
}

/** The point of a face nearest another, moved just within its tile, where there is no doubt which side is which. */
export function withinTile(face: TiledFace, point: Vector): BoundaryPoint {
    const { point: foot, normal, tile } = face.nearest(point);
    return { point: between(foot, pointOf(tile.corners), 1e-4), normal };
}
