// Nested dissection by straight cuts. Of many directions and positions, each part takes the cut with the fewest sites for what it separates.
import { bump, item, number, reset, setItem, setNumber } from './lists';

const leafSites = 32;
/** Cuts are tried between the quartiles of this many samples, at this many positions. */
const samples = 17, positions = 24;

let count = 0, directions = 0, cuts = 0, separatorCount = 0;
let starts: usize = 0, links: usize = 0, order: usize = 0, separators: usize = 0;
/** For each direction and site: how far along it the site lies, and its lowest neighbour. */
let keys: usize = 0, reaches: usize = 0;
/** For each site, the last cut that it was below. */
let belowCut: usize = 0;
let sorted: usize = 0, inBin: usize = 0, crossing: usize = 0;
let bestCost: f64 = 0, bestKey: f64 = 0, bestDirection = 0;

export function dissectionBytes(sites: i32, directionCount: i32): f64 {
    return <f64>sites * (8 * directionCount + 4) + 8 * (samples + positions + 4);
}

/**
 * Returns the number of separators.
 * @param siteKeys for each direction, how far along it each site lies
 * @param siteOrder out: the sites as they are eliminated
 * @param out three integers for each separator, children first: where it starts and ends in the order, and its children
 */
export function dissect(sites: i32, linkStarts: usize, siteLinks: usize, siteKeys: usize, directionCount: i32, room: usize, siteOrder: usize, out: usize): i32 {
    count = sites;
    directions = directionCount;
    starts = linkStarts;
    links = siteLinks;
    keys = siteKeys;
    order = siteOrder;
    separators = out;
    cuts = separatorCount = 0;
    sorted = room;
    reaches = sorted + 8 * samples;
    belowCut = along(reaches, directions);
    inBin = belowCut + (<usize>count << 2);
    crossing = inBin + 4 * (positions + 3);
    reset(belowCut, count, 0);
    for (let site = 0; site < count; site++) setItem(order, site, site);
    for (let direction = 0; direction < directions; direction++) findReaches(along(keys, direction), along(reaches, direction));
    split(0, count);
    return separatorCount;
}

function along(lists: usize, direction: i32): usize {
    return lists + (<usize>direction * count << 3);
}

function findReaches(own: usize, out: usize): void {
    const list = links;
    for (let site = 0; site < count; site++) {
        let least = v128.load64_splat(own + (site << 3));
        for (let at = item(starts, site), end = item(starts, site + 1); at < end; at++) least = f64x2.pmin(least, v128.load64_splat(own + (item(list, at) << 3)));
        setNumber(out, site, f64x2.extract_lane(least, 0));
    }
}

function binOf(key: f64, low: f64, scale: f64): i32 {
    const place = (key - low) * scale + 1;
    return place < 1 ? 0 : place > positions ? positions : <i32>place;
}

/** A site whose neighbours reach below a cut is counted into its separator, though they may have gone into an earlier one. */
function tryCuts(direction: i32, from: i32, to: i32): void {
    const own = along(keys, direction), reach = along(reaches, direction), size = to - from;
    for (let k = 0; k < samples; k++) {
        const key = number(own, item(order, from + <i32>((k + 0.5) * size / samples)));
        let at = k;
        for (; at > 0 && number(sorted, at - 1) > key; at--) setNumber(sorted, at, number(sorted, at - 1));
        setNumber(sorted, at, key);
    }
    const low = number(sorted, samples >> 2), step = (number(sorted, samples - 1 - (samples >> 2)) - low) / (positions - 1);
    if (!(step > 0)) return;
    // The offset keeps the cuts off the lines of a grid.
    const first = low + 0.37 * step, scale = 1 / step;
    reset(inBin, 2 * (positions + 3), 0);
    for (let i = from; i < to; i++) {
        const site = item(order, i), bin = inline.always(binOf(number(own, site), first, scale));
        bump(inBin, bin);
        bump(crossing, inline.always(binOf(number(reach, site), first, scale)));
        bump(crossing, bin, -1);
    }
    for (let cut = 0, below = 0, between = 0; cut < positions; cut++) {
        below += item(inBin, cut);
        between += item(crossing, cut);
        const cost = (between + 1.0) / below / (size - below - between + 1.0);
        if (8 * below > size && 8 * below < 7 * size && cost < bestCost) {
            bestCost = cost;
            bestKey = first + cut * step;
            bestDirection = direction;
        }
    }
}

/** Moves the sites below the best cut to the start, and says where they end. */
function partition(from: i32, to: i32): i32 {
    const own = along(keys, bestDirection);
    let middle = from;
    for (let i = from; i < to; i++) {
        const site = item(order, i);
        if (number(own, site) < bestKey) {
            setItem(order, i, item(order, middle));
            setItem(order, middle++, site);
        }
    }
    return middle;
}

function touchesBelow(site: i32, cut: i32): bool {
    const marks = belowCut, list = links;
    for (let at = item(starts, site), end = item(starts, site + 1); at < end; at++) {
        if (item(marks, item(list, at)) === cut) return true;
    }
    return false;
}

function addSeparator(from: i32, to: i32, children: i32): void {
    const record = separators + 12 * separatorCount++;
    setItem(record, 0, from);
    setItem(record, 1, to);
    setItem(record, 2, children);
}

function split(from: i32, to: i32): void {
    if (to - from <= leafSites) {
        addSeparator(from, to, 0);
        return;
    }
    bestCost = Infinity;
    for (let direction = 0; direction < directions; direction++) tryCuts(direction, from, to);
    // Sites that all lie in one place are halved as they come.
    const found = bestCost < Infinity ? partition(from, to) : from, isStraight = found > from && found < to;
    const middle = isStraight ? found : (from + to) >> 1, cut = ++cuts, reach = along(reaches, bestDirection);
    for (let i = from; i < middle; i++) setItem(belowCut, item(order, i), cut);
    // Sites of the upper part that touch the lower move to the end, and form the separator.
    let end = to;
    for (let i = to - 1; i >= middle; i--) {
        const site = item(order, i);
        if ((!isStraight || number(reach, site) < bestKey) && touchesBelow(site, cut)) {
            setItem(order, i, item(order, --end));
            setItem(order, end, site);
        }
    }
    split(from, middle);
    if (end > middle) split(middle, end);
    addSeparator(end, to, end > middle ? 2 : 1);
}
