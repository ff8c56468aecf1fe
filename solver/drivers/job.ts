import { totalOrder } from '../../language/index.js';
import type { SparseMatrix } from '../algebra/sparse.js';
import type { Discrete } from '../assembly/assembler.js';
import { StepAverager } from '../assembly/averaging.js';
import { derivativeOf } from '../assembly/complete.js';
import type { State } from '../assembly/state.js';
import { compile } from '../expressions/compile.js';
import type { Failure } from '../failure.js';
import type { Run } from '../protocol.js';
import type { Doubt } from '../results/estimate.js';
import { Evaluator, type Setting } from '../results/evaluator.js';
import type { Fields } from '../results/fields.js';
import type { Kept } from './kept.js';
import type { Solution } from './run.js';
import { spread } from './system.js';

/** All that a driver is given. */
export interface Job {
    setting: Setting;
    discrete: Discrete;
    /** The same to a higher order, if the error is to be estimated and the nodes can carry it. */
    sharper(): Discrete | undefined;
    /** Whether a transient's frames will be drawn or written. */
    keepsFrames: boolean;
    /** The run before this one in a sweep. */
    previous?: Solution;
    kept?: Kept;
    /** Takes the share that is done, and what is being done if that has changed. */
    onProgress(share: number, phase?: string): void;
    /** Takes the first state of a transient, and each that follows. */
    onStep(state: State): void;
}

/** What a driver finds. */
export interface Found {
    /** A transient's last state, or the first mode. */
    state: State;
    /** The states kept of a transient, or the modes. */
    frames?: State[];
    /** See `Moment.corrected`. */
    corrected?: Fields;
    /** The fields less the error that their defects would make with other signs. */
    disturbed?: Fields;
    /** They differ from the fields by round-off alone. */
    isExact?: boolean;
    /** How many times larger the error may be than their difference from the fields. */
    caution?: number;
    doubt?: Doubt;
    /** The eigenvalues less their estimated errors. */
    sharperEigenvalues?: Run['eigenvalues'];
    /** The last that was factored. */
    matrix?: SparseMatrix;
    summary: Pick<Run, 'solve' | 'estimates' | 'eigenvalues' | 'iterations' | 'steps' | 'factorisations'>;
    /** Why a transient stopped short. */
    failure?: Failure;
}

/** The `initial` values, or their rates. */
export function initialValues({ setting, discrete }: Job, timeOrder: number, time: number): Float64Array {
    const evaluator = new Evaluator(setting, { time });
    return spread(discrete, (field, orders) => {
        const given = setting.problem.initial.find(one => one.field === field && one.timeOrder === timeOrder);
        if (given && totalOrder(orders) > 0) {
            return evaluator.at([derivativeOf(given.value, orders)], { cloud: setting.nodes.points })[0];
        }
        const values = given && evaluator.finiteAt(given.value, { cloud: setting.nodes.points }, 'The initial value', given.range);
        if (given && values) {
            const all = Int32Array.from(values.keys());
            StepAverager.for({ relation: { residual: given.value, range: given.range }, field, nodes: all, rows: all }, setting.nodes, 1)
                ?.average(compile([given.value]), [values], evaluator.given, time);
        }
        return values;
    });
}
