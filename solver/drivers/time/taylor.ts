// Steps that use the second derivative in time as well as the first, with both given by the equations (Donea, 1984).
import { constant, differentiate, type Expr, field, multiply, NotDifferentiable, type Problem, substitute, sum } from '../../../language/index.js';
import { Assembler, type Discrete } from '../../assembly/assembler.js';
import { derivativeOf } from '../../assembly/complete.js';
import type { State } from '../../assembly/state.js';
import { Failure } from '../../failure.js';
import { type Motion, motionOf } from '../../levels/fields.js';
import { valueOrders } from '../../stencils/functionals.js';
import type { NewtonOptions } from '../newton.js';
import { hasConstantJacobian, Implicit } from './implicit.js';

/** The weights of the rate, and of the step times the second derivative: at the new time, and at the old. */
const series = { euler: [[0, 1 / 6], [1, 1 / 3]], crank_nicolson: [[1 / 2, -1 / 12], [1 / 2, 1 / 12]] };

/** For each field, its first and second derivatives in time, by those in space. */
export function ratesOf(problem: Problem): Expr[][] {
    const motions = problem.fields.map((_, own) => motionOf(problem, own) as Motion);
    return motions.map(({ rate, equation }) => {
        try {
            return [rate, substitute(differentiate(rate, 't'), leaf => (leaf.kind === 'field' && leaf.timeOrder > 0 ? derivativeOf(motions[leaf.field].rate, leaf.orders) : undefined))];
        } catch (error) {
            throw error instanceof NotDifferentiable ? new Failure('input', "'scheme: taylor' must differentiate this in time, and cannot. Use 'scheme: auto'.", equation.range) : error;
        }
    });
}

export class Taylor {
    private readonly byLength = new Map<number, { implicit: Implicit; old: Assembler }>();
    private readonly rates: Expr[][];

    constructor(private readonly problem: Problem, private readonly discrete: Discrete, private readonly options: NewtonOptions) {
        this.rates = ratesOf(problem);
    }

    step(now: State, length: number): State | undefined {
        const { implicit, old } = this.byLength.get(length) ?? this.prepare(length);
        return implicit.solve({ time: now.time + length, alpha: 1 / length, known: [now.levels[0]], load: old.residual(now) }, [now.levels[0]]);
    }

    private prepare(length: number): { implicit: Implicit; old: Assembler } {
        const { problem, discrete, discrete: { discretisations }, byLength } = this, [after, before] = series[problem.solve.options.series === 'euler' ? 'euler' : 'crank_nicolson'];
        const taken = (weights: number[], own: number): Expr[] => this.rates[own].map((rate, k) => multiply(constant(-weights[k] * length ** k), rate));
        const plan = discrete.planFor(discretisations, own => sum([field(own, valueOrders, 1), ...taken(after, own)]));
        const old = discrete.planFor(discretisations.map(one => ({ ...one, damping: undefined })), own => sum(taken(before, own)));
        [...byLength.keys()].slice(0, -3).forEach(oldest => byLength.delete(oldest));
        return byLength.set(length, {
            implicit: new Implicit(problem, new Assembler({ ...discrete, plan }), this.options, hasConstantJacobian(plan.groups.map(({ relation }) => relation))),
            old: new Assembler({ ...discrete, plan: { ...old, groups: old.groups.filter(group => !group.normals && !group.closing) } }),
        }).get(length) as ReturnType<Taylor['prepare']>;
    }
}
