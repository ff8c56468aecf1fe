export const panelStyle = `
header { position: sticky; top: 0; z-index: 1; display: flex; gap: 10px; align-items: center; margin: 0 -16px; padding: 6px 16px;
    background: var(--vscode-editorWidget-background); border-bottom: 1px solid var(--vscode-panel-border); }
header:empty { display: none; }
header span { flex: 1; }
progress, input { accent-color: var(--vscode-progressBar-background); }
button { font: inherit; padding: 2px 12px; border: 1px solid var(--vscode-button-border, transparent); border-radius: 2px; cursor: pointer;
    color: var(--vscode-button-foreground); background: var(--vscode-button-background); }
select { font: inherit; max-width: 100%; padding: 2px 4px; color: var(--vscode-dropdown-foreground); background: var(--vscode-dropdown-background); border: 1px solid var(--vscode-dropdown-border); }
.chooser { display: flex; gap: 10px; align-items: center; margin-top: 12px; }
.player { position: sticky; top: 0; padding: 4px 0; background: var(--vscode-editor-background); }
.player input { flex: 1; min-width: 60px; }
.player button { min-width: 5em; }
.player output { min-width: 7em; font-variant-numeric: tabular-nums; }
.message a { cursor: pointer; text-decoration: underline; }
main.outdated { opacity: 0.6; }
`;
