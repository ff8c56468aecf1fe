import { totalOrder, type Orders } from '../../language/index.js';
import type { Points } from '../expressions/evaluate.js';
import { byAxis, distance, moved, pointAt, type Cloud, type Vector } from '../geometry/vectors.js';
import type { Neighbourhoods } from './neighbourhoods.js';
import { fallbackPlans } from './plans.js';
import { polyharmonicDerivative, sumAt, type Summand } from './polyharmonic.js';
import { monomialDerivative, wholePower } from './polynomials.js';
import { Stencils, type SolvedStencil, type StencilPlan } from './stencils.js';

/** A derivative of one of the data sets. */
export interface Wanted {
    field: number;
    orders: Orders;
}

/** Caps the memory that interpolants hold between calls. */
const mostCached = 30_000;

/** Nodal values as functions: each point takes the interpolant on the stencil of its nearest node. */
export class Interpolation {
    private readonly stencils: Stencils;
    private readonly cache = new Map<number, SolvedStencil>();
    private lastNode = 0;

    /** @param fields the value of each field at the nodes and ghosts */
    constructor(private readonly around: Neighbourhoods, private readonly plan: StencilPlan, private readonly fields: readonly Float64Array[]) {
        this.stencils = new Stencils(around, plan, fallbackPlans(around.nodes, plan, 1), { sets: fields.length });
    }

    at({ cloud: points, normals }: Points, wanted: readonly Wanted[]): Float64Array[] {
        const { around, cache, fields } = this;
        const nearest = Int32Array.from(points[0], (_, i) => (this.lastNode = this.nodeFor(pointAt(points, i), normals && byAxis(axis => normals[axis][i]))));
        const isNode = (i: number): boolean => points.every((coordinates, axis) => coordinates[i] === around.points[axis][nearest[i]]);
        const valuesOnly = wanted.every(({ orders }) => totalOrder(orders) === 0);
        const kernels = wanted.map(({ orders }) => polyharmonicDerivative(this.plan.power, orders));
        const results = wanted.map(() => new Float64Array(nearest.length));
        for (let first = 0; first < nearest.length; first += mostCached) {
            const chunk = nearest.subarray(first, first + mostCached);
            if (cache.size > mostCached) {
                cache.clear();
            }
            const missing = new Set(chunk.filter((node, i) => !cache.has(node) && !(valuesOnly && isNode(first + i))));
            this.stencils.solve([...missing], stencil => {
                cache.set(stencil.node, { ...stencil, members: stencil.members.slice(), scale: stencil.scale.slice(), results: stencil.results.slice() });
            }, fields);
            chunk.forEach((node, offset) => {
                const i = first + offset;
                wanted.forEach(({ field, orders }, k) => {
                    results[k][i] = totalOrder(orders) === 0 && isNode(i) ? fields[field][node]
                        : this.evaluate(cache.get(node) as SolvedStencil, points, i, wanted[k], kernels[k]);
                });
            });
        }
        return results;
    }

    /** A point of the boundary looks from a little inside, since a node across a narrow gap may be the nearest of all. */
    private nodeFor(point: Vector, normal?: Vector): number {
        const { around, around: { nodes } } = this;
        const node = around.nearest(point, this.lastNode);
        const inside = normal && distance(point, pointAt(nodes.points, node)) > 0 && moved(point, normal, -0.2 * nodes.spacing[node]);
        return inside && nodes.domain.contains(inside) ? around.nearest(inside, node) : node;
    }

    private evaluate({ node, members, scale, results, terms }: SolvedStencil, points: Cloud,
        index: number, { field, orders }: Wanted, kernel: Summand[]): number {
        const [xs, ys, zs] = this.around.points;
        const x = points[0][index], y = points[1][index], z = points[2][index];
        const perX = 1 / scale[0], perY = 1 / scale[1], perZ = 1 / scale[2];
        let at = field * (members.length + terms.length);
        let sum = 0;
        // Values of the cubic are nearly all that moving an interface asks for, and are worth a loop of their own.
        const isCubic = this.plan.power === 3 && totalOrder(orders) === 0;
        for (let k = 0; k < members.length; k++) {
            const member = members[k], dx = (x - xs[member]) * perX, dy = (y - ys[member]) * perY, dz = (z - zs[member]) * perZ, square = dx * dx + dy * dy + dz * dz;
            sum += results[at++] * (isCubic ? kernel[0].factor * square * Math.sqrt(square) : sumAt(kernel, dx, dy, dz));
        }
        const local = [(x - xs[node]) * perX, (y - ys[node]) * perY, (z - zs[node]) * perZ];
        for (const exponents of terms) {
            sum += results[at++] * monomialDerivative(exponents, orders, local);
        }
        return sum * wholePower(perX, orders[0]) * wholePower(perY, orders[1]) * wholePower(perZ, orders[2]);
    }
}
