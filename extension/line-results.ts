import * as vscode from 'vscode';
import type { Solved } from '../solver/protocol.js';
import { margin } from '../views/facts.js';
import { formatValue } from '../views/numbers.js';

interface Note {
    line: number;
    words: string;
    colour: string;
}

/** Puts reports and checks at the ends of their lines, until the next edit. */
export class LineResults {
    private readonly kind = vscode.window.createTextEditorDecorationType({ after: { margin: '0 0 0 2ch', fontStyle: 'italic' } });
    private readonly notes = new Map<string, Note[]>();
    private readonly listeners = [
        vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => contentChanges.length > 0 && this.show(document)),
        vscode.workspace.onDidCloseTextDocument(document => this.show(document)),
        vscode.window.onDidChangeVisibleTextEditors(() => this.paint()),
    ];

    show({ uri }: vscode.TextDocument, solved?: Solved): void {
        const { reports = {}, estimates = {}, expectations = [] } = solved?.runs.at(-1) ?? {}, hadAny = this.notes.delete(uri.toString());
        if (solved) {
            this.notes.set(uri.toString(), [
                ...Object.entries(reports).map(([name, value]) => ({ line: solved.reportLines[name], words: `= ${formatValue(value)}${margin(value, estimates[name])}`, colour: 'editorCodeLens.foreground' })),
                ...expectations.map(({ line, holds, value }) =>
                    ({ line, words: `${holds ? '✓ holds' : '✗ fails'}${value === undefined ? '' : `: ${formatValue(value)}`}`, colour: holds ? 'charts.green' : 'errorForeground' })),
            ]);
        }
        if (solved || hadAny) {
            this.paint();
        }
    }

    dispose(): void {
        [this.kind, ...this.listeners].forEach(item => item.dispose());
    }

    private paint(): void {
        vscode.window.visibleTextEditors.forEach(editor => editor.setDecorations(this.kind, (this.notes.get(editor.document.uri.toString()) ?? []).map(({ line, words, colour }) => {
            const { end } = editor.document.lineAt(line - 1).range;
            return { range: new vscode.Range(end, end), renderOptions: { after: { contentText: words, color: new vscode.ThemeColor(colour) } } };
        })));
    }
}
