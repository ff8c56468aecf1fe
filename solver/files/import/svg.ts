import sax from 'sax';
import svgpath from 'svgpath';
import { counted, limits, type Segment, Unreadable } from '../../../language/index.js';
import { arcSegments, straight, type Stroke } from '../../geometry/strokes.js';
import { partNames } from './names.js';

interface Element {
    name: string;
    attributes: Record<string, string | undefined>;
    children: Element[];
}

/** Of an element, with all that it holds or uses. */
type Size = Record<'elements' | 'segments' | 'depth', number>;

const deepest = 200;
/** What these hold is not drawn where it stands, or is no outline. */
const unseen = /^(defs|symbol|clipPath|mask|marker|pattern|text|metadata)$/;

/** In the drawing's own units, turned over within its view box so that y runs upward and it looks as it did. */
export function svgStrokes(text: string): Stroke[] {
    const { root, byId } = parsed(text), strokes: Stroke[] = [];
    const usedBy = ({ name, attributes }: Element): Element | undefined => (name === 'use' ? byId.get((attributes.href ?? attributes['xlink:href'] ?? '').slice(1)) : undefined);
    // A few lines of reuse can stand for any number of shapes, so they are counted before any is drawn.
    const sizes = new Map<Element, Size>(), sizeOf = (element: Element, depth: number): Size => {
        const own = (): Size => ({ elements: 1, segments: segmentsOf(pathOf(element), '', element.attributes.id).length, depth: 0 });
        const size = depth > deepest ? { elements: 0, segments: 0, depth: 0 } : sizes.get(element) ?? [...drawnChildren(element), usedBy(element) ?? []].flat().filter(isShown).map(inner => sizeOf(inner, depth + 1))
            .reduce((total, inner) => ({ elements: total.elements + inner.elements, segments: total.segments + inner.segments, depth: Math.max(total.depth, inner.depth + 1) }), own());
        if (depth + size.depth > deepest || Math.max(size.elements, size.segments) > limits.segments) {
            throw new Unreadable(depth + size.depth > deepest ? `its elements nest more than ${deepest} deep` : `it draws more than the limit of ${counted(limits.segments, 'segment')}`);
        }
        sizes.set(element, size);
        return size;
    };
    const visit = (element: Element, transform: string, groups: string[]): void => {
        if (isShown(element) && sizeOf(element, 0).segments > 0) {
            const { attributes: given, attributes: { id } } = element, moved = `${transform} ${given.transform ?? ''}`, used = usedBy(element);
            const sides = [...new Set([...(element === root ? [] : partNames(id, given['inkscape:label'])), ...groups])];
            segmentsOf(pathOf(element), moved, id).forEach(segment => strokes.push({ segment, sides }));
            drawnChildren(element).forEach(child => visit(child, moved, sides));
            if (used) {
                visit(used, `${moved} translate(${lengthOf(given.x)} ${lengthOf(given.y)})`, sides);
            }
        }
    };
    visit(root, '', []);
    const [, top = 0, , height = lengthOf(root.attributes.height?.replace(/.*%/, ''))] = root.attributes.viewBox?.trim().split(/[\s,]+/).map(Number) ?? [];
    const levels = strokes.flatMap(({ segment }) => segment.map(([, y]) => y)), sum = height > 0 ? 2 * top + height : levels.reduce((a, b) => Math.min(a, b), Infinity) + levels.reduce((a, b) => Math.max(a, b), -Infinity);
    return strokes.map(({ segment, sides }) => ({ sides, segment: segment.map(([x, y, weight]) => [x, sum - y, weight]) }));
}

function isShown({ attributes: { display, style = '' } }: Element): boolean {
    return display !== 'none' && !/display\s*:\s*none/.test(style);
}

function drawnChildren({ children }: Element): Element[] {
    return children.filter(child => !unseen.test(child.name));
}

function parsed(text: string): { root: Element; byId: Map<string, Element> } {
    const parser = sax.parser(true), open: Element[] = [{ name: '', attributes: {}, children: [] }], byId = new Map<string, Element>();
    parser.onopentag = ({ name, attributes }) => {
        const element = { name: name.replace(/^svg:/, ''), attributes: attributes as Element['attributes'], children: [] };
        open[open.length - 1].children.push(element);
        open.push(element);
        byId.set(element.attributes.id ?? '\0', element);
    };
    parser.onclosetag = () => open.pop();
    parser.onerror = ({ message }) => {
        // Entities of the file's own are never expanded, and name no geometry.
        if (!/entity/i.test(message)) {
            throw new Unreadable(`it is not well-formed XML on line ${parser.line + 1}: ${message.split('\n')[0].toLowerCase()}`);
        }
        parser.resume();
    };
    parser.write(text.trim()).close();
    const root = open[0].children.find(({ name }) => name === 'svg');
    if (!root) {
        throw new Unreadable('it is not an SVG drawing');
    }
    return { root, byId };
}

