import { axes, type Box, type Vector } from '../geometry/vectors.js';

interface Cell {
    /** Absent once the cell is split. */
    members: number[] | undefined;
    axis: number;
    split: number;
    below: Cell | undefined;
    above: Cell | undefined;
}

const bucketSize = 16;

function leaf(members: number[]): Cell {
    return { members, axis: 0, split: 0.5, below: undefined, above: undefined };
}

/** A growing set of points, searched by distance. Cells split at their middle, so any order of insertion and any grading suit it. */
export class PointTree {
    count = 0;
    /** The last search's points and their squared distances. The next search overwrites them. */
    found = new Int32Array(256);
    squares = new Float64Array(256);
    /** x, y and z of each point. */
    coordinates = new Float64Array(3 * 1024);

    private readonly root = leaf([]);
    private readonly stack: Cell[] = [];

    /** @param box roughly where the points will be */
    constructor(private readonly box: Box) {}

    point(index: number): Vector {
        return [this.coordinates[3 * index], this.coordinates[3 * index + 1], this.coordinates[3 * index + 2]];
    }

    add(point: Vector): void {
        if (3 * this.count === this.coordinates.length) {
            const larger = new Float64Array(2 * this.coordinates.length);
            larger.set(this.coordinates);
            this.coordinates = larger;
        }
        for (let axis = 0; axis < 3; axis++) {
            this.coordinates[3 * this.count + axis] = point[axis];
        }
        let cell = this.root;
        while (!cell.members) {
            cell = (point[cell.axis] < cell.split ? cell.below : cell.above) as Cell;
        }
        if (cell.members.push(this.count++) > bucketSize) {
            this.divide(cell, cell.members, point);
        }
    }

    private divide(target: Cell, members: number[], inside: Vector): void {
        const [low, high] = [[...this.box.low], [...this.box.high]];
        for (let cell = this.root; cell !== target;) {
            const below = inside[cell.axis] < cell.split;
            (below ? high : low)[cell.axis] = cell.split;
            cell = (below ? cell.below : cell.above) as Cell;
        }
        const axis = axes.reduce((best, next) => (high[next] - low[next] > high[best] - low[best] ? next : best));
        const split = (low[axis] + high[axis]) / 2;
        target.below = leaf(members.filter(member => this.coordinates[3 * member + axis] < split));
        target.above = leaf(members.filter(member => this.coordinates[3 * member + axis] >= split));
        target.members = undefined;
        target.axis = axis;
        target.split = split;
    }

    /** Finds the points within a radius, and returns how many. */
    search(centre: Vector, radius: number): number {
        const { stack, coordinates } = this;
        const x = centre[0], y = centre[1], z = centre[2], limit = radius * radius;
        let count = 0;
        for (let cell: Cell | undefined = this.root; cell; cell = stack.pop()) {
            while (!cell.members) {
                const offset: number = centre[cell.axis] - cell.split;
                if (Math.abs(offset) <= radius) {
                    stack.push((offset < 0 ? cell.above : cell.below) as Cell);
                }
                cell = (offset < 0 ? cell.below : cell.above) as Cell;
            }
            const { members } = cell;
            if (count + members.length > this.found.length) {
                this.growResults(count + members.length);
            }
            const { found, squares } = this;
            for (let i = 0; i < members.length; i++) {
                const at = 3 * members[i];
                const dx = coordinates[at] - x, dy = coordinates[at + 1] - y, dz = coordinates[at + 2] - z;
                const square = dx * dx + dy * dy + dz * dz;
                found[count] = members[i];
                squares[count] = square;
                count += Number(square <= limit);
            }
        }
        return count;
    }

    private growResults(needed: number): void {
        const [found, squares] = [new Int32Array(2 * needed), new Float64Array(2 * needed)];
        found.set(this.found);
        squares.set(this.squares);
        [this.found, this.squares] = [found, squares];
    }

    /** The points in an order that keeps neighbours together. */
    spatialOrder(): number[] {
        const order: number[] = [];
        for (const pending = [this.root]; pending.length > 0;) {
            const cell = pending.pop() as Cell;
            if (cell.members) {
                order.push(...cell.members);
            } else {
                pending.push(cell.above as Cell, cell.below as Cell);
            }
        }
        return order;
    }
}
