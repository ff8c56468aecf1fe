// Two-node elements with a continuous second derivative (An-Vo, 2013).
import { type Choice, type Orders, totalOrder } from '../../../language/index.js';
import { doubles } from '../../algebra/precision/arithmetic.js';
import { combinedRows, fromRows, rowOf, type SparseMatrix, type SparseRow } from '../../algebra/sparse.js';
import { formatBrief, type Warn } from '../../failure.js';
import { everyNode } from '../../nodes/node-set.js';
import { differenceWeights } from '../../stencils/fornberg.js';
import { along, derivativeAt, valueAt } from '../../stencils/functionals.js';
import { UnitElement } from '../../stencils/integrated/element.js';
import { atNode, type CompactFormula, lineDerivatives, withCompactDerivatives } from '../compact.js';
import { needsGrid } from '../fd.js';
import { badChoice, type Discretisation, isVolume, type LoneStencil, type LoneWeights, type Method, needsSecondOrder, type Outline, type Request, spelled } from '../method.js';
import { differencesAt, gapsOf, type LineRelations, nearestDifferences } from '../relations.js';
import { byReader } from '../sampling.js';
import { ownersWith, withSplines } from './by-axes.js';
import { Elements } from './elements.js';
import { onGrids } from './family.js';
import { mostDefect } from './networks.js';
import { axisOf, Site } from './site.js';

/** The weights of the three values, and of the same derivative at the outer two, that two joined elements imply for it at the middle. */
function threeNodeRelation(unit: UnitElement, before: number, after: number, order: number): { values: number[]; data: number[] } {
    const [first, , near, far] = unit.at(0, 2), ratio = near / far;
    if (order === 1) {
        const own = ratio * (1 / before + 1 / after), [left, right] = [before, after].map(h => first / far / h ** 2 / own);
        return { values: [-left, left - right, right], data: [-1 / before / own, -1 / after / own] };
    }
    const own = ratio * (before + after), [left, right] = [before, after].map(h => first * (1 - ratio) / h / own);
    return { values: [left, -left - right, right], data: [-before / own, -after / own] };
}

/** The default `beta` is far past any that the thesis uses. */
function isPublished({ options: { beta } }: Choice): boolean {
    return Number(beta) < 1000;
}

function warnOfBias(choice: Choice, warn: Warn): void {
    const { bias } = new UnitElement(Number(choice.options.beta));
    if (bias > mostDefect && (!isVolume(choice) || choice.options.compact)) {
        warn(`With 'beta: ${choice.options.beta}' the error has a floor: at the nodes, second derivatives come out too large by ${formatBrief(bias, 2)} of themselves, at every spacing. `
            + "Leave 'beta' out, or use 'form: volume'.", choice.range);
    }
}

function check(choice: Choice, { explicit }: Outline, warn: Warn): void {
    const { ends, compact } = choice.options;
    if (ends !== 'least' && (compact || explicit || (ends === 'balance' && !isVolume(choice)))) {
        throw badChoice(choice, `'ends: ${ends}' ${compact ? "is not for 'compact: true'" : explicit ? 'needs an implicit scheme' : "needs 'form: volume'"}. Leave it out.`);
    }
    if (choice.options.wall === 'vorticity' && compact) {
        throw badChoice(choice, "'wall: vorticity' is not for 'compact: true'. Leave it out.");
    }
    warnOfBias(choice, warn);
}

