import { defaultChoice, type Choice } from '../../language/index.js';
import { formatBrief, type Warn } from '../failure.js';
import { bessel, gaussian, polyharmonic, quadric, wendland, type Kernel } from '../stencils/kernels.js';
import { lowestDegree } from '../stencils/plans.js';
import { termCount } from '../stencils/polynomials.js';
import type { Route } from '../stencils/routes.js';
import type { Stable } from '../stencils/stable.js';
import { badChoice, type Tally } from './method.js';

/** The kernel and polynomials that a method's arguments ask for. */
export interface Blend {
    kernel?: Kernel;
    /** The kernel's statement. Absent for polynomials alone. */
    choice?: Choice;
    /** ε; `safe` until the stencils are known. */
    shape: number | 'safe';
    /** ε is given, or found, for each stencil by itself. */
    perStencil: boolean;
    /** −1 for none. */
    degree: number;
    stable: Stable;
    constrainsBasis: boolean;
}

const kernelsByName: Record<string, (options: Record<string, number>, dimension: number) => Kernel> = {
    phs: ({ m }) => polyharmonic(m),
    thin_plate: () => polyharmonic(2),
    gaussian: () => gaussian,
    multiquadric: () => quadric(1),
    inverse_multiquadric: () => quadric(-1),
    inverse_quadratic: () => quadric(-2),
    multiquadric32: () => quadric(3),
    bessel: ({ d }, dimension) => bessel(d ?? dimension + 2),
    wendland: ({ smoothness }) => wendland(smoothness),
};

export function kernelChoice(name: string, options: Choice['options']): Choice {
    const { options: defaults, ...rest } = defaultChoice('kernel', name);
    return { ...rest, options: { ...defaults, ...options } };
}

/** The degree that a method's arguments give, if any. */
function givenDegree({ options: { degree } }: Choice): number | undefined {
    return degree === 'none' ? -1 : degree as number | undefined;
}

/** @param usual the kernel if the arguments name none */
export function blendOf(method: Choice, dimension: number, usual: Choice, degreeFor: (kernel: Kernel | undefined) => number): Blend {
    const { options } = method, choice = options.kernel === 'none' ? undefined : (options.kernel as Choice | undefined) ?? usual;
    if (choice?.name === 'wendland' && Number(choice.options.smoothness) % 2 === 1) {
        throw badChoice(choice, "The 'smoothness' of 'wendland' must be even.");
    }
    const kernel = choice && kernelsByName[choice.name](choice.options as Record<string, number>, dimension), eps = choice?.options.eps;
    return {
        kernel, choice, shape: eps === 'safe' ? eps : typeof eps === 'number' ? eps : 1, perStencil: choice?.options.per === 'stencil',
        degree: givenDegree(method) ?? degreeFor(kernel), stable: options.stable as Stable, constrainsBasis: options.constrain === 'basis',
    };
}

export function isShaped({ kernel }: Pick<Blend, 'kernel'>): boolean {
    return kernel !== undefined && kernel.family !== 'spline';
}

/** The least degree with which a spline's system is definite. */
export function leastDegreeOf(kernel: Kernel | undefined): number {
    return kernel?.family === 'spline' ? lowestDegree(kernel.smoothness + 1) : 0;
}

/** The highest degree, up to the usual one, that leaves a stencil of this size room for its kernels. */
export function degreeWithin(dimension: number, size: number, usual: number, least: number): number {
    return usual > least && 1.8 * termCount(dimension, usual) > size ? degreeWithin(dimension, size, usual - 1, least) : Math.max(usual, least);
}

/** The arguments that every method with a kernel shares, with their values filled in. */
export function spelledBlend({ choice, shape, degree }: Blend): Record<string, string | number> {
    const { m, per, d, smoothness } = choice?.options ?? {};
    const more = Object.entries({ per: per === 'stencil' ? per : undefined, d, smoothness }).filter(([, value]) => value !== undefined).map(([key, value]) => `, ${key}: ${value}`);
    const kernel = !choice ? 'none' : choice.name === 'thin_plate' ? choice.name : `${choice.name}(${m ?? (shape === 'safe' ? shape : formatBrief(shape, 8))}${more.join('')})`;
    return { kernel, degree: degree < 0 ? 'none' : degree };
}

/** The route that solved the most stencils. */
export function usualRoute(tally: Tally): Route | undefined {
    return Object.entries(tally).sort(([, a], [, b]) => b - a).at(0)?.[0] as Route | undefined;
}

/**
 * Refuses what no stencil could be made of.
 * @param order the highest derivative that is taken of the kernel
 * @param size the data of a stencil, if it is known
 */
export function checkBlend(method: Choice, { kernel, choice, degree, stable, constrainsBasis }: Blend, dimension: number, order: number, size?: number): void {
    const terms = termCount(dimension, degree);
    const complaint = kernel && kernel.smoothness < order
        ? `Derivatives of order ${order} need a smoother kernel, such as '${kernel.family === 'compact' && order <= 8 ? `wendland(…, smoothness: ${order + order % 2})` : `phs(${order + 1 + order % 2})`}'.`
        : !kernel && degree < 0 ? "With 'kernel: none' there must be polynomials. Give a 'degree'."
            : size !== undefined && size < terms
                ? `A stencil of ${size} nodes cannot carry the ${terms} polynomial terms of degree ${degree}. Use about ${2 * terms}, or lower the degree.`
                : (stable === 'qr' || constrainsBasis) && !kernel?.gaussian ? `RBF-QR expands only 'gaussian'. For '${choice?.name ?? 'none'}' use 'stable: auto'.`
                    : constrainsBasis && stable !== 'qr' && stable !== 'auto' ? "'constrain: basis' is a form of RBF-QR, so it needs 'stable: qr'."
                        : stable === 'contour' && kernel?.family !== 'flat' && kernel?.family !== 'entire'
                            ? "A contour needs an infinitely smooth kernel with a shape parameter, such as 'multiquadric(1)'. Use 'stable: auto'." : undefined;
    if (complaint) {
        throw badChoice(method, complaint);
    }
}

/** Warns of choices whose error does not fall with the spacing. */
export function warnOfStagnation(method: Choice, { kernel, choice, degree, perStencil, shape }: Blend, dimension: number, order: number, warn: Warn): void {
    const remedy = `Add polynomials of degree ${Math.max(order, leastDegreeOf(kernel))} or more`;
    if (degree >= order || order === 0) {
        return;
    }
    if (!isShaped({ kernel }) || (kernel?.family === 'compact' && kernel.smoothness <= order)) {
        warn(`Derivatives of order ${order} do not converge on ${choice ? `'${choice.name}' with ` : ''}${degree < 0 ? 'no polynomials' : `degree ${degree}`}. ${remedy}.`, method.range);
    } else if (perStencil && shape !== 0) {
        warn(`A kernel whose width is tied to the spacing does not converge: past some point, finer nodes leave the error as it is, or raise it. ${remedy}, or fix ε.`, method.range);
    } else if (Number(choice?.options.d) <= dimension && order > 1) {
        warn(`With d = ${choice?.options.d} every 'bessel' function obeys a Helmholtz equation, so it cannot give a Laplacian in ${dimension}D. Raise 'd'.`, method.range);
    }
}
