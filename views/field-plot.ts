import type { FieldPlot, Mesh } from '../solver/protocol.js';
import { at, clipped, drawingWidth, planeAxes, stroke, text, type Axis, type Drawing } from './axes.js';
import { colourBarWidth, drawColourBar } from './colour-bar.js';
import { Contours, type Polyline } from './contours.js';
import { tag, type Content } from './markup.js';
import { extentOf, formatNumber, isFlat } from './numbers.js';
import { type Scale, scaleOf } from './scale.js';
import { traceStreamlines } from './streamlines.js';
import { remembered, type View } from './view.js';

/** In pixels: how far a drawn line may stray from the traced one, on average. */
const stray = 0.07;

/** Drops points while the area between line and chord stays small (Wall and Danielsson, 1984), which makes a large result as quick to draw as a small one. */
function thinned(line: Polyline, tolerance: number): Polyline {
    const kept = [line[0], line[1]];
    for (let i = 2, start = 0, area = 0, reach = 0; i < line.length; i += 2) {
        const dx = line[i] - line[start], dy = line[i + 1] - line[start + 1], length = Math.sqrt(dx * dx + dy * dy);
        area += ((line[i - 2] - line[start]) * dy - (line[i - 1] - line[start + 1]) * dx) / 2;
        reach = Math.max(reach, length);
        if (Math.abs(area) > tolerance * length || length < reach - 2 * tolerance) {
            start = i - 2;
            kept.push(line[start], line[start + 1]);
            area = 0;
            reach = Math.hypot(line[i] - line[start], line[i + 1] - line[start + 1]);
        }
    }
    kept.push(...line.slice(-2));
    return kept;
}

const thinnings = remembered<Polyline[]>();

function pathOf(lines: readonly Polyline[], x: Axis, y: Axis): string {
    const tolerance = (stray * Math.min(...[x, y].map(({ from, to, valueAt }) => Math.abs((valueAt(to) - valueAt(from)) / (to - from))))).toPrecision(2);
    return thinnings(lines, tolerance, () => lines.map(line => thinned(line, Number(tolerance)))).map(line => {
        let path = '';
        for (let i = 0; i < line.length; i += 2) {
            path += (i === 0 ? 'M' : ' ') + at(x.place(line[i]), y.place(line[i + 1]));
        }
        return path;
    }).join('');
}

const outlines = remembered<Polyline[]>();

function outlineOf(mesh: Mesh): Polyline[] {
    return outlines(mesh, '', () => new Contours(mesh, new Float64Array(mesh.x.length)).above(0));
}

