import type { FieldTerm } from '../../language/index.js';
import { RowSum } from '../algebra/row-sum.js';
import { copiedInto, type Pattern, type RowVisitor, type SparseMatrix } from '../algebra/sparse.js';
import type { RowGroup, RowPart, RowPlan } from './rows.js';

/** A part of a group's rows, as far as the Jacobian needs it. */
export interface Linear extends Pick<RowGroup, 'rows' | 'nodes'>, Pick<RowPart, 'test'> {
    terms: FieldTerm[];
    /** For each term; absent for a plain value, which needs no stencil. */
    operators: (SparseMatrix | undefined)[];
    /** The terms that enter the Jacobian. */
    varied: number[];
}

/** Up to three terms of one field whose operators share a pattern, and are read in one pass. A plain value has no pattern. */
interface Reader {
    test?: SparseMatrix;
    nodes: Int32Array;
    offset: number;
    pattern?: Pattern;
    terms: { values: Float64Array; weight: number; slopes: Float64Array }[];
}

const none = new Float64Array();

/** The entries of Σ T diag(slopes) D. Every matrix that is formed shares one pattern. */
export class Entries<Block extends Linear> {
    private readonly size: number;
    private pattern?: Pattern;

    constructor(private readonly plan: RowPlan, private readonly blocks: readonly Block[]) {
        this.size = plan.offsets[plan.offsets.length - 1];
    }

    formed(slopesOf: (block: Block) => Float64Array[], weightOf: (term: FieldTerm) => number): SparseMatrix {
        const { size, pattern: known } = this, rowStart = known?.rowStart ?? new Int32Array(size + 1);
        let columns = known?.columns ?? new Int32Array(this.likelyEntries()), values = new Float64Array(columns.length);
        this.eachRow(slopesOf, weightOf, (row, found, sums, _, count) => {
            const start = rowStart[row];
            if (!known) {
                if (start + count > columns.length) {
                    columns = copiedInto(new Int32Array(2 * (start + count)), columns);
                    values = copiedInto(new Float64Array(columns.length), values);
                }
                columns.set(found.subarray(0, count), start);
                rowStart[row + 1] = start + count;
            }
            values.set(sums.subarray(0, count), start);
        });
        this.pattern ??= { rowStart, columns: columns.subarray(0, rowStart[size]) };
        return { ...this.pattern, values: values.subarray(0, rowStart[size]) };
    }

    /** The same rows one at a time, with nothing kept. */
    eachRow(slopesOf: (block: Block) => Float64Array[], weightOf: (term: FieldTerm) => number, visit: RowVisitor): void {
        const groupOf = new Int32Array(this.size).fill(-1), placeOf = new Int32Array(this.size), sum = new RowSum(this.size);
        const readers = this.plan.groups.map(({ rows }, group) => {
            for (let i = 0; i < rows.length; i++) {
                groupOf[rows[i]] = group;
                placeOf[rows[i]] = i;
            }
            return this.blocks.filter(block => block.rows === rows && block.varied.length > 0).flatMap(block => this.readersOf(block, slopesOf(block), weightOf));
        });
        for (let row = 0; row < this.size; row++) {
            sum.count = 0;
            for (const reader of readers[groupOf[row]] ?? []) {
                addRow(sum, reader, placeOf[row]);
            }
            visit(row, sum.columns, sum.values, 0, sum.count);
        }
    }

    private readersOf({ terms, operators, varied, test, nodes }: Block, slopes: Float64Array[], weightOf: (term: FieldTerm) => number): Reader[] {
        const readers: Reader[] = [];
        for (const k of varied) {
            const pattern = plain(operators[k]), offset = this.plan.offsets[terms[k].field];
            const alike = pattern && readers.find(one => one.offset === offset && one.pattern?.columns === pattern.columns && one.terms.length < 3);
            (alike ?? readers[readers.push({ test: plain(test), nodes, offset, pattern, terms: [] }) - 1]).terms.push({ values: pattern?.values ?? none, weight: weightOf(terms[k]), slopes: slopes[k] });
        }
        return readers;
    }

    /** Enough for collocation. Room that is never written costs nothing. */
    private likelyEntries(): number {
        return this.blocks.reduce((total, { terms, operators, varied, nodes }) => {
            const longest = this.plan.offsets.map(() => 0);
            for (const k of varied) {
                const rowStart = operators[k]?.rowStart;
                longest[terms[k].field] = Math.max(longest[terms[k].field], rowStart ? nodes.reduce((count, node) => count + rowStart[node + 1] - rowStart[node], 0) : nodes.length);
            }
            return longest.reduce((a, b) => a + b, total);
        }, 0);
    }
}

function addRow(sum: RowSum, { test, nodes, offset, pattern, terms }: Reader, i: number): void {
    const first = terms[0], second = terms[terms.length >> 1], third = terms[terms.length - 1];
    for (let place = test ? test.rowStart[i] : 0, last = test ? test.rowStart[i + 1] : 1; place < last; place++) {
        const point = test ? test.columns[place] : i, share = test ? test.values[place] : 1, node = nodes[point], factor = share * first.weight * first.slopes[point];
        if (pattern) {
            sum.addCombined(offset, pattern.columns, pattern.rowStart[node], pattern.rowStart[node + 1], factor, first.values,
                terms.length > 1 ? share * second.weight * second.slopes[point] : 0, second.values, terms.length > 2 ? share * third.weight * third.slopes[point] : 0, third.values);
        } else {
            sum.add(offset + node, factor);
        }
    }
}

/** Loops are quicker on plain arrays than through a deferred matrix. */
function plain(matrix?: SparseMatrix): SparseMatrix | undefined {
    return matrix && { rowStart: matrix.rowStart, columns: matrix.columns, values: matrix.values };
}
