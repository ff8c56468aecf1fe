import type { NodePlot } from '../solver/protocol.js';
import { at, clipped, middleOf, planeAxes, text, type Drawing } from './axes.js';
import { seriesColours } from './line-plot.js';
import { type Content, tag } from './markup.js';
import { extentOf } from './numbers.js';
import type { View } from './view.js';

/** More dots than this are thinned evenly, until the view is zoomed. */
const mostDots = 12_000;
const [grey, legendLine, longestLabel] = ['#8a8f98', 20, 64];

export function drawNodes(plot: NodePlot, { window, line = 0 }: View = {}): Drawing {
    const { x: xs, y: ys, boundaryCount, axisNames, parts, bare } = plot, [across, [low, high]] = [extentOf(xs), extentOf(ys)], thickness = high > low ? 0 : 0.06 * (across[1] - across[0]);
    const { x, y, frame } = planeAxes(across, [low - thickness, high + thickness], 24, axisNames, window), seen: number[] = [];
    xs.forEach((value, i) => Math.abs(2 * x.place(value) - x.from - x.to) <= x.to - x.from + 2 && Math.abs(2 * y.place(ys[i]) - y.from - y.to) <= y.from - y.to + 2 && seen.push(i));
    const stride = Math.ceil(seen.length / mostDots), size = Math.min(5, Math.max(1, 0.4 * Math.sqrt((x.to - x.from) * (y.from - y.to) / seen.length)));
    const spot = (i: number): string => at(x.place(xs[i]), y.place(ys[i])), pen = (colour: string, width: number): Record<string, string | number> => ({ stroke: colour, 'stroke-width': width, 'stroke-linecap': 'round' });
    const dots = (nodes: number[], colour: string, width: number): Content => tag('path', { d: nodes.map(i => `M${spot(i)}h.01`).join(''), ...pen(colour, width) });
    const isLit = ({ lines }: NonNullable<typeof parts>[number]): boolean => lines !== undefined && line >= lines[0] && line <= lines[1];
    const styled = (parts ?? []).map((part, k) => ({ ...part, colour: part.lines ? seriesColours[k % seriesColours.length] : grey, lit: isLit(part), opacity: isLit(part) || !parts?.some(isLit) ? 1 : 0.35 }));
    const picture = [
        dots(seen.filter(i => i >= boundaryCount && (stride === 1 || (i * 0.6180339887) % 1 < 1 / stride)), parts ? grey : seriesColours[0], parts ? 0.6 * size : size),
        parts ? styled.map(({ nodes, links, colour, lit, opacity, lines }) => tag('g', { class: lit ? 'part lit' : 'part', opacity }, links.length === 0 ? dots(nodes, colour, (thickness ? 11 : 4) * (lit ? 1.5 : 1))
            : tag('path', { d: links.map((node, k) => `${k % 2 ? 'L' : 'M'}${spot(node)}`).join(''), ...pen(colour, lit ? 7 : lines ? 3.5 : 2) })))
            : dots(seen.filter(i => i < boundaryCount), seriesColours[1], 4 * size / 3),
    ];
    const top = bare ? y.from + 30 : frame.height + 8, legend = styled.map(({ label, colour, lit }, k) => tag('g', { 'font-weight': lit ? 700 : undefined },
        tag('path', { d: `M${at(60, top + legendLine * k)}h22`, ...pen(colour, lit ? 7 : 3.5) }), text(94, top + legendLine * k + 4, 'start', label.length > longestLabel ? `${label.slice(0, longestLabel - 1)}…` : label)));
    return {
        height: top + legendLine * legend.length + (stride > 1 ? 12 : 0), axes: frame.axes,
        content: [window ? clipped(x, y, picture) : picture, !bare && frame.content, legend, stride > 1 && text(middleOf(x), top + legendLine * legend.length + 4, 'middle', `one inner node in ${stride} is shown`)],
    };
}
