// The schemes for flows and for transport, each of which takes only some equations.
import { type Choice, fieldTerms, type Flow, type Problem, quotedList, type Relation, type SourceRange, totalOrder, Uses } from '../../language/index.js';
import { isLinear, orderOf, structureOf, termsOf } from '../assembly/structure.js';
import { schemeOf } from '../drivers/time/schemes.js';
import { Failure } from '../failure.js';
import { densityOf } from '../flow/pressure.js';
import { flowOf } from '../flow/recognise.js';
import { isCarried, levelSetsOf, motionOf } from '../levels/fields.js';
import { readsGrid } from '../methods/method.js';
import { isValueCondition } from '../nodes/corners.js';

function canPredict(problem: Problem, flow: Flow): boolean {
    return !(densityOf(flow).uses & (Uses.space | Uses.field)) && levelSetsOf(problem).length === 0;
}

/** With a level set, `auto` is the scheme that carries one best. A projection predicts its pressure if it can, since then errors in that do not pile up. */
export function withSchemeChosen(problem: Problem): Problem {
    const { solve, solve: { options } } = problem, flow = flowOf(problem)?.flow, isOpen = options.scheme === 'auto' && levelSetsOf(problem).length > 0;
    const scheme = !isOpen ? options.scheme : flow ? 'projection' : isCarried(problem) ? 'semi_lagrangian' : 'auto';
    const predictor = options.predictor ?? (flow && scheme === 'projection' && canPredict(problem, flow) ? 'poisson' : undefined);
    return { ...problem, solve: { ...solve, options: { ...options, scheme, predictor } } };
}

function refuse(message: string, { range }: { range: SourceRange }): never {
    throw new Failure('input', message, range, 'argument');
}

function checkArguments(problem: Problem): void {
    const { solve, solve: { options, options: { scheme } } } = problem, hasLevelSet = levelSetsOf(problem).length > 0;
    const users: [names: string[], isUsed: boolean, by: string][] = [
        [['order', 'predictor', 'rotational'], scheme === 'projection', "'scheme: projection'"], [['series'], scheme === 'taylor', "'scheme: taylor'"],
        [['tracking'], scheme === 'semi_lagrangian' || (scheme === 'projection' && hasLevelSet), "'scheme: semi_lagrangian'"], [['reinitialise', 'conserve'], hasLevelSet, "an unknown of type 'levelset'"],
    ];
    users.forEach(([names, isUsed, by]) => names.forEach(name => !isUsed && options[name] !== undefined && refuse(`'${name}' is for ${by}. Leave it out.`, solve)));
}

function checkProjection(problem: Problem): void {
    const { solve, flow = refuse("'scheme: projection' is for a velocity and a pressure, with an equation such as 'div(v) = 0'. Use 'scheme: auto'.", solve) } = problem;
    const { equations, timeOrders } = structureOf(problem), density = densityOf(flow);
    if (flow.velocity.some(own => timeOrders[own] !== 1) || timeOrders.some(order => order > 1 || !Number.isInteger(order))) {
        refuse("'scheme: projection' needs 'dt' of the velocity, and no other kind of derivative in time. Use 'scheme: bdf2'.", solve);
    }
    if (termsOf(flow.continuity, flow.pressure).length > 0 || fieldTerms([density]).some(({ orders }) => totalOrder(orders) > 0)) {
        refuse("'scheme: projection' takes no pressure in the constraint, and no derivative in the density. Use 'scheme: bdf2'.", flow.continuity);
    }
    if (solve.options.predictor === 'poisson' && !canPredict(problem, flow)) {
        refuse("'predictor: poisson' is for one fluid of even density. Leave it out.", solve);
    }
    levelSetsOf(problem).forEach(own => motionOf(problem, own) ?? refuse(`In a flow, a level set must be carried: 'dt(${problem.fields[own]}) + dot(v, grad(${problem.fields[own]})) = 0'.`, equations[own]));
}

function checkTransport(problem: Problem): void {
    const { solve, solve: { options: { scheme } } } = problem, other = problem.flow ? 'projection' : 'auto';
    const odd = structureOf(problem, true).equations.find((equation, own) => orderOf(equation) > 1 || !motionOf(problem, own));
    if (odd) {
        refuse(`'scheme: ${scheme}' is for transport: each equation must have the 'dt' of one unknown, and no derivative past the first. Use 'scheme: ${other}'.`, odd);
    }
    if (scheme === 'semi_lagrangian' && !isCarried(problem)) {
        refuse("'scheme: semi_lagrangian' carries each unknown by itself, so no equation may have a derivative of another. Use 'scheme: taylor' or 'scheme: auto'.", solve);
    }
}

/** What is carried along its characteristics can take only a plain value where it comes in. */
function checkInlets(problem: Problem, carried: readonly number[]): void {
    const isOdd = (condition: Relation, own: number): boolean => termsOf(condition, own).length > 0 && (isValueCondition(condition) || !levelSetsOf(problem).includes(own))
        && !(isValueCondition(condition) && isLinear(condition) && fieldTerms([condition.residual]).length === 1 && termsOf(condition, own)[0].timeOrder === 0);
    problem.boundary.flatMap(rule => rule.conditions).forEach(condition => carried.forEach(own => isOdd(condition, own)
        && refuse(`A semi-Lagrangian step takes only conditions of the form '${problem.fields[own]} = …'.`, condition)));
}

export function checkMotion(problem: Problem): void {
    const { solve, solve: { options: { scheme } }, flow } = problem, levelSets = levelSetsOf(problem);
    checkArguments(problem);
    if (scheme === 'projection') {
        checkProjection(problem);
        checkInlets(problem, levelSets);
    } else if (scheme === 'semi_lagrangian' || scheme === 'taylor') {
        checkTransport(problem);
        checkInlets(problem, scheme === 'taylor' ? [] : [...problem.fields.keys()]);
    } else if (flow && scheme !== undefined && (levelSets.length > 0 || schemeOf(problem)?.explicit || scheme === 'adi' || scheme === 'space_time')) {
        refuse(`This flow needs 'scheme:' to be ${quotedList(levelSets.length > 0 ? ['projection'] : ['projection', 'auto', 'bdf2', 'crank_nicolson_adams'])}.`, solve);
    }
}

export function checkMotionMethod({ flow, solve: { options: { scheme } } }: Problem, choice: Choice): void {
    if ((flow || scheme === 'semi_lagrangian' || scheme === 'taylor') && readsGrid(choice)) {
        throw new Failure('input', flow ? "Velocity and pressure are solved by collocation, without 'form: volume' or 'upwind'. For those, write the flow with a streamfunction."
            : `'scheme: ${scheme}' takes the equation at the nodes. Leave 'form' and 'upwind' out.`, choice.range, 'method');
    }
}
