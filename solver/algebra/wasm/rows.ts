// Sparse rows in groups of four entries: four byte offsets into a vector of doubles, then four singles.
// `starts` holds the first group of each row.
import { item, setNumber } from './lists';

function rowProduct(starts: usize, entries: usize, row: i32, x: usize): f64 {
    let first = f64x2.splat(0), second = first;
    const end = entries + (<usize>load<i32>(starts + (row << 2), 4) << 5);
    for (let at = entries + (<usize>load<i32>(starts + (row << 2)) << 5); at < end; at += 32) {
        const low = v128.load64_lane(x + load<u32>(at, 4), v128.load64_zero(x + load<u32>(at)), 1);
        const high = v128.load64_lane(x + load<u32>(at, 12), v128.load64_zero(x + load<u32>(at, 8)), 1);
        first = f64x2.add(first, f64x2.mul(low, f64x2.promote_low_f32x4(v128.load64_zero(at, 16))));
        second = f64x2.add(second, f64x2.mul(high, f64x2.promote_low_f32x4(v128.load64_zero(at, 24))));
    }
    first = f64x2.add(first, second);
    return f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
}

/** out = base + sign · A x, in the rows [from, to). A `base` of 0 stands for zeroes. */
export function multiplyRows(starts: usize, entries: usize, from: i32, to: i32, x: usize, sign: f64, base: usize, out: usize): void {
    for (let row = from; row < to; row++) {
        store<f64>(out + (row << 3), (base ? load<f64>(base + (row << 3)) : 0) + sign * inline.always(rowProduct(starts, entries, row, x)));
    }
}

/** Gauss-Seidel, from one row up to another or down to it. `to` is left out. A row's weight is about the inverse of its diagonal. */
export function sweepRows(starts: usize, entries: usize, from: i32, to: i32, x: usize, right: usize, weights: usize): void {
    for (let row = from, step = from < to ? 1 : -1; row !== to; row += step) {
        const miss = load<f64>(right + (row << 3)) - inline.always(rowProduct(starts, entries, row, x));
        store<f64>(x + (row << 3), load<f64>(x + (row << 3)) + load<f32>(weights + (row << 2)) * miss);
    }
}

export function clear(start: usize, bytes: usize): void {
    memory.fill(start, 0, bytes);
}

/** `stretchProduct` of `sparse.ts`, to the last digit, on compressed rows of doubles. Their columns are byte offsets. */
export function rowProducts(rowStart: usize, columns: usize, values: usize, rows: usize, count: i32, x: usize, out: usize): void {
    for (let i = 0; i < count; i++) {
        const row = rows ? item(rows, i) : i, from = item(rowStart, row), end = columns + (<usize>item(rowStart, row + 1) << 2);
        let sums = f64x2.splat(0), at = columns + (<usize>from << 2), value = values + (<usize>from << 3);
        for (; at + 12 < end; at += 16, value += 32) {
            const low = v128.load64_lane(x + load<u32>(at, 4), v128.load64_zero(x + load<u32>(at)), 1);
            const high = v128.load64_lane(x + load<u32>(at, 12), v128.load64_zero(x + load<u32>(at, 8)), 1);
            sums = f64x2.add(sums, f64x2.add(f64x2.mul(low, v128.load(value)), f64x2.mul(high, v128.load(value, 16))));
        }
        let even = f64x2.extract_lane(sums, 0);
        for (; at < end; at += 4, value += 8) even += load<f64>(value) * load<f64>(x + load<u32>(at));
        setNumber(out, i, even + f64x2.extract_lane(sums, 1));
    }
}
