import { fieldKey, totalOrder, type FieldTerm, type Orders } from '../../language/index.js';
import { accumulate, rowProduct, type Pattern, type SparseMatrix } from '../algebra/sparse.js';
import { compile, type Program } from '../expressions/compile.js';
import { evaluate, type OtherLeaves, type Points } from '../expressions/evaluate.js';
import { Failure, formatPoint } from '../failure.js';
import { gather, gatherCloud, pointAt } from '../geometry/vectors.js';
import type { Discretisation } from '../methods/method.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { RowGroup, RowPlan } from './rows.js';
import { linearise } from './structure.js';

interface Block extends RowGroup {
    at: Points;
    terms: FieldTerm[];
    /** For each term; absent for a plain value, which needs no stencil. */
    operators: (SparseMatrix | undefined)[];
    residual: Program;
    slopes: Program;
}

/** The derivatives that a plan reads, and the nodes at which it reads any. */
export function derivativesIn({ groups }: RowPlan, nodeCount: number): { derivatives: Orders[]; rows: Int32Array } {
    const derivatives = new Map<string, Orders>();
    const read = new Uint8Array(nodeCount);
    for (const { relation, nodes } of groups) {
        for (const { orders } of linearise(relation).terms.filter(term => totalOrder(term.orders) > 0)) {
            derivatives.set(orders.join(), orders);
            nodes.forEach(node => { read[node] = 1; });
        }
    }
    return { derivatives: [...derivatives.values()], rows: Int32Array.from(read.keys()).filter(node => read[node]) };
}

/**
 * With q = D u the derivatives at the nodes and f(q) the relations, gives the residual f(D u) and the
 * Jacobian Σ diag(∂f/∂q) D. The state u holds the values of each field in turn.
 */
export class Assembler {
    readonly size: number;
    private readonly width: number;
    private readonly blocks: Block[];
    private cachedPattern?: Pattern;

    constructor(plan: RowPlan, private readonly nodes: NodeSet, discretisation: Discretisation, private readonly given: OtherLeaves) {
        this.width = discretisation.owner.length;
        this.size = plan.groups.reduce((total, group) => total + group.rows.length, 0);
        this.blocks = plan.groups.map(group => {
            const { terms, slopes } = linearise(group.relation);
            return {
                ...group, terms,
                at: { cloud: gatherCloud(nodes.points, group.nodes), normals: group.normals },
                operators: terms.map(({ orders }) => (totalOrder(orders) > 0 ? discretisation.operator(orders) : undefined)),
                residual: compile([group.relation.residual]),
                slopes: compile(slopes),
            };
        });
    }

    residual(state: Float64Array): Float64Array {
        const residual = new Float64Array(this.size);
        for (const block of this.blocks) {
            const [values] = this.evaluateBlock(block, block.residual, state);
            block.rows.forEach((row, i) => { residual[row] = values[i]; });
        }
        return residual;
    }

    /** Every call gives the same pattern. */
    jacobian(state: Float64Array): SparseMatrix {
        const { rowStart, columns } = this.pattern();
        const values = new Float64Array(columns.length);
        const placeOf = new Int32Array(this.size);
        for (const block of this.blocks) {
            const slopes = this.evaluateBlock(block, block.slopes, state);
            block.rows.forEach((row, i) => {
                for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
                    placeOf[columns[at]] = at;
                }
                const node = block.nodes[i];
                block.operators.forEach((operator, k) => {
                    const offset = block.terms[k].field * this.width, slope = slopes[k][i];
                    if (!operator) {
                        values[placeOf[offset + node]] += slope;
                        return;
                    }
                    for (let at = operator.rowStart[node], end = operator.rowStart[node + 1]; at < end; at++) {
                        values[placeOf[offset + operator.columns[at]]] += slope * operator.values[at];
                    }
                });
            });
        }
        return { rowStart, columns, values };
    }

    private pattern(): Pattern {
        if (!this.cachedPattern) {
            const rowStart = new Int32Array(this.size + 1);
            this.visitEntries(row => { rowStart[row + 1]++; });
            const columns = new Int32Array(accumulate(rowStart));
            const next = rowStart.slice();
            this.visitEntries((row, column) => { columns[next[row]++] = column; });
            this.cachedPattern = { rowStart, columns };
        }
        return this.cachedPattern;
    }

    private visitEntries(visit: (row: number, column: number) => void): void {
        const seenIn = new Int32Array(this.size).fill(-1);
        for (const { rows, nodes, terms, operators } of this.blocks) {
            // Derivatives of one field usually share their stencils.
            const distinct = [...terms.keys()].filter(k => terms.findIndex((other, j) => other.field === terms[k].field && operators[j]?.columns === operators[k]?.columns) === k);
            rows.forEach((row, i) => {
                for (const k of distinct) {
                    const operator = operators[k], node = nodes[i], offset = terms[k].field * this.width;
                    for (let at = operator ? operator.rowStart[node] : 0, end = operator ? operator.rowStart[node + 1] : 1; at < end; at++) {
                        const column = offset + (operator ? operator.columns[at] : node);
                        if (seenIn[column] !== row) {
                            seenIn[column] = row;
                            visit(row, column);
                        }
                    }
                }
            });
        }
    }

    private evaluateBlock(block: Block, program: Program, state: Float64Array): Float64Array[] {
        const { domain } = this.nodes;
        const derivatives = new Map<string, Float64Array>();
        const results = evaluate(program, block.at, domain, leaf => {
            if (leaf.kind !== 'field') {
                return this.given(leaf);
            }
            const key = fieldKey(leaf);
            const operator = block.operators[block.terms.findIndex(term => fieldKey(term) === key)];
            const values = state.subarray(leaf.field * this.width, (leaf.field + 1) * this.width);
            const derivative = derivatives.get(key) ?? (operator ? new Float64Array(block.nodes.length).map((_, i) => rowProduct(operator, block.nodes[i], values)) : gather(values, block.nodes));
            derivatives.set(key, derivative);
            return derivative;
        });
        for (const values of results) {
            const bad = values.findIndex(value => !Number.isFinite(value));
            if (bad >= 0) {
                const where = formatPoint(pointAt(block.at.cloud, bad), domain.dimension, domain.size);
                throw new Failure('solve', `A coefficient or term of this ${block.normals ? 'condition' : 'equation'} is not finite at ${where}. `
                    + 'Look for a division by zero, an overflow, or a root or logarithm of a negative number.', block.relation.range, 'not-finite');
            }
        }
        return results;
    }
}
