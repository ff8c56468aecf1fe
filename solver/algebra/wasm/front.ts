// One front of the multifrontal LU, with k pivots and u other rows. It is held as three column-major blocks:
//   panel, (k + u) by k: the pivot columns, which become L and the upper triangle of U;
//   upper, u by k:       the rest of the pivot rows, transposed, which become the rest of U;
//   update, u by u:      the Schur complement, for the parent.
// The panel and the upper block are adjacent.
import { entry, subtractProduct } from './multiply';

const narrow = 8;
/** The diagonal stays the pivot unless it is under this share of the largest candidate. */
const pivotThreshold = 0.1;
/** Rows are scaled to 1. A smaller pivot is raised to this, and refinement repairs the change or exposes it. */
const smallestPivot = 1e-14;

/** y −= factor x */
function subtractMultiple(y: usize, x: usize, factor: f64, count: i32): void {
    const factors = f64x2.splat(factor);
    for (const end = y + <usize>((count & ~1) << 3); y < end; y += 16, x += 16) {
        v128.store(y, f64x2.sub(v128.load(y), f64x2.mul(factors, v128.load(x))));
    }
    if (count & 1) store<f64>(y, load<f64>(y) - factor * load<f64>(x));
}

/** y −= the four columns from `a`, `step` bytes apart, times the four `factors`. It passes over y once. */
function subtractFour(y: usize, a: usize, step: usize, factors: usize, count: i32): void {
    const first = v128.load64_splat(factors), second = v128.load64_splat(factors, 8), third = v128.load64_splat(factors, 16), fourth = v128.load64_splat(factors, 24);
    let b = a + step, c = b + step, d = c + step;
    for (const end = y + <usize>(count << 3); y < end; y += 16, a += 16, b += 16, c += 16, d += 16) {
        const result = f64x2.sub(v128.load(y), f64x2.add(f64x2.add(f64x2.mul(first, v128.load(a)), f64x2.mul(second, v128.load(b))),
            f64x2.add(f64x2.mul(third, v128.load(c)), f64x2.mul(fourth, v128.load(d)))));
        if (y + 8 < end) v128.store(y, result);
        else store<f64>(y, f64x2.extract_lane(result, 0));
    }
}

/** Each of four entries of y loses the product of x with one of the columns from `a`. */
function subtractFourDots(y: usize, a: usize, step: usize, x: usize, count: i32): void {
    let first = f64x2.splat(0), second = first, third = first, fourth = first, b = a + step, c = b + step, d = c + step;
    for (const end = x + <usize>((count & ~1) << 3); x < end; x += 16, a += 16, b += 16, c += 16, d += 16) {
        const both = v128.load(x);
        first = f64x2.add(first, f64x2.mul(both, v128.load(a)));
        second = f64x2.add(second, f64x2.mul(both, v128.load(b)));
        third = f64x2.add(third, f64x2.mul(both, v128.load(c)));
        fourth = f64x2.add(fourth, f64x2.mul(both, v128.load(d)));
    }
    subtractLanes(y, first, a, x, count);
    subtractLanes(y + 8, second, b, x, count);
    subtractLanes(y + 16, third, c, x, count);
    subtractLanes(y + 24, fourth, d, x, count);
}

/** Ends a sum of products, whose last is still to be added if their number is odd. */
function subtractLanes(y: usize, sums: v128, a: usize, x: usize, count: i32): void {
    store<f64>(y, load<f64>(y) - (f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + (count & 1 ? load<f64>(a) * load<f64>(x) : 0)));
}

