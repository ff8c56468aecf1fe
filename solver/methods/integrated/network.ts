// Global networks whose weights are the unknowns (Mai-Duy and Tran-Cong, 2001). There are more weights than rows, so the least are taken.
import { type Choice, limits, type Orders, totalOrder } from '../../../language/index.js';
import { doubles } from '../../algebra/precision/arithmetic.js';
import { combinedRows, fromRows, type SparseMatrix, type SparseRow } from '../../algebra/sparse.js';
import { axes, difference, moved, pointAt, type Vector } from '../../geometry/vectors.js';
import { everyNode } from '../../nodes/node-set.js';
import { expansionOf } from '../../stencils/integrated/network.js';
import { atNode } from '../compact.js';
import { type Discretisation, type Method, needsSecondOrder, type Outline, type Request, spelled } from '../method.js';
import { byRows } from '../sampling.js';
import { borrowed } from '../splines.js';
import { basisOf, spelledBasis } from './basis.js';
import { onGrids } from './family.js';
import { weighIntegrated } from './lone.js';
import { Site } from './site.js';

const habit = { times: 2, beta: 3.5, nested: true };

function lacks(outline: Outline): string | undefined {
    const { count, domain: { dimension }, explicit } = outline, most = limits.weightNodes / dimension;
    return needsSecondOrder(outline) ?? (explicit ? 'has more unknowns than an explicit scheme can advance'
        : count > 1.1 * most ? `solves for all its weights at once, and so takes at most ${Math.floor(most).toLocaleString('en-US')} nodes, not ${Math.round(count).toLocaleString('en-US')}. Use fewer nodes` : undefined);
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes, nodes: { domain: { dimension } }, derivatives, governed } = request, site = new Site(choice, request), { around, frame: { unit, places, gap } } = site;
    const basis = { ...basisOf(choice, unit, habit), free: false }, own = axes.slice(0, dimension), every = everyNode(nodes);
    const axesOf = (orders: Orders): number[] => own.filter(axis => orders[axis] > 0), directions = [...own.map(axis => [axis]), ...derivatives.map(axesOf).filter(taken => taken.length > 1)];
    const widths = places.map((_, node) => basis.width ?? Number(basis.beta) * gap(node));
    const constants: number[] = [];
    let size = around.count;
    const networks = directions.map(direction => {
        const expansion = expansionOf(doubles, basis, { along: direction, axes: own, centres: places, widths }), columns = expansion(places[0], 0).map(() => size++);
        const atNodes = places.map(place => expansion(place, 0));
        constants.push(columns[columns.findIndex((_, k) => atNodes.every(functions => functions[k] === 1))]);
        return (point: Vector, order: number): SparseRow => ({ columns, values: expansion(point, order).map(value => value / unit ** (order * direction.length)) });
    });
    const placeOf = (value: number): Vector => moved(places[around.owner[value]], difference(pointAt(around.points, value), pointAt(around.points, around.owner[value])), 1 / unit);
    // The first network gives each value, the weights are to be small, and the other networks agree with the first at the nodes.
    const closing = [
        ...Array.from(around.owner, (_, value) => combinedRows([[1, atNode(value)], [-1, networks[0](placeOf(value), 0)]])),
        ...Array.from({ length: size - around.count }, (_, k) => atNode(around.count + k)),
        ...networks.slice(1).flatMap(network => places.map(place => combinedRows([[1, networks[0](place, 0)], [-1, network(place, 0)]]))),
    ];
    // The equation holds on the boundary too.
    const holds = new Set(governed), usable = request.principal()?.usable, others = every.filter(node => !holds.has(node) && usable?.[node] !== 0);
    const rowsFrom = (first: number, count: number): Int32Array => Int32Array.from({ length: count }, (_, k) => around.count + first + k);
    const networkOf = (orders: Orders): number => (totalOrder(orders) === 0 ? 0 : totalOrder(orders) > 2 ? -1 : directions.findIndex(direction => direction.join() === axesOf(orders).join()));
    const operators = new Map(derivatives.map(orders =>
        [orders.join(), fromRows(nodes.count, node => combinedRows([[1, networks[networkOf(orders)](places[node], Math.max(...orders))], [0, atNode(node)]]))]));
    const rowAt = (orders: Orders): ((point: Vector) => SparseRow) | undefined => (networkOf(orders) < 0 ? undefined
        : point => networks[networkOf(orders)](moved(places[0], difference(point, pointAt(nodes.points, 0)), 1 / unit), Math.max(...orders)));
    const shared = {
        owner: Int32Array.from({ length: around.count + closing.length + others.length }, (_, i) => around.owner[i] ?? i % nodes.count),
        closing: { places: rowsFrom(0, closing.length), matrix: fromRows(closing.length, row => closing[row]) },
        expansion: { values: around.count, weights: size - around.count, constants }, surplus: { nodes: others, places: rowsFrom(closing.length, others.length) },
    };
    const { interpolate, sharper } = borrowed(around, request, dimension < 3 ? 4 : 3), idle = rowsFrom(0, shared.owner.length - around.count);
    return {
        ...shared, erratic: true, interpolate: fields => byRows(fields, interpolate(fields), rowAt),
        operator: orders => operators.get(orders.join()) as SparseMatrix, description: spelled(choice.name, { ...spelledBasis(basis, unit), unit: choice.options.unit }),
        sharper() {
            // A steady problem is judged by the splines' own factors, which have no use for the weights.
            const splines = sharper(), closing = request.spectral ? shared.closing : { places: idle, matrix: fromRows(idle.length, row => atNode(idle[row])) };
            return splines && { ...splines, owner: shared.owner, closing };
        },
    };
}

export const irbfNetwork: Method = {
    ...onGrids(1 / 4, [41, 15, 6]), lacks, discretise, separate: true,
    weigh: (choice, stencil) => weighIntegrated(choice, stencil, habit),
};
