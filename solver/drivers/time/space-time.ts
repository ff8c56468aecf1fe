// Time as one more direction of an integrated network (Mai-Duy and Tran-Cong, 2010): each level is the first plus the integral of the
// network through all the rates. The levels are solved together by GMRES, with a Crank-Nicolson sweep as the preconditioner.
import { type Expr, field, type Problem, relationsOf, subtract } from '../../../language/index.js';
import { addMultiple, combination, lengthOf } from '../../algebra/arrays.js';
import { leastResidual } from '../../algebra/gmres.js';
import { doubles } from '../../algebra/precision/arithmetic.js';
import { type BlockFactors, blocksFor } from '../../algebra/precision/blocks.js';
import { transposed } from '../../algebra/precision/dense-lu.js';
import { matrixProduct } from '../../algebra/sparse.js';
import { Assembler } from '../../assembly/assembler.js';
import type { State } from '../../assembly/state.js';
import { isLinear } from '../../assembly/structure.js';
import { Failure } from '../../failure.js';
import { gaussRule } from '../../geometry/gauss.js';
import { lineFrame } from '../../methods/integrated/frame.js';
import { Networks, onLine } from '../../methods/integrated/networks.js';
import type { Job } from '../job.js';
import { System } from '../system.js';
import { stateAt } from './implicit.js';
import { thetaScheme } from './runge-kutta.js';
import { advanced, type Solvers } from './scheme.js';
import type { Timing } from './schemes.js';

/** The values of all the levels together. */
const mostValues = 3e6;

export class SpaceTime {
    private states?: State[];

    constructor(private readonly job: Job, private readonly solvers: Solvers, private readonly timing: Timing) {}

    after(now: State, length: number): State {
        const { start, until } = this.timing;
        return (this.states ??= this.solve(now, Math.round((until - start) / length), length))[Math.round((now.time - start) / length)];
    }

    private solve(first: State, count: number, length: number): State[] {
        const { job, job: { setting: { problem } }, solvers } = this, { assembler, assembler: { size } } = solvers.implicit();
        if (count * size > mostValues) {
            throw new Failure('solve', `'space_time' solves for all its steps at once, and so takes at most ${mostValues.toLocaleString('en-US')} values in all, `
                + `not ${(count * size).toLocaleString('en-US')}. Use a larger 'step', fewer nodes, or 'scheme: auto'.`, problem.solve.range, 'limit');
        }
        const values = new Float64Array(count * size), levelOf = (all: Float64Array, j: number): Float64Array => all.subarray(j * size, (j + 1) * size);
        const fail = (): never => {
            throw new Failure('solve', "The steps of 'space_time' did not converge together. Use a smaller 'step', an earlier 'until', or 'scheme: auto'.", problem.solve.range, 'diverged');
        };
        let last = first;
        for (let j = 0; j < count; j++) {
            last = thetaScheme(0.5).step(solvers, [last], length)?.state ?? fail();
            values.set(last.levels[0], j * size);
        }
        const { system } = solvers.implicit().slots[0], masses = first.levels.slice(1).map((_, k) => assembler.jacobian(last, ({ timeOrder }) => Number(timeOrder === k + 1)));
        const { inverse, leads } = ratesByValues(count, length, problem), starts = [this.stored(first), ...first.levels.slice(1)];
        const statesOf = (all: Float64Array): State[] => {
            const levels = [inverse.map((_, j) => levelOf(all, j))];
            masses.forEach((_, k) => {
                const gains = levels[k].map((level, j) => combination([1, -1, -leads[j]], [level, starts[k], starts[k + 1]]));
                levels.push(inverse.map(weights => combination(weights, gains)));
            });
            return inverse.map((_, j) => ({ time: first.time + (j + 1) * length, levels: levels.map(own => own[j]) }));
        };
        const residualsOf = (all: Float64Array): Float64Array[] => statesOf(all).map(state => assembler.residual(state));
        const swept = (residuals: Float64Array[]): Float64Array => {
            const changes = new Float64Array(values.length), rest = new Float64Array(size);
            residuals.reduce((before: State, residual, j) => {
                const stage = { time: 0, alpha: 2 / length, known: advanced(before, [length / 2], [before]) }, { levels } = stateAt(stage, rest);
                const change = system.solve(masses.reduce((right: Float64Array, mass, k) => addMultiple(right, -1, matrixProduct(mass, levels[k + 1])), residual.slice()));
                changes.set(change, j * size);
                return stateAt(stage, change);
            }, { time: 0, levels: first.levels.map(() => rest) });
            return changes;
        };
        for (let round = 0, previous = Infinity, nudge = relationsOf(problem).every(isLinear) ? 1 : 1e-7; round < 30; round++) {
            job.onProgress(round / (round + 3), 'Solving all the steps');
            const residuals = residualsOf(values), change = swept(residuals), miss = lengthOf(change), whole = lengthOf(values) || miss;
            if (miss <= whole * (miss > previous / 2 ? 1e-8 : 1e-11)) {
                return statesOf(values);
            }
            addMultiple(values, -1, leastResidual(vector => swept(residualsOf(addMultiple(values.slice(), nudge * whole, vector))
                .map((moved, j) => combination([1 / (nudge * whole), -1 / (nudge * whole)], [moved, residuals[j]]))), change, Math.max(1e-12 * whole, 1e-6 * miss), values.length > 1e6 ? 20 : 60));
            previous = miss;
        }
        return fail();
    }

