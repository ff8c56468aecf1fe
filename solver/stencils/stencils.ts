import type { Orders } from '../../language/index.js';
import { batchCapacity, StencilBatch, type SplineBasis, type Task } from './batch.js';
import type { Neighbourhoods } from './neighbourhoods.js';

/** A basis on a number of nodes. */
export interface StencilPlan extends SplineBasis {
    size: number;
}

/** One solved stencil. Its arrays are reused for the next. */
export interface SolvedStencil {
    node: number;
    members: Int32Array;
    /** The lengths along the axes that map it to the unit ball. */
    scale: Float64Array;
    /** As in `StencilBatch.results`. */
    results: Float64Array;
    /** Below the plan's if the nodes could not carry that. */
    degree: number;
    terms: readonly Orders[];
}

/** Thrown where not even the lowest degree finds enough nodes. */
export class NoStencil extends Error {
    constructor(readonly node: number) {
        super('Too few nodes for a stencil.');
    }
}

/** Solves a task on the stencil of each node, widening it, and in the end lowering the degree, where the nodes do not determine the polynomials. */
export class Stencils {
    private readonly batch: StencilBatch;
    private readonly members: Int32Array;
    private readonly scales = new Float64Array(3 * batchCapacity);
    private fallback?: Stencils;

    /** @param fallbacks the plans to try in turn where this one fails */
    constructor(private readonly around: Neighbourhoods, private readonly plan: StencilPlan,
        private readonly fallbacks: readonly StencilPlan[], private readonly task: Task) {
        this.batch = new StencilBatch(plan, plan.size, task);
        this.members = new Int32Array(plan.size * batchCapacity);
    }

    /**
     * Hands over each node's stencil, in the order given.
     * @param data for interpolants: the value of each set at every point
     */
    solve(nodes: ArrayLike<number>, accept: (stencil: SolvedStencil) => void, data: readonly Float64Array[] = []): void {
        const { batch, plan: { size, degree } } = this;
        for (let first = 0; first < nodes.length; first += batchCapacity) {
            const loaded = Array.from({ length: Math.min(batchCapacity, nodes.length - first) }, (_, slot) => this.load(slot, nodes[first + slot], data));
            batch.solve(loaded.length).forEach((sound, slot) => {
                const node = nodes[first + slot];
                if (sound && loaded[slot]) {
                    const results = batch.results.subarray(slot * batch.stride, (slot + 1) * batch.stride);
                    accept({ node, members: this.members.subarray(slot * size, (slot + 1) * size),
                        scale: this.scales.subarray(3 * slot, 3 * slot + 3), results, degree, terms: batch.terms });
                } else if (this.fallbacks.length === 0) {
                    throw new NoStencil(node);
                } else {
                    this.fallback ??= new Stencils(this.around, this.fallbacks[0], this.fallbacks.slice(1), this.task);
                    this.fallback.solve([node], accept, data);
                }
            });
        }
    }

    private load(slot: number, node: number, data: readonly Float64Array[]): boolean {
        const { batch: { points, results, stride }, plan: { size }, around } = this;
        const members = around.stencil(node, size);
        const start = 3 * slot * size;
        if (!members) {
            points.fill(0, start, start + 3 * size);
            return false;
        }
        this.members.set(members, slot * size);
        const [xs, ys, zs] = around.points;
        const aspect = around.aspect(node);
        const perX = 1 / aspect[0], perY = 1 / aspect[1], perZ = 1 / aspect[2];
        let farthest = 0;
        for (let i = 0, at = start; i < size; i++, at += 3) {
            const x = points[at] = (xs[members[i]] - xs[node]) * perX;
            const y = points[at + 1] = (ys[members[i]] - ys[node]) * perY;
            const z = points[at + 2] = (zs[members[i]] - zs[node]) * perZ;
            farthest = Math.max(farthest, x * x + y * y + z * z);
        }
        const radius = Math.sqrt(farthest);
        for (let at = start, shrink = 1 / radius; at < start + 3 * size; at++) {
            points[at] *= shrink;
        }
        for (let axis = 0; axis < 3; axis++) {
            this.scales[3 * slot + axis] = radius * aspect[axis];
        }
        data.forEach((values, set) => {
            for (let i = 0, at = slot * stride + set * stride / data.length; i < size; i++) {
                results[at + i] = values[members[i]];
            }
        });
        return true;
    }
}
