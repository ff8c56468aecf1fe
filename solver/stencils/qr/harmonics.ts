import type { Vector } from '../../geometry/vectors.js';
import { origin } from '../functionals.js';

/** In 1D the harmonics are 1 and x. */
export function harmonicsOfOrder(dimension: number, order: number): { first: number; count: number } {
    return dimension === 3 ? { first: order * order, count: 2 * order + 1 }
        : dimension === 2 && order > 0 ? { first: 2 * order - 1, count: 2 } : { first: order, count: 1 };
}

/**
 * The harmonic polynomials at a point, with any of their derivatives: r^μ cos μθ and r^μ sin μθ in 2D, and
 * Schmidt's solid harmonics in 3D. As polynomials they need no care at the origin.
 */
export class Harmonics {
    /** Each is valid while its `visit` is the latest. */
    private readonly tables: ({ visit: number; table: Float64Array } | undefined)[] = [];
    private visit = 0;
    private point = origin;

    constructor(private readonly dimension: number, private readonly highest: number) {}

    moveTo(point: Vector): void {
        this.point = point;
        this.visit++;
    }

    /** One derivative of each harmonic. */
    of(i: number, j: number, k: number): Float64Array {
        const total = i + j + k, key = total * (total + 1) * (total + 2) / 6 + (j + k) * (j + k + 1) / 2 + k;
        let kept = this.tables[key];
        if (!kept) {
            const { first, count } = harmonicsOfOrder(this.dimension, this.dimension === 1 ? 1 : this.highest);
            kept = this.tables[key] = { visit: 0, table: new Float64Array(first + count) };
        }
        if (kept.visit !== this.visit) {
            kept.visit = this.visit;
            this.recur(i, j, k, kept.table);
        }
        return kept.table;
    }

    /** The usual recurrences multiply by a coordinate or by r², so Leibniz's rule carries them over to derivatives. */
    private recur(i: number, j: number, k: number, table: Float64Array): void {
        const { dimension, point } = this, x = point[0], y = point[1], z = point[2];
        const highest = dimension === 1 ? 1 : this.highest;
        const lessX = i > 0 ? this.of(i - 1, j, k) : table, lessY = j > 0 ? this.of(i, j - 1, k) : table, lessZ = k > 0 ? this.of(i, j, k - 1) : table;
        table[0] = Number(i + j + k === 0);
        for (let m = 1, last = 0; m <= highest; m++) {
            const at = dimension === 3 ? m * m + 2 * m - 1 : 2 * m - 1;
            const factor = dimension === 3 && m > 1 ? Math.sqrt((2 * m - 1) / (2 * m)) : 1;
            table[at] = factor * (x * table[last] + i * lessX[last] - (m > 1 ? y * table[last + 1] + j * lessY[last + 1] : 0));
            if (dimension > 1) {
                table[at + 1] = factor * (y * table[last] + j * lessY[last] + (m > 1 ? x * table[last + 1] + i * lessX[last + 1] : 0));
            }
            last = at;
        }
        if (dimension < 3) {
            return;
        }
        const [twiceX, twiceY, twiceZ] = [i > 1 ? this.of(i - 2, j, k) : table, j > 1 ? this.of(i, j - 2, k) : table, k > 1 ? this.of(i, j, k - 2) : table];
        const square = x * x + y * y + z * z;
        for (let order = 1; order <= highest; order++) {
            for (let place = 0; place < 2 * order - 1; place++) {
                const m = (place + 1) >> 1, one = (order - 1) ** 2 + place, two = (order - 2) ** 2 + place;
                const timesSquare = m > order - 2 ? 0 : square * table[two] + 2 * (i * x * lessX[two] + j * y * lessY[two] + k * z * lessZ[two])
                    + i * (i - 1) * twiceX[two] + j * (j - 1) * twiceY[two] + k * (k - 1) * twiceZ[two];
                table[order * order + place] = ((2 * order - 1) * (z * table[one] + k * lessZ[one]) - Math.sqrt((order - 1) ** 2 - m * m) * timesSquare)
                    / Math.sqrt(order * order - m * m);
            }
        }
    }
}
