import { nearestOnFace } from '../geometry/bodies.js';
import { BoxTree } from '../geometry/box-tree.js';
import { chordCrossing } from '../geometry/curve.js';
import { type Domain, isInterface } from '../geometry/domain.js';
import type { Arc } from '../geometry/loops.js';
import { boundaryPointAt } from '../geometry/outline.js';
import type { PlaneDomain } from '../geometry/plane-domain.js';
import { surfacePoints } from '../geometry/space-quadrature.js';
import { angleBetween, boxAround, distance, inner, moved, opposite, type Box, type Vector } from '../geometry/vectors.js';
import type { Spacing } from './boundary-nodes.js';
import type { CornerNeed } from './corners.js';

/** A place that asks for a spacing of `floor`, growing with the distance from it. */
export interface Demand {
    box: Box;
    floor: number;
}

/** How finely features are resolved. */
export interface Detail {
    /** The spacing on a curve, over its radius. */
    curvature: number;
    /** The same round a hole, where the field's own pole lies only a radius away. At 0.12 the flux there is 1% off. */
    hollow: number;
    /** Nodes across a narrow place. */
    across: number;
}

/** How fast the spacing grows with the distance from a demand. From 0.2 up, stencils grow lopsided and errors jump. */
const gradingSlope = 0.15;

/** Sets how much of the domain is eased toward singular corners, and the power of the distance there. */
const [easedShare, easingPower] = [0.5, 0.85];

export function demandAt(point: Vector, floor: number): Demand {
    return { box: { low: point, high: point }, floor };
}

/** A stencil in 3D spans fewer spacings, and so bears a steeper slope. */
export function usualSlope(dimension: number): number {
    return dimension === 3 ? 0.25 : gradingSlope;
}

export function gradedSpacing(base: Spacing, demands: readonly Demand[], dimension = 2, slope = usualSlope(dimension)): Spacing {
    if (demands.length === 0) {
        return base;
    }
    const tree = new BoxTree(demands);
    return point => tree.cheapest(point, slope, demand => demand.floor + slope * distance(demand.box.low, point), base(point));
}

/**
 * Shrinks the spacing as a power of the distance to the nearest singular corner. A fixed slope alone leaves
 * stencils that reach almost to the corner, and an error that falls little as the nodes are refined.
 */
export function easedSpacing(base: Spacing, domain: Domain, corners: readonly CornerNeed[]): Spacing {
    if (corners.length === 0) {
        return base;
    }
    const reach = Math.sqrt(easedShare * domain.volume / corners.reduce((total, corner) => total + corner.angle, 0));
    // The offset leaves the corner itself to the fixed slope.
    const tree = new BoxTree(corners.map(({ point, refinement }) => demandAt(point, Math.max(base(point) / gradingSlope, reach) / refinement)));
    return point => base(point) * (tree.cheapest(point, 1, corner => corner.floor + distance(corner.box.low, point), reach) / reach) ** easingPower;
}

