import { intervalAt, type Segment } from '../../language/index.js';
import { type Curve, curveThrough, line, sampleTurn } from './curve.js';
import { evenly } from './roots.js';
import { angleBetween, between, difference, length, moved, type Vector } from './vectors.js';

/** The point and the velocity, by de Casteljau's steps on the weighted control points. */
export function alongSegment(segment: Segment, share: number): [Vector, Vector] {
    let points = segment.map(([x, y, weight]): Vector => [x * weight, y * weight, weight]);
    while (points.length > 2) {
        points = points.slice(1).map((next, i, rest) => between(i === 0 ? points[0] : rest[i - 1], next, share));
    }
    const [x, y, weight] = between(points[0], points[1], share), [dx, dy, gain] = moved([0, 0, 0], difference(points[1], points[0]), segment.length - 1);
    const [end] = share === 0 ? segment : share === 1 ? segment.slice(-1) : [[x / weight, y / weight]];
    return [[end[0], end[1], 0], [(dx - x * gain / weight) / weight, (dy - y * gain / weight) / weight, 0]];
}

/** Segments that follow each other smoothly, as one curve. Its parameter is about the length along it. */
export function drawnCurve(segments: readonly Segment[]): Curve {
    if (segments.length === 1 && segments[0].length === 2) {
        return line(alongSegment(segments[0], 0)[0], alongSegment(segments[0], 1)[0]);
    }
    const knots = [0];
    segments.forEach((segment, k) => knots.push(segment.slice(1).reduce((total, [x, y], i) => total + Math.hypot(x - segment[i][0], y - segment[i][1]), knots[k])));
    const along = (s: number): [Vector, Vector] => {
        const k = intervalAt(knots, s);
        const width = knots[k + 1] - knots[k], share = (s - knots[k]) / width, [point, velocity] = alongSegment(segments[k], share);
        // A handle may lie on its own end, where the curve then rests.
        return [point, moved([0, 0, 0], length(velocity) > 1e-9 * width ? velocity : alongSegment(segments[k], share + (0.5 - share) * 1e-7)[1], 1 / width)];
    };
    const turn = (from: number, to: number): number => Math.abs(angleBetween(along(from)[1], along(to)[1])), samples = [0];
    let turned = 0;
    const advance = (from: number, to: number, depth: number): void => {
        const bend = turn(from, to);
        if (bend > sampleTurn / 2 && depth < 10) {
            advance(from, (from + to) / 2, depth + 1);
            advance((from + to) / 2, to, depth + 1);
        } else if ((turned += bend) > sampleTurn / 2 || to === knots[segments.length]) {
            samples.push(to);
            turned = 0;
        }
    };
    segments.forEach((_, k) => evenly(knots[k], knots[k + 1], segments.length > 8 ? 1 : 8).forEach((s, i, all) => i > 0 && advance(all[i - 1], s, 0)));
    return curveThrough(s => along(s)[0], s => along(s)[1], samples, false);
}
