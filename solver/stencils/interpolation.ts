import { totalOrder, type Orders } from '../../language/index.js';
import type { Points } from '../expressions/evaluate.js';
import { byAxis, distance, moved, pointAt, type Cloud, type Vector } from '../geometry/vectors.js';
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
    private readonly powers = byAxis(() => new Float64Array(32));
    private lastNode = 0;

    /** @param fields the value of each field at the nodes and ghosts */
    constructor(private readonly around: Neighbourhoods, private readonly plan: StencilPlan, private readonly fields: readonly Float64Array[]) {}

    at({ cloud: points, normals }: Points, wanted: readonly Wanted[]): Float64Array[] {
        const { around, cache, fields } = this;
        const nearest = Int32Array.from(points[0], (_, i) => (this.lastNode = this.nodeFor(pointAt(points, i), normals && byAxis(axis => normals[axis][i]))));
        const isNode = (i: number): boolean => points.every((coordinates, axis) => coordinates[i] === around.points[axis][nearest[i]]);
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
            chunk.forEach((node, offset) => {
                const i = first + offset, local = cache.get(node) as Local;
                for (const { asked, orders, kernel } of groups) {
                    const factor = totalOrder(orders) === 0 && isNode(i) ? 0 : this.readBasis(local.stencil, points, i, orders, kernel);
                    for (const k of asked) {
                        results[k][i] = factor === 0 ? fields[wanted[k].field][node] : factor * this.combined(local, wanted[k].field);
                    }
                }
            });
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
        return inside && nodes.domain.contains(inside) ? around.nearest(inside, node) : node;
    }

    private combined(local: Local, field: number): number {
        const coefficients = local.coefficients[field] ??= coefficientsBy(local.stencil, this.fields[field]), { basis } = this;
        let sum = 0;
        for (let k = 0; k < coefficients.length; k++) {
            sum += coefficients[k] * basis[k];
        }
        return sum;
    }

    /** Takes a derivative of the basis in the stencil's own lengths, and gives the factor that makes those true ones. */
    private readBasis({ node, members, scale, terms }: SolvedStencil, points: Cloud, index: number, orders: Orders, kernel: Summand[]): number {
        const [xs, ys, zs] = this.around.points, { powers } = this;
        const x = points[0][index], y = points[1][index], z = points[2][index];
        const perX = 1 / scale[0], perY = 1 / scale[1], perZ = 1 / scale[2];
        const basis = this.basis = this.basis.length < members.length + terms.length ? new Float64Array(members.length + terms.length) : this.basis;
        // The values and slopes of the cubic are nearly all that is asked for, and are worth a formula of their own.
        const order = this.plan.power === 3 ? totalOrder(orders) : 2, [alongX, alongY, alongZ] = orders;
        for (let k = 0; k < members.length; k++) {
            const member = members[k], dx = (x - xs[member]) * perX, dy = (y - ys[member]) * perY, dz = (z - zs[member]) * perZ, square = dx * dx + dy * dy + dz * dz;
            basis[k] = order > 1 ? sumAt(kernel, dx, dy, dz) : Math.sqrt(square) * (order === 0 ? square : 3 * (alongX * dx + alongY * dy + alongZ * dz));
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
