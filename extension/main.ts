import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node.js';
import { keepHoverInk } from './hover-ink.js';
import { registerNewProblem } from './new-problem.js';
import { LineResults } from './line-results.js';
import type { Problem } from './problem.js';
import { ResultsPanels } from './results-panels.js';
import { SolveDiagnostics } from './solve-diagnostics.js';
import { SolverClient } from './solver-client.js';

let languageClient: LanguageClient | undefined;

const actions: Record<string, (problem: Problem) => unknown> = {
    'rbf.solve': problem => problem.solve(),
    'rbf.preview': problem => problem.show('domain'),
    'rbf.toggleLive': problem => problem.toggleLive(),
    'rbf.convergenceStudy': problem => problem.study('convergence'),
    'rbf.compareMethods': problem => problem.study('methods'),
    'rbf.export': problem => problem.export(),
};

function provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    const start = document.positionAt(Math.max(0, document.getText().search(/^problem\b/m)));
    return [['$(play) Solve', 'rbf.solve'], ['$(eye) Preview', 'rbf.preview']]
        .map(([title, command]) => new vscode.CodeLens(new vscode.Range(start, start), { title, command, arguments: [document.uri] }));
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
    const solver = new SolverClient(context.asAbsolutePath('dist/service.cjs'));
    const diagnostics = new SolveDiagnostics();
    const lines = new LineResults();
    const panels = new ResultsPanels(context, { solver, diagnostics, lines });
    context.subscriptions.push(
        solver, diagnostics, lines, panels,
        ...Object.entries(actions).map(([name, act]) => vscode.commands.registerCommand(name, (target?: unknown) => panels.open(target).then(problem => problem && act(problem)))),
        vscode.commands.registerCommand('rbf.cancel', () => panels.cancelAll()),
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
