import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { nextCorner } from '../geometry/triangles.js';
import type { Mesh } from '../protocol.js';
import type { Layout } from './scattered.js';

const meshes = new WeakMap<Layout, Mesh>();

/** Joins the nodes of a 2D domain into triangles, for plots, integrals and exports. Only a few supports of stencils need them to solve. */
export function meshOf(nodes: Layout): Mesh {
    const mesh = meshes.get(nodes) ?? triangulate(nodes);
    meshes.set(nodes, mesh);
    return mesh;
}

function triangulate({ domain, count, points: [x, y], boundary: { facets } }: Layout): Mesh {
    // Four far corners keep the boundary off the hull, where nodes in a row would give slivers.
    const frame = [-2, -2, 3, -2, 3, 3, -2, 3];
    const coordinates = new Float64Array(2 * count + frame.length);
    for (let i = 0; i < count; i++) {
        coordinates[2 * i] = (x[i] - domain.box.low[0]) / domain.size;
        coordinates[2 * i + 1] = (y[i] - domain.box.low[1]) / domain.size;
    }
    coordinates.set(frame, 2 * count);
    const delaunay = new Delaunator(coordinates);
    new Constrainautor(delaunay, facets.map(({ start, end }) => [start, end]));

    // Delaunator's triangles run clockwise, so the one inside a facet holds it backward. The rest are reached from those.
    const { triangles: corners, halfedges } = delaunay;
    const key = (from: number, to: number): number => from * (count + 4) + to;
    const walls = new Set(facets.map(({ start, end }) => key(end, start)));
    const isWall = (edge: number): boolean => walls.has(key(corners[edge], corners[nextCorner(edge)]));
    const inside = new Uint8Array(corners.length / 3);
    const pending: number[] = [];
    const reach = (edge: number): void => {
        const triangle = Math.floor(edge / 3);
        if (edge >= 0 && !inside[triangle]) {
            inside[triangle] = 1;
            pending.push(triangle);
        }
    };
    corners.forEach((_, edge) => isWall(edge) && reach(edge));
    for (let triangle = pending.pop(); triangle !== undefined; triangle = pending.pop()) {
        for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            if (!isWall(edge)) {
                reach(halfedges[edge]);
            }
        }
    }
    const triangles: number[] = [];
    inside.forEach((kept, t) => kept && triangles.push(corners[3 * t], corners[3 * t + 2], corners[3 * t + 1]));
    if (triangles.some(corner => corner >= count)) {
        throw new Error('the boundary nodes do not enclose the domain');
    }
    return { x, y, triangles: Int32Array.from(triangles), edges: Int32Array.from(facets.flatMap(({ start, end }) => [start, end])) };
}
