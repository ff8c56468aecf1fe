import { constant, intern, isConstant, Uses, type Expr } from './expression.js';
import { operations, steppingOperations, type OperationName } from './operations.js';

/** Builds an operation, folding constants and dropping what cannot change its value. */
export function apply(name: OperationName, ...operands: Expr[]): Expr {
    if (operands.every(operand => operand.kind === 'constant')) {
        const evaluate: (...values: number[]) => number = operations[name];
        return constant(evaluate(...operands.map(operand => operand.value)));
    }
    const simpler = simplify(name, operands[0], operands[1], operands[2]);
    if (simpler) {
        return simpler;
    }
    let uses = operands.reduce((all, operand) => all | operand.uses, 0);
    if (steppingOperations.has(name) && uses & Uses.space) {
        uses |= Uses.jump;
    }
    return intern(`${name} ${operands.map(operand => operand.id).join(' ')}`, { kind: 'operation', name, operands }, uses);
}

function simplify(name: OperationName, a: Expr, b: Expr, c: Expr): Expr | undefined {
    switch (name) {
        case 'add':
            return isConstant(a, 0) ? b : isConstant(b, 0) ? a : undefined;
        case 'subtract':
            return isConstant(b, 0) ? a : isConstant(a, 0) ? negate(b) : a === b ? constant(0) : undefined;
        case 'multiply':
        case 'chain':
            return isConstant(a, 0) || isConstant(b, 1) ? a : isConstant(b, 0) || isConstant(a, 1) ? b : undefined;
        case 'divide':
            return isConstant(a, 0) || isConstant(b, 1) ? a : undefined;
        case 'power':
            return isConstant(b, 0) ? constant(1) : isConstant(b, 1) ? a : isConstant(b, 2) ? multiply(a, a) : undefined;
        case 'axial':
            return b === c ? b : undefined;
        case 'negate':
            return a.kind === 'operation' && a.name === 'negate' ? a.operands[0] : undefined;
        case 'if':
            return isConstant(a, 1) || b === c ? b : isConstant(a, 0) ? c : undefined;
        default:
            return undefined;
    }
}

export const add = (a: Expr, b: Expr): Expr => apply('add', a, b);
export const subtract = (a: Expr, b: Expr): Expr => apply('subtract', a, b);
export const multiply = (a: Expr, b: Expr): Expr => apply('multiply', a, b);
export const divide = (a: Expr, b: Expr): Expr => apply('divide', a, b);
export const negate = (a: Expr): Expr => apply('negate', a);

export function sum(terms: readonly Expr[]): Expr {
    return terms.reduce(add, constant(0));
}

export function dot(a: readonly Expr[], b: readonly Expr[]): Expr {
    return sum(a.map((entry, i) => multiply(entry, b[i])));
}

export function norm(entries: readonly Expr[]): Expr {
    return entries.length === 1 ? apply('abs', entries[0]) : apply('sqrt', dot(entries, entries));
}
