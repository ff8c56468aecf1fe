import { Uses, type Expr } from '../algebra/expression.js';
import type { Context, Site } from './context.js';
import { describe, entriesOf, isScalar, isTensor, isVector, type Tensor, type Value } from './values.js';

// Each check takes `what`, the start of a sentence that names the value in the user's terms.

export function requireTensor(context: Context, value: Value, site: Site, what: string): Tensor {
    if (isTensor(value)) {
        return value;
    }
    const hint = { test: ' Use if(test, a, b) to turn it into a number.', list: ' A vector goes in round brackets.', range: '', text: '' }[value.kind];
    return context.fail(site, `${what} must be a scalar, vector or matrix, but is ${describe(value)}.${hint}`, 'type');
}

export function requireScalar(context: Context, value: Value, site: Site, what: string): Expr {
    if (isScalar(value)) {
        return value;
    }
    const hint = isVector(value) ? ' Take a component with .x, or the length with norm(…).' : '';
    return context.fail(site, `${what} must be a scalar, but is ${describe(value)}.${hint}`, 'type');
}

export function requireTest(context: Context, value: Value, site: Site, what: string): Expr {
    return !isTensor(value) && value.kind === 'test' ? value.test
        : context.fail(site, `${what} must be a test such as x < 0, but is ${describe(value)}.`, 'type');
}

export function requireVector(context: Context, value: Value, site: Site, what: string): Expr[] {
    if (isVector(value) || (isScalar(value) && context.dimension === 1)) {
        return entriesOf(value);
    }
    return context.fail(site, `${what} must be a vector, but is ${describe(value)}.`, 'type');
}

export function requirePoint(context: Context, value: Value, site: Site, what: string): Expr[] {
    if ((isScalar(value) || isVector(value)) && entriesOf(value).length === context.dimension) {
        return entriesOf(value);
    }
    const example = ['a number', 'a point such as (0, 1)', 'a point such as (0, 1, 2)'][context.dimension - 1];
    return context.fail(site, `${what} must be ${example}, but is ${describe(value)}.`, 'type');
}

/** What a single number of the results may depend on. */
export const ofResult = Uses.measure | Uses.solution | Uses.time | Uses.eigenvalue;

const dependencies: [number, string][] = [
    [Uses.field, 'an unknown'],
    [Uses.solution, 'a measure of the solution'],
    [Uses.normal, "'normal' or 'dn', which exist only on the boundary"],
    [Uses.source, "'dirac', which belongs in an equation, a condition or an initial value"],
    [Uses.space, 'position'],
    [Uses.time, "time 't'"],
    [Uses.measure, 'a measure'],
    [Uses.curve, "'s', which exists only along a curve"],
    [Uses.eigenvalue, 'the eigenvalue'],
];

/** Refuses a value that depends on anything outside `allowed`, a set of `Uses`. */
export function allowOnly(context: Context, value: Tensor, allowed: number, site: Site, what: string, advice = ''): void {
    const uses = entriesOf(value).reduce((all, entry) => all | entry.uses, 0) & ~allowed;
    const found = dependencies.find(([bit]) => uses & bit);
    if (found) {
        context.fail(site, `${what} cannot depend on ${found[1]}.${advice}`, 'dependence');
    }
}

export function requireNumber(context: Context, value: Value, site: Site, what: string): number {
    const scalar = requireScalar(context, value, site, what);
    allowOnly(context, scalar, 0, site, what);
    if (scalar.kind !== 'constant' || !Number.isFinite(scalar.value)) {
        return context.fail(site, `${what} is not a finite number. Look for a division by zero, or a root or logarithm of a negative number.`, 'not-finite');
    }
    return scalar.value;
}

export function requireRange(context: Context, value: Value, site: Site, what: string): [number, number] {
    if (isTensor(value) || value.kind !== 'range') {
        return context.fail(site, `${what} must be a range such as 0..1, but is ${describe(value)}.`, 'type');
    }
    const [low, high] = [value.low, value.high].map(end => requireNumber(context, end, site, what));
    return low < high ? [low, high] : context.fail(site, `${what} runs from ${low} to ${high}, which is empty. The first number must be the smaller.`);
}

export function requireList(context: Context, value: Value, site: Site, what: string): Value[] {
    if (isTensor(value) || value.kind !== 'list') {
        return context.fail(site, `${what} must be a list in square brackets, but is ${describe(value)}.`, 'type');
    }
    return value.items.length > 0 ? value.items : context.fail(site, `${what} is an empty list.`);
}
