import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { run } from '../run.mjs';
import { installCodeServer } from './install.mjs';

const quietSettings = {
    'workbench.startupEditor': 'none',
    'workbench.enableExperiments': false,
    'telemetry.telemetryLevel': 'off',
    'extensions.autoCheckUpdates': false,
    'extensions.autoUpdate': false,
    'git.enabled': false,
};

/**
 * Serves VS Code on loopback, behind a password, with the extension installed.
 * @param {{ home: string, vsix: string, password: string, settings?: object }} options `home` is an empty folder for its state
 * @returns {Promise<{ url: string, stop: () => void }>}
 */
export function serveEditor({ home, vsix, password, settings }) {
    mkdirSync(path.join(home, 'data', 'User'), { recursive: true });
    writeFileSync(path.join(home, 'data', 'User', 'settings.json'), JSON.stringify({ ...quietSettings, ...settings }));
    writeFileSync(path.join(home, 'config.yaml'), `auth: password\npassword: "${password}"\n`, { mode: 0o600 });
    // These would override the password or the port, or send the call to an editor that is already open.
    const overriding = /^(PASSWORD|HASHED_PASSWORD|PORT|CODE_SERVER_.*|VSCODE_.*)$/;
    const inherited = Object.entries(process.env).filter(([name]) => !overriding.test(name));
    const env = { ...Object.fromEntries(inherited), EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: path.join(home, 'xdg') };
    const command = [installCodeServer(), '--config', path.join(home, 'config.yaml'),
        '--user-data-dir', path.join(home, 'data'), '--extensions-dir', path.join(home, 'extensions')];
    run(process.execPath, [...command, '--install-extension', vsix], { env });
    const server = spawn(process.execPath, [...command, '--bind-addr', '127.0.0.1:0', '--disable-telemetry',
        '--disable-update-check', '--disable-workspace-trust', '--disable-proxy'], { env, detached: true });
    const stop = () => {
        if (server.pid && server.exitCode === null) {
            process.kill(-server.pid);
        }
    };
    return new Promise((resolve, reject) => {
        let log = '';
        const read = (/** @type {Buffer} */ chunk) => {
            log = (log + chunk).slice(-4000);
            const url = /listening on (http:\S+)/.exec(log)?.[1];
            if (url) {
                resolve({ url, stop });
            }
        };
        server.stdout.on('data', read);
        server.stderr.on('data', read);
        server.on('exit', () => reject(new Error(`The editor stopped:\n${log}`)));
    });
}
