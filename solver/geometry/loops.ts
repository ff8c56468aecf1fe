import { BoxTree } from './box-tree.js';
import { nearestOnSpan, type Curve } from './curve.js';
import { bisect } from './roots.js';
import { boxAround, distance, type Box, type Vector } from './vectors.js';

/** A curve from one parameter to another, either way. Stretches that meet hold exactly equal ends. */
export interface Stretch {
    curve: Curve;
    from: number;
    to: number;
    start: Vector;
    end: Vector;
}

/** A short span of a stretch, monotone in x and y, so that its ends give its box. */
export interface Arc extends Stretch {
    box: Box;
    /** The index of its stretch. */
    stretch: number;
}

/** Parameters from `from` to `to`, with the curve's own samples between them. */
export function samplesBetween({ curve, from, to }: Pick<Stretch, 'curve' | 'from' | 'to'>): number[] {
    const period = curve.samples[curve.samples.length - 1] - curve.samples[0];
    const all = curve.closed ? [...curve.samples, ...curve.samples.slice(1).map(s => s + period)] : curve.samples;
    const margin = 1e-9 * Math.abs(to - from);
    const inner = all.filter(s => s > Math.min(from, to) + margin && s < Math.max(from, to) - margin);
    return [from, ...(from < to ? inner : inner.reverse()), to];
}

/** The inside of closed loops, tested against the exact curves. */
export class Loops {
    readonly arcs: Arc[];
    readonly box: Box;
    private built?: BoxTree<Arc>;
    /** The arcs that reach into each horizontal band. */
    private readonly bands: Arc[][];

    constructor(stretches: readonly Stretch[]) {
        this.arcs = stretches.flatMap((whole, stretch) => {
            const { curve } = whole, samples = samplesBetween(whole);
            const points = [whole.start, ...samples.slice(1, -1).map(s => curve.at(s)), whole.end];
            return points.slice(1).map((end, i) =>
                ({ curve, from: samples[i], to: samples[i + 1], start: points[i], end, box: boxAround([points[i], end]), stretch }));
        });
        this.box = boxAround(this.arcs.map(arc => arc.start));
        this.bands = Array.from({ length: Math.min(this.arcs.length, 1024) }, () => []);
        for (const arc of this.arcs) {
            for (let band = this.bandOf(arc.box.low[1]); band <= this.bandOf(arc.box.high[1]); band++) {
                this.bands[band].push(arc);
            }
        }
    }

    get tree(): BoxTree<Arc> {
        return this.built ??= new BoxTree(this.arcs);
    }

    private bandOf(y: number): number {
        const { low, high } = this.box;
        return Math.max(0, Math.min(this.bands.length - 1, Math.floor((y - low[1]) / (high[1] - low[1]) * this.bands.length) || 0));
    }

    /** By the parity of a ray toward +x. A point on the boundary may go either way. */
    contains([x, y]: Vector): boolean {
        let inside = false;
        for (const arc of this.bands[this.bandOf(y)]) {
            const { low, high } = arc.box;
            if (low[1] <= y && y < high[1] && x < high[0] && (x < low[0] || x < arc.curve.at(crossingOf(arc, 1, y))[0])) {
                inside = !inside;
            }
        }
        return inside;
    }

    /** The nearest point of the boundary, if it is nearer than `limit`. */
    nearest(point: Vector, limit = Infinity): { arc: Arc; s: number; gap: number } | undefined {
        let best: { arc: Arc; s: number; gap: number } | undefined;
        this.tree.cheapest(point, 1, arc => {
            const s = nearestOnSpan(arc.curve, arc.from, arc.to, point);
            const gap = distance(arc.curve.at(s), point);
            best = gap < (best?.gap ?? limit) ? { arc, s, gap } : best;
            return gap;
        }, limit);
        return best;
    }
}

/** The parameter at which an arc meets a level within its box. */
export function crossingOf({ curve, from, to, start, end }: Arc, axis: number, level: number): number {
    if (curve.straight || level === start[axis] || level === end[axis]) {
        return from + (to - from) * (level - start[axis]) / (end[axis] - start[axis]);
    }
    return bisect(s => (s === from ? start : curve.at(s))[axis] < level, from, to);
}
