import { counted, errorAt, fieldTerms, quotedList, relationsOf, timeOrdersOf, type Diagnostic, type Problem, type Relation } from '../../language/index.js';
import { highestOrder, isLinear, orderOf, structureOf, termsOf } from '../assembly/structure.js';
import { fractionalOrdersOf, fractionalSchemes, schemeOf } from '../drivers/time/schemes.js';
import { measuresOf } from '../geometry/boundary.js';

/** Refuses, by name, the equations that the language can state but the solver cannot solve. */
export function checkEquations(problem: Problem): Diagnostic[] {
    const { equations, solve } = problem;
    const conditions = problem.boundary.flatMap(rule => rule.conditions);
    const highest = Math.max(2, ...equations.map(orderOf));
    const faults = (relations: Relation[], holds: (relation: Relation) => boolean, message: string, code: string): Diagnostic[] =>
        relations.filter(holds).map(({ range }) => errorAt(range, message, code));
    const lacksScheme = fractionalOrdersOf(problem).length > 0 && !schemeOf(problem);
    return [
        ...faults(equations, equation => orderOf(equation) > 4,
            'Derivatives in space go up to the fourth. Make a lower one an unknown of its own.', 'equation-order'),
        ...faults(conditions, condition => orderOf(condition) >= highest, 'A boundary condition must be of lower order than the equation.', 'condition-order'),
        ...faults(solve.name === 'modes' ? relationsOf(problem) : [], relation => !isLinear(relation),
            "'solve modes' needs equations and conditions that are linear in the unknown fields.", 'solve-kind'),
        ...(lacksScheme ? [errorAt(solve.range, `With 'caputo', the scheme must be ${quotedList(Object.keys(fractionalSchemes))}.`, 'argument')] : []),
        ...checkStructure(problem),
        ...checkResults(problem),
    ];
}

function checkStructure(problem: Problem): Diagnostic[] {
    const { equations, orders, timeOrders } = structureOf(problem);
    return problem.unknowns.flatMap(({ name, fields, range }) => {
        if (fields.some(field => orders[field] < 0)) {
            return [errorAt(range, `No equation is left to determine '${name}': those that hold it are needed for other unknowns.`, 'too-few-equations')];
        }
        // Its own equation has a lower derivative of it than another equation has.
        const constrained = fields.find(field => orders[field] === 1 && timeOrders[field] === 0 && equations.some(equation => highestOrder(termsOf(equation, field)) > 1));
        return constrained !== undefined && problem.dimension > 1
            ? [errorAt(equations[constrained].range, "This equation only constrains the unknowns. That can be solved in the form of a flow: 'div(v) = …', with 'grad(p)' and second derivatives of v in the equations of v.", 'constraint')] : [];
    }).slice(0, 1);
}

/** Results can read only what the solve forms. */
function checkResults(problem: Problem): Diagnostic[] {
    const formed = [0, 1, 2].slice(0, 1 + Math.ceil(Math.max(...timeOrdersOf(problem)))).concat(fractionalOrdersOf(problem));
    const count = Number(problem.solve.options.count);
    return [...measuresOf(problem), ...problem.plots].flatMap(item => {
        if (item.kind === 'eigenvalue' && item.index >= count) {
            return [errorAt(item.range, `The solve finds only ${counted(count, 'eigenvalue')}. Write 'solve modes(count: ${item.index + 1})'.`, 'argument')];
        }
        return 'value' in item && fieldTerms([item.value]).some(term => !formed.includes(term.timeOrder))
            ? [errorAt(item.range, 'The equations do not have this derivative in time, so it is not computed.', 'dependence')] : [];
    });
}
