import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect } from 'vitest';
import { analyseStencil } from '../solver/analysis/lone-stencil.js';
import { Folder } from '../solver/files/import/folder.js';
import { runStudy } from '../solver/drivers/study.js';

export const root = path.resolve(import.meta.dirname, '..');
export const command = path.join(root, 'dist', 'rbf.cjs');

/** `npm run test:long` adds the slow tests. */
export const long = process.env.MODE === 'long';

export function example(name) {
    return readFileSync(path.join(root, 'examples', `${name}.rbf`), 'utf8');
}

export function study(text, options = {}) {
    return runStudy(text, { name: 'test', files: new Folder(path.join(root, 'examples')), ...options }).outcome;
}

/** The last run of a problem that must solve, and meet its expectations, with no message. */
export function solved(text, options = {}) {
    const outcome = study(text, options);
    expect(outcome.diagnostics.map(({ line, message }) => `${line}: ${message}`)).toEqual([]);
    expect(outcome.runs.flatMap(run => run.expectations ?? []).filter(({ holds }) => !holds)).toEqual([]);
    return outcome.runs.at(-1);
}

/** The one error of a problem that must fail, with the text of its line. */
export function refused(text, options = {}) {
    const { status, diagnostics } = study(text, options);
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    expect(errors).toHaveLength(1);
    return { status, message: errors[0].message, line: text.split('\n')[errors[0].line - 1].trim() };
}

/** Points as the language spells them. A number is a point on a line. */
export const spelledPoints = points => `[${points.map(point => (Array.isArray(point) ? `(${point.join(', ')})` : point)).join(', ')}]`;

/** What `rbf stencil` reports of a stencil that must have weights, and its warnings. */
export function weighed(method, operator, points, { compact, dispersion, ...more } = {}) {
    const { report, diagnostics } = analyseStencil({ method, operator, points: spelledPoints(points), compact: compact && spelledPoints(compact), ...more }, dispersion);
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    return { ...report, warnings: diagnostics.map(({ message }) => message) };
}

/** The largest difference, as a share of the largest true value. */
export function gap(found, truth) {
    expect(found).toHaveLength(truth.length);
    return Math.max(...truth.map((value, i) => Math.abs(found[i] - value))) / Math.max(...truth.map(Math.abs));
}

/** Absent where no Python could be had. */
export const python = process.env.RBF_PYTHON;

/** Runs a script that reads JSON and prints JSON. */
export function askPython(script, input) {
    return JSON.parse(execFileSync(python, [path.join(root, 'test', script)], { input: JSON.stringify(input), encoding: 'utf8' }));
}

/** A page of the manual, with a new table under one of its markers. */
export function withTable(page, marker, rows) {
    const lines = [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map(row => `| ${row.join(' | ')} |\n`);
    expect(page).toContain(`<!-- ${marker} -->\n`);
    return page.replace(new RegExp(`(<!-- ${marker} -->\n)(\\|.*\n)*`), (_, start) => start + lines.join(''));
}

/** A folder that is removed after the file's tests. */
export function scratch() {
    const folder = mkdtempSync(path.join(os.tmpdir(), 'rbf-test-'));
    afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
    const at = name => path.join(folder, name);
    return {
        folder, at, files: new Folder(folder),
        write(name, content) {
            writeFileSync(at(name), content);
            return at(name);
        },
        read: name => readFileSync(at(name), 'utf8'),
        rbf: (...args) => spawnSync(process.execPath, [command, ...args], { cwd: folder, encoding: 'utf8' }),
    };
}
