// Solves an example, or the file given, and writes its report.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { build } from './build.mjs';
import { root } from './run.mjs';

await build();
const given = process.argv.slice(2);
const [file, ...flags] = given.length > 0 && !given[0].startsWith('-') ? given : [path.join(root, 'examples', 'heated-plate.rbf'), ...given];
const report = path.join(root, 'out', `${path.parse(file).name}.html`);
// npm moves to the project's folder, but the user's paths start from where they stood.
const cwd = process.env.INIT_CWD ?? process.cwd();
process.exitCode = spawnSync(process.execPath, [path.join(root, 'dist', 'rbf.cjs'), 'solve', file, '--export', report, ...flags],
    { cwd, stdio: 'inherit' }).status ?? 3;
