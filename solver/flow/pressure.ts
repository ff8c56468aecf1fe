// On one set of nodes the constraint cannot fix the pressure, so the divergence of the momentum equation takes its place (Henshaw, 1994).
import {
    apply, axisNames, constant, differentiate, divide, dot, type Expr, field, fieldTerms, type Flow, multiply, negate, overRadius, partial, type Problem, substitute, subtract, sum, totalOrder, variable, withoutTerms,
} from '../../language/index.js';
import { derivativeOf } from '../assembly/complete.js';
import { vectorBy } from '../geometry/vectors.js';
import { flowOf, slopeTerm } from './recognise.js';

/** Much less lets a driven cavity leak, and much more roughens the pressure. */
const innerDamping = 6;
/** The factor of a term that must be read, and must change nothing. */
const negligible = 1e-150;

/** The momentum equations, each scaled so that the slope of the pressure has the coefficient 1. */
export function forcesOf({ momentum, pressure }: Flow): Expr[] {
    return momentum.map(({ residual }, axis) => divide(residual, partial(residual, slopeTerm(pressure, axis))));
}

export function viscosityOf(flow: Flow): Expr {
    return negate(partial(forcesOf(flow)[0], slopeTerm(flow.velocity[0], 1, 2)));
}

export function densityOf(flow: Flow): Expr {
    return partial(forcesOf(flow)[0], { ...slopeTerm(flow.velocity[0], 0, 0), timeOrder: 1 });
}

/**
 * The divergence of the forces, less every derivative of the constraint. That cancels the velocity's third derivatives. Where
 * the viscosity depends on the shear some remain, and leaving them out costs an error of second order.
 */
function divergenceOfForces(flow: Flow): Expr {
    const { velocity, continuity } = flow, last = velocity.length - 1, implied = subtract(slopeTerm(velocity[last], last) as Expr, continuity.residual);
    const forces = forcesOf(flow), whole = sum([...forces.map((force, axis) => differentiate(force, axisNames[axis])), overRadius(forces[0], flow.radius)]);
    const reduced = substitute(whole, leaf => {
        if (leaf.kind !== 'field' || leaf.field !== velocity[last] || leaf.orders[last] === 0 || totalOrder(leaf.orders) + leaf.timeOrder < 2) {
            return undefined;
        }
        const inSpace = derivativeOf(implied, vectorBy(axis => leaf.orders[axis] - Number(axis === last)));
        return Array.from({ length: leaf.timeOrder }).reduce((inner: Expr) => differentiate(inner, 't'), inSpace);
    });
    return withoutTerms(reduced, term => velocity.includes(term.field) && totalOrder(term.orders) > (term.timeOrder > 0 ? 0 : 2));
}

/** Along each axis, the coefficient of convection, as the next component's force has it. */
export function carriedMomentum(flow: Flow): Expr[] {
    const { velocity } = flow, forces = forcesOf(flow);
    return velocity.map((_, axis) => (axis + 1) % velocity.length).map((other, axis) => partial(forces[other], slopeTerm(velocity[other], axis)));
}

/** The viscosity over the spacing, and the momentum that is carried: how hard a divergence must be pushed for it to fade within a spacing. */
export function dampingOf(flow: Flow): Expr {
    // Slopes among the coefficients would only make Newton's method harder.
    const rates = [divide(viscosityOf(flow), variable('spacing')), ...carriedMomentum(flow).filter(rate => fieldTerms([rate]).every(({ orders }) => totalOrder(orders) === 0))];
    return apply('sqrt', dot(rates, rates));
}

function dampedEquation(flow: Flow): Expr {
    return subtract(divergenceOfForces(flow), multiply(divide(multiply(constant(innerDamping), dampingOf(flow)), variable('spacing')), flow.continuity.residual));
}

/** A projection solves only for the Laplacian, but reads the divergence, and what else it may predict the pressure by. */
function projectedEquation(flow: Flow, predicts: boolean): Expr {
    return subtract(predicts ? divergenceOfForces(flow) : sum([...flow.velocity.map((_, axis) => slopeTerm(flow.pressure, axis, 2) as Expr), overRadius(slopeTerm(flow.pressure, 0) as Expr, flow.radius)]), multiply(constant(negligible), flow.continuity.residual));
}

/** The same problem, with an equation for the pressure if it is a flow. */
export function withPressureEquation(problem: Problem): Problem {
    const { flow, constraint } = flowOf(problem) ?? {}, { scheme, predictor } = problem.solve.options;
    if (!flow) {
        return problem;
    }
    const equation = scheme === 'projection' ? projectedEquation(flow, predictor === 'poisson') : dampedEquation(flow);
    // This keeps a place on the diagonal at which the level can be held.
    const residual = flow.floats ? subtract(equation, multiply(constant(negligible), field(flow.pressure))) : equation;
    return { ...problem, flow, equations: problem.equations.map(one => (one === constraint ? { ...one, residual } : one)) };
}
