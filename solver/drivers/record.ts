import type { Run } from '../protocol.js';
import type { Evaluator } from '../results/evaluator.js';
import { orderSoFar, type RunRecord } from '../results/overview.js';
import { checkExpectations, takeReports } from '../results/reports.js';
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
    run.expectations = isLast && expectations.length > 0 ? checkExpectations(evaluator) : undefined;
    return record;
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