/** @param guide elements on the same values, whose rows stand beside these */
export function onElements(site: Site, elements: Elements, guide?: Elements): Omit<Discretisation, 'description'> {
    const { request: { nodes, rows: read, governed }, choice: { options: { ends = 'least' } }, walls } = site, { slopes } = elements, every = everyNode(nodes), holds = new Set(governed);
    const operatorOf = (own: Elements, orders: Orders): SparseMatrix => {
        const axis = axisOf(orders), order = totalOrder(orders), wanted = ends === 'least' ? read : every;
        // A condition must read its ghost, and the equation beside it too, unless the ghost has fixed the element's slope.
        const isOwn = (node: number): boolean => axis >= 0 && own.neighbours(axis, node).length > 0
            && (!site.ghosted.has(node) || (order === 2 && !site.isStranded(node) && (own.neighbours(axis, node).length === 2 || site.givenSlopeAt(node, axis) !== undefined)));
        const explicit = site.explicit(orders, wanted.filter(node => !isOwn(node))), rows: SparseRow[] = [];
        wanted.forEach(node => { rows[node] = !isOwn(node) ? explicit[node] : combinedRows([[1, order === 1 ? own.slope(axis, node) : own.curvature(axis, node)], [0, atNode(node)]]); });
        return fromRows(nodes.count, node => rows[node]);
    };
    // The equation can fix one slope at a node, and needs the other derivative from a line along the wall.
    const isFixed = (axis: number, node: number): boolean => ends !== 'least' && node < walls && !holds.has(node) && elements.neighbours(axis, node).length === 1
        && slopes.every((_, other) => other === axis || elements.neighbours(other, node).length === 2);
    const [fixed, closed] = [true, false].map(wanted => slopes.flatMap((_, axis) => [...every.filter(node => isFixed(axis, node) === wanted)].map(node => axis * nodes.count + node)));
    const closingOf = (own: Elements): SparseMatrix => {
        const explicit = slopes.map((_, axis) => site.explicit(along(axis, 1), every.filter(node => own.neighbours(axis, node).length === 0)));
        return fromRows(closed.length, row => {
            const [axis, node] = [Math.floor(closed[row] / nodes.count), closed[row] % nodes.count];
            return own.closing(axis, node, () => explicit[axis][node]);
        });
    };
    const placesOf = (list: readonly number[]): Int32Array => Int32Array.from(list, slope => site.around.count + slope), known = new Map<string, SparseMatrix>();
    const plain = withSplines(site, {
        carried: slopes, owner: ownersWith(site, slopes), closing: { places: placesOf(closed), matrix: { ...closingOf(elements), guide: guide && closingOf(guide) } },
        operator: orders => known.get(orders.join()) ?? known.set(orders.join(), operatorOf(elements, orders)).get(orders.join()) as SparseMatrix,
    }, 3);
    const reader = elements.reader(isPublished(site.choice)), surplus = { nodes: Int32Array.from(fixed, slope => slope % nodes.count), places: placesOf(fixed), balanced: ends === 'balance' };
    const idle = { places: placesOf([...closed, ...fixed]), matrix: fromRows(closed.length + fixed.length, () => undefined) };
    return {
        ...plain, surplus: fixed.length > 0 ? surplus : undefined, cells: { read: reader, guide: guide?.reader(isPublished(site.choice)), quadrature: nodes.domain.dimension > 1 ? 1 : 5 },
        upstream: (axis, side) => fromRows(nodes.count, node => elements.upstream(axis, node, side) ?? elements.slope(axis, node)),
        interpolate: fields => (nodes.domain.dimension > 1 ? plain.interpolate(fields) : byReader(fields, plain.interpolate(fields), site.around, reader)),
        sharper() {
            const sharper = plain.sharper();
            return sharper && fixed.length > 0 ? { ...sharper, closing: idle } : sharper;
        },
    };
}

/** Differences close the relations at the ends of each line. */
function onRelations(site: Site, unit: UnitElement): Omit<Discretisation, 'description'> {
    const { request, request: { nodes }, lines } = site, carried = lineDerivatives(request), operator = site.explicitOperators();
    const plain = { ...withSplines({ around: site.around, request: { ...request, rows: everyNode(nodes) } }, { owner: site.around.owner, operator }, 3), description: '' };
    return withCompactDerivatives(plain, nodes, carried, (k, node): CompactFormula => {
        const axis = axisOf(carried[k]), [before, after] = [-1, 1].map(side => lines.beside(axis, node, side)), x = nodes.points[axis];
        if (before === undefined || after === undefined || site.isStranded(node)) {
            const [long, short] = [6, 3].map(size => (site.ghosted.has(node) ? undefined : lines.window(axis, node, 3, size)));
            return { values: short && (!long || isCut(long.offsets)) ? { columns: short.members, values: differenceWeights(short.offsets, totalOrder(carried[k])) } : rowOf(operator(carried[k]), node) };
        }
        const { values, data } = threeNodeRelation(unit, x[node] - x[before], x[after] - x[node], totalOrder(carried[k]));
        return { values: { columns: [before, node, after], values }, data: { columns: [before, after], values: data } };
    });
}

