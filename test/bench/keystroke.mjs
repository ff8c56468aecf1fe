// Types into a file of 200 lines through the language server, and times each keystroke to its diagnostics.
import { spawn } from 'node:child_process';
import { setTimeout as pause } from 'node:timers/promises';
import { createMessageConnection } from 'vscode-jsonrpc/node.js';
import { isMain, root } from '../../scripts/run.mjs';

const limit = 50;
/** A quick typist's, in milliseconds. */
const interval = 100;
/** From opening the file to the first key. */
const reading = 2000;
const times = (count, line) => Array.from({ length: count }, (_, i) => line(i));

/** No line is blank or a comment, and every one is used. */
const lines = [
    'problem "A plate with holes and heaters"',
    ...times(60, i => `param q${i} = ${i + 1} in 0..100`),
    ...times(60, i => `let heat${i} = q${i} * exp(-40 * ((x - ${(i % 10) / 5})^2 + (y - ${Math.floor(i / 10) / 5})^2))${i > 0 ? ` + heat${i - 1}` : ''}`),
    ...times(8, i => `region hole${i} = disk(center: (${0.25 + (i % 4) / 2}, ${i < 4 ? 0.25 : 0.75}), radius: 0.08)`),
    `domain rectangle(x: 0..2, y: 0..1) - ${times(8, i => `hole${i}`).join(' - ')}`,
    'unknown T',
    'equation -div((1 + T / 100) * grad(T)) = heat59',
    ...times(8, i => `on hole${i}: -dn(T) = q${i} * (T - 20)`),
    'on rest: T = 20',
    ...times(29, i => `report probe${i} = at(T, (${(i + 1) / 16}, 0.5))`),
    ...times(29, i => `expect probe${i} > 20`),
    'plot T',
];

async function measure() {
    const server = spawn(process.execPath, ['dist/rbf.cjs', 'lsp', '--stdio'], { cwd: root });
    const connection = createMessageConnection(server.stdout, server.stdin), uri = 'untitled:keystroke';
    let arrived;
    connection.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) => arrived(diagnostics));
    connection.listen();
    const timed = async (method, params) => {
        const start = performance.now();
        const diagnostics = await new Promise(resolve => {
            arrived = resolve;
            connection.sendNotification(`textDocument/${method}`, params);
        });
        return { milliseconds: performance.now() - start, isSound: diagnostics.length === 0 };
    };
    try {
        await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
        await connection.sendNotification('initialized', {});
        const opening = await timed('didOpen', { textDocument: { uri, languageId: 'rbf', version: 0, text: lines.join('\n') } });
        if (!opening.isSound || lines.length !== 200) {
            throw new Error('The file must have 200 lines and no fault.');
        }
        await pause(reading);
        const line = lines.findIndex(text => text.startsWith('equation')), strokes = [];
        for (const text of ' + 0.125 * sin(3 * x) * q12 - 273.15 * y^2 / 1000'.repeat(3)) {
            const at = { line, character: lines[line].length + strokes.length };
            await pause(interval);
            strokes.push(await timed('didChange', { textDocument: { uri, version: strokes.length + 1 }, contentChanges: [{ range: { start: at, end: at }, text }] }));
        }
        return { opening, strokes };
    } finally {
        connection.dispose();
        server.kill();
    }
}

export async function keystroke() {
    const { opening, strokes } = await measure();
    console.log(`${'opening 200 lines'.padEnd(26)}${opening.milliseconds.toFixed(0)} ms`);
    // Only a sound text goes through every check, so those keystrokes are counted apart.
    for (const isSound of [true, false]) {
        const sorted = strokes.filter(stroke => stroke.isSound === isSound).map(stroke => stroke.milliseconds).sort((a, b) => a - b);
        const [median, most, worst] = [0.5, 0.95, 1].map(share => sorted[Math.ceil(share * sorted.length) - 1]);
        console.log(`${`keystroke, ${isSound ? 'sound' : 'half typed'}`.padEnd(26)}median ${median.toFixed(0)} ms, 95% ${most.toFixed(0)} ms, worst ${worst.toFixed(0)} ms of ${sorted.length}`
            + `  ${most <= limit ? 'within' : 'MISSES'} ${limit} ms`);
        process.exitCode ||= most <= limit ? 0 : 1;
    }
}

if (isMain(import.meta.url)) {
    await keystroke();
}
