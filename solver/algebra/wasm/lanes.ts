// Vectors and matrices whose entries are 16 bytes: one double for each of two independent problems. Matrices are column-major, with `step` bytes to a column.

/** The columns of a panel. Two rows of them, and their factors, just fit the registers. */
export const tile = 4;

export function get(vector: usize, index: i32): v128 {
    return v128.load(vector + (index << 4));
}

export function put(vector: usize, index: i32, value: v128): void {
    v128.store(vector + (index << 4), value);
}

/** sum − a b */
function less(sum: v128, a: v128, b: v128): v128 {
    return f64x2.sub(sum, f64x2.mul(a, b));
}

/** start − a · b */
export function lessDot(start: v128, a: usize, b: usize, length: i32): v128 {
    let other = f64x2.splat(0);
    for (const end = a + ((length & ~1) << 4); a < end; a += 32, b += 32) {
        start = less(start, v128.load(a), v128.load(b));
        other = less(other, v128.load(a, 16), v128.load(b, 16));
    }
    return f64x2.add(length & 1 ? less(start, v128.load(a), v128.load(b)) : start, other);
}

/** y −= factor x */
export function subtractMultiple(y: usize, x: usize, factor: v128, length: i32): void {
    for (const end = y + (length << 4); y < end; y += 16, x += 16) v128.store(y, less(v128.load(y), factor, v128.load(x)));
}

export function multiply(y: usize, factor: v128, length: i32): void {
    for (const end = y + (length << 4); y < end; y += 16) v128.store(y, f64x2.mul(v128.load(y), factor));
}

/** C −= A B', for up to `tile` columns of C. It takes rows in twos, so C needs one to spare. */
export function subtractPanel(c: usize, rows: i32, columns: i32, a: usize, b: usize, depth: i32, step: usize): void {
    if (depth <= 0) return;
    const end = b + <usize>depth * step;
    for (; rows > 0; rows -= 2, a += 32, c += 32) {
        const d = c + step, e = d + step, f = e + step;
        let c0 = v128.load(c), c1 = v128.load(c, 16), d0 = v128.load(d), d1 = v128.load(d, 16);
        let e0 = v128.load(e), e1 = v128.load(e, 16), f0 = v128.load(f), f1 = v128.load(f, 16);
        let left = a, right = b;
        do {
            const top = v128.load(left), low = v128.load(left, 16);
            let factor = v128.load(right);
            c0 = less(c0, top, factor);
            c1 = less(c1, low, factor);
            factor = v128.load(right, 16);
            d0 = less(d0, top, factor);
            d1 = less(d1, low, factor);
            factor = v128.load(right, 32);
            e0 = less(e0, top, factor);
            e1 = less(e1, low, factor);
            factor = v128.load(right, 48);
            f0 = less(f0, top, factor);
            f1 = less(f1, low, factor);
            left += step;
            right += step;
        } while (right < end);
        storeTwo(c, c0, c1);
        if (columns > 1) storeTwo(d, d0, d1);
        if (columns > 2) storeTwo(e, e0, e1);
        if (columns > 3) storeTwo(f, f0, f1);
    }
}

function storeTwo(at: usize, first: v128, second: v128): void {
    v128.store(at, first);
    v128.store(at, second, 16);
}

/** Swaps two rows in one lane alone. */
export function swapInLane(matrix: usize, a: i32, b: i32, columns: i32, step: usize, lane: i32): void {
    const gap = <usize>((b - a) << 4);
    for (let at = matrix + (a << 4) + (lane << 3); columns > 0 && a !== b; columns--, at += step) {
        const kept = load<f64>(at);
        store<f64>(at, load<f64>(at + gap));
        store<f64>(at + gap, kept);
    }
}
