import type { Choice, Problem } from '../../language/index.js';
import { SingularSystem } from '../algebra/linear-solver.js';
import type { Discrete } from '../assembly/assembler.js';
import { orderOf } from '../assembly/structure.js';
import { Failure, type Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import { totalTally } from '../methods/method.js';
import type { Taste } from '../nodes/node-set.js';
import type { Run } from '../protocol.js';
import { mostNodesEstimated } from '../results/estimate.js';
import { Evaluator, type Moment, type Setting } from '../results/evaluator.js';
import { Fields } from '../results/fields.js';
import { Histories } from '../results/histories.js';
import { warnOfPeaks } from '../results/narrow.js';
import { warnOfTables } from '../results/tables.js';
import { discretise, sharpened } from './discretise.js';
import type { Found, Job } from './job.js';
import type { Kept } from './kept.js';
import { generateNodes, nodeChoice } from './layouts.js';
import { solveModes } from './modes.js';
import { solveSteady } from './steady.js';
import { solveTransient } from './time/transient.js';

export interface Solution extends Omit<Found, 'summary'> {
    setting: Setting;
    discrete: Discrete;
    /** Those of `state`. */
    fields: Fields;
    histories: Histories;
    summary: Found['summary'] & Pick<Run, 'method' | 'arithmetic' | 'layout' | 'nodes' | 'unknowns'>;
    seconds: Omit<Run['seconds'], 'total'>;
}

export interface RunOptions {
    warn: Warn;
    /** Takes the name of the phase, and the share of the run that is done. */
    onProgress(phase: string, share: number): void;
    /** The run before this one in a sweep. */
    previous?: Solution;
    /** Whether its plots will be drawn, so that histories must be recorded. */
    plotted: boolean;
    /** Whether its frames will be drawn or written. */
    framed?: boolean;
    kept?: Kept;
    /** Where the nodes must be finer than their statement makes them. */
    demands?: Taste['demands'];
}

/** One for each solve of the catalogue. */
const drivers: Record<string, (job: Job) => Found> = { steady: solveSteady, transient: solveTransient, modes: solveModes };

/** One pass down the pipeline, from a checked Problem to its solution. */
export function solveProblem(problem: Problem, geometry: Geometry, method: Choice, { warn, onProgress, previous, plotted, framed, kept, demands }: RunOptions): Solution {
    const seconds = { nodes: 0, weights: 0, solve: 0 };
    const timed = <T>(phase: keyof typeof seconds, work: () => T): T => {
        const start = performance.now();
        const result = work();
        seconds[phase] += (performance.now() - start) / 1000;
        return result;
    };
    let phase = { name: 'Placing nodes', from: 0, to: 0.1 };
    const advance = (share: number, name = phase.name): void => onProgress(name, phase.from + share * (phase.to - phase.from));
    const enter = (name: string, to: number): void => {
        phase = { name, from: phase.to, to };
        advance(0);
    };
    advance(0);
    const nodes = timed('nodes', () => generateNodes(problem, nodeChoice(problem, method), geometry, warn, kept, demands));
    const setting = { problem, geometry, nodes, warn };
    warnOfPeaks(setting);
    enter('Computing weights', 0.2);
    const discrete = timed('weights', () => discretise(setting, method, advance));
    enter('Solving', 0.85);
    const histories = new Histories(setting, discrete, plotted);
    const sharper = (): Discrete | undefined => {
        enter('Estimating the error', 0.9);
        return problem.solve.options.estimate ?? nodes.count <= mostNodesEstimated ? sharpened(discrete) : undefined;
    };
    const found = timed('solve', () => drive({ setting, discrete, previous, kept, sharper, keepsFrames: framed === true, onProgress: advance, onStep: state => histories.record(state) }));
    warnOfTables(setting, discrete, found.frames ?? [found.state]);
    const description = [...new Set(discrete.discretisations.map(one => one.description))].join(' and ');
    return {
        ...found, setting, discrete, histories, seconds,
        fields: new Fields(discrete, found.state),
        summary: { method: description, arithmetic: tallyOf(discrete), layout: nodes.description, nodes: nodes.count, unknowns: found.state.levels[0].length, ...found.summary },
    };
}

function tallyOf({ discretisations }: Discrete): Run['arithmetic'] {
    const total = totalTally([...new Set(discretisations)].map(({ tally = {} }) => tally));
    return Object.keys(total).length > 0 ? total : undefined;
}

function drive(job: Job): Found {
    const { problem } = job.setting;
    try {
        return drivers[problem.solve.name](job);
    } catch (error) {
        throw error instanceof SingularSystem ? new Failure('solve', 'The system is singular: the equation and its conditions do not determine one solution. '
            + 'Look for a coefficient that vanishes, a condition that does not fix the solution, or a parameter at resonance.'
            + (problem.equations.some(equation => orderOf(equation) > 2) ? ' On very fine nodes, round-off alone can do this to so high a derivative.' : ''),
                problem.equations[0].range, 'singular') : error;
    }
}

/** Evaluates on a solution, or on one of its frames. */
export function evaluatorOf(solution: Solution, frame = solution.state, more: Partial<Moment> = {}): Evaluator {
    const fields = frame === solution.state ? solution.fields : new Fields(solution.discrete, frame);
    return new Evaluator(solution.setting, { ...frame, fields, corrected: solution.isExact || solution.frames ? undefined : solution.corrected, eigenvalues: solution.summary.eigenvalues,
        frequency: (of, range) => solution.histories.frequency(of, range), ...more });
}
