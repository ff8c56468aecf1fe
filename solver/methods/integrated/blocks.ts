import type { Site } from './site.js';

/**
 * The members of the network along each axis, in a block of grid lines. They are found by walking the lines from a grid point, so the
 * block ends at the boundary's crossings, and does not reach across a gap.
 * @param ranges the first and the last line along each axis, in steps from the node
 */
export function blockAround({ lines, lines: { cells } }: Site, node: number, ranges: readonly (readonly number[])[]): number[][] {
    const reached = [node], linked = ranges.map(() => new Set<number>()), from = cells[node];
    for (const member of reached) {
        ranges.forEach(([first, last], axis) => {
            const offset = cells[member][axis] - from[axis];
            for (const step of [-1, 1]) {
                const other = (step < 0 ? offset - first : last - offset) > 1e-6 ? lines.beside(axis, member, step) : undefined;
                if (other !== undefined) {
                    linked[axis].add(member).add(other);
                    reached.push(...(reached.includes(other) ? [] : [other]));
                }
            }
        });
    }
    return linked.map(members => [...members]);
}

/** How many steps, up to `most`, a line goes on from a node. */
export function roomAlong({ lines }: Site, axis: number, node: number, direction: number, most: number): number {
    let steps = 0;
    while (steps < most && lines.beside(axis, node, direction * (steps + 1)) !== undefined) {
        steps++;
    }
    return steps;
}

export function isLineEnd({ lines }: Site, axis: number, node: number): boolean {
    return [-1, 1].some(step => lines.beside(axis, node, step) === undefined);
}

/** Whether a node is where grid lines of all the axes meet. */
export function isGridPoint({ lines }: Site, node: number): boolean {
    return lines.cells[node].every(place => Math.abs(place - Math.round(place)) < 1e-7);
}

/** The grid point so many whole cells from a node along each axis, if the lines lead there by one way or the other. */
export function stepped({ lines, lines: { cells } }: Site, node: number, steps: readonly number[]): number | undefined {
    const step = (at: number | undefined, count: number, axis: number): number | undefined => (at === undefined || count === 0 ? at : lines.beside(axis, at, count));
    const isThere = (other?: number): boolean => other !== undefined && steps.every((count, axis) => Math.abs(cells[other][axis] - cells[node][axis] - count) < 1e-7);
    return [steps.reduce(step, node), steps.reduceRight(step, node)].find(isThere);
}

/** Every list of steps from −reach to reach along each axis. */
export function offsetsWithin(dimension: number, reach: number): number[][] {
    return dimension === 0 ? [[]] : offsetsWithin(dimension - 1, reach).flatMap(steps => Array.from({ length: 2 * reach + 1 }, (_, k) => [...steps, k - reach]));
}
