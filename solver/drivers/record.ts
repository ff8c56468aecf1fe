import { entriesOf, subexpressions, Uses } from '../../language/index.js';
import type { Run } from '../protocol.js';
import type { Evaluator } from '../results/evaluator.js';
import { orderSoFar, type RunRecord } from '../results/overview.js';
import { checkExpectations, takeReports } from '../results/reports.js';
import { unlessDegenerate } from './newton.js';
import { evaluatorOf, type RunOptions, type Solution } from './run.js';

/** Where a run stands among the others. */
export interface Standing {
    /** Which of the file's `method` statements it belongs to. */
    method: number;
    warnings: string[];
    earlier: readonly RunRecord[];
    swept: readonly string[];
    /** Expectations are checked on each method's last run. */
    isLast: boolean;
}

/** Takes a solution's errors, reports and expectations. A transient that stopped short has none. */
export function recordRun(solution: Solution, { method, warnings, earlier, swept, isLast }: Standing, onProgress: RunOptions['onProgress']): RunRecord {
    const { parameters, reports, expectations } = solution.setting.problem;
    const run: Run = { parameters, methodLine: method, ...solution.summary, seconds: { ...solution.seconds, total: 0 }, warnings };
    const record: RunRecord = { run, resolution: resolutionsOf(solution), rmsErrors: [] };
    if (solution.failure) {
        run.stopped = true;
        return record;
    }
    onProgress('Measuring', 0.9);
    const evaluator = evaluatorOf(solution, solution.state, { order: fields => orderSoFar([...earlier, record], swept, fields) });
    record.rmsErrors = measureErrors(evaluator, run);
    run.reports = reports.length > 0 ? takeReports(evaluator, isLast) : undefined;
    run.estimates = run.estimates && { ...run.estimates, ...reportErrors(solution, run) };
    run.expectations = isLast && expectations.length > 0 ? checkExpectations(evaluator) : undefined;
    return record;
}

/** Each report is taken again from the corrected fields, and from the disturbed ones, since a correction may miss it by chance. One rough rule serves all, so that its own error cancels. */
function reportErrors(solution: Solution, { reports = {} }: Run): Run['estimates'] {
    const { corrected, disturbed, caution = 1, sharperEigenvalues, setting } = solution, quiet = { ...solution, setting: { ...setting, warn: (): void => undefined } };
    const evaluators = [{}, { fields: corrected ?? solution.fields, eigenvalues: sharperEigenvalues, eigenvalue: sharperEigenvalues?.[0].re }, ...(disturbed ? [{ fields: disturbed }] : [])]
        .map(more => evaluatorOf(quiet, solution.state, { rough: true, corrected: undefined, ...more }));
    return Object.fromEntries(setting.problem.reports.flatMap(({ name, value }) => {
        const entries = entriesOf(value), kinds = subexpressions(entries).flatMap(part => (part.kind === 'measure' && part.uses & Uses.solution ? [part.measure.kind] : []));
        const isKnown = name in reports && (corrected ? kinds.every(kind => ['at', 'integral', 'mean', 'maximum', 'minimum'].includes(kind)) : sharperEigenvalues && kinds.every(kind => kind === 'eigenvalue'));
        const [before, ...others] = (isKnown ? unlessDegenerate(() => evaluators.map(evaluator => evaluator.numbers(entries))) : undefined) ?? [];
        const [change, chance = 0] = others.map(after => Math.hypot(...before.map((entry, i) => entry - after[i]))), max = Math.max(caution * change, chance / 2);
        return Number.isFinite(max) ? [[name, { max }]] : [];
    }));
}

function resolutionsOf({ setting: { nodes, problem: { solve } }, summary: { steps = 1 } }: Solution): RunRecord['resolution'] {
    return { spacing: nodes.resolution, step: solve.options.step === undefined ? 1 : (Number(solve.options.until) - Number(solve.options.start)) / steps };
}

/** Enters each unknown's errors in the run, and returns the rms error of each field. */
function measureErrors(evaluator: Evaluator, run: Run): (number | undefined)[] {
    const { problem } = evaluator.setting;
    const errors = problem.unknowns.flatMap(({ name, fields }) => [evaluator.errors(fields)].flatMap(norms => (norms ? [[name, norms] as const] : [])));
    run.errors = errors.length > 0 ? Object.fromEntries(errors) : undefined;
    return problem.fields.map((_, field) => evaluator.errors([field])?.rms);
}