/** What tight curves, short edges and narrow places need, where the base spacing does not give it. */
export function featureDemands(domain: Domain, base: Spacing, detail: Detail): Demand[] {
    const demands: Demand[] = [];
    const ask = (point: Vector, floor: number): void => {
        if (floor < base(point)) {
            demands.push(demandAt(point, Math.max(floor, 1e-7 * domain.size)));
        }
    };
    if (domain.dimension === 1) {
        domain.intervals.forEach(([from, to]) => [0, 0.25, 0.5, 0.75, 1].forEach(share => ask([from + share * (to - from), 0, 0], (to - from) / (4 * detail.across))));
        return demands;
    }
    if (domain.dimension === 3) {
        // Nodes cost far more here, so features get fewer, and a thin wall only so many.
        for (const { point, normal, patch, radius } of surfacePoints(domain, 2 * base(domain.patches[0].sample.point))) {
            const { flipped, sheet } = domain.patches[patch], least = 'tiles' in sheet.face ? base(point) / 3 : 0;
            const depth = domain.chords(point, opposite(normal), true).find(({ exit }) => exit.along > 100 * domain.tolerance)?.exit;
            const facing = depth && Math.abs(inner(nearestOnFace(depth.face, moved(point, normal, -depth.along)).normal, normal)) > 0.8;
            ask(point, Math.min(Math.max(least, Math.min(0.5, 3 * (flipped || isInterface(domain.patches[patch]) ? detail.hollow : detail.curvature)) * radius),
                facing ? Math.max(depth.along / (detail.across / 2), Math.min(base(point) / 2, depth.along / 2.2)) : Infinity));
        }
        return demands;
    }
    const lengths = domain.patches.map(() => 0);
    const turningOf = (arc: Arc): number => angleBetween(arc.curve.velocity(arc.from), arc.curve.velocity(arc.to));
    const holes = domain.loops.arcs.reduce((total, arc) => total - Math.min(0, turningOf(arc)), 0) / (2 * Math.PI);
    // Many holes share the nodes that a few would get.
    const hollow = Math.min(Math.max(0.2, detail.curvature), detail.hollow * Math.max(1, Math.sqrt(holes / 4)));
    for (const arc of domain.loops.arcs) {
        const chord = distance(arc.start, arc.end);
        const middle = arc.curve.at((arc.from + arc.to) / 2);
        const turning = turningOf(arc);
        lengths[arc.stretch] += chord;
        if (Math.abs(turning) > 1e-3) {
            // A cusp has no radius at all, and is graded as a corner instead.
            ask(middle, Math.max((turning < 0 ? hollow : detail.curvature) * chord / Math.abs(turning),
                Math.min(base(middle) / 100, distance(arc.curve.box.low, arc.curve.box.high) / 200)));
        }
        askAcross(domain, arc, base, detail.across, ask);
    }
    domain.patches.forEach(({ start, end }, index) => [start, end].forEach(point => ask(point, 1.4 * lengths[index])));
    return demands;
}

/** Walks an arc, and asks for enough nodes between it and any wall that faces it. */
function askAcross(domain: PlaneDomain, arc: Arc, base: Spacing, across: number, ask: (point: Vector, floor: number) => void): void {
    const chord = distance(arc.start, arc.end);
    for (let share = 0; share <= 1;) {
        const { point, normal } = boundaryPointAt(arc, arc.from + share * (arc.to - arc.from));
        const h = base(point);
        // A wedge or a cusp narrows to nothing, and cannot be followed all the way.
        const width = thickness(domain, arc, point, normal, across * h), least = Math.min(h, domain.volume / domain.size / across) / 30;
        const isEven = (): boolean => [-1, 1].some(way => {
            const beside = boundaryPointAt(arc, arc.from + (share + way * Math.min(1, h / chord)) * (arc.to - arc.from));
            return Math.abs(thickness(domain, arc, beside.point, beside.normal, h) / width - 1) < 0.1;
        });
        const floor = width < 4 * least && isEven() ? width / 4 : Math.max(width / across, least);
        ask(point, floor);
        share += Math.max(2 * Math.min(floor, h) / chord, 1e-4);
    }
}

/** The distance to a facing wall straight across the domain, if there is one within `reach`. */
function thickness(domain: PlaneDomain, own: Arc, point: Vector, normal: Vector, reach: number): number {
    let least = Infinity;
    const far = moved(point, normal, -reach);
    for (const arc of domain.loops.tree.overlapping(boxAround([point, far]), domain.tolerance)) {
        const hit = chordCrossing(point, far, arc.start, arc.end);
        if (hit && domain.patches[arc.stretch].zone === domain.patches[own.stretch].zone && inner(boundaryPointAt(arc, (arc.from + arc.to) / 2).normal, normal) < -0.8 && distance(hit, point) > 8 * domain.tolerance) {
            least = Math.min(least, distance(hit, point));
        }
    }
    return least;
}
