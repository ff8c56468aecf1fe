import { differentiate } from '../algebra/differentiate.js';
import { fieldTerms, Uses } from '../algebra/expression.js';
import { limits } from '../catalogue/limits.js';
import { errorAt, type Diagnostic } from '../diagnostic.js';
import type { Choice, Problem, Relation } from '../problem.js';
import { isCall, isName, isSolve } from '../syntax/generated/ast.js';
import { counted } from '../wording.js';
import type { Context, Site } from './context.js';

/** The kind of solve that the file asks for. It is read from names alone, since lowering anything may need it. */
function solveKind(context: Context): string {
    const value = context.all(isSolve).at(0)?.value;
    return isCall(value) || isName(value) ? value.name : context.eigenvalue ? 'modes' : 'steady';
}

/** Refuses, once, what only another kind of solve has. */
export function requireSolve(context: Context, kind: 'transient' | 'modes', site: Site, what: string): void {
    if (solveKind(context) === kind) {
        return;
    }
    const statement = context.all(isSolve).at(0);
    const advice = `'solve ${kind}(${kind === 'modes' ? 'count: 6' : 'until: 1'})'`;
    if (context.diagnostics.some(({ code }) => code === 'solve-kind')) {
        context.abandon();
    }
    context.fail(statement?.value ?? site, statement
        ? `'solve ${solveKind(context)}' does not fit this file, which has ${what} on line ${context.rangeOf(site).start.line + 1}. Write ${advice}.`
        : `A file with ${what} needs a statement such as ${advice}.`, 'solve-kind');
}

/** The equations, then the boundary conditions. */
export function relationsOf({ equations, boundary }: Problem): Relation[] {
    return [...equations, ...boundary.flatMap(rule => rule.conditions)];
}

/** The highest derivative in time of each field. */
export function timeOrdersOf(problem: Problem): number[] {
    const terms = fieldTerms(relationsOf(problem).map(relation => relation.residual));
    return problem.fields.map((_, field) => Math.max(0, ...terms.filter(term => term.field === field).map(term => term.timeOrder)));
}

/** Checks that the solve, the equations and the initial values fit each other. */
export function checkSolve(problem: Problem): Diagnostic[] {
    return problem.solve.name === 'transient' ? checkTransient(problem) : problem.solve.name === 'modes' ? checkModes(problem) : [];
}

function checkTransient(problem: Problem): Diagnostic[] {
    const { solve, fields, initial } = problem;
    const orders = timeOrdersOf(problem);
    if (problem.nodes?.name === 'adaptive') {
        return [errorAt(problem.nodes.range, "Adaptive nodes are for steady problems and modes. In a transient, use 'scattered' with a 'spacing' that varies.", 'solve-kind')];
    }
    if (orders.every(order => order === 0)) {
        return [errorAt(solve.range, "'solve transient' does not fit these equations: none has a derivative in time. Add 'dt(…)', or write 'solve steady'.",
            'solve-kind')];
    }
    const spelled = (field: number, timeOrder: number): string => (timeOrder > 0 ? `dt(${fields[field]})` : fields[field]);
    const missing = problem.unknowns.flatMap(({ name, fields: own, range }) => {
        const lacking = [0, 1].flatMap(timeOrder => {
            const bare = own.filter(field => timeOrder < orders[field] && !initial.some(given => given.field === field && given.timeOrder === timeOrder));
            return bare.length > 1 && bare.length === own.length ? [`${timeOrder > 0 ? `dt(${name})` : name} = (${own.map(() => 0).join(', ')})`]
                : bare.map(field => `${spelled(field, timeOrder)} = 0`);
        });
        return lacking.length > 0
            ? [errorAt(range, `'${lacking[0].split(' = ')[0]}' lacks an initial value. Add one, such as 'initial ${lacking.join(', ')}'.`, 'missing-initial')] : [];
    });
    const extra = initial.filter(({ field, timeOrder }) => timeOrder > 0 && timeOrder >= orders[field]).map(({ field, range }) =>
        errorAt(range, `The equations fix 'dt(${fields[field]})' themselves. It takes an initial value only where they have 'dtt(${fields[field]})'.`,
            'extra-initial'));
    return [...missing, ...extra, ...[explainStepping(solve)].flatMap(complaint => (complaint ? [errorAt(solve.range, ...complaint)] : []))];
}

function explainStepping({ options }: Choice): [message: string, code: string] | undefined {
    const { start, until, step } = options as { start: number; until: number; step?: number };
    if (!(until > start)) {
        return [`'until' must be later than the start, which is ${start}.`, 'argument'];
    }
    if (step !== undefined && options.tolerance !== undefined) {
        return ["Give 'step' or 'tolerance', not both.", 'argument'];
    }
    if (options.scheme === 'space_time' && (options.tolerance !== undefined || (until - start) / (step ?? Infinity) > limits.jointSteps + 0.5)) {
        return [`'space_time' solves for all its steps at once, so it takes a fixed 'step', and at most ${counted(limits.jointSteps, 'step')}. For more, or for a 'tolerance', use 'scheme: auto'.`, 'argument'];
    }
    if ((options.scheme === 'theta') !== (options.theta !== undefined)) {
        return ["'scheme: theta' and the argument 'theta' go together, as in 'scheme: theta, theta: 0.6'.", 'argument'];
    }
    return step !== undefined && (until - start) / step > limits.steps + 0.5
        ? [`This step is too small: the limit is ${counted(limits.steps, 'step')}.`, 'limit'] : undefined;
}

function checkModes(problem: Problem): Diagnostic[] {
    const { solve, eigenvalue, initial } = problem;
    if (!eigenvalue) {
        return [errorAt(solve.range, "'solve modes' does not fit these equations: they have no eigenvalue. Declare one with 'unknown lambda: eigenvalue'.",
            'solve-kind')];
    }
    const relations = relationsOf(problem);
    if (!relations.some(({ residual }) => residual.uses & Uses.eigenvalue)) {
        return [errorAt(eigenvalue.range, `'${eigenvalue.name}' appears in no equation or condition.`, 'solve-kind')];
    }
    const isQuadratic = ({ residual }: Relation): boolean => !(differentiate(differentiate(residual, 'eigenvalue'), 'eigenvalue').uses & Uses.eigenvalue);
    return [
        ...relations.filter(relation => !isQuadratic(relation)).map(({ range }) =>
            errorAt(range, `The eigenvalue may appear only as '${eigenvalue.name}' or '${eigenvalue.name}^2', times other terms.`, 'solve-kind')),
        ...initial.map(({ range }) => errorAt(range, "'solve modes' takes no initial value.", 'extra-initial')),
        ...problem.constraints.map(({ range }) => errorAt(range, "'solve modes' takes no constraint. Each mode is scaled to a largest value of 1.", 'solve-kind')),
    ];
}
