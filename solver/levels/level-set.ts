import { axisNames, differentiate, type Expr, fieldKey, isConstant, NotDifferentiable, Uses } from '../../language/index.js';
import { lazily } from '../algebra/memo.js';
import { randomStream } from '../algebra/random.js';
import { largestMagnitude } from '../algebra/sparse.js';
import type { Discrete } from '../assembly/assembler.js';
import { isPlain } from '../assembly/nodal.js';
import type { State } from '../assembly/state.js';
import { termsOf } from '../assembly/structure.js';
import { compile } from '../expressions/compile.js';
import { evaluatePlainly } from '../expressions/evaluate.js';
import { Failure } from '../failure.js';
import { keepsVolume } from '../flow/outflow.js';
import { inner, length, vector } from '../geometry/vectors.js';
import type { Sampler } from '../methods/method.js';
import { everyNode } from '../nodes/node-set.js';
import { Evaluator, type Setting } from '../results/evaluator.js';
import { Fields } from '../results/fields.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { byMarching, byNearestPoints, crossingsOf, type Edge, readSlopes } from './distance.js';
import { Enclosure } from './enclosure.js';
import { motionOf } from './fields.js';

/** The mean departure of the slope from 1, along the zero, at which it is made a distance again. */
const mostStray = 0.1;
/** Some curves are too tight for that to succeed, and trying at every step would wear them away. */
const leastPause = 5;

/** Keeps one level set a distance, and what it encloses from leaking. */
export class LevelSet {
    private readonly edges: Edge[];
    private readonly enclosure = lazily(() => new Enclosure(this.setting.nodes));
    private readonly march = lazily(() => byMarching(this.setting.nodes, this.setting.problem.solve.range));
    private readonly speeds?: Expr[];
    private readonly conserves: boolean;
    private wanted?: number;
    private pause = 0;
    private steepness = 1;

    constructor(private readonly setting: Setting, private readonly discrete: Discrete, private readonly field: number) {
        const { nodes, problem, problem: { solve: { options: { conserve } } } } = setting, around = new Neighbourhoods(nodes, []), motion = motionOf(problem, field);
        if (!isPlain(discrete, field)) {
            throw new Failure('input', "A level set needs a method whose only unknowns are values, such as 'rbffd', 'fd' or 'irbf_global'.", problem.methods[0].range, 'method');
        }
        this.edges = [...everyNode(nodes)].flatMap(node => [...around.stencil(node, [3, 7, 11][problem.dimension - 1], true) ?? []].filter(other => other !== node).map((other): Edge => [node, other]));
        this.speeds = conserve === undefined ? motion?.speeds : undefined;
        this.conserves = conserve as boolean | undefined ?? (!problem.axisymmetric && motion !== undefined && isConstant(motion.source, 0)
            && motion.speeds.every(residual => termsOf({ ...motion.equation, residual }, field).length === 0) && this.isSolenoidal(motion.speeds));
    }

    /** In place. Says whether it was needed. */
    reinitialise(all: Float64Array): boolean {
        const { nodes, problem } = this.setting, { reinitialise } = problem.solve.options, values = this.own(all), cut = this.edges.filter(([a, b]) => values[a] < 0 && values[b] >= 0);
        if (cut.length === 0) {
            return false;
        }
        const sampler = this.sampler(all), slopes = readSlopes(sampler, crossingsOf(nodes, values, cut), problem.dimension).map(({ slope }) => length(slope));
        this.steepness = largestMagnitude(slopes);
        if (reinitialise === 'none' || this.pause-- > 0 || slopes.reduce((total, slope) => total + Math.abs(slope - 1), 0) < mostStray * slopes.length) {
            return false;
        }
        const nodal = values.subarray(0, nodes.count), distances = reinitialise === 'march' ? this.march()(nodal) : byNearestPoints(nodes, nodal, sampler, cut);
        this.discrete.discretisations[this.field].owner.forEach((node, place) => { values[place] = distances[node]; });
        [this.pause, this.steepness] = [leastPause, reinitialise === 'march' ? this.steepness : 1];
        return true;
    }

