import { selectSmallest } from './select.js';
import { accumulate, rowCount, type Pattern } from './sparse.js';

/** Where the unknowns are. Those of one site are eliminated together, so that pivoting can mix their rows. */
export interface Sites {
    /** The site of each unknown, and of the row with the same number. */
    siteOf: Int32Array;
    /** For each axis, the coordinate of each site. */
    positions: readonly Float64Array[];
}

/** Sites `order[from..to)`, eliminated in one front after those of its children. */
export interface Separator {
    from: number;
    to: number;
    /** Its children are the trees that end just before it. */
    childCount: number;
}

const leafSites = 32;

/** The symmetric graph of the sites that share a matrix entry. */
export function siteGraph(pattern: Pattern, { siteOf, positions }: Sites): Pattern {
    const count = positions[0].length;
    const rowStart = new Int32Array(count + 1);
    for (let row = 0; row < rowCount(pattern); row++) {
        rowStart[siteOf[row] + 1] += pattern.rowStart[row + 1] - pattern.rowStart[row];
    }
    for (let at = 0; at < pattern.columns.length; at++) {
        rowStart[siteOf[pattern.columns[at]] + 1]++;
    }
    const columns = new Int32Array(accumulate(rowStart));
    const next = rowStart.slice();
    for (let row = 0; row < rowCount(pattern); row++) {
        const a = siteOf[row];
        for (let at = pattern.rowStart[row]; at < pattern.rowStart[row + 1]; at++) {
            const b = siteOf[pattern.columns[at]];
            columns[next[a]++] = b;
            columns[next[b]++] = a;
        }
    }
    const seenIn = new Int32Array(count).fill(-1);
    let kept = 0;
    for (let site = 0; site < count; site++) {
        const start = rowStart[site];
        rowStart[site] = kept;
        seenIn[site] = site;
        for (let at = start; at < next[site]; at++) {
            if (seenIn[columns[at]] !== site) {
                seenIn[columns[at]] = site;
                columns[kept++] = columns[at];
            }
        }
    }
    rowStart[count] = kept;
    return { rowStart, columns };
}

/** Nested dissection by coordinate medians. The separators come children first. */
export function dissect({ rowStart, columns }: Pattern, positions: readonly Float64Array[]): { order: Int32Array; separators: Separator[] } {
    const count = positions[0].length;
    const order = Int32Array.from({ length: count }, (_, site) => site);
    const keys = new Float64Array(count);
    const farSideOf = new Int32Array(count);
    const separators: Separator[] = [];
    let cuts = 0;

    const split = (from: number, to: number): void => {
        if (to - from <= leafSites) {
            separators.push({ from, to, childCount: 0 });
            return;
        }
        const coordinates = widestAxis(positions, order, from, to);
        for (let i = from; i < to; i++) {
            keys[i] = coordinates[order[i]];
        }
        const middle = from + Math.floor(0.47 * (to - from));
        selectSmallest(order, keys, from, to, middle);
        const cut = ++cuts;
        for (let i = from; i < middle; i++) {
            farSideOf[order[i]] = cut;
        }
        // Sites of the upper half that touch the lower move to the end, and form the separator.
        let end = to;
        for (let i = to - 1; i >= middle; i--) {
            const site = order[i];
            for (let at = rowStart[site], last = rowStart[site + 1]; at < last; at++) {
                if (farSideOf[columns[at]] === cut) {
                    order[i] = order[--end];
                    order[end] = site;
                    break;
                }
            }
        }
        split(from, middle);
        if (end > middle) {
            split(middle, end);
        }
        separators.push({ from: end, to, childCount: end > middle ? 2 : 1 });
    };
    split(0, count);
    return { order, separators };
}

/** By variance, which follows the sites where they are graded. */
function widestAxis(positions: readonly Float64Array[], order: Int32Array, from: number, to: number): Float64Array {
    const spreads = positions.map(coordinates => {
        const origin = coordinates[order[from]];
        let [sum, squares] = [0, 0];
        for (let i = from; i < to; i++) {
            const offset = coordinates[order[i]] - origin;
            sum += offset;
            squares += offset * offset;
        }
        return squares - sum * sum / (to - from);
    });
    return positions[spreads.indexOf(Math.max(...spreads))];
}
