import { axes, boxAround, distanceToBox, type Box, type Vector } from './vectors.js';

interface Branch<T> {
    box: Box;
    /** The least `floor` of its items. */
    floor: number;
    items: readonly T[];
    halves?: [Branch<T>, Branch<T>];
}

/** A fixed set of things with bounding boxes, searched by place. */
export class BoxTree<T extends { box: Box; floor?: number }> {
    private readonly root: Branch<T>;

    constructor(items: readonly T[]) {
        this.root = branch([...items]);
    }

    /** The items whose boxes come within `margin` of this one along every axis. */
    overlapping({ low, high }: Box, margin = 0): T[] {
        const found: T[] = [];
        const meets = (box: Box): boolean => box.low[0] <= high[0] + margin && box.high[0] >= low[0] - margin
            && box.low[1] <= high[1] + margin && box.high[1] >= low[1] - margin && box.low[2] <= high[2] + margin && box.high[2] >= low[2] - margin;
        const visit = (node: Branch<T>): void => {
            if (meets(node.box)) {
                node.halves?.forEach(visit);
                for (const item of node.items) {
                    if (meets(item.box)) {
                        found.push(item);
                    }
                }
            }
        };
        visit(this.root);
        return found;
    }

    /**
     * The least cost of any item, or `limit` if that is less. An item must cost at least its
     * `floor` plus `rate` times the distance from the point to its box.
     */
    cheapest(point: Vector, rate: number, cost: (item: T) => number, limit = Infinity): number {
        const bound = (node: { box: Box; floor?: number }): number => (node.floor ?? 0) + rate * distanceToBox(node.box, point);
        const visit = (node: Branch<T>, least: number, best: number): number => {
            if (least >= best) {
                return best;
            }
            if (node.halves) {
                const [a, b] = node.halves;
                const toA = bound(a), toB = bound(b);
                return toA < toB ? visit(b, toB, visit(a, toA, best)) : visit(a, toA, visit(b, toB, best));
            }
            return node.items.reduce((lowest, item) => (bound(item) < lowest ? Math.min(lowest, cost(item)) : lowest), best);
        };
        return visit(this.root, bound(this.root), limit);
    }
}

function branch<T extends { box: Box; floor?: number }>(items: T[]): Branch<T> {
    const enclose = (parts: { box: Box; floor?: number }[]): Pick<Branch<T>, 'box' | 'floor'> =>
        ({ box: boxAround(parts.flatMap(part => [part.box.low, part.box.high])), floor: Math.min(...parts.map(part => part.floor ?? 0)) });
    if (items.length <= 6) {
        return { ...enclose(items), items, halves: undefined };
    }
    const { low, high } = boxAround(items.map(item => item.box.low));
    const axis = axes.reduce((best, next) => (high[next] - low[next] > high[best] - low[best] ? next : best));
    items.sort((a, b) => a.box.low[axis] - b.box.low[axis]);
    const halves: [Branch<T>, Branch<T>] = [branch(items.slice(0, items.length >> 1)), branch(items.slice(items.length >> 1))];
    return { ...enclose(halves), items: [], halves };
}
