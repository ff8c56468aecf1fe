// The methods that give derivatives along one axis at a time. Any other derivative is taken of a lower one, which becomes an
// unknown: multiplying the two out would couple every node with every other.
import { type Orders, totalOrder } from '../../../language/index.js';
import { fromRows, type SparseMatrix, type SparseRow } from '../../algebra/sparse.js';
import { vectorBy } from '../../geometry/vectors.js';
import { everyNode } from '../../nodes/node-set.js';
import { along } from '../../stencils/functionals.js';
import { closingRow, nodalDerivative, onCarried } from '../compact.js';
import { withHyperviscosity } from '../hyperviscosity.js';
import type { Discretisation, NodalDerivative } from '../method.js';
import { borrowed } from '../splines.js';
import { isAsPublished } from './basis.js';
import { axisOf, type NodeRows, noSlopes, type Site, type SlopeAt } from './site.js';

/** For each of the orders, the rows of those wanted nodes that it can serve, and perhaps of others. */
export type RowsAlong = (axis: number, orders: readonly number[], slopeAt: SlopeAt, wanted: Int32Array) => NodeRows[];

export interface AxisRule {
    rows: RowsAlong;
    /** The highest order that it gives; by default 2. */
    highest?: number;
    /** A derivative once along each of two axes, if it gives that itself. */
    mixed?(axes: number[]): NodeRows;
    /** Sparse rows that act much like its own. */
    guide?: RowsAlong;
    /** What holds at some nodes in place of the equation. It is asked last. */
    instead?(): NodeRows;
}

export type Operators = Pick<Discretisation, 'owner' | 'operator' | 'carried' | 'closing'>;

/** An order along an axis, of the field or of a derivative of it that is carried. */
interface Step {
    axis: number;
    order: number;
    of?: NodalDerivative;
}

