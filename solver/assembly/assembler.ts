import { type Expr, fieldKey, type FieldTerm, fieldTerms, isConstant, laggedPartial, type Orders, totalOrder } from '../../language/index.js';
import { firstNotFinite, isZero } from '../algebra/arrays.js';
import { accumulate, deferred, type Pattern, rowProduct, rowProducts, type SparseMatrix } from '../algebra/sparse.js';
import { compile, type Program } from '../expressions/compile.js';
import { evaluate, type OtherLeaves, type Points } from '../expressions/evaluate.js';
import { notFinite } from '../failure.js';
import { gather, gatherCloud, pointAt } from '../geometry/vectors.js';
import type { Discretisation } from '../methods/method.js';
import type { NodeSet } from '../nodes/node-set.js';
import { StepAverager } from './averaging.js';
import { partsOf, type RowGroup, type RowPart, type RowPlan } from './rows.js';
import { levelOf, type State } from './state.js';
import { linearise } from './structure.js';

interface Block extends RowGroup, Pick<RowPart, 'test'> {
    at: Points;
    terms: FieldTerm[];
    keys: string[];
    /** For each term; absent for a plain value, which needs no stencil. */
    operators: (SparseMatrix | undefined)[];
    /** The terms that enter the Jacobian. */
    varied: number[];
    residual: Program;
    slopes: Program;
    averager?: StepAverager;
}

/** A problem laid out on nodes. */
export interface Discrete {
    nodes: NodeSet;
    plan: RowPlan;
    /** One for each field. */
    discretisations: Discretisation[];
    /** Over how many spacings a step in the data is spread. */
    stepWidth: number;
    /** The leaves of given data that position does not settle. */
    givenAt(state: State): OtherLeaves;
    /** The rows for other discretisations on the same values, and perhaps for other equations. */
    planFor(discretisations: readonly Discretisation[], equationFor?: (field: number) => Expr): RowPlan;
}

export interface AssemblyOptions {
    /** Which terms the Jacobian has; by default, all. */
    varies?: (term: FieldTerm) => boolean;
    /** Gives Picard's matrix in place of Newton's. */
    lagged?: boolean;
    /** Takes the guide of each matrix that has one. */
    guided?: boolean;
}

/** The derivatives of these fields that a plan reads, and the nodes at which it reads any. */
export function derivativesIn({ groups }: Pick<RowPlan, 'groups'>, fields: readonly number[], nodeCount: number): { derivatives: Orders[]; rows: Int32Array } {
    const derivatives = new Map<string, Orders>();
    const read = new Uint8Array(nodeCount);
    // Control volumes read between the nodes, and stand for their relation at them.
    for (const { residual, nodes } of groups.flatMap(group => partsOf(group.parts?.some(({ at }) => at) ? { ...group, parts: undefined } : group))) {
        for (const { orders } of fieldTerms([residual]).filter(term => fields.includes(term.field) && totalOrder(term.orders) > 0)) {
            derivatives.set(orders.join(), orders);
            for (let i = 0; i < nodes.length; i++) {
                read[nodes[i]] = 1;
            }
        }
    }
    const rows = new Int32Array(nodeCount);
    let count = 0;
    for (let node = 0; node < nodeCount; node++) {
        rows[count] = node;
        count += read[node];
    }
    return { derivatives: [...derivatives.values()], rows: rows.subarray(0, count) };
}

/** With q = D u the derivatives at the nodes and f(q) the relations, gives the residual T f(D u) and the Jacobian Σ T diag(∂f/∂q) D. Collocation has no T. */
export class Assembler {
    readonly size: number;
    private readonly offsets: number[];
    private readonly blocks: Block[];
    private cachedPattern?: Pattern;
    private guide?: Assembler;

    constructor(readonly discrete: Discrete, private readonly options: AssemblyOptions = {}) {
        const { plan, nodes, discretisations } = discrete, { varies = (): boolean => true, lagged = false, guided = false } = options;
        const taken = (matrix?: SparseMatrix): SparseMatrix | undefined => (guided ? matrix?.guide ?? matrix : matrix);
        this.offsets = plan.offsets;
        this.size = plan.offsets[plan.offsets.length - 1];
        const pieces = plan.groups.flatMap(group => partsOf(group).map(({ residual, ...part }) => ({ ...group, ...part, relation: { ...group.relation, residual } })));
        this.blocks = pieces.map(group => {
            const { terms, slopes } = linearise(group.relation);
            const frozen = lagged ? terms.map(term => laggedPartial(group.relation.residual, term)) : [];
            return {
                ...group,
                terms,
                test: taken(group.test),
                keys: terms.map(fieldKey),
                averager: group.at ? undefined : StepAverager.for(group, nodes, discrete.stepWidth),
                varied: [...terms.keys()].filter(k => terms[k].taken !== 'lagged' && varies(terms[k])),
                at: group.at ?? { cloud: gatherCloud(nodes.points, group.nodes), normals: group.normals, spacing: gather(nodes.spacing, group.nodes) },
                operators: terms.map(term => taken(group.read?.(term) ?? (totalOrder(term.orders) > 0 ? operatorFor(discretisations, term) : undefined))),
                residual: compile([group.relation.residual]),
                // A relation such as exp(u) = 2 would have nothing left to solve for.
                slopes: compile(frozen.some(slope => !isConstant(slope, 0)) ? frozen : slopes),
            };
        });
    }

