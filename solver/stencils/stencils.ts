import type { Orders } from '../../language/index.js';
import { Workspace } from '../algebra/kernels.js';
import { machine } from '../algebra/machine.js';
import { Memo } from '../algebra/memo.js';
import { StencilBatch, type SplineBasis, type Task } from './batch.js';
import { Finder } from './finder.js';
import type { Neighbourhoods } from './neighbourhoods.js';

/** A basis on a number of nodes. */
export interface StencilPlan extends SplineBasis {
    size: number;
}

/** One solved stencil. Its arrays are reused for the next, except cardinal results, which stencils that are alike share. */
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

/** `cardinal` asks for one interpolant for each member, which is 1 there and 0 at the others. */
type Asked = Task | 'cardinal';

/** A stencil's results, once it is solved and if it is sound. */
interface Outcome {
    results?: Float64Array;
}

/** A batch, with the members and the scale of each stencil that is to be handed over from it. */
interface Tray {
    batch: StencilBatch;
    members: Int32Array;
    scales: Float64Array;
    finder?: Finder;
}

/** Stencils times the cube of their size. Below this, threads would barely have started before the end. */
const leastShared = 1e9;
/** Fewer stencils than this are not worth a copy of the points. */
const leastFound = 300;

/** Solves a task on the stencil of each node, widening it, and in the end lowering the degree, where the nodes do not determine the polynomials. */
export class Stencils {
    private tray?: Tray;
    /** On an even grid most stencils are alike, and are solved once. */
    private readonly alike?: Memo<Outcome>;
    private fallback?: Stencils;

    /** @param fallbacks the plans to try in turn where this one fails */
    constructor(private readonly around: Neighbourhoods, private readonly plan: StencilPlan,
        private readonly fallbacks: readonly StencilPlan[], private readonly task: Asked) {
        this.alike = around.nodes.grid?.isEven && (task === 'cardinal' || 'targets' in task) ? new Memo() : undefined;
    }

    /**
     * Hands over each node's stencil, in the order given.
     * @param data for interpolants: the value of each set at every point
     */
    solve(nodes: ArrayLike<number>, accept: (stencil: SolvedStencil) => void, data: readonly Float64Array[] = []): void {
        const trays = this.traysFor(nodes.length), { capacity } = trays[0].batch;
        const pending: (() => void)[] = [];
        for (let first = 0; first < nodes.length; first += capacity) {
            if (pending.push(this.start(trays[first / capacity % trays.length], nodes, first, accept, data)) === trays.length) {
                pending.shift()?.();
            }
        }
        pending.forEach(finish => finish());
    }

    /** With two, this thread finds the members of one batch while the others solve the last. */
    private traysFor(count: number): Tray[] {
        const { around, task, plan: { size } } = this, threads = count * size ** 3 >= leastShared ? machine().threads : 1, capacity = 256;
        const search = task !== 'cardinal' && 'targets' in task && count >= Math.max(leastFound, around.count / 8) ? around.plainSearch(size) : undefined;
        if (threads === 1 && !search) {
            return [this.tray ??= this.newTray(new Workspace(), 64)];
        }
        const workspace = new Workspace(threads), finder = search && new Finder(workspace, search, size, capacity);
        return Array.from({ length: Math.min(threads, 2) }, () => this.newTray(workspace, capacity, finder));
    }

    private newTray(workspace: Workspace, capacity: number, finder?: Finder): Tray {
        const { plan, task } = this, [membersAt, scalesAt] = [workspace.reserve(4 * plan.size * capacity), workspace.reserve(24 * capacity)];
        const batch = new StencilBatch(plan, plan.size, task === 'cardinal' ? { sets: plan.size } : task, capacity, workspace);
        return { batch, finder, members: workspace.integers(membersAt, plan.size * capacity), scales: workspace.doubles(scalesAt, 3 * capacity) };
    }

    /** Fills a tray and sets it going. The result hands its stencils over. */
    private start(tray: Tray, nodes: ArrayLike<number>, first: number, accept: (stencil: SolvedStencil) => void, data: readonly Float64Array[]): () => void {
        const { batch, members, scales, finder } = tray, { size, degree } = this.plan, fresh: Outcome[] = [], outcomes: (Outcome | undefined)[] = [];
        const add = (): Outcome => fresh[fresh.push({ results: undefined }) - 1];
        const count = Math.min(batch.capacity, nodes.length - first);
        finder?.find(nodes, first, count, { members, scales, points: batch.points });
        for (let place = 0; place < count; place++) {
            const isLoaded = (finder && scales[3 * place] > 0) || this.load(tray, place, fresh.length, nodes[first + place], data);
            // What the finder has loaded keeps its place, so a failure takes up a slot too.
            const outcome = isLoaded || finder ? this.alike?.get(this.shapeIn(batch, fresh.length), add) ?? add() : undefined;
            outcomes.push(isLoaded ? outcome : undefined);
        }
        const finish = batch.start(fresh.length);
        return () => {
            finish().forEach((sound, slot) => {
                const results = batch.results.subarray(slot * batch.stride, (slot + 1) * batch.stride);
                fresh[slot].results = !sound ? undefined : this.alike || this.task === 'cardinal' ? results.slice() : results;
            });
            outcomes.forEach((outcome, place) => {
                const node = nodes[first + place];
                if (outcome?.results) {
                    accept({ node, members: members.subarray(place * size, (place + 1) * size),
                        scale: scales.subarray(3 * place, 3 * place + 3), results: outcome.results, degree, terms: batch.terms });
                } else if (this.fallbacks.length === 0) {
                    throw new NoStencil(node);
                } else {
                    this.fallback ??= new Stencils(this.around, this.fallbacks[0], this.fallbacks.slice(1), this.task);
                    this.fallback.solve([node], accept, data);
                }
            });
        };
    }

    private shapeIn({ points, size }: StencilBatch, slot: number): number[] {
        const shape: number[] = [];
        for (let at = 3 * slot * size; at < 3 * (slot + 1) * size; at++) {
            shape.push(Math.round(points[at] * 1e11));
        }
        return shape;
    }

    /** @param place among the stencils to be handed over, of which only some take a slot of the batch */
    private load(tray: Tray, place: number, slot: number, node: number, data: readonly Float64Array[]): boolean {
        const { points, results, stride, size } = tray.batch, { around } = this;
        const members = around.stencil(node, size);
        const start = 3 * slot * size;
        if (!members) {
            return false;
        }
        tray.members.set(this.alike ? members.sort() : members, place * size);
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
            tray.scales[3 * place + axis] = radius * aspect[axis];
        }
        if (this.task === 'cardinal') {
            results.fill(0, slot * stride, (slot + 1) * stride);
            members.forEach((_, i) => { results[slot * stride + i * stride / size + i] = 1; });
        }
        data.forEach((values, set) => {
            for (let i = 0, at = slot * stride + set * stride / data.length; i < size; i++) {
                results[at + i] = values[members[i]];
            }
        });
        return true;
    }
}
