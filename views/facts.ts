// What the panel, the HTML report and the command's summary say of a run, in one wording.
import type { Outcome, ReportValue, Run } from '../solver/protocol.js';
import { formatComplex, formatCount, formatNumber, formatValue } from './numbers.js';

export type Fact = [name: string, value: string];

/** Nothing, for an error that is round-off. */
export function margin(value: ReportValue, estimate?: { max: number }): string {
    return estimate && estimate.max > (typeof value === 'number' ? 1e-13 * Math.abs(value) : 0) ? ` ± ${formatNumber(estimate.max, 1)}` : '';
}

export function findings({ reports = {}, errors = {}, estimates = {}, eigenvalues = [] }: Run): Fact[] {
    const brief = (value: number): string => formatNumber(value, 2);
    return [
        ...eigenvalues.map((value, k): Fact => [`eigenvalue ${k + 1}`, formatComplex(value)]),
        ...Object.entries(reports).map(([name, value]): Fact => [name, formatValue(value) + margin(value, estimates[name])]),
        ...Object.entries(errors).map(([name, { max, rms, relative }]): Fact =>
            [`error of ${name}`, `max ${brief(max)}, rms ${brief(rms)}${relative === undefined ? '' : `, relative ${brief(relative)}`}`]),
        ...Object.entries(estimates).filter(([name]) => !Object.hasOwn(reports, name))
            .map(([name, { max, time, stepsOnly }]): Fact => [`estimated error of ${name}`, `max ${brief(max)}${stepsOnly ? ' from the steps; that of the nodes is not estimated' : time === undefined ? '' : `, of which the steps make ${brief(time)}`}`]),
    ];
}

export function choices(run: Run, { defaults }: Outcome): Fact[] {
    const chosen = (statement: Outcome['defaults'][number]): string => (defaults.includes(statement) ? ', by default' : '');
    return [
        ['nodes', `${formatCount(run.nodes)}, ${run.layout}${chosen('nodes')}`],
        ['method', run.method + chosen('method')],
        ...(Object.keys(run.arithmetic ?? {}).length > 1
            ? [['stencils', Object.entries(run.arithmetic ?? {}).map(([route, count]) => `${formatCount(count)} ${route}`).join(', ')] satisfies Fact] : []),
        ...(run.solve ? [['solve', run.solve + (run.stopped ? ', stopped short' : '')] satisfies Fact] : []),
        ...(run.estimates || run.steps !== undefined || run.eigenvalues ? []
            : [['error', `not estimated${run.nodes > 20_000 ? "; past 20,000 nodes, 'solve steady(estimate: true)' asks for it" : ''}`] satisfies Fact]),
        ['time', `${run.seconds.total.toFixed(2)} s for ${formatCount(run.unknowns)} unknowns`],
    ];
}

export function verdict({ text, holds, value }: NonNullable<Run['expectations']>[number]): string {
    return `${text} ${holds ? 'holds' : 'FAILS'}${value === undefined ? '' : ` (found ${formatValue(value)})`}`;
}

export function comparesMethods({ runs }: Outcome): boolean {
    return runs.some(run => run.methodLine !== runs[0].methodLine);
}

/** What sets a run apart from the others. */
export function runLabel(run: Run, outcome: Outcome): string {
    return [...(comparesMethods(outcome) ? [run.method] : []), ...outcome.swept.map(name => `${name} = ${formatNumber(run.parameters[name])}`)].join(', ');
}

/** A row for each run, after a row of headings. */
export function runTable(outcome: Outcome): string[][] {
    const { runs, swept } = outcome;
    type Column = [heading: string, cell: (run: Run) => string];
    const keyed = <T>(of: (run: Run) => Record<string, T> | undefined, heading: (name: string) => string, cell: (value: T) => string): Column[] =>
        [...new Set(runs.flatMap(run => Object.keys(of(run) ?? {})))]
            .map(name => [heading(name), run => (Object.hasOwn(of(run) ?? {}, name) ? cell(of(run)?.[name] as T) : '')]);
    const columns: Column[] = [
        ...(comparesMethods(outcome) ? [['method', (run: Run): string => run.method] satisfies Column] : []),
        ...swept.map((name): Column => [name, run => formatNumber(run.parameters[name])]),
        ['nodes', run => formatCount(run.nodes)],
        ...keyed(run => Object.fromEntries(run.eigenvalues?.slice(0, 3).entries() ?? []), k => `eigenvalue ${Number(k) + 1}`, formatComplex),
        ...keyed(run => run.reports, name => name, formatValue),
        ...keyed(run => run.errors, name => `error of ${name}`, ({ max }) => formatNumber(max, 2)),
        ...keyed(({ estimates = {}, reports = {} }) => Object.fromEntries(Object.entries(estimates).filter(([name]) => !Object.hasOwn(reports, name))), name => `estimate for ${name}`, ({ max }) => formatNumber(max, 2)),
        ['seconds', run => run.seconds.total.toFixed(2)],
    ];
    return [columns.map(([heading]) => heading), ...runs.map(run => columns.map(([, cell]) => cell(run)))];
}
