import { dot, negate, subtract, sum } from '../algebra/arithmetic.js';
import { differentiate } from '../algebra/differentiate.js';
import { axisNames, constant, divergence, normal, type Expr } from '../algebra/expression.js';
import { mapEntries, vectorOf, type Tensor } from './values.js';

function alongAxes<T>(dimension: number, make: (axis: number) => T): T[] {
    return Array.from({ length: dimension }, (_, axis) => make(axis));
}

/** The derivative of a compound expression is the divergence of a flux along one axis, and is kept as such. */
export function alongAxis(value: Expr, axis: number, dimension: number): Expr {
    const expanded = differentiate(value, axisNames[axis]);
    return value.kind === 'field' ? expanded : divergence(alongAxes(dimension, i => (i === axis ? value : constant(0))), expanded);
}

export function gradient(value: Tensor, dimension: number): Tensor {
    return mapEntries(value, entry => vectorOf(alongAxes(dimension, axis => alongAxis(entry, axis, dimension))));
}

export function divergenceOf(flux: readonly Expr[]): Expr {
    return divergence(flux, sum(flux.map((entry, axis) => differentiate(entry, axisNames[axis]))));
}

export function laplacian(value: Tensor, dimension: number): Tensor {
    return mapEntries(value, entry => divergenceOf(alongAxes(dimension, axis => alongAxis(entry, axis, dimension))));
}

export function normalDerivative(value: Tensor, dimension: number): Tensor {
    return mapEntries(value, entry => dot(alongAxes(dimension, axis => differentiate(entry, axisNames[axis], true)), alongAxes(dimension, normal)));
}

export function curlOfScalar(value: Expr): Expr[] {
    return [alongAxis(value, 1, 2), negate(alongAxis(value, 0, 2))];
}

/** The component that turns from axis i to axis j, in the pattern shared by `cross` and `curl`. */
export function antisymmetric(length: number, term: (i: number, j: number) => Expr): Tensor {
    const component = (i: number, j: number): Expr => subtract(term(i, j), term(j, i));
    return length === 2 ? component(0, 1) : [component(1, 2), component(2, 0), component(0, 1)];
}
