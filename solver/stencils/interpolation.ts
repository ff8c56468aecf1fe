import { totalOrder, type Orders } from '../../language/index.js';
import type { Points } from '../expressions/evaluate.js';
import { byAxis, distance, gather, moved, pointAt, type Cloud, type Vector } from '../geometry/vectors.js';
import { Cardinals, coefficientsBy } from './cardinals.js';
import type { Neighbourhoods } from './neighbourhoods.js';
import { fallbackPlans } from './plans.js';
import { polyharmonicDerivative, sumAt, type Summand } from './polyharmonic.js';
import { wholePower } from './polynomials.js';
import { Stencils, type SolvedStencil, type StencilPlan } from './stencils.js';

/** A derivative of one of the data sets. */
export interface Wanted {
    field: number;
    orders: Orders;
}

/** A stencil with the coefficients of each field. Those that are missing come from its cardinal functions. */
interface Local {
    stencil: SolvedStencil;
    coefficients: (Float64Array | undefined)[];
}

/** Caps the memory that interpolants hold between calls. */
const mostCached = 30_000;

/** Nodal values as functions: each point takes the interpolant on the stencil of its nearest node. */
export class Interpolation {
    private readonly cache = new Map<number, Local>();
    private stencils?: Stencils;
    /** Each function of a stencil's basis at the point in hand, and the powers of its coordinates. */
    private basis = new Float64Array();
    private offsets = new Float64Array();
    private readonly powers = byAxis(() => new Float64Array(32));
    private lastNode = 0;
    /** At every point of the neighbourhoods. */
    private readonly fields: readonly Float64Array[];

    /** @param fields the value of each field at the nodes and ghosts */
    constructor(private readonly around: Neighbourhoods, private readonly plan: StencilPlan, fields: readonly Float64Array[]) {
        this.fields = around.valueAt.length > around.count ? fields.map(values => gather(values, around.valueAt)) : fields;
    }

    at({ cloud: points, normals }: Points, wanted: readonly Wanted[]): Float64Array[] {
        const { around, cache, fields } = this;
        const nearest = new Int32Array(points[0].length), [xs, ys, zs] = around.points;
        for (let i = 0; i < nearest.length; i++) {
            nearest[i] = this.lastNode = this.nodeFor(pointAt(points, i), normals && [normals[0][i], normals[1][i], normals[2][i]]);
        }
        const isNode = (i: number): boolean => points[0][i] === xs[nearest[i]] && points[1][i] === ys[nearest[i]] && points[2][i] === zs[nearest[i]];
        const valuesOnly = wanted.every(({ orders }) => totalOrder(orders) === 0);
        const groups = [...new Set(wanted.map(({ orders }) => orders.join()))].map(key => [...wanted.keys()].filter(k => wanted[k].orders.join() === key))
            .map(asked => ({ asked, orders: wanted[asked[0]].orders, kernel: polyharmonicDerivative(this.plan.power, wanted[asked[0]].orders) }));
        const results = wanted.map(() => new Float64Array(nearest.length));
        for (let first = 0; first < nearest.length; first += mostCached) {
            const chunk = nearest.subarray(first, first + mostCached);
            if (cache.size > mostCached) {
                cache.clear();
            }
            this.prepare([...new Set(chunk.filter((node, i) => !cache.has(node) && !(valuesOnly && isNode(first + i))))]);
            for (let i = first; i < first + chunk.length; i++) {
                const node = nearest[i], local = cache.get(node) as Local, atNode = isNode(i);
                if (!(valuesOnly && atNode)) {
                    this.locate(local.stencil, points, i);
                }
                for (const { asked, orders, kernel } of groups) {
                    const isGiven = atNode && totalOrder(orders) === 0, factor = isGiven ? 1 : this.readBasis(local.stencil, points, i, orders, kernel);
                    for (const k of asked) {
                        results[k][i] = isGiven ? fields[wanted[k].field][node] : factor * this.combined(local, wanted[k].field);
                    }
                }
            }
        }
        return results;
    }

    private prepare(nodes: readonly number[]): void {
        const { around, plan, cache, fields } = this;
        Cardinals.of(around, plan).visit(nodes).forEach(stencil => stencil && cache.set(stencil.node, { stencil, coefficients: [] }));
        const missing = nodes.filter(node => !cache.has(node));
        if (missing.length > 0) {
            (this.stencils ??= new Stencils(around, plan, fallbackPlans(around.nodes, plan, 1), { sets: fields.length })).solve(missing, stencil => {
                const results = stencil.results.slice(), count = results.length / fields.length;
                cache.set(stencil.node, { stencil: { ...stencil, members: stencil.members.slice(), scale: stencil.scale.slice(), results },
                    coefficients: fields.map((_, field) => results.subarray(field * count, (field + 1) * count)) });
            }, fields);
        }
    }

