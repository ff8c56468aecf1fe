import type { Expr } from '../algebra/expression.js';
import type { Nested } from '../problem.js';

/** A scalar, a vector, or a matrix by rows. In 1D a vector is its one component. */
export type Tensor = Nested<Expr>;

/** What an expression of the text stands for. */
export type Value =
    | Tensor
    | { kind: 'test'; test: Expr }
    | { kind: 'range'; low: Expr; high: Expr }
    | { kind: 'list'; items: Value[] }
    | { kind: 'text'; text: string };

export function isTensor(value: Value): value is Tensor {
    return Array.isArray(value) || 'id' in value;
}

export function isScalar(value: Value): value is Expr {
    return !Array.isArray(value) && 'id' in value;
}

export function isVector(value: Value): value is Expr[] {
    return Array.isArray(value) && isScalar(value[0]);
}

export function isMatrix(value: Value): value is Expr[][] {
    return Array.isArray(value) && isVector(value[0]);
}

export function sizesOf(tensor: Tensor): number[] {
    return Array.isArray(tensor) ? [tensor.length, ...sizesOf(tensor[0])] : [];
}

export function sameSize(a: Tensor, b: Tensor): boolean {
    return sizesOf(a).join() === sizesOf(b).join();
}

export function entriesOf<T>(nested: Nested<T>): T[] {
    return Array.isArray(nested) ? nested.flatMap(entriesOf<T>) : [nested];
}

export function mapEntries<T, U>(nested: Nested<T>, map: (entry: T) => Nested<U>): Nested<U> {
    return Array.isArray(nested) ? nested.map(row => mapEntries(row, map)) : map(nested);
}

/** The tensors must be of the same size. */
export function zipEntries(a: Tensor, b: Tensor, combine: (a: Expr, b: Expr) => Expr): Tensor {
    return Array.isArray(a) ? a.map((row, i) => zipEntries(row, (b as Tensor[])[i], combine)) : combine(a, b as Expr);
}

export function vectorOf(components: Tensor[]): Tensor {
    return components.length === 1 ? components[0] : components;
}

export function transpose(matrix: Expr[][]): Expr[][] {
    return matrix[0].map((_, column) => matrix.map(row => row[column]));
}

export function describe(value: Value): string {
    if (!isTensor(value)) {
        return { test: 'a true-or-false test', range: 'a range', list: 'a list in square brackets', text: 'text' }[value.kind];
    }
    const sizes = sizesOf(value);
    return ['a scalar', `a vector of ${sizes[0]}`, `a ${sizes.join(' by ')} matrix`][sizes.length] ?? `a ${sizes.join(' by ')} tensor`;
}
