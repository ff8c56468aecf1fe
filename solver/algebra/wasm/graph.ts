// The passes over a sparse pattern that plan its LU. `symbolic.ts` lays out the lists.
import { accumulate, bump, item, reset, setItem } from './lists';

/** Sorts the numbers below `count` by their keys. `starts` receives where the run of each key starts, and where the last ends. */
export function groupByKey(keys: usize, count: i32, keyCount: i32, starts: usize, members: usize): void {
    reset(starts, keyCount + 1, 0);
    for (let i = 0; i < count; i++) bump(starts, item(keys, i));
    accumulate(starts, keyCount + 1);
    for (let i = count - 1; i >= 0; i--) setItem(members, bump(starts, item(keys, i), -1) - 1, i);
}

/** For each site, the other sites that its rows read. */
export function sitesRead(rowStart: usize, columns: usize, siteOf: usize, sites: i32, memberStart: usize, members: usize, seenIn: usize, starts: usize, read: usize): void {
    reset(seenIn, sites, 255);
    let used = 0;
    for (let site = 0; site < sites; site++) {
        setItem(starts, site, used);
        setItem(seenIn, site, site);
        for (let member = item(memberStart, site); member < item(memberStart, site + 1); member++) {
            const row = item(members, member);
            for (let at = item(rowStart, row), end = item(rowStart, row + 1); at < end; at++) {
                const other = item(siteOf, item(columns, at));
                setItem(read, used, other);
                used += <i32>(item(seenIn, other) !== site);
                setItem(seenIn, other, site);
            }
        }
    }
    setItem(starts, sites, used);
}

/** Lists each link at both its ends. One that goes both ways is listed twice, which costs less than to find out. */
export function linkBothWays(sites: i32, readStart: usize, read: usize, starts: usize, links: usize): void {
    for (let site = 0; site < sites; site++) setItem(starts, site, item(readStart, site + 1) - item(readStart, site));
    setItem(starts, sites, 0);
    for (let at = 0, end = item(readStart, sites); at < end; at++) bump(starts, item(read, at));
    accumulate(starts, sites + 1);
    for (let site = 0; site < sites; site++) {
        const from = item(readStart, site), to = item(readStart, site + 1);
        memory.copy(links + (<usize>(bump(starts, site, from - to) + from - to) << 2), read + (<usize>from << 2), <usize>(to - from) << 2);
        for (let at = from; at < to; at++) setItem(links, bump(starts, item(read, at), -1) - 1, site);
    }
}

/**
 * Finds the later places that the sites `order[from..to)` and their children touch, and says how many.
 * @param found starts with the `given` places that the children touch
 * @param seenIn holds no `mark` yet
 */
export function touchedPlaces(starts: usize, links: usize, order: usize, placeOf: usize, from: i32, to: i32, seenIn: usize, mark: i32, found: usize, given: i32): i32 {
    let count = 0;
    for (let i = 0; i < given; i++) count = inline.always(touch(item(found, i), to, seenIn, mark, found, count));
    for (let place = from; place < to; place++) {
        const site = item(order, place);
        for (let at = item(starts, site), end = item(starts, site + 1); at < end; at++) count = inline.always(touch(item(placeOf, item(links, at)), to, seenIn, mark, found, count));
    }
    return count;
}

function touch(place: i32, first: i32, seenIn: usize, mark: i32, found: usize, count: i32): i32 {
    const isNew = <i32>(place >= first) & <i32>(item(seenIn, place) !== mark);
    setItem(found, count, place);
    setItem(seenIn, place, mark);
    return count + isNew;
}

/**
 * Where each entry of the matrix goes among the factors' entries, in the layout of `front.ts`.
 * @param fronts five integers each: its first pivot, its pivots, its other rows, its offset, and the address of those rows. A sixth is used up
 * @param byRank the row that has each rank
 * @param room two integers for each row
 */
export function placeEntries(rowStart: usize, columns: usize, rank: usize, byRank: usize, size: i32, fronts: usize, frontCount: i32, room: usize, places: usize): void {
    const frontOf = room, local = room + (<usize>size << 2), last = fronts + 24 * frontCount;
    for (let front = fronts; front < last; front += 24) {
        for (let i = 0; i < item(front, 1); i++) setItem(frontOf, item(front, 0) + i, <i32>front);
    }
    for (let front = fronts; front < last; front += 24) {
        const first = item(front, 0), k = item(front, 1), u = item(front, 2), offset = item(front, 3);
        for (let i = 0; i < u; i++) setItem(local, item(item(front, 4), i), i);
        for (let i = 0; i < k; i++) {
            const row = item(byRank, first + i);
            for (let at = item(rowStart, row), end = item(rowStart, row + 1); at < end; at++) {
                const column = item(rank, item(columns, at));
                setItem(places, at, column < first ? inline.always(placeBelow(item(frontOf, column), first + i, column))
                    : offset + (column < first + k ? (column - first) * (k + u) + i : k * (k + u) + i * u + item(local, column)));
            }
        }
    }
}

/** Rows come in order, so an earlier front's list of them is walked only once. */
function placeBelow(front: usize, row: i32, column: i32): i32 {
    const k = item(front, 1), rows = <usize>item(front, 4);
    let cursor = item(front, 5);
    while (item(rows, cursor) < row) cursor++;
    setItem(front, 5, cursor);
    return item(front, 3) + (column - item(front, 0)) * (k + item(front, 2)) + k + cursor;
}