    /** Control volumes start with what the `initial` functions put in each cell, which their values at the nodes misjudge at a kink. */
    private stored(first: State): Float64Array {
        const { discrete, discrete: { discretisations }, setting: { problem } } = this.job;
        const given = problem.fields.map((_, own) => problem.initial.find(one => one.field === own && one.timeOrder === 0)?.value);
        if (given.includes(undefined) || discretisations.some(({ volume, closing }) => !volume || closing?.test)) {
            return first.levels[0];
        }
        const exact = discretisations.map(({ volume, ...one }) => ({ ...one, damping: undefined, upwind: undefined, solver: undefined, volume: volume && { ...volume, rule: { ...volume.rule, points: 5, halved: true } } }));
        const assembler = new Assembler({ ...discrete, discretisations: exact, plan: discrete.planFor(exact, own => subtract(field(own), given[own] as Expr)) }), system = new System(problem, assembler);
        system.factor(assembler.jacobian(first));
        return combination([1, -1], [first.levels[0], system.solve(assembler.residual(first))]);
    }
}

/** Each level gains `leads` times the first rate, and a matrix times the later ones. This is the inverse of that matrix. */
function ratesByValues(count: number, length: number, { solve }: Problem): { inverse: number[][]; leads: number[] } {
    const frame = lineFrame(count * length), times = Array.from({ length: count + 1 }, (_, j) => frame.add(j * length, length)), { points, weights } = gaussRule(5);
    const networks = new Networks(frame, { kernel: 'multiquadric', times: 2, beta: 1, nested: false, free: true, given: true, stable: 'auto' }, solve.range);
    const gains = networks.weigh({
        ...onLine(0, times), data: [],
        targets: times.slice(1).map((_, node) => points.map((point, k) => ({ node, network: 0, order: 0, coefficient: weights[k] * length, offset: [frame.step(point * length), 0, 0] }))),
    });
    const totals = gains.reduce((all: number[][], gain) => [...all, gain.map((weight, i) => weight + (all.at(-1)?.[i] ?? 0))], []);
    const factors = blocksFor(doubles, count).factor(totals.map(row => row.slice(1))) as BlockFactors<number>;
    return { inverse: transposed(factors.solve(totals.map((_, j) => factors.order.map(row => Number(row === j))))), leads: totals.map(([lead]) => lead) };
}
