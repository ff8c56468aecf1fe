import { fieldTerms, forgetExpressions } from '../algebra/expression.js';
import { statements as statementEntries } from '../catalogue/statements.js';
import { errorAt, hasErrors, startOfFile, tidyDiagnostics, type Diagnostic } from '../diagnostic.js';
import type { Files } from '../files.js';
import type { Problem } from '../problem.js';
import * as ast from '../syntax/generated/ast.js';
import { counted, quotedList } from '../wording.js';
import { defaultChoice, lowerChoice } from './choices.js';
import { Context } from './context.js';
import { lowerCoordinates } from './coordinates.js';
import { checkDefinitions, declareNames, declareUnknowns } from './declarations.js';
import { lowerBoundaryRule, lowerConstraint, lowerEquation, lowerFieldValues, lowerPeriodic } from './equations.js';
import { lowerDefinition } from './names.js';
import { lowerExpectation, lowerExport } from './outputs.js';
import { lowerParameters, lowerSweeps } from './parameters.js';
import { lowerPlot } from './plots.js';
import { dimensionOf, lowerDomain } from './shapes.js';
import { checkSolve } from './solve.js';
import type { Tensor } from './values.js';

/** `problem` is absent when there are errors. */
export interface Lowered {
    problem?: Problem;
    diagnostics: Diagnostic[];
}

/**
 * Checks the statements and gives their Problem.
 * @param parameters values that replace the file's
 * @param flags the statements that came from the command line
 */
export function lower(statements: ast.Statement[], parameters: Readonly<Record<string, number>>, flags: ReadonlyMap<ast.Statement, string>, files?: Files): Lowered {
    forgetExpressions();
    const context = new Context(statements, parameters, files);
    flags.forEach((flag, statement) => context.flags.set(statement, flag));
    let problem: Problem | undefined;
    try {
        problem = lowerStatements(context);
    } catch (error) {
        if (!(error instanceof RangeError)) {
            throw error;
        }
        return { diagnostics: [errorAt(startOfFile, "An expression is too long or nests too deeply. Name parts of it with 'let'.", 'limit')] };
    }
    const diagnostics = tidyDiagnostics(context.diagnostics);
    return { problem: hasErrors(diagnostics) ? undefined : problem, diagnostics };
}

function lowerStatements(context: Context): Problem | undefined {
    checkStatementCounts(context);
    declareNames(context);
    const domain = context.all(ast.isDomain).at(0);
    context.dimension = dimensionOf(context, domain?.value) ?? 2;
    const { unknowns, fields } = declareUnknowns(context);
    checkDefinitions(context);

    const shape = domain && context.attempt(domain, () => lowerDomain(context, domain));
    const choices = (category: 'nodes' | 'method' | 'solve', nodes: (ast.Nodes | ast.Method | ast.Solve)[]): Problem['methods'] =>
        context.collect(nodes, node => lowerChoice(context, category, node.value));
    const methods = choices('method', context.all(ast.isMethod));
    const solve = choices('solve', context.all(ast.isSolve)).at(0) ?? defaultChoice('solve', context.eigenvalue ? 'modes' : 'steady');
    const rest = {
        title: context.all(ast.isTitle).at(0)?.text,
        dimension: context.dimension,
        ...lowerParameters(context),
        unknowns,
        fields,
        equations: context.collect(context.all(ast.isEquation).flatMap(node => node.equalities), node => lowerEquation(context, node)),
        boundary: context.collect(context.all(ast.isOn), node => lowerBoundaryRule(context, node)),
        periodic: context.collect(context.all(ast.isPeriodic), node => lowerPeriodic(context, node)),
        constraints: context.collect(context.all(ast.isConstraint).flatMap(node => node.equalities), node => lowerConstraint(context, node)),
        axisymmetric: domain && context.attempt(domain, () => lowerCoordinates(context)),
        eigenvalue: context.eigenvalue && { name: context.eigenvalue.name, range: context.rangeOf([context.eigenvalue, 'name']) },
        initial: lowerFieldValues(context, 'initial', context.all(ast.isInitial).flatMap(node => node.equalities)),
        exact: lowerFieldValues(context, 'exact', context.all(ast.isExact).flatMap(node => node.equalities)),
        nodes: choices('nodes', context.all(ast.isNodes)).at(0),
        methods: methods.length > 0 ? methods : [defaultChoice('method', solve.options.scheme === 'adi' ? 'irbf_compact' : 'rbffd')],
        solve,
        reports: context.collect(context.all(ast.isReport),
            node => ({ name: node.name, value: lowerDefinition(context, node, node) as Tensor, range: context.rangeOf(node) })),
        expectations: context.collect(context.all(ast.isExpect), node => lowerExpectation(context, node)),
        sweeps: lowerSweeps(context),
        plots: context.collect(context.all(ast.isPlot).flatMap(node => node.items), node => lowerPlot(context, node)),
        exports: context.collect(context.all(ast.isExport), node => lowerExport(context, node)),
    };
    if (!hasErrors(context.diagnostics)) {
        checkEssentials(context);
    }
    if (!domain || !shape || hasErrors(context.diagnostics)) {
        return undefined;
    }
    const problem = { ...rest, domain: { shape, range: context.rangeOf(domain) } };
    checkEquationCount(context, problem);
    context.diagnostics.push(...(hasErrors(context.diagnostics) ? [] : checkSolve(problem)));
    return problem;
}

