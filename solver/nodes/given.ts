// The user's own points.
import { type Choice, counted, type PointList } from '../../language/index.js';
import { Failure, formatPoint, type Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import type { Domain } from '../geometry/domain.js';
import { samplesBetween } from '../geometry/loops.js';
import { cloudOf, distance, vector, type Vector } from '../geometry/vectors.js';
import { boundaryNodes, type Spacing, spreadAlong } from './boundary-nodes.js';
import { singularPoints } from './corners.js';
import { refuseBeyondLimit, spacingForCount } from './count.js';
import { nearestIn } from './nearest.js';
import type { BoundaryNodes, NodeSet } from './node-set.js';
import { PointTree } from './point-tree.js';
import { surfaceNodes } from './surface-nodes.js';

/** As shares of the domain's size and of the local spacing: a point this near the boundary is on it. */
const [onWall, nearWall] = [1e-5, 0.03];

export function givenCount(domain: Domain, { options, range }: Choice): number {
    const { length } = (options.path as PointList).points;
    refuseBeyondLimit(domain.dimension, length, range, true);
    return length;
}

export function givenNodes(geometry: Geometry, choice: Choice, warn: Warn): NodeSet {
    const { domain, domain: { dimension, size } } = geometry, { points: listed, lines } = choice.options.path as PointList, tree = new PointTree(domain.box), { range } = choice;
    const mean = spacingForCount(domain, givenCount(domain, choice)), repeats: string[] = [], where = (point: Vector, k: number): string => `${formatPoint(point, dimension, size)} on line ${lines[k]}`;
    listed.map(vector).forEach((point, k) => {
        if (!domain.contains(point) && !domain.nearestBoundary(point, Math.max(onWall * size, nearWall * mean))) {
            throw new Failure('input', `The point ${where(point, k)} of this file lies outside the domain.`, range, 'outside');
        }
        return tree.search(point, 1e-9 * size) > 0 ? repeats.push(where(point, k)) : tree.add(point);
    });
    const neighbours = [2, 8, 18][dimension - 1], all = Array.from({ length: tree.count }, (_, k) => tree.point(k));
    if (all.length <= neighbours) {
        throw new Failure('input', `This file has only ${counted(all.length, 'distinct point')}, which are too few for a stencil.`, range, 'too-few-nodes');
    }
    if (repeats.length > 0) {
        warn(`${counted(repeats.length, 'duplicate point')} of this file ${repeats.length > 1 ? 'are merged, the first' : 'is merged:'} ${repeats[0]}.`, range);
    }
    const spacings = all.map(point => {
        let count = 0;
        for (let radius = mean; count <= neighbours; radius *= 1.5) {
            count = tree.search(point, radius);
        }
        return Math.sqrt(tree.squares.slice(0, count).sort()[neighbours]) / [1, 1.6, 1.6][dimension - 1];
    });
    const spacing: Spacing = point => spacings[nearestIn(tree, point, mean)], feet = all.map((point, k) => domain.nearestBoundary(point, nearWall * spacings[k])?.point);
    const boundary = boundaryThrough(domain, feet.filter(foot => foot !== undefined), spacing), points = [...boundary.points, ...all.filter((_, k) => !feet[k])];
    return {
        domain, boundary, count: points.length, points: cloudOf(points), spacing: Float64Array.from(points, spacing), resolution: mean,
        singular: singularPoints(geometry, boundary), description: `file("${(choice.options.path as PointList).name}")`,
    };
}

/** With every corner, and with more nodes wherever the given ones leave a gap. */
function boundaryThrough(domain: Domain, given: readonly Vector[], spacing: Spacing): BoundaryNodes {
    if (domain.dimension !== 2) {
        return domain.dimension === 3 ? surfaceNodes(domain, point => (given.length > 0 ? 1.4 : 1) * spacing(point), () => undefined, given) : boundaryNodes(domain, () => []);
    }
    const stops = domain.patches.map((): number[] => []);
    given.flatMap(point => domain.loops.nearest(point) ?? []).forEach(({ arc: { stretch }, s }) => [stretch, domain.patches[stretch].seam ? stretch : domain.patches[stretch].twin ?? stretch].forEach(patch => stops[patch].push(s)));
    return boundaryNodes(domain, (piece, patch) => {
        const at = (s: number): Vector => piece.curve.at(s), isApart = (a: number, b: number): boolean => distance(at(a), at(b)) > nearWall * spacing(at(a));
        const kept = stops[patch].sort((a, b) => (a - b) * (piece.to - piece.from)).filter((s, k, all) => isApart(s, all[k - 1] ?? piece.from) && isApart(s, piece.to)), ends = [piece.from, ...kept, piece.to];
        return ends.slice(1).flatMap((to, k) => {
            const more = spreadAlong(at, samplesBetween({ curve: piece.curve, from: ends[k], to }), spacing, 1, () => undefined);
            return [...(more.length > 1 || kept.length === 0 ? more : []), to];
        }).slice(0, -1);
    });
}
