import { AstUtils } from 'langium';
import { axisNames, constant, field, normal, variable } from '../algebra/expression.js';
import { signature } from '../catalogue/entry.js';
import { available, catalogue } from '../catalogue/index.js';
import { builtInParts, builtInValues } from '../catalogue/statements.js';
import { isCall, isLet, isParam, isUnknown, type Name } from '../syntax/generated/ast.js';
import { suggestion } from '../wording.js';
import { laplacian } from './calculus.js';
import { noLocals, type Context, type Locals, type Site, type ValueDefinition } from './context.js';
import { spaceOf } from './coordinates.js';
import { lowerExpression } from './expressions.js';
import { allowOnly, ofResult, requireNumber, requireTensor } from './requirements.js';
import { requireSolve } from './solve.js';
import { vectorOf, type Value } from './values.js';

export function requireAxis(context: Context, name: string, site: Site): number {
    const axis = (axisNames as readonly string[]).indexOf(name);
    return axis < context.dimension ? axis : context.fail(site, `The domain is ${context.dimension}D, so there is no '${name}' coordinate.`, 'dimension');
}

export function lowerDefinition(context: Context, definition: ValueDefinition, use: Site): Value {
    return context.once(definition, use, (): Value => {
        if (isUnknown(definition)) {
            return definition === context.eigenvalue ? variable('eigenvalue')
                : vectorOf((context.fieldsOf.get(definition) ?? context.abandon()).map(index => field(index)));
        }
        const value = lowerExpression(context, definition.value, noLocals);
        if (isParam(definition)) {
            const written = requireNumber(context, value, definition.value, `The parameter '${definition.name}'`);
            return constant(Object.hasOwn(context.parameters, definition.name) ? context.parameters[definition.name] : written);
        }
        if (!isLet(definition)) {
            const what = `The report '${definition.name}'`;
            allowOnly(context, requireTensor(context, value, definition.value, what), ofResult, definition.value, what,
                ' A report is one value: wrap it in a measure such as at(…, point), integral(…) or maximum(…).');
        }
        return value;
    });
}

export function lowerName(context: Context, node: Name, locals: Locals): Value {
    const { name } = node;
    if (locals.has(name)) {
        return locals.get(name) ?? context.abandon();
    }
    const definition = context.values.get(name);
    if (definition) {
        return lowerDefinition(context, definition, node);
    }
    switch (name) {
        case 'x': case 'y': case 'z':
            return variable(axisNames[requireAxis(context, name, node)]);
        case 't':
            requireSolve(context, 'transient', node, "the time 't'");
            return variable('t');
        case 'pi': case 'π':
            return constant(Math.PI);
        case 'true': case 'false':
            return { kind: 'test', test: constant(Number(name === 'true')) };
        case 'normal':
            return vectorOf(Array.from({ length: context.dimension }, (_, axis) => normal(axis)));
    }
    if (name === 's' && context.statements.some(statement => AstUtils.streamAst(statement).some(call => isCall(call) && call.name === 'curve'))) {
        return variable('s');
    }
    // Δ is a letter, so the Laplacian Δu arrives as one name.
    const operand = name.startsWith('Δ') ? context.values.get(name.slice(1)) : undefined;
    if (operand) {
        return laplacian(requireTensor(context, lowerDefinition(context, operand, node), node, "What follows 'Δ'"), spaceOf(context));
    }
    return context.fail(node, explainUnknownName(context, name, locals), 'unknown-name');
}

function explainUnknownName(context: Context, name: string, locals: Locals): string {
    if (context.regions.has(name) || Object.hasOwn(builtInParts, name)) {
        return `'${name}' is a region, not a value. Use it in inside(${name}), or after 'over:' or 'inside:'.`;
    }
    const known = [...locals.keys(), ...context.values.keys(), ...Object.keys(builtInValues)];
    const entry = available('function', 'measure').find(candidate => candidate.name === name);
    const own = context.functions.get(name);
    if (entry || own) {
        return `'${name}' is a function, and no value has that name. Write ${entry ? signature(entry) : `${name}(${own?.parameters.join(', ')})`}.`;
    }
    const [, base, axes] = /^(.+?)_([xyzt]{1,2})$/.exec(name) ?? [];
    const split = [...name].findIndex((_, i) => known.includes(name.slice(0, i)) && known.includes(name.slice(i)));
    const hint = name === 'e' ? " Write exp(a) for a power of Euler's number."
        : context.values.has(base) ? ` For a derivative, write d${axes}(${base}).`
            : suggestion(name, known)
                || (split > 0 ? ` Did you mean '${name.slice(0, split)} * ${name.slice(split)}'?` : " Define it with 'param', 'let' or 'unknown'.");
    return `Unknown name '${name}'.${hint}`;
}

const otherSpellings = new Map(Object.entries({
    Δ: 'laplace', del2: 'laplace', lap: 'laplace', nabla: 'grad', diff: 'd', pow: '^', arctan: 'atan', arcsin: 'asin', arccos: 'acos',
    circle: 'disk', rect: 'rectangle', square: 'rectangle', average: 'mean',
}));

/** For a call of a name that is none of `expected`. */
export function explainUnknownCall(name: string, noun: string, expected: string[]): string {
    const homes: Record<string, string> = {
        shape: "a shape, which belongs after 'domain' or 'region … ='", plot: "a kind of plot, which belongs straight after 'plot'",
        nodes: "a node layout, which belongs after 'nodes'", method: "a method, which belongs after 'method'",
            solve: "a kind of solve, which belongs after 'solve'",
        kernel: "a kernel, which belongs after a method's 'kernel:'", place: "a line, which belongs after 'over:'",
    };
    const home = homes[catalogue.find(entry => entry.name === name)?.category ?? ''];
    const spelling = otherSpellings.get(name);
    const hint = spelling && (spelling === '^' || expected.includes(spelling)) ? ` Did you mean '${spelling}'?` : suggestion(name, expected);
    const choices = expected.length <= 8 ? ` The choices are: ${expected.join(', ')}.` : '';
    return home ? `'${name}' is ${home}.` : `Unknown ${noun} '${name}'.${hint || choices}`;
}
