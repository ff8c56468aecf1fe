import { Worker } from 'node:worker_threads';
import { createMessageConnection, IPCMessageReader, IPCMessageWriter, ResponseError, type CancellationToken } from 'vscode-jsonrpc/node.js';
import type { AskRequest, ServiceMethods, SolveRequest } from '../protocol.js';
import type { WorkerMessage } from './worker.js';

const methods: ServiceMethods = { solve: 'rbf/solve', ask: 'rbf/ask', progress: 'rbf/progress' };
/** The codes that the Language Server Protocol gives these. */
const [cancelled, failed] = [-32800, -32803];
/** Milliseconds. After a long solve a worker holds much memory, so it waits only a while for questions about it. */
const [longSolve, longestWait] = [5000, 300_000];

export function serve(workerFile: string): void {
    const connection = createMessageConnection(new IPCMessageReader(process), new IPCMessageWriter(process));
    const startWorker = (): Worker => new Worker(workerFile, { resourceLimits: { maxOldGenerationSizeMb: 4096 } });
    // Previews have a worker of their own, so that they neither wait for a solve nor displace what it keeps.
    const idle = new Map<string, { worker: Worker; timer?: NodeJS.Timeout }>([['solve', { worker: startWorker() }]]);

    const handle = (request: SolveRequest | AskRequest, token: CancellationToken): Promise<unknown> => new Promise((resolve, reject) => {
        const lane = 'question' in request && request.question.kind === 'preview' ? 'preview' : 'solve', { worker, timer } = idle.get(lane) ?? { worker: startWorker() }, start = performance.now();
        clearTimeout(timer);
        idle.delete(lane);
        const replace = (): void => {
            void worker.terminate();
            idle.set(lane, idle.get(lane)?.worker === worker ? { worker: startWorker() } : idle.get(lane) ?? { worker: startWorker() });
        };
        const release = (reusable: boolean): void => {
            listening.dispose();
            worker.off('message', onMessage).off('error', onError);
            if (reusable) {
                clearTimeout(idle.get(lane)?.timer);
                void idle.get(lane)?.worker.terminate();
                idle.set(lane, { worker, timer: timer || performance.now() - start > longSolve ? setTimeout(replace, longestWait) : undefined });
            } else {
                replace();
            }
        };
        const stop = (code: number, message: string, reusable = false): void => {
            release(reusable);
            reject(new ResponseError(code, message));
        };
        const onError = (error: Error): void => stop(failed, /memory/i.test(error.message) ? 'it ran out of memory' : error.message);
        const onMessage = (message: WorkerMessage): void => {
            if (message.kind === 'progress') {
                void connection.sendNotification(methods.progress, { ...message.progress, job: request.job });
            } else if (message.kind === 'writing') {
                // Stopping now would leave drafts of files behind.
                listening.dispose();
            } else if (message.kind === 'refusal') {
                stop(failed, message.message, true);
            } else {
                release(true);
                resolve(message.answer);
            }
        };
        const listening = token.onCancellationRequested(() => stop(cancelled, 'Cancelled'));
        worker.on('message', onMessage).on('error', onError).postMessage(request);
    });
    [methods.solve, methods.ask].forEach(method => connection.onRequest(method, handle));
    process.on('disconnect', () => process.exit());
    connection.listen();
}
