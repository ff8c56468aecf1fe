import { addMultiple, lengthOf, scalarProduct } from './arrays.js';

/** GMRES (Saad and Schultz, 1986), until the residual is `goal` long or there is no room for more steps. */
export function leastResidual(apply: (vector: Float64Array) => Float64Array, right: Float64Array, goal: number, mostSteps = 80): Float64Array {
    const misses = [lengthOf(right)], basis = [right.map(value => value / misses[0])], triangle: number[][] = [], turns: [cosine: number, sine: number][] = [];
    for (let k = 0; k < mostSteps && Math.abs(misses[k]) > goal; k++) {
        const next = apply(basis[k]), column = basis.map(vector => {
            const share = scalarProduct(next, vector);
            addMultiple(next, -share, vector);
            return share;
        });
        const rest = lengthOf(next);
        turns.forEach(([cosine, sine], i) => { [column[i], column[i + 1]] = [cosine * column[i] + sine * column[i + 1], cosine * column[i + 1] - sine * column[i]]; });
        const diagonal = Math.hypot(column[k], rest), [cosine, sine] = [column[k] / diagonal, rest / diagonal];
        turns.push([cosine, sine]);
        triangle.push(column.with(k, diagonal));
        misses.splice(k, 1, cosine * misses[k], -sine * misses[k]);
        basis.push(next.map(value => value / rest));
    }
    const x = new Float64Array(right.length);
    for (let k = triangle.length - 1; k >= 0; k--) {
        const share = misses[k] / triangle[k][k];
        triangle[k].forEach((entry, i) => { misses[i] -= share * entry; });
        addMultiple(x, share, basis[k]);
    }
    return x;
}
