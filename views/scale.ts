import type { FieldPlot, Mesh } from '../solver/protocol.js';
import { type Bands, makeBands } from './colour-bar.js';
import { extentOf } from './numbers.js';
import type { View } from './view.js';

export interface Scale {
    /** What the colours follow. */
    values: Float64Array;
    bands: Bands;
    /** Some values pass the ends of the bar, unasked. */
    spiked: boolean;
}

/** Below this share of the largest value, a logarithmic scale shows one colour, unless it is given a lower end. */
const logDepth = 1e-4;

/** A spike at a singular corner would leave one colour for all the rest. Then this is the range of all but a thousandth of the area. */
function bulkOf({ x, y, triangles }: Mesh, values: Float64Array, range: [number, number]): [number, number] {
    const areas = new Float64Array(values.length);
    for (let first = 0; first < triangles.length; first += 3) {
        const a = triangles[first], b = triangles[first + 1], c = triangles[first + 2];
        const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
        areas[a] += area;
        areas[b] += area;
        areas[c] += area;
    }
    const tail = 5e-4 * areas.reduce((total, area) => total + area, 0), third = (range[1] - range[0]) / 3;
    // Most fields fill both outer thirds of their range, and need no sorting.
    if ([1, -1].every(side => areas.reduce((total, area, i) => total + (side * (values[i] - range[Number(side > 0)]) >= -third ? area : 0), 0) > tail)) {
        return range;
    }
    const order = Int32Array.from(values.keys()).filter(i => Number.isFinite(values[i])).sort((a, b) => values[a] - values[b]);
    const [low, high] = [order, order.toReversed()].map(ranked => {
        let passed = 0;
        return values[ranked.find(i => (passed += areas[i]) > tail) ?? 0];
    });
    return high > low && 3 * (high - low) < range[1] - range[0] ? [low, high] : range;
}

export function scaleOf(plot: Pick<FieldPlot, 'values' | 'range' | 'log'> & { mesh?: Mesh }, { log = plot.log, low, high, colours }: View): Scale {
    const range = extentOf(plot.values), [least, most] = log ? extentOf(plot.values.map(Math.abs)) : range, top = Math.max(most, ...plot.range?.map(Math.abs) ?? []), isLog = log && top > 0;
    const usual = isLog ? [Math.max(least, logDepth * top), top] : plot.range ?? (plot.mesh ? bulkOf(plot.mesh, plot.values, range) : range);
    const asked = [low ?? usual[0], high ?? usual[1]], shown = asked[0] < asked[1] && (!isLog || asked[0] > 0) ? asked : usual;
    return {
        values: isLog ? plot.values.map(value => Math.log10(Math.max(Math.abs(value), shown[0] / 2))) : plot.values,
        bands: makeBands(isLog ? shown.map(Math.log10) : shown, colours, isLog), spiked: !isLog && !plot.range && usual !== range && (low ?? high) === undefined,
    };
}
