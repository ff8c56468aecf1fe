import { type Choice, type Orders, totalOrder } from '../../language/index.js';
import { zeroes } from '../algebra/arrays.js';
import { doubles } from '../algebra/precision/arithmetic.js';
import { combinedRows, fromRows, rowOf, type SparseMatrix, type SparseRow } from '../algebra/sparse.js';
import { Failure } from '../failure.js';
import { axes, vectorBy } from '../geometry/vectors.js';
import { everyNode } from '../nodes/node-set.js';
import { compactWeights, differenceWeights } from '../stencils/fornberg.js';
import { orderAmong, valueAt } from '../stencils/functionals.js';
import { GridLines } from '../stencils/lines.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { byDifferences, latticeOf } from '../volumes/by-lines.js';
import { atNode, type CompactFormula, lineDerivatives, withCompactDerivatives } from './compact.js';
import { badChoice, type Discretisation, isVolume, type LoneStencil, type LoneWeights, type Method, type Outline, type Request, spelled } from './method.js';
import { differencesAt, type LineRelations } from './relations.js';
import { borrowed, splinePlan, splineStencils } from './splines.js';

/** One-sided differences of a higher order than this make waves grow at the boundary. */
export function accuracyAtEnds(accuracy: number, { undamped }: Request): number {
    return undamped ? Math.min(accuracy, 4) : accuracy;
}

/**
 * A derivative from the grid lines through a node, to an order of accuracy. Gives nothing where they are too short.
 * @param atEnds the accuracy to which central stencils narrow toward the boundary, before they turn one-sided
 */
export function differenceRow(lines: GridLines, node: number, orders: Orders, accuracy: number, atEnds: number): SparseRow | undefined {
    const axis = orders.findIndex(order => order > 0);
    if (axis < 0) {
        return atNode(node);
    }
    const order = orders[axis], window = lines.window(axis, node, accuracy + order - 1 + order % 2, accuracy > atEnds ? Infinity : accuracy + order);
    if (!window && accuracy > atEnds) {
        return differenceRow(lines, node, orders, accuracy - 2, atEnds);
    }
    const rest = vectorBy(other => (other === axis ? 0 : orders[other]));
    const inner = window?.members.flatMap(member => differenceRow(lines, member, rest, accuracy, atEnds) ?? []) ?? [];
    if (!window || inner.length < window.members.length) {
        return undefined;
    }
    const weights = differenceWeights(window.offsets, order);
    // A derivative must ignore a constant to the last digit, or a high one would magnify it.
    weights[window.members.indexOf(node)] -= weights.reduce((total, weight) => total + weight);
    return combinedRows(weights.map((weight, k) => [weight, inner[k]]));
}

/** The Padé formula along a line. Gives nothing where the boundary is too near. */
export function compactRow(lines: GridLines, node: number, axis: number, order: number, accuracy: number, nodeCount: number,
    known: Map<string, ReturnType<typeof compactWeights>>): Required<CompactFormula> | undefined {
    const window = lines.window(axis, node, 2 * Math.ceil(accuracy / 4) + 1), reach = Math.floor(accuracy / 4);
    if (!window) {
        return undefined;
    }
    const { members, offsets } = window, middle = members.length >> 1, h = offsets[middle + 1];
    const chosen = [...members.keys()].filter(k => k !== middle && Math.abs(k - middle) <= reach);
    const steps = offsets.map(offset => (Math.abs(offset / h - Math.round(offset / h)) < 1e-9 ? Math.round(offset / h) : offset / h)), key = `${order} ${steps}`;
    const weights = known.get(key) ?? compactWeights(steps, chosen.map(k => steps[k]), order);
    known.set(key, weights);
    return weights && chosen.every(k => members[k] < nodeCount) ? {
        values: { columns: members, values: weights.values.map(weight => weight / h ** order) }, data: { columns: chosen.map(k => members[k]), values: weights.data },
    } : undefined;
}

