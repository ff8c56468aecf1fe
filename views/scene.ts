// Surfaces and cut solids, as triangles in space.
import type { FieldPlot, Solid } from '../solver/protocol.js';
import { extentOf } from './numbers.js';

export interface Scene {
    /** x, y, z and the value of each corner, three corners at a time. */
    corners: Float32Array;
    /** The true ends of each axis, and half its length in the scene, whose centre is the origin and whose size is about 1. */
    extents: number[][];
    halves: number[];
    names: string[];
}

function framed(places: readonly Float64Array[], names: string[], height?: { range: readonly number[]; half: number }): Omit<Scene, 'corners'> & { placed: Float64Array[] } {
    const extents = places.map((own, axis) => (axis === 2 && height ? [...height.range] : extentOf(own))), size = Math.hypot(...extents.slice(0, height ? 2 : 3).map(([low, high]) => high - low));
    const halves = extents.map(([low, high], axis) => (axis === 2 && height ? height.half : (high - low) / size / 2));
    return { extents, halves, names, placed: places.map((own, axis) => own.map(place => halves[axis] * Math.max(-1, Math.min(1, 2 * (place - extents[axis][0]) / (extents[axis][1] - extents[axis][0]) - 1)))) };
}

/** @param range of the heights, past which they are levelled */
export function surfaceScene({ mesh, axisNames = ['x', 'y'] }: FieldPlot, values: Float64Array, range: readonly number[]): Scene {
    const { placed, ...frame } = framed([mesh.x, mesh.y, values], [...axisNames, ''], { range, half: 0.2 }), parts = [...placed, values];
    return { ...frame, corners: new Float32Array(4 * mesh.triangles.length).map((_, i) => parts[i & 3][mesh.triangles[i >> 2]]) };
}

const skins = new WeakMap<Int32Array, number[][]>();

/** The faces that belong to one tetrahedron only. */
function skinOf(tetrahedra: Int32Array): number[][] {
    const open = new Map<string, number[]>();
    for (let i = 0; i < tetrahedra.length && !skins.has(tetrahedra); i++) {
        const face = [1, 2, 3].map(k => tetrahedra[i - i % 4 + (i + k) % 4]).sort((a, b) => a - b), key = face.join();
        if (!open.delete(key)) {
            open.set(key, face);
        }
    }
    return skins.get(tetrahedra) ?? skins.set(tetrahedra, [...open.values()]).get(tetrahedra) as number[][];
}

/** The solid less what lies past `share` of the way along an axis. For x and y that is the low side, which faces the first view. */
export function solidScene({ points, tetrahedra }: Solid, values: Float64Array, [axis, share]: readonly number[]): Scene {
    const { placed, ...frame } = framed(points, ['x', 'y', 'z']), parts = [...placed, values], corners: number[] = [];
    const past = placed[axis].map(place => (axis === 2 ? 1 : -1) * (place - frame.halves[axis] * (2 * share - 1)) - 1e-9);
    const crossing = (a: number, b: number): number[] => parts.map(part => part[a] + (part[b] - part[a]) * past[a] / (past[a] - past[b]));
    const add = (polygon: number[][]): void => polygon.slice(2).forEach((corner, k) => corners.push(...polygon[0], ...polygon[k + 1], ...corner));
    skinOf(tetrahedra).forEach(face => add(face.flatMap((a, k) => [...(past[a] <= 0 ? [parts.map(part => part[a])] : []), ...(past[a] > 0 === past[face[(k + 1) % 3]] > 0 ? [] : [crossing(a, face[(k + 1) % 3])])])));
    for (let first = 0; first < tetrahedra.length; first += 4) {
        const own = tetrahedra.subarray(first, first + 4), gone = own.reduce((count, node) => count + Number(past[node] > 0), 0);
        if (gone % 4 > 0) {
            const [kept, cut] = [false, true].map(side => [...own].filter(node => past[node] > 0 === side));
            add(kept.flatMap((a, k) => (k % 2 ? cut.toReversed() : cut).map(b => crossing(a, b))));
        }
    }
    return { ...frame, corners: Float32Array.from(corners) };
}
