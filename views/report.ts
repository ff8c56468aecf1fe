import type { Outcome, Plot, ReportedDiagnostic } from '../solver/protocol.js';
import { choices, comparesMethods, findings, runLabel, runTable, verdict, type Fact } from './facts.js';
import { Markup, render, tag, type Content } from './markup.js';
import { inlinePicture } from './pictures.js';
import { reportStyle } from './style.js';

export function factTable(facts: readonly Fact[], kind: string): Content {
    return facts.length > 0
        && tag('table', { class: kind }, facts.map(([name, value]) => tag('tr', {}, tag('th', { scope: 'row' }, name), tag('td', {}, value))));
}

function figures(plots: readonly Plot[]): Content {
    return tag('div', { class: 'figures' }, plots.map(plot => tag('figure', {}, tag('figcaption', {}, plot.title), inlinePicture(plot))));
}

export function messages(diagnostics: readonly ReportedDiagnostic[]): Content {
    return diagnostics.map(({ severity, line, column, message }) =>
        tag('p', { class: `message ${severity}` }, tag('a', { 'data-line': line, 'data-column': column, tabindex: 0 }, `Line ${line}`), `: ${message}`));
}

export function table([headings, ...rows]: readonly string[][]): Content {
    return rows.length > 0 && tag('div', { class: 'runs', tabindex: 0 }, tag('table', {}, tag('tr', {}, headings.map(heading => tag('th', { scope: 'col' }, heading))),
        rows.map(row => tag('tr', {}, row.map(cell => tag('td', {}, cell))))));
}

/** The messages, the checks, and a table of the runs if there are several. */
export function reportHead(outcome: Outcome): Content {
    const several = comparesMethods(outcome);
    return [
        messages(outcome.diagnostics),
        outcome.runs.map(run => run.expectations?.map(expectation =>
            tag('p', { class: `check ${expectation.holds ? 'holds' : 'fails'}` },
                `${expectation.holds ? '✓' : '✗'} ${verdict(expectation)}${several ? ` with ${run.method}` : ''}`))),
        outcome.runs.length > 1 && table(runTable(outcome)),
    ];
}

/** A run's plots where nothing can be played: every mode, or else the last state. The nodes come last. */
export function stillPlots({ plots, animations }: Outcome, index: number): Plot[] {
    const modes = animations[index]?.kind === 'modes' ? animations[index].frames : undefined;
    return modes ? [...modes.flatMap(({ label, plots: own }) => own.slice(0, -1).map(plot => ({ ...plot, title: `${plot.title}. ${label}` }))),
        ...plots[index].slice(-1)] : plots[index];
}

export function runFacts(outcome: Outcome, index: number): Content {
    const run = outcome.runs[index];
    return [factTable(findings(run), 'findings'), factTable(choices(run, outcome), 'choices')];
}

/** The indices of the runs that have plots. */
export function plottedRuns({ plots }: Outcome): number[] {
    return [...plots.keys()].filter(index => plots[index].length > 0);
}

/** A page that needs no other file, no network and no script. */
export function reportPage(outcome: Outcome): string {
    const head = tag('head', {},
        tag('meta', { charset: 'utf-8' }),
        tag('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
        tag('meta', { 'http-equiv': 'Content-Security-Policy', content: "default-src 'none'; style-src 'unsafe-inline'" }),
        tag('title', {}, outcome.title),
        tag('style', {}, new Markup(`:root { color-scheme: light dark; }${reportStyle}`)));
    const sections = plottedRuns(outcome)
        .map(index => [outcome.runs.length > 1 && tag('h2', {}, runLabel(outcome.runs[index], outcome)),
            tag('section', {}, runFacts(outcome, index), figures([...stillPlots(outcome, index), ...outcome.errorMaps[index]]))]);
    return `<!DOCTYPE html>\n${render(tag('html', { lang: 'en' }, head, tag('body', {}, tag('main', {}, tag('h1', {}, outcome.title), reportHead(outcome), figures(outcome.overview), sections))))}\n`;
}
