import path from 'node:path';
import * as vscode from 'vscode';
import { pageOf } from './panel-page.js';
import { Problem, type Services } from './problem.js';
import { type Lasting, ResultsPanel } from './results-panel.js';
import { Shelf } from './shelf.js';

const viewType = 'rbf.results';

/** A panel for each file, beside it. */
export class ResultsPanels {
    private readonly problems = new Map<string, Problem>();
    private readonly shelf: Shelf;
    private readonly folder: vscode.Uri;
    private readonly listeners = [
        vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => contentChanges.length > 0 && this.problems.get(document.uri.toString())?.edited(document)),
        vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections }) => this.problems.get(textEditor.document.uri.toString())?.pointAt(selections[0].active.line + 1)),
        vscode.window.registerWebviewPanelSerializer(viewType, { deserializeWebviewPanel: (view, memory?: { source?: string }) => this.restore(view, memory?.source) }),
    ];

    constructor(context: vscode.ExtensionContext, private readonly services: Services) {
        this.folder = vscode.Uri.joinPath(context.extensionUri, 'dist');
        this.shelf = new Shelf(path.join((context.storageUri ?? context.globalStorageUri).fsPath, 'results'));
    }

    /** That of the given file, else of the panel or the editor that has the focus. Its panel is brought into view. */
    async open(given?: unknown): Promise<Problem | undefined> {
        const uri = (given instanceof vscode.Uri && given.scheme !== 'webview-panel' ? given : undefined)
            ?? [...this.problems.values()].find(({ panel }) => panel.view.active)?.panel.source ?? vscode.window.activeTextEditor?.document.uri;
        if (!uri || (await vscode.workspace.openTextDocument(uri)).languageId !== 'rbf') {
            void vscode.window.showInformationMessage('Open a .rbf file to solve it.');
            return undefined;
        }
        const problem = this.problems.get(uri.toString())
            ?? this.adopt(vscode.window.createWebviewPanel(viewType, `Results: ${path.posix.basename(uri.path)}`, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true }), uri);
        if (!problem.panel.view.visible) {
            problem.panel.view.reveal(undefined, true);
        }
        return problem;
    }

    cancelAll(): void {
        this.problems.forEach(problem => problem.cancel());
    }

    dispose(): void {
        this.listeners.forEach(listener => listener.dispose());
    }

    private async restore(view: vscode.WebviewPanel, source?: string): Promise<void> {
        const lasting = source === undefined ? undefined : await this.shelf.get(source);
        // A hidden panel is restored only when it is shown, by when its file may have another.
        if (source === undefined || this.problems.has(source)) {
            view.dispose();
        } else {
            await this.adopt(view, vscode.Uri.parse(source), lasting).resume();
        }
    }

    private adopt(view: vscode.WebviewPanel, source: vscode.Uri, lasting?: Lasting): Problem {
        const key = source.toString(), problem = new Problem(new ResultsPanel(view, source, kept => this.shelf.put(key, kept), lasting), this.services);
        view.webview.options = { enableScripts: true, localResourceRoots: [this.folder] };
        view.webview.html = pageOf(view.webview.asWebviewUri(vscode.Uri.joinPath(this.folder, 'panel.js')));
        view.onDidDispose(() => {
            this.problems.delete(key);
            this.shelf.put(key);
            problem.cancel();
        });
        this.problems.set(key, problem);
        return problem;
    }
}
