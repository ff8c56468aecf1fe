// Vectors whose entries are 16 bytes: one double for each of two independent problems.

export function get(vector: usize, index: i32): v128 {
    return v128.load(vector + (index << 4));
}

export function put(vector: usize, index: i32, value: v128): void {
    v128.store(vector + (index << 4), value);
}

export function dot(a: usize, b: usize, length: i32): v128 {
    let sum = f64x2.splat(0);
    for (let i = 0; i < length; i++) sum = f64x2.add(sum, f64x2.mul(get(a, i), get(b, i)));
    return sum;
}

/** y −= factor x */
export function subtractMultiple(y: usize, x: usize, factor: v128, length: i32): void {
    for (let i = 0; i < length; i++) put(y, i, f64x2.sub(get(y, i), f64x2.mul(factor, get(x, i))));
}

/** out −= rows · vector, for `count` rows. Steps are in bytes. Four rows share each load of the vector. */
export function subtractProducts(out: usize, outStep: usize, rows: usize, rowStep: usize, count: i32, vector: usize, length: i32): void {
    const end = vector + (length << 4);
    for (; count >= 4; count -= 4, out += 4 * outStep, rows += 4 * rowStep) {
        let first = v128.load(out), second = v128.load(out + outStep), third = v128.load(out + 2 * outStep), fourth = v128.load(out + 3 * outStep);
        for (let at = vector, row = rows, far = rows + 2 * rowStep; at < end; at += 16, row += 16, far += 16) {
            const factor = v128.load(at);
            first = f64x2.sub(first, f64x2.mul(factor, v128.load(row)));
            second = f64x2.sub(second, f64x2.mul(factor, v128.load(row + rowStep)));
            third = f64x2.sub(third, f64x2.mul(factor, v128.load(far)));
            fourth = f64x2.sub(fourth, f64x2.mul(factor, v128.load(far + rowStep)));
        }
        v128.store(out, first);
        v128.store(out + outStep, second);
        v128.store(out + 2 * outStep, third);
        v128.store(out + 3 * outStep, fourth);
    }
    for (; count > 0; count--, out += outStep, rows += rowStep) v128.store(out, f64x2.sub(v128.load(out), dot(rows, vector, length)));
}

/** Swaps two vectors in one lane alone. */
export function swapInLane(a: usize, b: usize, length: i32, lane: i32): void {
    for (let offset = lane << 3; offset < length << 4; offset += 16) {
        const kept = load<f64>(a + offset);
        store<f64>(a + offset, load<f64>(b + offset));
        store<f64>(b + offset, kept);
    }
}
