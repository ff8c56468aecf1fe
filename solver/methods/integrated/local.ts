import type { Choice } from '../../../language/index.js';
import { axes } from '../../geometry/vectors.js';
import { badChoice, type Discretisation, type Method, type Request } from '../method.js';
import { checkWidths, type Habit, isAsPublished } from './basis.js';
import { blockAround, isGridPoint, isLineEnd, roomAlong } from './blocks.js';
import { byAxes, damped, type RowsAlong, withSplines } from './by-axes.js';
import { byStencils, fromEachAxis, keepsOwnFaces } from './cells.js';
import { onGrids } from './family.js';
import { weighIntegrated } from './lone.js';
import { derivative } from './networks.js';
import { type NodeRows, Site, withData } from './site.js';

/**
 * On five lines or more, flat networks give some rough modes the wrong sign. So the default stays narrow, and converges by being
 * integrated four times, which makes cubics exact.
 */
function habitOf(choice: Choice): Habit {
    const { stencil, order } = choice.options as Record<string, number | undefined>, narrow = stencil !== 3 && !isAsPublished(choice) && order !== 2;
    return { times: order ?? (narrow ? 4 : 2), beta: narrow ? 2 : undefined, bridged: isAsPublished(choice) };
}

function check(choice: Choice): void {
    const { stencil, order = 2 } = choice.options as Record<string, number>;
    checkWidths(choice);
    if (stencil % 2 === 0 || order % 2 === 1 || stencil <= order) {
        throw badChoice(choice, "'stencil' is the block's side, 3, 5 or 7, and must be more than 'order', which is 2 or 4.");
    }
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes: { count, domain: { dimension } } } = request, size = Number(choice.options.stencil), half = size >> 1;
    const site = new Site(choice, request), networks = site.networks(habitOf(choice)), { times, beta = Infinity } = networks.basis, blocks: number[][][] = [];
    if (request.spectral && dimension > 1 && size > 3 && beta > 3) {
        request.warn("Networks wider than 'beta: 3' add false modes on so large a stencil, and make a transient grow. Leave the width and 'order' out.", choice.range);
    }
    // Beside a wall the block is shifted inward.
    const rangesOf = (node: number): number[][] => axes.slice(0, dimension).map(axis => {
        const first = -Math.min(roomAlong(site, axis, node, -1, size - 1), Math.max(half, size - 1 - roomAlong(site, axis, node, 1, half)));
        return [first, first + size - 1];
    });
    const blockOf = (node: number): number[][] => (blocks[node] ??= blockAround(site, node, rangesOf(node)));
    const isWhole = (block: readonly number[]): boolean => block.length === size ** dimension && block.every(other => isGridPoint(site, other));
    const rows: RowsAlong = (axis, orders, slopeAt, wanted) => {
        const found = orders.map((): NodeRows => new Array(count)), highest = orders.toSorted((a, b) => b - a);
        wanted.forEach((node, done) => {
            if (!isGridPoint(site, node) || (node >= site.walls && isLineEnd(site, axis, node))) {
                return;
            }
            const block = blockOf(node)[axis], slope = slopeAt(node, axis), { places } = site.frame;
            const line = block.filter(other => places[other].every((place, across) => across === axis || place === places[node][across]));
            if (line.length <= (networks.basis.free ? size - 1 : times)) {
                return;
            }
            // A block that the boundary cuts can have wild weights, in any but the published basis.
            const members = isAsPublished(choice) || isWhole(block) ? block : line;
            networks.weigh({
                networks: [{ along: [axis], members }], centre: node, judged: highest[0] >= times,
                data: slope ? [derivative(node, 1)] : [], targets: highest.map(order => derivative(node, order)),
            }).forEach((weights, k) => { found[orders.indexOf(highest[k])][node] = withData(members, weights, slope ? [slope] : []); });
            request.onProgress((axis + done / wanted.length) / dimension);
        });
        return found;
    };
    const plain = withSplines(site, byAxes(site, { rows, highest: Number(choice.options.order ?? 2) }), size - 1);
    const read = byStencils((node, asks) => fromEachAxis(site, asks, (axis, targets) => {
        const members = blockOf(node)[axis], serves = isWhole(members) || (isAsPublished(choice) && dimension < 3 && members.length > size);
        return serves ? networks.weigh({ networks: [{ along: [axis], members }], centre: node, data: [], targets }).map(values => ({ columns: members, values })) : undefined;
    }));
    // Beside a wall, the mean of a centred block and a shifted one makes waves grow.
    const cells = site.hasCells ? { read, quadrature: 3, ownFaces: keepsOwnFaces(site, request.undamped) } : undefined;
    return damped(site, { ...plain, cells, ...site.summary({ stencil: size, order: times, faces: cells && (cells.ownFaces ? 'own' : 'shared') }) }, size);
}

/** A small network along each axis about every node, through values alone (Mai-Duy and Tran-Cong, 2009). */
export const irbfLocal: Method = {
    ...onGrids(1 / 8), check, discretise, readsCells: (_, order) => order <= 2, weigh: (choice, stencil) => weighIntegrated(choice, stencil, habitOf(choice)),
};
