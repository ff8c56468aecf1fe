import { axisNames } from '../algebra/expression.js';
import { builtInParts, builtInValues, unknownTypes } from '../catalogue/statements.js';
import type { Unknown } from '../problem.js';
import * as ast from '../syntax/generated/ast.js';
import { quotedList, suggestion } from '../wording.js';
import type { Context } from './context.js';
import { lowerExpression } from './expressions.js';
import { lowerDefinition } from './names.js';
import { lowerRegion } from './shapes.js';
import { requireSolve } from './solve.js';

/** Enters every name in its name space: values, functions or regions. */
export function declareNames(context: Context): void {
    const declare = <T extends ast.Region | ast.Let | ast.Param | ast.Report | ast.Unknown>(space: Map<string, T>, node: T, builtIn: Record<string, string>): void => {
        const earlier = space.get(node.name);
        if (Object.hasOwn(builtIn, node.name)) {
            context.report('error', [node, 'name'], `'${node.name}' is built in and cannot be redefined. Choose another name.`, 'duplicate');
        } else if (earlier) {
            context.report('error', [node, 'name'], `'${node.name}' is already defined on line ${context.rangeOf(earlier).start.line + 1}.`, 'duplicate');
        } else {
            space.set(node.name, node);
        }
    };
    for (const statement of context.statements) {
        if (ast.isRegion(statement)) {
            declare(context.regions, statement, builtInParts);
        } else if (ast.isLet(statement) && statement.parameters.length > 0) {
            // A file's own function hides ours, so that adding one to the language breaks no file.
            declare(context.functions, statement, {});
        } else if (ast.isLet(statement) || ast.isParam(statement) || ast.isReport(statement)) {
            declare(context.values, statement, builtInValues);
        } else if (ast.isUnknowns(statement)) {
            statement.unknowns.forEach(unknown => declare(context.values, unknown, builtInValues));
        }
    }
}

export function declareUnknowns(context: Context): { unknowns: Unknown[]; fields: string[] } {
    const fields: string[] = [];
    const unknowns = context.collect([...context.values.values()].filter(ast.isUnknown), node => {
        const type = node.type ?? 'scalar';
        const types = Object.keys(unknownTypes);
        if (!types.includes(type)) {
            context.fail([node, 'type'], `Unknown type '${type}'.${suggestion(type, types) || ` It must be ${quotedList(types)}.`}`, 'unknown-name');
        }
        if (type === 'eigenvalue') {
            if (context.eigenvalue) {
                context.fail([node, 'name'], `A file has only one eigenvalue, and '${context.eigenvalue.name}' is that.`, 'duplicate');
            }
            context.eigenvalue = node;
            return [];
        }
        const names = type === 'vector' ? axisNames.slice(0, context.dimension).map(axis => `${node.name}.${axis}`) : [node.name];
        const own = names.map(name => fields.push(name) - 1);
        context.fieldsOf.set(node, own);
        return { name: node.name, fields: own, isLevelSet: type === 'levelset', range: context.rangeOf([node, 'name']) };
    });
    return { unknowns, fields };
}

/** Definitions that nothing uses are checked too. */
export function checkDefinitions(context: Context): void {
    const { eigenvalue } = context;
    if (eigenvalue) {
        context.attempt(eigenvalue, () => requireSolve(context, 'modes', eigenvalue, 'an eigenvalue'));
    }
    context.values.forEach(definition => context.attempt(definition, () => lowerDefinition(context, definition, definition)));
    context.regions.forEach(region => context.attempt(region, () => lowerRegion(context, region, region)));
    context.functions.forEach(definition => context.attempt(definition, () => {
        const repeated = definition.parameters.findIndex((name, i) => definition.parameters.indexOf(name) < i);
        if (repeated >= 0) {
            context.fail([definition, 'parameters', repeated],
                `'${definition.name}' has two arguments called '${definition.parameters[repeated]}'.`, 'duplicate');
        }
        const anyArguments = new Map(definition.parameters.map(name => [name, undefined]));
        return context.within(definition, definition, () => lowerExpression(context, definition.value, anyArguments));
    }));
}
