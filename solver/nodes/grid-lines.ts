import { intervalAt } from '../../language/index.js';
import { vectorBy, type Vector } from '../geometry/vectors.js';

/** Lines across a box. Stencils on a grid are chosen and shaped in cells, not in lengths, so that long cells do no harm. */
export class Grid {
    /** @param lines ascending positions, for each axis of the problem */
    constructor(readonly lines: readonly (readonly number[])[]) {}

    get isEven(): boolean {
        return this.lines.every(own => own.every((line, i) => i < 2 || Math.abs((line - own[i - 1]) / (own[1] - own[0]) - 1) < 1e-9));
    }

    /** The cell that holds a position, or the nearest one. */
    cellIndex(axis: number, position: number): number {
        return intervalAt(this.lines[axis], position);
    }

    /** A position in line numbers. */
    placeOn(axis: number, position: number): number {
        const lines = this.lines[axis], cell = this.cellIndex(axis, position);
        return cell + (position - lines[cell]) / (lines[cell + 1] - lines[cell]);
    }

    /** The number of the line at a position; NaN between two. */
    lineAt(axis: number, position: number): number {
        const place = this.placeOn(axis, position);
        return Math.abs(place - Math.round(place)) < 1e-7 ? Math.round(place) + 0 : NaN;
    }

    inCells(point: Vector): Vector {
        return vectorBy(axis => (axis < this.lines.length ? this.placeOn(axis, point[axis]) : 0));
    }

    /** The size of the cells round a point. Axes that the problem lacks repeat the first. */
    cellSize(point: Vector): Vector {
        const place = this.inCells(point);
        return vectorBy(index => {
            const axis = index < this.lines.length ? index : 0;
            const lines = this.lines[axis];
            const nearest = Math.round(place[axis] + 0.013);
            const [before, after] = [Math.min(Math.max(nearest - 1, 0), lines.length - 2), Math.max(Math.min(nearest + 1, lines.length - 1), 1)];
            return (lines[after] - lines[before]) / (after - before);
        });
    }
}
