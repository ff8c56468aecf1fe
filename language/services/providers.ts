import type { LangiumDocument } from 'langium';
import type { CompletionProvider, DefinitionProvider, HoverProvider } from 'langium/lsp';
import { CompletionItemKind, InsertTextFormat, type CompletionItem, type TextDocumentPositionParams } from 'vscode-languageserver';
import { tokenRange } from '../syntax/tokens.js';
import type { Candidate } from './candidates.js';
import { expectedAt, meaningAt } from './expected.js';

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

function textAndOffset({ textDocument }: LangiumDocument, { position }: TextDocumentPositionParams): [string, number] {
    return [textDocument.getText(), textDocument.offsetAt(position)];
}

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

export function createCompletionProvider(takesSnippets: () => boolean): CompletionProvider {
    return {
        completionOptions: { triggerCharacters: ['.'] },
        getCompletion(document, params) {
            const { cursor, candidates } = expectedAt(...textAndOffset(document, params));
            // The point of `0.5` or `0..1` asks for nothing.
            if (params.context?.triggerCharacter === '.' && cursor.before.at(-1)?.image !== '.') {
                return { isIncomplete: false, items: [] };
            }
            const usable = new Map(candidates.map(candidate => [`${candidate.kind} ${candidate.label}`, candidate]));
            return { isIncomplete: false, items: [...usable.values()]
                .map((candidate, i) => completionItem(candidate, i, cursor.next?.image, takesSnippets())) };
        },
    };
}

export const hoverProvider: HoverProvider = {
    getHoverContent(document, params) {
        const { cursor, meaning } = meaningAt(...textAndOffset(document, params));
        // A longer fence than any in the text, so that the user's comment cannot break out of it.
        const fence = '`'.repeat(Math.max(2, ...(meaning?.detail?.match(/`+/g) ?? []).map(run => run.length)) + 1);
        const parts = [meaning?.detail && `${fence}rbf\n${meaning.detail}\n${fence}`, meaning?.help].filter(Boolean);
        return cursor.word && parts.length > 0 ? { contents: { kind: 'markdown', value: parts.join('\n\n') }, range: tokenRange(cursor.word) } : undefined;
    },
};

export const definitionProvider: DefinitionProvider = {
    getDefinition(document, params) {
        const { cursor, meaning } = meaningAt(...textAndOffset(document, params));
        const target = meaning?.definition && tokenRange(meaning.definition);
        return target && cursor.word
            && [{ targetUri: document.textDocument.uri, targetRange: target, targetSelectionRange: target, originSelectionRange: tokenRange(cursor.word) }];
    },
};
