import { type Expr, type Flow, Uses } from '../../../../language/index.js';
import type { Operator } from '../../../algebra/kept-solver.js';
import { combinedRows, fromRows, matrixProduct, rowOf, rowProduct, type SparseMatrix } from '../../../algebra/sparse.js';
import { Assembler } from '../../../assembly/assembler.js';
import { atNodes } from '../../../assembly/nodal.js';
import { equationOf, type RowGroup } from '../../../assembly/rows.js';
import type { State } from '../../../assembly/state.js';
import { genericValue, highestOrder, termsOf } from '../../../assembly/structure.js';
import { Failure } from '../../../failure.js';
import { densityOf, viscosityOf } from '../../../flow/pressure.js';
import { slopeTerm } from '../../../flow/recognise.js';
import { levelOf } from '../../../levelling/freedoms.js';
import { whereIs } from '../../../methods/method.js';
import { originalOf } from '../../../nodes/node-set.js';
import type { Job } from '../../job.js';
import { ownersOf } from '../../linear.js';
import { Block } from './block.js';

/** The second half of a projection: the change of pressure whose gradient takes the divergence out of the velocity. */
export class Poisson {
    readonly block: Block;
    private readonly whole: Assembler;
    /** What the change must mend: the divergence, the balances at corners, and the conditions that give the pressure. */
    private readonly faults: Assembler[];
    private readonly laplacian: SparseMatrix;
    /** To the rows of the velocity's equations. */
    private readonly gradient: SparseMatrix;
    private readonly divergence: SparseMatrix;
    private readonly fluid: (state: State) => Float64Array[];
    private readonly owners: Int32Array;
    private readonly governed: Int32Array;
    private readonly isUniform: boolean;
    /** How much of each row's divergence one step takes out. */
    private readonly shares: Float64Array;

    constructor(private readonly job: Job, private readonly flow: Flow) {
        const { discrete, discrete: { plan, plan: { offsets } }, setting: { problem } } = job, { pressure, velocity, continuity } = flow;
        const on = (groups: RowGroup[], fields?: readonly number[]): Assembler => new Assembler({ ...discrete, plan: { ...plan, groups } }, { varies: term => fields?.includes(term.field) ?? true });
        const own = plan.groups.filter(group => group.field === pressure), equation = equationOf(plan, pressure), balances = own.filter(group => group.closing && termsOf(group.relation, pressure).length === 0);
        const rest = { time: Number(problem.solve.options.start), levels: [0, 1].map(() => new Float64Array(offsets[problem.fields.length])) }, formed = (assembler: Assembler): SparseMatrix => assembler.jacobian(rest, undefined, () => genericValue);
        const givesValue = (group: RowGroup): boolean => group.normals !== undefined && highestOrder(termsOf(group.relation, pressure)) === 0;
        this.whole = on(own, [pressure]);
        this.faults = [[{ ...equation, relation: continuity, parts: undefined }, ...balances], own.filter(givesValue)].map(groups => on(groups));
        this.divergence = formed(this.faults[0]);
        this.gradient = formed(on(velocity.map((one, axis) => ({ ...equationOf(plan, one), relation: { ...continuity, residual: slopeTerm(pressure, axis) as Expr }, parts: undefined }))));
        const [plain, fluxes] = [this.whole, on(balances)].map(formed), balanced = new Set(balances.map(({ rows: [row] }) => row));
        this.laplacian = fromRows(plain.rowStart.length - 1, row => {
            const { columns, values } = rowOf(balanced.has(row) ? fluxes : plain, row);
            return balanced.has(row) ? combinedRows(columns.map((column, k) => [values[k], rowOf(this.gradient, column)])) : { columns, values };
        });
        this.fluid = atNodes(discrete, [densityOf(flow), viscosityOf(flow)]);
        this.isUniform = !(densityOf(flow).uses & (Uses.space | Uses.field));
        this.owners = ownersOf(discrete);
        this.governed = equation.rows;
        this.shares = this.sharesBesideOutlets(new Set(own.filter(givesValue).flatMap(group => [...group.nodes])));
        this.block = new Block(job, [pressure], flow.floats ? levelOf(discrete, pressure) : undefined);
    }

    /** Solves the pressure's own equation, in place. */
    predict(state: State): void {
        const residual = this.whole.residual(state);
        this.job.discrete.plan.groups.filter(group => group.closing && termsOf(group.relation, group.field).length === 0).forEach(({ rows: [row] }) => { residual[row] = 0; });
        this.block.correct(state.levels[0], this.laplacian, residual);
    }

