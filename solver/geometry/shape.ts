import type { Primitive, Shape } from '../../language/index.js';
import type { Patch, Zones } from './domain.js';
import { solidOf } from './primitives.js';
import { vectorBy, type Box, type Vector } from './vectors.js';

/** A point on the edge of a primitive may go either way. */
export function shapeContains(shape: Shape, point: Vector): boolean {
    switch (shape.kind) {
        case 'union': return shapeContains(shape.left, point) || shapeContains(shape.right, point);
        case 'difference': return shapeContains(shape.left, point) && !shapeContains(shape.right, point);
        case 'intersection': return shapeContains(shape.left, point) && shapeContains(shape.right, point);
        default: return solidOf(shape).contains(point);
    }
}

/** The material at a point, or −1 outside the shape. */
export function zoneIn(shape: Shape, zones: Zones | undefined, point: Vector): number {
    return shapeContains(shape, point) ? zones?.(point) ?? 0 : -1;
}

/** A box that holds the shape, though not always tightly. A huge cutter does not enlarge it. */
export function roughBox(shape: Shape): Box {
    if (!('left' in shape)) {
        return solidOf(shape).box;
    }
    const [a, b] = [roughBox(shape.left), roughBox(shape.right)];
    const [lower, upper] = shape.kind === 'union' ? [Math.min, Math.max] : [Math.max, Math.min];
    return shape.kind === 'difference' ? a : { low: vectorBy(axis => lower(a.low[axis], b.low[axis])), high: vectorBy(axis => upper(a.high[axis], b.high[axis])) };
}

/** How far along a patch its sample is: off centre, since a symmetric layout would put something special at the middle. */
export const sampleShare = 0.4656;

/** One for each name of an edge or a face, or one with no name. */
export function sourcesOn(primitive: Primitive, sides: readonly string[]): Patch['sources'] {
    return (sides.length > 0 ? sides : [undefined]).map(side => ({ primitive, side }));
}
