// What `form: volume` and `upwind` add to a discretisation, whatever its method.
import { type Choice, limits, type Orders, totalOrder } from '../../language/index.js';
import { Circuit } from '../algebra/circuit.js';
import { fromRows, rowOf, type SparseMatrix, type SparseRow } from '../algebra/sparse.js';
import { Failure } from '../failure.js';
import { axes } from '../geometry/vectors.js';
import { type Discretisation, extended, isVolume, looseNodes, type Method, readsGrid, type Request } from '../methods/method.js';
import { everyNode } from '../nodes/node-set.js';
import { along } from '../stencils/functionals.js';
import { byDifferences, byLines, type Lattice, latticeOf } from './by-lines.js';
import type { CellRule } from './cells.js';
import { byTaylor, quinticsAlong } from './nodal.js';
import { type Ask, type CellReading, inTurn, type Reader } from './probes.js';

export interface VolumeForm {
    lattice: Lattice;
    rule: CellRule;
    /** A matrix for each list. They come together, since many are read from one stencil. */
    read(lists: readonly (readonly Ask[])[]): SparseMatrix[];
}

export interface Upwind {
    kind: string;
    lattice: Lattice;
    /** The first derivative from one side, at every node. */
    slope(axis: number, side: number): SparseMatrix;
}

export function tooManyWeights({ range }: Choice): Failure {
    return new Failure('solve', `These control volumes need more than ${limits.cellWeights.toLocaleString('en-US')} weights. Use fewer points, a smaller 'quadrature', or a local method.`, range, 'limit');
}

export function oneSidedSlope({ lines, points }: Lattice, axis: number, node: number, side: number): SparseRow | undefined {
    const other = lines.beside(axis, node, side) ?? lines.beside(axis, node, -side), step = other === undefined ? 0 : points[axis][other] - points[axis][node];
    return other === undefined ? undefined : { columns: [other, node], values: [1 / step, -1 / step] };
}

/** A method's discretisation, in the form that its arguments ask for. */
export function inForm(method: Method, choice: Choice, request: Request): Discretisation {
    if (!readsGrid(choice)) {
        return method.discretise(choice, request);
    }
    const { nodes } = request, { upwind: kind = 'none' } = choice.options as { upwind?: string }, order = Math.max(0, ...request.inner.map(totalOrder));
    const own = !isVolume(choice) || method.readsCells?.(choice, order), asked = own ? [] : axes.slice(0, nodes.domain.dimension).flatMap(axis => [along(axis, 1), along(axis, 2)]);
    const withAsked = (given: readonly Orders[]): Orders[] => [...new Map([...given, ...asked].map(orders => [orders.join(), orders])).values()];
    // A formula for the whole operator at a node has no fluxes to give, and no convection to replace.
    const plain = method.discretise(choice, {
        ...request, derivatives: withAsked(request.derivatives), inner: withAsked(request.inner), rows: own ? request.rows : everyNode(nodes), linearForms: () => undefined,
        principal: isVolume(choice) && method.testsOperator && order === 2 ? request.principal : () => undefined,
    });
    const lattice = latticeOf(nodes), formed = isVolume(choice) ? withVolumes(plain, choice, request, lattice, order) : plain;
    const slope = (axis: number, side: number): SparseMatrix => (kind === 'element' ? plain.upstream?.(axis, side) : undefined)
        ?? fromRows(nodes.count, node => oneSidedSlope(lattice, axis, node, side) ?? rowOf(plain.operator(along(axis, 1)), node));
    return kind === 'none' ? formed : { ...formed, upwind: { kind, lattice, slope }, description: extended(formed.description, { upwind: kind }) };
}

function withVolumes(plain: Discretisation, choice: Choice, request: Request, lattice: Lattice, order: number): Discretisation {
    const { nodes, undamped } = request;
    const cells: CellReading = plain.cells ?? {
        read: byLines(lattice, quinticsAlong(lattice, plain.operator), 7, undamped ? 5 : 7), quadrature: 3, wide: order <= 2 && plain.operator(along(0, 2)).guide !== undefined,
    };
    const points = Number(choice.options.quadrature ?? cells.quadrature), taylor = byTaylor(nodes, choice.range);
    const formOf = (rule: CellRule, reader: Reader, guide?: Reader): VolumeForm => {
        const readBy = (read: Reader, lists: readonly (readonly Ask[])[], guides?: SparseMatrix[]): SparseMatrix[] => {
            const circuit = new Circuit(plain.owner.length, limits.cellWeights, () => tooManyWeights(choice)), columns = inTurn(read, taylor)(lists.flat(), circuit) as number[];
            let first = 0;
            return lists.map((list, k) => circuit.matrix(columns.slice(first, first += list.length), guides?.[k]));
        };
        return { lattice, rule, read: lists => readBy(reader, lists, guide && readBy(guide, lists)) };
    };
    const loose = new Set(looseNodes(choice, request)), rule = { points, ownFaces: cells.ownFaces, reach: cells.reach, isBare: (node: number): boolean => order > 2 || loose.has(node) };
    return {
        ...plain, description: extended(plain.description, { form: choice.options.form, quadrature: points }),
        volume: formOf(rule, inTurn(cells.read, byDifferences(lattice, 4)), cells.guide ?? (cells.wide ? byDifferences(lattice, 2) : undefined)),
        // Balances over the same cells are the fairest judge, above all where a coefficient is barely resolved.
        sharper() {
            const sharper = plain.sharper(), accuracy = Math.max(6, 2 * points + 2, Number(choice.options.order ?? 0) + 2);
            return sharper && order <= 2 && !plain.erratic ? { ...sharper, volume: formOf({ ...rule, points: Math.max(3, points), ownFaces: false }, byDifferences(lattice, Math.min(8, accuracy))) } : sharper;
        },
    };
}
