// The page inside the results panel.
import { runLabel } from '../../views/facts.js';
import { type Content, tag } from '../../views/markup.js';
import { messages, plottedRuns, reportHead, runFacts, table } from '../../views/report.js';
import { showFigures } from './figure.js';
import { fill, listen, memory, part, remember, send } from './host.js';
import type { Shown, Tab } from './messages.js';
import { Player, playerMarkup } from './player.js';
import { withRepeats } from './repeats.js';
import { followSliders, showSliders } from './sliders.js';

const tabs: Record<Tab, string> = { results: 'Results', error: 'Error', domain: 'Domain', study: 'Study' };
const button = (kind: string, words: string, more = {}): Content => tag('button', { 'data-send': kind, ...more }, words);
const [box, gallery] = [undefined, 'figures'].map(kind => (id: string): Content => tag('div', { id, class: kind }));

fill(document.body, [
    tag('header', {},
        tag('nav', { role: 'tablist' }, Object.entries(tabs).map(([name, words]) => tag('button', { role: 'tab', 'data-tab': name }, words))),
        button('live', 'Live', { title: 'Solve again after each edit' }), button('export', 'Export'), button('solve', 'Solve', { id: 'action', class: 'primary' }),
        tag('progress', {}), tag('p', { id: 'status', role: 'status' })),
    box('faults'),
    tag('main', {},
        tag('section', { 'data-for': 'results' }, box('head'), gallery('overview'), box('runs'), box('facts'),
            tag('details', { id: 'parameters', open: '' }, tag('summary', {}, 'Parameters'), box('sliders'), tag('p', { id: 'moved' }, button('write', 'Write to file'), button('solve', 'Back to the file'))),
            playerMarkup, gallery('plots')),
        tag('section', { 'data-for': 'error' }, box('estimates'), gallery('maps')),
        tag('section', { 'data-for': 'domain' }, box('unseen'), gallery('preview')),
        tag('section', { 'data-for': 'study' }, tag('p', { class: 'chooser' }, button('convergence', 'Convergence study'), button('methods', 'Compare methods')), box('studied'), gallery('trends'), box('trials'))),
]);

const shown: Shown = { source: '', status: { kind: 'current' }, tab: 'results', live: false, faults: [], moved: {} };
const player = new Player(frame => showFigures(part('#plots'), shown.solved?.animations[runShown()]?.frames[frame].plots ?? [], { run: runShown(), frame }));
const hint = (words: string): Content => tag('p', { class: 'hint' }, words);

function runShown(): number {
    const plotted = shown.solved ? plottedRuns(shown.solved) : [];
    return plotted.find(run => run === memory.run) ?? plotted.at(-1) ?? (shown.solved?.runs.length ?? 0) - 1;
}

const pages: Record<Tab, () => void> = {
    results() {
        const { solved } = shown, run = runShown(), choices = solved && solved.runs.length > 1 ? plottedRuns(solved).map(index => tag('option', { value: index }, runLabel(solved.runs[index], solved))) : [];
        fill(part('#head'), solved ? [tag('h1', {}, solved.title), reportHead(solved)] : shown.faults.length === 0 && hint('Press Solve to see the answer here.'));
        fill(part('#runs'), choices.length > 0 && tag('label', { class: 'chooser' }, 'Run', tag('select', { id: 'choice' }, choices)));
        document.querySelectorAll('select#choice').forEach(choice => Object.assign(choice, { value: run }));
        fill(part('#facts'), solved && runFacts(solved, run));
        showFigures(part('#overview'), solved?.overview ?? []);
        player.load(solved?.animations[run]);
        if (!solved?.animations[run]) {
            showFigures(part('#plots'), solved?.plots[run] ?? [], { run });
        }
    },
    error() {
        const maps = shown.solved?.errorMaps[runShown()] ?? [];
        fill(part('#estimates'), hint(maps.length > 0 ? 'Finer nodes help where the last map is bright.' : 'A steady solve or one for modes maps its estimated error here.'));
        showFigures(part('#maps'), maps);
    },
    domain() {
        fill(part('#unseen'), !shown.preview && hint("The domain appears here once its 'domain' statement checks."));
        showFigures(part('#preview'), shown.preview ? [shown.preview] : [], undefined, shown.line);
    },
    study() {
        const { comparison } = shown;
        fill(part('#studied'), comparison ? tag('h1', {}, comparison.title) : hint('Each solves the file at several spacings, and changes nothing in it.'));
        showFigures(part('#trends'), comparison?.plots ?? []);
        fill(part('#trials'), [table(comparison?.rows ?? []), comparison?.notes.map(hint)]);
    },
};

function showChrome(): void {
    const { status, tab } = shown, isSolving = status.kind === 'solving', action = part('#action');
    document.querySelectorAll<HTMLElement>('[data-tab]').forEach(own => own.setAttribute('aria-selected', String(own.dataset.tab === tab)));
    document.querySelectorAll<HTMLElement>('[data-for]').forEach(own => { own.hidden = own.dataset.for !== tab; });
    part('main').classList.toggle('outdated', status.kind !== 'current' && (tab === 'results' || tab === 'error'));
    part('[data-send=live]').setAttribute('aria-pressed', String(shown.live));
    part('[data-send=export]').disabled = !shown.solved;
    Object.assign(part('progress'), { hidden: !isSolving, value: isSolving ? status.share : 0 });
    action.dataset.send = isSolving ? 'cancel' : 'solve';
    fill(action, isSolving ? 'Cancel' : 'Solve');
    fill(part('#status'), status.text);
    fill(part('#faults'), messages(shown.faults));
}

function activate({ target }: Event): void {
    const { send: kind, tab, line, column } = (target as HTMLElement).dataset;
    if (kind ?? tab ?? line) {
        send(tab ? { kind: 'tab', tab: tab as Tab } : line ? { kind: 'reveal', line: Number(line), column: Number(column) } : { kind: kind as 'solve' });
    }
}

document.addEventListener('click', activate);
document.addEventListener('keydown', event => event.key === 'Enter' && event.target instanceof HTMLAnchorElement && activate(event));
part('#runs').addEventListener('change', () => {
    remember({ run: Number(part('#choice').value) });
    pages.results();
});
followSliders((name, value) => showSliders(shown.solved?.sliders ?? [], shown.moved = { ...shown.moved, [name]: value }));
listen(change => {
    const needs: Record<Tab, (keyof Shown)[]> = { results: ['solved'], error: ['solved'], domain: ['preview', 'line'], study: ['comparison'] };
    Object.assign(shown, change, change.solved && { solved: withRepeats(change.solved, shown.solved) });
    if (change.source) {
        remember({ source: change.source });
    }
    showChrome();
    if (change.tab ?? change.solved ?? change.moved) {
        showSliders(shown.solved?.sliders ?? [], shown.moved);
    }
    if (change.tab || needs[shown.tab].some(name => name in change) || !shown.solved && shown.tab === 'results') {
        pages[shown.tab]();
    }
});
