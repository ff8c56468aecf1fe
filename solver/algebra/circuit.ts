import { copiedInto, deferred, matrixProduct, rowCount, type SparseMatrix, type SparseRow } from './sparse.js';

/**
 * Linear combinations of some values and of each other, each known by a column number. A tensor product costs little to hold and
 * to apply this way, where its own entries would number the square of the nodes.
 */
export class Circuit {
    private readonly blocks: { first: number; matrix: SparseMatrix }[] = [];
    /** Blocks leave holes. */
    private readonly rows: (SparseRow | undefined)[] = [];

    /** @param size the values, which are the first columns */
    constructor(private readonly size: number, private readonly mostEntries = Infinity, private readonly tooMany = (): Error => new RangeError()) {}

    /** The row is kept, not copied, so its weights may be filled in later. */
    add(row: SparseRow): number {
        return this.size + this.rows.push(row) - 1;
    }

    /** Gives the column of its first row. It acts on the values. */
    addMatrix(matrix: SparseMatrix): number {
        const first = this.size + this.rows.length;
        for (let row = rowCount(matrix); row > 0; row--) {
            this.rows.push(undefined);
        }
        this.blocks.push({ first, matrix });
        return first;
    }

    /** The matrix from the values to these columns. */
    matrix(outputs: readonly number[], guide?: SparseMatrix): SparseMatrix {
        const { size, rows } = this, needed = new Uint8Array(size + rows.length), steps: number[] = [], marked = new Set<readonly number[]>();
        outputs.forEach(column => { needed[column] = 1; });
        for (let column = needed.length - 1; column >= size; column--) {
            const columns = needed[column] ? rows[column - size]?.columns : undefined;
            if (columns && steps.push(column) && !marked.has(columns)) {
                columns.forEach(read => { needed[read] = 1; });
                marked.add(columns.length > 30 ? columns : outputs);
            }
        }
        steps.reverse();
        const blocks = this.blocks.filter(({ first, matrix }) => needed.subarray(first, first + rowCount(matrix)).includes(1));
        return deferred(x => {
            const all = new Float64Array(size + rows.length);
            all.set(x.subarray(0, size));
            blocks.forEach(({ first, matrix }) => all.set(matrixProduct(matrix, x), first));
            for (const step of steps) {
                const { columns, values } = rows[step - size] as SparseRow;
                let sum = 0;
                for (let k = 0; k < columns.length; k++) {
                    sum += values[k] * all[columns[k]];
                }
                all[step] = sum;
            }
            const product = new Float64Array(outputs.length);
            outputs.forEach((column, i) => { product[i] = all[column]; });
            return product;
        }, () => this.expanded(outputs), guide);
    }

    private expanded(outputs: readonly number[]): SparseMatrix {
        const { size, rows, blocks } = this, rowStart = new Int32Array(outputs.length + 1), placeOf = new Int32Array(size).fill(-1);
        let [columns, values, used, start] = [new Int32Array(1024), new Float64Array(1024), 0, 0];
        const enter = (column: number, factor: number): void => {
            const row = column < size ? undefined : rows[column - size];
            if (row) {
                for (let k = 0; k < row.columns.length; k++) {
                    enter(row.columns[k], factor * row.values[k]);
                }
            } else if (column >= size) {
                const { first, matrix } = blocks.findLast(block => block.first <= column) as (typeof blocks)[number];
                for (let at = matrix.rowStart[column - first], end = matrix.rowStart[column - first + 1]; at < end; at++) {
                    enter(matrix.columns[at], factor * matrix.values[at]);
                }
            } else if (placeOf[column] >= start) {
                values[placeOf[column]] += factor;
            } else {
                if (used === columns.length) {
                    [columns, values] = [copiedInto(new Int32Array(2 * used), columns), copiedInto(new Float64Array(2 * used), values)];
                }
                columns[used] = column;
                values[used] = factor;
                placeOf[column] = used++;
            }
        };
        outputs.forEach((column, i) => {
            start = used;
            enter(column, 1);
            rowStart[i + 1] = used;
            if (used > this.mostEntries * Math.min(1, 0.02 + 2 * i / outputs.length)) {
                throw this.tooMany();
            }
        });
        return { rowStart, columns: columns.slice(0, used), values: values.slice(0, used) };
    }
}
