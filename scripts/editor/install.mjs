import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findProgram, installSystemPackages, npm } from '../run.mjs';

/** The last release that runs on Node 20. It holds VS Code 1.100.3. */
const version = '4.100.3';

/**
 * Installs code-server, once, in the user's cache: at 300 MB it is too large for node_modules.
 * @returns {string} its entry script
 */
export function installCodeServer() {
    const cache = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache');
    const folder = path.join(cache, 'rbf-workbench', `code-server-${version}`);
    const server = path.join(folder, 'node_modules', 'code-server');
    const finished = path.join(folder, 'finished');
    if (!existsSync(finished)) {
        console.error('Installing VS Code for the browser (once, about two minutes).');
        if (!findProgram('g++', 'clang++') || !findProgram('make') || !findProgram('python3')) {
            installSystemPackages('g++', 'make', 'python3');
        }
        rmSync(folder, { recursive: true, force: true });
        mkdirSync(folder, { recursive: true });
        writeFileSync(path.join(folder, 'package.json'), '{ "private": true }\n');
        const lenient = { npm_config_engine_strict: 'false', npm_config_build_from_source: 'true', npm_config_loglevel: 'error' };
        // Its own install scripts download binaries, so the few that it needs are compiled here.
        npm(['install', '--save-exact', '--ignore-scripts', `code-server@${version}`], folder, lenient);
        npm(['rebuild', 'argon2'], folder, lenient);
        const vscode = path.join(server, 'lib', 'vscode');
        for (const place of [vscode, path.join(vscode, 'extensions')]) {
            npm(['install', '--ignore-scripts', '--omit=dev'], place, lenient);
        }
        npm(['rebuild', '@vscode/spdlog', 'native-watchdog'], vscode, lenient);
        symlinkSync('node_modules', path.join(vscode, 'node_modules.asar'));
        linkRipgrep(path.join(vscode, 'node_modules', '@vscode', 'ripgrep', 'bin'));
        writeFileSync(finished, '');
    }
    return path.join(server, 'out', 'node', 'entry.js');
}

/**
 * Only Search and Quick Open need ripgrep, so the editor starts without it.
 * @param {string} folder
 */
function linkRipgrep(folder) {
    const ripgrep = findProgram('rg');
    if (ripgrep) {
        mkdirSync(folder, { recursive: true });
        symlinkSync(ripgrep, path.join(folder, 'rg'));
    }
}

/** @returns {string} the path of a Chromium, installed if need be */
export function installBrowser() {
    const find = () => process.env.RBF_BROWSER ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
    if (!find()) {
        installSystemPackages('chromium', 'ripgrep');
    }
    const browser = find();
    if (!browser || !existsSync(browser)) {
        throw new Error('Chromium was not found; put it on the PATH or name it in RBF_BROWSER');
    }
    return browser;
}
