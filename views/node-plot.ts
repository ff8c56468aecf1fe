import type { NodePlot } from '../solver/protocol.js';
import { planeAxes, type Drawing } from './axes.js';
import { seriesColours } from './line-plot.js';
import { tag } from './markup.js';
import { extentOf } from './numbers.js';

export function drawNodes({ x: xs, y: ys, boundaryCount, axisNames }: NodePlot): Drawing {
    const { x, y, frame } = planeAxes(extentOf(xs), extentOf(ys), 24, axisNames);
    const size = Math.min(5, Math.max(0.7, 0.4 * Math.sqrt((x.to - x.from) * (y.from - y.to) / xs.length)));
    // Nodes that share a pixel are drawn once.
    const round = (pixel: number): number => (size > 1 ? Math.round(10 * pixel) / 10 : Math.round(pixel));
    const dots = (from: number, to: number): string =>
        [...new Set(Array.from(xs.subarray(from, to), (value, i) => `M${round(x.place(value))} ${round(y.place(ys[from + i]))}h.01`))].join('');
    const content = [dots(boundaryCount, xs.length), dots(0, boundaryCount)]
        .map((d, i) => tag('path', { d, stroke: seriesColours[i], 'stroke-width': size * (1 + i / 3), 'stroke-linecap': 'round' }));
    return { height: frame.height, content: [content, frame.content] };
}
