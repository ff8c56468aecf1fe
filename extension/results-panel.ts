import * as vscode from 'vscode';
import type { Subject } from '../solver/protocol.js';
import type { Shown, ToPanel } from './panel/messages.js';
import { withoutRepeats } from './panel/repeats.js';

/** What outlasts a reload. */
export type Lasting = Pick<Shown, 'tab' | 'live' | 'solved' | 'comparison'> & { subject?: Subject };

/** The results of one file. It keeps what it shows, since a hidden page is discarded and asks again. */
export class ResultsPanel {
    readonly shown: Shown;
    /** What was solved to give the results. */
    subject?: Subject;
    closed = false;

    constructor(readonly view: vscode.WebviewPanel, readonly source: vscode.Uri, private readonly onLasting: (lasting: Lasting) => void, { subject, ...kept }: Partial<Lasting> = {}) {
        this.subject = subject;
        this.shown = { source: source.toString(), status: { kind: 'current' }, tab: 'results', live: false, faults: [], moved: subject?.parameters ?? {}, ...kept };
        view.onDidDispose(() => { this.closed = true; });
    }

    update(change: Partial<Shown>): void {
        this.send(change.solved && Object.keys(this.shown.moved).length > 0 ? { ...change, solved: withoutRepeats(change.solved, this.shown.solved) } : change);
        const { tab, live, solved, comparison } = Object.assign(this.shown, change);
        if (['tab', 'live', 'solved', 'comparison'].some(name => name in change)) {
            this.onLasting({ tab, live, solved, comparison, subject: this.subject });
        }
    }

    /** Says whether the results are those of this text. */
    settle(text: string, words?: string): void {
        const isOld = this.subject !== undefined && (this.subject.text !== text || JSON.stringify(this.subject.parameters ?? {}) !== JSON.stringify(this.shown.moved));
        const said = [words, isOld && (words ? 'These are earlier results.' : 'The file has changed since these results.')].filter(Boolean).join(' ');
        const kind = isOld ? 'stale' : 'current';
        if (kind !== this.shown.status.kind || said !== this.shown.status.text) {
            this.update({ status: { kind, text: said } });
        }
    }

    send(message: ToPanel): void {
        if (!this.closed) {
            void this.view.webview.postMessage(message);
        }
    }

    reveal(line: number, column: number): void {
        const place = new vscode.Position(line - 1, column - 1), shown = vscode.window.visibleTextEditors.find(editor => editor.document.uri.toString() === this.shown.source);
        void vscode.window.showTextDocument(this.source, { viewColumn: shown?.viewColumn ?? vscode.ViewColumn.One, selection: new vscode.Range(place, place) });
    }
}
