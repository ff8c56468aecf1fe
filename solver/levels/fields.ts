import { add, divide, type Expr, field, type FieldTerm, multiply, negate, partial, type Problem, type Relation, sum, totalOrder, withoutTerms } from '../../language/index.js';
import { orderOf, structureOf, termsOf } from '../assembly/structure.js';
import { slopeTerm } from '../flow/recognise.js';
import { axes } from '../geometry/vectors.js';
import { valueOrders } from '../stencils/functionals.js';

export function levelSetsOf({ unknowns }: Problem): number[] {
    return unknowns.filter(({ isLevelSet }) => isLevelSet).flatMap(({ fields }) => fields);
}

/** An equation as dt(u) + speeds · grad(u) = source, or dt(u) = rate. */
export interface Motion {
    equation: Relation;
    rate: Expr;
    speeds: Expr[];
    source: Expr;
}

/** An equation that is linear in its field's `dt`, and has no other derivative in time, solved for that. */
export function solvedForRate({ residual }: Relation, own: number): Expr {
    const rest = withoutTerms(residual, term => term.timeOrder > 0);
    return negate(divide(rest, partial(residual, field(own, valueOrders, 1) as FieldTerm)));
}

/** Nothing unless the field's equation is of first order, with one plain `dt`. */
export function motionOf(problem: Problem, own: number): Motion | undefined {
    const equation = structureOf(problem, true).equations[own], inertia = partial(equation.residual, field(own, valueOrders, 1) as FieldTerm);
    const rates = problem.fields.flatMap((_, other) => termsOf(equation, other)).filter(term => term.timeOrder > 0), [first] = rates;
    const isPlain = rates.length === 1 && first.field === own && first.timeOrder === 1 && totalOrder(first.orders) === 0;
    if (!isPlain || Math.max(...termsOf(equation, own).map(term => totalOrder(term.orders))) > 1 || termsOf({ ...equation, residual: inertia }, own).some(term => term.timeOrder > 0)) {
        return undefined;
    }
    const rate = solvedForRate(equation, own);
    const slopes = axes.slice(0, problem.dimension).map(axis => slopeTerm(own, axis)), speeds = slopes.map(slope => negate(partial(rate, slope)));
    const isLinear = speeds.every(speed => termsOf({ ...equation, residual: speed }, own).every(term => totalOrder(term.orders) === 0));
    const source = isLinear ? withoutTerms(rate, term => term.field === own && totalOrder(term.orders) > 0)
        : add(rate, sum(speeds.map((speed, axis) => multiply(speed, slopes[axis] as Expr))));
    return { equation, rate, speeds, source };
}

/** Whether each field is carried along lines of its own: no equation has a derivative of another. */
export function isCarried(problem: Problem): boolean {
    return problem.fields.every((_, own) => {
        const equation = motionOf(problem, own)?.equation;
        return equation !== undefined && orderOf(equation) < 2 && problem.fields.every((__, other) => other === own || termsOf(equation, other).every(term => totalOrder(term.orders) === 0));
    });
}
