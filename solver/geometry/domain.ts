import { primitivesOf, type Part, type Primitive, type Shape } from '../../language/index.js';
import { LineDomain } from './line-domain.js';
import { outlineOf } from './outline.js';
import { PlaneDomain } from './plane-domain.js';
import { roughBox, shapeContains } from './shape.js';
import { SpaceDomain } from './space-domain.js';
import { distance, length, moved, type Box, type Vector } from './vectors.js';

/** A point of the boundary with its outward normal. */
export interface BoundaryPoint {
    point: Vector;
    normal: Vector;
}

/** A smooth stretch of the boundary that no other shape's edge interrupts, so one condition holds on all of it. */
export interface Patch {
    /** The primitives on whose edge it lies. */
    sources: { primitive: Primitive; side?: string }[];
    /** Somewhere well inside it. */
    sample: BoundaryPoint;
}

export interface DomainOf<P extends Patch> {
    patches: readonly P[];
    box: Box;
    /** The diagonal of the box. */
    size: number;
    /** Points closer than this are the same. */
    tolerance: number;
    /** Its length, area or volume. */
    volume: number;
    /** A point on the boundary may go either way. */
    contains(point: Vector): boolean;
    /** The nearest point of the boundary, if it is nearer than `limit`. */
    nearestBoundary(point: Vector, limit?: number): BoundaryPoint | undefined;
    /** The shares of the way along a segment at which it meets the boundary, in any order. */
    crossings(from: Vector, to: Vector): number[];
}

export type Domain = LineDomain | PlaneDomain | SpaceDomain;

/**
 * Gives nothing for an empty shape.
 * @param markers other shapes, at whose edges the patches must end
 * @param mark in 3D, anything more that must be the same on all of a patch
 */
export function buildDomain(shape: Shape, dimension: number, markers: readonly Shape[] = [],
    mark: (patch: Patch, tolerance: number) => string = () => ''): Domain | undefined {
    const { low, high } = roughBox(shape);
    // The second term is the round-off of coordinates far from the origin.
    const tolerance = 1e-10 * distance(low, high) + 4e-15 * Math.max(length(low), length(high));
    const primitives = [...new Set([shape, ...markers].flatMap(primitivesOf))];
    if (dimension !== 2) {
        const domain = dimension === 1 ? new LineDomain(shape, primitives, tolerance)
            : new SpaceDomain(shape, primitives, tolerance, patch => mark(patch, tolerance));
        return domain.patches.length > 0 ? domain : undefined;
    }
    const pieces = outlineOf(shape, primitives, tolerance);
    return pieces.length > 0 ? new PlaneDomain(pieces, tolerance) : undefined;
}

/** Whether a point is in the domain or on its boundary. The margin lets a boundary point be typed with five digits. */
export function covers(domain: Domain, point: Vector, margin = 1e-5 * domain.size): boolean {
    return domain.contains(point) || domain.nearestBoundary(point, margin) !== undefined;
}

/** `rest` depends on the other statements, and is left to the caller. */
export function isOnPart(domain: Pick<Domain, 'tolerance'>, { sources, sample: { point, normal } }: Patch, part: Part): boolean {
    if (part.kind !== 'shape') {
        return true;
    }
    const own = primitivesOf(part.shape);
    const [before, beyond] = [-1, 1].map(side => moved(point, normal, side * 8 * domain.tolerance));
    return sources.some(({ primitive, side }) => own.includes(primitive) && (part.side === undefined || side === part.side))
        && shapeContains(part.shape, before) !== shapeContains(part.shape, beyond);
}
