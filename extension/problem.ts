import * as vscode from 'vscode';
import type { Progress, Question } from '../solver/protocol.js';
import { formatNumber } from '../views/numbers.js';
import { Jobs } from './jobs.js';
import type { LineResults } from './line-results.js';
import type { FromPanel, Status, StudyKind, Tab } from './panel/messages.js';
import type { ResultsPanel } from './results-panel.js';
import type { SolveDiagnostics } from './solve-diagnostics.js';
import type { Listener, SolverClient } from './solver-client.js';
import { chooseExport, exportPlace, subjectOf } from './subject.js';

export interface Services {
    solver: SolverClient;
    diagnostics: SolveDiagnostics;
    lines: LineResults;
}

/** Milliseconds without a keystroke before a preview or a live solve. */
const typingPause = 200;
/** A solve that was not asked for shows its progress only after so long, so that the panel does not flicker as a slider moves. */
const quietSpell = 300;

/** One file and its panel: what is asked of the solver for it, and where the answers go. */
export class Problem {
    private readonly jobs = new Jobs();
    private readonly previews = new Jobs();
    private typing?: NodeJS.Timeout;

    constructor(readonly panel: ResultsPanel, private readonly services: Services) {
        panel.view.webview.onDidReceiveMessage((message: FromPanel) => this.obey(message));
    }

    /** Solves the file as it stands, and writes its exports. */
    solve(): Promise<void> {
        this.panel.update({ moved: {}, ...(this.panel.shown.tab === 'error' ? {} : { tab: 'results' }) });
        return this.solveWith('asked');
    }

    study(kind: StudyKind): Promise<void> {
        this.show('study');
        return this.work(async (document, listener) => this.panel.update({ comparison: await this.services.solver.ask(subjectOf(document, this.panel.shown.moved), { kind }, listener) }));
    }

    async export(): Promise<void> {
        const { subject } = this.panel, target = subject && await chooseExport(subject);
        if (!subject) {
            void vscode.window.showInformationMessage('Solve the problem before exporting its results.');
        } else if (target) {
            await this.services.solver.ask(subject, { kind: 'export', target })
                .then(() => void vscode.window.setStatusBarMessage(`Wrote ${target}`, 8000), ({ message }: Error) => void vscode.window.showErrorMessage(message));
        }
    }

    show(tab: Tab): void {
        this.panel.update({ tab });
        void this.preview();
    }

    async toggleLive(): Promise<void> {
        this.panel.update({ live: !this.panel.shown.live });
        await (this.panel.shown.live && this.solveWith('live'));
    }

    edited(document: vscode.TextDocument): void {
        const { panel } = this;
        panel.update({ moved: {} });
        if (panel.shown.status.kind !== 'solving') {
            panel.settle(document.getText());
        }
        clearTimeout(this.typing);
        this.typing = setTimeout(() => void Promise.all([this.preview(), panel.shown.live && !panel.closed && this.solveWith('live')]), typingPause);
    }

    pointAt(line: number): void {
        if (line !== this.panel.shown.line) {
            this.panel.update({ line });
        }
    }

    /** After a reload. */
    async resume(): Promise<void> {
        this.panel.settle(await this.document().then(document => document.getText(), () => ''));
        await this.preview();
    }

    cancel(): void {
        this.jobs.cancel();
    }

    private obey(message: FromPanel): unknown {
        const { panel } = this;
        switch (message.kind) {
            case 'ready': return panel.send(panel.shown);
            case 'cancel': case 'solve': case 'export': return this[message.kind]();
            case 'live': return this.toggleLive();
            case 'convergence': case 'methods': return this.study(message.kind);
            case 'reveal': return panel.reveal(message.line, message.column);
            case 'tab': return this.show(message.tab);
            case 'write': return this.writeBack();
            case 'ask': return this.answer(message.id, message.question);
            case 'slide':
                // The page knows already.
                panel.shown.moved = { ...panel.shown.moved, [message.name]: message.value };
                return this.solveWith(message.settled ? 'live' : 'sliding');
        }
    }