    /** Corrects the velocity and the pressure, in place. */
    project(state: State, alpha: number, rotational: boolean): void {
        const { owners, flow: { pressure, velocity }, job: { discrete: { plan: { offsets, ghosted, copies }, nodes } } } = this, [values] = state.levels, [density, viscosity] = this.fluid(state);
        const light = density.findIndex(value => !(value > 0));
        if (light >= 0) {
            throw new Failure('solve', `The density is not positive at ${whereIs(nodes, light)}. Check the signs of 'dt' and of the pressure's gradient.`, this.flow.momentum[0].range, 'not-finite');
        }
        const [divergence, right] = this.faults.map(assembler => assembler.residual(state)), change = new Float64Array(values.length);
        for (let row = offsets[pressure]; row < offsets[pressure + 1]; row++) {
            right[row] -= this.shares[row] * alpha * density[owners[row]] * divergence[row];
        }
        this.block.correct(change, this.isUniform ? this.laplacian : this.weighted(density), right, this.isUniform ? undefined : this.exactly(density));
        const push = matrixProduct(this.gradient, change);
        // A ghost moves with its node, so that a slope that is given stays so.
        velocity.forEach(own => ghosted[own].forEach((node, k) => { push[offsets[own] + nodes.count + k] = push[offsets[own] + node]; }));
        velocity.forEach(own => copies.forEach(node => { push[offsets[own] + node] = push[offsets[own] + originalOf(nodes, node)]; }));
        for (let place = 0; place < values.length; place++) {
            values[place] += change[place] - push[place] / (alpha * density[owners[place]]);
        }
        if (rotational) {
            const lost = new Float64Array(nodes.count);
            this.governed.forEach(row => { lost[owners[row]] = viscosity[owners[row]] * divergence[row]; });
            owners.subarray(offsets[pressure], offsets[pressure + 1]).forEach((node, i) => { values[offsets[pressure] + i] -= lost[node]; });
        }
    }

    /** On an outlet the gradient is one-sided, and over twice as strong as the Laplacian beside it allows for. A whole correction there would overshoot, and grow. */
    private sharesBesideOutlets(outlets: ReadonlySet<number>): Float64Array {
        return Float64Array.from(this.owners, (_, row) => {
            const { columns, values } = rowOf(this.divergence, row), total = (counts: (node: number) => boolean): number =>
                columns.reduce((all, column, k) => all + (counts(this.owners[column]) ? Math.abs(values[k]) : 0), 0);
            return 1 / (1 + 6 * total(node => outlets.has(node)) / (total(() => true) || 1));
        });
    }

    /**
     * ρ div(grad(q) / ρ), as the Laplacian and what the density adds to the divergence of the very correction that is made. With any
     * narrower formula, the correction overshoots at an interface, and the steps blow up.
     */
    private exactly(density: Float64Array): Operator {
        const { owners, divergence: { rowStart, columns, values }, gradient } = this, isRead = new Uint8Array(owners.length), starts = [0], rows: number[] = [], places: number[] = [], weights: number[] = [];
        for (const row of this.governed) {
            for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
                const excess = density[owners[row]] / density[owners[columns[at]]] - 1;
                if (excess !== 0) {
                    isRead[columns[at]] = 1;
                    places.push(columns[at]);
                    weights.push(excess * values[at]);
                }
            }
            if (places.length > starts[rows.length]) {
                rows.push(row);
                starts.push(places.length);
            }
        }
        const added = { rowStart: Int32Array.from(starts), columns: Int32Array.from(places), values: Float64Array.from(weights) }, read = [...isRead.keys()].filter(place => isRead[place]), push = new Float64Array(owners.length);
        return change => {
            const product = matrixProduct(this.laplacian, change);
            read.forEach(place => { push[place] = rowProduct(gradient, place, change); });
            rows.forEach((row, k) => { product[row] += rowProduct(added, k, push); });
            return product;
        };
    }

    /** A guide to that, with the mean of 1/ρ between each two nodes. */
    private weighted(density: Float64Array): SparseMatrix {
        const { laplacian: { rowStart, columns }, owners } = this, values = this.laplacian.values.slice();
        for (const row of this.governed) {
            let [diagonal, added] = [0, 0];
            for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
                const more = values[at] * (density[owners[row]] / density[owners[columns[at]]] - 1) / 2;
                diagonal = columns[at] === row ? at : diagonal;
                values[at] += more;
                added += more;
            }
            values[diagonal] -= added;
        }
        return { rowStart, columns, values };
    }
}
