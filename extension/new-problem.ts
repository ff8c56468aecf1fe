import * as vscode from 'vscode';
import { templates } from './templates.js';

interface TemplateItem extends vscode.QuickPickItem {
    content?: string;
}

async function readTemplate(home: vscode.Uri, name: string): Promise<string> {
    return new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(home, 'examples', `${name}.rbf`)));
}

async function templateItems(home: vscode.Uri): Promise<TemplateItem[]> {
    // The field is on each row, and not above it, so that typing its name finds them.
    return Promise.all(Object.entries(templates).flatMap(([field, files]) => Object.entries(files).map(async ([name, detail]) => {
        const content = await readTemplate(home, name);
        return { label: `${field}: ${/^problem "(.*)"/m.exec(content)?.[1] ?? name}`, detail, content };
    })));
}

/** @param name of a template, which a link may give to skip the choice */
async function newProblem(home: vscode.Uri, name: unknown): Promise<void> {
    const options = { title: 'New Problem', placeHolder: 'Choose a template, or type a field such as heat or flow', matchOnDetail: true };
    const content = typeof name === 'string' && Object.values(templates).some(files => Object.hasOwn(files, name))
        ? await readTemplate(home, name) : (await vscode.window.showQuickPick(templateItems(home), options))?.content;
    if (content !== undefined) {
        await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: 'rbf', content }));
    }
}

export function registerNewProblem({ extensionUri }: vscode.ExtensionContext): vscode.Disposable {
    return vscode.commands.registerCommand('rbf.newProblem', (name?: unknown) => newProblem(extensionUri, name));
}
