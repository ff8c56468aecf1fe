import { errorAt, notYet, subexpressions, Uses, type Diagnostic, type Problem, type Relation } from '../../language/index.js';
import { isLinear, orderOf } from '../assembly/structure.js';

/** Refuses, by name, the equations that the language can state but the solver cannot solve. */
export function checkEquations(problem: Problem): Diagnostic[] {
    const { equations, unknowns } = problem;
    if (equations.length > 1) {
        return [errorAt((unknowns[1] ?? unknowns[0]).range, notYet('A system of several unknowns'), 'not-yet')];
    }
    const conditions = problem.boundary.flatMap(rule => rule.conditions);
    const refuse = (relation: Relation, feature: string | false, advice = ''): Diagnostic[] => (feature ? [errorAt(relation.range, notYet(feature) + advice, 'not-yet')] : []);
    const ordinals = ['zeroth', 'first', 'second', 'third', 'fourth'];
    return [
        ...equations.flatMap(equation => refuse(equation, orderOf(equation) !== 2 && `An equation of ${ordinals[orderOf(equation)] ?? 'more than fourth'} order`, ' It must be of second order.')),
        ...equations.flatMap(equation => refuse(equation, !isLinear(equation) && 'A nonlinear equation')),
        ...conditions.flatMap(condition => refuse(condition, !isLinear(condition) && 'A nonlinear boundary condition')),
        ...equations.flatMap(equation => refuse(equation, hasInterface(equation) && 'A material interface, where a coefficient jumps under a derivative,',
            ' Smooth the step over a few spacings, for example with tanh.')),
        ...conditions.filter(condition => orderOf(condition) >= Math.max(2, ...equations.map(orderOf)))
            .map(condition => errorAt(condition.range, 'A boundary condition must be of lower order than the equation.', 'condition-order')),
    ];
}

/** Expanding such a derivative would drop the step's delta, and give a smooth, wrong answer. */
function hasInterface({ residual }: Relation): boolean {
    return subexpressions([residual]).some(expr => expr.kind === 'divergence' && expr.flux.some(part => part.uses & Uses.jump && part.uses & Uses.field));
}
