// Finds an incompressible flow among the equations by their form, whatever the names and the order.
import { divide, field, type FieldTerm, fieldTerms, type Flow, partial, type Problem, type Relation, relationsOf, totalOrder } from '../../language/index.js';
import { highestOrder, termsOf } from '../assembly/structure.js';
import { axes } from '../geometry/vectors.js';
import { along } from '../stencils/functionals.js';

export function slopeTerm(own: number, axis: number, order = 1): FieldTerm {
    return field(own, along(axis, order)) as FieldTerm;
}

function hasSlope(relation: Relation, own: number, axis: number, order = 1): boolean {
    return termsOf(relation, own).some(({ orders, timeOrder }) => timeOrder === 0 && orders[axis] === order && totalOrder(orders) === order);
}

/** One equation of first order constrains a field for each axis, and each of those has an equation of second order with the slope of a further field. */
export function flowOf(problem: Problem): { flow: Flow; constraint: Relation } | undefined {
    const { equations, dimension } = problem, fields = [...problem.fields.keys()], own = axes.slice(0, dimension);
    const constraints = dimension < 2 ? [] : equations.filter(({ residual }) => fieldTerms([residual]).every(({ orders, timeOrder }) => timeOrder === 0 && totalOrder(orders) <= 1));
    const multipliers = fields.filter(one => equations.every(equation => termsOf(equation, one).every(({ orders, timeOrder }) => timeOrder === 0 && totalOrder(orders) <= 1)));
    for (const constraint of constraints) {
        for (const pressure of multipliers.filter(one => highestOrder(termsOf(constraint, one)) < 1)) {
            const pairs = own.flatMap(axis => equations.filter(equation => hasSlope(equation, pressure, axis)).flatMap(equation => fields
                .filter(one => hasSlope(constraint, one, axis) && own.every(other => hasSlope(equation, one, other, 2))).map(one => ({ equation, one }))).slice(0, 1));
            if (new Set(pairs.map(({ one }) => one)).size === dimension && new Set(pairs.map(({ equation }) => equation)).size === dimension) {
                const velocity = pairs.map(({ one }) => one), continuity = { ...constraint, residual: divide(constraint.residual, partial(constraint.residual, slopeTerm(velocity[dimension - 1], dimension - 1))) };
                const floats = relationsOf(problem).every(relation => termsOf(relation, pressure).every(({ orders }) => totalOrder(orders) > 0));
                return { constraint, flow: { velocity, pressure, continuity, floats, radius: problem.axisymmetric?.radius, momentum: pairs.map(({ equation }) => equation) } };
            }
        }
    }
    return undefined;
}
