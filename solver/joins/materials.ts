// Coefficients that jump, and what must be the same on both sides of the interface where they do.
import {
    add, constant, divide, dot, type Expr, field, type FieldTerm, fieldTerms, isConstant, multiply, normal, partial, type Problem, type Relation, rewrite, type Shape,
    steppingOperations, subexpressions, sum, totalOrder, Uses,
} from '../../language/index.js';
import { orderOf } from '../assembly/structure.js';
import { positionFunction } from '../expressions/known.js';
import { Failure } from '../failure.js';
import type { Zones } from '../geometry/domain.js';
import { vectorBy, type Vector } from '../geometry/vectors.js';
import { edgesOfStep } from './steps.js';

export interface Materials {
    markers: Shape[];
    zones: Zones;
    hasContrast: boolean;
}

/** The steps in space that do not depend on the unknowns. */
export function stepsIn(exprs: readonly Expr[]): Expr[] {
    return subexpressions(exprs).filter(expr => expr.uses & Uses.space && !(expr.uses & Uses.field) && (expr.kind === 'inside' || (expr.kind === 'operation' && steppingOperations.has(expr.name))));
}

/** Expanding the derivative of such a step would drop its delta, and give a smooth, wrong answer. */
function stepsUnderDerivative({ residual }: Relation): Expr[] {
    return stepsIn(subexpressions([residual]).flatMap(expr => (expr.kind === 'divergence' ? expr.flux.filter(part => part.uses & Uses.field) : [])));
}

/** @param everyRegion makes interfaces too of regions that only switch a source or a lower term, which otherwise are averaged over */
export function materialsOf(problem: Problem, everyRegion: boolean): Materials | undefined {
    const needed = problem.equations.flatMap(equation => stepsUnderDerivative(equation).map(step => ({ step, equation })));
    const regions = everyRegion || needed.length > 0 ? stepsIn(problem.equations.map(({ residual }) => residual)).flatMap(step => (step.kind === 'inside' ? [step] : [])) : [];
    const refusal = needed.length > 0 ? whyNoInterface(problem) : undefined;
    if (refusal) {
        throw new Failure('input', `A coefficient jumps under a derivative here, and such a material interface ${refusal}. Smooth the step over a few spacings, for example with tanh.`, needed[0].equation.range, 'interface');
    }
    const markers = [...regions.map(({ shape }) => shape), ...needed.flatMap(({ step, equation: { range } }) => {
        const shapes = step.kind === 'inside' ? [] : edgesOfStep(step, problem, range);
        if (!shapes) {
            throw new Failure('input', 'A coefficient jumps under a derivative here, along an edge that cannot be traced or that moves. Name its region, and write if(inside(region), …).', range, 'interface');
        }
        return shapes;
    })];
    const steps = [...new Set([...regions, ...needed.map(({ step }) => step)])], tests = steps.map(positionFunction), numbers = new Map<string, number>();
    const zoneAt = (point: Vector): number => {
        const key = tests.map(test => test({ point })).join();
        return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    };
    return steps.length === 0 ? undefined : { markers, hasContrast: needed.length > 0, zones: Object.assign(zoneAt, { steps }) };
}

function whyNoInterface({ flow, equations, dimension, unknowns }: Problem): string | undefined {
    const orders = equations.map(orderOf);
    return flow || unknowns.some(({ isLevelSet }) => isLevelSet) ? 'is not for flows or level sets'
        : orders.some(order => order % 2 === 1 || (order > 2 && dimension > 1)) ? 'needs equations of second order, or in 1D of fourth' : undefined;
}

/** Stands for a divergence, as if it were an unknown. */
const standIn = (k: number): FieldTerm => field(-1 - k) as FieldTerm;

/** The flux whose divergence gives an expression its highest derivatives, along the normal. A factor outside them all is no part of it. */
function normalFluxOf(residual: Expr, dimension: number): Expr {
    const fluxes: (readonly Expr[])[] = [], order = Math.max(...fieldTerms([residual]).map(term => totalOrder(term.orders)));
    const outer = rewrite(residual, part => (part.kind === 'divergence' ? standIn(fluxes.push(part.flux) - 1) as Expr : undefined));
    const parts = fieldTerms([outer]).filter(term => term.field < 0 || totalOrder(term.orders) === order).map(term => ({
        factor: partial(outer, term),
        flux: term.field < 0 ? fluxes[-1 - term.field] : Array.from({ length: dimension }, (_, axis) => (term.orders[axis] === 0 ? constant(0)
            : multiply(constant(term.orders[axis] / order), field(term.field, vectorBy(other => term.orders[other] - Number(other === axis)), term.timeOrder)))),
    })).filter(({ factor }) => !isConstant(factor, 0));
    const lead = parts.find(({ flux }) => fieldTerms(flux).some(term => totalOrder(term.orders) === order - 1)) ?? parts[0], restored = (expr: Expr): Expr =>
        rewrite(expr, part => (part.kind === 'field' && part.field < 0 ? subexpressions([residual]).find(one => one.kind === 'divergence' && one.flux === fluxes[-1 - part.field]) : undefined));
    return sum(parts.map(({ factor, flux }) => multiply(factor === lead.factor ? constant(1) : restored(divide(factor, lead.factor)), dot(flux, flux.map((_, axis) => normal(axis))))));
}

/** The derivative along the normal, so many times. */
export function acrossWall(own: number, times: number, dimension: number): Expr {
    const terms = (left: number, orders: readonly number[]): Expr => (left === 0 ? field(own, vectorBy(axis => orders[axis]))
        : Array.from({ length: dimension }, (_, axis) => multiply(normal(axis), terms(left - 1, orders.with(axis, orders[axis] + 1)))).reduce(add));
    return terms(times, [0, 0, 0]);
}

/** What an equation of even order keeps continuous, from the value up to the flux. */
export function continuousIn({ residual }: Relation, own: number, order: number, dimension: number): Expr[] {
    const flux = order > 0 ? normalFluxOf(residual, dimension) : constant(0);
    return Array.from({ length: order }, (_, k) => (k === order - 1 ? flux : k === 2 && dimension === 1 ? normalFluxOf(flux, 1) : acrossWall(own, k, dimension)));
}
