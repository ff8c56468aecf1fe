import type { FieldTerm } from '../../language/index.js';
import { RowSum } from '../algebra/row-sum.js';
import { accumulate, type Pattern, type RowVisitor, type SparseMatrix } from '../algebra/sparse.js';
import type { RowGroup, RowPart, RowPlan } from './rows.js';

/** A part of a group's rows, as far as the Jacobian needs it. */
export interface Linear extends Pick<RowGroup, 'rows' | 'nodes'>, Pick<RowPart, 'test'> {
    terms: FieldTerm[];
    /** For each term; absent for a plain value, which needs no stencil. */
    operators: (SparseMatrix | undefined)[];
    /** The terms that enter the Jacobian. */
    varied: number[];
}

/** The entries of Σ T diag(slopes) D. The pattern is found once. */
export class Entries<Block extends Linear> {
    private readonly offsets: number[];
    private readonly size: number;
    private cachedPattern?: Pattern;

    constructor(private readonly plan: RowPlan, private readonly blocks: readonly Block[]) {
        this.offsets = plan.offsets;
        this.size = plan.offsets[plan.offsets.length - 1];
    }

    formed(slopesOf: (block: Block) => Float64Array[], weightOf: (term: FieldTerm) => number): SparseMatrix {
        const { rowStart, columns } = this.pattern();
        const values = new Float64Array(columns.length);
        const placeOf = new Int32Array(this.size);
        for (const block of this.blocks.filter(({ varied }) => varied.length > 0)) {
            const slopes = slopesOf(block), operators = block.operators.map((operator, k) => (block.varied.includes(k) ? plain(operator) : undefined));
            const weights = block.terms.map(weightOf);
            const { test, rows, nodes, varied } = block, offsets = block.terms.map(({ field }) => this.offsets[field]);
            const addRow = (row: number, i: number): void => {
                for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
                    placeOf[columns[at]] = at;
                }
                for (let place = test ? test.rowStart[i] : 0, last = test ? test.rowStart[i + 1] : 1; place < last; place++) {
                    const point = test ? test.columns[place] : i, share = test ? test.values[place] : 1;
                    for (const k of varied) {
                        addStencil(values, placeOf, offsets[k], share * weights[k] * slopes[k][point], operators[k], nodes[point]);
                    }
                }
            };
            rows.forEach(addRow);
        }
        return { rowStart, columns, values };
    }

    /** The same rows one at a time, with nothing kept. */
    eachRow(slopesOf: (block: Block) => Float64Array[], weightOf: (term: FieldTerm) => number, visit: RowVisitor): void {
        const groupOf = new Int32Array(this.size).fill(-1), placeOf = new Int32Array(this.size), sum = new RowSum(this.size);
        const readers = this.plan.groups.map(({ rows }, group) => {
            for (let i = 0; i < rows.length; i++) {
                groupOf[rows[i]] = group;
                placeOf[rows[i]] = i;
            }
            return this.blocks.filter(block => block.rows === rows).flatMap(block => block.varied.map(k => ({
                test: plain(block.test), nodes: block.nodes, operator: plain(block.operators[k]), offset: this.offsets[block.terms[k].field], weight: weightOf(block.terms[k]), slopes: slopesOf(block)[k],
            })));
        });
        const readRow = (row: number, i: number): void => {
            sum.count = 0;
            for (const { test, nodes, operator, offset, weight, slopes } of readers[groupOf[row]] ?? []) {
                for (let place = test ? test.rowStart[i] : 0, last = test ? test.rowStart[i + 1] : 1; place < last; place++) {
                    const point = test ? test.columns[place] : i, node = nodes[point], slope = (test ? test.values[place] : 1) * weight * slopes[point];
                    for (let at = operator ? operator.rowStart[node] : 0, end = operator ? operator.rowStart[node + 1] : 1; at < end; at++) {
                        sum.add(offset + (operator ? operator.columns[at] : node), operator ? slope * operator.values[at] : slope);
                    }
                }
            }
            visit(row, sum.columns, sum.values, 0, sum.count);
        };
        for (let row = 0; row < this.size; row++) {
            readRow(row, placeOf[row]);
        }
    }

    private pattern(): Pattern {
        if (!this.cachedPattern) {
            const rowStart = new Int32Array(this.size + 1);
            this.visitRows((row, _, count) => { rowStart[row + 1] += count; });
            const columns = new Int32Array(accumulate(rowStart));
            const next = rowStart.slice();
            this.visitRows((row, found, count) => {
                for (let k = 0, at = next[row]; k < count; k++) {
                    columns[at + k] = found[k];
                }
                next[row] += count;
            });
            this.cachedPattern = { rowStart, columns };
        }
        return this.cachedPattern;
    }

    /** @param visit takes a row, and its columns at the start of a list */
    private visitRows(visit: (row: number, found: Int32Array, count: number) => void): void {
        const seenIn = new Int32Array(this.size).fill(-1), found = new Int32Array(this.size + 1);
        for (const { rows } of this.plan.groups) {
            // Derivatives of one field usually share their stencils.
            const readers = this.blocks.filter(block => block.rows === rows).map(({ terms, operators, varied, test, nodes }) => ({
                test, nodes, read: varied.map(k => ({ offset: this.offsets[terms[k].field], operator: plain(operators[k]) }))
                    .filter((one, k, all) => all.findIndex(other => other.offset === one.offset && other.operator?.columns === one.operator?.columns) === k),
            }));
            rows.forEach((row, i) => {
                let count = 0;
                for (const { test, nodes, read } of readers) {
                    for (let place = test ? test.rowStart[i] : 0, last = test ? test.rowStart[i + 1] : 1; place < last; place++) {
                        const node = nodes[test ? test.columns[place] : i];
                        for (const { offset, operator } of read) {
                            for (let at = operator ? operator.rowStart[node] : 0, end = operator ? operator.rowStart[node + 1] : 1; at < end; at++) {
                                const column = found[count] = offset + (operator ? operator.columns[at] : node);
                                count += Number(seenIn[column] !== row);
                                seenIn[column] = row;
                            }
                        }
                    }
                }
                visit(row, found, count);
            });
        }
    }
}

/** Adds a multiple of an operator's row, or of a plain value's, to the entries that `placeOf` gives for its columns. */
function addStencil(entries: Float64Array, placeOf: Int32Array, offset: number, factor: number, operator: SparseMatrix | undefined, node: number): void {
    if (!operator) {
        entries[placeOf[offset + node]] += factor;
        return;
    }
    const { rowStart, columns, values } = operator;
    for (let at = rowStart[node], end = rowStart[node + 1]; at < end; at++) {
        entries[placeOf[offset + columns[at]]] += factor * values[at];
    }
}

/** Loops are quicker on plain arrays than through a deferred matrix. */
function plain(matrix?: SparseMatrix): SparseMatrix | undefined {
    return matrix && { rowStart: matrix.rowStart, columns: matrix.columns, values: matrix.values };
}
