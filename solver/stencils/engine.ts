import { LuDecomposition, Matrix } from 'ml-matrix';
import type { Orders } from '../../language/index.js';
import type { Vector } from '../geometry/vectors.js';
import { polyharmonicDerivative, sumAt } from './polyharmonic.js';
import { monomialDerivative, monomials } from './polynomials.js';

/** A derivative at a point; with no orders, the value there. */
export interface Functional {
    point: Vector;
    orders: Orders;
}

/** The functions that a stencil reproduces: a kernel about each datum, and polynomials. */
export interface Basis {
    dimension: number;
    /** The m of the polyharmonic spline. */
    power: number;
    degree: number;
}

export const valueOrders: Orders = [0, 0, 0];

/** What each function of the basis gives under a functional. */
function basisRow({ dimension, power, degree }: Basis, data: readonly Functional[], { point, orders }: Functional): number[] {
    const kernels = data.map(datum => {
        // The datum acts on the kernel's second argument, so each of its derivatives changes the sign.
        const sign = (-1) ** (datum.orders[0] + datum.orders[1] + datum.orders[2]);
        const both: Orders = [orders[0] + datum.orders[0], orders[1] + datum.orders[1], orders[2] + datum.orders[2]];
        return sign * sumAt(polyharmonicDerivative(power, both), point[0] - datum.point[0], point[1] - datum.point[1], point[2] - datum.point[2]);
    });
    return [...kernels, ...monomials(dimension, degree).map(exponents => monomialDerivative(exponents, orders, point))];
}

/** Solves the symmetric collocation system for each right-hand side. Gives nothing if it is singular. */
function solveCollocation(basis: Basis, data: readonly Functional[], rights: number[][]): number[][] | undefined {
    const top = data.map(datum => basisRow(basis, data, datum));
    const bottom = top[0].slice(data.length).map((_, term, terms) => [...top.map(row => row[data.length + term]), ...terms.map(() => 0)]);
    const factors = new LuDecomposition(new Matrix([...top, ...bottom]));
    return factors.isSingular() ? undefined : factors.solve(new Matrix(rights).transpose()).transpose().to2DArray();
}

/**
 * For each target, the combination of the data that gives it exactly on the basis. This is the plain form,
 * by pivoted LU: the reference for the SIMD kernel, and its fallback.
 */
export function plainWeights(basis: Basis, data: readonly Functional[], targets: readonly Functional[]): number[][] | undefined {
    return solveCollocation(basis, data, targets.map(target => basisRow(basis, data, target)))?.map(solution => solution.slice(0, data.length));
}

/** For each set of data values, the coefficients of the kernels and then of the polynomials. */
export function plainInterpolants(basis: Basis, data: readonly Functional[], sets: readonly number[][]): number[][] | undefined {
    const moments = monomials(basis.dimension, basis.degree).map(() => 0);
    return solveCollocation(basis, data, sets.map(values => [...values, ...moments]));
}
