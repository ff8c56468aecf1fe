// Opens the examples with the extension loaded: in desktop VS Code if there is one, else in the browser.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build } from './build.mjs';
import { serveEditor } from './editor/serve.mjs';
import { packExtension } from './package.mjs';
import { findProgram, root } from './run.mjs';

await build();
const examples = path.join(root, 'examples');
const hasScreen = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
const desktop = hasScreen && !process.argv.includes('--browser') && findProgram('code', 'code-insiders', 'codium');
if (desktop) {
    // On Windows the program is a batch file, which only a shell runs.
    const shell = process.platform === 'win32';
    const [program, ...args] = [desktop, '--new-window', `--extensionDevelopmentPath=${root}`, examples, path.join(examples, 'heated-plate.rbf')]
        .map(word => (shell ? `"${word}"` : word));
    process.exitCode = spawnSync(program, args, { stdio: 'inherit', shell }).status ?? 1;
} else {
    const home = mkdtempSync(path.join(os.tmpdir(), 'rbf-editor-'));
    const password = randomBytes(12).toString('hex');
    const { url, stop } = await serveEditor({ home, vsix: packExtension(path.join(home, 'rbf.vsix')), password });
    process.on('exit', () => {
        stop();
        rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    });
    ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach(signal => process.on(signal, () => process.exit()));
    console.log(`\nOpen      ${url}?folder=${encodeURIComponent(examples)}\nPassword  ${password}\nCtrl+C stops the editor.`);
}
