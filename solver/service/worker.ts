import { parentPort } from 'node:worker_threads';
import { runStudy } from '../drivers/study.js';
import { writeExports } from '../files/exports.js';
import type { Outcome, Progress, SolveRequest } from '../protocol.js';

export type WorkerMessage = { kind: 'progress'; progress: Progress } | { kind: 'writing' } | { kind: 'outcome'; outcome: Outcome };

/** Milliseconds between reports of progress. */
const leastPause = 50;

export function work(): void {
    const send = (message: WorkerMessage): void => parentPort?.postMessage(message);
    parentPort?.on('message', async ({ text, name, exports }: SolveRequest) => {
        let lastSent = -Infinity;
        const study = runStudy(text, {
            name,
            plots: 'all',
            onProgress: progress => {
                if (performance.now() - lastSent >= leastPause) {
                    send({ kind: 'progress', progress });
                    lastSent = performance.now();
                }
            },
        });
        send({ kind: 'writing' });
        await writeExports(study, exports);
        send({ kind: 'outcome', outcome: study.outcome });
    });
}
