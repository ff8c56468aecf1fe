// The small problems of the multiscale method, as parts of the fine matrix.
import { Banded } from '../../algebra/banded.js';
import { LinearSolver } from '../../algebra/linear-solver.js';
import { type SparseMatrix } from '../../algebra/sparse.js';
import type { Sites } from '../../algebra/symbolic.js';

/** Solves some rows for their own values. It adds the change to x, given the residual. */
export type Block = (residual: Float64Array, x: Float64Array) => void;

function blockOf(members: Int32Array, solve: (right: Float64Array) => Float64Array): Block {
    const right = new Float64Array(members.length);
    return (residual, x) => {
        for (let i = 0; i < members.length; i++) {
            right[i] = residual[members[i]];
        }
        const change = members.length > 0 ? solve(right) : right;
        for (let i = 0; i < members.length; i++) {
            x[members[i]] += change[i];
        }
    };
}

/**
 * The rows and the columns of some values.
 * @param columnFor the value that stands for another in a row, or −1 if that is left out
 */
export function restricted({ rowStart, columns, values }: SparseMatrix, members: Int32Array, columnFor = (_row: number, column: number): number => column): SparseMatrix {
    const placeOf = new Int32Array(rowStart.length - 1).fill(-1), room = members.reduce((total, row) => total + rowStart[row + 1] - rowStart[row], 0);
    const part = { rowStart: new Int32Array(members.length + 1), columns: new Int32Array(room), values: new Float64Array(room) };
    let used = 0;
    members.forEach((value, place) => { placeOf[value] = place; });
    members.forEach((row, i) => {
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
            const place = placeOf[columnFor(row, columns[at])] ?? -1;
            part.columns[used] = place;
            part.values[used] = values[at];
            used += Number(place >= 0);
        }
        part.rowStart[i + 1] = used;
    });
    return { rowStart: part.rowStart, columns: part.columns.subarray(0, used), values: part.values.subarray(0, used) };
}

/** For values in the order of their lines. */
export function bandedBlock({ rowStart, columns, values }: SparseMatrix, members: Int32Array): Block {
    const each = (visit: (row: number, at: number) => void): void => members.forEach((_, row) => {
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
            visit(row, at);
        }
    });
    let reach = 0;
    each((row, at) => { reach = Math.max(reach, Math.abs(columns[at] - row)); });
    const band = new Banded(members.length, reach);
    each((row, at) => band.add(row, columns[at], values[at]));
    band.factor();
    return blockOf(members, right => band.solve(right));
}

export function sparseBlock(part: SparseMatrix, members: Int32Array, sites: Sites): Block {
    const solver = members.length > 0 ? new LinearSolver(part, sites) : undefined;
    solver?.factor(part);
    solver?.checkRegular();
    return blockOf(members, right => (solver as LinearSolver).solveRoughly(right));
}
