import { readSource, type Diagnostic, type ExportRequest, type Files, type Overrides, type Problem, type Source, type Sweep } from '../../language/index.js';
import { type Machine, onMachine } from '../algebra/machine.js';
import { checkSource, diagnosticOf, type Checked } from '../checks/check.js';
import { reported } from '../checks/reported.js';
import { Failure, formatBrief, type Warn } from '../failure.js';
import type { Outcome, Progress } from '../protocol.js';
import { animate } from '../results/animation.js';
import { drawErrorMaps } from '../results/error-maps.js';
import { overviewPlots, type RunRecord } from '../results/overview.js';
import { drawPlots } from '../results/plots.js';
import { solveAdaptively } from './adaptive.js';
import { Kept } from './kept.js';
import { recordRun } from './record.js';
import { solveProblem, type Solution } from './run.js';
import { withBestShape } from './shape-search.js';

export interface StudyOptions {
    /** The title, if the file has none. */
    name: string;
    overrides?: Overrides;
    /** Those that the problem names. */
    files?: Files;
    /** Run only share `index`, from 1, of `count` shares of the sweep. */
    shard?: { index: number; count: number };
    /** Which runs to plot. `last` is each method's last; it is also used when the file's exports need pictures. */
    plots?: 'none' | 'last' | 'all';
    /** Whether a transient's frames will be exported. A large run otherwise keeps only its last. */
    framed?: boolean;
    /** From an earlier study, whose work this one may take over. */
    kept?: Kept;
    /** Without it there is one thread, and no PETSc. */
    machine?: Machine;
    onProgress?: (progress: Progress) => void;
}

export interface Study {
    outcome: Outcome;
    /** The last run, which may be a transient that stopped short. */
    solution?: Solution;
    exports: readonly ExportRequest[];
}

/** With more runs than this, only the last of each method is plotted. */
const mostRunsPlotted = 60;
/** The same for the frames of a transient. */
const mostRunsPlayed = 8;

export function needsPlots(path: string): boolean {
    return /\.(svg|png|html)$/i.test(path);
}

export function needsFrames(path: string): boolean {
    return /\.pvd$/i.test(path);
}

export function emptyOutcome(title: string): Outcome {
    return { status: 'done', title, diagnostics: [], runs: [], plots: [], errorMaps: [], animations: [], overview: [], swept: [], defaults: [], exported: [] };
}

/** Every run that a file asks for: each method, at each combination of the swept values. It never throws. */
export function runStudy(text: string, options: StudyOptions): Study {
    const source = readSource(text, options.overrides, options.files);
    const first = source.lower();
    const outcome = emptyOutcome(first.problem?.title ?? options.name);
    const study: Study = { outcome, exports: first.problem?.exports ?? [] };
    const diagnostics = first.problem ? onMachine(options.machine, () => runAll(source, first.problem as Problem, options, study)) : first.diagnostics;
    if (!first.problem) {
        outcome.status = refusal(checkSource(source));
    }
    outcome.diagnostics = reported(diagnostics);
    return study;
}

function refusal({ overLimit }: Checked): Outcome['status'] {
    return overLimit ? 'failed' : 'bad-input';
}

function combinations(sweeps: readonly Sweep[]): Record<string, number>[] {
    return sweeps.reduce<Record<string, number>[]>((all, { parameter, values }) =>
        all.flatMap(others => values.map(value => ({ ...others, [parameter]: value }))), [{}]);
}

function runAll(source: Source, outline: Problem, options: StudyOptions, study: Study): Diagnostic[] {
    const { outcome } = study, { kept = new Kept() } = options;
    const everything = combinations(outline.sweeps);
    const { index, count } = options.shard ?? { index: 1, count: 1 };
    // Shares are unbroken stretches, so that a run can start from the one before it.
    const share = everything.slice(Math.floor((index - 1) * everything.length / count), Math.floor(index * everything.length / count));
    const jobs = outline.methods.flatMap((_, method) => share.map(parameters => ({ method, parameters })));
    const plots = options.plots === 'all' && jobs.length <= mostRunsPlotted ? 'all'
        : (options.plots ?? 'none') !== 'none' || outline.exports.some(({ path }) => needsPlots(path)) ? 'last' : 'none';
    const records: RunRecord[] = [];
    const diagnostics: Diagnostic[] = [];
    outcome.swept = outline.sweeps.map(sweep => sweep.parameter);
    outcome.defaults = [...(outline.nodes ? [] : ['nodes' as const]), ...(outline.methods[0].implied ? ['method' as const] : [])];

    for (const [position, { method, parameters }] of jobs.entries()) {
        const start = performance.now();
        const flagged = options.overrides?.method?.[method];
        const setting = [...(outline.methods.length > 1 ? [flagged ? `'${flagged}'` : `the method on line ${outline.methods[method].range.start.line + 1}`] : []),
            ...Object.entries(parameters).map(([name, value]) => `${name} = ${formatBrief(value)}`)].join(', ');
        const note = (diagnostic: Diagnostic): number =>
            diagnostics.push(setting ? { ...diagnostic, message: `With ${setting}: ${diagnostic.message}` } : diagnostic);
        const checked = checkSource(source, parameters);
        checked.diagnostics.forEach(diagnostic => (diagnostic.severity === 'error' && position > 0 ? note(diagnostic) : diagnostics.push(diagnostic)));
        if (!checked.ready) {
            outcome.status = refusal(checked);
            break;
        }
        const { problem, geometry } = checked.ready;
        const warnings: string[] = [];
        const onProgress = (phase: string, done: number): void =>
            options.onProgress?.({ run: position + 1, runs: jobs.length, phase, share: (position + done) / jobs.length });
        try {
            const plotted = plots === 'all' || (plots === 'last' && parameters === share.at(-1));
            const warn: Warn = (message, range) => {
                if (!warnings.includes(message)) {
                    warnings.push(message);
                    note({ severity: 'warning', message, range });
                }
            };
            const solution = (problem.nodes?.name === 'adaptive' ? solveAdaptively : solveProblem)(problem, geometry, withBestShape(problem, geometry, problem.methods[method], warn, onProgress),
                { warn, onProgress, plotted, kept, framed: options.framed || plots !== 'none' || outline.exports.some(({ path }) => needsFrames(path)), previous: parameters === share[0] ? undefined : study.solution });
            const record = recordRun(solution,
                { method, warnings, earlier: records, swept: outcome.swept, isLast: parameters === everything.at(-1) }, onProgress);
            const drawn = plotted || (solution.failure && plots !== 'none') ? drawPlots(solution) : [];
            const played = problem.eigenvalue || (options.plots === 'all' && (jobs.length <= mostRunsPlayed || parameters === share.at(-1)));
            outcome.animations.push(played && drawn.length > 0 ? animate(solution, drawn, done => onProgress('Drawing frames', 0.9 + done / 10)) : null);
            outcome.plots.push(drawn);
            outcome.errorMaps.push(drawn.length > 0 ? drawErrorMaps(solution) : []);
            outcome.runs.push(record.run);
            record.run.seconds.total = (performance.now() - start) / 1000;
            study.solution = solution;
            if (solution.failure) {
                throw solution.failure;
            }
            records.push(record);
            outcome.status = record.run.expectations?.some(({ holds }) => !holds) ? 'expectation-failed' : outcome.status;
        } catch (error) {
            note(diagnosticOf(error));
            outcome.status = error instanceof Failure && error.kind === 'input' ? 'bad-input' : 'failed';
            break;
        }
    }
    outcome.overview = plots === 'none' ? [] : overviewPlots(records, outcome.swept);
    return diagnostics;
}
