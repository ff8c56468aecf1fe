import { totalOrder, type Orders } from '../../language/index.js';
import { Calls } from '../algebra/calls.js';
import { sizing, Workspace } from '../algebra/kernels.js';
import { lazily } from '../algebra/memo.js';
import { doubles } from '../algebra/precision/arithmetic.js';
import { vector } from '../geometry/vectors.js';
import { kernelBasis, withPolynomials } from './bases.js';
import { Collocation } from './engine.js';
import { derivativeAt, origin, valueAt } from './functionals.js';
import { polyharmonic } from './kernels.js';
import { polyharmonicDerivative } from './polyharmonic.js';
import { monomialDerivative, monomials } from './polynomials.js';

/** V8 moves to optimised WebAssembly only between calls, so calls are kept short. */
const callLength = 16;

/** Below this, the nodes barely determine the polynomials and the weights would be large. */
const leastQuality = 1e-3;

/** A polyharmonic spline about each node, and polynomials. */
export interface SplineBasis {
    dimension: number;
    /** The m of the spline. */
    power: number;
    degree: number;
}

/** What to compute on each stencil: weights of derivatives at the origin, or interpolants of this many data sets. */
export type Task = { targets: readonly Orders[] } | { sets: number };

/** Stencils of one size and basis, solved together by the SIMD kernel. Each lies in the unit ball round its target. */
export class StencilBatch {
    readonly terms: Orders[];
    /** In: x, y, z for each node of each stencil. */
    readonly points: Float64Array;
    /** `stride` numbers for each stencil: the weights of each target; or each set's values, which become its coefficients. */
    readonly results: Float64Array;
    readonly stride: number;
    private readonly qualities: Float64Array;
    private readonly callsFor: (count: number) => Calls;

    /** @param workspace may serve several batches, if it is a shared one */
    constructor(readonly basis: SplineBasis, readonly size: number, private readonly task: Task, readonly capacity = 64, workspace = new Workspace()) {
        this.terms = monomials(basis.dimension, basis.degree);
        this.stride = 'targets' in task ? task.targets.length * size : task.sets * (size + this.terms.length);
        const recipe = [size, this.terms.length, basis.power, ...termRecipe(this.terms)], workBytes = sizing().stencilWorkBytes(size, this.terms.length, 'targets' in task ? task.targets.length : task.sets) + 128;
        const table = 'targets' in task ? task.targets.flatMap(orders => this.targetRecord(orders)) : [];
        const [recipeAt, tableAt, points, results, qualities, work] = [
            4 * recipe.length, 8 * table.length, 24 * size * capacity, 8 * this.stride * capacity, 8 * capacity, workspace.threads * workBytes,
        ].map(bytes => workspace.reserve(bytes));
        workspace.integers(recipeAt, recipe.length).set(recipe);
        workspace.doubles(tableAt, table.length).set(table);
        this.points = workspace.doubles(points, 3 * size * capacity);
        this.results = workspace.doubles(results, this.stride * capacity);
        this.qualities = workspace.doubles(qualities, capacity);
        const plan = (count: number): Calls => {
            const calls = new Calls(workspace, [work, workBytes]);
            for (let first = 0; first < count; first += callLength) {
                const length = Math.min(callLength, count - first), [from, to, quality] = [points + 24 * size * first, results + 8 * this.stride * first, qualities + 8 * first];
                if ('targets' in task) {
                    calls.add('stencilWeights', recipeAt, length, from, tableAt, task.targets.length, to, quality);
                } else {
                    calls.add('stencilInterpolants', recipeAt, length, from, to, task.sets, quality);
                }
            }
            return calls;
        };
        const full = lazily(() => plan(capacity));
        this.callsFor = count => (count === capacity ? full() : plan(count));
    }

    private targetRecord(orders: Orders): number[] {
        const summands = polyharmonicDerivative(this.basis.power, orders);
        const term = this.terms.findIndex(exponents => exponents.every((exponent, axis) => exponent === orders[axis]));
        return [Math.max(term, 0), term < 0 ? 0 : monomialDerivative(orders, orders, [0, 0, 0]), summands.length,
            ...summands.flatMap(({ factor, exponents, power, logarithm }) => [factor, ...exponents, power, Number(logarithm)])];
    }

    /** Starts on the first `count` stencils. The result finishes them, and says which are sound. */
    start(count: number): () => boolean[] {
        const inputs = 'sets' in this.task ? this.results.slice(0, count * this.stride) : undefined, finish = this.callsFor(count).start();
        return () => {
            const sound: boolean[] = [];
            finish();
            for (let slot = 0; slot < count; slot++) {
                sound.push(this.qualities[slot] >= leastQuality && (Number.isFinite(this.results[slot * this.stride]) || this.solvePlainly(slot, inputs)));
            }
            return sound;
        };
    }

    /** Round-off can cost a high power its definiteness, which pivoting does not need. */
    private solvePlainly(slot: number, inputs: Float64Array | undefined): boolean {
        const { basis: { dimension, power, degree }, size, task, stride } = this;
        const data = Array.from({ length: size }, (_, i) => valueAt(vector([...this.points.subarray(3 * (slot * size + i), 3 * (slot * size + i + 1))])));
        const basis = withPolynomials(doubles, kernelBasis(doubles, polyharmonic(power), 1, data), data, dimension, degree);
        const values = (set: number, sets: number): number[] => data.map((_, i) => inputs?.[slot * stride + set * stride / sets + i] ?? NaN);
        const system = Collocation.of(doubles, basis, data);
        const results = 'targets' in task ? system?.weights(task.targets.map(orders => derivativeAt(origin, orders)))
            : system && Array.from({ length: task.sets }, (_, set) => system.coefficients(values(set, task.sets)));
        this.results.set(results?.flat() ?? [], slot * stride);
        return results?.flat().every(Number.isFinite) ?? false;
    }
}

/** Each monomial after the first as an earlier one times a coordinate, with its degree. */
function termRecipe(terms: readonly Orders[]): number[] {
    return terms.slice(1).flatMap(term => {
        const axis = term.findIndex(exponent => exponent > 0);
        return [terms.findIndex(other => other.every((exponent, i) => exponent === term[i] - Number(i === axis))), axis, totalOrder(term)];
    });
}
