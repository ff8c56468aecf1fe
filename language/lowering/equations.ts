import { subtract } from '../algebra/arithmetic.js';
import { totalOrder, Uses, type Expr } from '../algebra/expression.js';
import type { BoundaryRule, FieldValue, Periodic, Relation } from '../problem.js';
import type { Equality, On, Periodic as PeriodicStatement } from '../syntax/generated/ast.js';
import { noLocals, textOf, type Context, type Site } from './context.js';
import { lowerExpression } from './expressions.js';
import { lowerPart } from './parts.js';
import { allowOnly, ofResult, requireTensor, requireTest } from './requirements.js';
import { describe, entriesOf, isScalar, isVector, sameSize, type Tensor } from './values.js';

/** What given data may depend on. Measures of known expressions, such as the area, count as given. */
const ofData = Uses.space | Uses.time | Uses.measure;

export function bothSides(context: Context, node: Pick<Equality, 'left' | 'right'>, site: Site): Tensor[] {
    const [left, right] = context.each([node.left, node.right],
        side => requireTensor(context, lowerExpression(context, side, noLocals), side, "Each side of '='"));
    if (!sameSize(left, right)) {
        const hint = isVector(left) && isScalar(right) ? ` A vector is written (${left.map(() => textOf(node.right)).join(', ')}).` : '';
        context.fail(site, `The left side is ${describe(left)}, but the right side is ${describe(right)}.${hint}`, 'type');
    }
    return [left, right];
}

function lowerRelations(context: Context, node: Equality, what: string, allowed: number): Relation[] {
    const [left, right] = bothSides(context, node, node).map(entriesOf<Expr>);
    return left.map((entry, i) => {
        const residual = subtract(entry, right[i]);
        allowOnly(context, residual, allowed | ofData | Uses.source | Uses.field | Uses.eigenvalue, node, what);
        if (!(residual.uses & Uses.field)) {
            context.fail(node, `${what} must involve an unknown, but ${left.length > 1 ? `component ${i + 1} of ` : ''}this one has none, or only with a zero coefficient.`, 'no-unknown');
        }
        return { residual, range: context.rangeOf(node) };
    });
}

export function lowerEquation(context: Context, node: Equality): Relation[] {
    return lowerRelations(context, node, 'An equation', 0);
}

export function lowerBoundaryRule(context: Context, node: On): BoundaryRule {
    const parts = context.attempt(node, () => context.each(node.parts, part => lowerPart(context, part)));
    const conditions = context.each(node.equalities, equality => lowerRelations(context, equality, 'A boundary condition', Uses.normal)).flat();
    let where: Expr | undefined;
    if (node.where) {
        where = requireTest(context, lowerExpression(context, node.where, noLocals), node.where, "What follows 'where'");
        allowOnly(context, where, Uses.space | Uses.normal, node.where, "A 'where' test");
    }
    return { parts: parts ?? context.abandon(), where, conditions, range: context.rangeOf(node) };
}

export function lowerPeriodic(context: Context, node: PeriodicStatement): Periodic {
    const parts = context.each(node.parts, part => lowerPart(context, part)), vague = parts.findIndex(part => part.kind !== 'shape');
    return vague < 0 ? { parts, range: context.rangeOf(node) } : context.fail(node.parts[vague], "'periodic' takes two opposite parts by name, such as 'left, right'.", 'type');
}

export function lowerConstraint(context: Context, node: Equality): Relation[] {
    const [left, right] = bothSides(context, node, node).map(entriesOf<Expr>);
    return left.map((entry, i) => {
        const residual = subtract(entry, right[i]);
        allowOnly(context, residual, ofResult, node, 'A constraint', ' It fixes one number: wrap it in a measure such as integral(…), mean(…) or at(…, point).');
        return residual.uses & Uses.solution ? { residual, range: context.rangeOf(node) } : context.fail(node, "A constraint must measure an unknown, as in 'integral(u) = 0'.", 'no-unknown');
    });
}

/** Statements of the form `unknown = known`, with each field given at most once. */
export function lowerFieldValues(context: Context, keyword: string, nodes: Equality[]): FieldValue[] {
    const given = new Set<Expr>();
    return context.collect(nodes, node => {
        const [left, right] = bothSides(context, node, node).map(entriesOf<Expr>);
        allowOnly(context, right, ofData | (keyword === 'initial' ? Uses.source : 0), node.right, `The right side of '${keyword}'`);
        return left.map((target, i) => {
            if (target.kind !== 'field' || totalOrder(target.orders) > 0 || ![0, Number(keyword === 'initial')].includes(target.timeOrder)) {
                return context.fail(node.left, `The left side of '${keyword}' must be an unknown${keyword === 'initial' ? ', or dt of one' : ''}.`, 'type');
            }
            if (given.has(target)) {
                context.fail(node.left, `'${keyword}' is given twice for '${textOf(node.left)}'.`, 'duplicate');
            }
            given.add(target);
            return { field: target.field, timeOrder: target.timeOrder, value: right[i], range: context.rangeOf(node) };
        });
    });
}
