import type { Neighbourhoods } from './neighbourhoods.js';

/** Chooses a node's stencil, the node first. */
export type Support = (node: number) => number[] | undefined;

/**
 * Six neighbours, exchanged for farther ones until their directions are even; five if they never are.
 * Davydov and Oanh (2011) name the aim but not the rule, which is a reconstruction.
 */
export function balancedSupport(around: Neighbourhoods): Support {
    const [xs, ys] = around.points;
    return node => {
        const candidates = (around.sorted(node, Math.min(31, around.count)) ?? around.sorted(node, 7))?.slice(1);
        const angle = (point: number): number => Math.atan2(ys[point] - ys[node], xs[point] - xs[node]);
        const ordered = (rays: number[]): number[] => rays.toSorted((a, b) => angle(a) - angle(b));
        const gapsOf = (rays: number[]): number[] => rays.map((ray, i) => angle(rays[(i + 1) % rays.length]) - angle(ray) + (i + 1 < rays.length ? 0 : 2 * Math.PI));
        const isEven = (rays: number[]): boolean => Math.max(...gapsOf(rays)) <= 3 * Math.min(...gapsOf(rays));
        const unevenness = (rays: number[]): number => gapsOf(rays).reduce((total, gap) => total + gap * gap, 0);
        /** The two rays that bound the narrowest gap, the one with the narrower other gap first. */
        const closest = (rays: number[]): number[] => {
            const gaps = gapsOf(rays), at = gaps.indexOf(Math.min(...gaps)), next = (at + 1) % rays.length;
            return (gaps.at(at - 1) as number) < gaps[next] ? [rays[at], rays[next]] : [rays[next], rays[at]];
        };
        let rays = ordered(candidates?.slice(0, 6) ?? []);
        for (const candidate of candidates?.slice(6) ?? []) {
            const more = ordered([...rays, candidate]), pair = closest(more), exchanged = more.filter(ray => ray !== pair[0]);
            rays = !isEven(rays) && !pair.includes(candidate) && unevenness(exchanged) < unevenness(rays) ? exchanged : rays;
        }
        return candidates && [node, ...(isEven(rays) ? rays : rays.filter(ray => ray !== closest(rays)[0]))];
    };
}

/** All the nodes of the elements that hold a node. */
export function elementSupport(elements: Int32Array, size: number): Support {
    const neighbours: Set<number>[] = [];
    elements.forEach((node, at) => elements.subarray(at - at % size, at - at % size + size).forEach(other => (neighbours[node] ??= new Set([node])).add(other)));
    return node => neighbours[node] && [...neighbours[node]];
}

/** The subsets of a size that leave out at most a few of the items, which are in order of distance; the nearest first. */
export function nearestSubsets(items: readonly number[], size: number, distanceOf: (item: number) => number, most: number): number[][] {
    const pool = items.slice(0, size + (size > 20 ? 2 : 4)), spare = pool.length - size;
    const omissions = (from: number, count: number): number[][] => (count === 0 ? [[]]
        : pool.slice(from).flatMap((item, k) => omissions(from + k + 1, count - 1).map(others => [item, ...others])));
    return omissions(0, spare).map(omitted => ({ omitted, saved: omitted.reduce((total, item) => total + distanceOf(item), 0) }))
        .sort((a, b) => b.saved - a.saved).slice(0, most).map(({ omitted }) => pool.filter(item => !omitted.includes(item)));
}

/** The centre's weight, which comes first, is the only negative one and of the size that the radius suggests (Wright and Fornberg, 2006). */
export function isDominant([centre, ...others]: readonly number[], radius: number): boolean {
    const size = -centre * radius * radius;
    return others.every(weight => weight > 0) && size >= 1 && size <= 2 * others.length;
}
