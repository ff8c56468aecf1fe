import * as vscode from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node.js';

const inks: Record<vscode.ColorThemeKind, string> = {
    [vscode.ColorThemeKind.Light]: '#1f1f1f',
    [vscode.ColorThemeKind.Dark]: '#e0e0e0',
    [vscode.ColorThemeKind.HighContrast]: '#ffffff',
    [vscode.ColorThemeKind.HighContrastLight]: '#000000',
};

/** A typeset formula is an image, which cannot take its colour from the theme, so the server is told what to draw it in. */
export function keepHoverInk(client: LanguageClient): vscode.Disposable {
    const send = (): void => {
        if (client.state === State.Running) {
            void client.sendNotification('rbf/ink', { colour: inks[vscode.window.activeColorTheme.kind] });
        }
    };
    return vscode.Disposable.from(client.onDidChangeState(send), vscode.window.onDidChangeActiveColorTheme(send));
}
