import { axisNames, subexpressions, type Expr, type Shape } from '../../language/index.js';
import type { BoundaryPoint } from '../geometry/domain.js';
import { shapeContains } from '../geometry/shape.js';
import { scalarFunction } from './compile.js';

export function axisOf(leaf: Expr): number {
    return leaf.kind === 'variable' ? (axisNames as readonly string[]).indexOf(leaf.name) : -1;
}

export function isSpacing(leaf: Expr): boolean {
    return leaf.kind === 'variable' && leaf.name === 'spacing';
}

/** An expression of position alone, or of the normal too, as a function. */
export function positionFunction(expr: Expr): (at: Pick<BoundaryPoint, 'point'> & Partial<BoundaryPoint>) => number {
    return scalarFunction(expr, leaf => {
        if (leaf.kind === 'inside') {
            return at => Number(shapeContains(leaf.shape, at.point));
        }
        const axis = axisOf(leaf);
        return leaf.kind === 'normal' ? at => at.normal?.[leaf.axis] ?? NaN : at => at.point[axis];
    });
}

/** The regions that expressions test with `inside`. */
export function regionsIn(exprs: readonly Expr[]): Shape[] {
    return subexpressions(exprs).flatMap(expr => (expr.kind === 'inside' ? [expr.shape] : []));
}
