/** A point or a direction. Axes that the problem lacks hold zero, so one code serves every dimension. */
export type Vector = readonly [number, number, number];

/** Many points, as an array for each of the three axes. */
export type Cloud = readonly [Float64Array, Float64Array, Float64Array];

export interface Box {
    low: Vector;
    high: Vector;
}

export const axes = [0, 1, 2] as const;

export function vector(coordinates: readonly number[]): Vector {
    return [coordinates[0], coordinates[1] ?? 0, coordinates[2] ?? 0];
}

export function byAxis<T>(make: (axis: number) => T): [T, T, T] {
    return [make(0), make(1), make(2)];
}

/** Apart from `byAxis`, whose arrays have held objects, so that V8 would box every number in them. */
export function vectorBy(make: (axis: number) => number): Vector {
    return [make(0), make(1), make(2)];
}

export function difference(a: Vector, b: Vector): Vector {
    return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

/** `point + distance * direction` */
export function moved(point: Vector, direction: Vector, distance: number): Vector {
    return [point[0] + distance * direction[0], point[1] + distance * direction[1], point[2] + distance * direction[2]];
}

/** Keeps a share within 0..1. */
export function clamp(share: number): number {
    return Math.min(1, Math.max(0, share));
}

/** Exact at both ends. */
export function between(a: Vector, b: Vector, share: number): Vector {
    return share < 0.5 ? moved(a, difference(b, a), share) : moved(b, difference(a, b), 1 - share);
}

export function inner(a: Vector, b: Vector): number {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The z component of the cross product. */
export function turn(a: Vector, b: Vector): number {
    return a[0] * b[1] - a[1] * b[0];
}

/** From a to b in the plane, counter-clockwise, from −π to π. */
export function angleBetween(a: Vector, b: Vector): number {
    return Math.atan2(turn(a, b), inner(a, b));
}

export function length(a: Vector): number {
    return Math.sqrt(inner(a, a));
}

export function distance(a: Vector, b: Vector): number {
    return length(difference(a, b));
}

export function unit(a: Vector): Vector {
    const size = length(a);
    return [a[0] / size, a[1] / size, a[2] / size];
}

export function opposite(a: Vector): Vector {
    return [-a[0], -a[1], -a[2]];
}

/** The unit vector to the right of a direction in the plane. */
export function rightOf(direction: Vector): Vector {
    return unit([direction[1], -direction[0], 0]);
}

export function boxAround(points: readonly Vector[]): Box {
    const low: [number, number, number] = [Infinity, Infinity, Infinity], high: typeof low = [-Infinity, -Infinity, -Infinity];
    for (const point of points) {
        for (let axis = 0; axis < 3; axis++) {
            low[axis] = Math.min(low[axis], point[axis]);
            high[axis] = Math.max(high[axis], point[axis]);
        }
    }
    return { low, high };
}

export function distanceToBox({ low, high }: Box, point: Vector): number {
    const x = Math.max(0, low[0] - point[0], point[0] - high[0]);
    const y = Math.max(0, low[1] - point[1], point[1] - high[1]);
    const z = Math.max(0, low[2] - point[2], point[2] - high[2]);
    return Math.sqrt(x * x + y * y + z * z);
}

export function cloudOf(points: readonly Vector[]): Cloud {
    return byAxis(axis => {
        const coordinates = new Float64Array(points.length);
        for (let i = 0; i < points.length; i++) {
            coordinates[i] = points[i][axis];
        }
        return coordinates;
    });
}

export function pointAt(cloud: Cloud, index: number): Vector {
    return [cloud[0][index], cloud[1][index], cloud[2][index]];
}

export function gather(values: Float64Array, indices: ArrayLike<number>): Float64Array {
    const gathered = new Float64Array(indices.length);
    for (let i = 0; i < indices.length; i++) {
        gathered[i] = values[indices[i]];
    }
    return gathered;
}

export function gatherCloud(cloud: Cloud, indices: ArrayLike<number>): Cloud {
    return byAxis(axis => gather(cloud[axis], indices));
}

export function cross(a: Vector, b: Vector): Vector {
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Two unit vectors square to a unit vector and to each other. */
export function tangentsOf(normal: Vector): [Vector, Vector] {
    const first = unit(cross(Math.abs(normal[1]) < 0.613 ? [0, 1, 0] : [1, 0, 0], normal));
    return [first, cross(normal, first)];
}

/** The direction at an angle from the first of two tangents, toward the second. */
export function around([first, second]: readonly Vector[], angle: number): Vector {
    return moved(moved([0, 0, 0], first, Math.cos(angle)), second, Math.sin(angle));
}

export function boxesMeet(a: Box, b: Box, margin: number): boolean {
    return axes.every(axis => a.low[axis] <= b.high[axis] + margin && b.low[axis] <= a.high[axis] + margin);
}
