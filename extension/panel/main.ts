// The page inside the results panel.
import type { Outcome } from '../../solver/protocol.js';
import { runLabel } from '../../views/facts.js';
import { render, tag, type Content } from '../../views/markup.js';
import { plottedRuns, reportHead, runSection } from '../../views/report.js';
import type { FromPanel, Status, ToPanel } from './messages.js';
import { playerOf, startPlayer } from './player.js';

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void };

const editor = acquireVsCodeApi();
const [header, main] = ['header', 'main'].map(name => document.querySelector(name) as HTMLElement);

function fill(element: Element | null, content: Content): void {
    if (element) {
        element.innerHTML = render(content);
    }
}

function showStatus(status: Status): void {
    main.classList.toggle('outdated', status.kind !== 'current');
    const bar = header.querySelector('progress');
    if (status.kind === 'solving' && bar) {
        // Redrawing the button would swallow a click on it.
        bar.value = status.share;
        fill(header.querySelector('span'), status.text);
    } else {
        fill(header, status.kind !== 'current' && [
            status.kind === 'solving' && tag('progress', { value: status.share }),
            tag('span', {}, status.text),
            status.kind === 'solving' ? tag('button', { 'data-send': 'cancel' }, 'Cancel') : tag('button', { 'data-send': 'solve' }, 'Solve'),
        ]);
    }
}

function showRun(outcome: Outcome, index: number): void {
    const animation = outcome.animations[index];
    fill(main.querySelector('#run'), runSection(outcome, index, animation ? playerOf(animation) : undefined));
    if (animation) {
        startPlayer(main, animation);
    }
}

function showOutcome(outcome: Outcome): void {
    const plotted = plottedRuns(outcome);
    const shown = plotted.at(-1) ?? outcome.runs.length - 1;
    const options = plotted.map(index => tag('option', { value: index, selected: index === shown ? '' : undefined }, runLabel(outcome.runs[index], outcome)));
    fill(main, [
        reportHead(outcome),
        outcome.runs.length > 1 && plotted.length > 0 && tag('label', { class: 'chooser' }, 'Run', tag('select', { id: 'choice' }, options)),
        tag('div', { id: 'run' }),
    ]);
    const choice = main.querySelector<HTMLSelectElement>('#choice');
    choice?.addEventListener('change', () => showRun(outcome, Number(choice.value)));
    if (shown >= 0) {
        showRun(outcome, shown);
    }
}

function activate({ target }: Event): void {
    const { send, line, column } = (target as HTMLElement).dataset;
    if (send === 'cancel' || send === 'solve') {
        editor.postMessage({ kind: send });
    } else if (line) {
        editor.postMessage({ kind: 'reveal', line: Number(line), column: Number(column) });
    }
}

document.addEventListener('click', activate);
main.addEventListener('keydown', event => event.key === 'Enter' && activate(event));
window.addEventListener('message', ({ data: { status, outcome } }: MessageEvent<ToPanel>) => {
    if (outcome) {
        showOutcome(outcome);
    }
    showStatus(status);
});
editor.postMessage({ kind: 'ready' });
