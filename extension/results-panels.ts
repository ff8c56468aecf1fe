import { randomBytes } from 'node:crypto';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Outcome } from '../solver/protocol.js';
import { Markup, render, tag } from '../views/markup.js';
import { reportStyle } from '../views/style.js';
import type { FromPanel, Status, ToPanel } from './panel/messages.js';
import { panelStyle } from './panel/style.js';

/** Only our own script and style may run, and nothing may be fetched. */
function pageOf(script: vscode.Uri): string {
    const nonce = randomBytes(16).toString('hex');
    const head = tag('head', {},
        tag('meta', { charset: 'utf-8' }),
        tag('meta', { 'http-equiv': 'Content-Security-Policy',
            content: `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'` }),
        tag('style', { nonce }, new Markup(reportStyle + panelStyle)));
    const body = tag('body', {}, tag('header', { role: 'status' }), tag('main', {}), tag('script', { nonce, src: script.toString() }));
    return `<!DOCTYPE html>${render(tag('html', { lang: 'en' }, head, body))}`;
}

/** The results of one file. It keeps what it shows, since a hidden page is discarded and asks again. */
export class ResultsPanel {
    private outcome?: Outcome;
    private status: Status = { kind: 'current' };
    private closed = false;

    constructor(readonly view: vscode.WebviewPanel, readonly source: vscode.Uri, cancel: () => void) {
        view.onDidDispose(() => { this.closed = true; });
        view.webview.onDidReceiveMessage((message: FromPanel) => {
            if (message.kind === 'ready') {
                this.send({ outcome: this.outcome, status: this.status });
            } else if (message.kind === 'cancel') {
                cancel();
            } else if (message.kind === 'solve') {
                void vscode.commands.executeCommand('rbf.solve', source);
            } else {
                const place = new vscode.Position(message.line - 1, message.column - 1);
                const viewColumn = vscode.window.visibleTextEditors.find(editor => editor.document.uri.toString() === source.toString())?.viewColumn
                    ?? vscode.ViewColumn.One;
                void vscode.window.showTextDocument(source, { viewColumn, selection: new vscode.Range(place, place) });
            }
        });
    }

    progress(text: string, share: number): void {
        this.send({ status: { kind: 'solving', text, share } });
    }

    /** @param edited whether the file has changed since the solve began */
    show(outcome: Outcome, edited: boolean): void {
        this.outcome = outcome;
        this.send({ outcome, status: { kind: 'current' } });
        if (edited) {
            this.markEdited();
        }
    }

    stop(text: string): void {
        this.send({ status: { kind: 'stale', text: this.outcome ? `${text} These are earlier results.` : text } });
    }

    markEdited(): void {
        if (this.status.kind === 'current') {
            this.send({ status: { kind: 'stale', text: 'The file has changed since these results.' } });
        }
    }

    private send(message: ToPanel): void {
        this.status = message.status;
        if (!this.closed) {
            void this.view.webview.postMessage(message);
        }
    }
}

/** A panel for each file, beside it. */
export class ResultsPanels {
    private readonly panels = new Map<string, ResultsPanel>();
    private readonly listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) =>
        contentChanges.length > 0 && this.panels.get(document.uri.toString())?.markEdited());

    constructor(private readonly extension: vscode.Uri, private readonly cancel: (source: vscode.Uri) => void) {}

    open(source: vscode.Uri): ResultsPanel {
        const panel = this.panels.get(source.toString()) ?? this.create(source);
        if (!panel.view.visible) {
            panel.view.reveal(undefined, true);
        }
        return panel;
    }

    /** The file whose results have the focus. */
    activeSource(): vscode.Uri | undefined {
        return [...this.panels.values()].find(panel => panel.view.active)?.source;
    }

    dispose(): void {
        this.listener.dispose();
        this.panels.forEach(panel => panel.view.dispose());
    }

    private create(source: vscode.Uri): ResultsPanel {
        const folder = vscode.Uri.joinPath(this.extension, 'dist');
        const view = vscode.window.createWebviewPanel('rbf.results', `Results: ${path.posix.basename(source.path)}`,
            { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true }, { enableScripts: true, localResourceRoots: [folder] });
        const panel = new ResultsPanel(view, source, () => this.cancel(source));
        view.webview.html = pageOf(view.webview.asWebviewUri(vscode.Uri.joinPath(folder, 'panel.js')));
        view.onDidDispose(() => {
            this.panels.delete(source.toString());
            this.cancel(source);
        });
        this.panels.set(source.toString(), panel);
        return panel;
    }
}
