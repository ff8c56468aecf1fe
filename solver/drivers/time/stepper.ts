import { timeOrdersOf } from '../../../language/index.js';
import { combination } from '../../algebra/arrays.js';
import { SingularSystem } from '../../algebra/linear-solver.js';
import { lazily } from '../../algebra/memo.js';
import { largestMagnitude } from '../../algebra/sparse.js';
import { Assembler } from '../../assembly/assembler.js';
import type { State } from '../../assembly/state.js';
import { Failure, formatBrief } from '../../failure.js';
import { levelSetsOf } from '../../levels/fields.js';
import { LevelSet } from '../../levels/level-set.js';
import { initialValues, type Job } from '../job.js';
import { unlessDegenerate } from '../newton.js';
import { System } from '../system.js';
import { Adi } from './adi/adi.js';
import { Characteristics } from './characteristics.js';
import { Explicit } from './explicit.js';
import { Implicit } from './implicit.js';
import { Memory } from './memory.js';
import { Projection } from './projection/projection.js';
import type { Scheme, Solvers, StepLimit } from './scheme.js';
import { fractionalOrdersOf, laggedEuler, schemeOf, type Timing, timingOf } from './schemes.js';
import { keepingNodalValues } from './settle.js';
import { SpaceTime } from './space-time.js';
import { Split } from './split.js';
import { Taylor } from './taylor.js';

/** Past this a field has blown up, and its squares would soon overflow. */
const largestValue = 1e140;

/** A transient under way: its latest states, and the steps that can be tried from them. */
export class Stepper {
    readonly timing: Timing;
    readonly scheme: Scheme;
    /** The latest first. */
    past: State[] = [];
    steps = 0;
    /** The last trial was made as two half steps, for a scheme with no estimate of its own. */
    takesHalves = false;
    /** Why the last trial failed, if a term was not finite. */
    fault?: Failure;
    private readonly solvers: Solvers;
    private implicit?: Implicit;
    private explicit?: Explicit;
    private split?: Split;
    private lagged?: Implicit;
    private projection?: Projection;
    private readonly levelSets: LevelSet[];
    /** Measures the values where nothing is factored. */
    private gauge?: System;

    constructor(readonly job: Job, tolerance: number, shortestStep: number) {
        const { discrete, setting: { problem } } = job;
        const { start, until, step } = this.timing = timingOf(problem);
        // With a step that can shrink, a hard nonlinear solve is better given up early.
        const options = step === undefined ? { tolerance: Math.max(1e-13, tolerance / 100), mostFactorisations: 3 }
            : { tolerance: 1e-11, mostFactorisations: 30 };
        const { deferred: plan } = discrete.plan, scheme = schemeOf(problem) as Scheme;
        this.scheme = plan && this.timing.scheme === 'backward_euler' && fractionalOrdersOf(problem).length === 0 ? laggedEuler : scheme;
        this.levelSets = levelSetsOf(problem).map(field => new LevelSet(job.setting, discrete, field));
        this.solvers = {
            implicit: () => (this.implicit ??= new Implicit(problem, new Assembler(discrete), options)),
            explicit: () => (this.explicit ??= new Explicit(problem, discrete)),
            split: () => (this.split ??= new Split(problem, discrete, options)),
            lagged: () => (this.lagged ??= new Implicit(problem, new Assembler({ ...discrete, plan: plan ?? discrete.plan }), options, undefined, this.solvers.implicit().assembler)),
            adi: lazily(() => new Adi(job, () => this.solvers.implicit())),
            spaceTime: lazily(() => new SpaceTime(job, this.solvers, this.timing)),
            projection: () => (this.projection ??= new Projection(job)),
            characteristics: lazily(() => new Characteristics(job, [...problem.fields.keys()])),
            taylor: lazily(() => new Taylor(problem, discrete, options)),
            memories: fractionalOrdersOf(problem).map(order => new Memory(order, discrete.plan.offsets[problem.fields.length], start, until - start, shortestStep)),
        };
    }

    get state(): State {
        return this.past[0];
    }

    /** The one whose factors made the last step. */
    get system(): System {
        const { setting: { problem }, discrete } = this.job;
        if (this.scheme.start) {
            return this.gauge ??= new System(problem, new Assembler({ ...discrete, plan: { ...discrete.plan, groups: [] } }));
        }
        return this.scheme.explicit ? this.solvers.explicit().system : (this.lagged ?? this.split?.implicit ?? this.solvers.implicit()).slots[0].system;
    }

    get factorisations(): number {
        return [this.explicit, ...[this.implicit, this.lagged, this.split?.implicit].flatMap(one => one?.slots ?? [])].reduce((total, holder) => total + (holder?.system.factorisations ?? 0), this.projection?.factorisations ?? 0);
    }

    begin(): void {
        const { job, timing: { start } } = this;
        const given = Array.from({ length: Math.ceil(Math.max(...timeOrdersOf(job.setting.problem))) }, (_, timeOrder) => initialValues(job, timeOrder, start));
        this.levelSets.forEach(levelSet => levelSet.reinitialise(given[0]));
        this.past = [this.startAt(start, given)];
        this.levelSets.forEach(levelSet => levelSet.conserve(this.state));
        job.onStep(this.state);
    }

