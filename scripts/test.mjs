// Installs what the tests need, builds, and runs them. Arguments go to vitest.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { build } from './build.mjs';
import { installBrowser, installCodeServer } from './editor/install.mjs';
import { root } from './run.mjs';

/** @returns {string | undefined} the browser's path, or nothing if the real editor cannot be had here */
function installEditor() {
    try {
        const browser = installBrowser();
        installCodeServer();
        return browser;
    } catch (error) {
        const cause = error instanceof Error ? error.message : error;
        if (process.env.CI) {
            console.error(`The tests in the real editor cannot run, which under CI is a failure: ${cause}.`);
            process.exit(1);
        }
        process.on('exit', () => console.log(`SKIPPED: the tests in the real editor did not run. To run them: ${cause}.`));
        return undefined;
    }
}

await build();
const env = { ...process.env, RBF_BROWSER: installEditor() ?? '' };
const vitest = path.join(root, 'node_modules', 'vitest', 'vitest.mjs');
process.exitCode = spawnSync(process.execPath, [vitest, 'run', ...process.argv.slice(2)], { cwd: root, env, stdio: 'inherit' }).status ?? 1;
