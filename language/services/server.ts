import { DefaultServiceRegistry, EmptyFileSystem, inject, type DocumentValidator, type LangiumCoreServices } from 'langium';
import { createDefaultModule, createDefaultSharedModule, startLanguageServer, type LangiumServices } from 'langium/lsp';
import { DiagnosticSeverity, type Connection } from 'vscode-languageserver';
import type { Diagnostic } from '../diagnostic.js';
import { RbfGeneratedModule, RbfGeneratedSharedModule } from '../syntax/generated/module.js';
import { syntaxModule } from '../syntax/parser.js';
import { createCompletionProvider, definitionProvider, hoverProvider } from './providers.js';

/** Whatever an editor sends us is ours, untitled or with a name in capitals. */
class OneLanguageRegistry extends DefaultServiceRegistry {
    override getServices(): LangiumCoreServices {
        return this.all[0];
    }
}

/**
 * Serves the language over a connection.
 * @param check all the checks of a text. It is handed in because those of the geometry are the solver's.
 */
export function serveLanguage(connection: Connection, check: (text: string, uri: string) => Diagnostic[]): void {
    const validator: DocumentValidator = {
        validateDocument: async document => check(document.textDocument.getText(), document.textDocument.uri).map(({ severity, message, range, code }) => ({
            severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            message,
            range,
            code,
            source: 'rbf',
        })),
    };
    let snippets = false;
    // Files do not refer to each other, so the workspace is never read.
    const shared = inject(createDefaultSharedModule({ connection, ...EmptyFileSystem }), RbfGeneratedSharedModule, {
        ServiceRegistry: () => new OneLanguageRegistry(),
    });
    const services: LangiumServices = inject(createDefaultModule({ shared }), RbfGeneratedModule, syntaxModule, {
        validation: { DocumentValidator: () => validator },
        lsp: {
            CompletionProvider: () => createCompletionProvider(() => snippets),
            HoverProvider: () => hoverProvider,
            DefinitionProvider: () => definitionProvider,
            // Langium's own rely on cross-references, which this grammar does not have.
            ReferencesProvider: () => undefined,
            RenameProvider: () => undefined,
            DocumentHighlightProvider: () => undefined,
            DocumentSymbolProvider: () => undefined,
        },
    });
    shared.ServiceRegistry.register(services);
    shared.lsp.LanguageServer.onInitialize(params => {
        snippets = params.capabilities.textDocument?.completion?.completionItem?.snippetSupport ?? false;
    });
    startLanguageServer(shared);
}
