import { createConnection } from 'vscode-languageserver/node.js';
import { loadLanguageServer } from '../../language/index.js';
import { checkText } from '../checks/check.js';

export async function serveOverStdio(): Promise<void> {
    const { serveLanguage } = await loadLanguageServer();
    serveLanguage(createConnection(process.stdin, process.stdout), checkText);
}
