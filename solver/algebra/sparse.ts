/** Compressed rows: row i holds `columns[rowStart[i]]` up to `rowStart[i + 1]`, each once, in any order. */
export interface Pattern {
    rowStart: Int32Array;
    columns: Int32Array;
}

/** Matrices that differ only in their values share the arrays of one pattern. */
export interface SparseMatrix extends Pattern {
    values: Float64Array;
}

export function rowCount(pattern: Pattern): number {
    return pattern.rowStart.length - 1;
}

export function rowProduct({ rowStart, columns, values }: SparseMatrix, row: number, x: Float64Array): number {
    let sum = 0;
    for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
        sum += values[at] * x[columns[at]];
    }
    return sum;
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
    const product = new Float64Array(rowCount(matrix));
    for (let row = 0; row < product.length; row++) {
        product[row] = rowProduct(matrix, row, x);
    }
    return product;
}

/** The largest magnitude in a row. */
export function rowSize({ rowStart, values }: SparseMatrix, row: number): number {
    return largestMagnitude(values.subarray(rowStart[row], rowStart[row + 1]));
}

/** One row, as the weight of each column. A column may be listed twice. */
export interface SparseRow {
    columns: readonly number[];
    values: readonly number[];
}

/** Rows that are missing are empty. */
export function fromRows(count: number, rowAt: (row: number) => SparseRow | undefined): SparseMatrix {
    const rowStart = new Int32Array(count + 1), columns: number[] = [], values: number[] = [], placeOf = new Map<number, number>();
    for (let row = 0; row < count; row++) {
        const given = rowAt(row);
        given?.columns.forEach((column, k) => {
            const place = placeOf.get(column) ?? -1;
            if (place >= rowStart[row]) {
                values[place] += given.values[k];
            } else {
                placeOf.set(column, columns.push(column) - 1);
                values.push(given.values[k]);
            }
        });
        rowStart[row + 1] = columns.length;
    }
    return { rowStart, columns: Int32Array.from(columns), values: Float64Array.from(values) };
}

export function rowOf({ rowStart, columns, values }: SparseMatrix, row: number): SparseRow {
    return { columns: [...columns.subarray(rowStart[row], rowStart[row + 1])], values: [...values.subarray(rowStart[row], rowStart[row + 1])] };
}

/** Σ factor · row. */
export function combinedRows(parts: readonly (readonly [factor: number, row: SparseRow])[]): SparseRow {
    return { columns: parts.flatMap(([, row]) => row.columns), values: parts.flatMap(([factor, row]) => row.values.map(value => factor * value)) };
}
