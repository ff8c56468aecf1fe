// Solves [A P; P' 0] [w; β] = [a; b] for a polyharmonic spline with polynomials, two stencils at a time.
//
// A row-pivoted LU of P picks as many basis nodes as there are terms (block 1; the others are block 2)
// and gives C = P2 P1⁻¹. With G = A21 − C A11 / 2, the matrix S = A22 − C G' − G C' is the kernel on the
// null space of P'. It is definite, so Cholesky needs no pivoting and the lanes stay in step.
import { dot, get, put, subtractMultiple, subtractProducts, swapInLane } from './lanes';
import { ownSpace } from './own';

let size = 0, terms = 0, others = 0, power = 0;
/** Makes S positive definite. It scales the kernel, so interpolants must undo it. */
let sign: f64 = 1;
/** For each term after the first, three integers: the term that it is a multiple of, the axis, and its degree. */
let recipe: usize = 0;
/** A row for each node: x, y, z and its place in the caller's order; L, then U or C; G, or A11 / 2. */
let nodes: usize = 0, nodeStep: usize = 0;
/** For each node, its offset to the target along x, y and z, its distance, and the inverse of that. */
let offsets: usize = 0;
let upper: usize = 0, schur: usize = 0, right: usize = 0, solution: usize = 0, scratch: usize = 0;

export function stencilWorkBytes(count: i32, termCount: i32): i32 {
    const rest = count - termCount;
    return (count * (4 + 2 * termCount) + termCount * termCount + rest * rest + 8 * count) << 4;
}

/** @param basis three integers, which are the nodes, the terms and the kernel's power; then the recipe */
function configure(basis: usize): void {
    size = load<i32>(basis);
    terms = load<i32>(basis, 4);
    others = size - terms;
    power = load<i32>(basis, 8);
    sign = (power >> 1) & 1 ? 1 : -1;
    recipe = basis + 12;
    nodes = ownSpace;
    nodeStep = (4 + 2 * terms) << 4;
    upper = nodes + <usize>size * nodeStep;
    schur = upper + (terms * terms << 4);
    right = schur + (others * others << 4);
    solution = right + (size << 4);
    scratch = solution + (size << 4);
    offsets = scratch + (size << 4);
}

function node(i: i32): usize { return nodes + <usize>i * nodeStep; }
function polynomials(i: i32): usize { return nodes + <usize>i * nodeStep + 64; }
function kernels(i: i32): usize { return nodes + <usize>i * nodeStep + 64 + (terms << 4); }
function schurRow(i: i32): usize { return schur + (i * others << 4); }
function upperColumn(j: i32): usize { return upper + (j * terms << 4); }
function callersPlace(i: i32, lane: i32): i32 { return <i32>load<f64>(node(i) + 48 + (lane << 3)); }

function logarithm(r: v128): v128 {
    return f64x2(Math.log(max(f64x2.extract_lane(r, 0), 1e-300)), Math.log(max(f64x2.extract_lane(r, 1), 1e-300)));
}

function raise(value: v128, base: v128, times: i32): v128 {
    for (; times > 0; times--) value = f64x2.mul(value, base);
    return value;
}

/** Writes `scale` times the kernel between `centre` and each of `count` nodes from `first`. */
function fillKernels(out: usize, outStep: usize, centre: usize, first: usize, count: i32, scale: f64): void {
    const x = get(centre, 0), y = get(centre, 1), z = get(centre, 2), scales = f64x2.splat(scale * sign);
    const step = nodeStep, extra = (power >> 1) - 1, odd = power & 1;
    for (; count > 0; count--, out += outStep, first += step) {
        const dx = f64x2.sub(get(first, 0), x), dy = f64x2.sub(get(first, 1), y), dz = f64x2.sub(get(first, 2), z);
        const square = f64x2.add(f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy)), f64x2.mul(dz, dz));
        const r = f64x2.sqrt(square);
        v128.store(out, raise(f64x2.mul(f64x2.mul(scales, square), odd ? r : logarithm(r)), square, extra));
    }
}

function loadNodes(first: usize, second: usize): void {
    for (let i = 0; i < size; i++) {
        const row = node(i), values = polynomials(i);
        for (let axis = 0; axis < 3; axis++) put(row, axis, f64x2(load<f64>(first + ((3 * i + axis) << 3)), load<f64>(second + ((3 * i + axis) << 3))));
        put(row, 3, f64x2.splat(i));
        put(values, 0, f64x2.splat(1));
        for (let j = 1, step = recipe; j < terms; j++, step += 12) put(values, j, f64x2.mul(get(values, load<i32>(step)), get(row, load<i32>(step, 4))));
    }
}

