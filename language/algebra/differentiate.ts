import { add, apply, divide, multiply, negate, subtract, sum } from './arithmetic.js';
import { axisNames, constant, divergence, field, fieldKey, fieldTerms, isConstant, subexpressions, totalOrder, Uses, type Expr, type FieldTerm, type VariableName } from './expression.js';
import type { OperationName } from './operations.js';

/** Thrown for a derivative that has no formula. The message is for the user. */
export class NotDifferentiable extends Error {}

/**
 * The total derivative along a coordinate: unknowns become their derivatives.
 * @param alongNormal it is part of a derivative along the normal, which does not itself turn that way
 */
export function differentiate(expr: Expr, along: VariableName, alongNormal = false): Expr {
    const axis = (axisNames as readonly string[]).indexOf(along);
    return forward(expr, leaf => {
        if (leaf.kind === 'field' && (axis >= 0 || along === 't')) {
            if (along === 't' && !Number.isInteger(leaf.timeOrder)) {
                throw new NotDifferentiable("A 'caputo' derivative cannot be differentiated in time. Raise its order instead.");
            }
            const [x, y, z] = leaf.orders.map((order, i) => order + Number(i === axis));
            return field(leaf.field, [x, y, z], leaf.timeOrder + Number(along === 't'), leaf.taken);
        }
        if (leaf.kind === 'normal' && axis >= 0 && !alongNormal) {
            throw new NotDifferentiable("'normal' and 'dn' exist only on the boundary, so they cannot be differentiated in space. Differentiate first: dn(dx(u)).");
        }
        if (leaf.kind === 'dirac') {
            throw new NotDifferentiable("'dirac' cannot be differentiated. For a dipole, take two sources of opposite signs.");
        }
        if (leaf.kind === 'measure' && along === 't' && leaf.uses & (Uses.time | Uses.solution)) {
            throw new NotDifferentiable('A measure cannot be differentiated in time. Put the derivative inside it: integral(dt(u)).');
        }
        return constant(Number(leaf.kind === 'variable' && leaf.name === along));
    });
}

/** ∂expr/∂term, with every other derivative of the unknowns held fixed: an entry of the Jacobian. */
export function partial(expr: Expr, term: FieldTerm): Expr {
    const key = fieldKey(term);
    return forward(expr, leaf => constant(Number(leaf.kind === 'field' && fieldKey(leaf) === key)));
}

/**
 * The same with the coefficients held fixed too, as Picard's iteration takes it: of a product only the
 * factor with the highest derivative varies, and a function of the unknowns does not vary at all.
 */
export function laggedPartial(root: Expr, term: FieldTerm): Expr {
    const rank = (expr: Expr): number => Math.max(-1, ...fieldTerms([expr]).map(({ orders, taken }) => (taken === 'lagged' ? -1 : totalOrder(orders))));
    return fold(root, (expr, [da, db, dc]) => {
        if (expr.kind !== 'operation') {
            return constant(Number(expr.kind === 'field' && fieldKey(expr) === fieldKey(term)));
        }
        const [a, b] = expr.operands;
        switch (expr.name) {
            case 'add':
            case 'subtract': return apply(expr.name, da, db);
            case 'negate': return negate(da);
            case 'multiply':
            case 'chain': return rank(a) > rank(b) ? multiply(da, b) : apply(expr.name, a, db);
            case 'divide': return divide(da, b);
            case 'power': return b.kind === 'constant' && b.value >= 1 ? multiply(apply('power', a, constant(b.value - 1)), da) : constant(0);
            case 'limit': return apply('limit', da, b);
            case 'axial':
            case 'if': return apply(expr.name, a, db, dc);
            default: return constant(0);
        }
    });
}

/** Rebuilds an expression with some leaves replaced. */
export function substitute(root: Expr, replace: (leaf: Expr) => Expr | undefined): Expr {
    return fold(root, (expr, operands) => (expr.kind === 'operation' ? apply(expr.name, ...operands) : replace(expr) ?? expr));
}

/** The same for any part of it, and with its divergences kept as such. */
export function rewrite(root: Expr, replace: (part: Expr) => Expr | undefined): Expr {
    const images = new Map<Expr, Expr>(), imageOf = (expr: Expr): Expr => images.get(expr) as Expr;
    const visit = (roots: readonly Expr[]): void => subexpressions(roots).forEach(expr => {
        if (!images.has(expr)) {
            visit(expr.kind === 'divergence' ? expr.flux : []);
            images.set(expr, replace(expr) ?? (expr.kind === 'operation' ? apply(expr.name, ...expr.operands.map(imageOf))
                : expr.kind === 'divergence' ? divergence(expr.flux.map(imageOf), imageOf(expr.expanded)) : expr));
        }
    });
    visit([root]);
    return imageOf(root);
}

