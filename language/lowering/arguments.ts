import type { Expr } from '../algebra/expression.js';
import { isRequired, signature, type Entry, type Parameter } from '../catalogue/entry.js';
import { isName, type Argument, type Expression } from '../syntax/generated/ast.js';
import { counted, quotedList, suggestion } from '../wording.js';
import type { Context, Locals } from './context.js';
import { lowerExpression } from './expressions.js';
import { allowOnly, ofResult, requireList, requireNumber, requirePoint, requireRange, requireScalar, requireTensor, requireTest, requireVector } from './requirements.js';
import { describe, entriesOf, isMatrix, isScalar, isTensor, isVector, type Tensor, type Value } from './values.js';

type Callee = Pick<Entry, 'name' | 'parameters' | 'variadic'>;

/** Matches a call's arguments to parameters, by name or by position. Repeats of the last parameter follow the rest. */
export function matchArguments(context: Context, call: Expression, given: readonly Argument[], callee: Callee, usage: string): (Expression | undefined)[] {
    const { parameters } = callee;
    const matched: (Expression | undefined)[] = parameters.map(() => undefined);
    context.each(given, (argument, position) => {
        const index = argument.name === undefined ? position : parameters.findIndex(parameter => parameter.name === argument.name);
        if (index < 0) {
            const names = parameters.map(parameter => parameter.name);
            const hint = suggestion(argument.name ?? '', names) || ` Write ${usage}.`;
            context.fail([argument, 'name'], `'${callee.name}' has no argument '${argument.name}'.${hint}`, 'argument');
        }
        if (index >= parameters.length && !callee.variadic) {
            context.fail(argument, `'${callee.name}' takes ${counted(parameters.length, 'argument')}, but is given ${given.length}. Write ${usage}.`, 'argument');
        }
        if (matched[index]) {
            context.fail(argument, `The argument '${parameters[index].name}' of '${callee.name}' is given twice.`, 'argument');
        }
        matched[index] = argument.value;
    });
    const missing = parameters.filter((parameter, index) => isRequired(parameter) && !matched[index]).map(parameter => parameter.name);
    if (missing.length > 0) {
        context.fail(call, `'${callee.name}' needs the argument${missing.length > 1 ? 's' : ''} ${quotedList(missing, 'and')}. Write ${usage}.`, 'argument');
    }
    return matched;
}

/** The arguments of a call to a catalogue entry, each checked against the catalogue as it is read. */
export class Arguments {
    /** In the order of the entry's parameters. */
    readonly nodes: (Expression | undefined)[];

    constructor(readonly context: Context, readonly entry: Entry, readonly call: Expression, given: readonly Argument[], readonly locals: Locals) {
        this.nodes = matchArguments(context, call, given, entry, signature(entry));
    }

    /** Parameters past the last are its repeats. */
    parameter(index: number): Parameter {
        const { parameters } = this.entry;
        return parameters[Math.min(index, parameters.length - 1)];
    }

    node(index: number): Expression {
        return this.nodes[index] ?? this.call;
    }

    what(index: number): string {
        return this.nodes.length === 1 ? `The argument of '${this.entry.name}'` : `The argument '${this.parameter(index).name}' of '${this.entry.name}'`;
    }

    fail(index: number, complaint: string): never {
        return this.context.fail(this.node(index), `${this.what(index)} ${complaint}`, 'argument');
    }

    value(index: number): Value {
        return lowerExpression(this.context, this.node(index), this.locals);
    }

    private read<T>(index: number, require: (context: Context, value: Value, site: Expression, what: string) => T, value = this.value(index)): T {
        return require(this.context, value, this.node(index), this.what(index));
    }

    tensor(index: number): Tensor {
        return this.read(index, requireTensor);
    }

    scalar(index: number): Expr {
        return this.read(index, requireScalar);
    }

    test(index: number): Expr {
        return this.read(index, requireTest);
    }

    vector(index: number): Expr[] {
        return this.read(index, requireVector);
    }

    range(index: number): [number, number] {
        return this.read(index, requireRange);
    }

    text(index: number): string {
        const value = this.value(index);
        return !isTensor(value) && value.kind === 'text' ? value.text : this.fail(index, `must be the name of a file in double quotes, but is ${describe(value)}.`);
    }

    matrix(index: number): Expr[][] {
        const value = this.value(index);
        return isMatrix(value) ? value
            : isScalar(value) && this.context.dimension === 1 ? [[value]] : this.fail(index, `must be a matrix, but is ${describe(value)}.`);
    }

    /** A point that is known once the problem is solved. */
    location(index: number): Expr[] {
        const point = this.read(index, requirePoint);
        allowOnly(this.context, point, ofResult, this.node(index), this.what(index));
        return point;
    }

    point(index: number, value = this.value(index)): number[] {
        return this.read(index, requirePoint, value).map(coordinate => this.number(index, coordinate));
    }

    list(index: number, value = this.value(index)): Value[] {
        return this.read(index, requireList, value);
    }

    number(index: number, value?: Value): number {
        const { type, min, max, positive, default: fallback } = this.parameter(index);
        if (!this.nodes[index] && typeof fallback === 'number') {
            return fallback;
        }
        let number = this.read(index, requireNumber, value);
        if (type === 'integer' || type === 'integers') {
            // 1 / 0.1 + 1 is meant to be whole.
            number = Math.abs(number - Math.round(number)) < 1e-9 * Math.abs(number) ? Math.round(number) : number;
            if (!Number.isInteger(number)) {
                this.fail(index, `must be a whole number, but is ${number}.`);
            }
        }
        if ((positive && number <= 0) || number < (min ?? -Infinity) || number > (max ?? Infinity)) {
            const wanted = positive ? 'positive' : max === undefined ? `at least ${min}` : `from ${min} to ${max}`;
            this.fail(index, `must be ${wanted}, but is ${number}.`);
        }
        return number;
    }

    /** One number for each axis, from either one number or a vector. */
    numbers(index: number): number[] {
        const value = this.value(index);
        const { dimension } = this.context;
        if (isVector(value) && value.length === dimension) {
            return entriesOf(value).map(entry => this.number(index, entry));
        }
        return isScalar(value) ? new Array<number>(dimension).fill(this.number(index, value))
            : this.fail(index, `must be one number, or one for each of the ${dimension} axes, but is ${describe(value)}.`);
    }

    /** The word given, if it is one of the parameter's. */
    word(index: number): string | undefined {
        const node = this.node(index);
        const { type, words = [] } = this.parameter(index);
        const word = isName(node) ? node.name : '';
        if (type === 'word' && !words.includes(word)) {
            this.fail(index, `must be ${quotedList(words)}.${suggestion(word, words)}`);
        }
        return words.includes(word) ? word : undefined;
    }
}
