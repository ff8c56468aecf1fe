import { dirname } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { runStudy } from '../drivers/study.js';
import { writeExports } from '../files/exports.js';
import { Folder } from '../files/import/folder.js';
import type { Outcome, Progress, SolveRequest } from '../protocol.js';

export type WorkerMessage = { kind: 'progress'; progress: Progress } | { kind: 'writing' } | { kind: 'outcome'; outcome: Outcome };

/** Milliseconds between reports of progress. */
const leastPause = 50;

export function work(): void {
    const send = (message: WorkerMessage): void => parentPort?.postMessage(message);
    parentPort?.on('message', async ({ text, name, path, exports }: SolveRequest) => {
        let lastSent = -Infinity;
        const files = path === undefined ? undefined : new Folder(dirname(path));
        const study = runStudy(text, {
            name, files,
            plots: 'all',
            onProgress: progress => {
                if (performance.now() - lastSent >= leastPause) {
                    send({ kind: 'progress', progress });
                    lastSent = performance.now();
                }
            },
        });
        send({ kind: 'writing' });
        await writeExports(study, exports, path === undefined ? [] : [path, ...files?.inputs ?? []]);
        send({ kind: 'outcome', outcome: study.outcome });
    });
}
