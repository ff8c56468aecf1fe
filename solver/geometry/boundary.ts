import { apply, constant, entriesOf, multiply, relationsOf, subexpressions, subtract, Uses, type BoundaryRule, type Expr, type Measure, type Part, type Problem, type Shape } from '../../language/index.js';
import { lazily } from '../algebra/memo.js';
import { positionFunction, regionsIn } from '../expressions/known.js';
import { Failure } from '../failure.js';
import type { Materials } from '../joins/materials.js';
import { axisRule, isOnAxis, joinRules } from '../joins/rules.js';
import { joinSeams } from '../joins/seams.js';
import { buildDomain, isInterface, isOnPart, type Domain, type Patch } from './domain.js';
import { samplesBetween } from './loops.js';
import { boundaryPointAt, splitPiece, withTwins, type Piece } from './outline.js';
import { PlaneDomain } from './plane-domain.js';
import { evenly, roots } from './roots.js';
import { distance } from './vectors.js';

/** The domain of a problem, cut so that the same `on` statements hold on all of each patch. */
export interface Geometry {
    domain: Domain;
    /** For each patch, its statements in the order of the file. */
    rules: BoundaryRule[][];
    /** Its materials differ in their highest coefficients, and not only in their sources. */
    hasContrast?: boolean;
    /** The shapes at whose edges they meet. */
    markers?: Shape[];
}

export function buildGeometry(problem: Problem, materials?: Materials): Geometry {
    const parts = [...problem.periodic.flatMap(({ parts: own }) => own), ...problem.boundary.flatMap(rule => rule.parts), ...measuredParts(problem)];
    const markers = [...materials?.markers ?? [], ...parts.flatMap(part => (part.kind === 'shape' ? [part.shape] : [])), ...regionsIn(problem.boundary.flatMap(rule => rule.where ?? []))];
    const tests = problem.boundary.map(rule => positionFunction(rule.where ?? constant(1)));
    const compound = parts.filter(part => part.kind === 'shape' && 'left' in part.shape);
    const mark = (patch: Patch, tolerance: number): string => [
        ...compound.map(part => isOnPart({ tolerance }, patch, part)),
        ...problem.boundary.flatMap((rule, i) =>
            (rule.where ? [tests[i](patch.sample) === 1 && rule.parts.some(part => isOnPart({ tolerance }, patch, part))] : [])),
    ].join();
    const whole = buildDomain(problem.domain.shape, problem.dimension, { markers, zones: materials?.zones, mark: compound.length > 0 || problem.boundary.some(rule => rule.where) ? mark : undefined });
    if (!whole) {
        throw new Failure('input', 'The domain is empty: its shapes leave nothing. Check what is cut away or intersected.',
            problem.domain.range, 'empty-domain');
    }
    if (whole.tolerance > 1e-6 * whole.size) {
        throw new Failure('input',
            'The domain is too small for its distance from the origin, or beside the shapes it is cut from: numbers have too few digits to describe it.',
            problem.domain.range, 'limit');
    }
    if (whole.dimension === 2 && whole.corners.some(corner => corner.outgoing < 0)) {
        throw new Failure('input', 'The edges of these shapes almost coincide, and the outline cannot be closed. Make them meet exactly or overlap clearly.',
            problem.domain.range, 'open-outline');
    }
    if (problem.axisymmetric && whole.box.low[0] < -4 * whole.tolerance) {
        throw new Failure('input', "The radius 'x' cannot be negative. Give only the half of the section that lies right of the axis.", problem.axisymmetric.range, 'outside');
    }
    const domain = whole.dimension !== 2 || problem.boundary.every(rule => !rule.where) ? whole
        : new PlaneDomain(withTwins(whole.patches.flatMap(piece => splitPiece(piece, isInterface(piece) ? [] : whereCuts(problem, whole, piece)))), whole.tolerance, whole.zones);
    joinSeams(problem, domain);
    const joined = lazily(() => joinRules(problem, domain));
    const rules = domain.patches.map((patch: Patch, index) => {
        const applicable = problem.boundary.filter((_, i) => tests[i](patch.sample) === 1), isFree = patch.twin === undefined && !isOnAxis(problem, domain, index);
        // The axis and a seam are no part of the solid's boundary, unless they are named.
        const named = applicable.filter(rule => rule.parts.some(part => (part.kind === 'shape' ? isFree || part.side !== undefined : isFree && part.kind === 'boundary') && isOnPart(domain, patch, part)));
        if (patch.seam && named.length > 0) {
            throw new Failure('input', 'A periodic part takes no other condition.', named[0].range, 'extra-condition');
        }
        return patch.twin !== undefined ? [joined()(index)] : named.length > 0 ? named : isFree ? applicable.filter(rule => rule.parts.some(part => part.kind === 'rest')) : [axisRule(problem, domain, index)];
    });
    return { domain, rules, hasContrast: materials?.hasContrast, markers: materials?.markers };
}

