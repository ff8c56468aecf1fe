import { counted, limits, type Segment, Unreadable } from '../../../language/index.js';
import { arcSegments, straight, type Stroke } from '../../geometry/strokes.js';
import { between, type Vector } from '../../geometry/vectors.js';
import { partNames } from './names.js';

/** What follows a group code of 0: its type, and its pairs of code and value. */
class Entity {
    readonly pairs: [code: number, value: string][] = [];
    /** Of a POLYLINE. */
    readonly vertices: Entity[] = [];

    constructor(readonly type: string, readonly line: number) {}

    text(code: number): string | undefined {
        return this.pairs.find(([own]) => own === code)?.[1];
    }

    all(code: number): number[] {
        return this.pairs.filter(([own]) => own === code).map(([, value]) => this.parse(value));
    }

    number(code: number, fallback = 0): number {
        return this.all(code).at(0) ?? fallback;
    }

    point(code: number): number[] {
        return [this.number(code), this.number(code + 10)];
    }

    parse(value: string): number {
        const number = value ? Number(value.replace(',', '.')) : NaN;
        if (!Number.isFinite(number)) {
            throw new Unreadable(`the ${this.type} on line ${this.line} has '${value.slice(0, 40)}' where a number should be`);
        }
        return number;
    }
}

const deepest = 20;

/** The lines, arcs, circles, ellipses, polylines and splines of the model, with their layers. Text, dimensions and hatching are passed over. */
export function dxfStrokes(text: string): Stroke[] {
    const blocks = blocksIn(text);
    let count = 0;
    const strokesOf = (entities: readonly Entity[], layer: string | undefined, depth: number): Stroke[] => entities.filter(entity => entity.number(67) === 0).flatMap(entity => {
        const own = entity.text(8) === '0' ? layer ?? '0' : entity.text(8), block = entity.type === 'INSERT' ? blocks.get(entity.text(2) ?? '\0') : undefined;
        const strokes = block && depth < deepest ? inserted(entity, block[0], strokesOf(block.slice(1), own, depth + 1)) : segmentsOf(entity).map(segment => ({ segment, sides: partNames(own) }));
        if ((count += 1 + strokes.length) > 4 * limits.segments || (block && depth === deepest)) {
            throw new Unreadable(depth === deepest ? `its blocks nest more than ${deepest} deep` : `it draws more than the limit of ${counted(limits.segments, 'segment')}`);
        }
        // These are drawn in a plane of their own, which a mirror turns over.
        const isTurned = entity.number(230, 1) < 0 && !['LINE', 'ELLIPSE', 'SPLINE'].includes(entity.type);
        return isTurned ? mapped(strokes, (x, y) => [-x, y]) : strokes;
    });
    return strokesOf(blocks.get('') ?? [], undefined, 0);
}

/** By name, each starting with its own heading. The model has no name, and no heading. */
function blocksIn(text: string): Map<string, Entity[]> {
    if (text.startsWith('AutoCAD Binary')) {
        throw new Unreadable('it is a binary DXF. Save it as an ASCII one');
    }
    const lines = text.split('\n'), entities: Entity[] = [], blocks = new Map<string, Entity[]>();
    for (let at = 0; at < lines.length - 1 && entities.at(-1)?.type !== 'EOF'; at += lines[at].trim() ? 2 : 1) {
        const [code, value] = [lines[at].trim(), lines[at + 1].trim()];
        if (!/^-?\d*$/.test(code)) {
            throw new Unreadable(`line ${at + 1} has '${code.slice(0, 40)}' where a DXF group code should be`);
        }
        if (code === '0') {
            entities.push(new Entity(value.toUpperCase(), at + 2));
        } else if (code) {
            entities.at(-1)?.pairs.push([Number(code), value]);
        }
    }
    let current: Entity[] | undefined = entities[0]?.type === 'SECTION' ? undefined : blocks.set('', []).get('');
    for (const entity of entities) {
        if (['SECTION', 'BLOCK', 'ENDSEC', 'ENDBLK'].includes(entity.type)) {
            const name = entity.type === 'BLOCK' ? entity.text(2) : entity.text(2)?.toUpperCase() === 'ENTITIES' ? '' : undefined;
            current = name === undefined ? undefined : blocks.set(name, name ? [entity] : []).get(name);
        } else {
            (entity.type === 'VERTEX' ? current?.at(-1)?.vertices : current)?.push(entity);
        }
    }
    return blocks;
}

function mapped(strokes: readonly Stroke[], map: (x: number, y: number) => [number, number]): Stroke[] {
    return strokes.map(stroke => ({ ...stroke, segment: stroke.segment.map(([x, y, weight]) => [...map(x, y), weight]) }));
}

