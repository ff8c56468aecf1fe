import type { FieldPlot, Mesh } from '../solver/protocol.js';
import { at, drawingWidth, planeAxes, stroke, text, type Axis, type Drawing } from './axes.js';
import { colourBarWidth, drawColourBar, makeBands } from './colour-bar.js';
import { Contours, type Polyline } from './contours.js';
import { tag, type Content } from './markup.js';
import { extentOf, formatNumber, isFlat } from './numbers.js';
import { traceStreamlines } from './streamlines.js';

/** Points within half a pixel of the last are dropped, which keeps a large result's picture small. */
function pathOf(lines: readonly Polyline[], x: Axis, y: Axis): string {
    return lines.map(line => {
        const points: string[] = [];
        for (let i = 0, lastX = NaN, lastY = NaN; i < line.length; i += 2) {
            const px = x.place(line[i]), py = y.place(line[i + 1]);
            if (!(Math.abs(px - lastX) + Math.abs(py - lastY) < 0.5) || i === line.length - 2) {
                points.push(at(lastX = px, lastY = py));
            }
        }
        return `M${points.join(' ')}`;
    }).join('');
}

function outlineOf(mesh: Mesh): Polyline[] {
    return new Contours(mesh, new Float64Array(mesh.x.length)).above(0);
}

/** A spike at a singular corner would leave one colour for all the rest. Then this is the range of all but a thousandth of the area. */
function bulkOf({ x, y, triangles }: Mesh, values: Float64Array, range: [number, number]): [number, number] {
    const areas = new Float64Array(values.length);
    for (let first = 0; first < triangles.length; first += 3) {
        const a = triangles[first], b = triangles[first + 1], c = triangles[first + 2];
        const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
        [a, b, c].forEach(corner => { areas[corner] += area; });
    }
    const order = Int32Array.from(values.keys()).filter(i => Number.isFinite(values[i])).sort((a, b) => values[a] - values[b]);
    const tail = 5e-4 * areas.reduce((total, area) => total + area, 0);
    const [low, high] = [order, order.toReversed()].map(ranked => {
        let passed = 0;
        return values[ranked.find(i => (passed += areas[i]) > tail) ?? 0];
    });
    return high > low && 3 * (high - low) < range[1] - range[0] ? [low, high] : range;
}

/** White on a dark rim shows on every colour of the map. */
function rimmed(name: string, d: string, width: number): Content {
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

/** Filled contours, or contour lines, with a colour bar. */
export function drawField({ mesh, values, lines, arrows, flow, levelSets = [], axisNames, range: shared }: FieldPlot): Drawing {
    const range = extentOf(values);
    const shown = shared ?? bulkOf(mesh, values, range);
    const bands = makeBands(shown);
    const { x, y, frame } = planeAxes(extentOf(mesh.x), extentOf(mesh.y), colourBarWidth(bands), axisNames);
    const contours = new Contours(mesh, values);
    const levels = typeof lines === 'object' ? lines
        : lines && !isFlat(range) ? Array.from({ length: lines }, (_, i) => range[0] + (range[1] - range[0]) * (i + 1) / (lines + 1)) : bands.levels;
    const outline = pathOf(outlineOf(mesh), x, y);
    const picture = lines === undefined
        ? [-Infinity, ...levels].map((level, i) => tag('path', { d: pathOf(contours.above(level), x, y), fill: bands.colours[i], 'fill-rule': 'evenodd' }))
        // Mid grey sets off both ends of the colour map, on a light page or a dark one.
        : [tag('path', { d: outline, fill: '#888', 'fill-opacity': 0.4, 'fill-rule': 'evenodd' }),
            levels.map(level => tag('path', { d: pathOf(contours.lines(level), x, y), fill: 'none', stroke: bands.colourOf(level), 'stroke-width': 1.6 }))];
    const digits = isFlat(range) ? 7 : 4 + Math.max(0, Math.round(Math.log10(Math.max(-range[0], range[1]) / (range[1] - range[0]))));
    const caption = Math.max(frame.height - 52, y.from + 42) + 20;
    return {
        height: caption + 16,
        content: [picture, arrows && drawArrows(arrows, x, y, shared ? range[1] / shared[1] : 1), flow && drawStreamlines(traceStreamlines(mesh, flow), x, y),
            levelSets.map(level => tag('path', { class: 'interface', d: pathOf(new Contours(mesh, level).lines(0), x, y), fill: 'none', stroke: '#e8412c', 'stroke-width': 2.2 })), stroke(outline, 0.9),
            frame.content, drawColourBar(bands, x.to + 22, 10, frame.height - 52),
            range[0] <= range[1] && text(drawingWidth / 2, caption, 'middle',
                `min ${formatNumber(range[0], digits)}, max ${formatNumber(range[1], digits)}${shown === range || shared ? '' : ' (spikes pass the ends of the bar)'}`)],
    };
}
