// The fronts of an LU, children first. Each is a record of ten integers, which `front-tree.ts` writes.
import { addUpdate, backwardFront, factorFront, forwardFront } from './front';
import { ownSpace } from './own';

const recordBytes = 40;

function panelOf(front: usize): usize { return load<u32>(front); }
function pivotCount(front: usize): i32 { return load<i32>(front, 4); }
function rowCount(front: usize): i32 { return load<i32>(front, 8); }
function firstOf(front: usize): i32 { return load<i32>(front, 12); }
function swapsOf(front: usize): usize { return load<u32>(front, 16); }
/** Its later rows; then where each stands in the parent; then a double for each, to hold what it adds to them in a solve. */
function rowsOf(front: usize): usize { return load<u32>(front, 20); }
function spillOf(front: usize): usize { return rowsOf(front) + (rowCount(front) << 3); }
/** An odd address is counted from the thread's own space. */
function updateOf(front: usize): usize {
    const at = load<u32>(front, 24);
    return at & 1 ? ownSpace + at - 1 : at;
}
/** 0 where there is none. */
function childOf(front: usize, which: i32): usize { return load<u32>(front + (which << 2), 28); }
/** What it adds to the rows from this one on is spilled, since other threads add to them too. */
function limitOf(front: usize): i32 { return load<i32>(front, 36); }

/** Adds the children's updates to the columns [from, to) of a front. */
export function assembleFront(front: usize, from: i32, to: i32): void {
    const k = pivotCount(front), u = rowCount(front), update = updateOf(front), start = max(from - k, 0);
    memory.fill(update + (<usize>start * u << 3), 0, <usize>max(to - k - start, 0) * u << 3);
    for (let which = 1; which >= 0; which--) {
        const child = childOf(front, which);
        if (child) addUpdate(updateOf(child), rowCount(child), rowsOf(child) + (rowCount(child) << 2), panelOf(front), k, u, update, from, to);
    }
}

export function factorFronts(front: usize, last: usize): void {
    for (; front <= last; front += recordBytes) {
        assembleFront(front, 0, pivotCount(front) + rowCount(front));
        factorFront(panelOf(front), pivotCount(front), rowCount(front), updateOf(front), swapsOf(front));
    }
}

/** Adds to a front's own rows what the fronts from `below` have spilled, in the order in which one thread would have. */
export function gatherSpills(below: usize, front: usize, x: usize): void {
    const first = firstOf(front), end = first + pivotCount(front);
    for (; below < front; below += recordBytes) {
        const rows = rowsOf(below), spill = spillOf(below);
        for (let i = rowCount(below) - 1; i >= 0 && load<i32>(rows + (i << 2)) >= first; i--) {
            const row = load<i32>(rows + (i << 2));
            if (row < end) store<f64>(x + (row << 3), load<f64>(x + (row << 3)) + load<f64>(spill + (i << 3)));
        }
    }
}

export function forwardFronts(front: usize, last: usize, x: usize): void {
    for (; front <= last; front += recordBytes) {
        const k = pivotCount(front), u = rowCount(front), rows = rowsOf(front), spill = spillOf(front), limit = limitOf(front);
        forwardFront(panelOf(front), k, u, swapsOf(front), x + (firstOf(front) << 3), ownSpace);
        for (let i = 0; i < u; i++) {
            const row = load<i32>(rows + (i << 2)), change = load<f64>(ownSpace + ((k + i) << 3));
            if (row < limit) store<f64>(x + (row << 3), load<f64>(x + (row << 3)) + change);
            else store<f64>(spill + (i << 3), change);
        }
    }
}

export function backwardFronts(first: usize, front: usize, x: usize): void {
    for (; front >= first; front -= recordBytes) backwardFront(panelOf(front), pivotCount(front), rowCount(front), rowsOf(front), x, firstOf(front), ownSpace);
}
