import { expect, test } from 'vitest';
import { ProgressBar } from '../../solver/command/progress-bar.js';
import { scratch } from '../support.js';

const { write, rbf } = scratch();
const rod = `problem "Rod à 20 °C"
param q = 8
domain interval(x: 0..1)
unknown u
equation -dxx(u) = q
on boundary: u = 0
exact u = q * x * (1 - x) / 2
report peak = maximum(u)
expect peak = 1 within 1e-6
`;
write('rod.rbf', rod);
write('typo.rbf', rod.replace('= q\n', '= qq\n'));
write('free.rbf', rod.replace('boundary: u', 'boundary: dn(u)'));
const json = (...args) => JSON.parse(rbf(...args, '--json').stdout);

test('the JSON has the promised keys', () => {
    const number = expect.any(Number);
    expect(json('solve', 'rod.rbf')).toEqual({
        format: 1, problem: 'Rod à 20 °C', diagnostics: [],
        runs: [{
            parameters: { q: 8 }, method: expect.stringMatching(/^rbffd\(kernel: phs\(3\), degree: \d+, stencil: \d+\)$/),
                layout: expect.stringMatching(/^scattered/),
            nodes: number, unknowns: number, reports: { peak: expect.closeTo(1, 8) },
            errors: { u: { max: number, rms: number, relative: number } }, estimates: { u: { max: number }, peak: { max: number } },
            expectations: [{ text: 'peak = 1 within 1e-6', holds: true }],
            seconds: { nodes: number, weights: number, solve: number, total: number }, warnings: [],
        }],
    });
});

test.each([
    [0, 'solve rod.rbf'], [0, 'solve rod.rbf --threads 2'], [0, 'check rod.rbf'], [1, 'solve rod.rbf --set q=1'],
    [2, 'solve typo.rbf'], [2, 'check rod.rbf typo.rbf'], [2, 'solve absent.rbf'], [2, 'solve rod.rbf --set p=1'], [2, 'solve rod.rbf --set q=abc'],
    [2, 'solve rod.rbf --method nothing'], [2, 'solve rod.rbf --export a.xyz'], [2, 'solve rod.rbf --shard 3/2'], [2, 'solve rod.rbf --what'],
    [3, 'solve free.rbf'], [3, 'solve rod.rbf --nodes scattered(count:1e8)'],
])('exit status %i, and one JSON object, for %s', (status, call) => {
    const result = rbf(...call.split(' '), '--json');
    expect(result.status).toBe(status);
    expect(JSON.parse(result.stdout).diagnostics.length > 0).toBe(status > 1);
    expect(result.stderr).not.toMatch(/^\s+at /m);
});

test('flags replace statements', () => {
    const [run] = json('solve', 'rod.rbf', '--set', 'q=16', '--method', 'rbffd(degree: 3)', '--nodes', 'grid(points: 21)').runs;
    expect(run).toMatchObject({ nodes: 21, method: expect.stringContaining('degree: 3'), reports: { peak: expect.closeTo(2, 8) } });
});

test('shards cover a sweep once', () => {
    write('sweep.rbf', `${rod} sweep q in [1, 2, 3, 4, 8]`);
    expect([1, 2, 3].flatMap(index => json('solve', 'sweep.rbf', '--shard', `${index}/3`).runs.map(run => run.parameters.q))).toEqual([1, 2, 3, 4, 8]);
});

test('people get a summary, and diagnostics as FILE:LINE:COLUMN', () => {
    expect(rbf('solve', 'rod.rbf')).toMatchObject({ stdout: expect.stringMatching(/^Rod à 20 °C\n[^]*peak +1( ± \S+)?\n[^]*holds/), stderr: '' });
    expect(rbf('check', 'typo.rbf').stdout).toMatch(/^typo\.rbf:5:20: error: Unknown name 'qq'/);
});

test.each([
    ['a byte-order mark and Windows line ends', Buffer.from(`\uFEFF${rod.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\uFEFF${rod}`, 'utf16le')],
    ['Windows-1252', Buffer.from(rod, 'latin1')],
])('a file with %s reads the same', (_, bytes) => {
    write('saved.RBF', bytes);
    expect(json('solve', 'saved.RBF')).toMatchObject({ problem: 'Rod à 20 °C', diagnostics: [] });
});

test.each([[true, /\[#{12}-{12}\] 50% Run 2 of 3: Solving/], [false, /^$/]])('the progress bar, on a terminal: %s', (isTTY, wanted) => {
    let written = '';
    new ProgressBar({ isTTY, columns: 80, write: text => (written += text) }).show({ run: 2, runs: 3, phase: 'Solving', share: 0.5 });
    expect(written).toMatch(wanted);
});
