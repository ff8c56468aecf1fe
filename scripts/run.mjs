import { spawnSync } from 'node:child_process';
import { accessSync, constants, realpathSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = path.resolve(path.dirname(fileURLToPath(import.meta.url)), '..');

/**
 * Runs a program to its end, and throws if it fails. Its output goes to standard error, which
 * keeps `npm pack` and `--json` readable by other programs.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run(program, args, options = {}) {
    const result = spawnSync(program, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
    if (result.status !== 0) {
        throw new Error(`'${[program, ...args].join(' ')}' failed: ${result.error?.message ?? `exit status ${result.status}`}`);
    }
}

/**
 * @param {string[]} args
 * @param {string} cwd
 * @param {NodeJS.ProcessEnv} [settings]
 */
export function npm(args, cwd, settings = {}) {
    // An outer `npm install --global` or `npm pack --dry-run` would pass these on to us.
    const inherited = /^npm_config_(global|prefix|local_prefix|location|dry_run|omit|json)$/i;
    const env = { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name))), ...settings };
    run('npm', [...args, '--no-audit', '--no-fund'], { cwd, env, shell: process.platform === 'win32' });
}

/**
 * Runs a script that a package of ours provides.
 * @param {string} script path below node_modules
 * @param {string[]} args
 * @param {2 | 'ignore'} [output]
 */
export function runTool(script, args, output = 2) {
    run(process.execPath, [path.join(root, 'node_modules', script), ...args], { stdio: ['ignore', output, 2] });
}

/**
 * The first of these programs that is on the PATH.
 * @param {...string} names
 * @returns {string | undefined}
 */
export function findProgram(...names) {
    const folders = (process.env.PATH ?? '').split(path.delimiter);
    const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
    return names.flatMap(name => folders.flatMap(folder => endings.map(ending => path.join(folder, name + ending)))).find(file => {
        try {
            accessSync(file, constants.X_OK);
            return true;
        } catch {
            return false;
        }
    });
}

/**
 * Installs Debian packages where that needs no password, and throws elsewhere.
 * @param {...string} packages
 */
export function installSystemPackages(...packages) {
    if (process.getuid?.() !== 0 || !findProgram('apt-get')) {
        throw new Error(`install ${packages.join(' and ')} with your system's package manager`);
    }
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    run('apt-get', ['update', '-qq'], { env });
    run('apt-get', ['install', '-qq', '-y', '--no-install-recommends', ...packages], { env });
}

/**
 * Whether this module was run, not imported.
 * @param {string} url its `import.meta.url`
 */
export function isMain(url) {
    return process.argv[1] !== undefined && realpathSync(process.argv[1]) === fileURLToPath(url);
}
