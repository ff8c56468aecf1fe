import { limits } from '../catalogue/limits.js';
import type { Problem, Sweep } from '../problem.js';
import { isParam, isSweep } from '../syntax/generated/ast.js';
import { counted, suggestion } from '../wording.js';
import { noLocals, type Context } from './context.js';
import { lowerExpression } from './expressions.js';
import { lowerDefinition } from './names.js';
import { requireList, requireNumber, requireRange } from './requirements.js';

export function lowerParameters(context: Context): Pick<Problem, 'parameters' | 'dials'> {
    const found = context.collect(context.all(isParam), node => {
        const value = requireNumber(context, lowerDefinition(context, node, node), node, '');
        const bounds = node.bounds && requireRange(context, lowerExpression(context, node.bounds, noLocals), node.bounds, `The range of '${node.name}'`);
        if (node.bounds && bounds && (value < bounds[0] || value > bounds[1])) {
            context.report('warning', node.bounds, `'${node.name}' is ${value}, outside its range ${bounds.join('..')}.`, 'out-of-range');
        }
        return { value, dial: { name: node.name, bounds, range: context.rangeOf(node.value) } };
    });
    return { parameters: Object.fromEntries(found.map(({ value, dial }) => [dial.name, value])), dials: found.map(({ dial }) => dial) };
}

export function lowerSweeps(context: Context): Sweep[] {
    const swept = new Set<string>();
    let runs = 1;
    return context.collect(context.all(isSweep), node => {
        const { parameter } = node;
        if (!isParam(context.values.get(parameter))) {
            const hint = context.values.has(parameter) ? '' : suggestion(parameter, context.all(isParam).map(param => param.name));
            context.fail([node, 'parameter'], `'${parameter}' is not a parameter.${hint || ` Define it with 'param ${parameter} = …'.`}`, 'unknown-name');
        }
        if (swept.has(parameter)) {
            context.fail([node, 'parameter'], `'${parameter}' is swept twice.`, 'duplicate');
        }
        swept.add(parameter);
        const values = requireList(context, lowerExpression(context, node.values, noLocals), node.values, 'What a sweep runs over')
            .map(item => requireNumber(context, item, node.values, 'A value of a sweep'));
        runs *= values.length;
        if (runs > limits.runs) {
            context.fail(node, `The sweeps make ${counted(runs, 'run')}; the limit is ${limits.runs.toLocaleString('en-US')}.`, 'limit');
        }
        return { parameter, values, range: context.rangeOf(node) };
    });
}