    /** A point of the boundary looks from a little inside, since a node across a narrow gap may be the nearest of all. */
    private nodeFor(point: Vector, normal?: Vector): number {
        const { around, around: { nodes } } = this;
        const node = around.nearest(point, this.lastNode);
        const inside = normal && distance(point, pointAt(nodes.points, node)) > 0 && moved(point, normal, -0.2 * nodes.spacing[node]);
        return inside && nodes.domain.contains(inside) && nodes.domain.zones?.(inside) === nodes.domain.zones?.(point) ? around.nearest(inside, node) : node;
    }

    private combined(local: Local, field: number): number {
        const coefficients = local.coefficients[field] ??= coefficientsBy(local.stencil, this.fields[field]), { basis } = this;
        let sum = 0;
        for (let k = 0; k < coefficients.length; k++) {
            sum += coefficients[k] * basis[k];
        }
        return sum;
    }

    /** Finds a point's offset and distance from each member, in the stencil's own lengths. */
    private locate({ members, scale, terms }: SolvedStencil, points: Cloud, index: number): void {
        if (this.basis.length < members.length + terms.length) {
            this.basis = new Float64Array(members.length + terms.length);
            this.offsets = new Float64Array(4 * this.basis.length);
        }
        const { offsets, around } = this, xs = around.points[0], ys = around.points[1], zs = around.points[2];
        const x = points[0][index], y = points[1][index], z = points[2][index], perX = 1 / scale[0], perY = 1 / scale[1], perZ = 1 / scale[2];
        for (let k = 0, at = 0; k < members.length; k++, at += 4) {
            const member = members[k], dx = offsets[at] = (x - xs[member]) * perX, dy = offsets[at + 1] = (y - ys[member]) * perY, dz = offsets[at + 2] = (z - zs[member]) * perZ;
            offsets[at + 3] = Math.sqrt(dx * dx + dy * dy + dz * dz);
        }
    }

    /** Takes a derivative of the basis at the point that was located, and gives the factor that makes its lengths true ones. */
    private readBasis({ node, members, scale, terms }: SolvedStencil, points: Cloud, index: number, orders: Orders, kernel: Summand[]): number {
        const { powers, offsets, basis, around } = this, xs = around.points[0], ys = around.points[1], zs = around.points[2], count = members.length;
        const x = points[0][index], y = points[1][index], z = points[2][index], perX = 1 / scale[0], perY = 1 / scale[1], perZ = 1 / scale[2];
        // The values and slopes of the cubic are nearly all that is asked for, and are worth loops of their own.
        const order = this.plan.power === 3 ? totalOrder(orders) : 2, alongX = orders[0], alongY = orders[1], alongZ = orders[2], axis = alongY + 2 * alongZ;
        for (let k = 0; order === 0 && k < count; k++) {
            basis[k] = offsets[4 * k + 3] * offsets[4 * k + 3] * offsets[4 * k + 3];
        }
        for (let k = 0; order === 1 && k < count; k++) {
            basis[k] = 3 * offsets[4 * k + 3] * offsets[4 * k + axis];
        }
        for (let k = 0; order > 1 && k < count; k++) {
            basis[k] = sumAt(kernel, offsets[4 * k], offsets[4 * k + 1], offsets[4 * k + 2]);
        }
        derivePowers(powers[0], (x - xs[node]) * perX, alongX, this.plan.degree);
        derivePowers(powers[1], (y - ys[node]) * perY, alongY, this.plan.degree);
        derivePowers(powers[2], (z - zs[node]) * perZ, alongZ, this.plan.degree);
        for (let k = 0; k < terms.length; k++) {
            basis[members.length + k] = powers[0][terms[k][0]] * powers[1][terms[k][1]] * powers[2][terms[k][2]];
        }
        return wholePower(perX, alongX) * wholePower(perY, alongY) * wholePower(perZ, alongZ);
    }
}

/** A derivative of each power of a coordinate. */
function derivePowers(into: Float64Array, place: number, order: number, degree: number): void {
    for (let exponent = 0, power = 1; exponent <= degree; exponent++) {
        into[exponent] = exponent < order ? 0 : power;
        for (let i = 0; i < order; i++) {
            into[exponent] *= exponent - i;
        }
        power *= exponent < order ? 1 : place;
    }
}