/** Returns the smallest pivot, each over the 4^−degree that a sound one-sided stencil still has. */
function factorPolynomials(): v128 {
    let quality = f64x2.splat(1);
    for (let k = 0; k < terms; k++) {
        const column = upperColumn(k);
        for (let j = 0; j < k; j++) put(column, j, f64x2.sub(get(polynomials(j), k), dot(polynomials(j), column, j)));
        subtractProducts(polynomials(k) + (k << 4), nodeStep, polynomials(k), nodeStep, size - k, column, k);
        let largest = f64x2.splat(-1), best = f64x2.splat(k);
        for (let i = k; i < size; i++) {
            const candidate = f64x2.abs(get(polynomials(i), k));
            const better = f64x2.gt(candidate, largest);
            largest = v128.bitselect(candidate, largest, better);
            best = v128.bitselect(f64x2.splat(i), best, better);
        }
        swapInLane(node(k), node(<i32>f64x2.extract_lane(best, 0)), 4 + terms, 0);
        swapInLane(node(k), node(<i32>f64x2.extract_lane(best, 1)), 4 + terms, 1);
        const inverse = f64x2.div(f64x2.splat(1), get(polynomials(k), k));
        put(column, k, inverse);
        for (let i = k + 1; i < size; i++) put(polynomials(i), k, f64x2.mul(get(polynomials(i), k), inverse));
        if (k > 0) quality = f64x2.min(quality, f64x2.mul(largest, f64x2.splat(<f64>(<i64>1 << 2 * load<i32>(recipe + 12 * (k - 1), 8)))));
    }
    for (let j = terms - 2; j >= 0; j--) {
        for (let i = j + 1; i < terms; i++) put(scratch, i - j - 1, get(polynomials(i), j));
        subtractProducts(polynomials(terms) + (j << 4), nodeStep, polynomials(terms) + ((j + 1) << 4), nodeStep, others, scratch, terms - j - 1);
    }
    return quality;
}

/** Leaves the Cholesky factor of S, with its diagonal inverted. A lane in which S is not definite fills with NaN. */
function factorKernels(): void {
    const rowStep = <usize>(others << 4);
    for (let j = 0; j < terms; j++) {
        fillKernels(kernels(j), 16, node(j), node(0), j + 1, 0.5);
        for (let i = 0; i < j; i++) put(kernels(i), j, get(kernels(j), i));
    }
    for (let j = 0; j < terms; j++) {
        fillKernels(kernels(terms) + (j << 4), nodeStep, node(j), node(terms), others, 1);
        subtractProducts(kernels(terms) + (j << 4), nodeStep, polynomials(terms), nodeStep, others, kernels(j), terms);
    }
    for (let j = 0; j < others; j++) {
        const diagonal = schurRow(j) + (j << 4), i = terms + j;
        fillKernels(diagonal, rowStep, node(i), node(i), others - j, 1);
        subtractProducts(diagonal, rowStep, polynomials(i), nodeStep, others - j, kernels(i), terms);
        subtractProducts(diagonal, rowStep, kernels(i), nodeStep, others - j, polynomials(i), terms);
        subtractProducts(diagonal, rowStep, schurRow(j), rowStep, others - j, schurRow(j), j);
        const inverse = f64x2.div(f64x2.splat(1), f64x2.sqrt(v128.load(diagonal)));
        v128.store(diagonal, inverse);
        for (let below = j + 1; below < others; below++) put(schurRow(below), j, f64x2.mul(get(schurRow(below), j), inverse));
    }
}

/** On entry `right` holds a and the start of `solution` holds P1⁻ᵀ b. On exit `solution` holds w. */
function solveOnNullSpace(): void {
    const y = solution + (terms << 4);
    memory.copy(y, right + (terms << 4), others << 4);
    memory.copy(scratch, right, terms << 4);
    subtractProducts(scratch, 16, kernels(0), nodeStep, terms, solution, terms);
    subtractProducts(y, 16, kernels(terms), nodeStep, others, solution, terms);
    subtractProducts(y, 16, polynomials(terms), nodeStep, others, scratch, terms);
    for (let i = 0; i < others; i++) put(y, i, f64x2.mul(f64x2.sub(get(y, i), dot(schurRow(i), y, i)), get(schurRow(i), i)));
    for (let i = others - 1; i >= 0; i--) {
        const value = f64x2.mul(get(y, i), get(schurRow(i), i));
        put(y, i, value);
        subtractMultiple(y, schurRow(i), value, i);
        subtractMultiple(solution, polynomials(terms + i), value, terms);
    }
}

function storeSolution(first: usize, second: usize, scale: f64): void {
    for (let i = 0; i < size; i++) {
        store<f64>(first + (callersPlace(i, 0) << 3), scale * load<f64>(solution + (i << 4)));
        store<f64>(second + (callersPlace(i, 1) << 3), scale * load<f64>(solution + (i << 4), 8));
    }
}

/** Factors stencils `first` and `second` of a batch and stores their qualities. */
function factorPair(points: usize, first: i32, second: i32, qualities: usize): void {
    loadNodes(points + first * size * 24, points + second * size * 24);
    const quality = factorPolynomials();
    factorKernels();
    store<f64>(qualities + (first << 3), f64x2.extract_lane(quality, 0));
    store<f64>(qualities + (second << 3), f64x2.extract_lane(quality, 1));
}

