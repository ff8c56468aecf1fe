import { randomStream } from '../algebra/random.js';
import type { Domain } from '../geometry/domain.js';
import type { Vector } from '../geometry/vectors.js';
import type { Spacing } from './boundary-nodes.js';
import { PointTree } from './point-tree.js';

const directions = 13;
/** No node comes closer to another than this many spacings. */
const exclusion = 0.9;

/** Nodes in one square spacing, as `advanceFront` packs them. */
export const packingDensity = 0.93;

/**
 * Fills the domain inward from the boundary, after Slak and Kosec (2019): each node in turn offers
 * candidates one spacing away, and those that crowd nobody join the queue.
 */
export function advanceFront(domain: Domain, boundary: readonly Vector[], spacing: Spacing, onCount: (count: number) => void): { points: Vector[]; spacings: number[] } {
    const tree = new PointTree(domain.box);
    const random = randomStream(0);
    const spacings = boundary.map(spacing);
    boundary.forEach(point => tree.add(point));
    const [stepCos, stepSin] = [Math.cos(2 * Math.PI / directions), Math.sin(2 * Math.PI / directions)];
    for (let node = 0; node < tree.count; node++) {
        const centre = tree.point(node);
        const h = spacings[node];
        const nearCount = tree.search(centre, (1 + exclusion) * h);
        const firstNew = tree.count;
        const angle = 2 * Math.PI * random();
        let dx = h * Math.cos(angle), dy = h * Math.sin(angle);
        for (let k = 0; k < directions; k++) {
            const x = centre[0] + dx, y = centre[1] + dy;
            const turned = dx * stepCos - dy * stepSin;
            dy = dx * stepSin + dy * stepCos;
            dx = turned;
            let free = true;
            for (let i = 0, end = nearCount + tree.count - firstNew; free && i < end; i++) {
                const at = 3 * (i < nearCount ? tree.found[i] : firstNew + i - nearCount);
                const gapX = tree.coordinates[at] - x, gapY = tree.coordinates[at + 1] - y;
                free = gapX * gapX + gapY * gapY >= exclusion * exclusion * h * h;
            }
            if (free && domain.contains([x, y, 0])) {
                spacings.push(spacing([x, y, 0]));
                tree.add([x, y, 0]);
            }
        }
        onCount(tree.count);
    }
    const inner = tree.spatialOrder().filter(node => node >= boundary.length);
    return { points: boundary.concat(inner.map(node => tree.point(node))), spacings: spacings.slice(0, boundary.length).concat(inner.map(node => spacings[node])) };
}
