// A file solved at several spacings, by its own method or by several, with no edit to it.
import { type Files, type Overrides, readSource } from '../../language/index.js';
import { checkSource, diagnosticOf } from '../checks/check.js';
import { formatBrief } from '../failure.js';
import type { Comparison, LinePlot, Progress, Run } from '../protocol.js';
import { fittedOrder } from '../results/errors.js';
import { coarsened, nodeChoice } from './layouts.js';
import { recordRun } from './record.js';
import { solveProblem } from './run.js';
import { withBestShape } from './shape-search.js';

export interface ComparisonOptions {
    parameters?: Overrides['parameters'];
    files?: Files;
    onProgress(progress: Progress): void;
}

interface Trial {
    spacing: number;
    error: number;
    seconds: number;
    run: Run;
}

/** One of each family that works on most equations. */
const rivals = ['rbffd(degree: 2)', 'rbffd(degree: 4)', 'rbffd(degree: 6)', 'hfd', 'fd', 'irbf_compact'];

export function studyConvergence(text: string, options: ComparisonOptions): Comparison {
    return compare('Convergence study', text, [{}], [3, 2, 1, 0, -1], options);
}

export function compareMethods(text: string, options: ComparisonOptions): Comparison {
    const own = readSource(text, {}, options.files).lower().problem?.methods ?? [];
    return compare('Comparison of methods', text, [...own.map((_, index) => ({ index })), ...rivals.map(method => ({ method }))], [3, 2, 1], options);
}

/** @param levels each halves the file's nodes once more */
function compare(title: string, text: string, entrants: { method?: string; index?: number }[], levels: number[], { parameters, files, onProgress }: ComparisonOptions): Comparison {
    const notes = new Set<string>(), sweeps = readSource(text, { parameters }, files).lower().problem?.sweeps ?? [];
    const given = { ...Object.fromEntries(sweeps.map(({ parameter, values }) => [parameter, values[values.length - 1]])), ...parameters };
    const families = entrants.flatMap(({ method, index = 0 }, place) => {
        const check = (nodes?: string): ReturnType<typeof checkSource> => checkSource(readSource(text, { parameters: given, method: method === undefined ? undefined : [method], nodes, estimate: true }, files));
        const first = check(), { ready } = first.ready || !method ? first : check('grid'), trials: Trial[] = [], name = method ?? "The file's method";
        if (!ready) {
            notes.add(`${name} was left out. ${first.diagnostics.find(({ severity }) => severity === 'error')?.message}`);
            return [];
        }
        const { problem, geometry } = ready, choice = problem.methods[index], nodes = nodeChoice(/adaptive|file/.test(problem.nodes?.name ?? '') ? { ...problem, nodes: undefined } : problem, choice);
        // The first solve by a method is slow while its code warms up, so it is done twice.
        [levels[0], ...levels].forEach((level, k) => {
            const report = (phase: string, share: number): void => onProgress({ run: place + 1, runs: entrants.length, phase, share: (place + (k + share) / (levels.length + 1)) / entrants.length });
            try {
                const start = performance.now(), warn = (): void => undefined, own = { ...problem, expectations: [], nodes: coarsened(nodes, geometry.domain, level / Math.min(2, problem.dimension) / (problem.dimension === 3 ? 1.5 : 1)) };
                const solution = solveProblem(own, geometry, withBestShape(own, geometry, choice, warn, report), { warn, onProgress: report, plotted: false }), seconds = (performance.now() - start) / 1000;
                if (solution.failure) {
                    throw solution.failure;
                }
                const { run, resolution: { spacing } } = recordRun(solution, { method: 0, warnings: [], earlier: [], swept: [], isLast: false }, report);
                trials.push(...(k === 0 ? [] : [{ run, spacing, seconds, error: Object.values(run.errors ?? run.estimates ?? {})[0]?.max ?? NaN }]));
            } catch (error) {
                notes.add(`${name} failed on some nodes. ${diagnosticOf(error).message}`);
            }
        });
        return trials.length > 0 ? [{ trials, label: method ?? trials[trials.length - 1].run.method }] : [];
    }).filter(({ trials }, place, all) => all.findIndex(other => other.trials[0].run.method === trials[0].run.method) === place);
    const { errors, estimates, reports = {} } = families.at(0)?.trials.at(-1)?.run ?? {}, measure = `${errors ? 'Error' : 'Estimated error'} of ${Object.keys(errors ?? estimates ?? {})[0]}`;
    const numbers = Object.keys(reports).filter(name => typeof reports[name] === 'number'), isMeasured = families.some(({ trials }) => trials.some(({ error }) => error > 0));
    const plot = (against: 'spacing' | 'seconds'): LinePlot => ({
        kind: 'lines', title: `${measure} against ${against === 'seconds' ? 'time' : against}`, xLabel: against, logX: true, logY: true,
        series: families.map(({ label, trials }) => {
            const [x, y] = [trials.map(trial => trial[against]), trials.map(({ error }) => error)], order = against === 'spacing' ? fittedOrder(x, y) : NaN;
            return { label: Number.isFinite(order) ? `${label}, order ${order.toFixed(1)}` : label, style: 'marked', x: Float64Array.from(x), y: Float64Array.from(y) };
        }),
    });
    return {
        title, plots: isMeasured ? [plot('spacing'), plot('seconds')] : [], notes: [...notes, ...(isMeasured || families.length === 0 ? [] : ['No error could be measured. Compare the reports, or add an exact solution.'])],
        rows: families.length === 0 ? [] : [['method', 'nodes', 'spacing', isMeasured ? measure.replace('E', 'e') : 'error', ...numbers, 'seconds'], ...families.flatMap(({ label, trials }) => trials.map(({ run, spacing, error, seconds }) =>
            [label.replace(/kernel: phs\(\d+\), |, stencil: \d+/g, ''), run.nodes.toLocaleString('en-US'), formatBrief(spacing, 3), error >= 0 ? error.toExponential(1) : '', ...numbers.map(name => formatBrief(Number(run.reports?.[name]), 7)), seconds.toFixed(2)]))],
    };
}
