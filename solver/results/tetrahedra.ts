import { insphere, orient3d } from 'robust-predicates';
import { moved, pointAt, vectorBy, type Vector } from '../geometry/vectors.js';
import type { Layout } from '../nodes/scattered.js';

interface Tetrahedron {
    corners: number[];
    /** Across the face opposite each corner. */
    neighbours: (Tetrahedron | undefined)[];
    gone: boolean;
}

const meshes = new WeakMap<Layout, Int32Array>();

/** Joins the nodes of a 3D domain into tetrahedra, for the panel and exports. */
export function tetrahedraOf(nodes: Layout): Int32Array {
    const mesh = meshes.get(nodes) ?? tetrahedralise(nodes);
    meshes.set(nodes, mesh);
    return mesh;
}

/** Delaunay's tetrahedra, by Bowyer and Watson (1981), less those outside. */
function tetrahedralise({ domain, count, points: cloud, spacing }: Layout): Int32Array {
    const frame: Vector[] = [[-1, -1, -1], [-1, 9, -1], [9, -1, -1], [-1, -1, 9]];
    const points = [...Array.from(spacing, (_, node) => pointAt(cloud, node)), ...frame.map(corner => moved(domain.box.low, corner, 1000 * domain.size))];
    const height = ([a, b, c, d]: number[]): number => orient3d(...points[a], ...points[b], ...points[c], ...points[d]);
    const swallows = ({ corners: [a, b, c, d] }: Tetrahedron, node: number): boolean =>
        insphere(...points[a], ...points[b], ...points[c], ...points[d], ...points[node]) < 0;
    let last: Tetrahedron = { corners: [0, 1, 2, 3].map(k => count + k), neighbours: [], gone: false };
    for (let node = 0; node < count; node++) {
        for (let next: Tetrahedron | undefined = last; next;) {
            last = next;
            next = last.neighbours[last.corners.findIndex((_, k) => height(last.corners.with(k, node)) < 0)];
        }
        last = insert(node, last, swallows);
    }
    const all = new Set([last]);
    all.forEach(({ neighbours }) => neighbours.forEach(neighbour => neighbour && all.add(neighbour)));
    const isKept = (corners: number[]): boolean => corners.every(corner => corner < count) && height(corners) > 1e-6 * spacing[corners[0]] ** 3
        && domain.contains(vectorBy(axis => corners.reduce((sum, corner) => sum + points[corner][axis], 0) / 4));
    // VTK orders the corners the other way round.
    return Int32Array.from([...all].filter(({ corners }) => isKept(corners)).flatMap(({ corners: [a, b, c, d] }) => [a, c, b, d]));
}

/** Clears every tetrahedron whose sphere holds the node, and joins the node to the walls of the hollow. */
function insert(node: number, holder: Tetrahedron, swallows: (tetrahedron: Tetrahedron, node: number) => boolean): Tetrahedron {
    const hollow = [holder];
    const unmatched = new Map<string, [Tetrahedron, number]>();
    let made = holder;
    holder.gone = true;
    for (const old of hollow) {
        for (let k = 0; k < 4; k++) {
            const beyond = old.neighbours[k];
            if (beyond && !beyond.gone && swallows(beyond, node)) {
                beyond.gone = true;
                hollow.push(beyond);
            }
            if (beyond?.gone) {
                continue;
            }
            made = { corners: old.corners.with(k, node), neighbours: [], gone: false };
            made.neighbours[k] = beyond;
            beyond?.neighbours.splice(beyond.neighbours.indexOf(old), 1, made);
            for (const face of [0, 1, 2, 3].filter(other => other !== k)) {
                const edge = made.corners.filter((_, i) => i !== k && i !== face).sort().join();
                const [partner, side] = unmatched.get(edge) ?? [];
                unmatched.set(edge, [made, face]);
                if (partner && side !== undefined) {
                    [made.neighbours[face], partner.neighbours[side]] = [partner, made];
                }
            }
        }
    }
    return made;
}