/** The statements that a file has only one of, with their keywords. */
const singles: Partial<Record<ast.Statement['$type'], string>> = { Title: 'problem', Domain: 'domain', Coordinates: 'coordinates', Nodes: 'nodes', Solve: 'solve' };

function checkStatementCounts(context: Context): void {
    const seen = new Set<string | undefined>();
    for (const statement of context.statements) {
        const keyword = singles[statement.$type];
        if (keyword && seen.has(keyword)) {
            context.report('error', statement,
                `A file has only one '${keyword}' statement.${keyword === 'domain' ? " Join shapes with '+'." : ''}`, 'duplicate');
        }
        seen.add(keyword);
    }
}

/** Left until the rest is right: a file that is being written lacks these for good reason. */
function checkEssentials(context: Context): void {
    const needed = { domain: context.statements.some(ast.isDomain), unknown: context.fieldsOf.size > 0 };
    for (const [keyword, present] of Object.entries(needed)) {
        if (!present) {
            const example = statementEntries.find(entry => entry.name === keyword)?.example;
            context.diagnostics.push(errorAt(startOfFile, `The problem has no ${keyword}. Add one, such as '${example}'.`, `missing-${keyword}`));
        }
    }
}

function checkEquationCount(context: Context, { equations, fields, unknowns }: Problem): void {
    const used = new Set(fieldTerms(equations.map(equation => equation.residual)).map(term => term.field));
    const unused = unknowns.find(unknown => unknown.fields.some(field => !used.has(field)));
    const tally = `${counted(equations.length, 'equation')} for ${counted(fields.length, 'unknown')} (${quotedList(fields, 'and')})`;
    if (equations.length < fields.length) {
        const unknown = unused ?? unknowns[unknowns.length - 1];
        context.diagnostics.push(errorAt(unknown.range,
            `Too few equations: ${tally}. Add one, such as 'equation laplace(${unknown.name}) = 0'.`, 'too-few-equations'));
    } else if (equations.length > fields.length) {
        context.diagnostics.push(errorAt(equations[fields.length].range,
            `Too many equations: ${tally}. A boundary condition starts with 'on'.`, 'too-many-equations'));
    } else if (unused) {
        context.diagnostics.push(errorAt(unused.range, `'${unused.name}' appears in no equation.`, 'too-few-equations'));
    }
}
