import { add, apply, divide, dot, multiply, negate, subtract, sum } from '../algebra/arithmetic.js';
import { differentiate } from '../algebra/differentiate.js';
import { axisNames, constant, type Expr, variable } from '../algebra/expression.js';
import { overRadius, type Space } from './calculus.js';

/** Half the width of an interface, in spacings. */
const halfWidth = 1.5;

/** The smoothed step of a level set, or with order 1 its derivative. */
export function smoothedStep(level: Expr, order: number): Expr {
    const width = multiply(constant(halfWidth), variable('spacing'));
    return divide(apply('smoothStep', constant(order), divide(level, width)), apply('power', width, constant(order)));
}

/** The divergence of the unit normal. It is cut off at the tightest curve that the nodes can carry, since it is infinite at kinks. */
export function curvatureOf(level: Expr, { dimension, radius }: Space): Expr {
    const names = axisNames.slice(0, dimension), slopes = names.map(name => differentiate(level, name)), square = dot(slopes, slopes);
    const bends = slopes.map(slope => names.map(name => differentiate(slope, name)));
    const across = subtract(multiply(square, add(sum(bends.map((row, i) => row[i])), overRadius(slopes[0], radius))), dot(slopes, bends.map(row => dot(row, slopes))));
    const tightest = divide(constant(radius ? 2 : dimension - 1), variable('spacing'));
    return apply('max', negate(tightest), apply('min', tightest, divide(across, apply('power', add(square, constant(1e-60)), constant(1.5)))));
}
