// Smoothed aggregation (Vaněk, Mandel and Brezina, 1996), on the strong couplings alone: a high-order row has
// many small entries of either sign. Every diagonal is positive.
import type { Workspace } from '../kernels.js';
import { RowSum } from '../row-sum.js';
import { accumulate } from '../sparse.js';
import { PackedRows } from './packed.js';

/** A coupling is strong past this share of its row's most negative entry. */
const strongShare = 0.15;
const smoothing = 0.8;
/** In place of an aggregate: a given value, which needs no correction, and one that has none yet. */
const [given, free] = [-1, -2];

class PackedSum extends RowSum {
    addRow({ starts, words, values }: PackedRows, row: number, factor: number): void {
        for (let at = 8 * starts[row], end = 8 * starts[row + 1]; at < end; at += (at & 3) === 3 ? 5 : 1) {
            if (values[at + 4] !== 0) {
                this.add(words[at] >> 3, factor * values[at + 4]);
            }
        }
    }

    moveTo(matrix: PackedRows, keepsSum: boolean): void {
        matrix.append(this.columns, this.values, 0, this.count, 1, keepsSum);
        this.count = 0;
    }
}

/** Lists where a row's strong couplings are among the words, and returns how many. */
function strongIn({ starts, words, values }: PackedRows, row: number, places: Int32Array): number {
    let least = 0, count = 0;
    const first = 8 * starts[row], end = 8 * starts[row + 1];
    for (let at = first + 4; at < end; at += 8) {
        least = Math.min(least, values[at], values[at + 1], values[at + 2], values[at + 3]);
    }
    for (let at = first, limit = strongShare * least; at < end; at += (at & 3) === 3 ? 5 : 1) {
        places[count] = at;
        count += Number(values[at + 4] < limit && words[at] !== 8 * row);
    }
    return count;
}

/** Unknowns from `leaderCount` on are left out. */
function aggregate(matrix: PackedRows, leaderCount: number, places: Int32Array): { aggregateOf: Int32Array; count: number } {
    const { words, values, starts } = matrix, aggregateOf = new Int32Array(matrix.count).fill(free, 0, leaderCount).fill(given, leaderCount);
    for (let row = 0; row < leaderCount; row++) {
        if (starts[row + 1] - starts[row] === 1 && strongIn(matrix, row, places) === 0) {
            aggregateOf[row] = given;
        }
    }
    let count = 0;
    for (let row = 0; row < leaderCount; row++) {
        if (aggregateOf[row] !== free) {
            continue;
        }
        const strong = strongIn(matrix, row, places);
        let k = 0;
        while (k < strong && aggregateOf[words[places[k]] >> 3] < 0) {
            k++;
        }
        if (k === strong) {
            aggregateOf[row] = strong === 0 ? given : count++;
            for (k = 0; k < strong; k++) {
                const column = words[places[k]] >> 3;
                aggregateOf[column] = aggregateOf[column] === free ? aggregateOf[row] : given;
            }
        }
    }
    // The rest join the aggregate that pulls hardest.
    const seeded = aggregateOf.slice();
    for (let row = 0; row < leaderCount; row++) {
        for (let k = 0, strong = seeded[row] === free ? strongIn(matrix, row, places) : 0, least = 0; k < strong; k++) {
            if (seeded[words[places[k]] >> 3] >= 0 && values[places[k] + 4] < least) {
                least = values[places[k] + 4];
                aggregateOf[row] = seeded[words[places[k]] >> 3];
            }
        }
    }
    return { aggregateOf, count };
}

/** The last unknowns of the finest level, which lie outside the boundary. */
export interface Ghosts {
    /** The unknown that each belongs to. */
    owners: Int32Array;
    /** What each one's row counts for in a coarse row, beside its owner's. */
    shares: Float64Array;
}

export interface Coarsening {
    prolongation: PackedRows;
    restriction: PackedRows;
    matrix: PackedRows;
}

/** The next level, or nothing if the couplings are too weak to give a much smaller one. */
export function coarsen(workspace: Workspace, fine: PackedRows, ghosts?: Ghosts): Coarsening | undefined {
    const leaderCount = fine.count - (ghosts?.owners.length ?? 0), places = new Int32Array(fine.count + 8);
    const { aggregateOf, count } = aggregate(fine, leaderCount, places);
    if (count === 0 || count > 0.6 * fine.count) {
        return undefined;
    }
    ghosts?.owners.forEach((owner, ghost) => { aggregateOf[leaderCount + ghost] = aggregateOf[owner]; });
    const prolongation = new PackedRows(workspace, fine.count), sum = new PackedSum(count);
    for (let row = 0; row < fine.count; row++) {
        const leader = row < leaderCount ? row : (ghosts as Ghosts).owners[row - leaderCount];
        if (aggregateOf[leader] >= 0) {
            const strong = strongIn(fine, leader, places), { words, values } = fine;
            let pull = 0;
            for (let k = 0; k < strong; k++) {
                pull += values[places[k] + 4];
            }
            sum.add(aggregateOf[leader], strong > 0 ? 1 - smoothing : 1);
            for (let k = 0; k < strong; k++) {
                if (aggregateOf[words[places[k]] >> 3] >= 0) {
                    sum.add(aggregateOf[words[places[k]] >> 3], smoothing * values[places[k] + 4] / pull);
                }
            }
        }
        sum.moveTo(prolongation, false);
    }
    const restriction = transposed(workspace, prolongation, count, row => (row < leaderCount ? 1 : (ghosts as Ghosts).shares[row - leaderCount]));
    return { prolongation, restriction, matrix: tripleProduct(workspace, restriction, fine, prolongation) };
}

function transposed(workspace: Workspace, matrix: PackedRows, width: number, scaleOf: (row: number) => number): PackedRows {
    const { starts, words, values } = matrix, rowStart = new Int32Array(width + 1);
    for (let at = 0, end = 8 * starts[matrix.count]; at < end; at += (at & 3) === 3 ? 5 : 1) {
        rowStart[(words[at] >> 3) + 1] += Number(values[at + 4] !== 0);
    }
    const columns = new Int32Array(accumulate(rowStart)), entries = new Float32Array(columns.length), next = rowStart.slice();
    for (let row = 0; row < matrix.count; row++) {
        for (let at = 8 * starts[row], end = 8 * starts[row + 1], scale = scaleOf(row); at < end; at += (at & 3) === 3 ? 5 : 1) {
            if (values[at + 4] !== 0) {
                columns[next[words[at] >> 3]] = row;
                entries[next[words[at] >> 3]++] = scale * values[at + 4];
            }
        }
    }
    const result = new PackedRows(workspace, width);
    for (let row = 0; row < width; row++) {
        result.append(columns, entries, rowStart[row], rowStart[row + 1], 1, false);
    }
    return result;
}

function tripleProduct(workspace: Workspace, left: PackedRows, middle: PackedRows, right: PackedRows): PackedRows {
    const result = new PackedRows(workspace, left.count), [half, whole] = [new PackedSum(middle.count), new PackedSum(left.count)];
    for (let row = 0; row < left.count; row++) {
        for (let at = 8 * left.starts[row], end = 8 * left.starts[row + 1]; at < end; at += (at & 3) === 3 ? 5 : 1) {
            half.addRow(middle, left.words[at] >> 3, left.values[at + 4]);
        }
        for (let k = 0; k < half.count; k++) {
            whole.addRow(right, half.columns[k], half.values[k]);
        }
        half.count = 0;
        whole.moveTo(result, true);
    }
    return result;
}
