// Solves [A P; P' 0] [w; β] = [a; b] for a polyharmonic spline with polynomials, two stencils at a time.
//
// A row-pivoted LU of P picks as many basis nodes as there are terms (block 1; the others are block 2)
// and gives C = P2 P1⁻¹. With T the upper triangle of A11 and G = A21 − C T, the matrix S = A22 − C G' − G C' is the
// kernel on the null space of P'. It is definite, so Cholesky needs no pivoting and the lanes stay in step.
// Each right-hand side rides along as one more row of block 2: b' under P, and a' under A.
import { get, lessDot, multiply, put, subtractMultiple, subtractPanel, swapInLane, tile } from './lanes';
import { ownSpace } from './own';

/** `height` counts the nodes and the right-hand sides. */
let size = 0, terms = 0, height = 0, power = 0;
/** Makes S positive definite. It scales the kernel, so interpolants must undo it. */
let sign: f64 = 1;
/** For each term after the first, three integers: the term that it is a multiple of, the axis, and its degree. */
let recipe: usize = 0;
let step: usize = 0;
/** Four columns, which P follows: x, y, z and the node's place in the caller's order. */
let nodes: usize = 0;
/** P, which becomes L1 with its mirror image, over C; U', with its diagonal inverted; the lower triangle of A, which becomes T', G and the factor of S. */
let polynomials: usize = 0, upper: usize = 0, kernels: usize = 0;
/** Single columns. `distances` is followed by their inverses. */
let solution: usize = 0, scratch: usize = 0, distances: usize = 0;

/** An odd number of entries, so that the columns spread over the cache. */
function stepFor(rows: i32): i32 {
    return ((rows + tile) | 1) << 4;
}

export function stencilWorkBytes(count: i32, termCount: i32, sides: i32): i32 {
    return (count + 2 * termCount + 8) * stepFor(count + sides);
}

/** @param basis three integers, which are the nodes, the terms and the kernel's power; then the recipe */
function configure(basis: usize, sides: i32): void {
    size = load<i32>(basis);
    terms = load<i32>(basis, 4);
    power = load<i32>(basis, 8);
    height = size + sides;
    sign = (power >> 1) & 1 ? 1 : -1;
    recipe = basis + 12;
    step = stepFor(height);
    nodes = ownSpace;
    polynomials = cell(nodes, 0, 4);
    upper = cell(polynomials, 0, terms);
    kernels = cell(upper, 0, terms);
    solution = cell(kernels, 0, size);
    scratch = solution + step;
    distances = scratch + step;
}

function cell(matrix: usize, row: i32, column: i32): usize { return matrix + <usize>column * step + (row << 4); }
function valueAt(matrix: usize, row: i32, column: i32): v128 { return v128.load(cell(matrix, row, column)); }
function callersPlace(i: i32, lane: i32): i32 { return <i32>load<f64>(cell(nodes, i, 3) + (lane << 3)); }
function inverseOf(value: v128): v128 { return f64x2.div(f64x2.splat(1), value); }

function logarithm(r: v128): v128 {
    return f64x2(Math.log(max(f64x2.extract_lane(r, 0), 1e-300)), Math.log(max(f64x2.extract_lane(r, 1), 1e-300)));
}

function squareOf(x: v128, y: v128, z: v128): v128 {
    return f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
}

function multiplyEntries(out: usize, a: usize, b: usize): void {
    for (const end = out + (size << 4); out < end; out += 16, a += 16, b += 16) v128.store(out, f64x2.mul(v128.load(a), v128.load(b)));
}

function fill(out: usize, value: v128, count: i32): void {
    for (const end = out + (count << 4); out < end; out += 16) v128.store(out, value);
}

/** The rows of the right-hand sides are left at zero. */
function loadNodes(first: usize, second: usize): void {
    for (let i = 0; i < size; i++, first += 24, second += 24) {
        for (let axis = 0; axis < 3; axis++) v128.store(cell(nodes, i, axis), f64x2(load<f64>(first + (axis << 3)), load<f64>(second + (axis << 3))));
        v128.store(cell(nodes, i, 3), f64x2.splat(i));
    }
    fill(polynomials, f64x2.splat(1), size);
    for (let j = 1, at = recipe; j < terms; j++, at += 12) multiplyEntries(cell(polynomials, 0, j), cell(polynomials, 0, load<i32>(at)), cell(nodes, 0, load<i32>(at, 4)));
    for (let j = 0; j < terms; j++) fill(cell(polynomials, size, j), f64x2.splat(0), height - size + tile);
}

