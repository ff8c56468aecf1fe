import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addMultiple, combination, scalarProduct } from './arrays.js';
import { randomStream } from './random.js';
import { largestMagnitude } from './sparse.js';

export interface Eigenpair {
    re: number;
    im: number;
    /** The real and imaginary parts of its vector. */
    vector: [Float64Array, Float64Array];
}

const tolerance = 1e-10;

/**
 * The eigenvalues of largest magnitude of a real operator, by Arnoldi's method on a block of vectors: a
 * single one would find only one copy of a multiple eigenvalue. It gives fewer if no more converge.
 */
export function largestEigenpairs(apply: (x: Float64Array) => Float64Array, size: number,
    count: number, onProgress: (share: number) => void, block = 3): Eigenpair[] {
    const random = randomStream(block);
    const basis: Float64Array[] = [];
    const columns: number[][] = [];
    // Applying the operator first clears what it annihilates: the infinite eigenvalues of rows without the eigenvalue.
    for (let i = 0; i < block; i++) {
        extend(basis, apply(unitLength(apply(new Float64Array(size).map(() => random() - 0.5)))));
    }
    const most = 12 * count + 40 * block;
    for (let target = 3 * count + 8 * block; ; target = Math.ceil(1.3 * target)) {
        while (columns.length < Math.min(target, basis.length)) {
            columns.push(extend(basis, apply(basis[columns.length])));
            onProgress(columns.length / (columns.length + 2 * count + 20));
        }
        const pairs = ritzPairs(columns, basis.length).slice(0, count);
        const converged = [...pairs, undefined].findIndex(pair => !pair || pair.residual > tolerance * Math.hypot(pair.re, pair.im));
        if (converged === count || columns.length >= Math.min(most, basis.length)) {
            const copies = Math.max(...pairs.map(a => pairs.filter(b => Math.hypot(a.re - b.re, a.im - b.im) < 1e-7 * Math.hypot(a.re, a.im)).length));
            return copies >= block && block < count ? largestEigenpairs(apply, size, count, onProgress, 2 * block)
                : pairs.slice(0, converged)
                    .map(({ re, im, weights }) => ({ re, im, vector: [combination(weights[0], basis), combination(weights[1], basis)] }));
        }
    }
}

function unitLength(x: Float64Array): Float64Array {
    return combination([1 / (largestMagnitude(x) || 1)], [x]);
}

/** Adds what is new in a vector to an orthonormal basis, and gives the vector's coordinates. */
function extend(basis: Float64Array[], x: Float64Array): number[] {
    const whole = Math.sqrt(scalarProduct(x, x));
    const coordinates = basis.map(() => 0);
    for (let pass = 0; pass < 2; pass++) {
        basis.forEach((member, i) => {
            const along = scalarProduct(member, x);
            coordinates[i] += along;
            addMultiple(x, -along, member);
        });
    }
    const rest = Math.sqrt(scalarProduct(x, x));
    if (rest > 1e-13 * whole) {
        basis.push(combination([1 / rest], [x]));
        coordinates.push(rest);
    }
    return coordinates;
}

/** The eigenpairs of the projected operator, largest first. */
function ritzPairs(columns: number[][], height: number): { re: number; im: number; weights: number[][]; residual: number }[] {
    const m = columns.length;
    if (m === 0) {
        return [];
    }
    const rows = Array.from({ length: height }, (_, i) => columns.map(column => column[i] ?? 0));
    const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(rows.slice(0, m)));
    const largest = Math.max(...realEigenvalues.map((re, j) => Math.hypot(re, imaginaryEigenvalues[j])));
    return realEigenvalues.map((re, j) => {
        const im = imaginaryEigenvalues[j];
        // A conjugate pair shares two columns: the real part, then the imaginary.
        const first = im < 0 ? j - 1 : j;
        const weights = [eigenvectorMatrix.getColumn(first), eigenvectorMatrix.getColumn(im === 0 ? j : first + 1).map(weight => Math.sign(im) * weight)];
        const leak = rows.slice(m).flatMap(row => weights.map(part => row.reduce((total, entry, i) => total + entry * part[i], 0)));
        return { re, im, weights, residual: Math.hypot(...leak) / Math.hypot(...weights.flat()) };
    }).filter(({ re, im }) => Math.hypot(re, im) > 1e-12 * largest).sort((a, b) => Math.hypot(b.re, b.im) - Math.hypot(a.re, a.im));
}