function inserted(insert: Entity, heading: Entity, strokes: readonly Stroke[]): Stroke[] {
    const [cos, sin] = [Math.cos, Math.sin].map(of => of(insert.number(50) * Math.PI / 180)), [base, place] = [heading.point(10), insert.point(10)], [columns, rows] = [70, 71].map(code => Math.max(1, insert.number(code)));
    const [wide, tall, stride, rise] = [insert.number(41, 1), insert.number(42, 1), insert.number(44), insert.number(45)];
    return Array.from({ length: Math.min(columns * rows, 4 * limits.segments / (strokes.length + 1) + 1) }).flatMap((_, k) => mapped(strokes, (x, y) => {
        const [across, up] = [(x - base[0]) * wide + k % columns * stride, (y - base[1]) * tall + Math.floor(k / columns) * rise];
        return [place[0] + cos * across - sin * up, place[1] + sin * across + cos * up];
    }));
}

function segmentsOf(entity: Entity): Segment[] {
    const around = (u: number[], v: number[], from: number, to: number): Segment[] => arcSegments(entity.point(10), u, v, from, from + (((to - from) % (2 * Math.PI) + 2 * Math.PI - 1e-9) % (2 * Math.PI) + 1e-9));
    switch (entity.type) {
        case 'LINE': return [straight(entity.point(10), entity.point(11), []).segment];
        case 'CIRCLE':
        case 'ARC': return around([entity.number(40), 0], [0, entity.number(40)], entity.number(50) * Math.PI / 180, entity.number(51) * Math.PI / 180);
        case 'ELLIPSE': {
            const [x, y] = entity.point(11), ratio = entity.number(40) * Math.sign(entity.number(230, 1)), [from, to] = [entity.number(41), entity.number(42, 2 * Math.PI)];
            return around([x, y], [-ratio * y, ratio * x], from, Math.abs(to - from - 2 * Math.PI) < 1e-5 ? from : to);
        }
        case 'POLYLINE': return bulged(entity, entity.vertices.filter(vertex => !(vertex.number(70) & 16)).map(vertex => [...vertex.point(10), vertex.number(42)]));
        case 'LWPOLYLINE': {
            const corners: number[][] = [];
            entity.pairs.filter(([code]) => [10, 20, 42].includes(code))
                .forEach(([code, value]) => (code === 10 ? corners.push([entity.parse(value), 0, 0]) : corners.at(-1)?.splice(code === 20 ? 1 : 2, 1, entity.parse(value))));
            return bulged(entity, corners);
        }
        case 'SPLINE': return splineSegments(entity);
        default: return [];
    }
}

/** @param corners each with the tangent of a quarter of the angle of the arc that leaves it */
function bulged(entity: Entity, corners: readonly number[][]): Segment[] {
    return corners.slice(0, entity.number(70) & 1 ? undefined : -1).flatMap(([x, y, bulge], k) => {
        const [toX, toY] = corners[(k + 1) % corners.length], lean = (1 / bulge - bulge) / 4, centre = [(x + toX) / 2 - lean * (toY - y), (y + toY) / 2 + lean * (toX - x)];
        return Math.abs(bulge) < 1e-7 ? [straight([x, y], [toX, toY], []).segment] : arcSegments(centre, [x - centre[0], y - centre[1]], [centre[1] - y, x - centre[0]], 0, 4 * Math.atan(bulge));
    });
}

/** Each span's Bézier points are the spline's blossom at its two ends, taken so many times each. */
function splineSegments(entity: Entity): Segment[] {
    const [knots, weights, xs, ys] = [40, 41, 10, 20].map(code => entity.all(code)), degree = entity.number(71, 3);
    if (!(degree >= 1 && degree <= 12) || xs.length <= degree || knots.length !== xs.length + degree + 1) {
        throw new Unreadable(`the SPLINE on line ${entity.line} lacks its control points or knots. Save it with them, or as a polyline`);
    }
    const controls = xs.map((x, k): Vector => [x * (weights[k] ?? 1), ys[k] * (weights[k] ?? 1), weights[k] ?? 1]);
    return [...xs.keys()].filter(span => span >= degree && knots[span + 1] > knots[span]).map(span => Array.from({ length: degree + 1 }, (_, later) => {
        let points = controls.slice(span - degree, span + 1);
        for (let step = 1; step <= degree; step++) {
            const [place, before] = [knots[span + Number(step <= later)], points];
            points = before.slice(1).map((next, j) => between(before[j], next, (place - knots[span - degree + step + j]) / (knots[span + 1 + j] - knots[span - degree + step + j])));
        }
        const [[x, y, weight]] = points;
        return [x / weight, y / weight, weight];
    }));
}