/** Brings the largest entry of a column to the diagonal, and gives its size. */
function pivot(k: i32): v128 {
    const one = f64x2.splat(1);
    let largest = f64x2.splat(-1), best = f64x2.splat(k), row = best;
    for (let at = cell(polynomials, k, k), end = cell(polynomials, size, k); at < end; at += 16, row = f64x2.add(row, one)) {
        const candidate = f64x2.abs(v128.load(at));
        best = f64x2.pmax(best, v128.and(row, f64x2.gt(candidate, largest)));
        largest = f64x2.pmax(largest, candidate);
    }
    swapInLane(nodes, k, <i32>f64x2.extract_lane(best, 0), 4 + terms, step, 0);
    swapInLane(nodes, k, <i32>f64x2.extract_lane(best, 1), 4 + terms, step, 1);
    return largest;
}

/** Crout's order. Returns the smallest pivot, each over the 4^−degree that a sound one-sided stencil still has. */
function factorPolynomials(): v128 {
    let quality = f64x2.splat(1);
    for (let first = 0; first < terms; first += tile) {
        const end = min(first + tile, terms);
        subtractPanel(cell(polynomials, first, first), height - first, end - first, cell(polynomials, first, 0), cell(upper, first, 0), first, step);
        for (let k = first; k < end; k++) {
            const largest = pivot(k), inverse = inverseOf(valueAt(polynomials, k, k)), below = cell(polynomials, k + 1, k);
            if (k > 0) quality = f64x2.min(quality, f64x2.mul(largest, f64x2.splat(<f64>(<i64>1 << 2 * load<i32>(recipe + 12 * (k - 1), 8)))));
            multiply(below, inverse, height - k - 1);
            for (let j = k + 1; j < end; j++) subtractMultiple(cell(polynomials, k + 1, j), below, valueAt(polynomials, k, j), height - k - 1);
            for (let j = k + 1; j < terms; j++) v128.store(cell(upper, j, k), valueAt(polynomials, k, j));
            v128.store(cell(upper, k, k), inverse);
        }
        subtractPanel(cell(upper, end, first), terms - end, tile, cell(upper, end, 0), cell(polynomials, first, 0), first, step);
        for (let k = first + 1; k < end; k++) {
            for (let p = first; p < k; p++) subtractMultiple(cell(upper, end, k), cell(upper, end, p), valueAt(polynomials, k, p), terms - end);
        }
    }
    return quality;
}

/** C = L2 L1⁻¹, from the last column back. */
function divideByLower(): void {
    const rows = height - terms;
    for (let j = 0; j < terms; j++) {
        for (let i = j + 1; i < terms; i++) v128.store(cell(polynomials, j, i), valueAt(polynomials, i, j));
    }
    for (let end = terms; end > 0; end -= tile) {
        const first = max(end - tile, 0);
        subtractPanel(cell(polynomials, terms, first), rows, end - first, cell(polynomials, terms, end), cell(polynomials, first, end), terms - end, step);
        for (let p = end - 1; p > first; p--) {
            for (let j = first; j < p; j++) subtractMultiple(cell(polynomials, terms, j), cell(polynomials, terms, p), valueAt(polynomials, p, j), rows);
        }
    }
}

function fillKernels(): void {
    const signs = f64x2.splat(sign), extra = (power >> 1) - 1, odd = power & 1, across = step, end = cell(nodes, size, 0);
    for (let j = 0; j < size; j++) {
        const x = valueAt(nodes, j, 0), y = valueAt(nodes, j, 1), z = valueAt(nodes, j, 2);
        v128.store(cell(kernels, j, j), f64x2.splat(0));
        let out = cell(kernels, j + 1, j), at = cell(nodes, j + 1, 0);
        // The usual kernel has a loop with no call in it, which keeps everything in registers.
        for (; power === 3 && at < end; at += 16, out += 16) {
            const square = squareOf(f64x2.sub(v128.load(at), x), f64x2.sub(v128.load(at + across), y), f64x2.sub(v128.load(at + 2 * across), z));
            v128.store(out, f64x2.mul(square, f64x2.sqrt(square)));
        }
        for (; at < end; at += 16, out += 16) {
            const square = squareOf(f64x2.sub(v128.load(at), x), f64x2.sub(v128.load(at + across), y), f64x2.sub(v128.load(at + 2 * across), z)), r = f64x2.sqrt(square);
            let value = f64x2.mul(f64x2.mul(signs, square), odd ? r : logarithm(r));
            for (let times = extra; times > 0; times--) value = f64x2.mul(value, square);
            v128.store(out, value);
        }
        fill(cell(kernels, height, j), f64x2.splat(0), tile);
    }
}

