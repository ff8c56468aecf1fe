// The conditions of a flow, with the one that its pressure needs.
import { add, axisNames, type BoundaryRule, constant, differentiate, divide, dot, type Expr, field, type FieldTerm, type Flow, isConstant, multiply, negate, normal, partial, type Problem, type Relation, substitute, subtract, sum, totalOrder, withoutTerms } from '../../language/index.js';
import { redundantIn, tangentialTriple } from '../assembly/slots.js';
import { termsOf } from '../assembly/structure.js';
import type { Geometry } from '../geometry/boundary.js';
import { vectorBy } from '../geometry/vectors.js';
import { dampingOf, forcesOf, viscosityOf } from './pressure.js';
import { slopeTerm } from './recognise.js';

const wallDamping = 2;

function isOnFlow(condition: Relation, { velocity, pressure }: Flow): boolean {
    return [...velocity, pressure].some(own => termsOf(condition, own).length > 0);
}

/** The normal momentum equation, with the viscous term as a curl of a curl (Orszag and others, 1986). */
function normalForce(flow: Flow): Expr {
    const last = (leaf: FieldTerm, axis: number): Expr => (flow.radius ? subtract(leaf as Expr, differentiate(flow.continuity.residual, axisNames[axis])) : sum(flow.velocity.flatMap((other, k) => (k === axis ? []
        : [negate(field(other, vectorBy(one => leaf.orders[one] - Number(one === axis) + Number(one === k))))]))));
    return dot(forcesOf(flow).map((force, axis) => substitute(force, leaf => (leaf.kind === 'field' && leaf.field === flow.velocity[axis] && leaf.orders[axis] === 2 ? last(leaf, axis) : undefined))),
        flow.velocity.map((_, axis) => normal(axis)));
}

/**
 * Where the conditions hold the pressure, that part of them gives its value, and the constraint takes its place among the velocity's.
 * @param isFull the file gives one for the pressure as well
 */
function separated(flow: Flow, conditions: readonly Relation[], isFull: boolean, wall: Relation): Relation[] {
    const { pressure, continuity } = flow, grips = conditions.map(({ residual }) => partial(residual, field(pressure) as FieldTerm));
    const open = conditions.find((_, k) => !isConstant(grips[k], 0));
    if (!open || isFull) {
        return isFull ? [...conditions] : [...conditions, wall];
    }
    const value = divide(dot(grips, conditions.map(({ residual }) => residual)), dot(grips, grips)), instead = add(value, multiply(viscosityOf(flow), continuity.residual));
    const bare = (expr: Expr): Expr => withoutTerms(expr, term => term.field === pressure && totalOrder(term.orders) === 0);
    return [...conditions.map((condition, k) => ({ ...condition, residual: bare(subtract(condition.residual, multiply(grips[k], instead))) })), { ...open, residual: value, closes: pressure }];
}

export function withFlowConditions({ flow, solve: { options } }: Problem, geometry: Geometry): Geometry {
    if (!flow) {
        return geometry;
    }
    const { continuity, pressure, velocity } = flow, known = new Map<string, BoundaryRule[]>(), all = geometry.rules.flat();
    const residual = options.scheme !== 'projection' ? add(normalForce(flow), multiply(multiply(constant(wallDamping), dampingOf(flow)), continuity.residual))
        : options.predictor === 'poisson' ? normalForce(flow) : dot(velocity.map((_, axis) => slopeTerm(pressure, axis) as Expr), velocity.map((_, axis) => normal(axis)));
    const wall = { ...continuity, residual, closes: pressure };
    return { ...geometry, rules: geometry.rules.map((rules, patch) => {
        const given = rules.flatMap(rule => rule.conditions), own = given.filter(condition => isOnFlow(condition, flow)), { sample } = geometry.domain.patches[patch];
        const isFull = own.length - Number(redundantIn(tangentialTriple(own, sample), sample.normal) !== undefined) > velocity.length, key = rules.map(rule => all.indexOf(rule)).join();
        const conditions = separated(flow, own, isFull, wall);
        // Patches with the same lines share their conditions, and so are assembled together.
        return known.get(key) ?? known.set(key, [{ ...rules[0], conditions: [...conditions, ...given.filter(condition => !own.includes(condition))] }]).get(key) as BoundaryRule[];
    }) };
}
