import { randomStream } from '../algebra/random.js';
import type { Domain } from '../geometry/domain.js';
import type { Vector } from '../geometry/vectors.js';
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
    onCount: (count: number) => void): { points: Vector[]; spacings: number[] } {
    const tree = new PointTree(domain.box);
    const random = randomStream(0);
    const spacings = boundary.map(spacing);
    boundary.forEach(point => tree.add(point));
    const offers = directionsIn(domain.dimension);
    for (let node = 0; node < tree.count; node++) {
        const centre = tree.point(node);
        const h = spacings[node];
        const nearCount = tree.search(centre, (1 + exclusion) * h);
        const firstNew = tree.count;
        const angle = 2 * Math.PI * random(), cos = h * Math.cos(angle), sin = h * Math.sin(angle);
        const tilt = domain.dimension === 3 ? 2 * Math.PI * random() : 0, level = Math.cos(tilt), lift = Math.sin(tilt);
        for (let k = 0; k < offers.length; k += 3) {
            const sideways = offers[k + 1] * level - offers[k + 2] * lift;
            const x = centre[0] + offers[k] * cos - sideways * sin, y = centre[1] + offers[k] * sin + sideways * cos;
            const z = centre[2] + h * (offers[k + 1] * lift + offers[k + 2] * level);
            let free = true;
            for (let i = 0, end = nearCount + tree.count - firstNew; free && i < end; i++) {
                const at = 3 * (i < nearCount ? tree.found[i] : firstNew + i - nearCount);
                const gapX = tree.coordinates[at] - x, gapY = tree.coordinates[at + 1] - y, gapZ = tree.coordinates[at + 2] - z;
                free = gapX * gapX + gapY * gapY + gapZ * gapZ >= exclusion * exclusion * h * h;
            }
            if (free && domain.contains([x, y, z])) {
                spacings.push(spacing([x, y, z]));
                tree.add([x, y, z]);
            }
        }
        onCount(tree.count);
    }
    const inner = tree.spatialOrder().filter(node => node >= boundary.length);
    return { points: boundary.concat(inner.map(node => tree.point(node))),
        spacings: spacings.slice(0, boundary.length).concat(inner.map(node => spacings[node])) };
}
