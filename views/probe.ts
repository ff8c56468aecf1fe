// Values at points of a drawn field. They are linear on its triangles, as the picture is.
import type { FieldPlot, LinePlot, Mesh } from '../solver/protocol.js';
import { extentOf, formatNumber } from './numbers.js';
import { remembered } from './view.js';

type Finder = (x: number, y: number) => number[] | undefined;

const finders = remembered<Finder>(), profilePoints = 400;

/** Gives the first corner's place among the triangles, and the three shares. */
function finderOf({ x: xs, y: ys, triangles }: Mesh): Finder {
    const side = Math.ceil(Math.sqrt(triangles.length / 12)), bins = Array.from({ length: side * side }, (): number[] => []);
    const [column, row] = [xs, ys].map(places => extentOf(places)).map(([low, high]) => (place: number): number => Math.max(0, Math.min(side - 1, Math.floor(side * (place - low) / (high - low)))));
    for (let first = 0; first < triangles.length; first += 3) {
        const a = triangles[first], b = triangles[first + 1], c = triangles[first + 2];
        for (let j = row(Math.min(ys[a], ys[b], ys[c])); j <= row(Math.max(ys[a], ys[b], ys[c])); j++) {
            for (let i = column(Math.min(xs[a], xs[b], xs[c])); i <= column(Math.max(xs[a], xs[b], xs[c])); i++) {
                bins[j * side + i].push(first);
            }
        }
    }
    return (x, y) => bins[row(y) * side + column(x)].map(first => {
        const areas = [1, 2, 3].map(k => [triangles[first + k % 3], triangles[first + (k + 1) % 3]]).map(([p, q]) => (xs[p] - x) * (ys[q] - y) - (xs[q] - x) * (ys[p] - y));
        return [first, ...areas.map(area => area / (areas[0] + areas[1] + areas[2]))];
    }).find(([, ...shares]) => shares.every(share => share > -1e-9));
}

/** NaN outside the domain. */
export function valueAt(mesh: Mesh, values: Float64Array, x: number, y: number): number {
    const [first, ...shares] = finders(mesh, '', () => finderOf(mesh))(x, y) ?? [];
    return first === undefined ? NaN : shares.reduce((sum, share, k) => sum + share * values[mesh.triangles[first + k]], 0);
}

export function profileOf({ title, values }: FieldPlot, mesh: Mesh, from: readonly number[], to: readonly number[]): LinePlot {
    const shares = Float64Array.from({ length: profilePoints + 1 }, (_, i) => i / profilePoints), length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const [start, end] = [from, to].map(point => `(${point.map(place => formatNumber(place, 3)).join(', ')})`);
    const y = shares.map(share => valueAt(mesh, values, from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])));
    return { kind: 'lines', title: `Profile of ${title}`, xLabel: `distance, from ${start} to ${end}`, series: [{ label: title, style: 'solid', x: shares.map(share => share * length), y }] };
}
