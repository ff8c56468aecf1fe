import { type Expr, fieldKey, type FieldTerm, fieldTerms, isConstant, laggedPartial, type Orders, totalOrder } from '../../language/index.js';
import { firstNotFinite, isZero } from '../algebra/arrays.js';
import { Products } from '../algebra/products.js';
import { deferred, rowProduct, type RowSource, type SparseMatrix } from '../algebra/sparse.js';
import { compile, type Program } from '../expressions/compile.js';
import { evaluate, type OtherLeaves, type Points } from '../expressions/evaluate.js';
import { notFinite } from '../failure.js';
import { gather, gatherCloud, pointAt } from '../geometry/vectors.js';
import type { Discretisation } from '../methods/method.js';
import type { NodeSet } from '../nodes/node-set.js';
import { StepAverager } from './averaging.js';
import { Entries, type Linear } from './entries.js';
import { partsOf, type RowGroup, type RowPlan } from './rows.js';
import { levelOf, type State } from './state.js';
import { linearise } from './structure.js';

interface Block extends RowGroup, Linear {
    at: Points;
    keys: string[];
    /** Finds most terms sooner than by their keys. */
    placeOf: Map<object, number>;
    residual: Program;
    slopes: Program;
    averager?: StepAverager;
}

/** From this many unknowns, the matrix of one field is formed only if its solver asks: it would be a quarter of all the memory. */
const leastUnformed = 12_000;
const leastLean = 40_000;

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
    private readonly entries: Entries<Block>;
    private readonly products: Products;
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
                placeOf: new Map(terms.map((term, k) => [term, k])),
                averager: group.at ? undefined : StepAverager.for(group, nodes, discrete.stepWidth),
                varied: [...terms.keys()].filter(k => terms[k].taken !== 'lagged' && varies(terms[k])),
                at: group.at ?? { cloud: gatherCloud(nodes.points, group.nodes), normals: group.normals, spacing: gather(nodes.spacing, group.nodes) },
                operators: terms.map(term => taken(group.read?.(term) ?? (totalOrder(term.orders) > 0 ? operatorFor(discretisations, term) : undefined))),
                residual: compile([group.relation.residual]),
                // A relation such as exp(u) = 2 would have nothing left to solve for.
                slopes: compile(frozen.some(slope => !isConstant(slope, 0)) ? frozen : slopes),
            };
        });
        this.entries = new Entries(plan, this.blocks);
        // A large problem of one field is short of memory before it is short of time.
        this.products = new Products(this.offsets.length === 2 && this.size >= leastLean ? [] : this.blocks.flatMap(({ operators }) => operators.flatMap(one => (one && !one.product ? [one] : []))));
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
        if (!guide && this.offsets.length === 2 && this.size >= leastUnformed) {
            return this.unformed(new Map(blocks.map(block => [block, block.varied.length > 0 ? slopesOf(block) : []])), new Map(blocks.flatMap(({ terms }) => terms.map(term => [term, weightOf(term)]))));
        }
        if (!isWide || discrete.discretisations[0].solver || !blocks.some(({ operators }) => operators.some(operator => operator?.product))) {
            return { ...this.entries.formed(slopesOf, weightOf), guide };
        }
        const slopes = new Map(blocks.map(block => [block, slopesOf(block)])), known = (block: Block): Float64Array[] => slopes.get(block) as Float64Array[];
        return deferred(x => this.product(known, weightOf, x), () => this.entries.formed(known, weightOf), guide);
    }

    private unformed(slopes: Map<Block, Float64Array[]>, weights: Map<FieldTerm, number>): SparseMatrix {
        const slopesOf = (block: Block): Float64Array[] => slopes.get(block) as Float64Array[], weightOf = (term: FieldTerm): number => weights.get(term) as number;
        const rows: RowSource = { count: this.size, product: x => this.product(slopesOf, weightOf, x), eachRow: visit => this.entries.eachRow(slopesOf, weightOf, visit) };
        // Not enumerable, so that a copy with other values does not inherit it.
        return Object.defineProperty(deferred(undefined, () => this.entries.formed(slopesOf, weightOf)), 'unformed', { value: rows });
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

    private termAt({ terms, operators, nodes }: Block, k: number, all: Float64Array): Float64Array {
        const operator = operators[k], values = all.subarray(this.offsets[terms[k].field]);
        if (operator?.product) {
            return operator.product(values);
        }
        // A linear problem is solved from rest.
        return !operator ? gather(values, nodes) : isZero(values) ? new Float64Array(nodes.length) : this.products.of(operator, nodes, values);
    }

    private evaluateBlock(block: Block, program: Program, state: State, assumed?: (term: FieldTerm) => number): Float64Array[] {
        const { domain } = this.discrete.nodes;
        const given = this.discrete.givenAt(state);
        const derivatives: Float64Array[] = [];
        const leaves: OtherLeaves = leaf => {
            if (leaf.kind !== 'field') {
                return given(leaf);
            }
            const k = block.placeOf.get(leaf) ?? block.keys.indexOf(fieldKey(leaf));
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

function addRows(sums: Float64Array, { rows, test }: Block, values: Float64Array): void {
    for (let i = 0; i < rows.length; i++) {
        sums[rows[i]] += test ? rowProduct(test, i, values) : values[i];
    }
}
