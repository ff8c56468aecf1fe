import type { Choice, Orders } from '../../language/index.js';
import { doubles } from '../algebra/precision/arithmetic.js';
import { transposed } from '../algebra/precision/dense-lu.js';
import { combinedRows, fromRows, type SparseMatrix, type SparseRow } from '../algebra/sparse.js';
import { Failure } from '../failure.js';
import { vectorBy } from '../geometry/vectors.js';
import { everyNode } from '../nodes/node-set.js';
import { compactWeights, hermiteWeights } from '../stencils/fornberg.js';
import { derivativeAt, valueAt } from '../stencils/functionals.js';
import { GridLines } from '../stencils/lines.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { atNode, closingRow, nodalDerivative, onCarried, type CompactFormula } from './compact.js';
import { accuracyAtEnds, compactRow, differenceRow, needsGrid } from './fd.js';
import { badChoice, type Discretisation, type LoneStencil, type LoneWeights, type Method, needsSecondOrder, type NodalDerivative, type Outline, type Request, spelled, whereIs } from './method.js';
import { borrowed } from './splines.js';

function lacks(outline: Outline): string | undefined {
    const { domain } = outline;
    const isAligned = domain.dimension !== 2 || domain.patches.every(({ curve, sample: { normal } }) => curve.straight && Math.abs(normal[0] * normal[1]) < 1e-12);
    return domain.dimension === 3 ? 'has no third dimension' : needsSecondOrder(outline) ?? (isAligned ? needsGrid(outline) : 'needs a boundary that runs along the grid lines');
}

function check(choice: Choice): void {
    if (Number(choice.options.order) % 4 !== 0) {
        throw badChoice(choice, "The 'order' of 'hermite_fd' is 4, 8, 12 or 16, for stencils of 3, 5, 7 or 9 nodes.");
    }
}

function along(axis: number, order: number, across = 0): Orders {
    return vectorBy(other => (other === axis ? order : other < 2 ? across : 0));
}

/** The values of one field: its own, its slopes, and in 2D its mixed derivative. A flux condition's further value is the slope across the boundary. */
class HermiteValues {
    readonly around: Neighbourhoods;
    readonly lines: GridLines;
    readonly owner: number[];
    readonly carried: NodalDerivative[];

    constructor(private readonly choice: Choice, private readonly request: Request) {
        const { nodes, nodes: { count, domain: { dimension } }, ghosted, ghostNormals, governed } = request;
        this.around = new Neighbourhoods(nodes, []);
        this.lines = new GridLines(this.around);
        this.owner = [...everyNode(nodes), ...ghosted];
        this.carried = (dimension === 1 ? [along(0, 1)] : [along(0, 1), along(1, 1), along(0, 1, 1)]).map((orders, axis) => {
            const taken = new Map(ghosted.flatMap((node, k) => (axis < 2 && Math.abs(ghostNormals[k][axis]) > 0.5 ? [[node, count + k]] : [])));
            const places = everyNode(nodes).map(node => taken.get(node) ?? this.owner.push(node) - 1);
            return { ...nodalDerivative(nodes, orders, 0), places, governed: axis < 2 ? governed.filter(node => !taken.has(node)) : undefined };
        });
    }

    /** One of the derivatives that are values, at some nodes. */
    private read(orders: Orders, row: SparseRow): SparseRow {
        const carried = this.carried.find(one => one.orders.join() === orders.join());
        return carried ? onCarried(carried, row) : row;
    }

    private present<T>(found: T | undefined, node: number): T {
        if (found === undefined) {
            throw new Failure('solve', `The grid lines through ${whereIs(this.request.nodes, node)} are too short for this order, or miss a corner of the domain. `
                + "Use more points, with every side on a grid line, or use 'fd'.", this.choice.range, 'too-few-nodes');
        }
        return found;
    }

