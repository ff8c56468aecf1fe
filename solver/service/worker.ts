import { parentPort } from 'node:worker_threads';
import type { AskRequest, Progress, SolveRequest } from '../protocol.js';
import { Session } from './session.js';

export type WorkerMessage = { kind: 'progress'; progress: Progress } | { kind: 'writing' } | { kind: 'answer'; answer: unknown } | { kind: 'refusal'; message: string };

/** Milliseconds between reports of progress. */
const leastPause = 50;

export function work(): void {
    const send = (message: WorkerMessage): void => parentPort?.postMessage(message);
    let lastSent = -Infinity;
    const session = new Session({
        onWriting: () => send({ kind: 'writing' }),
        onProgress: progress => {
            if (performance.now() - lastSent >= leastPause) {
                send({ kind: 'progress', progress });
                lastSent = performance.now();
            }
        },
    });
    parentPort?.on('message', (request: SolveRequest | AskRequest) => void ('question' in request ? session.ask(request) : session.solve(request))
        .then(answer => send({ kind: 'answer', answer }), ({ message }: Error) => send({ kind: 'refusal', message })));
}
