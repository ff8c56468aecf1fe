import { combination } from './arrays.js';
import { listsFor, sizing } from './kernels.js';
import { accumulate, type Pattern } from './sparse.js';

/** Where the unknowns are. Those of one site are eliminated together, so that pivoting can mix their rows. */
export interface Sites {
    /** The site of each unknown, and of the row with the same number. */
    siteOf: Int32Array;
    /** For each axis, the coordinate of each site. */
    positions: readonly Float64Array[];
}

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

/** Those along which cuts are tried, by dimension. */
const directions = [[[1]], [[1, 0], [0, 1], [1, 1], [1, -1]], [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]]];

export function analyse({ rowStart, columns }: Pattern, { siteOf, positions }: Sites): Analysis {
    const count = positions[0].length, ways = directions[positions.length - 1], mostLinks = Math.min(columns.length, count * count) + 1;
    const lists = listsFor({
        rowStart, columns, siteOf, memberStart: count + 1, members: siteOf.length, seenIn: count, readStart: count + 1, read: mostLinks, starts: count + 1, links: 2 * mostLinks,
        keys: 2 * count * ways.length, room: sizing().dissectionBytes(count, ways.length) / 4, order: count, separators: 6 * count + 3, placeOf: count, found: 2 * count + 1,
    });
    const { kernels, memberStart, order, placeOf, found } = lists, at = (name: Exclude<keyof typeof lists, 'kernels'>): number => lists[name].byteOffset;
    kernels.groupByKey(at('siteOf'), siteOf.length, count, at('memberStart'), at('members'));
    kernels.sitesRead(at('rowStart'), at('columns'), at('siteOf'), count, at('memberStart'), at('members'), at('seenIn'), at('readStart'), at('read'));
    kernels.linkBothWays(count, at('readStart'), at('read'), at('starts'), at('links'));
    ways.forEach((way, k) => new Float64Array(order.buffer, at('keys') + 8 * count * k, count).set(combination(way, positions)));
    const separatorCount = kernels.dissect(count, at('starts'), at('links'), at('keys'), ways.length, at('room'), at('order'), at('separators'));

    const firstRank = new Int32Array(count + 1);
    order.forEach((site, place) => {
        placeOf[site] = place;
        firstRank[place + 1] = memberStart[site + 1] - memberStart[site];
    });
    accumulate(firstRank);
    const nextRank = firstRank.slice(), rank = siteOf.map(site => nextRank[placeOf[site]]++);

    const fronts: Front[] = [], pending: { front: Front; places: Int32Array }[] = [];
    let factorEntries = 0;
    lists.seenIn.fill(-1);
    for (let index = 0; index < separatorCount; index++) {
        const [from, to, childCount] = lists.separators.subarray(3 * index), children = pending.splice(pending.length - childCount);
        const given = children.reduce((used, { places }) => (found.set(places, used), used + places.length), 0);
        const places = found.slice(0, kernels.touchedPlaces(at('starts'), at('links'), at('order'), at('placeOf'), from, to, at('seenIn'), index, at('found'), given)).sort();
        const front = { first: firstRank[from], pivots: firstRank[to] - firstRank[from], rows: ranksAt(places, firstRank), children: children.map(child => child.front), offset: factorEntries };
        factorEntries += front.pivots * (front.pivots + 2 * front.rows.length);
        fronts.push(front);
        pending.push({ front, places });
    }
    return { rank, fronts, factorEntries };
}

function ranksAt(places: Int32Array, firstRank: Int32Array): Int32Array {
    const ranks: number[] = [];
    for (let i = 0; i < places.length; i++) {
        for (let rank = firstRank[places[i]]; rank < firstRank[places[i] + 1]; rank++) {
            ranks.push(rank);
        }
    }
    return new Int32Array(ranks);
}

/** Writes the position within a front of each of these rows, which it holds, and which ascend. */
export function findRows({ first, pivots, rows }: Front, wanted: Int32Array, positions: Int32Array): void {
    for (let i = 0, at = 0; i < wanted.length; i++) {
        while (rows[at] < wanted[i]) {
            at++;
        }
        positions[i] = wanted[i] < first + pivots ? wanted[i] - first : pivots + at;
    }
}

/** Where each entry of the matrix goes among the factors' entries, in the layout of `wasm/front.ts`. */
export function entryPlaces({ rowStart, columns }: Pattern, { rank, fronts }: Analysis): Int32Array {
    const lists = listsFor({ rowStart, columns, rank, byRank: rank.length, table: 6 * fronts.length, room: 2 * rank.length + 1, places: columns.length,
        rows: fronts.reduce((total, { rows }) => total + rows.length, 0) });
    const { kernels, byRank, table, room, places } = lists;
    let used = 0;
    fronts.forEach(({ first, pivots, rows, offset }, index) => {
        table.set([first, pivots, rows.length, offset, lists.rows.byteOffset + 4 * used, 0], 6 * index);
        lists.rows.set(rows, used);
        used += rows.length;
    });
    kernels.groupByKey(lists.rank.byteOffset, rank.length, rank.length, room.byteOffset, byRank.byteOffset);
    kernels.placeEntries(lists.rowStart.byteOffset, lists.columns.byteOffset, lists.rank.byteOffset, byRank.byteOffset, rank.length, table.byteOffset, fronts.length, room.byteOffset, places.byteOffset);
    return places.slice();
}