    residual(state: State): Float64Array {
        const residual = new Float64Array(this.size);
        for (const block of this.blocks) {
            const [values] = this.evaluateBlock(block, block.residual, state);
            addRows(residual, block, values);
        }
        return residual;
    }

    /**
     * Every call gives the same pattern.
     * @param weightOf how fast a term changes with what is solved for
     * @param assumed gives each term one value at every node, in place of the state's
     */
    jacobian(state: State, weightOf: (term: FieldTerm) => number = () => 1, assumed?: (term: FieldTerm) => number): SparseMatrix {
        const { blocks, discrete, discrete: { plan }, options } = this, slopesOf = (block: Block): Float64Array[] => this.evaluateBlock(block, block.slopes, state, assumed);
        const isWide = !options.guided && blocks.some(({ test, operators, varied }) => test?.guide || varied.some(k => operators[k]?.guide));
        if (isWide || (plan.deferred && !options.guided)) {
            this.guide ??= new Assembler({ ...discrete, plan: plan.deferred ?? plan }, { ...options, guided: true });
        }
        const guide = this.guide?.jacobian(state, weightOf, assumed);
        if (!isWide || discrete.discretisations[0].solver || !blocks.some(({ operators }) => operators.some(operator => operator?.product))) {
            return { ...this.entries(slopesOf, weightOf), guide };
        }
        const slopes = new Map(blocks.map(block => [block, slopesOf(block)])), known = (block: Block): Float64Array[] => slopes.get(block) as Float64Array[];
        return deferred(x => this.product(known, weightOf, x), () => this.entries(known, weightOf), guide);
    }

    private product(slopesOf: (block: Block) => Float64Array[], weightOf: (term: FieldTerm) => number, x: Float64Array): Float64Array {
        const product = new Float64Array(this.size);
        for (const block of this.blocks.filter(({ varied }) => varied.length > 0)) {
            const total = new Float64Array(block.nodes.length);
            for (const k of block.varied) {
                const change = this.termAt(block, k, x), slopes = slopesOf(block)[k], weight = weightOf(block.terms[k]);
                for (let i = 0; i < total.length; i++) {
                    total[i] += weight * slopes[i] * change[i];
                }
            }
            addRows(product, block, total);
        }
        return product;
    }

    private entries(slopesOf: (block: Block) => Float64Array[], weightOf: (term: FieldTerm) => number): SparseMatrix {
        const { rowStart, columns } = this.pattern();
        const values = new Float64Array(columns.length);
        const placeOf = new Int32Array(this.size);
        for (const block of this.blocks.filter(({ varied }) => varied.length > 0)) {
            const slopes = slopesOf(block), operators = block.operators.map((operator, k) => (block.varied.includes(k) ? formed(operator) : undefined));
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
        for (const { rows } of this.discrete.plan.groups) {
            // Derivatives of one field usually share their stencils.
            const readers = this.blocks.filter(block => block.rows === rows).map(({ terms, operators, varied, test, nodes }) => ({
                test, nodes, read: varied.map(k => ({ offset: this.offsets[terms[k].field], operator: formed(operators[k]) }))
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

    private termAt({ terms, operators, nodes }: Block, k: number, all: Float64Array): Float64Array {
        const operator = operators[k], values = all.subarray(this.offsets[terms[k].field]);
        if (operator?.product) {
            return operator.product(values);
        }
        // A linear problem is solved from rest.
        return !operator ? gather(values, nodes) : isZero(values) ? new Float64Array(nodes.length) : rowProducts(operator, nodes, values);
    }

    private evaluateBlock(block: Block, program: Program, state: State, assumed?: (term: FieldTerm) => number): Float64Array[] {
        const { domain } = this.discrete.nodes;
        const given = this.discrete.givenAt(state);
        const derivatives: Float64Array[] = [];
        const leaves: OtherLeaves = leaf => {
            if (leaf.kind !== 'field') {
                return given(leaf);
            }
            const k = block.keys.indexOf(fieldKey(leaf));
            return assumed?.(leaf) ?? (derivatives[k] ??= this.termAt(block, k, levelOf(state, leaf.timeOrder) as Float64Array));
        };
        const results = evaluate(program, block.at, domain, leaves);
        block.averager?.average(program, results, leaves, state.time);
        for (const values of results) {
            const bad = firstNotFinite(values);
            if (bad >= 0) {
                throw notFinite(block.normals ? 'condition' : 'equation', pointAt(block.at.cloud, bad), domain, block.relation.range);
            }
        }
        return results;
    }
}

/** A missing one would be read as the value itself. */
function operatorFor(discretisations: readonly Discretisation[], term: FieldTerm): SparseMatrix {
    const operator = discretisations[term.field].operator(term.orders) as SparseMatrix | undefined;
    if (!operator) {
        throw new Error(`No weights were made for the derivative ${fieldKey(term)}.`);
    }
    return operator;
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

function addRows(sums: Float64Array, { rows, test }: Block, values: Float64Array): void {
    for (let i = 0; i < rows.length; i++) {
        sums[rows[i]] += test ? rowProduct(test, i, values) : values[i];
    }
}

/** Loops are quicker on plain arrays than through a deferred matrix. */
function formed(matrix?: SparseMatrix): SparseMatrix | undefined {
    return matrix && { rowStart: matrix.rowStart, columns: matrix.columns, values: matrix.values };
}
