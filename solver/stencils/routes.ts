import { totalOrder } from '../../language/index.js';
import { doubles, type Arithmetic } from '../algebra/precision/arithmetic.js';
import { complexOver, type Complex } from '../algebra/precision/complex.js';
import { transposed } from '../algebra/precision/dense-lu.js';
import { FixedPoint } from '../algebra/precision/fixed-point.js';
import { distance } from '../geometry/vectors.js';
import { kernelBasis, polynomialBasis, withPolynomials, type Basis } from './bases.js';
import { continuedInward } from './contour.js';
import { Collocation } from './engine.js';
import { inUnit, orderAmong, reachOf, type Functional } from './functionals.js';
import type { Kernel } from './kernels.js';
import { monomials } from './polynomials.js';
import { qrBasis } from './qr/basis.js';

export type Route = 'direct' | 'qr' | 'contour' | 'extended';

/** What a stencil is exact on. Lengths are in the unit of its points. */
export interface Recipe {
    dimension: number;
    /** Absent for polynomials alone. */
    kernel?: Kernel;
    /** ε. For a spline, the unit of the points in the problem's own, on which its logarithm depends. */
    shape: number;
    /** Of the polynomials; −1 for none. */
    degree: number;
    /** Where the kernels stand, if not at every datum. */
    centres?: readonly Functional[];
    /** Polynomials constrain the coefficients of the RBF-QR basis, not those of the Gaussians (Larsson and others, 2013). */
    constrainsBasis?: boolean;
}

/** A stencil's system, solved by one route. */
export interface Factored {
    route: Route;
    /** Of the numbers that it was solved in. */
    bits: number;
    /** The share of the weights that round-off may have changed. */
    error: number;
    /** See `QrBasis.departure`. */
    departure?: number;
    /** Of the targets that it was made for. */
    weights(): number[][];
    condition(): number;
    /** Absent for a contour, which yields weights only. */
    interpolant?(values: readonly number[]): (functionals: readonly Functional[]) => number[];
}

/** One stencil, about the origin. */
export interface Question {
    recipe: Recipe;
    data: readonly Functional[];
    targets: readonly Functional[];
    /** Any well-conditioned basis near the Gaussians' own will do, as RBF-QR's is even where round-off or pivoting has moved it. */
    anyBasis?: boolean;
}

/** The question in a unit near its radius, and the way back for its weights. */
class Scaled {
    readonly data: (Functional & { factor: number })[];
    readonly targets: (Functional & { factor: number })[];
    readonly centres: readonly Functional[];
    readonly shape: number;

    constructor(readonly question: Question, readonly unit: number) {
        const { data, targets, recipe } = question;
        this.data = data.map(datum => inUnit(datum, unit));
        this.targets = targets.map(target => inUnit(target, unit));
        this.centres = recipe.centres?.map(centre => inUnit(centre, unit)) ?? this.data;
        this.shape = recipe.shape * unit;
    }

    /** A power of two changes no digit, so points that are exactly in line stay so. */
    static exactly(question: Question): Scaled {
        return new Scaled(question, 2 ** Math.round(Math.log2(reachOf(question.data))));
    }

    restore<T>(numbers: Arithmetic<T>, weights: readonly (readonly T[])[]): number[][] {
        return weights.map((row, k) => row.map((weight, i) => numbers.toNumber(weight) * this.targets[k].factor / this.data[i].factor));
    }

    basis<T>(numbers: Arithmetic<T>, square: T): Basis<T> {
        const { kernel, dimension, degree } = this.question.recipe;
        return kernel ? withPolynomials(numbers, kernelBasis(numbers, kernel, square, this.centres), this.centres, dimension, degree)
            : polynomialBasis(numbers, dimension, degree);
    }

    factored<T>(route: Route, numbers: Arithmetic<T>, basis: Basis<T>, loss = 1): Factored | undefined {
        const system = Collocation.of(numbers, basis, this.data);
        let weights: number[][] | undefined;
        return system && {
            route, bits: numbers.bits, error: loss * system.noise(),
            weights: () => (weights ??= this.restore(numbers, system.weights(this.targets))),
            condition: () => system.condition(),
            interpolant: values => {
                const interpolant = system.interpolant(values.map((value, i) => value / this.data[i].factor));
                return functionals => {
                    const scaled = functionals.map(functional => inUnit(functional, this.unit));
                    return interpolant(scaled).map((value, i) => numbers.toNumber(value) * scaled[i].factor);
                };
            },
        };
    }
}

