import { Workspace } from './kernels.js';
import { rowCount, rowProducts, type SparseMatrix } from './sparse.js';

/** A copy is made of matrices with this many entries in all, once each has been used about so often. */
const [fewestEntries, mostEntries, usesBeforeCopy] = [10_000, 30_000_000, 12];

type Product = (rows: Int32Array | undefined, x: Float64Array) => Float64Array;

/** Products with matrices that do not change. Those that are used again and again are copied to the kernels, which give the same digits in a third of the time. */
export class Products {
    private uses = 0;
    private readonly matrices: SparseMatrix[];
    private copied?: Map<Float64Array, Product>;

    constructor(matrices: readonly SparseMatrix[]) {
        this.matrices = [...new Map(matrices.map(matrix => [matrix.values, matrix])).values()];
    }

    /** As `rowProducts`. */
    of(matrix: SparseMatrix, rows: Int32Array | undefined, x: Float64Array): Float64Array {
        if (++this.uses === usesBeforeCopy * this.matrices.length) {
            const entries = this.matrices.reduce((total, { values }) => total + values.length, 0);
            this.copied = entries >= fewestEntries && entries <= mostEntries ? copiesOf(this.matrices) : undefined;
        }
        const product = rows && rows.length > rowCount(matrix) ? undefined : this.copied?.get(matrix.values);
        return product ? product(rows, x) : rowProducts(matrix, rows, x);
    }
}

function widthOf(columns: Int32Array): number {
    let last = 0;
    for (let at = 0; at < columns.length; at++) {
        last = Math.max(last, columns[at]);
    }
    return last + 1;
}

function copiesOf(matrices: readonly SparseMatrix[]): Map<Float64Array, Product> | undefined {
    const space = new Workspace(), height = Math.max(...matrices.map(rowCount));
    const patterns = new Map([...new Set(matrices.map(({ columns }) => columns))].map(columns => [columns, { at: space.reserve(4 * columns.length), width: widthOf(columns) }]));
    const places = matrices.map(({ rowStart, values }) => [space.reserve(4 * rowStart.length), space.reserve(8 * values.length)]);
    const [rowsAt, outAt, xAt] = [4 * height, 8 * height, 8 * Math.max(...[...patterns.values()].map(({ width }) => width))].map(bytes => space.reserve(bytes));
    if (!space.fits()) {
        return undefined;
    }
    patterns.forEach(({ at }, columns) => {
        const offsets = space.integers(at, columns.length);
        for (let k = 0; k < columns.length; k++) {
            offsets[k] = 8 * columns[k];
        }
    });
    return new Map(matrices.map(({ rowStart, columns, values }, k) => {
        const [startsAt, valuesAt] = places[k], { at, width } = patterns.get(columns) as { at: number; width: number };
        space.integers(startsAt, rowStart.length).set(rowStart);
        space.doubles(valuesAt, values.length).set(values);
        return [values, (rows, x) => {
            const count = rows?.length ?? rowStart.length - 1;
            space.integers(rowsAt, count).set(rows ?? []);
            space.doubles(xAt, width).set(x.subarray(0, width));
            space.kernels.rowProducts(startsAt, at, valuesAt, rows ? rowsAt : 0, count, xAt, outAt);
            return space.doubles(outAt, count).slice();
        }];
    }));
}
