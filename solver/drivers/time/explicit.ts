import { constant, differentiate, fieldTerms, NotDifferentiable, partial, timeOrdersOf, Uses, type Expr, type FieldTerm, type Problem, type Relation } from '../../../language/index.js';
import { addMultiple, combination } from '../../algebra/arrays.js';
import { randomStream } from '../../algebra/random.js';
import { Assembler, type Discrete } from '../../assembly/assembler.js';
import { partsOf, rewritten } from '../../assembly/rows.js';
import type { State } from '../../assembly/state.js';
import { Failure } from '../../failure.js';
import { newton, type Equations } from '../newton.js';
import { System } from '../system.js';
import { solveOnce } from './implicit.js';

/**
 * Solves for each field's highest derivative in time. Conditions enter differentiated in time, which keeps a
 * Runge-Kutta scheme's order with boundary data that vary (Carpenter and others, 1995).
 */
export class Explicit {
    readonly system: System;
    private readonly timeOrders: number[];
    private readonly linear: boolean;
    /** Entry d holds the rows that were differentiated more than d times, as they stood d + 1 times before the last. */
    private readonly constraints: Assembler[];

    constructor(problem: Problem, private readonly discrete: Discrete) {
        const timeOrders = this.timeOrders = timeOrdersOf(problem);
        const isHighest = (term: FieldTerm): boolean => term.timeOrder === timeOrders[term.field];
        const timesFor = (relation: Relation): number => (fieldTerms([relation.residual]).some(isHighest) ? 0 : 1 + timesFor({ ...relation, residual: inTime(relation) }));
        const differentiated = (relation: Relation, times: number): Expr =>
            (times < 0 ? constant(0) : times === 0 ? relation.residual : differentiated({ ...relation, residual: inTime(relation) }, times - 1));
        const planAt = (depth: number): Discrete => ({ ...discrete, plan: rewritten(discrete.plan, (residual, whole) => differentiated({ ...whole, residual }, timesFor(whole) - depth)) });
        const rates = planAt(0);
        this.system = new System(problem, new Assembler(rates, { varies: isHighest }));
        this.linear = rates.plan.groups.flatMap(partsOf).every(({ residual }) => fieldTerms([residual]).filter(isHighest)
            .every(term => !(partial(residual, term).uses & (Uses.field | Uses.time))));
        this.constraints = Array.from({ length: Math.max(...timeOrders) }, (_, d) => new Assembler(planAt(d + 1)));
    }

    /** The state with these lower levels. Gives nothing if its rates cannot be found. */
    complete(time: number, known: Float64Array[]): State | undefined {
        const { system, system: { assembler } } = this;
        const stateWith = (highest: Float64Array): State => {
            const levels = [...known.map(level => level.slice()), new Float64Array(highest.length)];
            this.eachField((from, to, order) => levels[order].set(highest.subarray(from, to), from));
            return { time, levels };
        };
        const guess = new Float64Array(assembler.size);
        this.eachField((from, to, order) => guess.set(known[order]?.subarray(from, to) ?? [], from));
        const equations: Equations = { system, residual: highest => assembler.residual(stateWith(highest)),
            jacobian: highest => assembler.jacobian(stateWith(highest)) };
        const highest = this.linear ? solveOnce(equations, guess, system.matrix !== undefined)
            : newton(equations, guess, { tolerance: 1e-11, mostFactorisations: 20, reuse: true });
        return highest && stateWith(highest);
    }

    /** The same at the end of a step. It first puts the values back on the conditions, whose derivatives alone would miss a jump. */
    finish(time: number, given: Float64Array[], before?: State): State | undefined {
        const known = given.map(level => level.slice());
        if (!this.system.matrix && !this.complete(time, known)) {
            return undefined;
        }
        for (let depth = this.constraints.length; depth > 0; depth--) {
            for (let pass = 0; pass < (this.linear ? 1 : before ? 2 : 20); pass++) {
                const correction = this.system.solve(this.constraints[depth - 1].residual({ time, levels: known }));
                this.eachField((from, to, order) => order >= depth && addMultiple(known[order - depth].subarray(from, to), -1, correction.subarray(from, to)));
            }
        }
        const state = this.complete(time, known);
        // No equation gives the rates above a field's highest, but a report may ask for them.
        this.eachField((from, to, order) => {
            for (let k = order; state && before && k < known.length; k++) {
                state.levels[k + 1].set(combination([1 / (time - before.time), 1 / (before.time - time)],
                    [state, before].map(({ levels }) => levels[k].subarray(from, to))), from);
            }
        });
        return state;
    }

    /** One error in the values, from those of each level that is integrated. */
    filter(errors: Float64Array[], step: number): Float64Array {
        const error = new Float64Array(errors[0].length);
        this.eachField((from, to, order) => errors.slice(0, order)
            .forEach((level, k) => addMultiple(error.subarray(from, to), step ** k, level.subarray(from, to))));
        return error;
    }

    /** The fastest rate of the linearised equations, by the power method. */
    fastestRate(state: State, step: number): number {
        const { system } = this;
        const lower = state.levels.slice(0, -1);
        const base = this.complete(state.time, lower) as State;
        const scales = system.sizes(lower[0]).map(size => 1e-7 * (size || 1));
        const random = randomStream(3);
        let direction = lower.map((level, k) => system.scaled(level.map(() => random() - 0.5), scales.map(scale => scale / step ** k)));
        let logarithm = 0;
        for (let round = 0; round < 32; round++) {
            const moved = this.complete(state.time, lower.map((level, k) => combination([1, 1], [level, direction[k]]))) ?? base;
            const image = lower.map((_, k) => combination([1, -1], [moved.levels[k + 1], base.levels[k + 1]]));
            const growth = Math.max(...image.flatMap((level, k) => system.sizes(level).map((size, i) => size * step ** k / scales[i])));
            if (growth === 0) {
                return 0;
            }
            direction = image.map(level => combination([1 / growth], [level]));
            logarithm += round >= 20 ? Math.log(growth) / 12 : 0;
        }
        return Math.exp(logarithm);
    }

    private eachField(visit: (from: number, to: number, timeOrder: number) => void): void {
        const { offsets } = this.discrete.plan;
        this.timeOrders.forEach((order, field) => visit(offsets[field], offsets[field + 1], order));
    }
}

function inTime({ residual, range }: Relation): Expr {
    try {
        return differentiate(residual, 't');
    } catch (error) {
        throw error instanceof NotDifferentiable
            ? new Failure('input', "An explicit scheme must differentiate this in time, and cannot. Use 'scheme: auto'.", range) : error;
    }
}