    private async document(): Promise<vscode.TextDocument> {
        return vscode.workspace.openTextDocument(this.panel.source);
    }

    private async answer(id: number, question: Question): Promise<void> {
        const { subject } = this.panel;
        this.panel.send({ reply: await (subject && this.services.solver.ask(subject, question).then(answer => ({ id, answer }), ({ message }: Error) => ({ id, refusal: message }))) });
    }

    private async writeBack(): Promise<void> {
        const { shown: { solved, moved }, source, subject } = this.panel, edit = new vscode.WorkspaceEdit();
        // The places are those of the text that was solved.
        if ((await this.document()).getText() === subject?.text) {
            solved?.sliders.filter(({ name }) => Object.hasOwn(moved, name))
                .forEach(({ name, place }) => edit.replace(source, new vscode.Range(place[0] - 1, place[1] - 1, place[2] - 1, place[3] - 1), formatNumber(moved[name], 17)));
            await vscode.workspace.applyEdit(edit);
            await this.solveWith('live');
        }
    }

    /** Text that gives no domain leaves the last picture. */
    private async preview(): Promise<void> {
        const { panel } = this;
        await (panel.shown.tab === 'domain' && !panel.closed && this.previews.run(async token => {
            const preview = await this.document().then(document => this.services.solver.ask(subjectOf(document, panel.shown.moved), { kind: 'preview' }, { token })).catch(() => null);
            panel.update(preview ? { preview } : {});
        }));
    }

    private solveWith(cause: 'asked' | 'live' | 'sliding'): Promise<void> {
        const { panel, services: { solver, diagnostics, lines } } = this;
        return this.work(async (document, listener) => {
            const { version } = document, subject = subjectOf(document, panel.shown.moved), isFiles = Object.keys(panel.shown.moved).length === 0;
            diagnostics.clear(document);
            const solved = await solver.solve({ ...subject, exports: cause === 'asked' ? exportPlace(document) : {}, quick: cause === 'sliding' }, listener), hasRun = solved.runs.length > 0;
            panel.subject = hasRun ? subject : panel.subject;
            // While typing, the editor's own marks say what is wrong.
            panel.update(hasRun ? { solved, faults: [] } : { faults: cause === 'live' && isFiles && solved.status === 'bad-input' ? solved.diagnostics.slice(0, 1) : solved.diagnostics });
            diagnostics.show(document, version, isFiles ? solved.diagnostics : []);
            lines.show(document, hasRun && isFiles && document.version === version ? solved : undefined);
        }, cause !== 'asked');
    }

    private work(task: (document: vscode.TextDocument, listener: Listener) => Promise<void>, isQuiet = false): Promise<void> {
        const { panel, jobs } = this;
        return jobs.run(async token => {
            let [document, words]: [vscode.TextDocument?, string?] = [], status: Status = { kind: 'solving', share: 0, text: 'Starting' }, isShown = false;
            const show = (): void => {
                isShown = true;
                panel.update({ status });
            };
            const onProgress = ({ run, runs, phase, share }: Progress): void => {
                status = { kind: 'solving', share, text: runs > 1 ? `Run ${run} of ${runs}: ${phase}` : phase };
                void (isShown && show());
            };
            const waiting = isQuiet ? setTimeout(show, quietSpell) : void show();
            try {
                await task(document = await this.document(), { onProgress, token });
            } catch (error) {
                words = token.isCancellationRequested ? 'Cancelled.' : document ? `The solver stopped: ${(error as Error).message}. The next solve starts a new one.` : 'The file cannot be opened.';
                void (token.isCancellationRequested || vscode.window.showErrorMessage(words));
            }
            clearTimeout(waiting);
            if (!jobs.isWaitedOn) {
                panel.settle(document?.getText() ?? '', words);
            }
        });
    }
}
