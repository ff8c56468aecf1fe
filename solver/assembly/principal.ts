import { constant, differentiate, divide, type Expr, ExpressionTooLarge, fieldKey, type FieldTerm, fieldTerms, NotDifferentiable, partial, type Relation, steppingOperations, subexpressions, totalOrder, Uses, withoutTerms } from '../../language/index.js';
import { firstNotFinite } from '../algebra/arrays.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { compile } from '../expressions/compile.js';
import { evaluate, type OtherLeaves } from '../expressions/evaluate.js';
import type { LinearForm, Principal } from '../methods/method.js';
import type { NodeSet } from '../nodes/node-set.js';
import { isLinear, linearise, termsOf } from './structure.js';

/** An equation, divided through, as one linear operator on its field and a rest. */
export interface Separation extends Omit<Principal, 'others'> {
    whole: Expr;
    rest: Expr;
}

/**
 * Takes every derivative of the field whose coefficient is a fixed function of position times that of a highest one.
 * The rest may be nonlinear, vary in time or hold other fields. Gives nothing if no highest derivative enters linearly.
 */
export function separate(equation: Relation, own: number, nodes: NodeSet, givenAt: (time: number) => OtherLeaves): Separation | undefined {
    const candidates = termsOf(equation, own).filter(term => term.timeOrder === 0 && totalOrder(term.orders) > 0)
        .sort((a, b) => totalOrder(b.orders) - totalOrder(a.orders) || Math.max(...b.orders) - Math.max(...a.orders) || b.orders[0] - a.orders[0]);
    const slopes = candidates.map(term => partial(equation.residual, term));
    const reads = (expr: Expr, term: FieldTerm): boolean => fieldTerms([expr]).some(other => fieldKey(other) === fieldKey(term));
    const [lead] = slopes;
    if (!lead || reads(lead, candidates[0]) || lead.uses & Uses.eigenvalue || fieldTerms([lead]).some(term => term.timeOrder > 0)) {
        return undefined;
    }
    // Two unrelated states show which ratios depend on position alone.
    const inState = (exprs: Expr[], seed: number): Float64Array[] => evaluate(compile(exprs), { cloud: nodes.points }, nodes.domain, leaf =>
        (leaf.uses & (Uses.field | Uses.eigenvalue) ? 0.3 + (0.4137 * seed * (1 + leaf.id)) % 0.6 : givenAt(0.3719 * seed)(leaf)));
    const [ratios, again] = [1, 2].map(seed => inState(slopes.map(slope => (slope === lead ? constant(1) : divide(slope, lead))), seed));
    const stepping = (expr: Expr): boolean => subexpressions([expr]).some(part => part.kind === 'operation' && steppingOperations.has(part.name) && (part.uses & (Uses.field | Uses.time)) > 0);
    const chosen = [...candidates.keys()].filter(k => k === 0 || (!reads(lead, candidates[k]) && !reads(slopes[k], candidates[k]) && (slopes[k] === lead || !stepping(slopes[k]))
        && ratios[k].every((ratio, i) => !(Math.abs(ratio - again[k][i]) > 1e-12 * Math.abs(ratio)))));
    const keys = chosen.map(k => fieldKey(candidates[k]));
    const rest = divide(withoutTerms(equation.residual, term => keys.includes(fieldKey(term))), lead);
    const [sizes, ...checks] = [...inState([lead, rest], 1), ...chosen.map(k => ratios[k])];
    const least = 1e-14 * largestMagnitude(sizes.filter(Number.isFinite));
    return {
        derivatives: chosen.map(k => candidates[k].orders), coefficients: chosen.map(k => ratios[k]), whole: divide(equation.residual, lead), rest,
        usable: Uint8Array.from(sizes, (size, i) => Number(Math.abs(size) > least && [sizes, ...checks].every(values => Number.isFinite(values[i])))),
    };
}

/** See `Request.linearForms`. */
export function linearFormsOf(equation: Relation, own: number, nodes: NodeSet, given: OtherLeaves, times: number): LinearForm[] | undefined {
    if (!isLinear(equation) || fieldTerms([equation.residual]).some(term => term.field !== own)) {
        return undefined;
    }
    const residuals = [equation.residual];
    try {
        while (residuals.length <= times) {
            residuals.push(differentiate(residuals[residuals.length - 1], 'x'));
        }
    } catch (error) {
        if (error instanceof NotDifferentiable || error instanceof ExpressionTooLarge) {
            return undefined;
        }
        throw error;
    }
    const forms = residuals.map(residual => {
        const { terms, slopes } = linearise({ ...equation, residual });
        const [rest, ...coefficients] = evaluate(compile([residual, ...slopes]), { cloud: nodes.points }, nodes.domain, leaf => (leaf.kind === 'field' ? 0 : given(leaf)));
        return { derivatives: terms.map(({ orders }) => orders), coefficients, rest };
    });
    const smooth = residuals.every(({ uses }) => !(uses & Uses.jump)) && forms.every(({ rest, coefficients }) => [rest, ...coefficients].every(values => firstNotFinite(values) < 0));
    return smooth ? forms : undefined;
}