function describe({ name, options: { beta, ends, compact, wall } }: Choice): string {
    return spelled(name, { beta, ends: ends === 'least' ? undefined : ends, compact: compact || undefined, wall: wall === 'field' ? undefined : wall });
}

function discretise(choice: Choice, request: Request): Discretisation {
    const site = new Site(choice, request), unit = new UnitElement(Number(choice.options.beta));
    return { ...(choice.options.compact ? onRelations(site, unit) : onElements(site, new Elements(site, unit))), description: describe(choice) };
}

/** Beside a cut, the long differences that end a compact relation make a mode grow. */
function isCut(offsets: readonly number[]): boolean {
    return gapsOf(offsets).some((gap, _, [first]) => Math.abs(gap / first - 1) > 1e-6);
}

function relations(choice: Choice): LineRelations {
    const unit = new UnitElement(Number(choice.options.beta)), { compact } = choice.options;
    return {
        description: describe(choice), inner: 3, outer: compact ? 6 : 2,
        at(offsets, _, sloped) {
            const place = offsets.indexOf(0), far = offsets[1 - place];
            const curvature = (other: number): number[] => {
                const [own, next, ownSlope, nextSlope] = unit.scaled(0, 2, offsets[other]);
                return offsets.flatMap((__, k) => (k === place ? [own, ownSlope, 0] : k === other ? [next, nextSlope, 0] : [0, 0, 0]));
            };
            if (offsets.length === 3 && place === 1) {
                return [1, 2].map(order => {
                    const { values, data } = threeNodeRelation(unit, -offsets[0], offsets[2], order);
                    return order === 2 && !compact ? curvature(2) : values.flatMap((value, k) => [value, 0, 0].with(order, k === 1 ? 0 : data[k >> 1]));
                });
            }
            return compact ? (isCut(offsets) ? nearestDifferences : differencesAt)(offsets, sloped)
                : [offsets.flatMap((__, k) => (k === place ? [-unit.bend / far, 0, 0] : [unit.bend / far, 1 - unit.bend, 0])), curvature(1 - place)];
        },
    };
}

/** One element, from the values and the slopes at its two ends. */
export function weighElement(choice: Choice, { dimension, points, target }: LoneStencil): LoneWeights {
    if (dimension > 1 || points.length !== 2 || target.terms.some(({ orders: [order] }) => order > 2) || points[0][0] * points[1][0] > 0) {
        throw badChoice(choice, `One stencil of '${choice.name}' is two points on a line, with the target between them, and has derivatives up to the second.`);
    }
    const unit = new UnitElement(Number(choice.options.beta)), [[from], [to]] = points;
    const parts = target.terms.map(({ coefficient, orders: [order] }) => unit.scaled(from / (from - to), order, to - from).map(weight => coefficient * weight));
    return {
        description: spelled('irbf_element', { beta: choice.options.beta }), arithmetic: 'direct', bits: doubles.bits, condition: 1,
        data: [...points.map(valueAt), ...points.map(point => derivativeAt(point, along(0, 1)))], weights: parts[0].map((_, k) => parts.reduce((total, weights) => total + weights[k], 0)),
    };
}

export const irbfElement: Method = {
    ...onGrids(0.5), check, discretise, relations, weigh: weighElement, separate: true, readsCells: ({ options }) => !options.compact,
    clearance: choice => (isVolume(choice) && isPublished(choice) ? 0.5 : 0.25),
    lacks: outline => needsGrid(outline) ?? needsSecondOrder(outline),
};
