import { TextDocument } from 'langium';
import {
    CodeActionKind, CodeActionTriggerKind, DiagnosticSeverity, DocumentHighlightKind, LSPErrorCodes, ResponseError, TextDocuments, TextDocumentSyncKind,
    type CodeAction, type Connection, type Diagnostic as PublishedDiagnostic, type Position, type ServerCapabilities, type TextDocumentIdentifier, type TextEdit,
} from 'vscode-languageserver';
import type { Diagnostic } from '../diagnostic.js';
import { format } from '../syntax/format.js';
import { keepStatements } from '../syntax/parse.js';
import { tokenRange } from '../syntax/tokens.js';
import { colourLegend, coloursOf } from './colours.js';
import { completionsAt } from './completion.js';
import { meaningAt } from './expected.js';
import { fixesAt } from './fixes/index.js';
import { hoverAt } from './hover.js';
import { foldsOf, outlineOf } from './outline.js';
import { rangeOf, rename, RenameRefused, renameTarget } from './rename.js';
import { Scopes, type Occurrence } from './scopes.js';
import { signatureAt } from './signatures.js';

const capabilities: ServerCapabilities = {
    textDocumentSync: TextDocumentSyncKind.Incremental,
    completionProvider: { triggerCharacters: ['.'] },
    signatureHelpProvider: { triggerCharacters: ['(', ','], retriggerCharacters: [':', ')'] },
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: { prepareProvider: true },
    documentSymbolProvider: true,
    foldingRangeProvider: true,
    semanticTokensProvider: { legend: colourLegend, full: true },
    documentFormattingProvider: true,
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** In milliseconds: the lull after which checks are rehearsed, and what they may take in all. */
const [readingPause, rehearsalBudget] = [500, 800];
const mostRehearsals = 20;

function published({ severity, message, range: { start, end }, code }: Diagnostic): PublishedDiagnostic {
    return { severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning, message, range: { start, end }, code, source: 'rbf' };
}

/** The editor shows the message of a request that failed in this way. */
function unlessRefused<T>(work: () => T): T | ResponseError {
    try {
        return work();
    } catch (error) {
        if (error instanceof RenameRefused) {
            return new ResponseError(LSPErrorCodes.RequestFailed, error.message);
        }
        throw error;
    }
}

function formatting(document: TextDocument): TextEdit[] {
    const text = document.getText(), newText = format(text) ?? text;
    return newText === text ? [] : [{ range: { start: document.positionAt(0), end: document.positionAt(text.length) }, newText }];
}

/**
 * Serves the language over a connection. Files do not refer to each other, so the workspace is never read.
 * @param check all the checks of a text. It is handed in because those of the geometry are the solver's.
 */
export function serveLanguage(connection: Connection, check: (text: string, uri: string) => Diagnostic[]): void {
    const documents = new TextDocuments(TextDocument), unchecked = new Set<string>();
    let snippets = false, ink: string | undefined;
    keepStatements(true);

    const answer = <P extends { textDocument: TextDocumentIdentifier; position?: Position }, R>(work: (text: string, offset: number, params: P, document: TextDocument) => R) =>
        (params: P): R | null => {
            const document = documents.get(params.textDocument.uri);
            return document ? work(document.getText(), params.position ? document.offsetAt(params.position) : 0, params, document) : null;
        };
    const mentions = (text: string, offset: number): Occurrence[] => {
        const scopes = new Scopes(text), occurrence = scopes.at(offset);
        return occurrence ? scopes.sameAs(occurrence) : [];
    };
    const publish = (uri: string): void => {
        const document = documents.get(uri);
        unchecked.delete(uri);
        void connection.sendDiagnostics({ uri, version: document?.version, diagnostics: document ? check(document.getText(), uri).map(published) : [] });
    };
    // There is no wait for a pause in typing. Edits that pile up behind a slow check get one check between them.
    const schedule = ({ document: { uri } }: { document: TextDocument }): void => {
        if (!unchecked.has(uri)) {
            unchecked.add(uri);
            setTimeout(publish, 1, uri);
        }
    };
    // V8 optimises only what has run often. So while the first file is being read, it is checked some more, and typing starts at full speed.
    let rehearsed = 0, rehearsal: ReturnType<typeof setTimeout> | undefined;
    const rehearse = (document: TextDocument): void => {
        const start = performance.now();
        check(document.getText(), document.uri);
        rehearsed += Math.max(performance.now() - start, rehearsalBudget / mostRehearsals);
        rehearsal = rehearsed < rehearsalBudget ? setTimeout(rehearse, 20, document) : undefined;
    };
    documents.onDidChangeContent(event => {
        schedule(event);
        clearTimeout(rehearsal);
        rehearsal = rehearsed < rehearsalBudget ? setTimeout(rehearse, readingPause, event.document) : undefined;
    });
    documents.onDidClose(schedule);

    connection.onInitialize(params => {
        snippets = params.capabilities.textDocument?.completion?.completionItem?.snippetSupport ?? false;
        return { capabilities };
    });
    connection.onNotification('rbf/ink', (params?: { colour?: string }) => {
        ink = /^#[\da-f]{6}$/i.exec(params?.colour ?? '')?.[0];
    });
    connection.onCompletion(answer((text, offset, { context }) => ({ isIncomplete: false, items: completionsAt(text, offset, snippets, context?.triggerCharacter) })));
    connection.onSignatureHelp(answer(signatureAt));
    connection.onHover(answer((text, offset) => hoverAt(text, offset, ink)));
    connection.onDefinition(answer((text, offset, _, { uri }) => {
        const { cursor: { word }, meaning } = meaningAt(text, offset), definition = new Scopes(text).at(offset)?.definition ?? meaning?.definition;
        const target = definition && tokenRange(definition);
        return target && word && [{ targetUri: uri, targetRange: target, targetSelectionRange: target, originSelectionRange: tokenRange(word) }];
    }));
    connection.onReferences(answer((text, offset, { context }, { uri }) => mentions(text, offset)
        .filter(({ token, definition }) => context.includeDeclaration || token !== definition).map(mention => ({ uri, range: rangeOf(mention) }))));
    connection.onDocumentHighlight(answer((text, offset) => mentions(text, offset)
        .map(mention => ({ range: rangeOf(mention), kind: mention.token === mention.definition ? DocumentHighlightKind.Write : DocumentHighlightKind.Read }))));
    connection.onPrepareRename(answer((text, offset) => unlessRefused(() => rangeOf(renameTarget(new Scopes(text), offset)))));
    connection.onRenameRequest(answer((text, offset, { newName }, { uri }) => unlessRefused(() => ({ changes: { [uri]: rename(text, offset, newName) } }))));
    connection.onDocumentSymbol(answer(text => outlineOf(text, new Scopes(text))));
    connection.onFoldingRanges(answer(foldsOf));
    connection.languages.semanticTokens.on(({ textDocument }) => coloursOf(new Scopes(documents.get(textDocument.uri)?.getText() ?? '')));
    connection.onDocumentFormatting(answer((_text, _offset, _params, document) => formatting(document)));
    // An editor asks at every move of the cursor, so a place with no fault costs no check.
    connection.onCodeAction(answer((text, _, { range, context }, document) =>
        (context.diagnostics.length === 0 && context.triggerKind === CodeActionTriggerKind.Automatic ? [] : fixesAt(text, range, draft => check(draft, document.uri)))
            .map(({ fix, fault }, i): CodeAction => ({
                title: fix.title, kind: CodeActionKind.QuickFix, diagnostics: [published(fault)], isPreferred: i === 0,
                edit: { changes: { [document.uri]: [{ range: { start: document.positionAt(fix.start), end: document.positionAt(fix.end) }, newText: fix.text }] } },
            }))));

    documents.listen(connection);
    connection.listen();
}
