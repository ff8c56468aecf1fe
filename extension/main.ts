import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node.js';
import { keepHoverInk } from './hover-ink.js';
import { registerNewProblem } from './new-problem.js';
import { ResultsPanels } from './results-panels.js';
import { SolveCommand } from './solve-command.js';
import { SolveDiagnostics } from './solve-diagnostics.js';
import { SolverClient } from './solver-client.js';

let languageClient: LanguageClient | undefined;

function provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    const start = document.positionAt(Math.max(0, document.getText().search(/^problem\b/m)));
    return [new vscode.CodeLens(new vscode.Range(start, start), { title: '$(play) Solve', command: 'rbf.solve', arguments: [document.uri] })];
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
    const solver = new SolverClient(context.asAbsolutePath('dist/service.cjs'));
    const diagnostics = new SolveDiagnostics();
    const panels: ResultsPanels = new ResultsPanels(context.extensionUri, uri => command.cancel(uri));
    const command = new SolveCommand(solver, panels, diagnostics);
    context.subscriptions.push(
        solver, diagnostics, panels,
        vscode.commands.registerCommand('rbf.solve', (target?: unknown) => command.solve(target instanceof vscode.Uri ? target : undefined)),
        vscode.commands.registerCommand('rbf.cancel', () => command.cancelAll()),
        vscode.languages.registerCodeLensProvider({ language: 'rbf' }, { provideCodeLenses }),
    );
    // Started now, it is ready by the first solve.
    solver.start();
    const server = { module: context.asAbsolutePath('dist/command.cjs'), args: ['lsp'], transport: TransportKind.stdio };
    languageClient = new LanguageClient('rbf', 'RBF Workbench', server, { documentSelector: [{ language: 'rbf' }] });
    context.subscriptions.push(registerNewProblem(context), keepHoverInk(languageClient));
    await languageClient.start();
}

export async function deactivate(): Promise<void> {
    await languageClient?.stop();
}