/** Leaves the Cholesky factor of S, with its diagonal inverted. A lane in which S is not definite fills with NaN. */
function factorKernels(): void {
    for (let first = 0; first < terms; first += tile) {
        const end = min(first + tile, terms);
        for (let j = first; j < end; j++) fill(cell(kernels, first, j), f64x2.splat(0), j - first);
        subtractPanel(cell(kernels, terms, first), height - terms, end - first, cell(polynomials, terms, 0), cell(kernels, first, 0), end, step);
    }
    for (let first = terms; first < size; first += tile) {
        const end = min(first + tile, size), panel = cell(kernels, first, first), rows = height - first;
        subtractPanel(panel, rows, end - first, cell(polynomials, first, 0), cell(kernels, first, 0), terms, step);
        subtractPanel(panel, rows, end - first, cell(kernels, first, 0), cell(polynomials, first, 0), terms, step);
        subtractPanel(panel, rows, end - first, cell(kernels, first, terms), cell(kernels, first, terms), first - terms, step);
        for (let k = first; k < end; k++) {
            const inverse = inverseOf(f64x2.sqrt(valueAt(kernels, k, k)));
            v128.store(cell(kernels, k, k), inverse);
            multiply(cell(kernels, k + 1, k), inverse, height - k - 1);
            for (let j = k + 1; j < end; j++) subtractMultiple(cell(kernels, j, j), cell(kernels, j, k), valueAt(kernels, j, k), height - j);
        }
    }
}

/** The entry of a right-hand side's row in one column of `kernels`, less what `solution` makes of the column under its diagonal. */
function remainder(row: i32, j: i32): v128 {
    return lessDot(valueAt(kernels, row, j), cell(kernels, j + 1, j), cell(solution, j + 1, 0), size - j - 1);
}

/** Finds w for a right-hand side, and stores it times `scale` for each of the two stencils. */
function finish(row: i32, first: usize, second: usize, scale: f64): void {
    for (let j = size - 1; j >= terms; j--) put(solution, j, f64x2.mul(remainder(row, j), valueAt(kernels, j, j)));
    for (let j = 0; j < terms; j++) put(solution, j, lessDot(valueAt(polynomials, row, j), cell(polynomials, terms, j), cell(solution, terms, 0), size - terms));
    for (let i = 0; i < size; i++) {
        store<f64>(first + (callersPlace(i, 0) << 3), scale * load<f64>(solution + (i << 4)));
        store<f64>(second + (callersPlace(i, 1) << 3), scale * load<f64>(solution + (i << 4), 8));
    }
}

/** Chooses the basis nodes of stencils `first` and `second` of a batch, and stores their qualities. */
function chooseBasis(first: i32, second: i32, qualities: usize): void {
    const quality = factorPolynomials();
    divideByLower();
    fillKernels();
    store<f64>(qualities + (first << 3), f64x2.extract_lane(quality, 0));
    store<f64>(qualities + (second << 3), f64x2.extract_lane(quality, 1));
}

function fillDistances(): void {
    for (let i = 0; i < size; i++) {
        const r = f64x2.sqrt(squareOf(valueAt(nodes, i, 0), valueAt(nodes, i, 1), valueAt(nodes, i, 2)));
        put(distances, i, r);
        put(distances + step, i, v128.and(inverseOf(r), f64x2.gt(r, f64x2.splat(0))));
    }
}

/**
 * A target is doubles: the polynomial term that it does not annihilate, its value there, a count, and that
 * many summands (c, i, j, k, p, l) of the kernel's derivative, each c x^i y^j z^k r^p (log r)^l.
 */
function nextTarget(target: usize): usize {
    return target + 24 + <i32>load<f64>(target, 16) * 48;
}

