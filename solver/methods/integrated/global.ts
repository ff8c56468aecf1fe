// One network along each axis over the whole domain, in nodal values (Mai-Cao and Tran-Cong, 2005; Mai-Duy and Tran-Cong, 2010).
import { type Choice, limits, totalOrder } from '../../../language/index.js';
import { zeroes } from '../../algebra/arrays.js';
import type { SparseRow } from '../../algebra/sparse.js';
import { Failure } from '../../failure.js';
import { axes } from '../../geometry/vectors.js';
import { everyNode } from '../../nodes/node-set.js';
import { tooManyWeights } from '../../volumes/form.js';
import { type CellReading, inTurn, type Reader } from '../../volumes/probes.js';
import { badChoice, type Discretisation, type Method, type Outline, type Request } from '../method.js';
import { checkWidths, isAsPublished } from './basis.js';
import { isLineEnd } from './blocks.js';
import { byAxes, damped, type RowsAlong, withSplines } from './by-axes.js';
import { byStencils, fromEachAxis } from './cells.js';
import { onGrids } from './family.js';
import { byTensorProduct, wholeLines } from './line-cells.js';
import { lineThrough, networkRowsOn, threePoints } from './line-rows.js';
import { weighIntegrated } from './lone.js';
import { derivative, Networks, onLine } from './networks.js';
import { cutInPieces, Joints, type Piece } from './pieces.js';
import { type NodeRows, noSlopes, Site, type SlopeAt, withData } from './site.js';

function piecesOf({ options: { pieces = 1 } }: Choice, dimension: number): number[] {
    return axes.slice(0, dimension).map(axis => (typeof pieces === 'number' ? pieces : (pieces as number[])[axis]));
}

/** Constants that are networks themselves make the system several times as wide. */
function mostNodes(dimension: number, nested: boolean): number {
    return nested && dimension > 1 ? limits.scatteredNetworkNodes / (dimension - 1) : limits.networkNodes;
}

function tooMany(count: number, most: number): string | undefined {
    return count > most ? `couples every node with every other, and so takes at most ${most.toLocaleString('en-US')} of these nodes, `
        + `not ${Math.round(count).toLocaleString('en-US')}. Use fewer, or 'pieces' on a grid` : undefined;
}

function lacks({ domain: { dimension }, layout, count }: Outline, choice: Choice): string | undefined {
    const pieces = layout.name === 'grid' ? piecesOf(choice, dimension).reduce((product, each) => product * each) : 1;
    return tooMany(count / pieces, mostNodes(dimension, layout.name !== 'grid' || choice.options.nested === true));
}

function check(choice: Choice, { domain: { dimension }, layout, order }: Outline): void {
    const split = piecesOf(choice, dimension).some(count => count > 1), { precondition, nested, kernel, flux } = choice.options;
    checkWidths(choice);
    if (layout.name !== 'grid' && (split || precondition || nested === false)) {
        throw badChoice(choice, `${split ? "'pieces'" : precondition ? "'precondition'" : "'nested: false'"} needs a grid, such as 'nodes grid(points: 21)'.`);
    }
    if ((split || flux === 'rows') && order !== 2) {
        throw badChoice(choice, `${split ? "'pieces'" : "'flux: rows'"} is for equations of second order. Leave it out.`);
    }
    if (kernel === 'thin_plate' && (choice.options.beta ?? choice.options.width)) {
        throw badChoice(choice, "'thin_plate' has no width. Leave 'beta' and 'width' out.");
    }
}

/** The pseudo-inverses of the lines' own networks, side by side. Slopes are left as they are. */
function linePreconditioner(networks: Networks, axis: number, lines: readonly (readonly number[])[], size: number): number[][] {
    const matrix = Array.from({ length: size }, (_, row) => zeroes(size).with(row, 1));
    lines.reduce((first, members) => {
        networks.coefficients({ ...onLine(axis, members), data: [], targets: [] }).slice(0, members.length).forEach((row, i) => matrix[first + i].splice(first, row.length, ...row));
        return first + members.length;
    }, 0);
    return matrix;
}

