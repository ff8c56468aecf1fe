import type { Choice } from '../../language/index.js';
import { Failure } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import type { Domain } from '../geometry/domain.js';
import { boundaryPointAt } from '../geometry/outline.js';
import type { PlaneDomain } from '../geometry/plane-domain.js';
import { between, cloudOf, pointAt, vectorBy } from '../geometry/vectors.js';
import { elementSupport } from '../stencils/supports.js';
import { singularPoints } from './corners.js';
import { refuseBeyondLimit } from './count.js';
import { meshOf } from './mesh.js';
import { everyNode, type NodeSet } from './node-set.js';

export function refinedCount(domain: Domain, { options: { refine }, range }: Choice, count: number): number {
    if (refine && domain.dimension !== 2) {
        throw new Failure('input', "'refine' splits triangles, so it is for 2D only. Use a larger 'count'.", range, 'argument');
    }
    refuseBeyondLimit(domain.dimension, refine ? 0.8 * count * 4 ** Number(refine) : 0, range);
    return count * 4 ** Number(refine);
}

/** Splits each triangle between the nodes in four, as often as the statement asks. Each split keeps the nodes of the one before. */
export function refined(geometry: Geometry, { options: { refine }, range }: Choice, coarsest: NodeSet): NodeSet {
    let nodes = refine ? evened(coarsest) : coarsest;
    for (let level = 0; level < Number(refine); level++) {
        refuseBeyondLimit(2, 3.9 * nodes.count, range);
        nodes = split(nodes, nodes.triangles?.linear ?? meshOf(nodes).triangles);
    }
    return refine ? { ...nodes, singular: singularPoints(geometry, nodes.boundary), description: coarsest.description.replace(/\)$/, `, refine: ${refine})`) } : nodes;
}

/** Every split copies a triangle's shape, so the inner nodes first move to the middle of their neighbours. */
function evened(given: NodeSet): NodeSet {
    let nodes = given;
    for (let round = 0; round < 4; round++) {
        const neighboursOf = elementSupport(meshOf(nodes).triangles, 3), points = Array.from(everyNode(nodes), node => pointAt(nodes.points, node));
        for (let sweep = 0; sweep < 3; sweep++) {
            for (let node = nodes.boundary.points.length; node < nodes.count; node++) {
                const others = neighboursOf(node)?.slice(1) ?? [], middle = vectorBy(axis => others.reduce((total, other) => total + points[other][axis], 0) / others.length);
                points[node] = others.length > 2 && nodes.domain.contains(middle) ? middle : points[node];
            }
        }
        nodes = { ...nodes, points: cloudOf(points) };
    }
    return nodes;
}

function split(nodes: NodeSet, triangles: Int32Array): NodeSet {
    const { boundary, count } = nodes, domain = nodes.domain as PlaneDomain, walls = boundary.points.length;
    // The boundary's nodes come first, so the middles of its facets move the inner ones up.
    const renumbered = (node: number): number => (node < walls ? node : node + boundary.facets.length);
    const middles = boundary.facets.map(({ patch, from, to }) => boundaryPointAt(domain.patches[patch], (from + to) / 2));
    const points = [...boundary.points, ...middles.map(({ point }) => point), ...Array.from({ length: count - walls }, (_, i) => pointAt(nodes.points, walls + i))];
    const spacing = [...nodes.spacing.subarray(0, walls), ...boundary.facets.map(({ start }) => nodes.spacing[start]), ...nodes.spacing.subarray(walls)];
    const key = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
    const known = new Map(boundary.facets.map(({ start, end }, facet) => [key(start, end), walls + facet]));
    const middleOf = (a: number, b: number): number => {
        if (!known.has(key(a, b))) {
            known.set(key(a, b), points.push(between(pointAt(nodes.points, a), pointAt(nodes.points, b), 0.5)) - 1);
            spacing.push((nodes.spacing[a] + nodes.spacing[b]) / 2);
        }
        return known.get(key(a, b)) as number;
    };
    const linear: number[] = [], quadratic: number[] = [];
    for (let at = 0; at < triangles.length; at += 3) {
        const [a, b, c] = [0, 1, 2].map(k => renumbered(triangles[at + k])), [ab, bc, ca] = [0, 1, 2].map(k => middleOf(triangles[at + k], triangles[at + (k + 1) % 3]));
        linear.push(a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca);
        quadratic.push(a, b, c, ab, bc, ca);
    }
    return {
        ...nodes, count: points.length, points: cloudOf(points), spacing: Float64Array.from(spacing, h => h / 2), resolution: nodes.resolution / 2,
        triangles: { linear: Int32Array.from(linear), quadratic: Int32Array.from(quadratic) },
        boundary: {
            points: points.slice(0, walls + middles.length),
            contacts: [...boundary.contacts, ...middles.map(({ normal }, facet) => [{ patch: boundary.facets[facet].patch, normal }])],
            facets: boundary.facets.flatMap((facet, k) => [{ ...facet, end: walls + k, to: (facet.from + facet.to) / 2 }, { ...facet, start: walls + k, from: (facet.from + facet.to) / 2 }]),
        },
    };
}
