import { between, clamp, cross, difference, distance, inner, length, moved, type Vector } from './vectors.js';

export type Triangle = readonly [Vector, Vector, Vector];

/** Its normal times its area. */
export function areaOf([a, b, c]: Triangle): Vector {
    return moved([0, 0, 0], cross(difference(b, a), difference(c, a)), 0.5);
}

/** The point with these shares of the second and third corners. */
export function pointOf([a, b, c]: Triangle, second = 1 / 3, third = 1 / 3): Vector {
    return moved(moved(a, difference(b, a), second), difference(c, a), third);
}

export function nearestOnTriangle(corners: Triangle, normal: Vector, point: Vector): Vector {
    let best = moved(point, normal, -inner(difference(point, corners[0]), normal)), least = Infinity;
    for (let k = 0; k < 3; k++) {
        const from = corners[k], side = difference(corners[(k + 1) % 3], from), offset = difference(point, from);
        if (inner(cross(side, offset), normal) < 0) {
            const foot = moved(from, side, clamp(inner(offset, side) / inner(side, side))), gap = distance(foot, point);
            [best, least] = gap < least ? [foot, gap] : [best, least];
        }
    }
    return best;
}

/**
 * Where a line meets it, in lengths of its direction, or NaN (Möller and Trumbore, 1997).
 * @param slack by what share the triangle is taken larger
 */
export function hitOnTriangle([a, b, c]: Triangle, origin: Vector, direction: Vector, slack: number): number {
    const bx = b[0] - a[0], by = b[1] - a[1], bz = b[2] - a[2], cx = c[0] - a[0], cy = c[1] - a[1], cz = c[2] - a[2], x = origin[0] - a[0], y = origin[1] - a[1], z = origin[2] - a[2];
    const px = direction[1] * cz - direction[2] * cy, py = direction[2] * cx - direction[0] * cz, pz = direction[0] * cy - direction[1] * cx;
    const inverse = 1 / (bx * px + by * py + bz * pz), second = (x * px + y * py + z * pz) * inverse;
    if (!(second >= -slack && second <= 1 + slack)) {
        return NaN;
    }
    const qx = y * bz - z * by, qy = z * bx - x * bz, qz = x * by - y * bx, third = (direction[0] * qx + direction[1] * qy + direction[2] * qz) * inverse;
    return third >= -slack && second + third <= 1 + slack ? (cx * qx + cy * qy + cz * qz) * inverse : NaN;
}

export function longestSide([a, b, c]: Triangle): number {
    return Math.max(distance(a, b), distance(b, c), distance(c, a));
}

/** Halves it across its longest side, again and again, while `isLarge` says so. */
export function subdivided(whole: Triangle, isLarge: (part: Triangle) => boolean): Triangle[] {
    const parts: Triangle[] = [];
    for (const pending = [whole]; pending.length > 0;) {
        const part = pending.pop() as Triangle, longest = longestSide(part), k = [0, 1, 2].findIndex(first => length(difference(part[first], part[(first + 1) % 3])) >= longest * (1 - 1e-12));
        const [from, to, apex] = [0, 1, 2].map(step => part[(k + step) % 3]), middle = between(from, to, 0.5);
        if (isLarge(part)) {
            pending.push([from, middle, apex], [middle, to, apex]);
        } else {
            parts.push(part);
        }
    }
    return parts;
}

/** In a list of three corners for each triangle, the place of the corner that follows one. */
export function nextCorner(at: number): number {
    return at % 3 === 2 ? at - 2 : at + 1;
}
