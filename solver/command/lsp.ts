import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { createConnection } from 'vscode-languageserver/node.js';
import { loadLanguageServer } from '../../language/index.js';
import { checkText } from '../checks/check.js';
import { Folder } from '../files/import/folder.js';

export async function serveOverStdio(): Promise<void> {
    const { serveLanguage } = await loadLanguageServer();
    serveLanguage(createConnection(process.stdin, process.stdout), (text, uri) => checkText(text, uri.startsWith('file:') ? new Folder(path.dirname(fileURLToPath(uri))) : undefined));
}
