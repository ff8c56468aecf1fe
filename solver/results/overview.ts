import { formatBrief } from '../failure.js';
import type { LinePlot, Run, Series } from '../protocol.js';
import { fittedOrder } from './errors.js';

/** A finished run, with what the comparisons between runs need. */
export interface RunRecord {
    run: Run;
    /** The step is 1 unless it is fixed. */
    resolution: { spacing: number; step: number };
    /** For each field that has an exact solution. */
    rmsErrors: (number | undefined)[];
}

function agree(a: RunRecord, b: RunRecord, names: readonly string[]): boolean {
    return a.run.methodLine === b.run.methodLine && names.every(name => a.run.parameters[name] === b.run.parameters[name]);
}

function differ(a: RunRecord, b: RunRecord, measure: keyof RunRecord['resolution']): boolean {
    return Math.abs(a.resolution[measure] / b.resolution[measure] - 1) > 1e-9;
}

/** What these runs refine: the nodes if they do, else the time step. */
function refinedIn(records: readonly RunRecord[]): keyof RunRecord['resolution'] {
    return records.some(record => differ(record, records[0], 'spacing')) ? 'spacing' : 'step';
}

/** The swept parameters that change the nodes or the time step. */
function resolutionParameters(records: readonly RunRecord[], swept: readonly string[]): string[] {
    return swept.filter(name => {
        const others = swept.filter(other => other !== name);
        return records.some(a => records.some(b => agree(a, b, others) && (differ(a, b, 'spacing') || differ(a, b, 'step'))));
    });
}

/** The rate over the runs that differ from the last in their resolution alone. */
export function orderSoFar(records: readonly RunRecord[], swept: readonly string[], fields: readonly number[]): number {
    const varying = resolutionParameters(records, swept);
    const peers = records.filter(record => agree(record, records[records.length - 1], swept.filter(name => !varying.includes(name))));
    return fittedOrder(peers.map(peer => peer.resolution[refinedIn(peers)]),
        peers.map(peer => Math.hypot(...fields.map(field => peer.rmsErrors[field] ?? NaN))));
}

/** Errors against the spacing, and each report against the swept parameter. */
export function overviewPlots(records: readonly RunRecord[], swept: readonly string[]): LinePlot[] {
    if (swept.length === 0 || records.length < 2) {
        return [];
    }
    const refined = resolutionParameters(records, swept).at(-1);
    const along = refined ?? swept[swept.length - 1];
    const others = swept.filter(name => name !== along);
    const families = records.filter((record, i) => records.findIndex(other => agree(record, other, others)) === i).map(first => {
        const labels = [...(records.some(other => other.run.methodLine !== first.run.methodLine) ? [first.run.method] : []),
            ...others.map(name => `${name} = ${formatBrief(first.run.parameters[name])}`)];
        return { labels, members: records.filter(record => agree(record, first, others)).sort((a, b) => a.run.parameters[along] - b.run.parameters[along]) };
    });
    const series = (name: string, x: (record: RunRecord) => number, y: (run: Run) => unknown): Series[] => families.map(({ labels, members }) => ({
        label: [name, ...labels].filter(Boolean).join(', '),
        style: 'marked',
        x: Float64Array.from(members, x),
        y: Float64Array.from(members, ({ run }) => (typeof y(run) === 'number' ? y(run) as number : NaN)),
    }));
    const parameter = (record: RunRecord): number => record.run.parameters[along];
    const logX = records.every(record => parameter(record) > 0) && Math.max(...records.map(parameter)) > 30 * Math.min(...records.map(parameter));
    const { errors, estimates, reports = {} } = records[records.length - 1].run;
    const errorSeries = Object.keys(errors ?? (refined ? estimates : undefined) ?? {}).filter(name => !Object.hasOwn(reports, name)).flatMap(name => {
        const x = refined ? (record: RunRecord): number => record.resolution[refinedIn(records)] : parameter;
        return errors ? [...series(`largest error of ${name}`, x, run => run.errors?.[name]?.max),
            ...series(`rms error of ${name}`, x, run => run.errors?.[name]?.rms)]
            : series(`estimated error of ${name}`, x, run => run.estimates?.[name]?.max);
    }).filter(line => line.y.some(value => value > 0)).map(line => {
        const order = refined ? fittedOrder([...line.x], [...line.y]) : NaN;
        return Number.isFinite(order) ? { ...line, label: `${line.label} (order ${order.toFixed(1)})` } : line;
    });
    const convergence: LinePlot = { kind: 'lines', title: refined ? 'Convergence' : 'Error', xLabel: refined ? refinedIn(records)
        : along, series: errorSeries, logX: refined !== undefined || logX, logY: true };
    return [
        ...(errorSeries.length > 0 ? [convergence] : []),
        ...Object.keys(reports).filter(name => typeof reports[name] === 'number')
            .map((name): LinePlot => ({ kind: 'lines', title: name, xLabel: along, series: series('', parameter, run => run.reports?.[name]), logX })),
    ];
}
