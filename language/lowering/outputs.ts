import { apply, multiply, norm, subtract } from '../algebra/arithmetic.js';
import { constant, Uses, type Expr } from '../algebra/expression.js';
import { findEntry } from '../catalogue/index.js';
import { exportFormats } from '../catalogue/statements.js';
import type { Expectation, ExportRequest, PlotRequest } from '../problem.js';
import { isCall, type Expect, type Export, type Expression, type PlotItem } from '../syntax/generated/ast.js';
import { notYet, quotedList } from '../wording.js';
import { Arguments } from './arguments.js';
import { noLocals, textOf, type Context } from './context.js';
import { bothSides } from './equations.js';
import { lowerExpression } from './expressions.js';
import { ofSolution } from './measures.js';
import { isComparison } from './operators.js';
import { allowOnly, requireNumber, requireScalar, requireTensor, requireTest } from './requirements.js';
import { entriesOf, isScalar, isVector, type Tensor } from './values.js';

export function lowerExpectation(context: Context, node: Expect): Expectation {
    const origin = { text: textOf(node).replace(/^expect\s*/, ''), range: context.rangeOf(node) };
    const lower = (expression: Expression): ReturnType<typeof lowerExpression> => lowerExpression(context, expression, noLocals);
    const check = (test: Expr, found?: Tensor): Expectation => {
        allowOnly(context, test, Uses.measure | Uses.solution, node, 'An expectation', ' Wrap it in a measure such as at(…, point) or maximum(…).');
        return { ...origin, test, found };
    };
    if (!node.right) {
        if (node.tolerance) {
            context.fail(node.tolerance, "'within' goes with '=', as in: expect a = 1 within 0.01.");
        }
        const test = requireTest(context, lower(node.left), node.left, 'An expectation');
        const compared = isComparison(node.left) ? (isComparison(node.left.left) ? node.left.left.right : node.left.left) : undefined;
        return check(test, compared && requireScalar(context, lower(compared), compared, ''));
    }
    const [found, wanted] = bothSides(context, { left: node.left, right: node.right }, node);
    const written = node.tolerance ?? context.fail(node, "Computed numbers are seldom exactly equal. Add a tolerance: 'within 1e-6' or 'within 1%'.", 'missing-tolerance');
    const tolerance = requireScalar(context, lower(written), written, 'The tolerance');
    if (tolerance.kind === 'constant' && !(tolerance.value >= 0)) {
        context.fail(written, 'The tolerance must not be negative.');
    }
    const targets = entriesOf(wanted);
    const distance = norm(entriesOf(found).map((entry, i) => subtract(entry, targets[i])));
    return check(apply('atMost', distance, node.relative ? multiply(multiply(tolerance, constant(0.01)), norm(targets)) : tolerance), found);
}

export function lowerPlot(context: Context, node: PlotItem): PlotRequest {
    const call = node.value;
    const entry = isCall(call) && !context.functions.has(call.name) ? findEntry('plot', call.name) : undefined;
    const args = entry && isCall(call) ? new Arguments(context, entry, call, call.arguments, noLocals) : undefined;
    const subject = args?.node(0) ?? call;
    const tensor = requireTensor(context, lowerExpression(context, subject, noLocals), subject, 'What is plotted');
    allowOnly(context, tensor, ofSolution, subject, 'A plot');
    // A vector is shown by its length.
    const asLength = !args && isVector(tensor);
    const value = asLength ? norm(tensor) : requireScalar(context, tensor, subject, 'What is plotted');
    const origin = { value, title: node.title ?? (asLength ? `norm(${textOf(subject)})` : textOf(subject)), range: context.rangeOf(node) };
    switch (args?.entry.name) {
        case 'profile':
            return { ...origin, kind: 'profile', from: args.location(1), to: args.location(2) };
        case 'contour':
            if (context.dimension !== 2) {
                context.fail([call, 'name'], `'contour' needs a 2D domain. Write 'plot ${textOf(subject)}'.`, 'dimension');
            }
            return { ...origin, kind: 'contour', levels: args.nodes[1] && lowerLevels(args) };
        default:
            return { ...origin, kind: 'field' };
    }
}

function lowerLevels(args: Arguments): number | number[] {
    const value = args.value(1);
    if (!isScalar(value)) {
        return args.list(1, value).map(item => requireNumber(args.context, item, args.node(1), 'A level'));
    }
    const count = args.number(1, value);
    return Number.isInteger(count) ? count : args.fail(1, `is a number of lines. For one line at this value, write [${count}].`);
}

export function extensionOf(path: string): string {
    return /\.[^./\\]*$/.exec(path)?.[0].toLowerCase() ?? '';
}

/** Why a file of this name cannot be exported, if it cannot. */
export function explainExportFormat(path: string): string | undefined {
    const extension = extensionOf(path);
    const formats = Object.keys(exportFormats).filter(format => !exportFormats[format].planned);
    if (formats.includes(extension)) {
        return undefined;
    }
    return extension in exportFormats ? notYet(`Export to '${extension}'`) : `Cannot export "${path}": its name must end in ${quotedList(formats)}.`;
}

export function lowerExport(context: Context, node: Export): ExportRequest {
    const outside = /^([/\\]|[A-Za-z]:)/.test(node.path) || node.path.split(/[/\\]/).includes('..');
    const complaint = explainExportFormat(node.path)
        ?? (outside ? "'export' writes only inside the problem file's folder. Use a relative path without '..', or the --export flag." : undefined);
    return complaint ? context.fail([node, 'path'], complaint, 'export') : { path: node.path, range: context.rangeOf([node, 'path']) };
}
