import { copiedInto } from '../algebra/sparse.js';
import type { Box, Vector } from '../geometry/vectors.js';

const bucketSize = 16;
/** In place of an axis, for a cell that is not split. */
const leaf = -1;

/** A growing set of points, searched by distance. Cells split at their middle, so any order of insertion and any grading suit it. */
export class PointTree {
    count = 0;
    /** The last search's points and their squared distances. The next search overwrites them. */
    found = new Int32Array(256);
    squares = new Float64Array(256);
    /** x, y and z of each point. */
    coordinates = new Float64Array(3 * 1024);

    private aside = { found: new Int32Array(256), squares: new Float64Array(256) };
    /** For each point, the next of its leaf. */
    private links = new Int32Array(1024);
    /** Four numbers each. A split cell has its axis and its lower half, which the upper follows. A leaf has −1, its first and last points, and their count. */
    private cells = new Int32Array(4 * 256).fill(leaf, 0, 1);
    private splits = new Float64Array(256);
    private cellCount = 1;
    private readonly stack = [0];
    private readonly bounds = new Float64Array(6);

    /** @param box roughly where the points will be */
    constructor(private readonly box: Box) {}

    /** For a copy that the kernels search. */
    lists(): Record<'cells' | 'links', Int32Array> & Record<'splits' | 'coordinates', Float64Array> {
        const { cellCount, count } = this;
        return { cells: this.cells.subarray(0, 4 * cellCount), splits: this.splits.subarray(0, cellCount), links: this.links.subarray(0, count), coordinates: this.coordinates.subarray(0, 3 * count) };
    }

    point(index: number): Vector {
        return [this.coordinates[3 * index], this.coordinates[3 * index + 1], this.coordinates[3 * index + 2]];
    }

    add(point: Vector): void {
        if (this.count === this.links.length) {
            this.links = copiedInto(new Int32Array(2 * this.count), this.links);
            this.coordinates = copiedInto(new Float64Array(6 * this.count), this.coordinates);
        }
        const { cells, splits, coordinates } = this, at = 3 * this.count;
        coordinates[at] = point[0];
        coordinates[at + 1] = point[1];
        coordinates[at + 2] = point[2];
        let cell = 0;
        while (cells[4 * cell] !== leaf) {
            cell = cells[4 * cell + 1] + (coordinates[at + cells[4 * cell]] < splits[cell] ? 0 : 1);
        }
        if (this.enter(cell, this.count++) > bucketSize) {
            this.divide(cell, at);
        }
    }

    /** Returns how many the leaf now has. */
    private enter(cell: number, index: number): number {
        const { cells } = this;
        if (cells[4 * cell + 3] === 0) {
            cells[4 * cell + 1] = index;
        } else {
            this.links[cells[4 * cell + 2]] = index;
        }
        cells[4 * cell + 2] = index;
        return ++cells[4 * cell + 3];
    }

    /** @param inside where the coordinates of one of its points are */
    private divide(target: number, inside: number): void {
        if (this.cellCount + 2 > this.splits.length) {
            this.cells = copiedInto(new Int32Array(2 * this.cells.length), this.cells);
            this.splits = copiedInto(new Float64Array(2 * this.splits.length), this.splits);
        }
        const { cells, splits, coordinates, bounds, links } = this, lower = this.cellCount;
        for (let axis = 0; axis < 3; axis++) {
            bounds[axis] = this.box.low[axis];
            bounds[3 + axis] = this.box.high[axis];
        }
        for (let cell = 0; cell !== target;) {
            const isBelow = coordinates[inside + cells[4 * cell]] < splits[cell];
            bounds[cells[4 * cell] + (isBelow ? 3 : 0)] = splits[cell];
            cell = cells[4 * cell + 1] + (isBelow ? 0 : 1);
        }
        let axis = 0;
        for (let other = 1; other < 3; other++) {
            axis = bounds[3 + other] - bounds[other] > bounds[3 + axis] - bounds[axis] ? other : axis;
        }
        splits[target] = (bounds[axis] + bounds[3 + axis]) / 2;
        cells[4 * lower] = cells[4 * lower + 4] = leaf;
        for (let left = cells[4 * target + 3], member = cells[4 * target + 1]; left > 0; left--, member = links[member]) {
            this.enter(lower + (coordinates[3 * member + axis] < splits[target] ? 0 : 1), member);
        }
        cells[4 * target] = axis;
        cells[4 * target + 1] = lower;
        this.cellCount += 2;
    }

    /** Sets the last search's results aside, or brings them back. */
    swapResults(): void {
        const { found, squares } = this;
        this.found = this.aside.found;
        this.squares = this.aside.squares;
        this.aside = { found, squares };
    }

    /** Finds the points within a radius, and returns how many. */
    search(centre: Vector, radius: number): number {
        const { stack, coordinates, cells, splits, links } = this;
        const x = centre[0], y = centre[1], z = centre[2], limit = radius * radius;
        let count = 0;
        for (let cell = 0, pending = 0; pending >= 0; cell = stack[Math.max(0, --pending)]) {
            for (let axis = cells[4 * cell]; axis !== leaf; axis = cells[4 * cell]) {
                const offset = (axis === 0 ? x : axis === 1 ? y : z) - splits[cell], lower = cells[4 * cell + 1], side = Number(offset >= 0);
                stack[pending] = lower + 1 - side;
                pending += Number(Math.abs(offset) <= radius);
                cell = lower + side;
            }
            const size = cells[4 * cell + 3];
            if (count + size > this.found.length) {
                this.found = copiedInto(new Int32Array(2 * (count + size)), this.found);
                this.squares = copiedInto(new Float64Array(2 * (count + size)), this.squares);
            }
            const { found, squares } = this;
            for (let left = size, member = cells[4 * cell + 1]; left > 0; left--, member = links[member]) {
                const dx = coordinates[3 * member] - x, dy = coordinates[3 * member + 1] - y, dz = coordinates[3 * member + 2] - z;
                const square = dx * dx + dy * dy + dz * dz;
                found[count] = member;
                squares[count] = square;
                count += Number(square <= limit);
            }
        }
        return count;
    }

    /** The points in an order that keeps neighbours together. */
    spatialOrder(): Int32Array {
        const { cells, links } = this, order = new Int32Array(this.count);
        for (let pending = [0], used = 0; pending.length > 0;) {
            const cell = pending.pop() as number;
            if (cells[4 * cell] !== leaf) {
                pending.push(cells[4 * cell + 1] + 1, cells[4 * cell + 1]);
                continue;
            }
            for (let left = cells[4 * cell + 3], member = cells[4 * cell + 1]; left > 0; left--, member = links[member]) {
                order[used++] = member;
            }
        }
        return order;
    }
}
