import { selectSmallest } from '../algebra/select.js';
import { axes, boxAround, distanceToBox, moved, type Box, type Vector } from './vectors.js';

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

    /** Visits the items whose boxes a line comes within `margin` of, between `start` and `end` lengths of its direction. */
    along(origin: Vector, direction: Vector, start: number, end: number, margin: number, visit: (item: T) => void): void {
        const perX = 1 / (direction[0] || 1e-300), perY = 1 / (direction[1] || 1e-300), perZ = 1 / (direction[2] || 1e-300);
        for (const pending = [this.root]; pending.length > 0;) {
            const { box: { low, high }, halves, items } = pending.pop() as Branch<T>;
            const a = (low[0] - margin - origin[0]) * perX, b = (high[0] + margin - origin[0]) * perX, c = (low[1] - margin - origin[1]) * perY, d = (high[1] + margin - origin[1]) * perY;
            const e = (low[2] - margin - origin[2]) * perZ, f = (high[2] + margin - origin[2]) * perZ;
            if (Math.max(start, Math.min(a, b), Math.min(c, d), Math.min(e, f)) > Math.min(end, Math.max(a, b), Math.max(c, d), Math.max(e, f))) {
                continue;
            }
            if (halves) {
                pending.push(halves[0], halves[1]);
            }
            for (const item of items) {
                visit(item);
            }
        }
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
    const enclose = (parts: { box: Box; floor?: number }[], own: T[], halves?: Branch<T>['halves']): Branch<T> =>
        ({ box: boxAround([...parts.map(part => part.box.low), ...parts.map(part => part.box.high)]), floor: Math.min(...parts.map(part => part.floor ?? 0)), items: own, halves });
    if (items.length <= 6) {
        return enclose(items, items);
    }
    const centres = items.map(({ box }) => moved(box.low, box.high, 1)), { low, high } = boxAround(centres);
    const axis = axes.reduce((best, next) => (high[next] - low[next] > high[best] - low[best] ? next : best));
    const order = new Int32Array(items.length).map((_, i) => i), middle = items.length >> 1;
    selectSmallest(order, new Float64Array(items.length).map((_, i) => centres[i][axis]), 0, items.length, middle);
    const sorted = items.map((_, i) => items[order[i]]), halves: Branch<T>['halves'] = [branch(sorted.slice(0, middle)), branch(sorted.slice(middle))];
    return enclose(halves, [], halves);
}
