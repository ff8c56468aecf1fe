import type { Primitive, Shape } from '../../language/index.js';
import type { BoundaryPoint, DomainOf, Patch, Zones } from './domain.js';
import { solidOf } from './primitives.js';
import { zoneIn } from './shape.js';
import { boxAround, type Box, type Vector } from './vectors.js';

/** Intervals of the x axis, one for each stretch of a material. Its patches are their ends, from left to right. */
export class LineDomain implements DomainOf<Patch> {
    readonly dimension = 1;
    readonly patches: Patch[] = [];
    readonly intervals: [number, number][] = [];
    readonly box: Box;
    readonly size: number;
    readonly volume: number;

    constructor(shape: Shape, primitives: readonly Primitive[], readonly tolerance: number, readonly zones?: Zones) {
        const ends = primitives.flatMap(primitive => {
            const { low, high } = solidOf(primitive).box;
            return [{ x: low[0], primitive, side: 'left' }, { x: high[0], primitive, side: 'right' }];
        }).sort((a, b) => a.x - b.x);
        for (const { x } of ends.filter((end, i) => i === 0 || end.x - ends[i - 1].x > tolerance)) {
            const sides = [-2, 2].map(side => zoneIn(shape, zones, [x + side * tolerance, 0, 0])), first = this.patches.length;
            sides.forEach((zone, k) => zone >= 0 && zone !== sides[1 - k] && this.patches.push({
                sources: ends.filter(end => Math.abs(end.x - x) <= tolerance), sample: { point: [x, 0, 0], normal: [1 - 2 * k, 0, 0] }, zone, twin: sides[1 - k] < 0 ? undefined : first + 1 - k,
            }));
        }
        const points = this.patches.map(patch => patch.sample.point);
        for (let i = 1; i < points.length; i += 2) {
            this.intervals.push([points[i - 1][0], points[i][0]]);
        }
        this.box = boxAround(points);
        this.size = this.box.high[0] - this.box.low[0];
        this.volume = this.intervals.reduce((total, [from, to]) => total + to - from, 0);
    }

    contains([x]: Vector): boolean {
        return this.intervals.some(([from, to]) => x >= from && x <= to);
    }

    nearestBoundary([x]: Vector, limit = Infinity): BoundaryPoint | undefined {
        const gap = (patch: Patch): number => Math.abs(patch.sample.point[0] - x);
        const nearest = this.patches.reduce((best, patch) => (gap(patch) < gap(best) ? patch : best));
        return gap(nearest) < limit ? nearest.sample : undefined;
    }

    crossings([from]: Vector, [to]: Vector): number[] {
        return this.intervals.flat().map(x => (x - from) / (to - from)).filter(share => share > 0 && share < 1);
    }
}
