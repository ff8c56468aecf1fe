import { limits } from '../catalogue/limits.js';
import type { Measure, Shape } from '../problem.js';
import type { OperationName } from './operations.js';

/** What an expression depends on, as bits of `Expr.uses`. */
export const Uses = {
    space: 1,
    time: 2,
    normal: 4,
    field: 8,
    measure: 16,
    /** A measure that needs the solution. */
    solution: 32,
    /** The parameter `s` of a curve. */
    curve: 64,
    /** A step along a line in space. */
    jump: 128,
    /** The unknown declared as an eigenvalue. */
    eigenvalue: 256,
    /** A point source. */
    source: 512,
} as const;

/** `spacing` is that of the nodes nearby. A file cannot name it, and it has no derivative. */
export type VariableName = 'x' | 'y' | 'z' | 't' | 's' | 'eigenvalue' | 'spacing';

/** How many times a function is differentiated along x, y and z. */
export type Orders = readonly [number, number, number];

/** A derivative of one scalar component of the unknowns. */
export interface FieldTerm {
    kind: 'field';
    field: number;
    orders: Orders;
    /** Not whole for a Caputo derivative. */
    timeOrder: number;
    /** Only the solver sets this, to take a term from one side along an axis, or to keep it out of a Jacobian. */
    taken?: 'before' | 'after' | 'lagged';
}

export type Node =
    | { kind: 'constant'; value: number }
    | { kind: 'variable'; name: VariableName }
    | { kind: 'normal'; axis: number }
    | FieldTerm
    | { kind: 'operation'; name: OperationName; operands: readonly Expr[] }
    | { kind: 'inside'; shape: Shape }
    | { kind: 'dirac'; point: readonly Expr[] }
    | { kind: 'measure'; measure: Measure; component: number }
    /** Has the value of `expanded`, and remembers the flux for those who need conservation form. */
    | { kind: 'divergence'; flux: readonly Expr[]; expanded: Expr };

/** A scalar expression. Tests are 0 or 1. Equal subexpressions are one object, so passes memoise on identity. */
export type Expr = Readonly<Node & { id: number; uses: number }>;

export const axisNames = ['x', 'y', 'z'] as const;

const known = new Map<string, Expr>();
const objectIds = new WeakMap<object, number>();
let nextId = 0;

/** Thrown when expressions outgrow their limit, as repeated differentiation can make them. */
export class ExpressionTooLarge extends Error {}

/** Starts a new problem's count. Older expressions stay valid. */
export function forgetExpressions(): void {
    known.clear();
}

/** The node itself may become the expression. */
export function intern(key: string, node: Node, uses: number): Expr {
    let expr = known.get(key);
    if (!expr) {
        if (known.size >= limits.terms) {
            throw new ExpressionTooLarge(`The expressions grow past ${limits.terms.toLocaleString('en-US')} terms when they are expanded and differentiated.`);
        }
        expr = Object.assign(node, { id: nextId++, uses });
        known.set(key, expr);
    }
    return expr;
}

function identity(object: object): number {
    const id = objectIds.get(object) ?? nextId++;
    objectIds.set(object, id);
    return id;
}

export function constant(value: number): Expr {
    return intern(`${value}`, { kind: 'constant', value }, 0);
}

export function variable(name: VariableName): Expr {
    const uses = { x: Uses.space, y: Uses.space, z: Uses.space, t: Uses.time, s: Uses.curve, eigenvalue: Uses.eigenvalue, spacing: Uses.space }[name];
    return intern(name, { kind: 'variable', name }, uses);
}

export function normal(axis: number): Expr {
    return intern(`normal ${axis}`, { kind: 'normal', axis }, Uses.normal);
}

export function fieldKey(term: FieldTerm): string {
    return `field ${term.field} ${term.orders.join(' ')} ${term.timeOrder}${term.taken ?? ''}`;
}

export function field(index: number, orders: Orders = [0, 0, 0], timeOrder = 0, taken?: FieldTerm['taken']): Expr {
    const term: FieldTerm = { kind: 'field', field: index, orders, timeOrder, taken };
    return intern(fieldKey(term), term, Uses.field);
}

export function inside(shape: Shape): Expr {
    return intern(`inside ${identity(shape)}`, { kind: 'inside', shape }, Uses.space | Uses.jump);
}

export function dirac(point: readonly Expr[]): Expr {
    return intern(`dirac ${point.map(part => part.id).join(' ')}`, { kind: 'dirac', point }, point.reduce((all, part) => all | part.uses, Uses.space | Uses.source));
}

export function measured(measure: Measure, needsSolution: boolean, component = 0): Expr {
    const timed = 'value' in measure && [measure.value, ...(measure.kind === 'at' ? measure.point : [])].some(expr => expr.uses & Uses.time) ? Uses.time : 0;
    return intern(`measure ${identity(measure)} ${component}`, { kind: 'measure', measure, component },
        Uses.measure | (needsSolution ? Uses.solution : 0) | timed);
}

export function divergence(flux: readonly Expr[], expanded: Expr): Expr {
    const uses = flux.reduce((all, part) => all | part.uses, expanded.uses);
    return uses & (Uses.field | Uses.jump) ? intern(`div ${flux.map(part => part.id).join(' ')}`, { kind: 'divergence', flux, expanded }, uses) : expanded;
}

export function isConstant(expr: Expr, value: number): boolean {
    return expr.kind === 'constant' && expr.value === value;
}

export function totalOrder(orders: Orders): number {
    return orders[0] + orders[1] + orders[2];
}

export function operandsOf(expr: Expr): readonly Expr[] {
    return expr.kind === 'operation' ? expr.operands : expr.kind === 'divergence' ? [expr.expanded] : [];
}

/** One check after another walks the same long equation. */
let lastWalk: Expr[] = [];

/** Every distinct subexpression, each after its operands. Measures are leaves, and so is whatever has none of `using`, a set of `Uses`. */
export function subexpressions(roots: readonly Expr[], using?: number): Expr[] {
    const isWhole = roots.length === 1 && using === undefined;
    if (isWhole && lastWalk.at(-1) === roots[0]) {
        return lastWalk.slice();
    }
    const found = new Set(roots);
    for (const expr of found) {
        if (using === undefined || expr.uses & using) {
            operandsOf(expr).forEach(operand => found.add(operand));
        }
    }
    // An expression is made after its operands, so it has the larger id.
    const sorted = [...found].sort((a, b) => a.id - b.id);
    lastWalk = isWhole && sorted.length > 100 ? sorted.slice() : lastWalk;
    return sorted;
}

/** The distinct derivatives of unknowns that these expressions read. */
export function fieldTerms(roots: readonly Expr[]): FieldTerm[] {
    const terms = subexpressions(roots, Uses.field).filter(expr => expr.kind === 'field');
    return [...new Map(terms.map(term => [fieldKey(term), term])).values()];
}
