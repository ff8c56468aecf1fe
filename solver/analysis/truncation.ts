import { totalOrder, type Orders } from '../../language/index.js';
import { absoluteSum } from '../algebra/arrays.js';
import { doubles } from '../algebra/precision/arithmetic.js';
import { bisect, evenly } from '../geometry/roots.js';
import { vector } from '../geometry/vectors.js';
import type { LoneWeights } from '../methods/method.js';
import type { StencilReport } from '../protocol.js';
import { derivativeAt, inUnit, ofMonomial, orderAmong, origin, reachOf, type Functional } from '../stencils/functionals.js';
import { degreeHolding, factorial, monomials } from '../stencils/polynomials.js';
import { carriedBy } from '../stencils/rank.js';
import { momentsOf, type Question } from '../stencils/routes.js';
import { solveStably, tenDigits } from '../stencils/stable.js';

type Truncation = StencilReport['truncation'];

/** A moment this far below the sizes that it is summed from is round-off. */
const negligible = 1e-9;
/** Past this many data, a solve in long numbers takes too long to be made unasked. */
const mostExpanded = 100;
/** The ε, times the radius, at which the powers of ε are read off. */
const tiny = 2 ** -24;

function factorialOf(orders: Orders): number {
    return factorial(orders[0]) * factorial(orders[1]) * factorial(orders[2]);
}

/** The degree on which some weights are exact, and their leading errors, from their moments on monomials. */
export function truncationOf({ weights, data, question }: LoneWeights, target: Functional, dimension: number, spacing: number): Pick<StencilReport, 'degree' | 'truncation'> {
    const reach = reachOf(data), [aim, ...scaled] = [target, ...data].map(functional => inUnit(functional, reach));
    const size = scaled.reduce((total, { factor }, i) => total + Math.abs(weights[i]) * factor, aim.factor), order = orderAmong([target]);
    const errors = monomials(dimension, Math.min(60, degreeHolding(dimension, data.length) + order + 2 + (dimension > 1 ? 4 : 0))).flatMap(orders => {
        const moment = scaled.reduce((total, datum, i) => total + weights[i] * datum.factor * ofMonomial(datum, orders), -aim.factor * ofMonomial(aim, orders));
        return Math.abs(moment) > negligible * size ? [{ orders, shapePower: 0, moment: moment * reach ** totalOrder(orders) }] : [];
    });
    if (errors.length === 0) {
        return { degree: degreeHolding(dimension, data.length) };
    }
    const all = (question && question.recipe.shape > 0 && data.length <= mostExpanded ? inPowersOfShape(question, order) : undefined) ?? errors;
    const rankOf = ({ orders, shapePower }: typeof errors[number]): number => totalOrder(orders) + shapePower, top = Math.min(...all.map(rankOf));
    const terms = all.filter(term => rankOf(term) === top).sort((a, b) => a.shapePower - b.shapePower).map(({ orders, shapePower, moment }) =>
        ({ coefficient: moment / factorialOf(orders) / spacing ** (top - order), shapePower, orders: orders.slice(0, dimension) }));
    return { degree: totalOrder(errors[0].orders) - 1, truncation: { spacing, order: top - order, terms } };
}

/** The first term of each moment's series in ε (Bayona, Moscoso and Kindelan, 2012). Gives nothing where there is no flat limit. */
function inPowersOfShape(question: Question, order: number): { orders: Orders; shapePower: number; moment: number }[] | undefined {
    const { recipe, recipe: { dimension }, data } = question, shape = tiny / 2 ** Math.round(Math.log2(reachOf(data)));
    // Points in line raise the degree that the kernels reach, up to one for each point.
    const { exact } = carriedBy(data, question.targets, dimension, Math.min(24, data.length + order)), highest = Math.max(exact, degreeHolding(dimension, data.length)) + 2;
    const [near, nearer] = [shape, shape / 2].map(one => momentsOf({ ...question, recipe: { ...recipe, shape: one } }, highest, 25 * (4 * highest + 4) + 200));
    const terms = monomials(dimension, highest).flatMap((orders, k) => {
        const power = Math.log2((near?.[k] ?? NaN) / (nearer?.[k] ?? NaN)), shapePower = Math.round(power) + 0;
        const moment = (nearer?.[k] ?? NaN) / (shape / 2) ** shapePower;
        const size = Math.abs(moment) / reachOf(data) ** (totalOrder(orders) + shapePower - order);
        return Math.abs(power - shapePower) < 1e-3 && size > 1e-12 ? [{ orders, shapePower, moment }] : [];
    });
    return terms.length > 0 && terms.every(({ shapePower }) => shapePower >= 0) ? terms : undefined;
}

/**
 * The weights' error on one function, and the shape parameters at which that error, or its leading terms, vanish.
 * @param measure applies a functional to the function
 */
export function tryOn(measure: (functional: Functional) => number, { weights, data, question }: LoneWeights, target: Functional, spacing: number,
    truncation: Truncation): StencilReport['trial'] {
    const [exact, values] = [measure(target), data.map(measure)];
    const errorOf = (row: readonly number[]): number => doubles.dot(row, values, 0, row.length) - exact;
    if (!question || data.length > mostExpanded) {
        return { exact, error: errorOf(weights) };
    }
    const errorAt = (shape: number): number =>
        errorOf(solveStably({ ...question, recipe: { ...question.recipe, shape } }, 'extended', { ...tenDigits, tolerance: 1e-16 })?.weights()[0] ?? [NaN]);
    const terms = truncation?.terms.map(({ coefficient, shapePower, orders }) => ({ shapePower, size: coefficient * measure(derivativeAt(origin, vector(orders))) })) ?? [];
    const shapes = (count: number): number[] => evenly(-3.5, 0, count).map(power => 10 ** power / spacing);
    return {
        exact, error: errorOf(weights),
        cancelling: signChanges(errorAt, shapes(data.length > 30 ? 35 : 140), 2e-15 * absoluteSum(weights.map((weight, i) => weight * values[i]))),
        cancellingLeading: signChanges(shape => terms.reduce((total, { shapePower, size }) => total + size * shape ** shapePower, 0), shapes(1400), 0),
    };
}

/** Values below the noise have no sign to trust. */
function signChanges(f: (place: number) => number, places: readonly number[], noise: number): number[] {
    const clear = places.map(place => ({ place, value: f(place) })).filter(({ value }) => Math.abs(value) > noise);
    return clear.slice(1).flatMap(({ place, value }, i) => (value > 0 === clear[i].value > 0 ? [] : [bisect(one => f(one) > 0, clear[i].place, place)]));
}
