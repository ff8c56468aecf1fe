import { munkres } from 'munkres';
import { fieldTerms, partial, steppingOperations, subexpressions, timeOrdersOf, totalOrder, Uses, type Expr, type FieldTerm, type Problem, type Relation } from '../../language/index.js';

/** A number at which no term is likely to vanish or cancel by chance. */
export const genericValue = 0.7319;

/** A relation with its symbolic Jacobian. */
export interface Linearisation {
    terms: FieldTerm[];
    /** ∂residual/∂term, for each term. */
    slopes: Expr[];
}

export function linearise({ residual }: Relation): Linearisation {
    const terms = fieldTerms([residual]);
    return { terms, slopes: terms.map(term => partial(residual, term)) };
}

/** Its highest derivative in space. */
export function orderOf({ residual }: Relation): number {
    return Math.max(...fieldTerms([residual]).map(term => totalOrder(term.orders)));
}

/** A step such as `if(u > 0, 1, 0)` has constant slopes, yet is not linear. */
export function isLinear(relation: Relation): boolean {
    const steps = subexpressions([relation.residual]).some(expr => expr.kind === 'operation' && steppingOperations.has(expr.name) && expr.uses & Uses.field);
    return !steps && linearise(relation).slopes.every(slope => !(slope.uses & Uses.field));
}

/** Which equation governs each field, and to what order. It does not depend on the order of the lines. */
export interface Structure {
    equations: Relation[];
    /** In space. */
    orders: number[];
    timeOrders: number[];
    /** The field of a flow that needs no condition from the file. */
    pressure?: number;
}

export function termsOf({ residual }: Relation, field: number): FieldTerm[] {
    return fieldTerms([residual]).filter(term => term.field === field);
}

/** The highest derivative in space among these; −1 if there are none. */
export function highestOrder(terms: readonly FieldTerm[]): number {
    return Math.max(-1, ...terms.map(term => totalOrder(term.orders)));
}

/** For each row, the column that it gets when the total score is greatest. */
export function bestMatching(scores: number[][]): number[] {
    const columns: number[] = [];
    for (const [row, column] of scores.length > 0 ? munkres(scores.map(own => own.map(score => -score))) : []) {
        columns[row] = column;
    }
    return columns;
}

/** @param byRates gives each field the equation of its rate of change, whatever its derivatives in space */
export function structureOf(problem: Problem, byRates = false): Structure {
    const score = (terms: FieldTerm[]): number => {
        const order = highestOrder(terms);
        // In elasticity every equation is of second order in every component, but only its own has dxx and dyy.
        const unmixed = terms.filter(({ orders }) => Math.max(...orders) === order).length;
        return order < 0 ? -1e6 : 1000 * order + (byRates ? 1e4 : 10) * Math.max(...terms.map(term => term.timeOrder)) + unmixed / 4;
    };
    const equations = bestMatching(problem.fields.map((_, field) =>
        problem.equations.map((equation, index) => score(termsOf(equation, field)) + 1e-3 * Number(index === field))))
        .map(index => problem.equations[index]);
    return { equations, orders: equations.map((equation, field) => highestOrder(termsOf(equation, field))), timeOrders: timeOrdersOf(problem), pressure: problem.flow?.pressure };
}

/** Whether some field moves as a wave: by a second derivative in time, an odd one in space, or another field's rate. */
export function isUndamped(problem: Problem): boolean {
    const { equations, orders, timeOrders } = structureOf(problem);
    return !problem.flow && timeOrders.some((order, field) => order > 1
        || (order > 0 && (orders[field] % 2 === 1 || termsOf(equations[field], field).every(term => term.timeOrder === 0))));
}

/** Whether the equations only carry their fields along: of first order in space and time, with nothing that diffuses. */
export function isTransport(problem: Problem): boolean {
    return problem.equations.every(equation => orderOf(equation) <= 1) && timeOrdersOf(problem).includes(1);
}

/** Whether some field of a transient has no derivative in time, and so is tied to the others at each instant. */
export function hasTiedFields(problem: Problem): boolean {
    return timeOrdersOf(problem).includes(0);
}