    private startAt(start: number, given: Float64Array[]): State {
        const { job: { discrete, setting: { problem } }, timing } = this;
        const orders = this.solvers.memories.map(({ order }) => order);
        // Made exact, so that the boundary data are read that far apart and no other. Where a node has the equation
        // as well as a condition, a shorter one would drown all but the rate in that row.
        const doubled = discrete.discretisations.some(({ surplus, closing }) => surplus || closing?.test), share = doubled ? 1e-6 : 1e-12;
        const instant = (start + Math.max(share * (timing.until - timing.start), 1e-14 * Math.abs(start))) - start;
        let state: State | undefined;
        try {
            state = this.scheme.start ? this.scheme.start(this.solvers, start, given[0])
                : keepingNodalValues(discrete, given, () => (this.scheme.explicit ? this.solvers.explicit().finish(start, given) : this.solvers.implicit().start(start, given, instant, orders)));
            const rates = doubled && !this.scheme.explicit && !this.scheme.start && orders.length === 0 ? state?.levels.slice(1) : undefined;
            // So long an instant moves the values, unless they start that far back.
            state = rates ? this.solvers.implicit().start(start, given.map((level, k) => combination([1, -instant], [level, rates[k]])), instant, orders) : state;
        } catch (error) {
            if (!(error instanceof SingularSystem && this.scheme.explicit)) {
                throw error;
            }
        }
        if (!state) {
            const rest = new Float64Array(given[0].length);
            new Assembler(discrete).residual({ time: start, levels: [...given, rest], fractional: new Map(orders.map(order => [order, rest])) });
            throw new Failure('solve',
                this.scheme.explicit ? "These equations cannot be solved for their rates of change alone, as an explicit scheme needs. Use 'scheme: auto'."
                : 'The equations and conditions cannot be met at the start. Check that the conditions fix every unknown that has no derivative in time, and give it an initial guess.', problem.solve.range, 'singular');
        }
        return state;
    }

    /** Gives nothing if the step fails. */
    attempt(length: number, judged: boolean): { state: State; error?: Float64Array } | undefined {
        this.fault = undefined;
        try {
            const step = this.scheme.step(this.solvers, this.past, length);
            this.takesHalves = judged && !step?.error;
            const trial = step && (!judged ? { state: step.state }
                : step.error ? { state: step.state, error: step.error() } : this.inHalves(step.state, length));
            return trial && largestMagnitude(trial.state.levels[0]) < largestValue ? trial : undefined;
        } catch (error) {
            if (error instanceof Failure && error.code === 'not-finite') {
                this.fault = error;
            } else if (!(error instanceof SingularSystem)) {
                throw error;
            }
            return undefined;
        }
    }

    /** @param time where the step ends, free of the round-off of adding steps */
    accept(reached: State, time: number, length: number): void {
        const state = { ...reached, time };
        const { start, until } = this.timing;
        this.solvers.memories.forEach(memory => memory.remember(this.state, state, length));
        this.past = [state, ...this.past.slice(0, this.scheme.byLines ? 1 : 3)];
        this.mendLevelSets();
        this.steps++;
        this.job.onStep(this.state);
        this.job.onProgress((time - start) / (until - start), `t = ${formatBrief(time, 3)}`);
    }

    /** Infinite for most schemes. */
    get longest(): StepLimit {
        return this.scheme.longest?.(this.solvers, this.state) ?? { length: Infinity, cause: '' };
    }

    /** The largest magnitude that each unknown has in any of some states. */
    peaksOver(states: readonly State[]): number[] {
        return states.map(({ levels }) => this.system.sizes(levels[0])).reduce((a, b) => a.map((size, k) => Math.max(size, b[k])));
    }

    fastestRate(length: number): number {
        return unlessDegenerate(() => this.solvers.explicit().fastestRate(this.state, length)) ?? 0;
    }

    /** A failure at the time reached. A term that was not finite takes the blame, unless the solution had already run away. */
    stop(cause: string, advice: string, runaway = false): Failure {
        const at = `at t = ${formatBrief(this.state.time)}`;
        return this.fault && !runaway ? new Failure('solve', `The solve stopped ${at}. ${this.fault.message}`, this.fault.range, this.fault.code)
            : new Failure('solve', `${cause} ${at}. ${advice}`, this.job.setting.problem.solve.range, 'diverged');
    }

    /** The earlier states change likewise, so that the change is not taken for motion. */
    private mendLevelSets(): void {
        const { levelSets, past: [now, ...earlier] } = this;
        if (levelSets.length === 0) {
            return;
        }
        const values = now.levels[0].slice(), isReset = levelSets.map(levelSet => levelSet.reinitialise(values)).includes(true), state = { ...now, levels: now.levels.with(0, values) };
        levelSets.forEach(levelSet => levelSet.conserve(state));
        this.past = isReset && !this.scheme.start ? [this.startAt(now.time, state.levels.slice(0, -1))]
            : [state, ...earlier.map(one => ({ ...one, levels: one.levels.with(0, combination([1, 1, -1], [one.levels[0], values, now.levels[0]])) }))];
    }

    private inHalves(whole: State, length: number): { state: State; error: Float64Array } | undefined {
        const half = this.scheme.step(this.solvers, this.past, length / 2);
        const state = half && this.scheme.step(this.solvers, [half.state], length / 2)?.state;
        const share = 1 / (2 ** this.scheme.order - 1);
        return state && { state, error: combination([share, -share], [state.levels[0], whole.levels[0]]) };
    }
}
