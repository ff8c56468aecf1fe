import { type Expr, primitivesOf, type Part, type Primitive, type Shape } from '../../language/index.js';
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
    /** The material that it bounds. */
    zone: number;
    /** The patch that it is joined to: the other side of an interface, or of a periodic seam. */
    twin?: number;
    /** Of a seam: the way from here to the twin. The nodes of the side that `follows` are copies. */
    seam?: { shift: Vector; follows: boolean };
}

/** The number of the material at a point, with the tests that tell the materials apart. */
export type Zones = ((point: Vector) => number) & { steps: readonly Expr[] };

export function isInterface({ twin, seam }: Patch): boolean {
    return twin !== undefined && !seam;
}

/** What more than its shape cuts a domain's boundary. */
export interface Cuts {
    /** Other shapes, at whose edges the patches must end. */
    markers?: readonly Shape[];
    /** In 3D, anything more that must be the same on all of a patch. */
    mark?: (patch: Patch, tolerance: number) => string;
    /** They may change only at the edges of the markers. Each material is then bounded by patches of its own. */
    zones?: Zones;
}

export interface DomainOf<P extends Patch> {
    patches: readonly P[];
    /** Absent where there is one material. */
    zones?: Zones;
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

/** Gives nothing for an empty shape. */
export function buildDomain(shape: Shape, dimension: number, { markers = [], mark, zones }: Cuts = {}): Domain | undefined {
    const { low, high } = roughBox(shape);
    // The second term is the round-off of coordinates far from the origin.
    const tolerance = 1e-10 * distance(low, high) + 4e-15 * Math.max(length(low), length(high));
    const primitives = [...new Set([shape, ...markers].flatMap(primitivesOf))];
    if (dimension !== 2) {
        const domain = dimension === 1 ? new LineDomain(shape, primitives, tolerance, zones)
            : new SpaceDomain(shape, primitives, tolerance, mark && (patch => mark(patch, tolerance)), zones);
        return domain.patches.length > 0 ? domain : undefined;
    }
    const pieces = outlineOf(shape, primitives, tolerance, zones);
    return pieces.length > 0 ? new PlaneDomain(pieces, tolerance, zones) : undefined;
}

/** Whether a point is in the domain or on its boundary. The margin lets a boundary point be typed with five digits. */
export function covers(domain: Domain, point: Vector, margin = 1e-5 * domain.size): boolean {
    return domain.contains(point) || domain.nearestBoundary(point, margin) !== undefined;
}

/** `rest` depends on the other statements, and is left to the caller. Of an interface, a shape has the side that is within it. */
export function isOnPart(domain: Pick<Domain, 'tolerance'>, patch: Patch, part: Part): boolean {
    const { sources, sample: { point, normal } } = patch;
    if (part.kind !== 'shape') {
        return !isInterface(patch);
    }
    const own = primitivesOf(part.shape);
    const [before, beyond] = [-1, 1].map(side => moved(point, normal, side * 8 * domain.tolerance));
    return sources.some(({ primitive, side }) => own.includes(primitive) && (part.side === undefined || side === part.side))
        && shapeContains(part.shape, before) !== shapeContains(part.shape, beyond) && (!isInterface(patch) || shapeContains(part.shape, before));
}