function lengthOf(text = ''): number {
    const [, number, unit] = /^\s*(.*?)\s*(px|mm|cm|in|pt|pc)?\s*$/.exec(text) ?? [];
    return Number(number) * ({ mm: 96 / 25.4, cm: 96 / 2.54, in: 96, pt: 96 / 72, pc: 16 }[unit] ?? 1);
}

/** A shape as the path that it stands for. */
function pathOf({ name, attributes }: Element): string {
    const [x, y, width, height, cx, cy, x1, y1, x2, y2] = ['x', 'y', 'width', 'height', 'cx', 'cy', 'x1', 'y1', 'x2', 'y2'].map(key => lengthOf(attributes[key]));
    const [rx, ry] = [attributes.r ?? attributes.rx ?? attributes.ry, attributes.r ?? attributes.ry ?? attributes.rx].map(lengthOf);
    switch (name) {
        case 'path': return attributes.d ?? '';
        case 'line': return `M${x1} ${y1}L${x2} ${y2}`;
        case 'polyline': return attributes.points ? `M${attributes.points}` : '';
        case 'polygon': return attributes.points ? `M${attributes.points}Z` : '';
        case 'circle': case 'ellipse': return `M${cx + rx} ${cy}${[[0, 1], [-1, 0], [0, -1], [1, 0]].map(([i, j]) => `A${rx} ${ry} 0 0 1 ${cx + i * rx} ${cy + j * ry}`).join('')}`;
        case 'rect': {
            const [a, b] = [Math.min(rx, width / 2), Math.min(ry, height / 2)], corner = (i: number, j: number): string => `a${a} ${b} 0 0 1 ${i * a} ${j * b}`;
            // A background fills the page, and is no part of the drawing.
            return attributes.width === '100%' ? '' : `M${x + a} ${y}H${x + width - a}${corner(1, 1)}V${y + height - b}${corner(-1, 1)}H${x + a}${corner(-1, -1)}V${y + b}${corner(1, -1)}Z`;
        }
        default: return '';
    }
}

function segmentsOf(data: string, transform: string, id?: string): Segment[] {
    if (!data) {
        return [];
    }
    const path = svgpath(data).transform(transform).abs().unshort(), segments: Segment[] = [], { err } = path as { err?: string };
    if (err) {
        throw new Unreadable(`${id ? `the shape '${id}'` : 'a shape'} in it cannot be read: ${err.replace('SvgPath: ', '').replace(/ \(at pos.*/, '')}`);
    }
    let start = [0, 0];
    path.iterate(([command, ...given], _, x, y) => {
        const numbers = given as number[], points = [[x, y], ...numbers.flatMap((__, k) => (k % 2 ? [] : [numbers.slice(k, k + 2)]))];
        if (command === 'M') {
            start = points[1];
        } else if (command === 'A') {
            segments.push(...arcOf([x, y], numbers));
        } else {
            const ends = command === 'H' ? [numbers[0], y] : command === 'V' ? [x, numbers[0]] : points.length === 1 ? start : undefined;
            segments.push((ends ? [[x, y], ends] : points).map(([across, up]) => [across, up, 1]));
        }
    });
    return segments;
}

/** From an arc's ends to its centre, in a frame in which it is a unit circle. */
function arcOf(from: number[], [a, b, degrees, large, sweep, ...to]: number[]): Segment[] {
    const [cos, sin] = [Math.cos, Math.sin].map(of => of(degrees * Math.PI / 180)), [dx, dy] = [0, 1].map(axis => (from[axis] - to[axis]) / 2);
    const [x, y] = [(cos * dx + sin * dy) / a, (cos * dy - sin * dx) / b], half = Math.hypot(x, y), growth = Math.max(1, half);
    if (!(half > 0 && half < Infinity)) {
        return [straight(from, to, []).segment];
    }
    const shift = (large === sweep ? -1 : 1) * Math.sqrt(half > 1 - 1e-12 ? 0 : 1 / half ** 2 - 1) / growth, [cx, cy] = [shift * y, -shift * x];
    const [first, last] = [1, -1].map(side => Math.atan2(side * y / growth - cy, side * x / growth - cx)), way = sweep ? 1 : -1;
    const u = [growth * a * cos, growth * a * sin], v = [-growth * b * sin, growth * b * cos];
    return arcSegments(from.map((place, axis) => (place + to[axis]) / 2 + cx * u[axis] + cy * v[axis]), u, v, first, first + way * ((way * (last - first) + 2 * Math.PI) % (2 * Math.PI)));
}
