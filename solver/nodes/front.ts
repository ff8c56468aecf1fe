import { randomStream } from '../algebra/random.js';
import type { Domain } from '../geometry/domain.js';
import { byAxis, type Cloud, type Vector } from '../geometry/vectors.js';
import type { Spacing } from './boundary-nodes.js';
import { PointTree } from './point-tree.js';

/** No node comes closer to another than this many spacings. */
const exclusion = 0.9;

/** Nodes in a unit of length, area and volume at a spacing of 1, as they are packed. */
export const packingDensities = [1, 0.93, 0.87];

/** Unit vectors evenly round a circle, or on a golden spiral over a sphere, as x, y, z in turn. */
function directionsIn(dimension: number): Float64Array {
    const count = dimension === 2 ? 13 : 48;
    return Float64Array.from(Array.from({ length: count }, (_, k) => {
        const [angle, z] = dimension === 2 ? [2 * Math.PI * k / count, 0] : [Math.PI * (3 - Math.sqrt(5)) * k, 1 - (2 * k + 1) / count];
        return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
    }).flat());
}

/**
 * Fills the domain inward from the boundary, after Slak and Kosec (2019): each node in turn offers
 * candidates one spacing away, and those that crowd nobody join the queue.
 */
export function advanceFront(domain: Domain, boundary: readonly Vector[], spacing: Spacing,
    onCount: (count: number) => void): { points: Cloud; spacing: Float64Array } {
    const tree = new PointTree(domain.box);
    const random = randomStream(0);
    const spacings = boundary.map(spacing);
    boundary.forEach(point => tree.add(point));
    const offers = directionsIn(domain.dimension);
    let near = new Float64Array(0);
    const offerFrom = (node: number): void => {
        const centre = tree.point(node), h = spacings[node], least = exclusion * exclusion * h * h;
        let end = 3 * tree.search(centre, (1 + exclusion) * h), blocker = 0;
        near = near.length < end + offers.length ? new Float64Array(2 * end + offers.length) : near;
        const { found, coordinates } = tree, around = near;
        for (let at = 0, i = 0; at < end; at += 3, i++) {
            around[at] = coordinates[3 * found[i]];
            around[at + 1] = coordinates[3 * found[i] + 1];
            around[at + 2] = coordinates[3 * found[i] + 2];
        }
        const angle = 2 * Math.PI * random(), cos = h * Math.cos(angle), sin = h * Math.sin(angle);
        const tilt = domain.dimension === 3 ? 2 * Math.PI * random() : 0, level = Math.cos(tilt), lift = Math.sin(tilt);
        for (let k = 0; k < offers.length; k += 3) {
            const sideways = offers[k + 1] * level - offers[k + 2] * lift;
            const x = centre[0] + offers[k] * cos - sideways * sin, y = centre[1] + offers[k] * sin + sideways * cos;
            const z = centre[2] + h * (offers[k + 1] * lift + offers[k + 2] * level);
            // What crowded the last candidate is the likeliest to crowd this one.
            let left = end;
            for (; left > 0; left -= 3, blocker = blocker + 3 < end ? blocker + 3 : 0) {
                const gapX = around[blocker] - x, gapY = around[blocker + 1] - y, gapZ = around[blocker + 2] - z;
                if (gapX * gapX + gapY * gapY + gapZ * gapZ < least) {
                    break;
                }
            }
            const point: Vector | undefined = left === 0 ? [x, y, z] : undefined;
            if (point && domain.contains(point)) {
                spacings.push(spacing(point));
                tree.add(point);
                blocker = end;
                around[end++] = x;
                around[end++] = y;
                around[end++] = z;
            }
        }
    };
    for (let node = 0; node < tree.count; node++) {
        offerFrom(node);
        onCount(tree.count);
    }
    const order = tree.spatialOrder(), points = byAxis(() => new Float64Array(tree.count)), given = new Float64Array(tree.count);
    const place = (node: number, at: number): void => {
        for (let axis = 0; axis < 3; axis++) {
            points[axis][at] = tree.coordinates[3 * node + axis];
        }
        given[at] = spacings[node];
    };
    boundary.forEach((_, node) => place(node, node));
    for (let k = 0, at = boundary.length; k < order.length; k++) {
        if (order[k] >= boundary.length) {
            place(order[k], at++);
        }
    }
    return { points, spacing: given };
}
