export type Category = 'function' | 'measure' | 'shape' | 'place' | 'plot' | 'nodes' | 'method' | 'kernel' | 'solve';

export type ArgumentType =
    /** A scalar, vector or matrix expression. */
    | 'value'
    | 'scalar' | 'vector' | 'matrix' | 'test'
    /** A point, which may come from a measure. */
    | 'location'
    /** A scalar that may vary with position. */
    | 'formula'
    /** These must be known before the solve. `numbers` and `integers` take one, or one for each axis. */
    | 'number' | 'integer' | 'numbers' | 'integers' | 'boolean' | 'point' | 'points' | 'range' | 'levels' | 'text'
    /** These are names, not expressions. */
    | 'word' | 'kernel' | 'region' | 'place' | 'unknown' | 'coordinate'
    /** A point as a function of `s`. */
    | 'path';

export interface Parameter {
    name: string;
    type: ArgumentType;
    help: string;
    /** Used when the argument is left out. */
    default?: number | boolean | string;
    /** May be left out although it has no fixed default. */
    optional?: boolean;
    /** Words that it takes, as well as or instead of values. */
    words?: readonly string[];
    min?: number;
    max?: number;
    positive?: boolean;
}

/** Describes one name of the language, once, for checks, completion, hover and the manual. */
export interface Entry {
    category: Category;
    name: string;
    help: string;
    parameters: readonly Parameter[];
    /** The last parameter may repeat. */
    variadic?: boolean;
    /** For shapes. */
    dimension?: number;
    sides?: readonly string[];
}

export function parameter(name: string, type: ArgumentType, help: string, more: Partial<Parameter> = {}): Parameter {
    return { name, type, help, ...more };
}

export function entry(category: Category, name: string, help: string, parameters: Parameter[] = [], more: Partial<Entry> = {}): Entry {
    return { category, name, help, parameters, ...more };
}

export function isRequired(argument: Parameter): boolean {
    return !argument.optional && argument.default === undefined;
}

/** Whether an argument is usually given by position. */
export function isPositional({ name, parameters, category }: Entry, index: number): boolean {
    return ['function', 'place'].includes(category) || (['measure', 'plot', 'kernel'].includes(category) && (index === 0 || name === 'at'))
        || ['points', 'path', 'text'].includes(parameters[index].type);
}

/** `rbffd(kernel:, degree:, stencil:)`; arguments that are usually given by position have no colon. */
export function signature(callee: Entry): string {
    const shown = callee.parameters.map((argument, i) => argument.name + (isPositional(callee, i) ? '' : ':'));
    return `${callee.name}(${[...shown, ...(callee.variadic ? ['…'] : [])].join(', ')})`;
}
