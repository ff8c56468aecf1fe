import { dissect, siteGraph, type Sites } from './dissection.js';
import { accumulate, rowCount, type Pattern } from './sparse.js';

/** Rows and pivots are numbered in the order of elimination. */
export interface Front {
    first: number;
    pivots: number;
    /** The later rows that it touches, ascending. */
    rows: Int32Array;
    children: Front[];
    /** Where its blocks start among the factors' entries. */
    offset: number;
}

/** All of an LU that depends on the pattern alone. */
export interface Analysis {
    /** When each unknown is eliminated. */
    rank: Int32Array;
    /** Children first. */
    fronts: Front[];
    /** Entries of L and U together. */
    factorEntries: number;
}

export function analyse(pattern: Pattern, sites: Sites): Analysis {
    const graph = siteGraph(pattern, sites);
    const { order, separators } = dissect(graph, sites.positions);
    const placeOf = new Int32Array(order.length);
    order.forEach((site, place) => { placeOf[site] = place; });
    const firstRank = new Int32Array(order.length + 1);
    sites.siteOf.forEach(site => { firstRank[placeOf[site] + 1]++; });
    accumulate(firstRank);
    const nextRank = firstRank.slice();
    const rank = sites.siteOf.map(site => nextRank[placeOf[site]]++);

    const fronts: Front[] = [];
    const pending: { front: Front; places: Int32Array }[] = [];
    const seenIn = new Int32Array(order.length).fill(-1);
    const found = new Int32Array(order.length);
    let factorEntries = 0;
    separators.forEach(({ from, to, childCount }, index) => {
        const children = pending.splice(pending.length - childCount);
        let count = 0;
        const touch = (place: number): void => {
            if (place >= to && seenIn[place] !== index) {
                seenIn[place] = index;
                found[count++] = place;
            }
        };
        children.forEach(child => child.places.forEach(touch));
        for (let place = from; place < to; place++) {
            for (let at = graph.rowStart[order[place]]; at < graph.rowStart[order[place] + 1]; at++) {
                touch(placeOf[graph.columns[at]]);
            }
        }
        const places = found.slice(0, count).sort();
        const rows = ranksAt(places, firstRank);
        const front = { first: firstRank[from], pivots: firstRank[to] - firstRank[from], rows,
            children: children.map(child => child.front), offset: factorEntries };
        factorEntries += front.pivots * (front.pivots + 2 * rows.length);
        fronts.push(front);
        pending.push({ front, places });
    });
    return { rank, fronts, factorEntries };
}

function ranksAt(places: Int32Array, firstRank: Int32Array): Int32Array {
    const ranks = new Int32Array(places.reduce((total, place) => total + firstRank[place + 1] - firstRank[place], 0));
    let count = 0;
    for (const place of places) {
        for (let rank = firstRank[place]; rank < firstRank[place + 1]; rank++) {
            ranks[count++] = rank;
        }
    }
    return ranks;
}

/** The position of a row within a front that holds it. */
export function localRow({ first, pivots, rows }: Front, row: number): number {
    if (row < first + pivots) {
        return row - first;
    }
    let low = 0;
    for (let span = rows.length; span > 1; span -= span >> 1) {
        low += rows[low + (span >> 1)] <= row ? span >> 1 : 0;
    }
    return pivots + low;
}

/** Where each entry of the matrix goes among the factors' entries, in the layout of `wasm/front.ts`. */
export function entryPlaces(pattern: Pattern, { rank, fronts }: Analysis): Int32Array {
    const frontOf = new Int32Array(rank.length);
    fronts.forEach((front, index) => frontOf.fill(index, front.first, front.first + front.pivots));
    const places = new Int32Array(pattern.columns.length);
    for (let row = 0; row < rowCount(pattern); row++) {
        for (let at = pattern.rowStart[row]; at < pattern.rowStart[row + 1]; at++) {
            const front = fronts[frontOf[Math.min(rank[row], rank[pattern.columns[at]])]];
            const k = front.pivots;
            const u = front.rows.length;
            const i = localRow(front, rank[row]);
            const j = localRow(front, rank[pattern.columns[at]]);
            places[at] = front.offset + (j < k ? j * (k + u) + i : k * (k + u) + i * u + j - k);
        }
    }
    return places;
}
