// Pressure correction (Chorin, 1968), in the incremental, rotational and predicted forms that Mai-Cao (2008) compares.
import { type Flow, Uses } from '../../../../language/index.js';
import { combination } from '../../../algebra/arrays.js';
import { isPlain } from '../../../assembly/nodal.js';
import type { State } from '../../../assembly/state.js';
import { Failure } from '../../../failure.js';
import { balanceCheck } from '../../../flow/outflow.js';
import { densityOf } from '../../../flow/pressure.js';
import { levelSetsOf } from '../../../levels/fields.js';
import type { Job } from '../../job.js';
import { Characteristics } from '../characteristics.js';
import { type Stage, stateAt } from '../implicit.js';
import { backwardStage, extrapolated } from '../multistep.js';
import type { Step, StepLimit } from '../scheme.js';
import { stepLimits, warnOfFreeWaves } from './limits.js';
import { Momentum } from './momentum.js';
import { Poisson } from './poisson.js';

/** How often the start is projected, and how often the first step is taken again to find the pressure that it needs. */
const [startingPasses, firstPasses] = [3, 5];

export class Projection {
    readonly longest: (state: State) => StepLimit;
    private readonly momentum: Momentum;
    private readonly poisson: Poisson;
    private readonly carrier?: Characteristics;
    private readonly checkBalance: (time: number) => void;
    private readonly flow: Flow;
    private readonly moving: number[];
    /** By the rates of each state, those before it was projected. A projection changes a field however short the step, so errors are judged without it. */
    private readonly trials = new WeakMap<Float64Array, Float64Array>();
    private readonly options: { order?: number; predictor?: string; rotational?: boolean; start: number; until: number };

    constructor(private readonly job: Job) {
        const { discrete, setting, setting: { problem } } = job, flow = this.flow = problem.flow as Flow, levelSets = levelSetsOf(problem);
        this.options = problem.solve.options as unknown as Projection['options'];
        if ((this.options.rotational || densityOf(flow).kind !== 'constant') && !isPlain(discrete, flow.pressure)) {
            throw new Failure('input', "With 'rotational' or a density that varies, a projection needs a method whose only unknowns are values, such as 'rbffd', 'fd' or 'irbf_global'.", problem.solve.range, 'method');
        }
        this.moving = [...problem.fields.keys()].filter(own => own !== flow.pressure && !levelSets.includes(own));
        this.momentum = new Momentum(job, flow, this.moving);
        this.poisson = new Poisson(job, flow);
        this.carrier = levelSets.length > 0 ? new Characteristics(job, levelSets) : undefined;
        this.longest = stepLimits(discrete, flow, levelSets);
        this.checkBalance = balanceCheck(setting);
    }

    get factorisations(): number {
        return [...this.momentum.blocks, this.poisson.block].reduce((total, block) => total + block.factorisations, 0);
    }

    /** Steps too short to do anything else make the conditions and the constraint hold. The impulse that this takes is no pressure, and is dropped. */
    start(time: number, given: Float64Array): State {
        const alpha = 1e9 / (this.options.until - this.options.start), pressure = this.part(given, this.flow.pressure).slice();
        let values = given;
        for (let pass = 0; pass < startingPasses; pass++) {
            const stage = { time, alpha, known: [values] };
            this.momentum.advance(stage, values = values.slice());
            this.poisson.project(stateAt(stage, values), alpha, false);
            this.part(values, this.flow.pressure).set(pressure);
        }
        this.momentum.advance({ time, alpha, known: [values] }, values = values.slice());
        const state = { time, levels: [values, new Float64Array(values.length)] };
        if (this.carrier) {
            warnOfFreeWaves(this.job, this.flow, state);
        }
        return state;
    }

    step(past: readonly State[], length: number): Step {
        const { order = 2, predictor = 'last' } = this.options, { pressure } = this.flow, stage = backwardStage(past.slice(0, order), length);
        this.checkBalance(stage.time);
        const [guess] = extrapolated(past.slice(0, order), length);
        this.carrier?.carry(past, length, guess);
        this.part(guess, pressure).set(this.part(extrapolated(past.slice(0, predictor === 'linear' ? 2 : 1), length)[0], pressure).map(value => (predictor === 'none' ? 0 : value)));
        let [values, trial] = this.corrected(stage, guess);
        for (let pass = 1; past.length === 1 && predictor !== 'none' && pass < (predictor === 'poisson' ? 2 : firstPasses); pass++) {
            [guess, past[0].levels[0]].forEach(earlier => this.part(earlier, pressure).set(this.part(values, pressure)));
            [values, trial] = this.corrected(stage, guess);
        }
        const state = stateAt(stage, values);
        this.trials.set(state.levels[1], trial);
        return { state, error: () => {
            const [expected] = extrapolated(past.slice(0, order).map(({ time, levels: [, rates] }) => ({ time, levels: [this.trials.get(rates) ?? rates, rates] })), length);
            const all = combination([length / (order + 1), -length / (order + 1)], [trial, expected]), error = new Float64Array(all.length);
            this.moving.forEach(own => this.part(error, own).set(this.part(all, own)));
            return error;
        } };
    }

    /** The new values, and their rates before the projection. */
    private corrected(stage: Stage, guess: Float64Array): Float64Array[] {
        const values = guess.slice();
        if (this.options.predictor === 'poisson') {
            this.poisson.predict(this.withWallRates(stage, values));
        }
        this.momentum.advance(stage, values);
        const trial = stateAt(stage, values);
        this.poisson.project(trial, stage.alpha, this.options.rotational === true);
        return [values, trial.levels[1]];
    }

    /** The predicted state, but with the rates of a trial step. On the walls those are the data's, which extrapolation gives only to first order. */
    private withWallRates(stage: Stage, values: Float64Array): State {
        const trial = values.slice();
        if (this.job.setting.problem.boundary.some(rule => rule.conditions.some(({ residual }) => residual.uses & Uses.time))) {
            this.momentum.advance(stage, trial);
        }
        return { time: stage.time, levels: [values, stateAt(stage, trial).levels[1]] };
    }

    private part(all: Float64Array, field: number): Float64Array {
        const { offsets } = this.job.discrete.plan;
        return all.subarray(offsets[field], offsets[field + 1]);
    }
}
