import { covers, type Domain } from '../geometry/domain.js';
import { boundaryPointAt } from '../geometry/outline.js';
import type { PlaneDomain } from '../geometry/plane-domain.js';
import { evenly } from '../geometry/roots.js';
import { surfacePoints, volumePoints } from '../geometry/space-quadrature.js';
import { between, difference, distance, length, moved, pointAt, rightOf, turn, type Vector } from '../geometry/vectors.js';
import { meanSpacing } from '../nodes/count.js';
import { meshOf } from '../nodes/mesh.js';
import type { Facet } from '../nodes/node-set.js';
import type { Layout } from '../nodes/scattered.js';

/** A point of a cell, with the length or area that a unit of its parameters covers there. */
export interface CellPoint {
    point: Vector;
    weight: number;
    normal?: Vector;
}

export type Spot = Omit<CellPoint, 'weight'>;

/** A small piece of a place, as a map from the unit interval or square. */
export interface Cell {
    /** How many parameters it has: 0 for a single point. */
    dimension: number;
    at(u: number, v: number): CellPoint;
    /** The nodes at its corners, if it has no others. */
    corners?: readonly number[];
}

function straightCell(from: Vector, to: Vector, normal?: Vector): Cell {
    const weight = distance(from, to);
    return { dimension: 1, at: u => ({ point: between(from, to, u), weight, normal }) };
}

/** A triangle, swept from its apex to a side that may be curved. */
function fanCell(apex: Vector, side: (u: number) => Vector, slope: (u: number) => Vector): Cell {
    return {
        dimension: 2,
        at: (u, v) => {
            const rim = side(u);
            return { point: between(apex, rim, v), weight: v * turn(difference(rim, apex), slope(u)) };
        },
    };
}

const fillings = new WeakMap<Layout, Cell[]>();

/** Cells that fill the domain exactly, as fine as the nodes. */
export function domainCells(nodes: Layout): Cell[] {
    const cells = fillings.get(nodes) ?? fill(nodes);
    fillings.set(nodes, cells);
    return cells;
}

function fill(nodes: Layout): Cell[] {
    const { domain, points } = nodes;
    if (domain.dimension === 1) {
        const sorted = points[0].toSorted();
        return Array.from(sorted.subarray(1), (x, i) => straightCell([sorted[i], 0, 0], [x, 0, 0])).filter(cell => domain.contains(cell.at(0.5, 0).point));
    }
    if (domain.dimension === 3) {
        return pointCells(volumePoints(domain, meanSpacing(nodes)));
    }
    const curved = new Map(nodes.boundary.facets.filter(facet => !domain.patches[facet.patch].curve.straight)
        .map(facet => [facet.start * nodes.count + facet.end, facet]));
    const { triangles } = meshOf(nodes);
    const cells: Cell[] = [];
    for (let first = 0; first < triangles.length; first += 3) {
        const own = [triangles[first], triangles[first + 1], triangles[first + 2]], corners = own.map(node => pointAt(points, node));
        const facets = [0, 1, 2].map(k => curved.get(triangles[first + k] * nodes.count + triangles[first + (k + 1) % 3]));
        const fan = (apex: Vector, k: number): Cell => {
            const [facet, from, to] = [facets[k], corners[k], corners[(k + 1) % 3]];
            return facet ? curvedFan(domain, apex, facet) : fanCell(apex, u => between(from, to, u), () => difference(to, from));
        };
        if (facets.filter(Boolean).length > 1) {
            const centroid = between(between(corners[0], corners[1], 0.5), corners[2], 1 / 3);
            cells.push(fan(centroid, 0), fan(centroid, 1), fan(centroid, 2));
        } else {
            const k = Math.max(0, facets.findIndex(Boolean));
            cells.push(Object.assign(fan(corners[(k + 2) % 3], k), { corners: own }));
        }
    }
    return cells;
}

function curvedFan(domain: PlaneDomain, apex: Vector, { patch, from, to }: Facet): Cell {
    const { curve } = domain.patches[patch];
    return fanCell(apex, u => curve.at(from + u * (to - from)), u => moved([0, 0, 0], curve.velocity(from + u * (to - from)), to - from));
}

/** In 3D a rule is fitted to the whole shape, and each of its points is a cell. */
export function pointCells(points: readonly CellPoint[]): Cell[] {
    return points.map(point => ({ dimension: 0, at: () => ({ ...point }) }));
}

export function boundaryCells(nodes: Layout, patches: ReadonlySet<number>): Cell[] {
    const { domain, boundary } = nodes;
    if (domain.dimension === 3) {
        return pointCells(surfacePoints(domain, meanSpacing(nodes), patches));
    }
    if (domain.dimension === 1) {
        return [...patches].map(patch => ({ dimension: 0, at: () => ({ ...domain.patches[patch].sample, weight: 1 }) }));
    }
    return boundary.facets.filter(facet => patches.has(facet.patch)).map(({ patch, from, to }) => ({
        dimension: 1,
        at: u => {
            const [piece, s] = [domain.patches[patch], from + u * (to - from)];
            return { ...boundaryPointAt(piece, s), weight: length(piece.curve.velocity(s)) * Math.abs(to - from) };
        },
    }));
}

/** The shares of a segment that lie in the domain or along its boundary. */
export function spansInside(domain: Domain, from: Vector, to: Vector): [number, number][] {
    const stops = [0, ...domain.crossings(from, to).sort((a, b) => a - b), 1];
    return stops.slice(1).map((end, i): [number, number] => [stops[i], end])
        .filter(([start, end]) => end - start > 1e-12 && covers(domain, between(from, to, (start + end) / 2)));
}

/** Its normal points to the right of the way from `from` to `to`. */
export function segmentCells({ domain, count }: Layout, from: Vector, to: Vector): Cell[] {
    const perLength = Math.max(200, 2 * count ** (1 / domain.dimension));
    return spansInside(domain, from, to).flatMap(([start, end]) => {
        const points = evenly(start, end, Math.ceil((end - start) * perLength)).map(share => between(from, to, share));
        return points.slice(1).map((point, i) => straightCell(points[i], point, rightOf(difference(to, from))));
    });
}
