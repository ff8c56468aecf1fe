/** Takes the editor's colours where there is an editor, and the browser's elsewhere. */
export const reportStyle = `
body { margin: 0; padding: 0 16px 24px; font: var(--vscode-font-size, 14px)/1.45 var(--vscode-font-family, system-ui, sans-serif); color: var(--vscode-editor-foreground, CanvasText); }
main { max-width: 1200px; margin: auto; }
h1 { font-size: 1.45em; font-weight: 600; margin: 14px 0 8px; overflow-wrap: anywhere; }
h2 { font-size: 1.15em; margin: 22px 0 6px; }
table { border-collapse: collapse; margin: 6px 0; font-variant-numeric: tabular-nums; }
th, td { padding: 1px 14px 1px 0; text-align: left; vertical-align: baseline; }
th { font-weight: 400; white-space: nowrap; }
.findings td { font-weight: 600; }
.choices { font-size: 0.92em; color: var(--vscode-descriptionForeground, GrayText); }
.runs { overflow: auto; max-height: 22em; }
.runs th { font-weight: 600; border-bottom: 1px solid; }
.runs td { white-space: nowrap; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 460px), 1fr)); gap: 4px 20px; }
figure { margin: 10px 0 0; max-width: 720px; }
figcaption { font-weight: 600; text-align: center; overflow-wrap: anywhere; }
svg[role] { display: block; width: 100%; height: auto; }
.check { margin: 2px 0; }
.holds { color: var(--vscode-testing-iconPassed, #1e9e6a); }
.vscode-light .holds, .vscode-high-contrast-light .holds { color: #15703f; }
.fails { color: var(--vscode-errorForeground, #d6455d); font-weight: 600; }
.message { margin: 6px 0; padding: 5px 10px; border-left: 3px solid var(--vscode-editorWarning-foreground, #b08a00); background: #8881; overflow-wrap: anywhere; }
.message.error { border-color: var(--vscode-editorError-foreground, #d6455d); }
`;
