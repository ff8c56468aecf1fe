import { type Choice, fieldTerms, partial, type Problem, quotedList, type Relation, totalOrder } from '../../language/index.js';
import { generically } from '../assembly/conditions.js';
import { genericValue, linearise, orderOf, structureOf } from '../assembly/structure.js';
import { compile } from '../expressions/compile.js';
import { evaluatePlainly } from '../expressions/evaluate.js';
import { Failure } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import { cloudOf } from '../geometry/vectors.js';
import { methods } from '../methods/index.js';
import { readsGrid } from '../methods/method.js';

function faultOfEquation(equation: Relation, own: number): string | undefined {
    const terms = fieldTerms([equation.residual]), rates = terms.filter(({ timeOrder }) => timeOrder > 0);
    const [rate] = rates, isOwn = rates.length === 1 && rate.field === own && rate.timeOrder === 1 && totalOrder(rate.orders) === 0;
    return rates.length === 0 ? 'it has no derivative in time' : !isOwn ? "it needs one plain 'dt' of its own unknown, and no other derivative in time"
        : fieldTerms([partial(equation.residual, rate)]).some(({ timeOrder }) => timeOrder > 0) ? "it is not linear in its 'dt'"
            : orderOf(equation) > 2 ? 'it has a derivative past the second' : terms.some(({ orders }) => Math.max(...orders) < totalOrder(orders)) ? 'its mixed derivative belongs to no one axis'
                : terms.some(({ field, orders }) => field !== own && totalOrder(orders) > 1) ? 'it has a second derivative of another unknown' : undefined;
}

function faultOfCondition(condition: Relation, { domain }: Geometry, patch: number): string | undefined {
    const { terms, slopes } = linearise(condition), { sample: { point, normal }, sources } = domain.patches[patch];
    if (terms.some(({ field, timeOrder }) => field !== terms[0].field || timeOrder > 0)) {
        return 'it must hold one unknown, and no derivative in time';
    }
    const derivatives = [...terms.keys()].filter(k => totalOrder(terms[k].orders) > 0), axis = normal.findIndex(part => Math.abs(part) > 1 - 1e-12);
    const isFlat = domain.dimension === 2 ? domain.patches[patch].curve.straight : sources.every(({ primitive: { kind } }) => kind === 'interval' || kind === 'box');
    const values = evaluatePlainly(compile(slopes), { cloud: cloudOf([point]), normals: cloudOf([normal]) }, generically(() => genericValue));
    return derivatives.length === 0 ? undefined : axis < 0 || !isFlat ? 'it takes a flux only on a wall that runs along the grid lines'
        : derivatives.some(k => terms[k].orders[axis] === 0 && Math.abs(values[k][0]) > 1e-9 * Math.max(...derivatives.map(other => Math.abs(values[other][0])))) ? 'it has a derivative along the wall'
            : derivatives.some(k => fieldTerms([slopes[k]]).some(({ orders }) => totalOrder(orders) > 0)) ? 'it is not linear in the slope' : undefined;
}

/** Refuses what `scheme: adi` cannot split into problems along lines, with the nearest choice that works. */
export function checkAdi(problem: Problem, geometry: Geometry): void {
    const refuse = (what: string, fault: string | undefined, { range }: Relation): void => {
        if (fault) {
            throw new Failure('input', `'scheme: adi' cannot split this ${what}: ${fault}. Use 'scheme: crank_nicolson', which is of the same order, or 'scheme: auto'.`, range, 'method');
        }
    };
    const { equations, timeOrders } = structureOf(problem, true), moves = ({ residual }: Relation): boolean => fieldTerms([residual]).some(({ field }) => timeOrders[field] > 0);
    const isTied = ({ residual }: Relation, own: number): boolean => timeOrders[own] === 0 && fieldTerms([residual]).every(({ timeOrder }) => timeOrder === 0);
    equations.forEach((equation, own) => refuse('equation', isTied(equation, own) ? undefined : faultOfEquation(equation, own), equation));
    geometry.rules.forEach((rules, patch) => rules.flatMap(rule => rule.conditions).filter(moves).forEach(condition => refuse('condition', faultOfCondition(condition, geometry, patch), condition)));
}

export function checkAdiMethod(choice: Choice): void {
    const able = Object.keys(methods).filter(name => methods[name].relations), { ends = 'least' } = choice.options;
    const fault = !methods[choice.name].relations ? `needs a method whose derivatives come from neighbours on a line, and '${choice.name}' is not one. Use ${quotedList(able)}`
        : readsGrid(choice) ? "takes the equation at the nodes, and its convection implicitly. Leave 'form' and 'upwind' out"
            : ends !== 'least' ? "does not take 'ends'. Leave it out" : undefined;
    if (fault) {
        throw new Failure('input', `'scheme: adi' ${fault}, or use 'scheme: crank_nicolson'.`, choice.range, 'method');
    }
}
