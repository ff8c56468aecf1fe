// Steps of the QR and the LU of one stencil, whose matrices are too small to gain from packing. Steps between columns are in bytes.

function product(a: usize, b: usize, length: i32): f64 {
    let sum = f64x2.splat(0), i = 0;
    for (; i + 1 < length; i += 2) sum = f64x2.add(sum, f64x2.mul(v128.load(a + (i << 3)), v128.load(b + (i << 3))));
    return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + (i < length ? load<f64>(a + (i << 3)) * load<f64>(b + (i << 3)) : 0);
}

function addMultiple(y: usize, factor: f64, x: usize, length: i32): void {
    const both = f64x2.splat(factor);
    let i = 0;
    for (; i + 1 < length; i += 2) v128.store(y + (i << 3), f64x2.add(v128.load(y + (i << 3)), f64x2.mul(both, v128.load(x + (i << 3)))));
    if (i < length) store<f64>(y + (i << 3), load<f64>(y + (i << 3)) + factor * load<f64>(x + (i << 3)));
}

/** Adds to each of `count` columns the multiple `factor · (vector · column)` of the vector. */
export function reflect(vector: usize, length: i32, factor: f64, column: usize, step: usize, count: i32): void {
    for (; count > 0; count--, column += step) addMultiple(column, factor * product(vector, column, length), vector, length);
}

/** Solves in place with the upper triangle whose columns start at the `size` listed addresses. */
export function backSubstitute(columns: usize, size: i32, right: usize): void {
    for (let row = size - 1; row >= 0; row--) {
        const column = load<u32>(columns + (row << 2)), value = load<f64>(right + (row << 3)) / load<f64>(column + (row << 3));
        store<f64>(right + (row << 3), value);
        addMultiple(right, -value, column, row);
    }
}

/** Adds to each of `count` entries of `out` the product of the vector with one of as many rows. */
export function addProducts(out: usize, rows: usize, count: i32, vector: usize, length: i32): void {
    for (let i = 0; i < count; i++) store<f64>(out + (i << 3), load<f64>(out + (i << 3)) + product(rows + ((i * length) << 3), vector, length));
}

/** LU in place, of a matrix by rows. `pivots` receives the row that each step swapped in. Says whether every pivot was sound. */
export function eliminate(matrix: usize, size: i32, pivots: usize): bool {
    const step = size << 3;
    for (let j = 0; j < size; j++) {
        const row = matrix + j * step, diagonal = row + (j << 3);
        let best = 0, largest: f64 = 0;
        for (let i = 0; i < size - j; i++) {
            const magnitude = abs(load<f64>(diagonal + i * step));
            best = magnitude > largest ? i : best;
            largest = max(largest, magnitude);
        }
        if (!(largest > 0)) return false;
        store<i32>(pivots + (j << 2), j + best);
        for (let at = row; best > 0 && at < row + step; at += 8) {
            const entry = load<f64>(at);
            store<f64>(at, load<f64>(at + best * step));
            store<f64>(at + best * step, entry);
        }
        const inverse = 1 / load<f64>(diagonal);
        for (let i = 1, at = diagonal + step; i < size - j; i++, at += step) {
            store<f64>(at, load<f64>(at) * inverse);
            addMultiple(at + 8, -load<f64>(at), diagonal + 8, size - j - 1);
        }
    }
    return true;
}
