import { AstUtils } from 'langium';
import { Uses, variable } from '../algebra/expression.js';
import { available, findEntry } from '../catalogue/index.js';
import { limits } from '../catalogue/limits.js';
import type { Primitive, Shape } from '../problem.js';
import { isBinary, isCall, isDomain, isGroup, isMember, isName, isRegion, type Call, type Expression, type Region } from '../syntax/generated/ast.js';
import { counted, suggestion } from '../wording.js';
import { Arguments } from './arguments.js';
import { noLocals, type Context, type Locals, type Site } from './context.js';
import { drawingOf, drawnRegion, lowerFile } from './drawings.js';
import { lowerExpression } from './expressions.js';
import { explainUnknownCall } from './names.js';
import { allowOnly, requirePoint } from './requirements.js';

const combinations: Record<string, 'union' | 'difference' | 'intersection' | undefined> = { '+': 'union',
    '-': 'difference', '−': 'difference', '&': 'intersection' };

/** Primitives in each compound shape, repeats included. */
const sizes = new WeakMap<Shape, number>();

/** The dimension of the first primitive. It is read from names alone, since lowering anything needs it. */
export function dimensionOf(context: Context, node: Expression | undefined, seen = new Set<Region>()): number | undefined {
    const region = isName(node) ? context.regions.get(node.name) : undefined;
    if (region && !seen.has(region)) {
        return dimensionOf(context, region.value, seen.add(region));
    }
    if (isBinary(node) || isGroup(node)) {
        return dimensionOf(context, isBinary(node) ? node.left : node.items[0], seen);
    }
    if (isMember(node)) {
        return dimensionOf(context, node.object, seen);
    }
    const entry = isCall(node) ? findEntry('shape', node.name) : undefined;
    return isCall(node) && entry?.name === 'file' ? context.attempt(node, () => drawingOf(new Arguments(context, entry, node, node.arguments, noLocals), 1).dimension) : entry?.dimension;
}

export function lowerDomain(context: Context, use: Site): Shape {
    const domain = context.all(isDomain).at(0) ?? context.abandon();
    return context.once(domain, use, () => lowerShape(context, domain.value, noLocals));
}

export function lowerRegion(context: Context, region: Region, use: Site): Shape {
    return context.once(region, use, () => lowerShape(context, region.value, noLocals));
}

export function lowerShape(context: Context, node: Expression, locals: Locals): Shape {
    context.countStep(node);
    if (isName(node)) {
        const region = context.regions.get(node.name);
        const bare = findEntry('shape', node.name) && ` To make one, give its arguments: ${node.name}(…).`;
        const isForDomain = AstUtils.getContainerOfType(node, isDomain) ?? AstUtils.getContainerOfType(node, isRegion);
        return region ? lowerRegion(context, region, node)
            : (isForDomain ? undefined : drawnRegion(context, lowerDomain(context, node), node.name, node)) ?? context.fail(node, `Unknown region '${node.name}'.${bare ?? (suggestion(node.name, context.regions.keys()) || ` Define it with 'region ${node.name} = …'.`)}`, 'unknown-name');
    }
    if (isMember(node)) {
        return drawnRegion(context, lowerShape(context, node.object, locals), node.member, [node, 'member'], true) as Shape;
    }
    if (isGroup(node) && node.items.length === 1) {
        return lowerShape(context, node.items[0], locals);
    }
    if (isBinary(node)) {
        const kind = combinations[node.operator]
            ?? context.fail([node, 'operator'], "Shapes are joined with '+', cut with '-' and intersected with '&'.", 'type');
        const [left, right] = context.each([node.left, node.right], side => lowerShape(context, side, locals));
        const shape = { kind, left, right };
        const size = (sizes.get(left) ?? 1) + (sizes.get(right) ?? 1);
        sizes.set(shape, size);
        return size <= limits.shapes ? shape : context.fail(node, `A region holds at most ${counted(limits.shapes, 'shape')}.`, 'limit');
    }
    return isCall(node) ? lowerPrimitive(context, node, locals)
        : context.fail(node, 'Expected a shape, such as rectangle(x: 0..1, y: 0..1), or the name of a region.', 'type');
}

function lowerPrimitive(context: Context, call: Call, locals: Locals): Primitive {
    const entry = findEntry('shape', call.name)
        ?? context.fail([call, 'name'], explainUnknownCall(call.name, 'shape', available('shape').map(shape => shape.name)), 'unknown-name');
    const args = new Arguments(context, entry, call, call.arguments, locals);
    if (entry.dimension !== undefined && entry.dimension !== context.dimension) {
        context.fail([call, 'name'], `'${call.name}' is a ${entry.dimension}D shape, but the domain is ${context.dimension}D.`, 'dimension');
    }
    let statement = call.$container;
    while (statement.$container && !isRegion(statement)) {
        statement = statement.$container as typeof statement;
    }
    const origin = { range: context.rangeOf(call), label: isRegion(statement) ? statement.name : undefined };
    switch (entry.name) {
        case 'interval':
        case 'rectangle':
        case 'box': {
            const extents = context.each(args.nodes as Expression[], (_, axis) => args.range(axis));
            return { ...origin, kind: entry.name, low: extents.map(extent => extent[0]), high: extents.map(extent => extent[1]) };
        }
        case 'cylinder': {
            const [from, to] = [args.point(0), args.point(1)];
            return from.join() === to.join() ? args.fail(1, "must differ from 'from'.") : { ...origin, kind: 'cylinder', from, to, radius: args.number(2) };
        }
        case 'disk':
        case 'ball':
            return { ...origin, kind: entry.name, center: args.point(0), radii: new Array<number>(context.dimension).fill(args.number(1)) };
        case 'ellipse':
            return { ...origin, kind: 'ellipse', center: args.point(0), radii: args.point(1) };
        case 'file':
            return lowerFile(args, origin);
        case 'polygon':
            return { ...origin, kind: 'polygon', points: corners(args) };
        default: {
            const value = lowerExpression(context, args.node(0), new Map([...locals, ['s', variable('s')]]));
            const position = requirePoint(context, value, args.node(0), args.what(0));
            allowOnly(context, position, Uses.curve, args.node(0), args.what(0), " Write it in terms of 's'.");
            const [from, to] = args.range(1);
            return { ...origin, kind: 'curve', position, from, to };
        }
    }
}

function corners(args: Arguments): number[][] {
    const points = args.list(0).map(item => args.point(0, item));
    const same = (a: number[], b: number[]): boolean => a.every((coordinate, axis) => coordinate === b[axis]);
    // Many people close an outline by repeating its first point.
    if (points.length > 1 && same(points[0], points[points.length - 1])) {
        points.pop();
    }
    if (points.length < 3 || points.length > limits.polygonPoints) {
        args.fail(0, `must have from 3 to ${counted(limits.polygonPoints, 'point')}, but has ${points.length}.`);
    }
    const repeated = points.findIndex((point, i) => i > 0 && same(point, points[i - 1]));
    return repeated < 0 ? points : args.fail(0, `repeats the point (${points[repeated].join(', ')}). Remove one of them.`);
}
