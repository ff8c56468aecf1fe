/** Compressed rows: row i holds `columns[rowStart[i]]` up to `rowStart[i + 1]`, each once, in any order. */
export interface Pattern {
    rowStart: Int32Array;
    columns: Int32Array;
}

/** Matrices that differ only in their values share the arrays of one pattern. */
export interface SparseMatrix extends Pattern {
    values: Float64Array;
    /** Where this one couples whole lines: a far sparser matrix that acts much like it, and is factored in its place. */
    guide?: SparseMatrix;
    /** Multiplies by it without its entries. They are then formed only when they are first read, which can be dear. */
    product?: (x: Float64Array) => Float64Array;
    /** For a solver that keeps a copy of its own: reads a large matrix whose entries are formed only if they are asked for. */
    unformed?: RowSource;
}

/** Takes the entries [from, to) of two lists as a row. */
export type RowVisitor = (row: number, columns: Int32Array, values: Float64Array, from: number, to: number) => void;

export interface RowSource {
    count: number;
    /** In order. */
    eachRow(visit: RowVisitor): void;
    product(x: Float64Array): Float64Array;
}

export function rowsOf(matrix: SparseMatrix): RowSource {
    return matrix.unformed ?? {
        count: rowCount(matrix),
        eachRow(visit) {
            const { rowStart, columns, values } = matrix;
            for (let row = 0; row + 1 < rowStart.length; row++) {
                visit(row, columns, values, rowStart[row], rowStart[row + 1]);
            }
        },
        product: x => rowProducts(matrix, undefined, x),
    };
}

export function deferred(product: SparseMatrix['product'], form: () => SparseMatrix, guide?: SparseMatrix): SparseMatrix {
    let formed: SparseMatrix | undefined;
    return {
        product, guide,
        get rowStart(): Int32Array { return (formed ??= form()).rowStart; },
        get columns(): Int32Array { return (formed ??= form()).columns; },
        get values(): Float64Array { return (formed ??= form()).values; },
    };
}

/** A matrix with about the same sizes of rows, whose entries are cheap. */
export function sketchOf(matrix: SparseMatrix): SparseMatrix {
    return (matrix.product && matrix.guide) ?? matrix;
}

export function rowCount(pattern: Pattern): number {
    return pattern.rowStart.length - 1;
}

export function rowProduct({ rowStart, columns, values }: SparseMatrix, row: number, x: Float64Array): number {
    return stretchProduct(columns, values, rowStart[row], rowStart[row + 1], x);
}

/** Two sums, so that one addition need not wait for the last. */
function stretchProduct(columns: Int32Array, values: Float64Array, from: number, to: number, x: Float64Array): number {
    let even = 0, odd = 0, at = from;
    for (; at + 3 < to; at += 4) {
        even += values[at] * x[columns[at]] + values[at + 2] * x[columns[at + 2]];
        odd += values[at + 1] * x[columns[at + 1]] + values[at + 3] * x[columns[at + 3]];
    }
    for (; at < to; at++) {
        even += values[at] * x[columns[at]];
    }
    return even + odd;
}

/** NaN if any entry is. */
export function largestMagnitude(values: ArrayLike<number>): number {
    let largest = 0;
    for (let i = 0; i < values.length; i++) {
        largest = Math.max(largest, Math.abs(values[i]));
    }
    return largest;
}

/** Turns counts, stored one place to the right, into the starts of rows. Returns the total. */
export function accumulate(starts: Int32Array): number {
    for (let i = 1; i < starts.length; i++) {
        starts[i] += starts[i - 1];
    }
    return starts[starts.length - 1];
}

export function matrixProduct(matrix: SparseMatrix, x: Float64Array): Float64Array {
    if (matrix.product) {
        return matrix.product(x);
    }
    return rowProducts(matrix, undefined, x);
}

/** The products of some rows, or of all. */
export function rowProducts({ rowStart, columns, values }: SparseMatrix, rows: Int32Array | undefined, x: Float64Array): Float64Array {
    const product = new Float64Array(rows?.length ?? rowStart.length - 1);
    for (let i = 0; i < product.length; i++) {
        const row = rows ? rows[i] : i;
        product[i] = stretchProduct(columns, values, rowStart[row], rowStart[row + 1], x);
    }
    return product;
}

/** The largest magnitude in a row. */
export function rowSize({ rowStart, values }: SparseMatrix, row: number): number {
    let largest = 0;
    for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
        largest = Math.max(largest, Math.abs(values[at]));
    }
    return largest;
}

/** One row, as the weight of each column. A column may be listed twice. */
export interface SparseRow {
    columns: readonly number[];
    values: readonly number[];
}

export function copiedInto<T extends Int32Array | Float64Array>(larger: T, old: T): T {
    larger.set(old);
    return larger;
}

/** Rows that are missing are empty. */
export function fromRows(count: number, rowAt: (row: number) => SparseRow | undefined): SparseMatrix {
    const rows = Array.from({ length: count }, (_, row) => rowAt(row)), most = rows.reduce((total, row) => total + (row?.columns.length ?? 0), 0);
    const rowStart = new Int32Array(count + 1), columns = new Int32Array(most), values = new Float64Array(most);
    // One past the place of each column's latest entry.
    let placeOf = new Int32Array(count), used = 0;
    rows.forEach((given, row) => {
        for (let k = 0; given && k < given.columns.length; k++) {
            const column = given.columns[k];
            placeOf = column < placeOf.length ? placeOf : copiedInto(new Int32Array(2 * column + 1), placeOf);
            if (placeOf[column] <= rowStart[row]) {
                columns[used] = column;
                placeOf[column] = ++used;
            }
            values[placeOf[column] - 1] += given.values[k];
        }
        rowStart[row + 1] = used;
    });
    return used > 0.9 * most ? { rowStart, columns: columns.subarray(0, used), values: values.subarray(0, used) } : { rowStart, columns: columns.slice(0, used), values: values.slice(0, used) };
}

export function rowOf({ rowStart, columns, values }: SparseMatrix, row: number): SparseRow {
    return { columns: [...columns.subarray(rowStart[row], rowStart[row + 1])], values: [...values.subarray(rowStart[row], rowStart[row + 1])] };
}

/** Σ factor · row. */
export function combinedRows(parts: readonly (readonly [factor: number, row: SparseRow])[]): SparseRow {
    const columns: number[] = [], values: number[] = [];
    for (const [factor, row] of parts) {
        for (let k = 0; k < row.columns.length; k++) {
            columns.push(row.columns[k]);
            values.push(factor * row.values[k]);
        }
    }
    return { columns, values };
}

export function transposedProduct({ rowStart, columns, values }: SparseMatrix, x: Float64Array): Float64Array {
    const product = new Float64Array(x.length);
    x.forEach((factor, row) => {
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
            product[columns[at]] += factor * values[at];
        }
    });
    return product;
}

/** The matrix plus a diagonal, for which its pattern must have room. */
export function withDiagonal(matrix: SparseMatrix, diagonal: Float64Array): SparseMatrix {
    const { product } = matrix, guide = matrix.guide && withDiagonal(matrix.guide, diagonal);
    const form = (): SparseMatrix => {
        const { rowStart, columns } = matrix, values = matrix.values.slice();
        diagonal.forEach((value, row) => value !== 0 && (values[columns.indexOf(row, rowStart[row])] += value));
        return { rowStart, columns, values, guide };
    };
    return product ? deferred(x => product(x).map((value, row) => value + diagonal[row] * x[row]), form, guide) : form();
}