export function byAxes(site: Site, rule: AxisRule): Operators {
    const { request: { nodes, derivatives, inner, rows: read }, around, walls } = site, highest = Math.max(0, ...derivatives.map(totalOrder));
    const steps = new Map<string, Step>(), carried: NodalDerivative[] = [];
    const plan = (orders: Orders): void => {
        const axis = orders.indexOf(Math.max(...orders)), whole = axisOf(orders) >= 0 ? orders[axis] <= (rule.highest ?? 2) : rule.mixed && totalOrder(orders) === 2;
        const order = whole ? orders[axis] : Math.min(orders[axis], 2 - totalOrder(orders) % 2), rest = vectorBy(other => orders[other] - (other === axis ? order : 0));
        if (!whole && !carried.some(one => one.orders.join() === rest.join())) {
            carried.push(nodalDerivative(nodes, rest, around.count + carried.length * nodes.count));
            plan(rest);
        }
        steps.set(orders.join(), { axis: whole ? axisOf(orders) : axis, order, of: whole ? undefined : carried.find(one => one.orders.join() === rest.join()) });
    };
    inner.forEach(plan);
    const wanted = carried.length > 0 ? everyNode(nodes) : read, mixed = new Map<string, NodeRows | undefined>();

    const builder = (rowsAlong: RowsAlong): (orders: Orders, at: Int32Array) => NodeRows => {
        const found = new Map<string, NodeRows[]>(), isPlain = ({ of }: Step): boolean => of !== undefined && site.ghosted.size > 0;
        const ownRows = (step: Step, orders: Orders): NodeRows => {
            if (step.axis < 0) {
                return mixed.set(orders.join(), mixed.get(orders.join()) ?? rule.mixed?.([...orders.keys()].filter(axis => orders[axis] > 0))).get(orders.join()) ?? [];
            }
            const kindred = [...new Set([...steps.values()].filter(other => other.axis === step.axis && isPlain(other) === isPlain(step)).map(({ order }) => order))], key = `${step.axis} ${isPlain(step)}`;
            found.set(key, found.get(key) ?? (isPlain(step) ? rowsAlong(step.axis, kindred, noSlopes, wanted) : withGivenSlopes(site, rowsAlong)(step.axis, kindred, site.slopeAt, wanted)));
            return (found.get(key) as NodeRows[])[kindred.indexOf(step.order)];
        };
        return (orders, at) => {
            const step = steps.get(orders.join()), own = step ? ownRows(step, orders) : [], rows: NodeRows = new Array(nodes.count);
            // Only explicit rows read the ghosts in full, as the conditions must.
            const isExplicit = (node: number): boolean => !own[node] || (node < walls && (step?.of !== undefined || site.isStranded(node) || (site.ghosted.has(node) && (!nodes.grid || totalOrder(orders) === 1))));
            at.forEach(node => { rows[node] = isExplicit(node) ? undefined : step?.of ? onCarried(step.of, own[node] as SparseRow) : own[node]; });
            const crosswise = step && step.order === 2 && !step.of && nodes.domain.dimension === 2 ? steps.get(along(1 - step.axis, 2).join()) : undefined;
            if (step && crosswise) {
                const other = ownRows(crosswise, orders), byWall = (node: number, axis: number, row?: SparseRow): SparseRow | undefined => row && site.curvedWalls.curvatureAt(node, axis, row);
                // The line that meets the wall more squarely serves both derivatives.
                at.filter(node => node < walls && site.isStranded(node)).forEach(node => {
                    const [{ normal }] = nodes.boundary.contacts[node], leads = !other[node] || (own[node] && Math.abs(normal[step.axis]) + 1e-9 * (0.5 - step.axis) > Math.abs(normal[crosswise.axis]));
                    rows[node] = leads ? byWall(node, crosswise.axis, own[node]) && own[node] : byWall(node, step.axis, other[node]);
                });
            }
            const left = at.filter(node => !rows[node]), explicit = site.explicit(orders, left);
            left.forEach(node => { rows[node] = explicit[node]; });
            if (step && rowsAlong === rule.rows && step.order === Math.min(2, highest)) {
                site.checkServed(at.filter(node => node >= walls && own[node]).length);
            }
            return rows;
        };
    };
    const matricesBy = (rowsAlong: RowsAlong): { operators: SparseMatrix[]; closing: SparseMatrix; replaced: number[] } => {
        const rowsOf = builder(rowsAlong), operators = derivatives.map(orders => {
            const rows = rowsOf(orders, steps.has(orders.join()) || totalOrder(orders) === highest ? read : read.filter(node => node < walls));
            return fromRows(nodes.count, node => rows[node]);
        });
        const closing = carried.flatMap(one => rowsOf(one.orders, wanted).map((values, node) => closingRow(one, node, { values: values as SparseRow })));
        const instead = rule.instead?.() ?? [], replaced = [...instead.keys()].filter(node => instead[node]);
        return { operators, replaced, closing: fromRows(closing.length + replaced.length, row => closing[row] ?? instead[replaced[row - closing.length]]) };
    };
    const own = matricesBy(rule.rows), guide = rule.guide && matricesBy(rule.guide), places = [...carried.flatMap(one => [...one.places]), ...own.replaced];
    const operators = new Map(derivatives.map((orders, k) => [orders.join(), { ...own.operators[k], guide: guide?.operators[k] }]));
    return {
        carried, owner: ownersWith(site, carried), operator: orders => operators.get(orders.join()) as SparseMatrix,
        closing: places.length > 0 ? { places: Int32Array.from(places), matrix: { ...own.closing, guide: guide?.closing } } : undefined,
    };
}

/** The same rule, in which the nodes of a loose wall have their slopes as data all the same. */
function withGivenSlopes({ loose, givenSlopeAt }: Site, rowsAlong: RowsAlong): RowsAlong {
    return (axis, orders, slopeAt, wanted) => {
        const rows = rowsAlong(axis, orders, slopeAt, wanted), walls = wanted.filter(node => loose.has(node));
        (walls.length > 0 ? rowsAlong(axis, orders, givenSlopeAt, walls) : []).forEach((own, k) => walls.forEach(node => { rows[k][node] = own[node]; }));
        return rows;
    };
}

export function ownersWith({ around }: Site, carried: readonly NodalDerivative[]): Int32Array {
    return Int32Array.from({ length: around.count + carried.length * around.nodes.count }, (_, i) => around.owner[i] ?? (i - around.count) % around.nodes.count);
}

/**
 * Splines give the values between the nodes, and the estimate of the error.
 * @param exact about the degree on which the method is exact
 */
export function withSplines(site: Pick<Site, 'around' | 'request'>, operators: Operators, exact: number): Omit<Discretisation, 'description'> {
    const { interpolate, sharper } = borrowed(site.around, site.request, exact);
    return {
        ...operators, interpolate,
        sharper() {
            const splines = sharper();
            return splines && { ...splines, ...operators, operator: splines.operator };
        },
    };
}

/** Damps the noise that grows in pure transport, unless the method is to be as published. */
export function damped({ choice, around, request }: Site, plain: Discretisation, order: number): Discretisation {
    return choice.options.hyperviscosity === 'auto' && isAsPublished(choice) ? plain : withHyperviscosity(plain, choice, { order, vigour: 1.5 }, around, request);
}
