// The edge of a step that is written as a comparison, such as `x < 0.5`, as shapes.
import { add, axisNames, differentiate, type Expr, multiply, type Problem, type Shape, type SourceRange, subtract, Uses } from '../../language/index.js';
import { positionFunction } from '../expressions/known.js';
import { thresholdOf } from '../geometry/boundary.js';
import { evenly, roots } from '../geometry/roots.js';
import { roughBox } from '../geometry/shape.js';
import { between, type Box, distance, inner, length, moved, rightOf, unit, vector, type Vector } from '../geometry/vectors.js';

/** Nothing unless it is a straight line or a circle; in 3D a ball, or a plane along the axes. On a line any will do. */
export function edgesOfStep(step: Expr, { domain, dimension }: Problem, range: SourceRange): Shape[] | undefined {
    const box = roughBox(domain.shape), size = distance(box.low, box.high);
    if (step.uses & ~(Uses.space | Uses.jump)) {
        return undefined;
    }
    if (dimension === 1) {
        const gap = positionFunction(thresholdOf(step)[0]);
        return roots(x => gap({ point: [x, 0, 0] }), evenly(box.low[0], box.high[0], 4000), 0).map(x => ({ range, kind: 'interval', low: [x], high: [box.high[0] + size] }));
    }
    const shapes = levelsOf(thresholdOf(step)[0]).map(level => zeroOf(level, box, dimension, range));
    return shapes.includes(undefined) ? undefined : shapes.flatMap(found => found ?? []);
}

/** Simpler expressions that between them vanish wherever this one does. */
function levelsOf(gap: Expr): Expr[] {
    const [side, bound] = gap.kind === 'operation' && gap.name === 'subtract' ? gap.operands.toSorted((a, b) => Number(a.kind === 'constant') - Number(b.kind === 'constant')) : [];
    return side?.kind !== 'operation' || bound.kind !== 'constant' ? [gap] : side.name === 'sqrt' ? [subtract(side.operands[0], multiply(bound, bound))]
        : side.name === 'abs' ? [subtract(side.operands[0], bound), add(side.operands[0], bound)] : [gap];
}

function zeroOf(level: Expr, box: Box, dimension: number, range: SourceRange): Shape[] | undefined {
    const names = axisNames.slice(0, dimension), slopes = names.map(name => differentiate(level, name)), bends = slopes.flatMap(slope => names.map(name => differentiate(slope, name)));
    const [bend] = bends, middle = between(box.low, box.high, 0.5), reach = 2 * distance(box.low, box.high), flat = (point: Vector): number[] => point.slice(0, dimension);
    if (level.uses & Uses.jump || bend.kind !== 'constant' || bends.some((one, k) => one.kind !== 'constant' || one.value !== (k % (dimension + 1) === 0 ? bend.value : 0))) {
        return undefined;
    }
    const [value, ...rises] = [level, ...slopes].map(expr => positionFunction(expr)({ point: middle })), slope = vector(rises);
    if (bend.value !== 0) {
        const radius = Math.sqrt(inner(slope, slope) / bend.value ** 2 - 2 * value / bend.value);
        return radius > 0 ? [{ range, kind: dimension === 2 ? 'disk' : 'ball', center: flat(moved(middle, slope, -1 / bend.value)), radii: names.map(() => radius) }] : [];
    }
    const foot = moved(middle, unit(slope), -value / length(slope)), axis = slope.findIndex(part => Math.abs(part) === length(slope));
    if (axis >= 0) {
        const place = -positionFunction(level)({ point: [0, 0, 0] }) / slope[axis];
        return [{ range, kind: dimension === 2 ? 'rectangle' : 'box', low: flat(moved(foot, [1, 1, 1], -reach)).with(axis, place), high: flat(moved(foot, [1, 1, 1], reach)) }];
    }
    return dimension === 3 ? undefined : [{ range, kind: 'polygon', points: [[-1, 0], [1, 0], [1, 1], [-1, 1]].map(([along, out]) => flat(moved(moved(foot, rightOf(slope), along * reach), unit(slope), out * reach))) }];
}