function check(choice: Choice): void {
    const { order, compact } = choice.options;
    if (Number(order) % 2 === 1 || (compact && order === 2)) {
        throw badChoice(choice, `The 'order' of central differences is even${compact ? ', and at least 4 for compact ones' : ''}.`);
    }
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes, derivatives } = request, { order: accuracy, compact } = choice.options as { order: number; compact: boolean };
    const around = new Neighbourhoods(nodes, request.ghosted, 1), lines = new GridLines(around);
    const carried = compact ? lineDerivatives(request) : [], rows = carried.length > 0 ? everyNode(nodes) : request.rows;
    const found: (SparseRow | undefined)[][] = [];
    rows.forEach(node => { found[node] = derivatives.map(orders => (lines.stranded.has(node) ? undefined : differenceRow(lines, node, orders, accuracy, accuracyAtEnds(accuracy, request)))); });
    // Where the boundary cuts a line short, or meets it aslant, splines with polynomials of the same degree stand in.
    const cut = { ...request, rows: rows.filter(node => found[node].includes(undefined)) }, exact = accuracy + Math.max(1, ...derivatives.map(totalOrder)) - 1;
    if (cut.rows.length > 0 && cut.rows.at(-1) === nodes.count - 1 && cut.rows.length === rows.length) {
        throw new Failure('solve', `No grid line has the ${exact + 1} nodes that order ${accuracy} needs. Use more points, or a lower order.`, choice.range, 'too-few-nodes');
    }
    const splines = cut.rows.length > 0 ? splineStencils(around, splinePlan(cut, exact), cut, choice.range) : undefined;
    const operators = new Map(derivatives.map((orders, k) => [orders.join(), fromRows(nodes.count, node =>
        (splines && found[node]?.includes(undefined) ? rowOf(splines.operator(orders), node) : found[node]?.[k]))]));
    const plain: Discretisation = {
        description: spelled('fd', { order: accuracy, compact: compact || undefined }), owner: around.owner,
        operator: orders => operators.get(orders.join()) as SparseMatrix, ...borrowed(around, request, exact),
    };
    const known = new Map<string, ReturnType<typeof compactWeights>>();
    const cells = { read: byDifferences(latticeOf(nodes, lines, around.points), accuracy, accuracyAtEnds(accuracy, request)), quadrature: Math.min(4, accuracy / 2) };
    return carried.length === 0 ? { ...plain, cells } : withCompactDerivatives(plain, nodes, carried, (k, node) =>
        (node < nodes.boundary.points.length && found[node].includes(undefined) ? undefined
            : compactRow(lines, node, carried[k].findIndex(order => order > 0), totalOrder(carried[k]), accuracy, nodes.count, known))
        ?? { values: rowOf(plain.operator(carried[k]), node) });
}

/** The points decide the order, so that argument is not read. */
function weigh(choice: Choice, { dimension, points, compact, target }: LoneStencil): LoneWeights {
    const data = [...points.map(valueAt), ...compact], weights = zeroes(data.length), order = orderAmong([target]);
    const plainly = { description: spelled('fd', { compact: compact.length > 0 || undefined }), data, arithmetic: 'direct' as const, bits: doubles.bits, condition: 1 };
    if (compact.length > 0) {
        const found = dimension > 1 || target.terms.length > 1 ? undefined : compactWeights(points.map(([x]) => x), compact.map(({ point: [x] }) => x), order);
        if (!found) {
            throw badChoice(choice, "Compact 'fd' gives one derivative on a line, from points that determine it. For any other operator use 'hfd'.");
        }
        const [{ coefficient }] = target.terms;
        return { ...plainly, weights: [...found.values.map(weight => coefficient * weight), ...found.data.map((weight, k) => weight * coefficient / compact[k].terms[0].coefficient)] };
    }
    for (const { coefficient, orders } of target.terms) {
        // Each derivative is a product of formulas along the axes, over the points that lie in its directions from the target.
        const isFree = (axis: number): boolean => orders[axis] > 0 || !points.some(point => point[axis] === 0);
        const members = points.filter(point => axes.every(axis => isFree(axis) || point[axis] === 0));
        const places = axes.map(axis => [...new Set(members.map(point => point[axis]))]), along = axes.map(axis => differenceWeights(places[axis], orders[axis]));
        if (axes.some(axis => places[axis].length <= orders[axis]) || members.length < places.reduce((product, { length: count }) => product * count, 1)) {
            throw badChoice(choice, "'fd' needs points on grid lines through the target, more than the derivative's order along each. For other points use 'rbffd(kernel: none)'.");
        }
        members.forEach(point => { weights[points.indexOf(point)] += axes.reduce<number>((product, axis) => product * along[axis][places[axis].indexOf(point[axis])], coefficient); });
    }
    return { ...plainly, weights };
}

/** Each line's ends are of fourth order at most, as are those of the compact formulas. */
function relations({ options }: Choice): LineRelations {
    const { order: accuracy, compact } = options as { order: number; compact: boolean }, reach = compact ? Math.floor(accuracy / 4) : 0;
    return {
        description: spelled('fd', { order: accuracy, compact: compact || undefined }), inner: compact ? 2 * Math.ceil(accuracy / 4) + 1 : accuracy + 1, outer: Math.min(accuracy, 4) + 2,
        at(offsets, _, sloped) {
            const place = offsets.indexOf(0), beside = offsets.filter((__, k) => k !== place && Math.abs(k - place) <= reach), plain = differencesAt(offsets, sloped);
            return [1, 2].map(order => {
                const found = compact && 2 * place + 1 === offsets.length ? compactWeights(offsets, beside, order) : undefined;
                return found ? offsets.flatMap((offset, k) => [found.values[k], 0, 0].with(order, found.data[beside.indexOf(offset)] ?? 0)) : plain[order - 1];
            });
        },
    };
}

export function needsGrid({ layout, domain }: Outline): string | undefined {
    return layout.name === 'grid' ? undefined : `needs a grid, such as 'nodes grid(points: ${[201, 41, 15][domain.dimension - 1]})'`;
}

/** Polynomial differences along grid lines, explicit or compact. */
export const fd: Method = {
    check, discretise, weigh, takesCompact: true, takesMaterials: true, lacks: needsGrid, defaultNodes: () => ({ name: 'grid' }),
    relations, readsCells: ({ options }) => !options.compact, clearance: choice => (isVolume(choice) ? 0.25 : undefined),
};
