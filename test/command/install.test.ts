import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { long, root, scratch } from '../support.js';

const { at, write } = scratch();
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|GIT_)/.test(name)));
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

// A copy, since packing builds again, and other tests are running what was built.
beforeAll(() => {
    const files = run(root, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
    files.filter(file => existsSync(path.join(root, file))).forEach(file => cpSync(path.join(root, file), at(path.join('clone', file))));
    for (const args of [['init'], ['add', '.'], ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Copy']]) {
        run(at('clone'), 'git', ...args);
    }
});

function solvesOnceInstalled(place, source) {
    mkdirSync(at(place));
    write(`${place}/package.json`, '{}');
    run(at(place), 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
    const file = path.join(root, 'examples', 'boundary-layer.rbf');
    expect(run(at(place), at(`${place}/node_modules/.bin/rbf`), 'solve', file, '--export', 'plot.png')).toContain('holds');
    expect(existsSync(at(`${place}/plot.png`))).toBe(true);
}

test.runIf(long)('on a fresh clone, npm start writes a report, and the packed command runs elsewhere', () => {
    expect(run(at('clone'), 'npm', 'start')).toContain('holds');
    expect(readdirSync(at('clone/out'))).toEqual(['heated-plate.html']);
    solvesOnceInstalled('packed', at(`clone/${run(at('clone'), 'npm', 'pack', '--silent').trim()}`));
}, 400_000);

test.runIf(long)('the command runs when installed from a git URL', () => {
    solvesOnceInstalled('fetched', `git+${pathToFileURL(at('clone'))}`);
}, 400_000);
