// Evenly spaced streamlines (Jobard and Lefer, 1997).
import type { FieldPlot, Mesh } from '../solver/protocol.js';
import type { Polyline } from './contours.js';
import { extentOf } from './numbers.js';

type Pair = [number, number];

/** Of the lattice that holds the flow, along the longer side. Lengths below are in its cells. */
const cells = 400;
/** A line starts this far from the others, and ends at half of it. */
const gap = 12;
const mostSteps = 6000;

/** The flow at the points of a square lattice, and NaN outside the mesh. */
class Lattice {
    readonly origin: Pair;
    readonly cell: number;
    readonly counts: Pair;
    private readonly parts: Float64Array[];

    constructor({ x, y, triangles }: Mesh, flow: Float64Array[]) {
        const extents = [x, y].map(values => extentOf(values)), spans = extents.map(([low, high]) => high - low);
        // A long channel still needs some lines across it.
        this.cell = Math.max(Math.min(Math.max(...spans) / cells, Math.min(...spans) / (10 * gap)), Math.max(...spans) / (4 * cells));
        this.origin = [extents[0][0], extents[1][0]];
        this.counts = [Math.ceil(spans[0] / this.cell) + 2, Math.ceil(spans[1] / this.cell) + 2];
        this.parts = flow.map(() => new Float64Array(this.counts[0] * this.counts[1]).fill(NaN));
        const [xs, ys] = [x, y].map((values, axis) => values.map(value => (value - this.origin[axis]) / this.cell));
        for (let first = 0; first < triangles.length; first += 3) {
            const a = triangles[first], b = triangles[first + 1], c = triangles[first + 2], area = (xs[b] - xs[a]) * (ys[c] - ys[a]) - (xs[c] - xs[a]) * (ys[b] - ys[a]);
            for (let j = Math.ceil(Math.min(ys[a], ys[b], ys[c]) - 1e-9); j <= Math.max(ys[a], ys[b], ys[c]) + 1e-9; j++) {
                for (let i = Math.ceil(Math.min(xs[a], xs[b], xs[c]) - 1e-9); i <= Math.max(xs[a], xs[b], xs[c]) + 1e-9; i++) {
                    const p = ((i - xs[a]) * (ys[c] - ys[a]) - (xs[c] - xs[a]) * (j - ys[a])) / area, q = ((xs[b] - xs[a]) * (j - ys[a]) - (i - xs[a]) * (ys[b] - ys[a])) / area;
                    if (Math.min(p, q, 1 - p - q) > -1e-9) {
                        flow.forEach((values, k) => { this.parts[k][j * this.counts[0] + i] = (1 - p - q) * values[a] + p * values[b] + q * values[c]; });
                    }
                }
            }
        }
    }

    /** A unit vector, or NaN outside and at rest. */
    direction(x: number, y: number): Pair {
        const i = Math.floor(x), j = Math.floor(y), width = this.counts[0], at = i >= 0 && i < width - 1 ? j * width + i : -2 * width, s = x - i, t = y - j;
        const [u, v] = this.parts.map(part => (1 - t) * ((1 - s) * part[at] + s * part[at + 1]) + t * ((1 - s) * part[at + width] + s * part[at + width + 1]));
        return [u / Math.hypot(u, v), v / Math.hypot(u, v)];
    }
}

/** The points of the lines so far, in squares. */
class Taken {
    private readonly squares = new Map<number, Pair[]>();

    add(point: Pair): void {
        const key = Math.floor(point[0] / gap) * 4096 + Math.floor(point[1] / gap);
        (this.squares.get(key) ?? this.squares.set(key, []).get(key))?.push(point);
    }

    isNear([x, y]: Pair, reach: number): boolean {
        const key = Math.floor(x / gap) * 4096 + Math.floor(y / gap);
        return [-4097, -4096, -4095, -1, 0, 1, 4095, 4096, 4097].some(shift => this.squares.get(key + shift)?.some(([a, b]) => (a - x) ** 2 + (b - y) ** 2 < reach * reach));
    }
}

/** By the midpoint rule, until it leaves, stalls, closes or comes near a line. */
function follow(lattice: Lattice, taken: Taken, seed: Pair, sign: number): { points: Pair[]; isClosed: boolean } {
    const points = [seed], own = new Taken(), lag = 2 * gap;
    for (let [x, y] = seed; points.length < mostSteps;) {
        const [u, v] = lattice.direction(x, y), [du, dv] = lattice.direction(x + sign * u / 2, y + sign * v / 2);
        const next: Pair = [x += sign * du, y += sign * dv];
        if (!(u * du + v * dv > 0.7) || taken.isNear(next, gap / 2)) {
            break;
        }
        if (points.length > lag && own.isNear(next, 1.5)) {
            const isClosed = Math.hypot(x - seed[0], y - seed[1]) < 3;
            return { points: isClosed ? [...points, seed] : points, isClosed };
        }
        if (points.push(next) > lag) {
            own.add(points[points.length - lag - 1]);
        }
    }
    return { points, isClosed: false };
}

/** Each runs with the flow. */
export function traceStreamlines(mesh: Mesh, { dx, dy }: NonNullable<FieldPlot['flow']>): Polyline[] {
    const lattice = new Lattice(mesh, [dx, dy]), taken = new Taken(), lines: Pair[][] = [], [width, height] = lattice.counts;
    const grow = (seed: Pair): void => {
        if (Number.isNaN(lattice.direction(...seed)[0]) || taken.isNear(seed, 0.98 * gap)) {
            return;
        }
        const ahead = follow(lattice, taken, seed, 1), line = ahead.isClosed ? ahead.points : [...follow(lattice, taken, seed, -1).points.slice(1).reverse(), ...ahead.points];
        if (line.length > 2 * gap) {
            line.forEach(point => taken.add(point));
            lines.push(line);
        }
    };
    // Lines seed their neighbours. The sweep finds the pieces and the eddies that those do not reach.
    const sweep = Array.from({ length: Math.ceil(width / gap) * Math.ceil(height / gap) }, (_, k): Pair => [(k % Math.ceil(width / gap) + 0.5) * gap, (Math.floor(k / Math.ceil(width / gap)) + 0.5) * gap]);
    let sown = 0;
    for (const seed of [[0.503 * width, 0.509 * height] as Pair, ...sweep]) {
        for (grow(seed); sown < lines.length; sown++) {
            for (const [x, y] of lines[sown].filter((_, k) => k % 4 === 0)) {
                const [u, v] = lattice.direction(x, y);
                [gap, -gap].forEach(side => grow([x - side * v, y + side * u]));
            }
        }
    }
    return lines.map(line => line.flatMap(point => point.map((value, axis) => lattice.origin[axis] + value * lattice.cell)));
}
