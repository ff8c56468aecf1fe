import { add, apply, divide, dot, negate, subtract, sum } from '../algebra/arithmetic.js';
import { differentiate } from '../algebra/differentiate.js';
import { axisNames, constant, divergence, normal, variable, type Expr } from '../algebra/expression.js';
import { entriesOf, isVector, mapEntries, vectorOf, type Tensor } from './values.js';

export interface Space {
    dimension: number;
    /** As in `Problem.axisymmetric`. */
    radius?: Expr;
}

function alongAxes<T>(dimension: number, make: (axis: number) => T): T[] {
    return Array.from({ length: dimension }, (_, axis) => make(axis));
}

/** The derivative of a compound expression is the divergence of a flux along one axis, and is kept as such. */
export function alongAxis(value: Expr, axis: number, dimension: number): Expr {
    const expanded = differentiate(value, axisNames[axis]);
    return value.kind === 'field' ? expanded : divergence(alongAxes(dimension, i => (i === axis ? value : constant(0))), expanded);
}

/** The value over the radius, or on the axis its limit. In Cartesian coordinates there is no such term, and it is zero. */
export function overRadius(value: Expr, radius: Expr | undefined): Expr {
    return radius ? apply('axial', radius, apply('limit', differentiate(value, 'x'), constant(1)), divide(value, variable('x'))) : constant(0);
}

/** About an axis, that of a vector has a third row and column, for the hoop direction. */
export function gradient(value: Tensor, { dimension, radius }: Space): Tensor {
    const slopes = (entry: Expr): Expr[] => alongAxes(dimension, axis => alongAxis(entry, axis, dimension)), zero = constant(0);
    return radius && isVector(value) && value.length === 2 ? [...value.map(entry => [...slopes(entry), zero]), [zero, zero, overRadius(value[0], radius)]]
        : mapEntries(value, entry => vectorOf(slopes(entry)));
}

export function divergenceOf(flux: readonly Expr[], { radius }: Space): Expr {
    return add(divergence(flux, sum(flux.map((entry, axis) => differentiate(entry, axisNames[axis])))), overRadius(flux[0], radius));
}

export function divergenceByRows(matrix: Expr[][], space: Space): Expr[] {
    if (!space.radius) {
        return matrix.map(row => divergenceOf(row, space));
    }
    const [radial, axial, hoop] = matrix;
    return [add(divergenceOf(radial.slice(0, 2), { dimension: 2 }), overRadius(subtract(radial[0], hoop[2]), space.radius)), divergenceOf(axial.slice(0, 2), space)];
}

export function laplacian(value: Tensor, space: Space): Tensor {
    return space.radius && isVector(value) && value.length === 2 ? divergenceByRows(gradient(value, space) as Expr[][], space)
        : mapEntries(value, entry => divergenceOf(entriesOf(gradient(entry, space)), space));
}

export function normalDerivative(value: Tensor, dimension: number): Tensor {
    return mapEntries(value, entry => dot(alongAxes(dimension, axis => differentiate(entry, axisNames[axis], true)), alongAxes(dimension, normal)));
}

export function curlOfScalar(value: Expr, { radius }: Space): Expr[] {
    return [alongAxis(value, 1, 2), negate(add(alongAxis(value, 0, 2), overRadius(value, radius)))];
}

/** The component that turns from axis i to axis j, in the pattern shared by `cross` and `curl`. */
export function antisymmetric(length: number, term: (i: number, j: number) => Expr): Tensor {
    const component = (i: number, j: number): Expr => subtract(term(i, j), term(j, i));
    return length === 2 ? component(0, 1) : [component(1, 2), component(2, 0), component(0, 1)];
}
