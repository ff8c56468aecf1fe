import { AstUtils } from 'langium';
import { measured, Uses, type Expr } from '../algebra/expression.js';
import type { Entry } from '../catalogue/entry.js';
import { findEntry } from '../catalogue/index.js';
import type { ErrorNorm, Measure, Place } from '../problem.js';
import { isCall, isExact, isGroup, isList, isName, isSweep } from '../syntax/generated/ast.js';
import { Arguments } from './arguments.js';
import { lowerPart } from './parts.js';
import { allowOnly, ofResult } from './requirements.js';
import { lowerShape } from './shapes.js';
import { requireSolve } from './solve.js';
import { entriesOf, mapEntries, vectorOf, type Tensor } from './values.js';

/** What an expression may depend on once the problem is solved. */
export const ofSolution = Uses.space | Uses.time | Uses.field | Uses.measure | Uses.solution | Uses.eigenvalue;

function needsSolution(exprs: readonly Expr[]): boolean {
    return exprs.some(expr => expr.uses & (Uses.field | Uses.solution | Uses.eigenvalue));
}

export function lowerMeasure(args: Arguments): Tensor {
    const { context, entry: { name } } = args;
    const range = context.rangeOf(args.call);
    if (name === 'eigenvalue') {
        requireSolve(context, 'modes', args.call, "'eigenvalue(…)'");
        return measured({ kind: name, index: args.number(0) - 1, range }, true);
    }
    if (args.parameter(0).type === 'unknown') {
        return measured({ kind: name as ErrorNorm | 'order', fields: fieldsWithExact(args), range }, true);
    }
    const value = args.parameter(0).type === 'scalar' ? args.scalar(0) : args.tensor(0);
    if (name === 'frequency') {
        requireSolve(context, 'transient', args.call, "'frequency(…)'");
        allowOnly(context, value, ofResult, args.node(0), args.what(0), ' Wrap it in a measure such as at(…, point).');
        return measured({ kind: name, value: value as Expr, range }, true);
    }
    if (name === 'at') {
        const point = args.location(1);
        allowOnly(context, value, ofSolution | Uses.normal, args.node(0), args.what(0));
        return mapEntries(value, entry => measured({ kind: 'at', value: entry, point, range }, needsSolution([entry, ...point])));
    }
    const place = lowerPlace(args);
    const onLine = place.kind === 'parts' || (place.kind === 'segment' && context.dimension === 2);
    allowOnly(context, value, ofSolution | (onLine ? Uses.normal : 0), args.node(0), `'${name}' of the inside`, " Name a boundary part with 'over:'.");
    const solved = needsSolution([...entriesOf(value), ...(place.kind === 'segment' ? [...place.from, ...place.to] : [])]);
    return mapEntries(value, entry => {
        const kind = ({ argmax: 'maximum', argmin: 'minimum' }[name] ?? name) as 'integral' | 'mean' | 'maximum' | 'minimum';
        const measure: Measure = { kind, value: entry, place, range };
        return kind === name ? measured(measure, solved)
            : vectorOf(Array.from({ length: context.dimension }, (_, axis) => measured(measure, solved, axis + 1)));
    });
}

function lowerPlace(args: Arguments): Place {
    const { context, nodes: [, over, within] } = args;
    if (over && within) {
        context.fail(within, "Give 'over:' or 'inside:', not both.", 'argument');
    }
    if (within) {
        return { kind: 'region', shape: lowerShape(context, within, args.locals) };
    }
    if (isCall(over) && over.name === 'segment') {
        const ends = new Arguments(context, findEntry('place', 'segment') as Entry, over, over.arguments, args.locals);
        return { kind: 'segment', from: ends.location(0), to: ends.location(1) };
    }
    const parts = isList(over) || isGroup(over) ? over.items : over && [over];
    if (parts?.length === 0) {
        args.fail(1, 'is an empty list.');
    }
    return parts ? { kind: 'parts', parts: context.each(parts, part => lowerPart(context, part)) } : { kind: 'domain' };
}

function fieldsWithExact(args: Arguments): number[] {
    const { context } = args;
    const node = args.node(0);
    const entries = entriesOf(args.tensor(0));
    const fields = entries.map(entry =>
        (entry.kind === 'field' && !entry.timeOrder && entry.orders.every(order => order === 0) ? entry.field : args.fail(0, 'must be an unknown.')));
    const [unknown] = [...context.fieldsOf].find(([, own]) => own.includes(fields[0])) ?? context.abandon();
    const given = context.all(isExact).flatMap(statement => statement.equalities).flatMap(({ left }) => [...AstUtils.streamAst(left)]);
    if (!given.some(name => isName(name) && context.values.get(name.name) === unknown)) {
        context.fail(node, `'${args.entry.name}' compares with a known solution. Add 'exact ${unknown.name} = …'.`, 'missing-exact');
    }
    if (args.entry.name === 'order' && context.all(isSweep).length === 0) {
        context.fail(args.call, "'order' needs several runs. Sweep a parameter that 'nodes' depends on: sweep h in [0.1, 0.05, 0.025].", 'missing-sweep');
    }
    return fields;
}
