import { ticks } from 'd3-array';
import { interpolateCividis, interpolateGreys, interpolateInferno, interpolateRdYlBu, interpolateTurbo, interpolateViridis } from 'd3-scale-chromatic';
import { at, labelled, logTicks, makeAxis, stroke, text, widestLabel, type Axis } from './axes.js';
import { tag, type Content } from './markup.js';
import { formatNumber, isFlat } from './numbers.js';

/** A range of values cut into bands. */
export interface Bands {
    range: readonly number[];
    /** Where one band gives way to the next. */
    levels: number[];
    colourOf(value: number): string;
    /** One more than there are levels. */
    colours: string[];
    labels: Axis['ticks'];
}

export const colourMaps: Record<string, (share: number) => string> = {
    viridis: interpolateViridis, inferno: interpolateInferno, cividis: interpolateCividis, turbo: interpolateTurbo, diverging: share => interpolateRdYlBu(1 - share), grey: share => interpolateGreys(1 - share),
};

/** @param isLog the values are logarithms, and are labelled with what they stand for */
export function makeBands(range: readonly number[], map = '', isLog = false): Bands {
    const [low, high] = range, count = 18;
    if (isFlat(range)) {
        const colour = interpolateViridis(0.5);
        return { range: [low - Math.abs(low) - 1, low + Math.abs(low) + 1], levels: [], colourOf: () => colour,
            colours: [colour], labels: [{ value: low, label: formatNumber(low) }] };
    }
    // A level on a boundary value would trace that boundary's round-off.
    const margin = 1e-4 * (high - low);
    const levels = ticks(low + margin, high - margin, count);
    const reach = Math.max(-low, high);
    const signed = !map && !isLog && Math.min(-low, high) > 0.3 * reach;
    const colourOf = (value: number): string => (signed ? interpolateRdYlBu(0.5 - 0.5 * value / reach) : (colourMaps[map] ?? interpolateViridis)((value - low) / (high - low)));
    const stops = [low, ...levels, high];
    return { range, levels, colourOf, colours: stops.slice(1).map((end, i) => colourOf((stops[i] + end) / 2)),
        labels: isLog ? logTicks([10 ** low, 10 ** high], 7).map(({ value, label }) => ({ label, value: Math.log10(value) })) : labelled(ticks(low - margin, high + margin, 6)) };
}

export function colourBarWidth({ labels }: Bands): number {
    return widestLabel(labels) + 52;
}

export function drawColourBar({ range, levels, colours, labels }: Bands, left: number, top: number, bottom: number): Content {
    const { place } = makeAxis(range, bottom, top, labels);
    return [
        // Each band is laid over the last, so no seam shows between them.
        [range[0], ...levels].map((start, i) => tag('rect', { x: left, y: top, width: 16, height: place(start) - top, fill: colours[i] })),
        stroke(`M${at(left, top)}h16V${bottom}h-16Z${labels.map(({ value }) => `M${at(left + 16, place(value))}h4`).join('')}`, 0.7),
        labels.map(({ value, label }) => text(left + 23, place(value) + 4, 'start', label)),
    ];
}
