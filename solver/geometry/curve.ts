import { bisect, evenly, roots } from './roots.js';
import { angleBetween, between, boxAround, clamp, difference, distance, inner, length, rightOf, turn, type Box, type Vector } from './vectors.js';

/** A smooth plane curve, exact at every parameter. */
export interface Curve {
    at(s: number): Vector;
    velocity(s: number): Vector;
    straight: boolean;
    /** Its ends meet smoothly, and parameters outside its range wrap round. */
    closed: boolean;
    /** Ascending parameters from end to end. Between two, the curve turns little and is monotone in x and y. */
    samples: readonly number[];
    points: readonly Vector[];
    box: Box;
}

/** The most that a curve turns between two samples, in radians. */
export const sampleTurn = 0.1;

export function line(from: Vector, to: Vector): Curve {
    const direction = difference(to, from);
    return { at: s => between(from, to, s), velocity: () => direction, straight: true, closed: false,
        samples: [0, 1], points: [from, to], box: boxAround([from, to]) };
}

/** Cuts a closed path at its corners, and samples each smooth stretch. Gives nothing for a path too wiggly to sample. */
export function smoothStretches(position: (s: number) => Vector, speed: (s: number) => Vector, from: number, to: number, spans: number): Curve[] | undefined {
    const period = to - from;
    const wrap = (s: number): number => (s > to ? s - period : s < from ? s + period : s);
    const at = (s: number): Vector => position(wrap(s));
    const tiny = 1e-7 * period;
    const velocity = (s: number): Vector => {
        const exact = speed(wrap(s));
        // A path may rest, or move without bound, where the curve itself is smooth.
        return length(exact) > 0 && Number.isFinite(length(exact)) ? exact : between([0, 0, 0], difference(at(s + tiny), at(s - tiny)), 0.5 / tiny);
    };
    const samples = [from];
    const corners: number[] = [];
    const refine = (low: number, high: number): void => {
        const directions = [low, (low + high) / 2, high].map((s, i) => velocity(s + (1 - i) * 1e-6 * (high - low)));
        const bend = Math.abs(angleBetween(directions[0], directions[1])) + Math.abs(angleBetween(directions[1], directions[2]));
        if (bend > sampleTurn && high - low > tiny && samples.length < 50_000) {
            refine(low, (low + high) / 2);
            refine((low + high) / 2, high);
            return;
        }
        if (bend > sampleTurn) {
            corners.push(bisect(s => Math.abs(angleBetween(directions[0], velocity(s))) < bend / 2, low, high));
        }
        samples.push(high);
    };
    evenly(from, to, spans).forEach((s, i, all) => i > 0 && refine(all[i - 1], s));
    if (samples.length >= 50_000) {
        return undefined;
    }
    corners.push(...samples.slice(0, -1).filter(s => Math.abs(angleBetween(velocity(s - tiny), velocity(s + tiny))) > sampleTurn));
    const cuts = corners.sort((a, b) => a - b).filter((s, i) => s - (corners[i - 1] ?? corners[corners.length - 1] - period) > 8 * tiny);
    const around = [...samples, ...samples.slice(1).map(s => s + period)];

    const stretch = (low: number, high: number, closed: boolean): Curve => {
        // At a corner the velocity has two values; each stretch takes its own.
        const own = closed ? velocity : (s: number): Vector => velocity(Math.min(Math.max(s, low + tiny / 64), high - tiny / 64));
        return curveThrough(at, own, [low, ...around.filter(s => s > low + 1e3 * tiny && s < high - 1e3 * tiny), high], closed);
    };
    return cuts.length === 0 ? [stretch(from, to, true)] : cuts.map((s, i) => stretch(s, cuts[i + 1] ?? cuts[0] + period, false));
}

/** @param coarse parameters from end to end, between which it turns little */
export function curveThrough(at: Curve['at'], velocity: Curve['velocity'], coarse: readonly number[], closed: boolean): Curve {
    const extremes = [0, 1].flatMap(axis => roots(s => velocity(s)[axis] / length(velocity(s)), coarse, 1e-12));
    const samples = [...new Set([...coarse, ...extremes])].sort((a, b) => a - b), points = samples.map(at);
    return { at, velocity, straight: false, closed, samples, points, box: boxAround(points) };
}

/** The share of the way along a chord at which it is nearest to a point. */
function alongChord(from: Vector, to: Vector, point: Vector): number {
    const chord = difference(to, from);
    return clamp(inner(difference(point, from), chord) / inner(chord, chord) || 0);
}

/** The parameter of the nearest point on a span that turns little. */
export function nearestOnSpan(curve: Curve, from: number, to: number, point: Vector): number {
    if (curve.straight) {
        return from + (to - from) * alongChord(curve.at(from), curve.at(to), point);
    }
    const approaching = (s: number): boolean => inner(difference(point, curve.at(s)), curve.velocity(s)) > 0;
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    if (approaching(low) && !approaching(high)) {
        return bisect(approaching, low, high);
    }
    return distance(curve.at(low), point) < distance(curve.at(high), point) ? low : high;
}

export function nearestOn(curve: Curve, point: Vector): { s: number; gap: number } {
    const { samples, points } = curve;
    const gaps = points.slice(1).map((end, i) => distance(between(points[i], end, alongChord(points[i], end, point)), point));
    const least = gaps.reduce((a, b) => Math.min(a, b));
    // A span strays from its chord by under a fiftieth of its length, so only the nearest chords can win.
    return gaps.flatMap((gap, i) => (gap <= least + distance(points[i], points[i + 1]) / 50 ? [nearestOnSpan(curve, samples[i], samples[i + 1], point)] : []))
        .map(s => ({ s, gap: distance(curve.at(s), point) }))
        .reduce((best, next) => (next.gap < best.gap ? next : best));
}

/** Points where two curves cross or touch. Where they run together, their ends mark the overlap instead. */
export function intersections(first: Curve, second: Curve, tolerance: number): Vector[] {
    const extent = (curve: Curve): number => (curve.straight ? Infinity : distance(curve.box.low, curve.box.high));
    // Walking the smaller curve samples the meeting more finely.
    const [walked, other] = extent(first) <= extent(second) ? [first, second] : [second, first];
    const side = (s: number): number => {
        const point = walked.at(s);
        const foot = other.straight ? 0 : nearestOn(other, point).s;
        return inner(difference(point, other.at(foot)), rightOf(other.velocity(foot)));
    };
    const [start, end] = walked.straight ? [side(0), side(1)] : [];
    const candidates = start === undefined || end === undefined ? roots(side, walked.samples, tolerance)
        : start * end < 0 && Math.min(Math.abs(start), Math.abs(end)) > tolerance ? [start / (start - end)] : [];
    return candidates.map(s => walked.at(s)).filter(point => nearestOn(other, point).gap <= 2 * tolerance);
}

/** Where two chords cross. Each includes its start but not its end. */
export function chordCrossing(a: Vector, b: Vector, c: Vector, d: Vector): Vector | undefined {
    const [first, second, offset] = [difference(b, a), difference(d, c), difference(c, a)];
    const [s, t] = [turn(offset, second) / turn(first, second), turn(offset, first) / turn(first, second)];
    const parallel = Math.abs(turn(first, second)) < 1e-12 * length(first) * length(second);
    return !parallel && s >= 0 && s < 1 && t >= 0 && t < 1 ? between(a, b, s) : undefined;
}
