import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect } from 'vitest';
import { runStudy } from '../solver/drivers/study.js';

export const root = path.resolve(import.meta.dirname, '..');
export const command = path.join(root, 'dist', 'rbf.cjs');

export function example(name) {
    return readFileSync(path.join(root, 'examples', `${name}.rbf`), 'utf8');
}

export function study(text, options = {}) {
    return runStudy(text, { name: 'test', ...options }).outcome;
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

/** A folder that is removed after the file's tests. */
export function scratch() {
    const folder = mkdtempSync(path.join(os.tmpdir(), 'rbf-test-'));
    afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
    const at = name => path.join(folder, name);
    return {
        folder, at,
        write(name, content) {
            writeFileSync(at(name), content);
            return at(name);
        },
        read: name => readFileSync(at(name), 'utf8'),
        rbf: (...args) => spawnSync(process.execPath, [command, ...args], { cwd: folder, encoding: 'utf8' }),
    };
}
