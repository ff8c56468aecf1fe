// From the lines and curves of a drawing, in any order and direction, to closed loops.
import { counted, type DrawnEdge, type Figure, limits, type Segment, Unreadable } from '../../language/index.js';
import { formatPoint } from '../failure.js';
import { alongSegment } from './drawn-curve.js';
import { angleBetween, difference, distance, length, moved, unit, type Vector } from './vectors.js';
import { sizeOf, Welder } from './welding.js';

export interface Stroke {
    segment: Segment;
    sides: string[];
    /** Strokes are never merged across a change of this. */
    group?: string;
}

/** Ends this close, as a share of the drawing, are the same point. Each is tried in turn while the outline stays open. */
const reaches = [1e-9, 1e-6, 1e-4];
/** Corners that turn by less, in radians, are taken for samples of a smooth curve. It then strays under 5e-5 of its radius from their chords. */
const smoothTurn = 0.02;

export function straight([x, y]: readonly number[], [toX, toY]: readonly number[], sides: string[], group?: string): Stroke {
    return { segment: [[x, y, 1], [toX, toY, 1]], sides, group };
}

/** The points centre + u cos θ + v sin θ between two angles, exactly, in pieces of a quarter turn at most. */
export function arcSegments(centre: readonly number[], u: readonly number[], v: readonly number[], from: number, to: number): Segment[] {
    const count = Math.max(1, Math.ceil(Math.abs(to - from) / (Math.PI / 2) - 1e-6)), half = (to - from) / count / 2;
    const control = (angle: number, weight: number): Segment[0] =>
        [centre[0] + (u[0] * Math.cos(angle) + v[0] * Math.sin(angle)) / weight, centre[1] + (u[1] * Math.cos(angle) + v[1] * Math.sin(angle)) / weight, weight];
    return Array.from({ length: count }, (_, k) => [0, 1, 2].map(step => control(from + (2 * k + step) * half, step === 1 ? Math.cos(half) : 1)));
}

/** Throws `Unreadable`, with the end of a sentence about the file. */
export function outlineFigure(strokes: readonly Stroke[], stamp: string): Figure {
    if (strokes.length === 0 || strokes.length > limits.segments) {
        throw new Unreadable(strokes.length === 0 ? 'it holds no outline' : `it has ${counted(strokes.length, 'segment')}, and the limit is ${limits.segments.toLocaleString('en-US')}`);
    }
    const controls = strokes.flatMap(({ segment }) => segment), size = sizeOf(controls.map(([x, y]) => [x, y]));
    if (!(size > 0 && size < Infinity && controls.every(([, , weight]) => weight > 0))) {
        throw new Unreadable(size === 0 ? 'its outline is a single point' : 'its outline has a coordinate that is not a number');
    }
    let fault = '';
    for (const reach of reaches) {
        const found = chained(strokes, reach * size, size);
        if (typeof found !== 'string') {
            const loops = found.map(merged), count = loops.flat().length;
            if (count > limits.faces) {
                throw new Unreadable(`its outline has ${counted(count, 'corner')}, and the limit is ${limits.faces.toLocaleString('en-US')}`);
            }
            return { stamp, size, loops, sides: [...new Set(strokes.flatMap(({ sides }) => sides))] };
        }
        fault = found;
    }
    throw new Unreadable(fault);
}