    /** Any derivative up to the third. */
    row(node: number, orders: Orders, accuracy: number): SparseRow {
        const axis = orders.findIndex(order => order > 1), size = accuracy / 2 + 1;
        if (axis < 0) {
            return combinedRows([[1, this.read(orders, atNode(node))], [0, atNode(node)]]);
        }
        const narrows = accuracy > accuracyAtEnds(accuracy, this.request), window = this.lines.window(axis, node, size, narrows ? Infinity : size);
        if (!window && narrows) {
            return this.row(node, orders, accuracy - 4);
        }
        const { members, offsets } = this.present(window, node), { values, slopes } = hermiteWeights(offsets, orders[axis]);
        values[members.indexOf(node)] -= values.reduce((total, weight) => total + weight);
        return combinedRows([values, slopes].map((weights, order) => [1, this.read(along(axis, order, orders[1 - axis]), { columns: members, values: weights })]));
    }

    /** Rows for the values that no equation governs. */
    closing(accuracy: number): NonNullable<Discretisation['closing']> {
        const { lines, request: { nodes } } = this, known = new Map<string, ReturnType<typeof compactWeights>>();
        const difference = (node: number, axis: number, order: number): SparseRow => this.present(differenceRow(lines, node, along(axis, 1), order, accuracyAtEnds(order, this.request)), node);
        // The mixed derivative is the difference of one slope, corrected by the error that the same difference makes in the other (Fornberg, 2021).
        const mixed = (node: number): CompactFormula => {
            const { values, data = { columns: [], values: [] } } = compactRow(lines, node, 0, 1, accuracy, nodes.count, known) ?? { values: difference(node, 0, accuracy) };
            const rough = (at: number): SparseRow => difference(at, 1, accuracy / 2);
            return { data, values: combinedRows([
                [1, this.read(along(0, 1), rough(node))], ...data.columns.map((at, k) => [-data.values[k], this.read(along(0, 1), rough(at))] as const),
                [1, this.read(along(1, 1), values)], ...values.columns.map((at, k) => [-values.values[k], rough(at)] as const),
            ]) };
        };
        const rows = this.carried.flatMap((derivative, axis) => {
            const governed = new Set(derivative.governed), { places } = derivative, first = nodes.count + this.request.ghosted.length;
            return [...places.keys()].filter(node => !governed.has(node) && places[node] >= first).map(node =>
                ({ place: places[node], row: closingRow(derivative, node, axis === 2 ? mixed(node) : { values: difference(node, axis, accuracy) }) }));
        });
        return { places: Int32Array.from(rows, ({ place }) => place), matrix: fromRows(rows.length, i => rows[i].row) };
    }
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes } = request, values = new HermiteValues(choice, request), given = choice.options.order as number;
    const at = (accuracy: number): Discretisation => {
        const operators = new Map<string, SparseMatrix>();
        return {
            description: spelled('hermite_fd', { order: accuracy }), owner: Int32Array.from(values.owner), carried: values.carried, closing: values.closing(accuracy),
            interpolate: borrowed(values.around, request, given).interpolate,
            operator(orders) {
                const operator = operators.get(orders.join()) ?? fromRows(nodes.count, node => values.row(node, orders, accuracy));
                operators.set(orders.join(), operator);
                return operator;
            },
            sharper: () => (everyNode(nodes).every(node => nodes.grid?.lines.every((_, axis) => values.lines.window(axis, node, 1 + accuracy + 4, accuracy + 5))) ? at(accuracy + 4) : undefined),
        };
    };
    return at(given);
}

function weigh(choice: Choice, { dimension, points, target }: LoneStencil): LoneWeights {
    if (dimension > 1) {
        throw badChoice(choice, "One stencil of 'hermite_fd' lies on a line. Give points with one coordinate.");
    }
    const parts = target.terms.map(({ coefficient, orders: [order] }) => {
        const { values, slopes } = hermiteWeights(points.map(([x]) => x), order);
        return [...values, ...slopes].map(weight => coefficient * weight);
    });
    return {
        description: spelled('hermite_fd', { order: 2 * points.length - 2 }), arithmetic: 'direct', bits: doubles.bits, condition: 1,
        data: [...points.map(valueAt), ...points.map(point => derivativeAt(point, along(0, 1)))],
        weights: transposed(parts).map(column => column.reduce((total, weight) => total + weight)),
    };
}

/** Differences from values and slopes, both unknowns. The slopes obey the equation differentiated in space (Fornberg, 2021). */
export const hermiteFd: Method = { lacks, check, discretise, weigh, separate: true, defaultNodes: () => ({ name: 'grid' }) };
