import path from 'node:path';
import * as vscode from 'vscode';
import type { Outcome, Progress, SolveRequest } from '../solver/protocol.js';
import type { ResultsPanel, ResultsPanels } from './results-panels.js';
import type { SolveDiagnostics } from './solve-diagnostics.js';
import type { SolverClient } from './solver-client.js';

function exportPlace({ uri }: vscode.TextDocument): SolveRequest['exports'] {
    if (!vscode.workspace.isTrusted) {
        return { skipped: 'this workspace is not trusted' };
    }
    return uri.scheme === 'file' ? { folder: path.dirname(uri.fsPath) } : { skipped: 'the problem must be saved in a folder first' };
}

/** "RBF: Solve". A file has one solve at a time: a new one cancels the last. */
export class SolveCommand {
    private readonly running = new Map<string, vscode.CancellationTokenSource>();

    constructor(private readonly solver: SolverClient, private readonly panels: ResultsPanels, private readonly diagnostics: SolveDiagnostics) {}

    async solve(given?: vscode.Uri): Promise<void> {
        const uri = (given?.scheme === 'webview-panel' ? undefined : given) ?? this.panels.activeSource() ?? vscode.window.activeTextEditor?.document.uri;
        const document = uri && await vscode.workspace.openTextDocument(uri);
        if (document?.languageId !== 'rbf') {
            void vscode.window.showInformationMessage('Open a .rbf file to solve it.');
            return;
        }
        const key = document.uri.toString();
        const job = new vscode.CancellationTokenSource();
        const panel = this.panels.open(document.uri);
        const isLatest = (): boolean => this.running.get(key) === job;
        const { version } = document;
        this.cancel(document.uri);
        this.running.set(key, job);
        this.diagnostics.clear(document);
        try {
            const outcome = await this.run(document, panel, job);
            if (isLatest()) {
                panel.show(outcome, document.version !== version);
                this.diagnostics.show(document, version, outcome.diagnostics);
            }
        } catch (error) {
            const cancelled = job.token.isCancellationRequested;
            const text = cancelled ? 'Cancelled.' : `The solver stopped: ${(error as Error).message}. The next solve starts a new one.`;
            if (isLatest()) {
                panel.stop(text);
            }
            if (!cancelled) {
                void vscode.window.showErrorMessage(text);
            }
        } finally {
            if (isLatest()) {
                this.running.delete(key);
            }
        }
    }

    cancel(uri: vscode.Uri): void {
        this.running.get(uri.toString())?.cancel();
    }

    cancelAll(): void {
        this.running.forEach(job => job.cancel());
    }

    private run(document: vscode.TextDocument, panel: ResultsPanel, job: vscode.CancellationTokenSource): Thenable<Outcome> {
        const name = path.posix.parse(document.uri.path).name;
        return vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: 'Solving' }, status => {
            const onProgress = ({ run, runs, phase, share }: Progress): void => {
                if (!job.token.isCancellationRequested) {
                    status.report({ message: `${Math.floor(100 * share)}%` });
                    panel.progress(runs > 1 ? `Run ${run} of ${runs}: ${phase}` : phase, share);
                }
            };
            panel.progress('Starting', 0);
            return this.solver.solve({ text: document.getText(), name, exports: exportPlace(document) }, onProgress, job.token);
        });
    }
}
