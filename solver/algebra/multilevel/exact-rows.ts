import type { Sites } from '../symbolic.js';
import { randomStream } from '../random.js';
import { SparseLu } from '../sparse-lu.js';
import { fromRows, largestMagnitude } from '../sparse.js';
import type { PackedRows } from './packed.js';

/** Some rows of a level, solved together for their own unknowns: all of the coarsest, and on the finest those along a boundary that sweeps cannot take. */
export class ExactRows {
    readonly count: number;
    private readonly lu: SparseLu;
    private readonly work: Float64Array;

    /** @param sites of the whole level; without them the rows are factored as a full matrix */
    constructor(private readonly matrix: PackedRows, private readonly rows: Int32Array, sites?: Sites) {
        const { starts, words, values } = matrix, count = this.count = rows.length, placeOf = new Int32Array(matrix.count).fill(-1);
        rows.forEach((row, place) => { placeOf[row] = place; });
        const part = fromRows(count, place => {
            const row = { columns: [place], values: [0] };
            for (let at = 8 * starts[rows[place]], end = 8 * starts[rows[place] + 1]; at < end; at += (at & 3) === 3 ? 5 : 1) {
                if (placeOf[words[at] >> 3] >= 0) {
                    row.columns.push(placeOf[words[at] >> 3]);
                    row.values.push(values[at + 4]);
                }
            }
            return row;
        });
        this.lu = new SparseLu(part, sites ? sitesAmong(sites, rows) : { siteOf: new Int32Array(count), positions: [new Float64Array(1)] });
        this.work = new Float64Array(count).fill(1);
        this.lu.factor(part.values, this.work, this.work);
    }

    /** Changes their unknowns so that these rows hold. */
    relax(x: Float64Array, right: Float64Array): void {
        const { rows, work, matrix: { starts, words, values } } = this;
        for (let place = 0; place < rows.length; place++) {
            let miss = right[rows[place]];
            for (let at = 8 * starts[rows[place]], end = 8 * starts[rows[place] + 1]; at < end; at += 8) {
                miss -= values[at + 4] * x[words[at] >> 3] + values[at + 5] * x[words[at + 1] >> 3] + (values[at + 6] * x[words[at + 2] >> 3] + values[at + 7] * x[words[at + 3] >> 3]);
            }
            work[place] = miss;
        }
        this.lu.solve(work);
        for (let place = 0; place < rows.length; place++) {
            x[rows[place]] += work[place];
        }
    }

    /** About the norm of the inverse. */
    inverseSize(): number {
        const random = randomStream(1), probe = this.work.map(() => random() - 0.25);
        this.lu.solve(probe);
        return largestMagnitude(probe);
    }
}

function sitesAmong({ siteOf, positions }: Sites, rows: Int32Array): Sites {
    const used = [...new Set(rows.map(row => siteOf[row]))], numbers = new Map(used.map((site, number) => [site, number]));
    return { siteOf: rows.map(row => numbers.get(siteOf[row]) as number), positions: positions.map(coordinates => Float64Array.from(used, site => coordinates[site])) };
}
