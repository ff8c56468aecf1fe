// Shapes from files.
import type { Drawing, Primitive, Shape } from '../problem.js';
import { primitivesOf } from '../shapes.js';
import { quotedList, suggestion } from '../wording.js';
import type { Arguments } from './arguments.js';
import type { Context, Site } from './context.js';

/** The drawing of each whole file, and those of its regions that have been named. Primitives are told apart by identity. */
const origins = new WeakMap<Primitive, { drawing: Drawing; regions: Map<string, Primitive> }>();

export function drawingOf(args: Arguments, scale: number): Drawing {
    return args.context.read(args.node(0), files => files.drawing(args.text(0), scale));
}

export function lowerFile(args: Arguments, origin: Pick<Primitive, 'range' | 'label'>): Primitive {
    const { context } = args, drawing = drawingOf(args, args.number(1));
    if (drawing.dimension !== context.dimension) {
        context.fail(args.node(0), `This file holds a ${drawing.dimension}D shape, but the domain is ${context.dimension}D.`, 'dimension');
    }
    const primitive: Primitive = { ...origin, kind: 'file', figure: context.read(args.node(0), () => drawing.whole()) };
    origins.set(primitive, { drawing, regions: new Map() });
    return primitive;
}

/** The region of this name in a file that the shape is made from. */
export function drawnRegion(context: Context, shape: Shape, name: string, site: Site, required = false): Primitive | undefined {
    const files = primitivesOf(shape).flatMap(primitive => [origins.get(primitive)].flatMap(origin => (origin ? [{ ...origin, range: primitive.range }] : [])));
    const file = files.find(({ drawing }) => drawing.regions.has(name)), names = files.flatMap(({ drawing }) => [...drawing.regions.keys()]);
    if (!file) {
        const hint = files.length === 0 ? ' Only a shape from a file has regions of its own.' : suggestion(name, names) || (names.length > 0 ? ` It has ${quotedList(names, 'and')}.` : ' It has none.');
        return required ? context.fail(site, `This shape has no region '${name}'.${hint}`, 'unknown-name') : undefined;
    }
    const region = file.regions.get(name) ?? { range: file.range, kind: 'file', figure: context.read(site, () => file.drawing.regions.get(name)?.()) ?? context.abandon() };
    file.regions.set(name, region);
    return region;
}
