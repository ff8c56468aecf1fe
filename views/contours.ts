import type { Mesh } from '../solver/protocol.js';

/** Points as x, y in turn. */
export type Polyline = number[];

interface Link {
    to: number;
    x: number;
    y: number;
    endX: number;
    endY: number;
}

/** Traces the level sets of values that are linear on each triangle. */
export class Contours {
    private readonly triangles: Int32Array;
    private readonly edges: ArrayLike<number>;

    constructor(private readonly mesh: Mesh, private readonly values: Float64Array) {
        const { triangles } = mesh;
        const isKnown = (first: number): boolean => !Number.isNaN(values[triangles[first]] + values[triangles[first + 1]] + values[triangles[first + 2]]);
        this.triangles = values.includes(NaN) ? triangles.filter((_, i) => isKnown(i - i % 3)) : triangles;
        this.edges = this.triangles.length === triangles.length ? mesh.edges : rimOf(this.triangles, mesh.x.length);
    }

    lines(level: number): Polyline[] {
        return chain(this.crossings(level));
    }

    /** Closed loops round the places where the value is at least `level`. */
    above(level: number): Polyline[] {
        const { edges, values } = this;
        const links = this.crossings(level);
        for (let i = 0; i < edges.length; i += 2) {
            const [a, b] = [edges[i], edges[i + 1]];
            if (values[a] >= level || values[b] >= level) {
                this.link(links, level, a, values[a] >= level ? a : b, values[b] >= level ? b : a, b);
            }
        }
        return chain(links);
    }

    /** Each runs with the higher values on its left. */
    private crossings(level: number): Map<number, Link[]> {
        const { triangles, values } = this;
        const links = new Map<number, Link[]>();
        for (let first = 0; first < triangles.length; first += 3) {
            const a = values[triangles[first]] >= level, b = values[triangles[first + 1]] >= level, c = values[triangles[first + 2]] >= level;
            if (a !== b || b !== c) {
                const fall = a && !b ? 0 : b && !c ? 1 : 2, rise = !a && b ? 0 : !b && c ? 1 : 2;
                this.link(links, level, triangles[first + fall], triangles[first + (fall + 1) % 3], triangles[first + rise], triangles[first + (rise + 1) % 3]);
            }
        }
        return links;
    }

    /** From where the level cuts the edge a–b to where it cuts c–d. An edge from a vertex to itself is that vertex. */
    private link(links: Map<number, Link[]>, level: number, a: number, b: number, c: number, d: number): void {
        const { mesh: { x, y }, values } = this;
        const key = (p: number, q: number): number => Math.min(p, q) * x.length + Math.max(p, q);
        const cut = (along: Float64Array, p: number, q: number): number =>
            (p === q ? along[p] : along[p] + (along[q] - along[p]) * (level - values[p]) / (values[q] - values[p]));
        const link = { to: key(c, d), x: cut(x, a, b), y: cut(y, a, b), endX: cut(x, c, d), endY: cut(y, c, d) };
        links.set(key(a, b), links.get(key(a, b))?.concat(link) ?? [link]);
    }
}

/** Joins links end to end, open lines first so that none is entered in its middle. */
function chain(links: Map<number, Link[]>): Polyline[] {
    const entered = new Set<number>(), lines: Polyline[] = [];
    links.forEach(own => own.forEach(link => entered.add(link.to)));
    for (const start of [...[...links.keys()].filter(key => !entered.has(key)), ...links.keys()]) {
        for (let link = links.get(start)?.pop(); link; link = links.get(start)?.pop()) {
            const line = [link.x, link.y];
            for (let next: Link | undefined = link; next; next = links.get(next.to)?.pop()) {
                line.push(next.endX, next.endY);
            }
            lines.push(line);
        }
    }
    return lines;
}

/** The edges that belong to one triangle only. */
function rimOf(triangles: Int32Array, vertexCount: number): number[] {
    const open = new Set<number>();
    triangles.forEach((from, i) => {
        const to = triangles[i % 3 === 2 ? i - 2 : i + 1];
        if (!open.delete(to * vertexCount + from)) {
            open.add(from * vertexCount + to);
        }
    });
    return [...open].flatMap(key => [Math.floor(key / vertexCount), key % vertexCount]);
}
