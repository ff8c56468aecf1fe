import * as vscode from 'vscode';
import type { ReportedDiagnostic } from '../solver/protocol.js';

/** Puts what a solve found on the lines that caused it, until the next edit. */
export class SolveDiagnostics {
    private readonly collection = vscode.languages.createDiagnosticCollection('rbf solve');
    private readonly listeners = [
        vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => contentChanges.length > 0 && this.clear(document)),
        vscode.workspace.onDidCloseTextDocument(document => this.clear(document)),
    ];

    /** @param version of the text that was solved; the lines of any other may have moved */
    show(document: vscode.TextDocument, version: number, diagnostics: readonly ReportedDiagnostic[]): void {
        if (diagnostics.length === 0) {
            this.clear(document);
            return;
        }
        const shown = vscode.languages.getDiagnostics(document.uri);
        const fresh = diagnostics.filter(({ line, message }) => !shown.some(other => other.range.start.line === line - 1 && other.message === message));
        this.collection.set(document.uri, document.version !== version ? [] : fresh.map(({ severity, line, column, endLine, endColumn, message }) => {
            const range = new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
            return Object.assign(new vscode.Diagnostic(range, message, vscode.DiagnosticSeverity[severity === 'error' ? 'Error' : 'Warning']),
                { source: 'rbf solve' });
        }));
    }

    clear({ uri }: vscode.TextDocument): void {
        // Even an idle change sets the whole workbench looking at its problems.
        if (this.collection.has(uri)) {
            this.collection.delete(uri);
        }
    }

    dispose(): void {
        [this.collection, ...this.listeners].forEach(item => item.dispose());
    }
}