/** White on a dark rim shows on every colour of the map. */
export function rimmed(name: string, d: string, width: number): Content {
    return [['#222', Math.round(22 * width) / 10], ['#fff', width]].map(([colour, own]) =>
        tag('path', { class: name, d, fill: 'none', stroke: colour, 'stroke-width': own, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' }));
}

/** That of an arrow (u, v) long. */
function arrowHead(tipX: number, tipY: number, u: number, v: number): string {
    const barb = (side: number): string => at(tipX - 0.35 * u - side * 0.18 * v, tipY - 0.35 * v + side * 0.18 * u);
    return `M${barb(1)}L${at(tipX, tipY)}L${barb(-1)}`;
}

/** @param strength the length of the longest, as a share of the room that each has */
function drawArrows({ x: xs, y: ys, dx, dy }: NonNullable<FieldPlot['arrows']>, x: Axis, y: Axis, strength: number): Content {
    const lengths = dx.map((value, i) => Math.hypot(value, dy[i]));
    const room = Math.min(26, 0.9 * Math.sqrt((x.to - x.from) * (y.from - y.to) / xs.length));
    const scale = strength * room / extentOf(lengths)[1];
    const d = Array.from(lengths, (length, i) => {
        const [u, v] = [scale * dx[i], -scale * dy[i]];
        const [tipX, tipY] = [x.place(xs[i]) + u / 2, y.place(ys[i]) + v / 2];
        return scale * length > 1 ? `M${at(tipX - u, tipY - v)}L${at(tipX, tipY)}${arrowHead(tipX, tipY, u, v)}` : '';
    }).join('');
    return rimmed('arrows', d, 1.2);
}

/** Each has a head at its middle. */
function drawStreamlines(lines: readonly Polyline[], x: Axis, y: Axis): Content {
    const heads = lines.map(line => {
        const middle = 2 * Math.floor(line.length / 4), [tipX, tipY] = [x.place(line[middle]), y.place(line[middle + 1])];
        const [u, v] = [tipX - x.place(line[middle - 2]), tipY - y.place(line[middle - 1])], scale = 13 / Math.hypot(u, v);
        return arrowHead(tipX, tipY, scale * u, scale * v);
    });
    return rimmed('streamlines', pathOf(lines, x, y) + heads.join(''), 0.8);
}

/** All that does not change as the picture is moved. */
interface Traced extends Scale {
    mesh: Mesh;
    extents: number[][];
    levels: number[];
    contours: Polyline[][];
    outline: Polyline[];
    interfaces: Polyline[][];
    streamlines?: Polyline[];
    caption?: string;
}

const traces = remembered<Traced>();

/** The mesh as it is drawn, and the factor on its displacements. */
function deformed({ mesh, vector, values, range }: FieldPlot, share = 0): [Mesh, number] {
    const size = Math.max(...[mesh.x, mesh.y].map(places => extentOf(places).reduce((low, high) => high - low))), factor = Number((share * size / (range ?? extentOf(values))[1]).toPrecision(2));
    return vector && factor > 0 && factor < Infinity ? [{ ...mesh, x: mesh.x.map((x, i) => x + factor * vector.dx[i]), y: mesh.y.map((y, i) => y + factor * vector.dy[i]) }, factor] : [mesh, 0];
}

export function traced(plot: FieldPlot, view: View): Traced {
    return traces(plot, [view.log, view.low, view.high, view.colours, view.deform].join(), () => {
        const { lines, flow, levelSets = [] } = plot, [mesh, factor] = deformed(plot, view.deform), scale = scaleOf(plot, view), range = extentOf(plot.values), contours = new Contours(mesh, scale.values);
        const levels = scale.values !== plot.values ? scale.bands.levels : typeof lines === 'object' ? lines
            : lines && !isFlat(range) ? Array.from({ length: lines }, (_, i) => range[0] + (range[1] - range[0]) * (i + 1) / (lines + 1)) : scale.bands.levels;
        const digits = plot.log ? 2 : isFlat(range) ? 7 : 4 + Math.max(0, Math.round(Math.log10(Math.max(-range[0], range[1]) / (range[1] - range[0]))));
        return {
            ...scale, mesh, levels, outline: outlineOf(mesh), extents: [extentOf(mesh.x, plot.mesh.x), extentOf(mesh.y, plot.mesh.y)], streamlines: flow && traceStreamlines(mesh, flow),
            contours: lines === undefined ? [-Infinity, ...levels].map(level => contours.above(level)) : levels.map(level => contours.lines(level)),
            interfaces: levelSets.map(level => new Contours(mesh, level).lines(0)),
            caption: range[0] <= range[1] ? `min ${formatNumber(range[0], digits)}, max ${formatNumber(range[1], digits)}${scale.spiked ? ' (spikes pass the ends of the bar)' : ''}`
                + (factor ? `; displaced ${formatNumber(factor)} times` : '') : undefined,
        };
    });
}

/** Filled contours, or contour lines, with a colour bar. */
export function drawField(plot: FieldPlot, view: View = {}): Drawing {
    const { lines, arrows, axisNames, range: shared } = plot, { mesh, bands, extents, levels, contours, interfaces, streamlines, caption, outline: rim } = traced(plot, view);
    const { x, y, frame } = planeAxes(extents[0], extents[1], colourBarWidth(bands), axisNames, view.window), outline = pathOf(rim, x, y);
    const fill = lines === undefined
        ? contours.map((own, i) => tag('path', { d: pathOf(own, x, y), fill: bands.colours[i], 'fill-rule': 'evenodd' }))
        // Mid grey sets off both ends of the colour map, on a light page or a dark one.
        : [tag('path', { d: outline, fill: '#888', 'fill-opacity': 0.4, 'fill-rule': 'evenodd' }),
            contours.map((own, i) => tag('path', { d: pathOf(own, x, y), fill: 'none', stroke: bands.colourOf(levels[i]), 'stroke-width': 1.6 }))];
    const picture = [fill, mesh !== plot.mesh ? stroke(pathOf(outlineOf(plot.mesh), x, y), 0.4) : arrows && drawArrows(arrows, x, y, shared ? extentOf(plot.values)[1] / shared[1] : 1),
        streamlines && drawStreamlines(streamlines, x, y),
        interfaces.map(own => tag('path', { class: 'interface', d: pathOf(own, x, y), fill: 'none', stroke: '#e8412c', 'stroke-width': 2.2 })), stroke(outline, 0.9)];
    const foot = Math.max(frame.height - 52, y.from + 42) + 20;
    return {
        height: foot + 16, axes: frame.axes,
        content: [view.window ? clipped(x, y, picture) : picture, frame.content, drawColourBar(bands, x.to + 22, 10, frame.height - 52), caption && text(drawingWidth / 2, foot, 'middle', caption)],
    };
}
