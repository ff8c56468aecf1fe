import { multiply } from '../algebra/arithmetic.js';
import { substitute } from '../algebra/differentiate.js';
import { constant, variable } from '../algebra/expression.js';
import { coordinateSystems } from '../catalogue/statements.js';
import type { Primitive, Problem } from '../problem.js';
import { primitivesOf } from '../shapes.js';
import { isCoordinates } from '../syntax/generated/ast.js';
import { quotedList, suggestion } from '../wording.js';
import type { Space } from './calculus.js';
import type { Context } from './context.js';
import { lowerDomain } from './shapes.js';

export function lowerCoordinates(context: Context): Problem['axisymmetric'] {
    const [statement] = context.all(isCoordinates), systems = Object.keys(coordinateSystems);
    return !statement || statement.system === 'cartesian' ? undefined : context.once(statement, statement, () => {
        if (!systems.includes(statement.system)) {
            context.fail([statement, 'system'], `Unknown coordinates '${statement.system}'.${suggestion(statement.system, systems) || ` They must be ${quotedList(systems)}.`}`, 'unknown-name');
        }
        if (context.dimension !== 2) {
            context.fail(statement, `'axisymmetric' turns a 2D domain about the y axis, but this one is ${context.dimension}D.`, 'dimension');
        }
        return { range: context.rangeOf(statement), radius: multiply(constant(1 / widthOf(primitivesOf(lowerDomain(context, statement))[0])), variable('x')) };
    });
}

export function spaceOf(context: Context): Space {
    return { dimension: context.dimension, radius: lowerCoordinates(context)?.radius };
}

/** Only its order of magnitude matters. */
function widthOf(shape: Primitive): number {
    const spread = (places: readonly number[]): number => places.reduce((a, b) => Math.max(a, b)) - places.reduce((a, b) => Math.min(a, b));
    if (shape.kind === 'curve') {
        return spread([0, 0.2, 0.45, 0.7, 0.9].map(share => substitute(shape.position[0], leaf => (leaf.kind === 'variable' ? constant(shape.from + share * (shape.to - shape.from)) : undefined)))
            .map(place => (place.kind === 'constant' ? place.value : 0))) || 1;
    }
    return 'low' in shape ? shape.high[0] - shape.low[0] : 'radii' in shape ? shape.radii[0] : 'points' in shape ? spread(shape.points.map(([x]) => x)) || 1 : 'figure' in shape ? shape.figure.size : 1;
}
