import { apply } from '../algebra/arithmetic.js';
import { axisNames, constant } from '../algebra/expression.js';
import { parameter } from '../catalogue/entry.js';
import { available, findEntry } from '../catalogue/index.js';
import { builtInValues } from '../catalogue/statements.js';
import type { Call, Expression, Group, Let, Member } from '../syntax/generated/ast.js';
import { quotedList } from '../wording.js';
import { Arguments, matchArguments } from './arguments.js';
import { textOf, type Context, type Locals } from './context.js';
import { lowerFunction } from './functions.js';
import { lowerMeasure } from './measures.js';
import { explainUnknownCall, lowerName } from './names.js';
import { lowerBinary, lowerUnary } from './operators.js';
import { requireScalar, requireTensor } from './requirements.js';
import { describe, isScalar, sameSize, type Value } from './values.js';

export function lowerExpression(context: Context, node: Expression, locals: Locals): Value {
    context.countStep(node);
    const lower = (child: Expression): Value => lowerExpression(context, child, locals);
    switch (node.$type) {
        case 'NumberLiteral':
            return Number.isFinite(node.value) ? constant(node.value) : context.fail(node, 'This number is too large to be finite.', 'not-finite');
        case 'Text': return { kind: 'text', text: node.value };
        case 'Name': return lowerName(context, node, locals);
        case 'Unary': return lowerUnary(context, node, locals);
        case 'Binary': return lowerBinary(context, node, locals);
        case 'Call': return lowerCall(context, node, locals);
        case 'Member': return component(context, node, lower(node.object));
        case 'Group': return group(context, node, context.each(node.items, lower));
        case 'List': return { kind: 'list', items: context.each(node.items, lower) };
        case 'Superscript':
            return apply('power', requireScalar(context, lower(node.base), node.base, 'The base of a power'), constant(node.exponent === '²' ? 2 : 3));
        case 'Range': {
            const [low, high] = context.each([node.low, node.high], end => requireScalar(context, lower(end), end, 'The end of a range'));
            return { kind: 'range', low, high };
        }
    }
}

function group(context: Context, node: Group, items: Value[]): Value {
    if (items.length === 1) {
        return items[0];
    }
    const rows = items.map((item, i) => requireTensor(context, item, node.items[i], 'A component'));
    const odd = rows.findIndex(row => !sameSize(row, rows[0]));
    return odd < 0 ? rows : context.fail(node.items[odd],
        `The components must be alike, but this is ${describe(rows[odd])} and the first is ${describe(rows[0])}.`, 'type');
}

function component(context: Context, node: Member, value: Value): Value {
    const components = Array.isArray(value) ? value : isScalar(value) && context.dimension === 1 ? [value] : [];
    const names: string[] = axisNames.slice(0, components.length);
    const complaint = names.length > 0 ? `its components are ${quotedList(names, 'and')}` : 'it has no components';
    return components[names.indexOf(node.member)] ?? context.fail([node, 'member'], `'${textOf(node.object)}' is ${describe(value)}, so ${complaint}.`, 'type');
}

function lowerCall(context: Context, node: Call, locals: Locals): Value {
    const own = context.functions.get(node.name);
    if (own) {
        return expand(context, own, node, locals);
    }
    const entry = findEntry('function', node.name === 'Δ' ? 'laplace' : node.name) ?? findEntry('measure', node.name);
    if (entry) {
        const args = new Arguments(context, entry, node, node.arguments, locals);
        return entry.category === 'measure' ? lowerMeasure(args) : lowerFunction(args);
    }
    if (locals.has(node.name) || context.values.has(node.name) || Object.hasOwn(builtInValues, node.name)) {
        context.fail([node, 'name'],
            `'${node.name}' is a value, not a function. Write '${node.name} * (…)' to multiply, or at(${node.name}, point) for its value at a point.`,
            'missing-operator');
    }
    const known = [...context.functions.keys(), ...available('function', 'measure').map(candidate => candidate.name)];
    return context.fail([node, 'name'], explainUnknownCall(node.name, 'function', known), 'unknown-name');
}

function expand(context: Context, definition: Let, call: Call, locals: Locals): Value {
    const callee = { name: definition.name, parameters: definition.parameters.map(name => parameter(name, 'value', '')) };
    const given = matchArguments(context, call, call.arguments, callee, `${definition.name}(${definition.parameters.join(', ')})`) as Expression[];
    const values = context.each(given, argument => lowerExpression(context, argument, locals));
    const bound = new Map(definition.parameters.map((name, i) => [name, values[i]]));
    return context.within(definition, call, () => lowerExpression(context, definition.value, bound));
}
