import { add, apply, constant, dot, multiply, variable, type Expr, type Plane, type Point, type Primitive, type Shape } from '../../language/index.js';
import type { Body } from './bodies.js';
import { solidOf } from './primitives.js';
import { outlineFigure, straight, type Stroke } from './strokes.js';
import { axes, between, difference, distance, unit, vector } from './vectors.js';

/** The two axes that lie in a plane, in order. */
export function axesOf({ axis }: Plane): number[] {
    return axes.filter(other => other !== axis);
}

/** What a plane cuts from a 3D shape, as a 2D shape in the other two coordinates. Nothing if it misses. */
export function sectionOf(shape: Shape, plane: Plane): Shape | undefined {
    if ('left' in shape) {
        const [left, right] = [sectionOf(shape.left, plane), sectionOf(shape.right, plane)];
        return left && right ? { kind: shape.kind, left, right } : shape.kind === 'union' ? left ?? right : shape.kind === 'difference' ? left : undefined;
    }
    const { axis, position } = plane;
    const flat = (point: Point): number[] => axesOf(plane).map(other => point[other]);
    const { range } = shape;
    const { low, high } = solidOf(shape).box;
    const margin = 1e-10 * distance(low, high);
    if (position <= low[axis] + margin || position >= high[axis] - margin) {
        return undefined;
    }
    if (shape.kind === 'file') {
        return tiledSection(shape, plane, flat);
    }
    if (shape.kind === 'ball') {
        const radius = Math.sqrt(shape.radii[0] ** 2 - (position - shape.center[axis]) ** 2);
        return { range, kind: 'disk', center: flat(shape.center), radii: [radius, radius] };
    }
    return shape.kind === 'cylinder' ? cylinderSection(shape, plane, flat) : { range, kind: 'rectangle', low: flat(low), high: flat(high) };
}

/** A level that a vertex lies on counts as below it, so that the cuts of neighbouring triangles always meet. */
function tiledSection(shape: Primitive & { kind: 'file' }, { axis, position }: Plane, flat: (point: Point) => number[]): Shape | undefined {
    const tiles = (solidOf(shape) as Body).faces.flatMap(face => ('tiles' in face ? face.tiles : []));
    const strokes = tiles.flatMap(({ corners }): Stroke[] => {
        const ends = corners.flatMap((corner, k) => {
            const [low, high] = [corner, corners[(k + 1) % 3]].sort((a, b) => a[axis] - b[axis]);
            return low[axis] < position && high[axis] >= position ? [flat(between(low, high, (position - low[axis]) / (high[axis] - low[axis])))] : [];
        });
        return ends.length === 2 ? [straight(ends[0], ends[1], [])] : [];
    });
    return strokes.length < 3 ? undefined : { range: shape.range, kind: 'file', figure: outlineFigure(strokes, `${shape.figure.stamp} ${axis} ${position}`) };
}

function cylinderSection({ range, radius, ...ends }: Primitive & { kind: 'cylinder' }, { axis, position }: Plane, flat: (point: Point) => number[]): Shape {
    const [from, to] = [vector(ends.from), vector(ends.to)];
    const [direction, height] = [unit(difference(to, from)), distance(from, to)];
    const [rise, run, offset] = [direction[axis], Math.hypot(...flat(direction)), position - from[axis]];
    if (run < 1e-7) {
        return { range, kind: 'disk', center: flat(from), radii: [radius, radius] };
    }
    // Coordinates in the plane from below the base: `a` along the shadow of the axis, `b` across it.
    const [[originX, originY], [cos, sin]] = [flat(from), flat(direction).map(part => part / run)];
    const strip = (half: number): Shape => {
        const [first, last] = [0, height].map(along => (along - offset * rise) / run);
        return { range, kind: 'polygon', points: [[first, -half], [last, -half], [last, half], [first, half]]
            .map(([a, b]) => [originX + a * cos - b * sin, originY + a * sin + b * cos]) };
    };
    if (Math.abs(rise) < 1e-4) {
        return strip(Math.sqrt(Math.max(radius ** 2 - offset ** 2, 1e-12 * radius ** 2)));
    }
    const a = add(constant(offset * run / rise), multiply(constant(radius / Math.abs(rise)), apply('cos', variable('s'))));
    const b = multiply(constant(radius), apply('sin', variable('s')));
    const coordinate = (origin: number, alongA: number, alongB: number): Expr => add(constant(origin), dot([a, b], [constant(alongA), constant(alongB)]));
    return { kind: 'intersection', left: strip(2 * radius),
        right: { range, kind: 'curve', position: [coordinate(originX, cos, -sin), coordinate(originY, sin, cos)], from: 0, to: 2 * Math.PI } };
}
