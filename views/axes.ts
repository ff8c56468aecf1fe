import { ticks } from 'd3-array';
import { tag, type Content } from './markup.js';
import { formatNumber } from './numbers.js';

/** From values to pixels along one side of a plot. */
export interface Axis {
    place(value: number): number;
    valueAt(pixel: number): number;
    from: number;
    to: number;
    ticks: { value: number; label: string }[];
}

/** A picture whose text and lines take the colour of the page. */
export interface Drawing {
    height: number;
    content: Content;
    axes?: { x: Axis; y: Axis };
}

export const drawingWidth = 560;
/** Near enough for the layout, which cannot measure text. */
const characterWidth = 7.2;

export function labelled(values: readonly number[]): Axis['ticks'] {
    return values.map(value => ({ value, label: formatNumber(value, 13) }));
}

export function widestLabel(marks: Axis['ticks']): number {
    return characterWidth * Math.max(1, ...marks.map(({ label }) => label.length));
}

export function linearTicks([low, high]: readonly number[], count: number): Axis['ticks'] {
    return labelled(ticks(low, high, Math.max(2, count)));
}

export function logTicks([low, high]: readonly number[], count: number): Axis['ticks'] {
    const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
    const stride = Math.ceil((last - first) / count);
    const decades = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter(power => power % stride === 0);
    const within = (factors: number[]): number[] => decades.flatMap(power => factors.map(factor => Number(`${factor}e${power}`)))
        .filter(value => value >= low && value <= high);
    const values = [[1], [1, 2, 5]].map(within).find(found => found.length >= 3);
    return values ? labelled(values) : linearTicks([low, high], 4);
}

export function makeAxis([low, high]: readonly number[], from: number, to: number, marks: Axis['ticks'], logarithmic = false): Axis {
    const warp = logarithmic ? Math.log : (value: number): number => value;
    const [start, slope] = [warp(low), (to - from) / (warp(high) - warp(low))];
    return { from, to, ticks: marks, place: value => from + (warp(value) - start) * slope, valueAt: pixel => (logarithmic ? Math.exp : Number)(start + (pixel - from) / slope) };
}

export function middleOf({ from, to }: Axis): number {
    return (from + to) / 2;
}

export function text(x: number, y: number, anchor: 'start' | 'middle' | 'end', words: string): Content {
    return tag('text', { x, y, 'text-anchor': anchor }, words);
}

export function stroke(path: string, opacity: number): Content {
    return tag('path', { d: path, fill: 'none', stroke: 'currentColor', 'stroke-opacity': opacity, 'stroke-width': 1, 'stroke-linejoin': 'round' });
}

/** A point of a path, to a tenth of a pixel. */
export function at(x: number, y: number): string {
    return `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
}

/** Both axes, `gap` pixels clear of the data, with their ticks and names. */
export function drawAxes(x: Axis, y: Axis, names: { x: string; y?: string }, gap = 0): Content {
    const [left, bottom] = [x.from - gap, y.from + gap];
    const every = Math.ceil((widestLabel(x.ticks) + 10) * (x.ticks.length - 1) / (x.to - x.from)) || 1;
    return [
        stroke(`M${at(left, y.to)}V${y.from}M${at(x.from, bottom)}H${x.to}`
            + x.ticks.map(({ value }) => `M${at(x.place(value), bottom)}v4`)
                .join('') + y.ticks.map(({ value }) => `M${at(left, y.place(value))}h-4`).join(''), 0.7),
        x.ticks.map(({ value, label }, i) => i % every === 0 && text(x.place(value), bottom + 18, 'middle', label)),
        y.ticks.map(({ value, label }) => text(left - 7, y.place(value) + 4, 'end', label)),
        text(middleOf(x), bottom + 35, 'middle', names.x),
        names.y && text(left - 16 - widestLabel(y.ticks), middleOf(y) + 4, 'end', names.y),
    ];
}

/** Hides what lies outside the axes. */
export function clipped(x: Axis, y: Axis, content: Content): Content {
    const [left, top, width, height] = [x.from - 2, y.to - 2, x.to - x.from + 4, y.from - y.to + 4];
    return tag('svg', { x: left, y: top, width, height, viewBox: [left, top, width, height].map(value => value.toFixed(2)).join(' ') }, content);
}

/** Past this ratio of its sides a domain is stretched, or it would be a line. */
const mostElongated = 10;

/** Axes of equal scale round the points, which leave `reserved` pixels free on the right. */
export function planeAxes(xs: readonly number[], ys: readonly number[], reserved: number, names = ['x', 'y'], window = { x: xs, y: ys }): { x: Axis; y: Axis; frame: Drawing } {
    const trueRatio = (ys[1] - ys[0]) / (xs[1] - xs[0]);
    const stretched = trueRatio > mostElongated || trueRatio < 1 / mostElongated;
    const ratio = stretched ? (trueRatio > 1 ? 4 : 1 / 4) : trueRatio;
    const margin = widestLabel(linearTicks(ys, 6)) + 40;
    const room = drawingWidth - margin - reserved;
    const width = Math.min(room, 400 / ratio), height = width * ratio;
    const left = margin + (room - width) / 2, top = 10 + Math.max(0, 160 - height) / 2;
    const x = makeAxis(window.x, left, left + width, linearTicks(window.x, width / 70));
    const y = makeAxis(window.y, top + height, top, linearTicks(window.y, height / 60));
    return { x, y, frame: { height: 2 * top + height + 42, axes: { x, y },
        content: drawAxes(x, y, { x: stretched ? `${names[0]} (axes not to scale)` : names[0], y: names[1] }, 6) } };
}
