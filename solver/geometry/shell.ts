// From loose triangles to a closed surface.
import { counted, type Figure, limits, Unreadable } from '../../language/index.js';
import { formatPoint } from '../failure.js';
import { nextCorner } from './triangles.js';
import { sizeOf, Welder } from './welding.js';

export interface Facet {
    corners: readonly (readonly number[])[];
    sides: string[];
}

/** Vertices this close, as a share of the solid, are the same. The second is tried if the first leaves a leak. */
const reaches = [1e-9, 2e-6];

export function refuseManyTriangles(count: number): void {
    if (count > limits.triangles) {
        throw new Unreadable(`it has ${counted(count, 'triangle')}, and the limit is ${limits.triangles.toLocaleString('en-US')}`);
    }
}

/** Throws `Unreadable`, with the end of a sentence about the file. */
export function solidFigure(facets: readonly Facet[], stamp: string): Figure {
    refuseManyTriangles(facets.length);
    const size = facets.length > 0 ? sizeOf(facets.flatMap(({ corners }) => corners)) : 0;
    if (!(size > 0 && size < Infinity)) {
        throw new Unreadable(size === 0 ? 'it holds no triangles' : 'it has a coordinate that is not a number');
    }
    let leak: number[] = [];
    for (const reach of reaches) {
        const welder = new Welder(reach * size), { points } = welder, numbered = facets.map(({ corners, sides }) => ({ corners: corners.map(corner => welder.numberOf(corner)), sides }));
        // A triangle that is listed twice counts once.
        const kept = [...new Map(numbered.filter(({ corners }) => new Set(corners).size === 3).map(facet => [facet.corners.toSorted().join(), facet])).values()];
        const triangles = Int32Array.from(kept.flatMap(({ corners }) => corners)), sharing = sidesByEdge(triangles, points.length), open = [...sharing.values()].find(sides => sides.length % 2 === 1);
        if (!open) {
            orient(triangles, sharing, points.length);
            const names = [...new Map(kept.map(({ sides }) => [sides.join(), sides])).values()], places = new Map(names.map((sides, place) => [sides.join(), place]));
            return { stamp, size, sides: [...new Set(names.flat())], surface: { vertices: Float64Array.from(points.flat()), triangles, names, nameOf: Int32Array.from(kept, ({ sides }) => places.get(sides.join()) ?? 0) } };
        }
        leak = points[triangles[open[0]]].map((place, axis) => (place + points[triangles[nextCorner(open[0])]][axis]) / 2);
    }
    throw new Unreadable(`its surface is not closed: it leaks at ${formatPoint(leak, 3, size)}, where an edge has a triangle on one side only. Mend the hole`);
}

function edgeKey(triangles: Int32Array, at: number, vertices: number): number {
    return Math.min(triangles[at], triangles[nextCorner(at)]) * vertices + Math.max(triangles[at], triangles[nextCorner(at)]);
}

function sidesByEdge(triangles: Int32Array, vertices: number): Map<number, number[]> {
    const sharing = new Map<number, number[]>();
    triangles.forEach((_, at) => {
        const key = edgeKey(triangles, at, vertices), sides = sharing.get(key) ?? [];
        sides.push(at);
        sharing.set(key, sides);
    });
    return sharing;
}

/** Turns triangles, in place, to run the same way round as their neighbours. The file's normals are never read. */
function orient(triangles: Int32Array, sharing: ReadonlyMap<number, number[]>, vertices: number): void {
    const turned = new Int8Array(triangles.length / 3);
    for (const seed of turned.keys()) {
        const found = turned[seed] ? [] : [seed];
        turned[seed] ||= 1;
        for (const k of found) {
            for (let at = 3 * k; at < 3 * k + 3; at++) {
                const pair = sharing.get(edgeKey(triangles, at, vertices)) ?? [], other = pair[0] + pair[1] - at, neighbour = Math.floor(other / 3);
                if (pair.length === 2 && !turned[neighbour]) {
                    turned[neighbour] = triangles[other] === triangles[at] ? -turned[k] : turned[k];
                    found.push(neighbour);
                }
            }
        }
    }
    turned.forEach((way, k) => way < 0 && triangles.subarray(3 * k, 3 * k + 3).reverse());
}
