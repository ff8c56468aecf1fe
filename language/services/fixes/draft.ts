import { TextDocument } from 'langium';
import type { Diagnostic } from '../../diagnostic.js';
import { endOffset, isStatementKeyword, type Token } from '../../syntax/tokens.js';
import { Scopes } from '../scopes.js';

export type Check = (text: string) => Diagnostic[];

/** Replaces the text between two offsets. */
export interface Change {
    start: number;
    end: number;
    text: string;
}

export interface Fix extends Change {
    title: string;
}

/** A text that a fix is sought for. */
export class Draft {
    readonly scopes: Scopes;
    readonly newline: string;
    private readonly document: TextDocument;

    constructor(readonly text: string, readonly check: Check) {
        this.scopes = new Scopes(text);
        this.newline = /\r\n|\n/.exec(text)?.[0] ?? '\n';
        this.document = TextDocument.create('', 'rbf', 0, text);
    }

    spanOf({ range }: Diagnostic): { start: number; end: number } {
        return { start: this.document.offsetAt(range.start), end: this.document.offsetAt(range.end) };
    }

    statementAt(offset: number): Token[] | undefined {
        return this.scopes.statements.findLast(statement => statement[0].startOffset <= offset);
    }

    after({ start, end, text }: Change): string {
        return this.text.slice(0, start) + text + this.text.slice(end);
    }

    /** Adds lines below the last statement of the first of these kinds that the file has, and past any comment at its end. */
    insertion(lines: string[], ...keywords: string[]): Change {
        const { statements } = this.scopes;
        const last = keywords.map(keyword => statements.findLast(statement => statement[0].image === keyword)).find(Boolean)
            ?? statements.findLast(statement => isStatementKeyword(statement[0]));
        const end = last ? endOffset(last[last.length - 1]) : this.text.length;
        const tail = /^(?:[ \t]|\/\*[\s\S]*?\*\/)*(?:(?:\/\/|#).*)?/.exec(this.text.slice(end))?.[0] ?? '', start = end + tail.length;
        const endsLine = /^([\r\n]|$)/.test(this.text.slice(start));
        return { start, end: start, text: lines.map(line => this.newline + line).join('') + (endsLine ? '' : this.newline) };
    }
}
