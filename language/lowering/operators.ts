import { apply, divide, dot, multiply, negate } from '../algebra/arithmetic.js';
import type { Expr } from '../algebra/expression.js';
import { findEntry } from '../catalogue/index.js';
import type { Entry } from '../catalogue/entry.js';
import { isBinary, type Argument, type Binary, type Expression, type Unary } from '../syntax/generated/ast.js';
import { Arguments } from './arguments.js';
import type { Context, Locals } from './context.js';
import { spaceOf } from './coordinates.js';
import { lowerExpression } from './expressions.js';
import { lowerFunction } from './functions.js';
import { requireScalar, requireTensor, requireTest } from './requirements.js';
import { describe, isMatrix, isScalar, isVector, mapEntries, sameSize, transpose, zipEntries, type Tensor, type Value } from './values.js';

/** Symbols pasted from a paper, and the functions that they stand for. */
const pasted: Record<string, string> = { '∇²': 'laplace', '∆': 'laplace', '∇·': 'div', '∇⋅': 'div', '∇×': 'curl', '∇': 'grad' };

const comparisons: Record<string, (a: Expr, b: Expr) => Expr> = {
    '<': (a, b) => apply('less', a, b),
    '>': (a, b) => apply('less', b, a),
    '<=': (a, b) => apply('atMost', a, b),
    '≤': (a, b) => apply('atMost', a, b),
    '>=': (a, b) => apply('atMost', b, a),
    '≥': (a, b) => apply('atMost', b, a),
    '==': (a, b) => apply('equal', a, b),
};

export function isComparison(node: Expression): node is Binary {
    return isBinary(node) && node.operator in comparisons;
}

function callInstead(context: Context, name: string, node: Expression, operands: Expression[], locals: Locals): Value {
    const given = operands.map(value => ({ value, $cstNode: value.$cstNode, $container: node }) as Argument);
    return lowerFunction(new Arguments(context, findEntry('function', name) as Entry, node, given, locals));
}

export function lowerUnary(context: Context, node: Unary, locals: Locals): Value {
    if (node.operator in pasted) {
        return callInstead(context, pasted[node.operator], node, [node.operand], locals);
    }
    const value = lowerExpression(context, node.operand, locals);
    const what = `What follows '${node.operator}'`;
    if (node.operator === 'not') {
        return { kind: 'test', test: apply('not', requireTest(context, value, node.operand, what)) };
    }
    const tensor = requireTensor(context, value, node.operand, what);
    return node.operator === '+' ? tensor : mapEntries(tensor, negate);
}

export function lowerBinary(context: Context, node: Binary, locals: Locals): Value {
    const { operator } = node;
    // As on paper, a < b < c compares b with both.
    const chained = isComparison(node) && isComparison(node.left) ? node.left : undefined;
    const sides = [chained?.right ?? node.left, node.right];
    const values = context.each(sides, side => lowerExpression(context, side, locals));
    const both = <T>(require: (context: Context, value: Value, site: Expression, what: string) => T): T[] =>
        sides.map((side, i) => require(context, values[i], side, `The ${i === 0 ? 'left' : 'right'} side of '${operator}'`));

    if (operator === 'and' || operator === 'or') {
        return { kind: 'test', test: apply(operator, ...both(requireTest)) };
    }
    if (operator in comparisons) {
        const [a, b] = both(requireScalar);
        const test = comparisons[operator](a, b);
        return { kind: 'test', test: chained ? apply('and', requireTest(context, lowerBinary(context, chained, locals), chained, ''), test) : test };
    }
    if (operator === '&') {
        return context.fail([node, 'operator'], "'&' intersects shapes. Between tests, write 'and'.", 'type');
    }
    if (operator === '^' || operator === '**') {
        return apply('power', ...both(requireScalar));
    }
    const [a, b] = both(requireTensor);
    if (operator === '+' || operator === '-' || operator === '−') {
        const verb = operator === '+' ? 'add' : 'subtract';
        return sameSize(a, b) ? zipEntries(a, b, (p, q) => apply(verb, p, q))
            : context.fail(node, `Cannot ${verb} ${describe(b)} ${operator === '+' ? 'to' : 'from'} ${describe(a)}.`, 'type');
    }
    if (operator === '/') {
        const divisor = requireScalar(context, b, node.right, 'A divisor');
        return mapEntries(a, entry => divide(entry, divisor));
    }
    if (operator !== '*' && isVector(a) && isVector(b)) {
        return callInstead(context, operator === '×' ? 'cross' : 'dot', node, sides, locals);
    }
    const hint = isVector(a) && isVector(b) ? ' Write dot(a, b) or cross(a, b).' : '';
    // About an axis, a matrix has a hoop direction that a vector lacks.
    const isHooped = isMatrix(a) && isVector(b) && a.length === 3 && a[0].length === 3 && b.length === 2 && spaceOf(context).radius;
    return product(isHooped ? a.slice(0, 2).map(row => row.slice(0, 2)) : a, b) ?? context.fail(node, `Cannot multiply ${describe(a)} by ${describe(b)}.${hint}`, 'type');
}

function product(a: Tensor, b: Tensor): Tensor | undefined {
    if (isScalar(a)) {
        return mapEntries(b, entry => multiply(a, entry));
    }
    if (isScalar(b)) {
        return mapEntries(a, entry => multiply(entry, b));
    }
    if (!isMatrix(a) || a[0].length !== b.length) {
        return undefined;
    }
    if (isVector(b)) {
        return a.map(row => dot(row, b));
    }
    return isMatrix(b) ? a.map(row => transpose(b).map(column => dot(row, column))) : undefined;
}