/** Gives the fault if the strokes do not close. */
function chained(strokes: readonly Stroke[], reach: number, size: number): Stroke[][] | string {
    const welder = new Welder(reach), seen = new Map<string, Stroke>(), touching: { stroke: Stroke; ends: number[] }[][] = [];
    for (const given of strokes) {
        const { segment } = given, ends = [0, 1].map(share => welder.numberOf(alongSegment(segment, share)[0].slice(0, 2))), middle = alongSegment(segment, 0.5)[0];
        const key = `${ends.toSorted()} ${segment.length > 2 ? middle.map(place => Math.round(place / size * 1e5 + 0.13)) : ''}`, twin = seen.get(key), stroke = { ...given };
        // A line that is drawn twice counts once, with the names of both.
        if (twin) {
            twin.sides = [...new Set([...twin.sides, ...given.sides])];
        } else if (ends[0] !== ends[1] || distance(middle, alongSegment(segment, 0)[0]) > 2 * reach) {
            seen.set(key, stroke);
            ends.forEach(end => (touching[end] ??= []).push({ stroke, ends }));
        }
    }
    const where = (vertex: number): string => formatPoint(welder.points[vertex], 2, size), loose = [...touching.keys()].filter(vertex => touching[vertex]?.length === 1), fork = touching.findIndex(all => all?.length % 2 === 1);
    if (fork >= 0) {
        return loose.length === 0 ? `its outline branches at ${where(fork)}. Remove the lines that are not on the boundary`
            : `its outline is open: it stops at ${loose.slice(0, 2).map(where).join(' and at ')}. Close the gap, or remove the stray line`;
    }
    const left = new Set(seen.values()), loops: Stroke[][] = [];
    touching.forEach((_, start) => {
        for (let vertex = start, loop: Stroke[] = [], next; (next = touching[vertex].find(({ stroke }) => left.delete(stroke)));) {
            const { stroke, ends } = next, other = ends[0] === vertex ? ends[1] : ends[0], controls = ends[0] === vertex ? stroke.segment : stroke.segment.toReversed();
            const pinned = (end: number, [, , weight]: Segment[0]): Segment[0] => [welder.points[end][0], welder.points[end][1], weight];
            loop.push({ ...stroke, segment: controls.with(0, pinned(vertex, controls[0])).with(-1, pinned(other, controls[controls.length - 1])) });
            vertex = other;
            loop = vertex === start && loops.push(loop) ? [] : loop;
        }
    });
    return loops.length > 0 ? loops : 'it holds no outline';
}

/** Straight strokes in line become one, and a run of many short ones a smooth curve through their ends, so that nodes need not sit on every vertex. */
function merged(loop: readonly Stroke[]): DrawnEdge[] {
    const count = loop.length, starts = loop.map(({ segment: [[x, y]] }): Vector => [x, y, 0]), chords = starts.map((start, k) => difference(starts[(k + 1) % count], start));
    const joints = loop.map((stroke, k) => {
        const last = (k + count - 1) % count, before = loop[last], turn = Math.abs(angleBetween(chords[last], chords[k])), ratio = length(chords[last]) / length(chords[k]);
        const isAlike = stroke.segment.length === 2 && before.segment.length === 2 && stroke.group === before.group && stroke.sides.join() === before.sides.join();
        return { isInLine: isAlike && turn < 1e-10, isSmooth: isAlike && turn < smoothTurn && ratio < 4 && ratio > 0.25 };
    });
    // A turn within a long straight stretch is a true corner, or the start of a curve.
    const breaks = [...loop.keys()].filter(k => !joints[k].isInLine && (!joints[k].isSmooth || joints[(k + 1) % count].isInLine || joints[(k + count - 1) % count].isInLine));
    return (breaks.length > 0 ? breaks : [0]).flatMap((first, i) => {
        const members = Array.from({ length: (breaks[i + 1] ?? (breaks[0] ?? 0) + count) - first }, (_, step) => (first + step) % count), { sides } = loop[first], last = members[members.length - 1];
        if (members.length > 1 && members.slice(1).every(k => joints[k].isInLine)) {
            return { sides, segments: [straight(starts[first], starts[(last + 1) % count], sides).segment] };
        }
        const tangent = (before: number, after: number): Vector => unit(moved(moved([0, 0, 0], unit(chords[before]), length(chords[after])), unit(chords[after]), length(chords[before])));
        return members.length < 4 ? members.map(k => ({ sides, segments: [loop[k].segment] })) : { sides, segments: members.map(k => {
            const [previous, next] = [(k + count - 1) % count, (k + 1) % count], third = length(chords[k]) / 3, isOpen = breaks.length > 0;
            return [starts[k], moved(starts[k], tangent(isOpen && k === first ? k : previous, k), third), moved(starts[next], tangent(k, isOpen && k === last ? k : next), -third), starts[next]]
                .map(([x, y]) => [x, y, 1] as const);
        }) };
    });
}
