// Installs what the tests need, builds, and runs them. Arguments go to vitest.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { build } from './build.mjs';
import { installBrowser, installCodeServer } from './editor/install.mjs';
import { installPetsc, installProgram, installPython } from './python.mjs';
import { root } from './run.mjs';

/**
 * @param {string} tests those that need the program
 * @param {() => string} install
 * @returns {string} the program's path, or nothing if it cannot be had here
 */
function provide(tests, install) {
    try {
        return install();
    } catch (error) {
        const cause = error instanceof Error ? error.message : error;
        if (process.env.CI) {
            console.error(`The tests ${tests} cannot run, which under CI is a failure: ${cause}.`);
            process.exit(1);
        }
        process.on('exit', () => console.log(`SKIPPED: the tests ${tests} did not run. To run them: ${cause}.`));
        return '';
    }
}

await build();
const env = {
    ...process.env,
    RBF_BROWSER: provide('in the real editor', () => {
        const browser = installBrowser();
        installCodeServer();
        return browser;
    }),
    RBF_PYTHON: provide('that have Python as their judge', () =>
        installPython({ mpmath: 'python3-mpmath', meshio: 'python3-meshio', scipy: 'python3-scipy', PIL: 'python3-pil' })),
    RBF_PARALLEL: provide('under GNU parallel', () => installProgram('parallel', 'parallel')),
    RBF_GMSH: provide("of Gmsh's files", () => installProgram('gmsh', 'gmsh')),
    RBF_MPIRUN: provide('of PETSc', installPetsc),
};
const vitest = path.join(root, 'node_modules', 'vitest', 'vitest.mjs');
process.exitCode = spawnSync(process.execPath, [vitest, 'run', ...process.argv.slice(2)], { cwd: root, env, stdio: 'inherit' }).status ?? 1;
