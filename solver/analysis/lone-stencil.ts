import {
    atRest, counted, isConstant, limits, readStencil, startOfFile, type Diagnostic, type Expr, type Point, type SourceRange, type StencilProblem, type StencilTexts,
} from '../../language/index.js';
import { derivativeOf } from '../assembly/complete.js';
import { isLinear, linearise, orderOf } from '../assembly/structure.js';
import { diagnosticOf } from '../checks/check.js';
import { positionFunction } from '../expressions/known.js';
import { Failure, formatPoint, type Warn } from '../failure.js';
import { distance, length, moved, vector, type Vector } from '../geometry/vectors.js';
import { methods } from '../methods/index.js';
import { shortened } from '../methods/local.js';
import type { StencilReport } from '../protocol.js';
import { origin, reachOf, type Derivative, type Functional } from '../stencils/functionals.js';
import { dispersionOf } from './dispersion.js';
import { truncationOf, tryOn } from './truncation.js';

export interface Analysed {
    report?: StencilReport;
    /** The points as they were given: those of the values, then those of the other data. */
    places: readonly Point[];
    status: 'done' | 'bad-input' | 'failed';
    diagnostics: Diagnostic[];
}

/** Enough for the Laplacian to the tenth power. */
const highestOrder = 20;

function flagged(name: string): SourceRange {
    return { ...startOfFile, flag: `--${name}` };
}

function badFlag(name: string, message: string): Failure {
    return new Failure('input', message, flagged(name), 'argument');
}

/** The weights of one stencil, and what can be said of their error. It never throws. */
export function analyseStencil(texts: StencilTexts, dispersion = false): Analysed {
    const diagnostics: Diagnostic[] = [];
    try {
        const { stencil, diagnostics: faults } = readStencil(texts);
        diagnostics.push(...faults);
        const warn: Warn = (message, range) => diagnostics.push({ severity: 'warning', message, range });
        return stencil ? { ...analyse(stencil, dispersion, warn), status: 'done', diagnostics } : { places: [], status: 'bad-input', diagnostics };
    } catch (error) {
        return { places: [], status: error instanceof Failure && error.kind === 'input' ? 'bad-input' : 'failed', diagnostics: [...diagnostics, diagnosticOf(error)] };
    }
}

function analyse(problem: StencilProblem, dispersion: boolean, warn: Warn): Pick<Analysed, 'report' | 'places'> {
    const { dimension, method, points, at, sample } = problem, compact = compactPoints(problem);
    if (compact.length > 0 && !methods[method.name].takesCompact) {
        throw badFlag('compact', `'${method.name}' takes no compact data. Use 'hfd', 'fd', 'irbf_compact' or 'irbf_biharmonic'.`);
    }
    if (points.length + compact.length > limits.globalNodes) {
        throw new Failure('solve', `One stencil takes at most ${counted(limits.globalNodes, 'point')}.`, flagged('points'), 'limit');
    }
    const offsets = offsetsFrom(at, [...points, ...compact]), [own, outer] = [offsets.slice(0, points.length), offsets.slice(points.length)];
    refuseTwins('points', points, own);
    refuseTwins('compact', compact, outer);
    if (outer.some(offset => length(offset) === 0)) {
        throw badFlag('compact', 'The target cannot be a compact point: the formula would only hand back its own datum. Leave that point out.');
    }
    const operatorAt = operatorOf(problem), target = { point: origin, terms: operatorAt(at, 'at') };
    const stencil = { dimension, points: own, target, warn, compact: outer.map((point, i) => ({ point, terms: operatorAt(compact[i], 'compact') })) };
    const lone = methods[method.name].weigh(method, stencil), { weights, data } = lone, rest = weights.slice(points.length);
    if (!weights.every(Number.isFinite)) {
        throw new Failure('solve', 'The weights are too large to be finite. Measure the points in another unit.', flagged('points'), 'not-finite');
    }
    const spacing = Math.min(reachOf(data), ...data.map(({ point }) => length(point) || Infinity));
    const { degree, truncation } = truncationOf(lone, target, dimension, spacing);
    const valueOf = (expr: Expr) => ({ point, terms }: Functional): number => terms.reduce((total, { coefficient, orders }) =>
        total + coefficient * finiteAt(derivativeOf(expr, orders), moved(vector(at), point, 1), dimension, 'function'), 0);
    const derivativeWeights = data.slice(points.length).map(({ point, terms: [{ orders }] }, k) =>
        ({ point: [...points[own.indexOf(point)] ?? []], orders: orders.slice(0, dimension), weight: rest[k] }));
    const others = rest.length === 0 ? {} : compact.length > 0 ? { compactWeights: rest } : lone.takesDerivatives ? { derivativeWeights } : { slopeWeights: rest };
    return {
        places: [...points, ...(compact.length > 0 ? compact : points)],
        report: {
            method: lone.description, weights: weights.slice(0, points.length), ...others,
            condition: lone.condition, arithmetic: lone.arithmetic, digits: Math.round(lone.bits * Math.log10(2)), degree, truncation,
            trial: sample && tryOn(valueOf(sample), lone, target, spacing, truncation),
            dispersion: dispersion ? dispersionOf(lone, target, spacing, flagged('dispersion')) : undefined,
        },
    };
}

