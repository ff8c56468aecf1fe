import type { FieldPlot } from '../solver/protocol.js';
import { at, drawingWidth, stroke, text, type Drawing } from './axes.js';
import { colourBarWidth, drawColourBar, makeBands } from './colour-bar.js';
import { tag, type Content } from './markup.js';
import { extentOf, formatNumber } from './numbers.js';

/** The view is turned by this angle about the vertical, and tipped so that depth shrinks by `tip`. */
const [turn, tip] = [0.6, 0.5];
const [top, floorLine, rise] = [20, 370, 150];

/** The field as a height, seen from above a corner. Triangles are painted from the back. */
export function drawSurface({ mesh, values, range: shared }: FieldPlot): Drawing {
    const range = shared ?? extentOf(values);
    const bands = makeBands(range);
    const [xs, ys] = [extentOf(mesh.x), extentOf(mesh.y)];
    const [wide, deep] = [xs[1] - xs[0], ys[1] - ys[0]];
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const room = drawingWidth - colourBarWidth(bands) - 70;
    const scale = Math.min(room / (wide * cos + deep * sin), (floorLine - top - rise) / tip / (wide * sin + deep * cos));
    const depthOf = (x: number, y: number): number => scale * ((x - xs[0]) * sin + (y - ys[0]) * cos);
    const project = (x: number, y: number, value = bands.range[0]): [number, number] => [
        50 + scale * ((x - xs[0]) * cos + (ys[1] - y) * sin),
        floorLine - tip * depthOf(x, y) - rise * (value - bands.range[0]) / (bands.range[1] - bands.range[0]),
    ];
    const faces = Array.from({ length: mesh.triangles.length / 3 }, (_, t) => {
        const corners = [...mesh.triangles.subarray(3 * t, 3 * t + 3)];
        const mean = (of: (corner: number) => number): number => corners.reduce((total, corner) => total + of(corner), 0) / 3;
        return { corners, value: mean(i => values[i]), depth: mean(i => depthOf(mesh.x[i], mesh.y[i])) };
    }).filter(({ value }) => Number.isFinite(value)).sort((a, b) => b.depth - a.depth);
    const floor = [[0, 0], [1, 0], [1, 1], [0, 1]].map(([i, j]) => project(xs[i], ys[j]));
    const label = (x: number, y: number, side: number, words: string): Content =>
        text(project(x, y)[0] + 8 * side, project(x, y)[1] + 14, side > 0 ? 'start' : 'end', words);
    return {
        height: floorLine + 26,
        content: [
            stroke(`M${floor.map(corner => at(...corner)).join(' ')}Z`, 0.6),
            tag('g', { 'stroke-width': 0.6, 'stroke-linejoin': 'round' }, faces.map(({ corners, value }) =>
                tag('path', { d: `M${corners.map(i => at(...project(mesh.x[i], mesh.y[i], values[i]))).join(' ')}Z`,
                    fill: bands.colourOf(value), stroke: bands.colourOf(value) }))),
            xs.map(x => label(x, ys[0], 1, formatNumber(x))), label((xs[0] + xs[1]) / 2, ys[0], 2, 'x'),
            ys.map(y => label(xs[0], y, -1, formatNumber(y))), label(xs[0], (ys[0] + ys[1]) / 2, -2, 'y'),
            drawColourBar(bands, drawingWidth - colourBarWidth(bands) + 22, top, floorLine - 60),
        ],
    };
}