/** The ε, times a stencil's radius, that stands in for 0. Weights differ from their limit by its square, or for a compact kernel by itself. */
export function flattest({ family }: Kernel): number {
    return family === 'compact' ? 2 ** -50 : 2 ** -30;
}

/** The kernel's own system, in these numbers. */
export function solveDirectly<T>(question: Question, numbers: Arithmetic<T>): Factored | undefined {
    const scaled = Scaled.exactly(question), { kernel } = question.recipe;
    const shape = kernel && kernel.family !== 'spline' ? Math.max(scaled.shape, flattest(kernel)) : scaled.shape;
    const square = numbers.multiply(numbers.from(shape), numbers.from(shape));
    return scaled.factored(numbers.bits > 53 ? 'extended' : 'direct', numbers, scaled.basis(numbers, square), kernel?.loss?.(2 * shape * reachOf(scaled.data)));
}

export function solveByQr(question: Question): Factored | undefined {
    const { recipe: { dimension, degree, constrainsBasis }, data, targets, anyBasis } = question;
    const scaled = new Scaled(question, reachOf([...data, ...targets]));
    const basis = qrBasis(dimension, scaled.shape, scaled.centres, constrainsBasis ? -1 : degree, orderAmong([...data, ...targets]));
    if (!basis) {
        return undefined;
    }
    const judged = anyBasis ? { ...basis, doubts: undefined } : basis;
    const factored = scaled.factored('qr', doubles, constrainsBasis ? withPolynomials(doubles, judged, scaled.centres, dimension, degree) : judged);
    return factored && { ...factored, departure: basis.departure };
}

/** The radius, in ε² times the stencil's diameter squared, of the circle. A quadric has a branch point at 1. */
const contourRadii = { flat: [0.6], entire: [4, 9] };

/** Gives nothing where ε lies too near the circle or outside it. A direct solve is as good there. */
export function solveOnContour<T>(question: Question, real: Arithmetic<T>): Factored | undefined {
    const scaled = Scaled.exactly(question), numbers = complexOver(real), { kernel } = question.recipe;
    const points = [...scaled.data, ...scaled.targets].map(({ point }) => point);
    const diameter = Math.max(...points.map(point => Math.max(...points.map(other => distance(point, other)))));
    let best: Factored | undefined;
    for (const size of contourRadii[kernel?.family === 'entire' ? 'entire' : 'flat']) {
        const radius = size / diameter ** 2;
        let last: Collocation<Complex<T>> | undefined;
        const found = scaled.shape ** 2 > 0.8 * radius || (best && best.error < 1e-10) ? undefined : continuedInward((re, im) => {
            last = Collocation.of(numbers, scaled.basis(numbers, { re: real.from(re), im: real.from(im) }), scaled.data);
            return last && { noise: last.noise(), weights: last.weights(scaled.targets).flat().map(weight => ({ re: real.toNumber(weight.re), im: real.toNumber(weight.im) })) };
        }, radius, scaled.shape ** 2 / radius);
        if (found && !(best && best.error < found.error)) {
            const rows = scaled.targets.map((_, k) => found.weights.slice(k * scaled.data.length, (k + 1) * scaled.data.length));
            best = { route: 'contour', bits: real.bits, error: found.error, weights: () => scaled.restore(doubles, rows), condition: () => last?.condition() ?? Infinity };
        }
    }
    return best;
}

/**
 * For each monomial up to a degree, the weights' sum over it less the first target's own value. These are far below
 * the round-off of doubles for a flat kernel, so they are taken in the same long numbers as the weights.
 */
export function momentsOf(question: Question, degree: number, bits: number): number[] | undefined {
    const scaled = Scaled.exactly(question), numbers = new FixedPoint(bits), { dimension } = question.recipe;
    const shape = numbers.from(scaled.shape), [target] = scaled.targets;
    const weights = Collocation.of(numbers, scaled.basis(numbers, numbers.multiply(shape, shape)), scaled.data)?.weights([target])[0];
    const [exact, ...rows] = polynomialBasis(numbers, dimension, degree).rows([target, ...scaled.data]), terms = monomials(dimension, degree);
    return weights && transposed(rows).map((column, k) =>
        numbers.toNumber(numbers.dot(weights, column, 0, column.length) - exact[k]) * target.factor * scaled.unit ** totalOrder(terms[k]));
}
