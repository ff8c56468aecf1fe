import { CompletionItemKind, InsertTextFormat, type CompletionItem } from 'vscode-languageserver';
import type { Candidate } from './candidates.js';
import { expectedAt } from './expected.js';

const itemKinds: Record<Candidate['kind'], CompletionItemKind> = {
    keyword: CompletionItemKind.Keyword,
    function: CompletionItemKind.Function,
    variable: CompletionItemKind.Variable,
    constant: CompletionItemKind.Constant,
    region: CompletionItemKind.Struct,
    part: CompletionItemKind.EnumMember,
    argument: CompletionItemKind.Property,
    choice: CompletionItemKind.Class,
};

function completionItem(candidate: Candidate, index: number, next: string | undefined, snippets: boolean): CompletionItem {
    const { label, kind, detail, help, call } = candidate;
    const brackets = snippets && call && next !== '(' ? { arguments: '($0)', empty: '()' }[call] : '';
    return {
        label,
        kind: itemKinds[kind],
        detail: detail?.split('\n')[0],
        documentation: help && { kind: 'markdown', value: help },
        // The file's own names come before ours.
        sortText: String(index).padStart(4, '0'),
        insertText: label + (kind === 'argument' && next !== ':' ? ': ' : brackets),
        insertTextFormat: brackets ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    };
}

export function completionsAt(text: string, offset: number, snippets: boolean, trigger?: string): CompletionItem[] {
    const { cursor, candidates } = expectedAt(text, offset);
    // The point of `0.5` or `0..1` asks for nothing.
    if (trigger === '.' && cursor.before.at(-1)?.image !== '.') {
        return [];
    }
    const usable = new Map(candidates.map(candidate => [`${candidate.kind} ${candidate.label}`, candidate]));
    return [...usable.values()].map((candidate, i) => completionItem(candidate, i, cursor.next?.image, snippets));
}