/** Without the flag, the method's own `compact` says how many of the nearest points it is. */
function compactPoints({ method, points, at, compact }: StencilProblem): readonly Point[] {
    const { compact: wanted } = method.options, gap = (point: Point): number => distance(vector(point), vector(at));
    if (compact.length > 0 || !wanted) {
        return compact;
    }
    const nearest = points.filter(point => gap(point) > 0).sort((a, b) => gap(a) - gap(b)).slice(0, wanted === true ? 2 : Number(wanted));
    return points.filter(point => nearest.includes(point));
}

function refuseTwins(flag: string, points: readonly Point[], offsets: readonly Vector[]): void {
    const least = 1e-13 * Math.max(...offsets.map(length));
    offsets.forEach((offset, i) => {
        const twin = offsets.findIndex(other => distance(offset, other) <= least);
        if (twin < i) {
            throw badFlag(flag, `Points ${twin + 1} and ${i + 1} are duplicates, both at (${points[i].join(', ')}), so the stencil is singular. Leave one out.`);
        }
    });
}

function finiteAt(expr: Expr, point: Vector, dimension: number, flag: string): number {
    const value = positionFunction(expr)({ point });
    if (!Number.isFinite(value)) {
        throw badFlag(flag, `It is not finite at ${formatPoint(point, dimension, length(point) || 1)}, or has no such derivative there.`);
    }
    return value;
}

function operatorOf({ operator, dimension }: StencilProblem): (point: Point, flag: string) => Derivative[] {
    const relation = { residual: operator, range: flagged('operator') }, { terms, slopes } = linearise(relation);
    if (!isLinear(relation) || !isConstant(atRest(operator), 0)) {
        throw badFlag('operator', "Weights exist only for an operator that is linear in 'u', with no term that is free of it.");
    }
    if (orderOf(relation) > highestOrder) {
        throw badFlag('operator', `Derivatives may be of order ${highestOrder} at most.`);
    }
    return (point, flag) => {
        const found = terms.map(({ orders }, k) => ({ orders, coefficient: finiteAt(slopes[k], vector(point), dimension, 'operator') })).filter(term => term.coefficient !== 0);
        if (found.length === 0) {
            throw badFlag(flag, `The operator vanishes at (${point.join(', ')}). Choose another point.`);
        }
        return found;
    };
}

/**
 * Decimals such as 0.1 and 0.3 are not whole multiples in binary, and flat kernels would magnify that. So along an axis on
 * which the points are even to round-off, they are made exactly so.
 */
function offsetsFrom(at: Point, points: readonly Point[]): Vector[] {
    const along = at.map((centre, axis) => {
        const places = points.map(point => point[axis] - centre), sorted = places.toSorted((a, b) => a - b), [low, span] = [sorted[0], sorted[sorted.length - 1] - sorted[0]];
        const slack = 4e-15 * Math.max(Math.abs(centre), ...places.map(Math.abs));
        const steps = Math.round(span / Math.min(...sorted.slice(1).map((place, i) => place - sorted[i]).filter(gap => gap > slack))), step = span / steps;
        if (!(steps >= 1 && steps < 250) || places.some(place => Math.abs(place - low - step * Math.round((place - low) / step)) > slack)) {
            return places;
        }
        const even = shortened(Number(step.toPrecision(14))), halves = Math.round(2 * low / step);
        const first = Math.abs(low - halves * step / 2) > slack ? low : halves * even / 2;
        return places.map(place => first + even * Math.round((place - low) / step));
    });
    return points.map((_, i) => vector(along.map(places => places[i])));
}
