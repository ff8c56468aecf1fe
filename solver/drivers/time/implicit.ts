import { type FieldTerm, type Problem, type Relation, relationsOf, Uses } from '../../../language/index.js';
import { addMultiple, combination } from '../../algebra/arrays.js';
import type { Assembler } from '../../assembly/assembler.js';
import type { State } from '../../assembly/state.js';
import { isLinear, linearise } from '../../assembly/structure.js';
import { type Equations, newton, type NewtonOptions } from '../newton.js';
import { System } from '../system.js';

/** A Caputo derivative within one step: `weight` times the level that it acts on, plus `offset`. */
export interface FractionalRule {
    order: number;
    weight: number;
    offset: Float64Array;
}

/** One implicit solve, in which each level's derivative is `alpha` times its distance from its `known` part. */
export interface Stage {
    time: number;
    alpha: number;
    known: Float64Array[];
    fractional?: FractionalRule[];
    /** Added to the residual. */
    load?: Float64Array;
}

export function stateAt({ time, alpha, known, fractional }: Stage, values: Float64Array): State {
    const levels = [values];
    known.forEach((part, k) => levels.push(scaledDifference(alpha, levels[k], part)));
    return { time, levels, fractional: fractional
        && new Map(fractional.map(({ order, weight, offset }) => [order, combination([weight, 1], [levels[Math.floor(order)], offset])])) };
}

function scaledDifference(factor: number, a: Float64Array, b: Float64Array): Float64Array {
    const result = new Float64Array(a.length);
    for (let i = 0; i < a.length; i++) {
        result[i] = factor * (a[i] - b[i]);
    }
    return result;
}

/**
 * Solves stages for the values alone, so `dtt` adds no unknowns. Rows with no time derivative, the
 * boundary's among them, hold exactly at every stage.
 */
export class Implicit {
    /** The most recently used first. Steps come in few sizes, so their factors are kept. */
    readonly slots: { alpha: number; system: System }[] = [];
    private last?: { stage: Stage; values: Float64Array };

    /** @param whole the true equations, where the assembler's serve only for their matrix */
    constructor(private readonly problem: Problem, readonly assembler: Assembler, private readonly options: NewtonOptions,
        private readonly constant = hasConstantJacobian(relationsOf(problem)), private readonly whole = assembler) {}

    /** Gives nothing if Newton's method converges from none of the guesses. */
    solve(stage: Stage, guesses: Float64Array[], options = this.optionsFor(stage)): State | undefined {
        const { assembler } = this;
        const { system, kept } = this.slotFor(stage.alpha);
        const weightOf = ({ timeOrder }: FieldTerm): number =>
            stage.alpha ** Math.floor(timeOrder) * (stage.fractional?.find(({ order }) => order === timeOrder)?.weight ?? 1);
        const loaded = (residual: Float64Array): Float64Array => (stage.load ? addMultiple(residual, 1, stage.load) : residual);
        const equations: Equations = { system, residual: values => loaded(assembler.residual(stateAt(stage, values))),
            jacobian: values => assembler.jacobian(stateAt(stage, values), weightOf) };
        for (const guess of guesses) {
            // Two steps can share an alpha and still weigh a Caputo derivative differently.
            const values = this.constant && !stage.fractional ? solveOnce(equations, guess, kept)
                : newton(equations, guess, { ...options, reuse: kept && guess === guesses[0] });
            if (values) {
                this.last = { stage, values };
                return stateAt(stage, values);
            }
        }
        return undefined;
    }

    /** One correction of some values toward a stage's solution. */
    correct(stage: Stage, values: Float64Array): State {
        const { system, kept } = this.slotFor(stage.alpha);
        return stateAt(stage, solveOnce({
            system, residual: at => this.whole.residual(stateAt(stage, at)), jacobian: at => this.assembler.jacobian(stateAt(stage, at), ({ timeOrder }) => stage.alpha ** timeOrder),
        }, values, kept && this.constant));
    }

    /** How far errors in the last stage's known parts would move its values. Stiff errors, which decay at once, drop out. */
    filter(errors: Float64Array[]): Float64Array {
        const { stage, values } = this.last as NonNullable<typeof this.last>;
        const known = stage.known.map((part, k) => combination([1, 1], [part, errors[k]]));
        return this.slots[0].system.solve(this.assembler.residual(stateAt({ ...stage, known }, values)));
    }

    /**
     * Makes the conditions and any equation without a time derivative hold, and finds the rates, by two
     * steps too short to change anything else.
     */
    start(time: number, given: Float64Array[], instant: number, fractionalOrders: number[]): State | undefined {
        const alpha = 1 / instant;
        const nudge = (at: number, known: Float64Array[]): State | undefined => {
            const fractional = fractionalOrders.map(order => ({ order, weight: alpha, offset: combination([-alpha], [known[Math.floor(order)]]) }));
            return this.solve({ time: at, alpha, known, fractional: fractional.length > 0 ? fractional : undefined },
                [known[0]], { tolerance: 1e-13, mostFactorisations: 40 });
        };
        const values = nudge(time, given)?.levels[0];
        const moving = values && nudge(time + instant, [values, ...given.slice(1)]);
        if (!moving) {
            return undefined;
        }
        // So short a step moves the values by less than their last digit. Further corrections, made to the rates themselves, keep it.
        for (let pass = 0; pass < 3; pass++) {
            const correction = this.slots[0].system.solve(this.assembler.residual(moving));
            moving.levels.forEach((level, k) => addMultiple(level, -(alpha ** k), correction));
        }
        return { ...moving, time, levels: [values, ...moving.levels.slice(1)] };
    }

    /** With `dtt`, an error left in the values becomes one in the rate too, and so grows with the square of the number of steps. */
    private optionsFor({ alpha, known }: Stage): NewtonOptions {
        const { until, start } = this.problem.solve.options as Record<string, number>;
        return { ...this.options, tolerance: this.options.tolerance / Math.max(1, alpha * (until - start) / 4) ** (known.length - 1) };
    }

    private slotFor(alpha: number): { system: System; kept: boolean } {
        const found = this.slots.findIndex(slot => Math.abs(slot.alpha / alpha - 1) < 1e-11);
        const full = this.slots.length >= (this.assembler.size * 4 ** this.problem.dimension < 4e5 ? 3 : 1);
        const [{ system }] = found >= 0 || full ? this.slots.splice(found, 1) : [{ system: new System(this.problem, this.assembler) }];
        this.slots.unshift({ alpha, system });
        return { system, kept: found >= 0 && system.matrix !== undefined };
    }
}

/** For equations that are linear in what is solved for. */
export function solveOnce({ system, residual, jacobian }: Equations, guess: Float64Array, factored: boolean): Float64Array {
    if (!factored) {
        system.factor(jacobian(guess));
    }
    return combination([1, -1], [guess, system.solve(residual(guess))]);
}

export function hasConstantJacobian(relations: Relation[]): boolean {
    return relations.every(relation => isLinear(relation) && linearise(relation).slopes.every(slope => !(slope.uses & Uses.time)));
}
