import { byAxis, type Vector } from '../geometry/vectors.js';

/** Lines across a box. Stencils on a grid are chosen and shaped in cells, not in lengths, so that long cells do no harm. */
export class Grid {
    /** @param lines ascending positions, for each axis of the problem */
    constructor(readonly lines: readonly (readonly number[])[]) {}

    /** The cell that holds a position, or the nearest one. */
    cellIndex(axis: number, position: number): number {
        const lines = this.lines[axis];
        let low = 0;
        for (let span = lines.length - 1; span > 1; span -= span >> 1) {
            low += lines[low + (span >> 1)] <= position ? span >> 1 : 0;
        }
        return low;
    }

    /** A point's place in line numbers. */
    inCells(point: Vector): Vector {
        return byAxis(axis => {
            const lines = this.lines.at(axis);
            const cell = lines ? this.cellIndex(axis, point[axis]) : 0;
            return lines ? cell + (point[axis] - lines[cell]) / (lines[cell + 1] - lines[cell]) : 0;
        });
    }

    /** The size of the cells round a point. Axes that the problem lacks repeat the first. */
    cellSize(point: Vector): Vector {
        const place = this.inCells(point);
        return byAxis(index => {
            const axis = index < this.lines.length ? index : 0;
            const lines = this.lines[axis];
            const nearest = Math.round(place[axis] + 0.013);
            const [before, after] = [Math.min(Math.max(nearest - 1, 0), lines.length - 2), Math.max(Math.min(nearest + 1, lines.length - 1), 1)];
            return (lines[after] - lines[before]) / (after - before);
        });
    }
}
