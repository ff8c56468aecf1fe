import type { LinePlot, Series } from '../solver/protocol.js';
import { at, clipped, drawAxes, drawingWidth, linearTicks, logTicks, makeAxis, stroke, text, widestLabel, type Axis, type Drawing } from './axes.js';
import { tag, type Content } from './markup.js';
import { extentOf, isFlat } from './numbers.js';
import type { View } from './view.js';

/** Each can be told from the others, and from a white or a black page. */
export const seriesColours = ['#2f81d6', '#e8710a', '#1e9e6a', '#d6455d', '#9467d4', '#b08a00', '#17a2b8', '#d45fb3'];
const [top, bottom, legendLine] = [10, 290, 18];

/** The range to show, with a little room at each end. */
function padded(lists: Float64Array[], logarithmic: boolean, share: number): number[] {
    const found = extentOf(...(logarithmic ? lists.map(values => values.map(Math.log)) : lists));
    const [low, high] = Number.isFinite(found[0]) ? found : [0, 1];
    const room = isFlat([low, high]) ? 0.1 * Math.abs(low) || 1 : share * (high - low);
    return [low - room, high + room].map(end => (logarithmic ? Math.exp(end) : end));
}

function drawSeries({ x: xs, y: ys, style }: Pick<Series, 'x' | 'y' | 'style'>, colour: string, x: Axis['place'], y: Axis['place']): Content {
    const points = Array.from(xs, (value, i) => (Number.isFinite(x(value) + y(ys[i])) ? at(x(value), y(ys[i])) : ''));
    const line = points.map((point, i) => (point && point !== points[i - 1] ? `${points[i - 1] ? 'L' : 'M'}${point}` : '')).join('');
    const pen = { fill: 'none', stroke: colour, 'stroke-linejoin': 'round' };
    return [
        tag('path', { d: line, ...pen, 'stroke-width': 2, 'stroke-dasharray': style === 'dashed' ? '6 5' : undefined }),
        style === 'marked' && points.length <= 200
            && tag('path', { d: points.map(point => point && `M${point}h.01`).join(''), ...pen, 'stroke-width': 7, 'stroke-linecap': 'round' }),
    ];
}

export function drawLines(plot: LinePlot, { window, logX = plot.logX ?? false, log: logY = plot.logY ?? false }: View = {}): Drawing {
    const { series, xLabel, range } = plot;
    const xs = window?.x ?? padded(series.map(line => line.x), logX, series.some(line => line.style === 'marked') ? 0.04 : 0);
    const ys = window?.y ?? padded(range && !logY ? [Float64Array.from(range)] : series.map(line => line.y), logY, 0.05);
    const y = makeAxis(ys, bottom, top, (logY ? logTicks : linearTicks)(ys, 7), logY);
    const x = makeAxis(xs, Math.max(window ? 50 : 0, widestLabel(y.ticks)) + 20, drawingWidth - 28, (logX ? logTicks : linearTicks)(xs, 7), logX);
    const colour = (index: number): string => seriesColours[index % seriesColours.length];
    const listed = series.length > 1 || /order/.test(series[0].label) ? series.slice(0, 24) : [];
    const legend = listed.map(({ label, style }, i) => {
        const height = bottom + 54 + legendLine * i;
        return [drawSeries({ x: Float64Array.of(x.from, x.from + 26), y: Float64Array.of(height, height), style }, colour(i), Number, Number),
            text(x.from + 36, height + 4, 'start', label)];
    });
    const curves = series.map((line, i) => drawSeries(line, colour(i), x.place, y.place));
    return {
        height: bottom + 48 + legendLine * listed.length, axes: { x, y },
        content: [
            stroke(x.ticks.map(({ value }) => `M${at(x.place(value), top)}V${bottom}`)
                .join('') + y.ticks.map(({ value }) => `M${at(x.from, y.place(value))}H${x.to}`).join(''), 0.13),
            drawAxes(x, y, { x: xLabel }),
            window ? clipped(x, y, curves) : curves,
            legend,
        ],
    };
}