/** Sets to zero the chosen terms in the unknowns. */
export function withoutTerms(root: Expr, isDropped: (term: FieldTerm) => boolean): Expr {
    return substitute(root, leaf => (leaf.kind === 'field' && isDropped(leaf) ? constant(0) : undefined));
}

/** What is left when every unknown is zero. */
export function atRest(root: Expr): Expr {
    return withoutTerms(root, () => true);
}

function forward(root: Expr, slopeOfLeaf: (leaf: Expr) => Expr): Expr {
    return fold(root, (expr, slopes) => {
        if (expr.kind !== 'operation') {
            return slopeOfLeaf(expr);
        }
        if (expr.name === 'if') {
            // Selecting, not multiplying, keeps the infinities of the other branch out.
            return apply('if', expr.operands[0], slopes[1], slopes[2]);
        }
        if (expr.name === 'axial') {
            const [outward, limit, quotient] = slopes, [radius, before] = expr.operands;
            const order = before.kind === 'operation' ? before.operands[1] : constant(1), derivative = limit.kind === 'operation' ? limit.operands[0] : multiply(limit, order);
            return apply('axial', radius, isConstant(outward, 0) ? limit : apply('limit', derivative, add(order, constant(1))), quotient);
        }
        return slopes.every(slope => isConstant(slope, 0)) ? constant(0) : chainRule(expr, expr.name, expr.operands, slopes);
    });
}

/** Maps from the leaves up without recursion, so that long sums cannot overflow the stack. */
function fold(root: Expr, map: (expr: Expr, operands: Expr[]) => Expr): Expr {
    const images = new Map<Expr, Expr>();
    const imageOf = (expr: Expr): Expr => images.get(expr) as Expr;
    for (const expr of subexpressions([root])) {
        images.set(expr, expr.kind === 'divergence' ? imageOf(expr.expanded) : map(expr, expr.kind === 'operation' ? expr.operands.map(imageOf) : []));
    }
    return imageOf(root);
}

function chainRule(self: Expr, name: Exclude<OperationName, 'if' | 'axial'>, [a, b, c]: readonly Expr[], [da, db, dc]: Expr[]): Expr {
    const one = constant(1);
    const square = (value: Expr): Expr => multiply(value, value);
    // Roots of unknowns have infinite slopes at rest. Known data keep theirs, to be reported.
    const steep = (slope: Expr): Expr => apply(a.uses & Uses.field ? 'chain' : 'multiply', slope, da);
    switch (name) {
        case 'add': case 'subtract': return apply(name, da, db);
        case 'negate': return negate(da);
        case 'multiply': return add(multiply(da, b), multiply(a, db));
        case 'chain': return add(apply('chain', da, b), apply('chain', a, db));
        case 'divide': return divide(subtract(da, multiply(self, db)), b);
        case 'power': return sum([
            steep(multiply(b, apply('power', a, subtract(b, one)))),
            multiply(multiply(self, apply('log', a)), db),
        ]);
        case 'sqrt': return steep(divide(constant(0.5), self));
        case 'sin': return multiply(apply('cos', a), da);
        case 'cos': return negate(multiply(apply('sin', a), da));
        case 'tan': return multiply(add(one, square(self)), da);
        case 'asin': return divide(da, apply('sqrt', subtract(one, square(a))));
        case 'acos': return negate(divide(da, apply('sqrt', subtract(one, square(a)))));
        case 'atan': return divide(da, add(one, square(a)));
        case 'atan2': return divide(subtract(multiply(b, da), multiply(a, db)), add(square(a), square(b)));
        case 'sinh': return multiply(apply('cosh', a), da);
        case 'cosh': return multiply(apply('sinh', a), da);
        case 'tanh': return multiply(subtract(one, square(self)), da);
        case 'exp': return multiply(self, da);
        case 'log': return divide(da, a);
        case 'log10': return divide(da, multiply(constant(Math.LN10), a));
        case 'abs': return multiply(apply('sign', a), da);
        case 'min': return apply('if', apply('atMost', a, b), da, db);
        case 'max': return apply('if', apply('atMost', b, a), da, db);
        case 'erf': case 'erfc':
            return multiply(multiply(constant((name === 'erf' ? 2 : -2) / Math.sqrt(Math.PI)), apply('exp', negate(square(a)))), da);
        case 'gamma': return multiply(multiply(self, apply('polygamma', constant(0), a)), da);
        case 'polygamma': case 'smoothStep': return multiply(apply(name, add(a, one), b), db);
        case 'limit': return apply(name, da, b);
        case 'tabulated': return multiply(apply(name, a, add(b, one), c), dc);
        case 'besselj':
            if (!isConstant(da, 0)) {
                throw new NotDifferentiable("'besselj' cannot be differentiated with respect to its order.");
            }
            return multiply(multiply(constant(0.5), subtract(apply(name, subtract(a, one), b), apply(name, add(a, one), b))), db);
        case 'less': case 'atMost': case 'equal': case 'and': case 'or': case 'not': case 'sign': case 'floor':
            return constant(0);
    }
}