function dot(x: usize, y: usize, count: i32): f64 {
    let first = f64x2.splat(0), second = first;
    for (const end = y + <usize>((count & ~3) << 3); y < end; y += 32, x += 32) {
        first = f64x2.add(first, f64x2.mul(v128.load(x), v128.load(y)));
        second = f64x2.add(second, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
    }
    first = f64x2.add(first, second);
    let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
    for (let i = 0; i < (count & 3); i++) sum += load<f64>(x + (i << 3)) * load<f64>(y + (i << 3));
    return sum;
}

function swap(a: usize, b: usize): void {
    const kept = load<f64>(a);
    store<f64>(a, load<f64>(b));
    store<f64>(b, kept);
}

export function halfWay(from: i32, to: i32): i32 {
    return from + (((to - from) / 2 + 3) & ~3);
}

/** `pivots` receives, for each of the k steps, the row that was swapped in. */
export function factorFront(panel: usize, k: i32, u: i32, update: usize, pivots: usize): void {
    const upper = entry(panel, k + u, 0, k);
    factorColumns(panel, k, u, 0, k, pivots);
    solveUpper(panel, k + u, upper, u, u, 0, k);
    subtractProduct(u, u, k, entry(panel, k + u, k, 0), k + u, upper, u, 1, update, u);
}

export function factorColumns(panel: usize, k: i32, u: i32, from: i32, to: i32, pivots: usize): void {
    const m = k + u;
    if (to - from > narrow) {
        const half = halfWay(from, to);
        factorColumns(panel, k, u, from, half, pivots);
        solveLower(panel, m, from, half, half, to);
        subtractProduct(m - half, to - half, half - from, entry(panel, m, half, from), m, entry(panel, m, from, half), 1, m, entry(panel, m, half, half), m);
        factorColumns(panel, k, u, half, to, pivots);
        return;
    }
    for (let j = from; j < to; j++) {
        const row = choosePivot(entry(panel, m, 0, j), j, k);
        store<i32>(pivots + (j << 2), row);
        if (row !== j) {
            const upper = entry(panel, m, 0, k);
            for (let column = 0; column < k; column++) swap(entry(panel, m, j, column), entry(panel, m, row, column));
            for (let column = 0; column < u; column++) swap(entry(upper, u, column, j), entry(upper, u, column, row));
        }
        const diagonal = entry(panel, m, j, j);
        if (abs(load<f64>(diagonal)) < smallestPivot) store<f64>(diagonal, smallestPivot);
        const inverse = 1 / load<f64>(diagonal);
        for (let i = 1; i < m - j; i++) store<f64>(diagonal + (i << 3), load<f64>(diagonal + (i << 3)) * inverse);
        for (let column = j + 1; column < to; column++) {
            subtractMultiple(entry(panel, m, j + 1, column), diagonal + 8, load<f64>(entry(panel, m, j, column)), m - j - 1);
        }
    }
}

/** Only the front's own rows are complete, so only they can be pivots. */
function choosePivot(column: usize, j: i32, k: i32): i32 {
    let best = j, largest: f64 = 0;
    for (let i = j; i < k; i++) {
        const size = abs(load<f64>(column + (i << 3)));
        if (size > largest) {
            largest = size;
            best = i;
        }
    }
    return abs(load<f64>(column + (j << 3))) >= pivotThreshold * largest ? j : best;
}

/** Applies the inverse of L's diagonal block [from, to) to those rows of the panel's columns [left, right). */
export function solveLower(panel: usize, m: i32, from: i32, to: i32, left: i32, right: i32): void {
    if (to - from > narrow) {
        const half = halfWay(from, to);
        solveLower(panel, m, from, half, left, right);
        subtractProduct(to - half, right - left, half - from, entry(panel, m, half, from), m, entry(panel, m, from, left), 1, m, entry(panel, m, half, left), m);
        solveLower(panel, m, half, to, left, right);
        return;
    }
    for (let column = left; column < right; column++) {
        for (let j = from; j < to - 1; j++) {
            subtractMultiple(entry(panel, m, j + 1, column), entry(panel, m, j + 1, j), load<f64>(entry(panel, m, j, column)), to - j - 1);
        }
    }
}

/** The same for `count` of the transposed rows of the upper block, from the one at `upper`. */
export function solveUpper(panel: usize, m: i32, upper: usize, u: i32, count: i32, from: i32, to: i32): void {
    if (to - from > narrow) {
        const half = halfWay(from, to);
        solveUpper(panel, m, upper, u, count, from, half);
        subtractProduct(count, to - half, half - from, entry(upper, u, 0, from), u, entry(panel, m, half, from), m, 1, entry(upper, u, 0, half), u);
        solveUpper(panel, m, upper, u, count, half, to);
        return;
    }
    for (let j = from; j < to; j++) {
        for (let i = j + 1; i < to; i++) subtractMultiple(entry(upper, u, 0, i), entry(upper, u, 0, j), load<f64>(entry(panel, m, i, j)), count);
    }
}

/** Adds a child's update, `size` square, to the columns [from, to) of this front. `places` holds the ascending rows of this front that it lands on. */
export function addUpdate(child: usize, size: i32, places: usize, panel: usize, k: i32, u: i32, update: usize, from: i32, to: i32): void {
    const upper = entry(panel, k + u, 0, k);
    let split = 0;
    while (split < size && load<i32>(places + (split << 2)) < k) split++;
    for (let j = 0; j < size; j++) {
        const column = load<i32>(places + (j << 2));
        if (column < from || column >= to) continue;
        const source = entry(child, size, 0, j);
        let i = 0;
        if (j >= split) {
            for (; i < split; i++) {
                const target = entry(upper, u, column - k, load<i32>(places + (i << 2)));
                store<f64>(target, load<f64>(target) + load<f64>(source + (i << 3)));
            }
        }
        const base = j < split ? entry(panel, k + u, 0, column) : entry(update, u, -k, column - k);
        for (; i < size; i++) {
            const target = base + (load<i32>(places + (i << 2)) << 3);
            store<f64>(target, load<f64>(target) + load<f64>(source + (i << 3)));
        }
    }
}

/** This front's share of L y = b, in place in its `own` rows. What it adds to the others is left in `work`, after k entries. */
export function forwardFront(panel: usize, k: i32, u: i32, pivots: usize, own: usize, work: usize): void {
    for (let j = 0; j < k; j++) swap(own + (j << 3), own + (load<i32>(pivots + (j << 2)) << 3));
    memory.copy(work, own, k << 3);
    memory.fill(work + (k << 3), 0, u << 3);
    for (let j = 0, m = k + u; j < k; j++) {
        // Whole groups of four columns go together, below their own rows.
        const end = (j | 3) < k ? (j | 3) + 1 : m;
        subtractMultiple(work + ((j + 1) << 3), entry(panel, m, j + 1, j), load<f64>(work + (j << 3)), end - j - 1);
        if ((j & 3) === 3) subtractFour(work + (end << 3), entry(panel, m, end, j - 3), m << 3, work + ((j - 3) << 3), m - end);
    }
    memory.copy(own, work, k << 3);
}

/** This front's share of U x = y. Its pivots start at `first`; `rows` lists the others. */
export function backwardFront(panel: usize, k: i32, u: i32, rows: usize, x: usize, first: i32, work: usize): void {
    const own = x + (first << 3);
    const upper = entry(panel, k + u, 0, k);
    for (let i = 0; i < u; i++) store<f64>(work + (i << 3), load<f64>(x + (load<i32>(rows + (i << 2)) << 3)));
    for (let j = 0; j + 3 < k; j += 4) subtractFourDots(own + (j << 3), entry(upper, u, 0, j), u << 3, work, u);
    for (let j = k & ~3; j < k; j++) store<f64>(own + (j << 3), load<f64>(own + (j << 3)) - dot(entry(upper, u, 0, j), work, u));
    for (let j = k - 1; j >= 0; j--) {
        const value = load<f64>(own + (j << 3)) / load<f64>(entry(panel, k + u, j, j));
        store<f64>(own + (j << 3), value);
        const start = (j | 3) < k ? j & ~3 : 0;
        subtractMultiple(own + (start << 3), entry(panel, k + u, start, j), value, j - start);
        if (start === j) subtractFour(own, entry(panel, k + u, 0, j), (k + u) << 3, own + (j << 3), j);
    }
}
