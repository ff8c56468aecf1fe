import path from 'node:path';
import * as vscode from 'vscode';
import type { SolveRequest, Subject } from '../solver/protocol.js';

export function subjectOf(document: vscode.TextDocument, parameters: Subject['parameters']): Subject {
    const { uri } = document, settings = vscode.workspace.getConfiguration('rbf');
    return {
        text: document.getText(), name: path.posix.parse(uri.path).name, path: uri.scheme === 'file' ? uri.fsPath : undefined, parameters,
        threads: settings.get('threads'), launcher: vscode.workspace.isTrusted ? settings.get('launcher') : undefined,
    };
}

export function exportPlace({ uri }: vscode.TextDocument): SolveRequest['exports'] {
    if (!vscode.workspace.isTrusted) {
        return { skipped: 'this workspace is not trusted' };
    }
    return uri.scheme === 'file' ? { folder: path.dirname(uri.fsPath) } : { skipped: 'the problem must be saved in a folder first' };
}

const formats = { png: 'Picture', svg: 'Picture that scales', html: 'Report', csv: 'Values at the nodes', vtu: 'Fields for ParaView', pvd: 'Frames for ParaView', mtx: 'Matrix' };

/** Asks for a format and a file. */
export async function chooseExport({ name, path: own }: Subject): Promise<string | undefined> {
    const choice = await vscode.window.showQuickPick(Object.entries(formats).map(([ending, label]) => ({ label, ending, description: `.${ending}` })), { title: 'Export the results as' });
    const folder = own === undefined ? vscode.workspace.workspaceFolders?.[0].uri.fsPath : path.dirname(own);
    const target = choice && await vscode.window.showSaveDialog({ filters: { [choice.label]: [choice.ending] }, defaultUri: folder === undefined ? undefined : vscode.Uri.file(path.join(folder, `${name}.${choice.ending}`)) });
    return target && (Object.hasOwn(formats, path.extname(target.fsPath).slice(1).toLowerCase()) ? target.fsPath : `${target.fsPath}.${choice?.ending}`);
}