    /** Shifts it in place, so that it encloses as much as at the start, or as when it last left an inlet or an outlet. */
    conserve(state: State): void {
        if (!this.conserves || this.isAtOpening(state)) {
            this.wanted = undefined;
            return;
        }
        const values = this.own(state.levels[0]), sizeAt = this.enclosure().byShift(values, this.sampler(state.levels[0]), this.steepness), wanted = this.wanted ??= sizeAt(0)[0];
        const most = 0.3 * this.steepness * this.setting.nodes.resolution, shift = [0, 1, 2].reduce(before => {
            const [size, fall] = sizeAt(before);
            return Math.max(-most, Math.min(most, before + ((size - wanted) / fall || 0)));
        }, 0);
        if (Math.abs(sizeAt(shift)[0] - wanted) > 0.01 * wanted) {
            this.setting.warn(`'${this.setting.problem.fields[this.field]}' cannot keep what it encloses: it has grown thinner than the nodes can carry. Use finer nodes.`, (this.setting.problem.nodes ?? this.setting.problem.solve).range);
        }
        values.forEach((value, place) => { values[place] = value + shift; });
    }

    private own(all: Float64Array): Float64Array {
        const { offsets } = this.discrete.plan;
        return all.subarray(offsets[this.field], offsets[this.field + 1]);
    }

    private sampler(all: Float64Array): Sampler {
        return this.discrete.discretisations[this.field].interpolate([this.own(all)]);
    }

    private isAtOpening(state: State): boolean {
        const { nodes: { boundary, spacing, points } } = this.setting, values = this.own(state.levels[0]);
        const touching = [...boundary.points.keys()].filter(node => values[node] < 2 * this.steepness * spacing[node]);
        if (!this.speeds || touching.length === 0) {
            return false;
        }
        const speeds = new Evaluator(this.setting, { ...state, fields: new Fields(this.discrete, state) }).at(this.speeds, { cloud: points }), fastest = Math.max(...speeds.map(largestMagnitude));
        return touching.some(node => boundary.contacts[node].length === 1 && Math.abs(inner(vector(speeds.map(one => one[node])), boundary.contacts[node][0].normal)) > 1e-3 * fastest);
    }

    /** By the flow's constraint, or because the terms of the divergence cancel whatever the unknowns and the time are. */
    private isSolenoidal(speeds: readonly Expr[]): boolean {
        const { nodes, problem: { flow, solve: { options: { start, until } } } } = this.setting, random = randomStream(5), drawn = new Map<string, number>();
        if (flow && keepsVolume(flow) && speeds.every((speed, axis) => speed.kind === 'field' && speed.field === flow.velocity[axis] && speed.orders.every(order => order === 0))) {
            return true;
        }
        try {
            const times = nodes.spacing.map(() => Number(start) + random() * (Number(until) - Number(start))), given = this.discrete.givenAt({ time: Number(start), levels: [] });
            const terms = evaluatePlainly(compile(speeds.map((speed, axis) => differentiate(speed, axisNames[axis]))), { cloud: nodes.points }, leaf => (leaf.kind !== 'field' ? (leaf.kind === 'variable' && leaf.uses & Uses.time ? times : given(leaf))
                : drawn.get(fieldKey(leaf)) ?? drawn.set(fieldKey(leaf), random()).get(fieldKey(leaf)) as number));
            return speeds.every(speed => !(speed.uses & Uses.jump)) && largestMagnitude(times.map((_, node) => terms.reduce((total, one) => total + one[node], 0))) <= 1e-9 * Math.max(...terms.map(largestMagnitude));
        } catch (error) {
            if (error instanceof NotDifferentiable) {
                return false;
            }
            throw error;
        }
    }
}
