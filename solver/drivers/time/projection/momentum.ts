import { constant, type Expr, field, fieldTerms, type Flow, multiply, partial, substitute, sum, totalOrder, Uses } from '../../../../language/index.js';
import type { SparseMatrix } from '../../../algebra/sparse.js';
import { Assembler } from '../../../assembly/assembler.js';
import { partsOf, type RowGroup } from '../../../assembly/rows.js';
import type { Job } from '../../job.js';
import { type Stage, stateAt } from '../implicit.js';
import { Block } from './block.js';

/**
 * The first half of a projection: one linear solve for the velocity, and for any field that is neither the pressure nor a level set. Diffusion
 * and what is linear in a field itself are implicit. Convection, and all that couples them, is taken from the predicted state.
 */
export class Momentum {
    readonly blocks: Block[];
    private readonly whole: Assembler;
    private readonly implicit: Assembler;
    private readonly isConstant: boolean;
    private kept?: { alpha: number; matrix: SparseMatrix };

    constructor(job: Job, { velocity }: Flow, moving: readonly number[]) {
        const { discrete, discrete: { plan } } = job, groups = plan.groups.filter(group => moving.includes(group.field));
        const linearPart = (residual: Expr, group: RowGroup): Expr => sum(fieldTerms([residual])
            .filter(term => term.field === group.field || [term.field, group.field].every(own => velocity.includes(own))).map(term => {
                const isStiff = group.normals !== undefined || term.timeOrder > 0 || totalOrder(term.orders) > 1;
                const slope = substitute(partial(residual, term), leaf => (leaf.kind !== 'field' ? undefined
                    : !isStiff && moving.includes(leaf.field) ? constant(0) : field(leaf.field, leaf.orders, leaf.timeOrder, 'lagged')));
                return multiply(slope, term as Expr);
            }));
        const linear = groups.map(group => ({ ...group, parts: partsOf(group).map(part => ({ ...part, residual: linearPart(part.residual, group) })) }));
        const reads = (group: RowGroup): Expr[] => partsOf(group).map(({ residual }) => residual);
        const isCoupled = linear.some(group => fieldTerms(reads(group)).some(term => term.taken !== 'lagged' && term.field !== group.field));
        this.whole = new Assembler({ ...discrete, plan: { ...plan, groups } });
        this.implicit = new Assembler({ ...discrete, plan: { ...plan, groups: linear } });
        this.isConstant = linear.flatMap(reads).every(residual => !(residual.uses & Uses.time) && fieldTerms([residual]).every(term => term.taken !== 'lagged'));
        this.blocks = [...(isCoupled ? [velocity] : []), ...moving.filter(own => !isCoupled || !velocity.includes(own)).map(own => [own])].map(fields => new Block(job, fields));
    }

    /** Takes the predicted values to the new ones, in place. */
    advance(stage: Stage, values: Float64Array): void {
        const state = stateAt(stage, values), { alpha } = stage, residual = this.whole.residual(state);
        if (!this.kept || !this.isConstant || Math.abs(this.kept.alpha / alpha - 1) > 1e-9) {
            this.kept = { alpha, matrix: this.implicit.jacobian(state, ({ timeOrder }) => alpha ** timeOrder) };
        }
        const { matrix } = this.kept;
        this.blocks.forEach(block => block.correct(values, matrix, residual));
    }
}
