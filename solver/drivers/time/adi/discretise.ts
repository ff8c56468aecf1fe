import type { Choice } from '../../../../language/index.js';
import { lazily } from '../../../algebra/memo.js';
import { fd } from '../../../methods/fd.js';
import type { Discretisation, Method, Request } from '../../../methods/method.js';
import type { LineRelations } from '../../../methods/relations.js';
import { borrowed } from '../../../methods/splines.js';
import { everyNode } from '../../../nodes/node-set.js';
import { Neighbourhoods } from '../../../stencils/neighbourhoods.js';

/** The discretisation of a problem that is solved line by line. Differences and splines judge it and interpolate it, but are made only if they are wanted. */
export function forLines(method: Method, choice: Choice, request: Request): Discretisation {
    const relations = method.relations?.(choice, request) as LineRelations, { nodes } = request, ghostless = { ...request, ghosted: [], ghostNormals: [], warn: () => undefined, onProgress: () => undefined };
    const judge = lazily(() => fd.discretise({ ...choice, options: { order: 4 } }, ghostless)), lent = lazily(() => borrowed(new Neighbourhoods(nodes, []), ghostless, 4));
    return {
        description: relations.description, owner: everyNode(nodes), relations, operator: orders => judge().operator(orders),
        interpolate: fields => lent().interpolate(fields), sharper: () => lent().sharper(),
    };
}

/** Where some fields have no derivative in time, they need the method's whole discretisation as well. */
export function forLinesAndTies(method: Method, choice: Choice, request: Request): Discretisation {
    return Object.assign(method.discretise(choice, request), { relations: method.relations?.(choice, request) });
}
