import { ownSpace } from './own';

// Block sizes keep a packed strip of B in the first cache and the packed block of A in the second.
const blockRows = 128;
const blockDepth = 256;

let packedA: usize = 0;
let packedB: usize = 0;

/** What a product needs of the thread's own space. */
export function packingBytes(): i32 {
    return (blockRows + 8) * blockDepth * 8;
}

/** The address of entry (row, column) of a column-major matrix of doubles. */
export function entry(matrix: usize, height: i32, row: i32, column: i32): usize {
    return matrix + ((<usize>column * height + row) << 3);
}

/**
 * C −= A B, where A is m by k and C is m by n, both column-major.
 * Entry (i, j) of B is `i * rowStep + j * columnStep` doubles from its start.
 */
export function subtractProduct(m: i32, n: i32, k: i32, a: usize, heightA: i32, b: usize, rowStep: i32, columnStep: i32, c: usize, heightC: i32): void {
    packedB = ownSpace;
    packedA = ownSpace + 8 * blockDepth * 8;
    for (let p = 0; p < k; p += blockDepth) {
        const depth = min(blockDepth, k - p);
        for (let i = 0; i < m; i += blockRows) {
            const rows = min(blockRows, m - i);
            packRows(entry(a, heightA, i, p), heightA, rows, depth);
            for (let j = 0; j < n; j += 4) {
                const columns = min(4, n - j);
                packColumns(b + ((<usize>p * rowStep + <usize>j * columnStep) << 3), rowStep, columnStep, depth, columns);
                for (let r = 0; r < rows; r += 4) {
                    subtractTile(packedA + <usize>(r * depth << 3), depth, entry(c, heightC, i + r, j), heightC, min(4, rows - r), columns);
                }
            }
        }
    }
}

/** Strips of four rows. The last may read past its column; those rows are never stored to C. */
function packRows(a: usize, height: i32, rows: i32, depth: i32): void {
    for (let p = 0; p < depth; p++) {
        let from = entry(a, height, 0, p);
        let to = packedA + <usize>(p << 5);
        for (let r = 0; r < rows; r += 4) {
            v128.store(to, v128.load(from));
            v128.store(to, v128.load(from, 16), 16);
            from += 32;
            to += depth << 5;
        }
    }
}

/** Each entry fills both lanes, so that the inner loop needs no shuffles. */
function packColumns(b: usize, rowStep: i32, columnStep: i32, depth: i32, columns: i32): void {
    const second = <usize>(min(1, columns - 1) * columnStep << 3);
    const third = <usize>(min(2, columns - 1) * columnStep << 3);
    const fourth = <usize>((columns - 1) * columnStep << 3);
    let to = packedB;
    for (let p = 0; p < depth; p++) {
        v128.store(to, v128.load64_splat(b));
        v128.store(to, v128.load64_splat(b + second), 16);
        v128.store(to, v128.load64_splat(b + third), 32);
        v128.store(to, v128.load64_splat(b + fourth), 48);
        b += rowStep << 3;
        to += 64;
    }
}

function subtractTile(a: usize, depth: i32, c: usize, height: i32, rows: i32, columns: i32): void {
    let top0 = f64x2.splat(0), top1 = top0, top2 = top0, top3 = top0, low0 = top0, low1 = top0, low2 = top0, low3 = top0;
    let b = packedB;
    const end = b + <usize>(depth << 6);
    do {
        const top = v128.load(a), low = v128.load(a, 16);
        let factor = v128.load(b);
        top0 = f64x2.add(top0, f64x2.mul(top, factor));
        low0 = f64x2.add(low0, f64x2.mul(low, factor));
        factor = v128.load(b, 16);
        top1 = f64x2.add(top1, f64x2.mul(top, factor));
        low1 = f64x2.add(low1, f64x2.mul(low, factor));
        factor = v128.load(b, 32);
        top2 = f64x2.add(top2, f64x2.mul(top, factor));
        low2 = f64x2.add(low2, f64x2.mul(low, factor));
        factor = v128.load(b, 48);
        top3 = f64x2.add(top3, f64x2.mul(top, factor));
        low3 = f64x2.add(low3, f64x2.mul(low, factor));
        a += 32;
        b += 64;
    } while (b < end);
    const step = <usize>(height << 3);
    subtractColumn(c, top0, low0, rows);
    if (columns > 1) subtractColumn(c + step, top1, low1, rows);
    if (columns > 2) subtractColumn(c + 2 * step, top2, low2, rows);
    if (columns > 3) subtractColumn(c + 3 * step, top3, low3, rows);
}

function subtractColumn(c: usize, top: v128, low: v128, rows: i32): void {
    if (rows > 1) v128.store(c, f64x2.sub(v128.load(c), top));
    else store<f64>(c, load<f64>(c) - f64x2.extract_lane(top, 0));
    if (rows > 3) v128.store(c, f64x2.sub(v128.load(c, 16), low), 16);
    else if (rows > 2) store<f64>(c, load<f64>(c, 16) - f64x2.extract_lane(low, 0), 16);
}
