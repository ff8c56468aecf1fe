import { Uses } from '../algebra/expression.js';
import type { Category, Entry } from '../catalogue/entry.js';
import { available, findEntry } from '../catalogue/index.js';
import { startOfFile } from '../diagnostic.js';
import type { Choice, Option } from '../problem.js';
import { isCall, isName, type Expression } from '../syntax/generated/ast.js';
import { Arguments } from './arguments.js';
import { noLocals, type Context } from './context.js';
import { explainUnknownCall } from './names.js';
import { allowOnly } from './requirements.js';

const nouns: Partial<Record<Category, string>> = { nodes: 'node layout', solve: 'kind of solve' };

function defaults(entry: Entry): Record<string, Option | undefined> {
    return Object.fromEntries(entry.parameters.map(parameter => [parameter.name, parameter.default]));
}

export function defaultChoice(category: Category, name: string): Choice {
    return { name, options: defaults(findEntry(category, name) as Entry), range: startOfFile, implied: true };
}

/** A method, kernel, node layout or solve. The catalogue alone says what each takes. */
export function lowerChoice(context: Context, category: Category, node: Expression): Choice {
    const noun = nouns[category] ?? category;
    const names = available(category).map(entry => entry.name);
    if (!isName(node) && !isCall(node)) {
        return context.fail(node, `Expected a ${noun}, such as ${names[0]}(…).`, 'type');
    }
    const entry = findEntry(category, node.name) ?? context.fail([node, 'name'], explainUnknownCall(node.name, noun, names), 'unknown-name');
    const args = new Arguments(context, entry, node, isCall(node) ? node.arguments : [], noLocals);
    const options = defaults(entry);
    context.each(args.nodes.map((_, index) => args.node(index)), (_, index) => {
        if (args.nodes[index]) {
            options[args.parameter(index).name] = args.word(index) ?? lowerOption(args, index);
        }
    });
    return { name: entry.name, options, range: context.rangeOf(node) };
}

function lowerOption(args: Arguments, index: number): Option {
    const { context } = args;
    switch (args.parameter(index).type) {
        case 'kernel':
            return lowerChoice(context, 'kernel', args.node(index));
        case 'text':
            return context.read(args.node(index), files => files.points(args.text(index), context.dimension));
        case 'numbers':
        case 'integers':
            return args.numbers(index);
        case 'boolean': {
            const test = args.test(index);
            return test.kind === 'constant' ? test.value === 1 : args.fail(index, "must be 'true' or 'false'.");
        }
        case 'formula': {
            const formula = args.scalar(index);
            allowOnly(context, formula, Uses.space, args.node(index), args.what(index));
            if (formula.kind === 'constant') {
                args.number(index, formula);
            }
            return formula;
        }
        default:
            return args.number(index);
    }
}
