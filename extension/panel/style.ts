export const panelStyle = `
[hidden] { display: none !important; }
html { scroll-padding-top: 90px; }
header { position: sticky; top: 0; z-index: 2; display: flex; flex-wrap: wrap; gap: 0 6px; align-items: center; margin: 0 -16px; padding: 4px 16px 0; background: var(--vscode-editor-background); }
nav { flex: 1; display: flex; gap: 2px; }
#status { flex-basis: 100%; min-height: 1.45em; margin: 4px -16px 0; padding: 1px 16px; font-size: 0.92em; border-top: 1px solid var(--vscode-panel-border); }
#status:not(:empty) { background: var(--vscode-editorWidget-background); }
progress { position: absolute; left: 0; bottom: 0; width: 100%; height: 2px; appearance: none; }
progress::-webkit-progress-bar { background: transparent; }
progress::-webkit-progress-value { background: var(--vscode-progressBar-background); }
h1 { margin-top: 0; }
.vscode-dark input, .vscode-high-contrast:not(.vscode-high-contrast-light) input { color-scheme: dark; }
input { accent-color: var(--vscode-progressBar-background); }
button, select, input[type=number] { font: inherit; padding: 2px 9px; border: 1px solid var(--vscode-contrastBorder, #8886); border-radius: 3px; color: inherit; background: none; }
button { cursor: pointer; white-space: nowrap; }
button:hover { background: var(--vscode-toolbar-hoverBackground); }
button:disabled { opacity: 0.5; cursor: default; }
button.primary { min-width: 5em; color: var(--vscode-button-foreground); background: var(--vscode-button-background); }
button[aria-pressed=true] { color: var(--vscode-inputOption-activeForeground); background: var(--vscode-inputOption-activeBackground); border-color: var(--vscode-focusBorder); }
nav button { padding: 3px 7px; border: 0; border-bottom: 2px solid transparent; border-radius: 0; color: var(--vscode-descriptionForeground); }
nav button[aria-selected=true] { color: inherit; border-color: var(--vscode-focusBorder); }
select { max-width: 100%; padding: 1px 2px; color: var(--vscode-dropdown-foreground); background: var(--vscode-dropdown-background); }
input[type=number] { width: 6em; padding: 2px 4px; color: var(--vscode-input-foreground); background: var(--vscode-input-background); }
input::-webkit-inner-spin-button { display: none; }
:focus-visible { outline: 1px solid var(--vscode-focusBorder); outline-offset: 1px; }
summary { cursor: pointer; color: var(--vscode-descriptionForeground); }
#sliders { display: grid; grid-template-columns: auto 1fr auto; gap: 3px 10px; align-items: center; max-width: 720px; margin-top: 4px; }
#sliders input[type=range] { min-width: 60px; }
#moved { display: flex; gap: 6px; justify-content: end; max-width: 720px; margin: 5px 0 0; }
.hint { color: var(--vscode-descriptionForeground); }
.chooser { display: flex; gap: 10px; align-items: center; margin-top: 8px; }
.player { position: sticky; top: 52px; z-index: 1; padding: 4px 0; background: var(--vscode-editor-background); }
.player input { flex: 1; min-width: 60px; }
.player button { min-width: 5em; }
.player output { min-width: 7em; font-variant-numeric: tabular-nums; }
.message a { cursor: pointer; text-decoration: underline; }
.stage { position: relative; cursor: crosshair; user-select: none; touch-action: none; }
.stage canvas { position: absolute; inset: 0; width: 100%; height: 100%; cursor: grab; }
figure > output { display: block; min-height: 1.45em; text-align: center; font-variant-numeric: tabular-nums; }
.tools { display: flex; flex-wrap: wrap; gap: 4px; justify-content: center; align-items: center; margin-bottom: 8px; font-size: 0.88em; }
.tools label { display: flex; gap: 4px; align-items: center; }
.tools input[type=number] { width: 4em; }
.tools input[type=range] { width: 90px; }
.extra .runs { max-height: 12em; }
main.outdated :is(.stage, .findings, .check) { opacity: 0.55; transition: opacity 0.2s 0.4s; }
`;