/** The patches of a part, by index. */
export function patchesOf({ domain, rules }: Geometry, part: Part): number[] {
    const isRest = (patch: Patch, index: number): boolean =>
        patch.twin === undefined && rules[index].every(rule => rule.parts.every(other => other.kind === 'rest' || !isOnPart(domain, patch, other)));
    return domain.patches.flatMap((patch: Patch, index) => ((part.kind === 'rest' ? isRest(patch, index) : isOnPart(domain, patch, part)) ? [index] : []));
}

/** Every measure in the problem, those inside others included. */
export function measuresOf(problem: Problem): Measure[] {
    const within = (exprs: readonly Expr[]): Measure[] => subexpressions(exprs, Uses.measure).flatMap(expr => (expr.kind === 'measure' ? [expr.measure] : []));
    const found = new Set(within([
        ...relationsOf(problem).map(relation => relation.residual),
        ...problem.reports.flatMap(report => entriesOf(report.value)),
        ...problem.constraints.map(({ residual }) => residual),
        ...problem.expectations.map(expectation => expectation.test),
        ...[...problem.initial, ...problem.exact, ...problem.plots].map(item => item.value),
    ]));
    for (const measure of found) {
        within('value' in measure ? [measure.value, ...(measure.kind === 'at' ? measure.point : [])] : []).forEach(inner => found.add(inner));
    }
    return [...found];
}

/** The parts of the boundary that measures are taken over. */
export function measuredParts(problem: Problem): Part[] {
    return measuresOf(problem).flatMap(measure => ('place' in measure && measure.place.kind === 'parts' ? measure.place.parts : []));
}

/** The parameters at which a `where` test changes along a piece. */
function whereCuts(problem: Problem, domain: PlaneDomain, piece: Piece): number[] {
    const tests = problem.boundary.flatMap(rule => (rule.where && rule.parts.some(part => isOnPart(domain, piece, part)) ? [rule.where] : []));
    if (tests.length === 0) {
        return [];
    }
    const coarse = samplesBetween(piece).sort((a, b) => a - b);
    const samples = [coarse[0], ...coarse.slice(1).flatMap((s, i) => evenly(coarse[i], s, Math.ceil(512 / coarse.length)).slice(1))];
    // The two sides of each comparison are followed, since sampling the test itself could miss a short stretch.
    const candidates = subexpressions(tests).flatMap(thresholdOf).map(positionFunction).flatMap(gap => roots(s => gap(boundaryPointAt(piece, s)), samples, 0))
        .sort((a, b) => a - b);
    const apart = (a: number, b: number): boolean => distance(piece.curve.at(a), piece.curve.at(b)) > 1e-7 * domain.size;
    const stops = [samples[0], ...candidates.filter((s, i) => apart(s, candidates[i - 1] ?? samples[0]) && apart(s, samples[samples.length - 1])),
        samples[samples.length - 1]];
    const truths = tests.map(positionFunction);
    const states = stops.slice(1).map((s, i) => truths.map(truth => truth(boundaryPointAt(piece, (stops[i] + s) / 2))).join());
    return stops.slice(1, -1).filter((_, i) => states[i] !== states[i + 1]);
}

/** A smooth expression that is zero where this one steps. */
export function thresholdOf(expr: Expr): Expr[] {
    if (expr.kind !== 'operation') {
        return [];
    }
    const [a, b] = expr.operands;
    return expr.name === 'floor' ? [apply('sin', multiply(constant(Math.PI), a))]
        : expr.name === 'sign' ? [a] : ['less', 'atMost', 'equal'].includes(expr.name) ? [subtract(a, b)] : [];
}
