import { fieldTerms, partial, steppingOperations, subexpressions, totalOrder, Uses, type Expr, type FieldTerm, type Relation } from '../../language/index.js';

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
