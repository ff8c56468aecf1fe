import { differentiate, limits, sidesOf, type Primitive } from '../../language/index.js';
import { scalarFunction } from '../expressions/compile.js';
import { Failure, formatBrief, formatPoint } from '../failure.js';
import { ballBody, boxBody, cylinderBody } from './bodies.js';
import { chordCrossing, line, smoothStretches, type Curve } from './curve.js';
import { drawnCurve } from './drawn-curve.js';
import { Loops } from './loops.js';
import { evenly } from './roots.js';
import { tiledBody } from './tiled-body.js';
import { boxAround, difference, distance, turn, vector, type Box, type Vector } from './vectors.js';

/** A primitive shape, ready for geometry. */
export interface Solid {
    box: Box;
    contains(point: Vector): boolean;
    /** Its boundary, in 2D. */
    edges: { curve: Curve; sides: readonly string[] }[];
}

/** A figure outlives the problem that read it, and its solid with it. */
const solids = new WeakMap<object, Solid>();

export function solidOf(primitive: Primitive): Solid {
    const key = primitive.kind === 'file' ? primitive.figure : primitive, solid = solids.get(key) ?? buildSolid(primitive);
    solids.set(key, solid);
    return solid;
}

function buildSolid(primitive: Primitive): Solid {
    const sides = sidesOf(primitive);
    switch (primitive.kind) {
        case 'interval':
        case 'rectangle': {
            const [low, high] = [vector(primitive.low), vector(primitive.high)];
            const [topLeft, bottomRight]: Vector[] = [[low[0], high[1], 0], [high[0], low[1], 0]];
            const curves = primitive.kind === 'interval' ? [] : [line(low, topLeft), line(bottomRight, high), line(low, bottomRight), line(topLeft, high)];
            return {
                box: { low, high },
                contains: point => primitive.low.every((least, axis) => point[axis] >= least && point[axis] <= high[axis]),
                edges: curves.map((curve, i) => ({ curve, sides: [sides[i]] })),
            };
        }
        case 'disk':
        case 'ellipse': {
            const { center: [x, y], radii: [a, b] } = primitive;
            return {
                box: { low: [x - a, y - b, 0], high: [x + a, y + b, 0] },
                contains: point => ((point[0] - x) / a) ** 2 + ((point[1] - y) / b) ** 2 <= 1,
                edges: ellipse(x, y, a, b).map(curve => ({ curve: { ...curve, points: curve.points.map(vector) }, sides })),
            };
        }
        case 'box':
            return boxBody(vector(primitive.low), vector(primitive.high), sides);
        case 'ball':
            return ballBody(vector(primitive.center), primitive.radii[0]);
        case 'cylinder':
            return cylinderBody(vector(primitive.from), vector(primitive.to), primitive.radius, sides);
        case 'polygon': {
            const points = primitive.points.map(vector);
            return enclosedBy(primitive, [points.map((point, i) => ({ curve: line(point, points[(i + 1) % points.length]), sides: [sides[i]] }))]);
        }
        case 'curve':
            return enclosedBy(primitive, [traceCurve(primitive).map(curve => ({ curve, sides }))]);
        case 'file': {
            const { figure } = primitive;
            return 'loops' in figure ? enclosedBy(primitive, figure.loops.map(loop => loop.map(edge => ({ curve: drawnCurve(edge.segments), sides: edge.sides })))) : tiledBody(figure.surface, primitive.range);
        }
    }
}

/** The editor asks for the same ones at every keystroke. */
const ellipses = new Map<string, Curve[]>();

function ellipse(x: number, y: number, a: number, b: number): Curve[] {
    const key = [x, y, a, b].join(), curves = ellipses.get(key)
        ?? smoothStretches(s => [x + a * Math.cos(s), y + b * Math.sin(s), 0], s => [-a * Math.sin(s), b * Math.cos(s), 0], 0, 2 * Math.PI, 64) ?? [];
    if (ellipses.size > limits.shapes) {
        ellipses.clear();
    }
    ellipses.set(key, curves);
    return curves;
}

function traceCurve({ position, from, to, range }: Primitive & { kind: 'curve' }): Curve[] {
    const [x, y, dx, dy] = [...position, ...position.map(coordinate => differentiate(coordinate, 's'))].map(expr => scalarFunction<number>(expr, () => s => s));
    const at = (s: number): Vector => {
        const point: Vector = [x(s), y(s), 0];
        if (!Number.isFinite(point[0] + point[1])) {
            throw new Failure('input', `The curve is not finite at s = ${formatBrief(s)}.`, range, 'not-finite');
        }
        return point;
    };
    const { low, high } = boxAround(evenly(from, to, 251).map(at));
    const size = distance(low, high);
    if (size === 0) {
        throw new Failure('input', "The curve is a single point. Write its position in terms of 's'.", range, 'empty-domain');
    }
    if (distance(at(from), at(to)) > 1e-7 * size + 1e-14 * distance(low, [0, 0, 0])) {
        const [start, end] = [from, to].map(s => formatPoint(at(s), 2, Math.min(size, 100 * distance(at(from), at(to)))));
        throw new Failure('input', `The curve is not closed: it starts at ${start} and ends at ${end}. For a full turn, write 's: 0..2*pi'.`,
            range, 'open-curve');
    }
    const curves = smoothStretches(at, s => [dx(s), dy(s), 0], from, to, 252);
    if (!curves) {
        throw new Failure('input', 'The curve turns too often to be followed.', range, 'limit');
    }
    return curves;
}

/** The inside of some rounds of edges, which run end to end. */
function enclosedBy(primitive: Primitive, rounds: Solid['edges'][]): Solid {
    const noun = primitive.kind === 'file' ? 'outline' : primitive.kind;
    const loops = new Loops(rounds.flatMap(edges => edges.map(({ curve }, i) => ({
        curve, from: curve.samples[0], to: curve.samples[curve.samples.length - 1], start: curve.points[0], end: edges[(i + 1) % edges.length].curve.points[0],
    }))));
    const { box, arcs } = loops;
    const size = distance(box.low, box.high);
    for (const arc of arcs) {
        for (const other of loops.tree.overlapping(arc.box)) {
            const neighbours = other === arc || other.start === arc.end || other.end === arc.start;
            const crossing = neighbours ? undefined : chordCrossing(arc.start, arc.end, other.start, other.end);
            if (crossing) {
                const advice = primitive.kind === 'polygon' ? 'List its corners in order round the outline.' : rounds.length > 1 ? 'Its loops must lie apart, or one within another.' : 'It must go round once.';
                throw new Failure('input', `The ${noun} crosses itself at ${formatPoint(crossing, 2, size)}. ${advice}`,
                    primitive.range, 'self-crossing');
            }
        }
    }
    const area = arcs.reduce((total, arc) => total + turn(difference(arc.start, box.low), difference(arc.end, box.low)) / 2, 0);
    if (rounds.length === 1 && Math.abs(area) < 1e-12 * size * size) {
        throw new Failure('input', `The ${noun} encloses no area: it is flat, or it crosses itself.`, primitive.range, 'empty-domain');
    }
    return { box, contains: point => loops.contains(point), edges: rounds.flat() };
}
