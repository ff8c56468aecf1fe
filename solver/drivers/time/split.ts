// Crank-Nicolson for all but the convection, which Adams-Bashforth extrapolates. Burgers' equation then needs one matrix, and no iteration.
import { type Expr, fieldTerms, type Problem, type Relation, timeOrdersOf, totalOrder, withoutTerms } from '../../../language/index.js';
import { addMultiple, combination } from '../../algebra/arrays.js';
import { Assembler, type Discrete } from '../../assembly/assembler.js';
import { rewritten, type RowPart } from '../../assembly/rows.js';
import type { State } from '../../assembly/state.js';
import type { NewtonOptions } from '../newton.js';
import { hasConstantJacobian, Implicit } from './implicit.js';
import { thetaScheme } from './runge-kutta.js';
import { advanced, type Scheme } from './scheme.js';

/** A problem's rows with and without the first derivatives in space of its moving fields. Conditions keep theirs. */
export class Split {
    readonly implicit: Implicit;
    private readonly whole: Assembler;
    private readonly stiff: Assembler;
    private readonly known = new WeakMap<State, { stiff: Float64Array; convection: Float64Array }>();

    constructor(problem: Problem, discrete: Discrete, options: NewtonOptions) {
        const timeOrders = timeOrdersOf(problem), moving = new Set(problem.equations.filter(({ residual }) => fieldTerms([residual]).some(term => term.timeOrder > 0)).map(({ range }) => range));
        const stiffPart = (residual: Expr, { range }: Relation, part?: RowPart): Expr => (!moving.has(range) ? residual
            : withoutTerms(residual, term => totalOrder(term.orders) === (part?.onFaces ? 0 : 1) && term.timeOrder === 0 && timeOrders[term.field] > 0));
        const plan = rewritten(discrete.plan, stiffPart);
        this.whole = new Assembler(discrete);
        this.stiff = new Assembler({ ...discrete, plan });
        this.implicit = new Implicit(problem, this.stiff, options, hasConstantJacobian(plan.groups.map(({ relation }) => relation)));
    }

    at(state: State): { stiff: Float64Array; convection: Float64Array } {
        const stiff = this.known.get(state)?.stiff ?? this.stiff.residual(state);
        return this.known.get(state) ?? this.known.set(state, { stiff, convection: addMultiple(this.whole.residual(state), -1, stiff) }).get(state) as ReturnType<Split['at']>;
    }
}

const crankNicolson = thetaScheme(0.5);

export const crankNicolsonAdams: Scheme = {
    order: 2, explicit: false,
    step(solvers, past, length) {
        const [now, before] = past;
        if (!before) {
            return crankNicolson.step(solvers, past, length);
        }
        const split = solvers.split(), ratio = length / (now.time - before.time), { stiff, convection } = split.at(now);
        // With the old state's stiff rows, the stage is twice the equation at the middle of the step.
        const load = combination([1, 2 + ratio, -ratio], [stiff, convection, split.at(before).convection]);
        const state = split.implicit.solve({ time: now.time + length, alpha: 2 / length, known: advanced(now, [length / 2], [now]), load }, [now.levels[0]]);
        return state && { state };
    },
};
