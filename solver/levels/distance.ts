// Makes a level set a signed distance again, and leaves its zero where it is.
import type { Orders, SourceRange } from '../../language/index.js';
import { addMultiple, combination } from '../algebra/arrays.js';
import { matrixProduct } from '../algebra/sparse.js';
import { axes, between, cloudOf, difference, distance, inner, length, moved, pointAt, unit, vector, type Vector } from '../geometry/vectors.js';
import type { Sampler } from '../methods/method.js';
import { splinePlan, splineStencils } from '../methods/splines.js';
import { nearestIn } from '../nodes/nearest.js';
import { everyNode, type NodeSet } from '../nodes/node-set.js';
import { PointTree } from '../nodes/point-tree.js';
import { along, valueOrders } from '../stencils/functionals.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';

/** Two neighbouring nodes. */
export type Edge = readonly [number, number];

/** Within this many spacings of the zero, the nearest point of it is found exactly. */
const band = 7;
const passes = 8;

export function readSlopes(sampler: Sampler, points: readonly Vector[], dimension: number): { value: number; slope: Vector }[] {
    const [values, ...slopes] = sampler.at({ cloud: cloudOf(points) }, [valueOrders, ...axes.slice(0, dimension).map(axis => along(axis, 1))].map((orders: Orders) => ({ field: 0, orders })));
    return points.map((_, i) => ({ value: values[i], slope: vector(slopes.map(one => one[i])) }));
}

/** Where the straight line between each edge's values is zero. */
export function crossingsOf({ points }: NodeSet, values: Float64Array, cut: readonly Edge[]): Vector[] {
    return cut.map(([a, b]) => between(pointAt(points, a), pointAt(points, b), values[a] / (values[a] - values[b])));
}

/** Newton's method takes each point to the zero, and along it toward its target (Chopp, 2001). One that does not settle, as at a kink, has no normal. */
function settled(sampler: Sampler, dimension: number, starts: readonly Vector[], spacings: readonly number[], targets?: readonly Vector[]): { point: Vector; normal?: Vector }[] {
    let points = starts, found: { point: Vector; normal?: Vector }[] = [];
    for (let pass = 0; pass < (targets ? passes : 3); pass++) {
        found = readSlopes(sampler, points, dimension).map(({ value, slope }, i) => {
            const normal = unit(slope), gap = value / length(slope), way = targets ? difference(targets[i], points[i]) : vector([0]);
            // On the outside of a bend a whole step along it would overshoot.
            const sideways = moved(way, normal, -inner(way, normal)), point = moved(moved(points[i], normal, -gap), sideways, 1 / (1 + 0.1 * length(way) / spacings[i]));
            return distance(point, starts[i]) < 1.5 * spacings[i] ? { point, normal: distance(point, points[i]) < 0.02 * spacings[i] ? normal : undefined } : { point: starts[i] };
        });
        points = found.map(({ point }) => point);
    }
    return found;
}

/** @param cut the edges that the zero crosses, of which there must be some */
export function byNearestPoints(nodes: NodeSet, values: Float64Array, sampler: Sampler, cut: readonly Edge[]): Float64Array {
    const { spacing, points, domain: { dimension, box } } = nodes, crossings = crossingsOf(nodes, values, cut), tree = new PointTree(box), seeds: { point: Vector; normal?: Vector }[] = [];
    settled(sampler, dimension, crossings, cut.map(([a]) => spacing[a])).forEach((seed, i) => {
        const point = seed.normal ? seed.point : crossings[i];
        // The tree cannot hold many points in one place.
        if (tree.search(point, 0.05 * spacing[cut[i][0]]) === 0) {
            tree.add(point);
            seeds.push({ ...seed, point });
        }
    });
    let reach = 0;
    const nearest = Array.from(spacing, (h, node) => {
        const seed = seeds[nearestIn(tree, pointAt(points, node), Math.max(h, reach + 1.5 * h))];
        reach = distance(seed.point, pointAt(points, node));
        return seed;
    });
    const distances = Float64Array.from(nearest, ({ point, normal }, node) => {
        // Each seed stands for a small flat piece of the zero.
        const way = difference(pointAt(points, node), point), across = normal ? inner(way, normal) : length(way);
        return Math.hypot(across, Math.max(0, Math.sqrt(Math.max(0, inner(way, way) - across ** 2)) - 0.5 * spacing[node]));
    });
    const near = [...distances.keys()].filter(node => distances[node] < band * spacing[node] && nearest[node].normal), targets = near.map(node => pointAt(points, node));
    settled(sampler, dimension, near.map(node => nearest[node].point), near.map(node => spacing[node]), targets).forEach(({ point, normal }, i) => {
        distances[near[i]] = normal ? Math.abs(inner(difference(targets[i], point), normal)) : distances[near[i]];
    });
    return distances.map((value, node) => Math.sign(values[node]) * value);
}

/** Steps in a false time toward a slope of 1 (Sussman and others, 1994). As Mai-Cao (2008) prints it this is unstable, so a little diffusion is added. */
export function byMarching(nodes: NodeSet, range: SourceRange): (values: Float64Array) => Float64Array {
    const { spacing, domain: { dimension }, boundary } = nodes, own = axes.slice(0, dimension), step = spacing.reduce((a, b) => Math.min(a, b)) / 2;
    const reading = { nodes, rows: everyNode(nodes), derivatives: [1, 2].flatMap(order => own.map(axis => along(axis, order))), onProgress: (): void => undefined };
    const { operator } = splineStencils(new Neighbourhoods(nodes, []), splinePlan(reading, 4), reading, range);
    return start => {
        const signs = start.map((value, node) => value / Math.hypot(value, spacing[node])), rate = (values: Float64Array): Float64Array => {
            const [slopes, bends] = [1, 2].map(order => own.map(axis => matrixProduct(operator(along(axis, order)), values)));
            return signs.map((sign, node) => (node < boundary.points.length ? 0
                : sign * (1 - Math.hypot(...slopes.map(one => one[node]))) + 0.1 * spacing[node] * Math.abs(sign) * bends.reduce((total, one) => total + one[node], 0)));
        };
        return Array.from({ length: passes }).reduce((values: Float64Array) => {
            const stages = [0.5, 0.5, 1].reduce((all, share) => [...all, rate(combination([1, share * step], [values, all[all.length - 1]]))], [rate(values)]);
            return addMultiple(combination([1, 2, 2, 1].map(weight => weight * step / 6), stages), 1, values);
        }, start);
    };
}
