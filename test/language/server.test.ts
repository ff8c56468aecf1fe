import { spawn } from 'node:child_process';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createMessageConnection } from 'vscode-jsonrpc/node.js';
import { command } from '../support.js';

const server = spawn(process.execPath, [command, 'lsp', '--stdio']);
const connection = createMessageConnection(server.stdout, server.stdin);
const waiting = new Map();
const head = 'param film = 750 // cooling\nregion plate = rectangle(x: 0..1, y: 0..1)\nregion hole = disk((0.5, 0.5), 0.1)\ndomain plate - hole\nunknown T\n';

beforeAll(async () => {
    connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => waiting.get(uri)?.(diagnostics));
    connection.listen();
    await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
    await connection.sendNotification('initialized', {});
});
afterAll(() => server.kill());

/** Opens the head and one more line, whose `|` is the cursor. */
async function open(line) {
    const uri = `untitled:case-${waiting.size}`;
    const published = new Promise(resolve => waiting.set(uri, resolve));
    await connection.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId: 'rbf', version: 1, text: head + line.replace('|', '') } });
    const ask = method => connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position: { line: 5, character: line.indexOf('|') } });
    return { ask, diagnostics: await published };
}

test('faults are published where they stand', async () => {
    const { diagnostics } = await open('equation laplace(T) = flim');
    expect(diagnostics).toMatchObject([{ severity: 1, message: expect.stringContaining("'film'"), range: { start: { line: 5, character: 22 } } }]);
});

test.each([
    ['equ|', ['equation', 'on'], ['film', 'sin']],
    ['equation div(|', ['T', 'film', 'grad', 'x'], ['equation', 'z', 'hole']],
    ['on |', ['left', 'hole', 'boundary', 'rest'], ['film']],
    ['on plate.|', ['left', 'top'], ['hole', 'x']],
    ['method |', ['rbffd'], ['scattered', 'film']],
    ['method rbffd(degree: 4, |', ['kernel', 'stencil'], ['degree']],
    ['method rbffd(kernel: |', ['phs'], ['sin']],
    ['nodes |', ['scattered', 'grid'], ['rbffd']],
    ['report q = integral(T, over: |', ['hole', 'segment'], ['film']],
    ['sweep |', ['film'], ['T']],
    ['// pl|', [], ['plot']],
])('completion at %s', async (line, offered, withheld) => {
    const labels = (await (await open(line)).ask('completion')).items.map(item => item.label);
    expect(labels).toEqual(expect.arrayContaining(offered));
    expect(labels.filter(label => withheld.includes(label))).toEqual([]);
});

test.each([['equation lap|lace(T) = 0', 'Laplacian'], ['let a = fi|lm', 'param film = 750'], ['method rbffd(deg|ree: 4)', 'polynomials']])('hover at %s', async (line, help) => {
    expect((await (await open(line)).ask('hover')).contents.value).toContain(help);
});

test.each([['let a = fi|lm', 0], ['on ho|le: T = 0', 2], ['plot T|', 4]])('definition at %s', async (line, target) => {
    expect((await (await open(line)).ask('definition'))[0].targetRange.start.line).toBe(target);
});
