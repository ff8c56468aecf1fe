import { forgetExpressions } from '../algebra/expression.js';
import { Context } from '../lowering/context.js';
import { declareNames } from '../lowering/declarations.js';
import { lowerDefinition } from '../lowering/names.js';
import { dimensionOf } from '../lowering/shapes.js';
import { isScalar } from '../lowering/values.js';
import { isDomain } from '../syntax/generated/ast.js';
import { parse } from '../syntax/parse.js';
import type { Token } from '../syntax/tokens.js';
import { statementText } from './symbols.js';

/** The number that a `param` or `let` comes to, if it is one. Faults in statements that it does not use are no hindrance. */
export function valueOf(name: string, text: string, statements: Token[][]): number | undefined {
    const definitions = statements.filter(([{ image }]) => ['param', 'let', 'region', 'domain'].includes(image))
        .flatMap(statement => parse(statementText(text, statement)).model?.statements ?? []);
    forgetExpressions();
    const context = new Context(definitions, {});
    declareNames(context);
    const definition = context.values.get(name);
    try {
        context.dimension = dimensionOf(context, context.all(isDomain).at(0)?.value) ?? 2;
        const value = definition && context.attempt(definition, () => lowerDefinition(context, definition, definition));
        return value && isScalar(value) && value.kind === 'constant' ? value.value : undefined;
    } catch (error) {
        if (error instanceof RangeError) {
            return undefined;
        }
        throw error;
    }
}
