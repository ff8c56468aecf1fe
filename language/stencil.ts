import { fieldTerms, forgetExpressions, Uses, type Expr } from './algebra/expression.js';
import { errorAt, hasErrors, startOfFile, tidyDiagnostics, type Diagnostic } from './diagnostic.js';
import { defaultChoice, lowerChoice } from './lowering/choices.js';
import { Context, noLocals } from './lowering/context.js';
import { declareNames, declareUnknowns } from './lowering/declarations.js';
import { lowerExpression } from './lowering/expressions.js';
import { allowOnly, requireList, requireNumber, requirePoint, requireScalar } from './lowering/requirements.js';
import type { Value } from './lowering/values.js';
import type { Choice, Point } from './problem.js';
import { isGroup, isLet, isList, type Expression } from './syntax/generated/ast.js';
import { parse } from './syntax/parse.js';

/** The arguments of `rbf stencil`, each an expression of the language. */
export interface StencilTexts {
    method?: string;
    operator: string;
    points: string;
    at?: string;
    compact?: string;
    function?: string;
}

/** One stencil, as `Problem` is one problem. */
export interface StencilProblem {
    dimension: number;
    method: Choice;
    /** In the one unknown, `u`. */
    operator: Expr;
    points: Point[];
    at: Point;
    compact: Point[];
    /** A function of position to try the weights on. */
    sample?: Expr;
}

const flagNames = ['method', 'operator', 'points', 'at', 'compact', 'function'] as const;

export function readStencil(texts: StencilTexts): { stencil?: StencilProblem; diagnostics: Diagnostic[] } {
    forgetExpressions();
    const context = new Context(parse('unknown u').model?.statements ?? [], {}), nodes: Partial<Record<keyof StencilTexts, Expression>> = {};
    declareNames(context);
    for (const name of flagNames.filter(given => texts[given] !== undefined)) {
        const { model, diagnostics } = parse(`let value = ${texts[name]}`), range = { ...startOfFile, flag: `--${name}` }, statement = model?.statements[0];
        context.diagnostics.push(...diagnostics.map(diagnostic => ({ ...diagnostic, range })));
        if (model?.statements.length === 1 && isLet(statement)) {
            nodes[name] = statement.value;
            context.flags.set(statement, range.flag);
        } else if (model) {
            context.diagnostics.push(errorAt(range, 'Give one expression.'));
        }
    }
    const { operator, points } = nodes;
    const stencil = hasErrors(context.diagnostics) || !operator || !points ? undefined
        : context.attempt(points, () => lowerStencil(context, { ...nodes, operator, points }));
    const diagnostics = context.diagnostics.map(fault => (fault.code === 'solve-kind' ? { ...fault, message: 'A stencil lies in space, so nothing may depend on time.' } : fault));
    return { stencil: hasErrors(diagnostics) ? undefined : stencil, diagnostics: tidyDiagnostics(diagnostics) };
}

function lowerStencil(context: Context, nodes: { [Name in keyof StencilTexts]: Expression }): StencilProblem {
    const first = isList(nodes.points) ? nodes.points.items[0] : undefined;
    context.dimension = isGroup(first) ? Math.min(3, first.items.length) : 1;
    declareUnknowns(context);
    const valueOf = (node: Expression): Value => lowerExpression(context, node, noLocals);
    const pointOf = (value: Value, node: Expression): Point =>
        requirePoint(context, value, node, 'Each point').map(coordinate => requireNumber(context, coordinate, node, 'A coordinate'));
    const pointsOf = (node: Expression): Point[] => requireList(context, valueOf(node), node, 'It').map(item => pointOf(item, node));
    const scalarOf = (node: Expression, allowed: number): Expr => {
        const scalar = requireScalar(context, valueOf(node), node, 'It');
        allowOnly(context, scalar, allowed, node, 'It');
        return scalar;
    };
    const points = pointsOf(nodes.points), operator = scalarOf(nodes.operator, Uses.space | Uses.field);
    if (fieldTerms([operator]).length === 0) {
        context.fail(nodes.operator, "It must act on 'u', as in 'laplace(u)'.");
    }
    return {
        dimension: context.dimension, operator, points,
        method: nodes.method ? lowerChoice(context, 'method', nodes.method) : defaultChoice('method', 'rbffd'),
        at: nodes.at ? pointOf(valueOf(nodes.at), nodes.at) : points[0],
        compact: nodes.compact ? pointsOf(nodes.compact) : [],
        sample: nodes.function && scalarOf(nodes.function, Uses.space),
    };
}
