import type { LineDomain } from '../geometry/line-domain.js';
import { samplesBetween } from '../geometry/loops.js';
import { boundaryPointAt, type Piece } from '../geometry/outline.js';
import type { PlaneDomain } from '../geometry/plane-domain.js';
import { distance, moved, type Vector } from '../geometry/vectors.js';
import type { BoundaryNodes } from './node-set.js';
import { withTwins } from './twins.js';

export type Spacing = (point: Vector) => number;

/**
 * Puts a node at every corner and end, and others where `between` says.
 * @param between the parameters strictly inside a piece, in its direction
 */
export function boundaryNodes(domain: LineDomain | PlaneDomain, between: (piece: Piece, index: number) => number[]): BoundaryNodes {
    const nodes: BoundaryNodes = { points: [], contacts: [], facets: [] };
    if (domain.dimension === 1) {
        domain.patches.forEach(({ sample: { point, normal }, twin = Infinity, seam }, patch) =>
            (twin < patch && !seam ? nodes.contacts[nodes.points.length - 1] : nodes.contacts[nodes.points.push(point) - 1] = []).push({ patch, normal }));
        return withTwins(domain, nodes);
    }
    const known = new Map<Vector, number>(), inner: { s: number; point: Vector }[][] = [];
    const innerOf = (patch: number): (typeof inner)[0] => {
        const piece = domain.patches[patch], { twin = Infinity, seam } = piece;
        return inner[patch] ??= twin > patch ? between(piece, patch).map(s => ({ s, point: piece.curve.at(s) })) : innerOf(twin).toReversed().map(stop => {
            const point = seam && moved(stop.point, seam.shift, -1);
            return point ? { point, s: domain.loops.nearest(point)?.s ?? NaN } : stop;
        });
    };
    domain.patches.forEach((piece, patch) => {
        const stops = [{ s: piece.from, point: piece.start }, ...innerOf(patch), { s: piece.to, point: piece.end }];
        const indices = stops.map(({ s, point }) => {
            const index = known.get(point) ?? nodes.points.push(point) - 1;
            known.set(point, index);
            (nodes.contacts[index] ??= []).push({ patch, normal: boundaryPointAt(piece, s).normal });
            return index;
        });
        indices.slice(1).forEach((end, i) => nodes.facets.push({ patch, start: indices[i], end, from: stops[i].s, to: stops[i + 1].s }));
    });
    return withTwins(domain, nodes);
}

/**
 * Parameters strictly inside a path, one local spacing apart.
 * @param samples parameters from end to end, between which the path is nearly straight
 * @param onSteps told the running number of steps, so that it can stop a runaway
 */
export function spreadAlong(at: (s: number) => Vector, samples: readonly number[], spacing: Spacing,
    fewestSteps: number, onSteps: (steps: number) => void): number[] {
    const stopAt = (s: number): { s: number; point: Vector; h: number } => {
        const point = at(s);
        return { s, point, h: spacing(point) };
    };
    let last = stopAt(samples[0]);
    const [parameters, steps] = [[last.s], [0]];
    const advance = (next: typeof last, depth: number): void => {
        const chord = distance(last.point, next.point);
        if (depth < 48 && chord > 0.31 * Math.min(last.h, next.h)) {
            advance(stopAt((last.s + next.s) / 2), depth + 1);
            advance(next, depth + 1);
            return;
        }
        parameters.push(next.s);
        steps.push(steps[steps.length - 1] + 2 * chord / (last.h + next.h));
        onSteps(steps[steps.length - 1]);
        last = next;
    };
    samples.slice(1).forEach(s => advance(stopAt(s), 0));
    const total = steps[steps.length - 1];
    // The offset keeps round-off, and so the units, from deciding a tie.
    const count = Math.max(fewestSteps, Math.round(total + 0.013));
    let span = 0;
    return Array.from({ length: count - 1 }, (_, i) => {
        const target = total * (i + 1) / count;
        while (steps[span + 1] < target) {
            span++;
        }
        return parameters[span] + (parameters[span + 1] - parameters[span]) * (target - steps[span]) / (steps[span + 1] - steps[span]);
    });
}

/** Enough steps that no facet turns by more than about 45°. */
export function stepsForTurning(piece: Piece): number {
    return piece.curve.straight ? 1 : Math.min(8, Math.ceil(samplesBetween(piece).length / 8));
}