/** The target is at the origin, so the offset from a node is minus its position. */
function fillOffsets(): void {
    for (let i = 0; i < size; i++) {
        const x = f64x2.neg(get(node(i), 0)), y = f64x2.neg(get(node(i), 1)), z = f64x2.neg(get(node(i), 2));
        const r = f64x2.sqrt(f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z)));
        put(offsets, i, x);
        put(offsets, size + i, y);
        put(offsets, 2 * size + i, z);
        put(offsets, 3 * size + i, r);
        put(offsets, 4 * size + i, v128.and(f64x2.div(f64x2.splat(1), r), f64x2.gt(r, f64x2.splat(0))));
    }
}

function multiplyScratch(factors: usize, times: i32): void {
    for (const end = scratch + (size << 4); times > 0; times--) {
        for (let at = scratch, from = factors; at < end; at += 16, from += 16) v128.store(at, f64x2.mul(v128.load(at), v128.load(from)));
    }
}

/**
 * Reads one target and leaves its right-hand side for `solveOnNullSpace`. Returns the next target.
 * A target is doubles: the polynomial term that it does not annihilate, its value there, a count, and that
 * many summands (c, i, j, k, p, l) of the kernel's derivative, each c x^i y^j z^k r^p (log r)^l.
 */
function loadTarget(target: usize): usize {
    const summands = target + 24, end = summands + <i32>load<f64>(target, 16) * 48;
    const bytes = <usize>(size << 4);
    for (let i = 0; i < size; i++) put(right, i, f64x2.splat(0));
    for (let at = summands; at < end; at += 48) {
        const p = <i32>load<f64>(at, 32), factor = f64x2.splat(sign * load<f64>(at));
        for (let i = 0; i < size; i++) put(scratch, i, factor);
        for (let axis = 0; axis < 3; axis++) multiplyScratch(offsets + <usize>axis * bytes, <i32>load<f64>(at + (axis << 3), 8));
        multiplyScratch(offsets + <usize>(p < 0 ? 4 : 3) * bytes, abs(p));
        if (load<f64>(at, 40) !== 0) for (let i = 0; i < size; i++) put(scratch, i, f64x2.mul(get(scratch, i), logarithm(get(offsets + 3 * bytes, i))));
        for (let i = 0; i < size; i++) put(right, i, f64x2.add(get(right, i), get(scratch, i)));
    }
    memory.fill(solution, 0, terms << 4);
    const term = <i32>load<f64>(target);
    put(solution, term, v128.load64_splat(target, 8));
    for (let j = term; j < terms; j++) put(solution, j, f64x2.mul(f64x2.sub(get(solution, j), dot(upperColumn(j), solution, j)), get(upperColumn(j), j)));
    for (let i = terms - 1; i > 0; i--) subtractMultiple(solution, polynomials(i), get(solution, i), i);
    return end;
}

/**
 * Weights of derivatives at the origin.
 * @param points in: x, y, z for each node of each stencil, within the unit ball
 * @param weights out: for each stencil and each target, a weight for each node
 * @param qualities out: for each stencil, near 1 if its nodes determine the polynomials and near 0 if not
 */
export function stencilWeights(basis: usize, count: i32, points: usize, targets: usize, targetCount: i32, weights: usize, qualities: usize): void {
    configure(basis);
    for (let first = 0; first < count; first += 2) {
        const second = min(first + 1, count - 1);
        factorPair(points, first, second, qualities);
        fillOffsets();
        for (let t = 0, target = targets; t < targetCount; t++) {
            target = loadTarget(target);
            solveOnNullSpace();
            storeSolution(weights + ((first * targetCount + t) * size << 3), weights + ((second * targetCount + t) * size << 3), 1);
        }
    }
}

/**
 * Interpolants of data at the nodes.
 * @param data in: for each stencil and each data set, a value for each node, followed by room for each term;
 *             out: the coefficients of the kernels and of the terms
 */
export function stencilInterpolants(basis: usize, count: i32, points: usize, data: usize, setCount: i32, qualities: usize): void {
    configure(basis);
    for (let first = 0; first < count; first += 2) {
        const second = min(first + 1, count - 1);
        factorPair(points, first, second, qualities);
        for (let set = 0; set < setCount; set++) {
            const a = data + ((first * setCount + set) * (size + terms) << 3), b = data + ((second * setCount + set) * (size + terms) << 3);
            for (let i = 0; i < size; i++) put(right, i, f64x2(load<f64>(a + (callersPlace(i, 0) << 3)), load<f64>(b + (callersPlace(i, 1) << 3))));
            memory.fill(solution, 0, terms << 4);
            solveOnNullSpace();
            storeSolution(a, b, sign);
            // β = P1⁻¹ (a1 − A11 w1 / 2 − G' w2)
            for (let i = 0; i < size; i++) subtractMultiple(right, kernels(i), get(solution, i), terms);
            for (let i = 1; i < terms; i++) put(right, i, f64x2.sub(get(right, i), dot(polynomials(i), right, i)));
            for (let j = terms - 1; j >= 0; j--) {
                const value = f64x2.mul(get(right, j), get(upperColumn(j), j));
                subtractMultiple(right, upperColumn(j), value, j);
                store<f64>(a + ((size + j) << 3), f64x2.extract_lane(value, 0));
                store<f64>(b + ((size + j) << 3), f64x2.extract_lane(value, 1));
            }
        }
    }
}
