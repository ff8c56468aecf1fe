import { choices, findings, runLabel, runTable, verdict } from '../../views/facts.js';
import type { Outcome } from '../protocol.js';

export function aligned(rows: readonly string[][]): string[] {
    const widths = rows[0].map((_, column) => Math.max(...rows.map(row => row[column].length)));
    return rows.map(row => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
}

/** The results, for a person to read. */
export function summaryOf(outcome: Outcome): string {
    const { runs, title, exported, status } = outcome;
    const last = runs.at(-1);
    if (!last) {
        return status === 'done' ? `${title}\n  This share of the sweep holds no run.\n` : '';
    }
    const checked = runs.filter(run => run.expectations);
    const checks = checked.flatMap(run =>
        (run.expectations ?? []).map(expectation => ['expect', verdict(expectation) + (checked.length > 1 ? ` with ${run.method}` : '')]));
    const facts = aligned([...choices(last, outcome), ...findings(last), ...checks, ...exported.map(file => ['wrote', file])]);
    const label = runLabel(last, outcome);
    return [title, ...(runs.length > 1 ? [...aligned(runTable(outcome)), ''] : []), ...(label ? [`With ${label}`] : []), ...facts, ''].join('\n');
}
