import { norm } from '../algebra/arithmetic.js';
import { findEntry } from '../catalogue/index.js';
import type { Plane, PlotRequest } from '../problem.js';
import { isCall, type PlotItem } from '../syntax/generated/ast.js';
import { Arguments } from './arguments.js';
import { noLocals, textOf, type Context } from './context.js';
import { lowerExpression } from './expressions.js';
import { ofSolution } from './measures.js';
import { allowOnly, ofResult, requireNumber, requireScalar, requireTensor } from './requirements.js';
import { requireSolve } from './solve.js';
import { isScalar, isVector, vectorOf } from './values.js';

export function lowerPlot(context: Context, node: PlotItem): PlotRequest {
    const call = node.value;
    const entry = isCall(call) && !context.functions.has(call.name) ? findEntry('plot', call.name) : undefined;
    const args = entry && isCall(call) ? new Arguments(context, entry, call, call.arguments, noLocals) : undefined;
    const subject = args?.node(0) ?? call;
    const tensor = args?.parameter(0).type === 'vector' ? vectorOf(args.vector(0))
        : requireTensor(context, lowerExpression(context, subject, noLocals), subject, 'What is plotted');
    allowOnly(context, tensor, ofSolution, subject, 'A plot');
    const vector = isVector(tensor) && args?.parameter(0).type !== 'scalar' ? tensor : undefined;
    const value = vector ? norm(vector) : requireScalar(context, tensor, subject, 'What is plotted');
    const origin = { value, title: node.title ?? textOf(subject), range: context.rangeOf(node) };
    const requireDimension = (...dimensions: number[]): void => {
        if (!dimensions.includes(context.dimension)) {
            context.fail([call, 'name'], `'${entry?.name}' needs a ${dimensions.join('D or ')}D domain. Write 'plot ${textOf(subject)}'.`, 'dimension');
        }
    };
    switch (args?.entry.name) {
        case 'profile':
            return { ...origin, kind: 'profile', from: args.location(1), to: args.location(2) };
        case 'contour':
            requireDimension(2);
            return { ...origin, kind: 'contour', levels: args.nodes[1] && lowerLevels(args) };
        case 'surface':
            requireDimension(2);
            return { ...origin, kind: 'surface' };
        case 'history':
            requireSolve(context, 'transient', call, "a 'history' plot");
            allowOnly(context, tensor, ofResult, subject, 'A history', ' Wrap it in a measure such as at(…, point) or maximum(…).');
            return { ...origin, kind: 'history', vector };
        case 'slice':
            requireDimension(3);
            return { ...origin, kind: 'field', vector, plane: lowerPlane(args) };
        case 'streamlines':
            requireDimension(2, 3);
            return vector?.length === context.dimension ? { ...origin, kind: 'field', vector, streamlines: true } : args.fail(0, `must have ${context.dimension} components.`);
        case 'arrows':
            requireDimension(2, 3);
    }
    return { ...origin, kind: 'field', vector };
}

function lowerPlane(args: Arguments): Plane {
    const given = [1, 2, 3].filter(index => args.nodes[index]);
    return given.length === 1 ? { axis: 'xyz'.indexOf(args.parameter(given[0]).name), position: args.number(given[0]) }
        : args.context.fail(args.call, "'slice' takes the value of one coordinate, as in slice(u, z: 0).", 'argument');
}

function lowerLevels(args: Arguments): number | number[] {
    const value = args.value(1);
    if (!isScalar(value)) {
        return args.list(1, value).map(item => requireNumber(args.context, item, args.node(1), 'A level'));
    }
    const count = args.number(1, value);
    return Number.isInteger(count) ? count : args.fail(1, `is a number of lines. For one line at this value, write [${count}].`);
}
