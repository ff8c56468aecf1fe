import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { available } from '../../language/catalogue/index.js';
import { long, root, study, withTable } from '../support.js';
import { kinds } from './kinds.js';

/**
 * Every method of the catalogue needs a row, on few nodes so that the test is quick. `error` is what it must reach on them, and
 * `looser` names the kinds for which that is less. `warned` names those that it runs only with a warning.
 */
const rows = [
    { method: 'rbffd', nodes: 'scattered(count: 400, grading: false)', error: 1e-5, looser: { 'Wave': 2e-4, '3D': 5e-4 } },
    { method: 'rbffd(kernel: gaussian(1), degree: none)', nodes: 'scattered(count: 250, grading: false)', error: 1e-4, looser: { 'Wave': 1e-3, 'Transport': 2e-3, '3D': 1e-2 } },
    { method: 'hfd', nodes: 'scattered(count: 250, grading: false)', error: 1e-4 },
    { method: 'hfd', nodes: 'grid(points: 21)', label: 'on a grid', error: 1e-4 },
    { method: 'fd', nodes: 'grid(points: 21)', error: 1e-4 },
    { method: 'fd(compact: true)', nodes: 'grid(points: 21)', error: 5e-5 },
    { method: 'hermite_fd', nodes: 'grid(points: 21)', error: 1e-4 },
    { method: 'kansa', nodes: 'scattered(count: 150, grading: false)', error: 1e-4, looser: { 'Curved': 3e-4, 'Wave': 3e-4, 'Transport': 3e-4, '3D': 3e-4 } },
    { method: 'irbf_global', nodes: 'grid(points: 15)', error: 5e-4, looser: { 'Curved': 3e-3, 'Wave': 1e-3 } },
    { method: 'irbf_global', nodes: 'scattered(count: 200, grading: false)', label: 'on scattered nodes', error: 1e-3, looser: { 'Curved': 5e-3, 'Transport': 1e-2 }, warned: ['Transient', 'Wave', 'Modes'] },
    { method: 'irbf_network', nodes: 'grid(points: 11)', error: 2e-4, looser: { 'Curved': 1e-2 } },
    { method: 'irbf_line', nodes: 'grid(points: 21)', error: 7e-4 },
    { method: 'irbf_local', nodes: 'grid(points: 21)', error: 2e-4, looser: { 'Transport': 5e-4 } },
    { method: 'irbf_compact', nodes: 'grid(points: 21)', error: 1e-4, looser: { 'Curved': 1e-3 } },
    { method: 'irbf_high', nodes: 'grid(points: 21)', error: 1e-6, looser: { 'Wave': 5e-4, 'Transport': 2e-4 } },
    { method: 'irbf_biharmonic', nodes: 'grid(points: 21)', error: 1e-7 },
    { method: 'irbf_combined', nodes: 'grid(points: 21)', error: 1e-5, looser: { 'Transport': 5e-4 } },
    { method: 'irbf_element', nodes: 'grid(points: 31)', error: 1e-2 },
    { method: 'irbf_element(compact: true)', nodes: 'grid(points: 31)', error: 1e-2 },
    { method: 'irbf_element(form: volume)', nodes: 'grid(points: 21)', error: 6e-3 },
    { method: 'fd(form: volume)', nodes: 'grid(points: 21)', error: 5e-4 },
    { method: 'irbf_line(form: volume)', nodes: 'grid(points: 15)', error: 1e-3 },
    { method: 'irbf_compact(form: volume)', nodes: 'grid(points: 15)', error: 1e-3 },
    { method: 'multiscale', nodes: 'grid(points: 21)', error: 6e-3 },
];
const nodesIn = { '1D': { grid: 'grid(points: 61)', scattered: 'scattered(count: 60)' }, '3D': { grid: 'grid(points: 8)', scattered: 'scattered(count: 250, grading: false)' } };
const refusals = new Map();

describe.each(rows)('$method on $nodes', row => {
    // The short run takes every fifth cell, along diagonals, so that each method and each kind is met several times.
    test.each(Object.keys(kinds).filter((_, k) => long || (k + rows.indexOf(row)) % 5 === 0))('%s', kind => {
        const nodes = nodesIn[kind]?.[row.nodes.split('(')[0]] ?? row.nodes;
        const { status, diagnostics, runs: [run] } = study(kinds[kind], { overrides: { method: [row.method], nodes } });
        if (status === 'bad-input') {
            expect(diagnostics).toMatchObject([{ code: 'method', message: expect.stringMatching(/can be solved by '/) }]);
            refusals.set(row, { ...refusals.get(row), [kind]: /' ([^.]+)\./.exec(diagnostics[0].message)[1] });
            return;
        }
        if (row.warned?.includes(kind)) {
            expect(diagnostics[0].message).toMatch(/false modes/);
            refusals.set(row, { ...refusals.get(row), [kind]: 'runs, with a warning of false modes' });
            return;
        }
        expect(diagnostics.map(({ message }) => message)).toEqual([]);
        expect(run.method.split('(')[0]).toBe(row.method.split('(')[0]);
        expect(run.reports?.miss ?? Math.max(...Object.values(run.errors).map(({ max }) => max))).toBeLessThan(row.looser?.[kind] ?? row.error);
        refusals.set(row, { ...refusals.get(row), [kind]: '' });
    });
});

test('every method has a row', () => {
    expect(new Set(rows.map(({ method }) => method.split('(')[0]))).toEqual(new Set(available('method').map(({ name }) => name)));
});

test.runIf(long)("the manual's table is what happened", async () => {
    const cells = rows.map(row => {
        const results = Object.entries(refusals.get(row) ?? {}), refused = results.filter(([, reason]) => reason);
        expect(results).toHaveLength(Object.keys(kinds).length);
        const name = [`\`${row.method}\``, row.label].filter(Boolean).join(' ');
        if (refused.length > results.length / 2) {
            return [name, results.filter(([, reason]) => !reason).map(([kind]) => kind).join(', '), `The others: it ${refused[0][1]}.`];
        }
        return [name, refused.length === 0 ? 'all' : 'all the others',
            refused.map(([kind, reason]) => `${kind}: it ${reason}.`).join(' ') || 'none'];
    });
    const page = path.join(root, 'docs', 'methods.md');
    await expect(withTable(readFileSync(page, 'utf8'), 'what works', [['Method', 'Solved', 'Refused'], ...cells])).toMatchFileSnapshot(page);
});