/** Writes a target's row under A. It is at the origin, so its offset from a node is minus the node's position. */
function loadTarget(target: usize, row: i32): void {
    fill(solution, f64x2.splat(0), size);
    for (let at = target + 24, end = nextTarget(target); at < end; at += 48) {
        const p = <i32>load<f64>(at, 32);
        let factor = -sign * load<f64>(at);
        fill(scratch, f64x2.splat(1), size);
        for (let axis = 0; axis < 3; axis++) {
            for (let times = <i32>load<f64>(at + (axis << 3), 8); times > 0; times--, factor = -factor) multiplyEntries(scratch, scratch, cell(nodes, 0, axis));
        }
        for (let times = abs(p); times > 0; times--) multiplyEntries(scratch, scratch, p < 0 ? distances + step : distances);
        if (load<f64>(at, 40) !== 0) for (let i = 0; i < size; i++) put(scratch, i, f64x2.mul(get(scratch, i), logarithm(get(distances, i))));
        subtractMultiple(solution, scratch, f64x2.splat(factor), size);
    }
    for (let i = 0; i < size; i++) v128.store(cell(kernels, row, i), get(solution, i));
}

/**
 * Weights of derivatives at the origin.
 * @param points in: x, y, z for each node of each stencil, within the unit ball
 * @param weights out: for each stencil and each target, a weight for each node
 * @param qualities out: for each stencil, near 1 if its nodes determine the polynomials and near 0 if not
 */
export function stencilWeights(basis: usize, count: i32, points: usize, targets: usize, targetCount: i32, weights: usize, qualities: usize): void {
    configure(basis, targetCount);
    for (let first = 0; first < count; first += 2) {
        const second = min(first + 1, count - 1);
        loadNodes(points + first * size * 24, points + second * size * 24);
        for (let row = size, target = targets; row < height; row++, target = nextTarget(target)) v128.store(cell(polynomials, row, <i32>load<f64>(target)), v128.load64_splat(target, 8));
        chooseBasis(first, second, qualities);
        fillDistances();
        for (let row = size, target = targets; row < height; row++, target = nextTarget(target)) loadTarget(target, row);
        factorKernels();
        for (let t = 0; t < targetCount; t++) finish(size + t, weights + ((first * targetCount + t) * size << 3), weights + ((second * targetCount + t) * size << 3), 1);
    }
}

/**
 * Interpolants of data at the nodes.
 * @param data in: for each stencil and each data set, a value for each node, followed by room for each term;
 *             out: the coefficients of the kernels and of the terms
 */
export function stencilInterpolants(basis: usize, count: i32, points: usize, data: usize, setCount: i32, qualities: usize): void {
    configure(basis, setCount);
    const setBytes = (size + terms) << 3;
    for (let first = 0; first < count; first += 2) {
        const second = min(first + 1, count - 1);
        loadNodes(points + first * size * 24, points + second * size * 24);
        chooseBasis(first, second, qualities);
        for (let set = 0; set < setCount; set++) {
            const a = data + (first * setCount + set) * setBytes, b = data + (second * setCount + set) * setBytes;
            for (let i = 0; i < size; i++) v128.store(cell(kernels, size + set, i), f64x2(load<f64>(a + (callersPlace(i, 0) << 3)), load<f64>(b + (callersPlace(i, 1) << 3))));
        }
        factorKernels();
        for (let set = 0; set < setCount; set++) {
            const a = data + (first * setCount + set) * setBytes, b = data + (second * setCount + set) * setBytes;
            finish(size + set, a, b, sign);
            // β = P1⁻¹ (a1 − T w1 − G' w2)
            for (let j = 0; j < terms; j++) put(scratch, j, lessDot(remainder(size + set, j), cell(polynomials, 0, j), scratch, j));
            for (let j = terms - 1; j >= 0; j--) {
                const value = f64x2.mul(lessDot(get(scratch, j), cell(upper, j + 1, j), cell(scratch, j + 1, 0), terms - j - 1), valueAt(upper, j, j));
                put(scratch, j, value);
                store<f64>(a + ((size + j) << 3), f64x2.extract_lane(value, 0));
                store<f64>(b + ((size + j) << 3), f64x2.extract_lane(value, 1));
            }
        }
    }
}
