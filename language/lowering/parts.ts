import { builtInParts } from '../catalogue/statements.js';
import type { Part, Shape } from '../problem.js';
import { primitivesOf, sidesOf } from '../shapes.js';
import { isMember, isName, type Expression } from '../syntax/generated/ast.js';
import { quotedList, suggestion } from '../wording.js';
import { noLocals, textOf, type Context } from './context.js';
import { drawnRegion } from './drawings.js';
import { lowerDomain, lowerRegion, lowerShape } from './shapes.js';

function allSides(shape: Shape): string[] {
    return [...new Set(primitivesOf(shape).flatMap(sidesOf))];
}

export function lowerPart(context: Context, node: Expression): Part {
    const origin = { range: context.rangeOf(node), text: textOf(node) };
    if (isMember(node) && isName(node.object)) {
        const shape = lowerShape(context, node.object, noLocals);
        const sides = allSides(shape);
        if (!sides.includes(node.member)) {
            const drawn = drawnRegion(context, shape, node.member, node);
            if (drawn) {
                return { ...origin, kind: 'shape', shape: drawn };
            }
            const hint = sides.length === 0 ? ` It is all one part: write '${node.object.name}'.`
                : suggestion(node.member, sides) || ` Its parts are ${quotedList(sides, 'and')}.`;
            context.fail([node, 'member'], `'${node.object.name}' has no part '${node.member}'.${hint}`, 'unknown-name');
        }
        return { ...origin, kind: 'shape', shape, side: node.member };
    }
    if (!isName(node)) {
        return context.fail(node, "Expected a part of the boundary, such as 'left', 'plate.top' or a region's name.", 'type');
    }
    if (node.name === 'boundary' || node.name === 'rest') {
        return { ...origin, kind: node.name };
    }
    const region = context.regions.get(node.name);
    if (region) {
        return { ...origin, kind: 'shape', shape: lowerRegion(context, region, node) };
    }
    const domain = lowerDomain(context, node);
    const owners = primitivesOf(domain).filter(primitive => sidesOf(primitive).includes(node.name));
    if (owners.length === 0) {
        const drawn = drawnRegion(context, domain, node.name, node);
        if (drawn) {
            return { ...origin, kind: 'shape', shape: drawn };
        }
        const known = [...allSides(domain), ...context.regions.keys(), ...Object.keys(builtInParts)];
        context.fail(node, `Unknown boundary part '${node.name}'.${suggestion(node.name, known) || ` The parts are ${quotedList(known, 'and')}.`}`,
            'unknown-name');
    }
    if (owners.length > 1) {
        const labels = new Set(owners.map(owner => owner.label));
        const advice = labels.size === owners.length && !labels.has(undefined) ? `Write ${quotedList([...labels].map(label => `${label}.${node.name}`))}.`
            : `Give each its own 'region', and write the region's name first, as in 'plate.${node.name}'.`;
        context.fail(node, `'${node.name}' is ambiguous: ${owners.length} shapes of the domain have such a part. ${advice}`, 'ambiguous-part');
    }
    return { ...origin, kind: 'shape', shape: owners[0], side: node.name };
}
