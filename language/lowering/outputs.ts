import { apply, multiply, norm, subtract } from '../algebra/arithmetic.js';
import { constant, type Expr } from '../algebra/expression.js';
import { exportFormats } from '../catalogue/statements.js';
import type { Expectation, ExportRequest } from '../problem.js';
import type { Expect, Export, Expression } from '../syntax/generated/ast.js';
import { quotedList } from '../wording.js';
import { noLocals, textOf, type Context } from './context.js';
import { bothSides } from './equations.js';
import { lowerExpression } from './expressions.js';
import { isComparison } from './operators.js';
import { allowOnly, ofResult, requireScalar, requireTest } from './requirements.js';
import { entriesOf, type Tensor } from './values.js';

export function lowerExpectation(context: Context, node: Expect): Expectation {
    const origin = { text: textOf(node).replace(/^expect\s*/, ''), range: context.rangeOf(node) };
    const lower = (expression: Expression): ReturnType<typeof lowerExpression> => lowerExpression(context, expression, noLocals);
    const check = (test: Expr, found?: Tensor): Expectation => {
        allowOnly(context, test, ofResult, node, 'An expectation', ' Wrap it in a measure such as at(…, point) or maximum(…).');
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
    const written = node.tolerance
        ?? context.fail(node, "Computed numbers are seldom exactly equal. Add a tolerance: 'within 1e-6' or 'within 1%'.", 'missing-tolerance');
    const tolerance = requireScalar(context, lower(written), written, 'The tolerance');
    if (tolerance.kind === 'constant' && !(tolerance.value >= 0)) {
        context.fail(written, 'The tolerance must not be negative.');
    }
    const targets = entriesOf(wanted);
    const distance = norm(entriesOf(found).map((entry, i) => subtract(entry, targets[i])));
    return check(apply('atMost', distance, node.relative ? multiply(multiply(tolerance, constant(0.01)), norm(targets)) : tolerance), found);
}

export function extensionOf(path: string): string {
    return /\.[^./\\]*$/.exec(path)?.[0].toLowerCase() ?? '';
}

/** Why a file of this name cannot be exported, if it cannot. */
export function explainExportFormat(path: string): string | undefined {
    const formats = Object.keys(exportFormats);
    return formats.includes(extensionOf(path)) ? undefined : `Cannot export "${path}": its name must end in ${quotedList(formats)}.`;
}

export function lowerExport(context: Context, node: Export): ExportRequest {
    const outside = /^([/\\]|[A-Za-z]:)/.test(node.path) || node.path.split(/[/\\]/).includes('..');
    const complaint = explainExportFormat(node.path)
        ?? (outside ? "'export' writes only inside the problem file's folder. Use a relative path without '..', or the --export flag." : undefined);
    return complaint ? context.fail([node, 'path'], complaint, 'export') : { path: node.path, range: context.rangeOf([node, 'path']) };
}