/** A cell is read by the networks of its own piece. */
function cellsOf(site: Site, networks: Networks, pieces: readonly Piece[], split: boolean): CellReading {
    const { choice, request: { nodes: { count, domain: { dimension } } } } = site, own = axes.slice(0, dimension), pieceOf = new Int32Array(count);
    pieces.forEach(({ lines }, k) => own.forEach(axis => lines(axis).flat().forEach(node => { pieceOf[node] = k; })));
    const readers = pieces.map(({ lines, rectangular }) => (split && rectangular ? byTensorProduct(site, networks, wholeLines(site, own.map(lines))) : byStencils((_, asks) =>
        fromEachAxis(site, asks, (axis, targets) => {
            const members = lines(axis).flat();
            if (members.length * targets.length > limits.cellWeights) {
                throw tooManyWeights(choice);
            }
            // In 3D a cut grid has no product of lines across which to carry the constants.
            return dimension < 3 || rectangular ? networks.weigh({ networks: [{ along: [axis], members }], data: [], targets }).map(values => ({ columns: members, values })) : undefined;
        }), () => 0)));
    return {
        quadrature: 3, read: inTurn(...readers.map((read, k): Reader => (asks, circuit) => {
            const held = asks.filter(({ probe }) => pieceOf[probe.node] === k), columns = read(held, circuit);
            let next = 0;
            return asks.map(({ probe }) => (pieceOf[probe.node] === k ? columns[next++] : undefined));
        })),
    };
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes, nodes: { grid, domain: { dimension } } } = request, { precondition, flux, nested = !grid } = choice.options as { precondition: boolean; flux?: string; nested?: boolean };
    const site = new Site(choice, request), habit = { times: 2, beta: grid || request.spectral ? 1 : 3 }, networks = site.networks({ ...habit, nested, bridged: true }), counts = piecesOf(choice, dimension);
    if (!grid && dimension > 1 && request.spectral && !request.transported) {
        request.warn("On scattered nodes these networks have false modes, which may make a transient grow. Use 'nodes grid(points: 21)', or 'rbffd'.", choice.range);
    }
    const pieces = grid ? cutInPieces(site, counts) : [{ lines: () => [[...everyNode(nodes)]], rectangular: false }];
    const onNetwork = (own: Networks, across: number[], lines: readonly (readonly number[])[], orders: readonly number[], slopeAt: SlopeAt): SparseRow[][] => {
        const members = lines.flat(), sloped = members.filter(node => slopeAt(node, across[0])), slopes = sloped.map(node => slopeAt(node, across[0]) as SparseRow);
        const excess = tooMany(members.length / 1.1, mostNodes(dimension, nested)) && tooMany(members.length, mostNodes(dimension, nested));
        if (excess) {
            throw new Failure('solve', `'irbf_global' ${excess}.`, choice.range, 'limit');
        }
        const weights = own.weigh({
            networks: [{ along: across, members }], data: sloped.map(node => derivative(node, 1)), targets: members.flatMap(node => orders.map(order => derivative(node, order))),
            preconditioner: precondition && across.length === 1 ? linePreconditioner(own, across[0], lines, members.length + sloped.length) : undefined,
        });
        return orders.map((_, k) => members.map((__, i) => withData(members, weights[i * orders.length + k], slopes)));
    };
    const joints = new Joints(site), byRows = flux === 'rows', split = pieces.length > 1;
    const rows: RowsAlong = (axis, asked, given) => {
        const orders = (split || byRows) && !asked.includes(1) ? [...asked, 1] : asked, found = orders.map((): NodeRows => new Array(nodes.count));
        // On a curve, slopes among the data make the error erratic.
        const slopeAt: SlopeAt = (node, own) => (byRows || (flux === undefined && !isAsPublished(choice) && (!grid || site.isStranded(node))) ? undefined : given(node, own));
        pieces.forEach(({ lines: linesAlong, rectangular }, done) => {
            const lines = linesAlong(axis), members = lines.flat(), onLines = split && rectangular ? lines.map(line => networkRowsOn(networks)(lineThrough(axis, line, slopeAt), orders)) : undefined;
            const own = members.length === 0 ? [] : onLines ? orders.map((_, k) => onLines.flatMap(line => line[k])) : onNetwork(networks, [axis], lines, orders, slopeAt);
            own.forEach((list, k) => members.forEach((node, i) => { found[k][node] = list[i]; }));
            // Where a line ends inside the domain, the next piece has the other side.
            (grid ? lines : []).forEach(line => [0, line.length - 1].filter(place => !isLineEnd(site, axis, line[place]) || line[place] >= site.walls)
                .forEach(place => joints.meet(line[place], axis, place > 0, own[orders.indexOf(1)]?.[members.indexOf(line[place])])));
            request.onProgress((axis + (done + 1) / pieces.length) / dimension);
        });
        if (byRows) {
            joints.takeFluxes(axis, found[orders.indexOf(1)]);
        }
        joints.along(axis).forEach(node => found.forEach(list => { list[node] = undefined; }));
        return found;
    };
    const hasMixed = !split && nodes.count <= mostNodes(dimension, true) && (dimension < 3 || networks.basis.kernel === 'multiquadric') && request.inner.every(orders => totalOrder(orders) <= 2);
    const mixed = (across: number[]): NodeRows => onNetwork(site.networks({ ...habit, nested: true }), across, [[...everyNode(nodes)]], [1], noSlopes)[0];
    const operators = byAxes(site, { rows, mixed: hasMixed ? mixed : undefined, instead: () => joints.rows(), guide: grid && !split && !byRows && !hasMixed ? threePoints(site) : undefined });
    const unusual = { nested: (grid && nested) || undefined, pieces: split ? `(${counts.join(', ')})` : undefined, flux, precondition: precondition || undefined };
    const plain = { ...withSplines(site, operators, 4), ...site.summary(unusual), erratic: true, cells: site.hasCells ? cellsOf(site, networks, pieces, split) : undefined };
    return grid && choice.options.hyperviscosity === 'auto' ? plain : damped(site, plain, 5);
}

export const irbfGlobal: Method = {
    ...onGrids(1 / 4, [61, 25, 9]), lacks, check, discretise, readsCells: (_, order) => order <= 2,
    weigh: (choice, stencil) => weighIntegrated(choice, stencil, { times: 2, beta: 1, nested: choice.options.nested !== false }),
};
