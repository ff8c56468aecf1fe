import { Worker } from 'node:worker_threads';
import { createMessageConnection, IPCMessageReader, IPCMessageWriter, ResponseError, type CancellationToken } from 'vscode-jsonrpc/node.js';
import type { Outcome, ServiceMethods, SolveRequest } from '../protocol.js';
import type { WorkerMessage } from './worker.js';

const methods: ServiceMethods = { solve: 'rbf/solve', progress: 'rbf/progress' };
/** The codes that the Language Server Protocol gives these. */
const [cancelled, failed] = [-32800, -32803];
/** A worker that has done a small solve is warm and is kept. After a long one it holds much memory, and is not. */
const longestKept = 5000;

export function serve(workerFile: string): void {
    const connection = createMessageConnection(new IPCMessageReader(process), new IPCMessageWriter(process));
    const startWorker = (): Worker => new Worker(workerFile, { resourceLimits: { maxOldGenerationSizeMb: 4096 } });
    let idle: Worker | undefined = startWorker();

    connection.onRequest(methods.solve, (request: SolveRequest, token: CancellationToken) => new Promise<Outcome>((resolve, reject) => {
        const worker = idle ?? startWorker();
        const start = performance.now();
        idle = undefined;
        const release = (reusable: boolean): void => {
            listening.dispose();
            worker.off('message', onMessage).off('error', onError);
            if (reusable && !idle) {
                idle = worker;
            } else {
                void worker.terminate();
                idle ??= startWorker();
            }
        };
        const stop = (code: number, message: string): void => {
            release(false);
            reject(new ResponseError(code, message));
        };
        const onError = (error: Error): void => stop(failed, /memory/i.test(error.message) ? 'it ran out of memory' : error.message);
        const onMessage = (message: WorkerMessage): void => {
            if (message.kind === 'progress') {
                void connection.sendNotification(methods.progress, { ...message.progress, job: request.job });
            } else if (message.kind === 'writing') {
                // Stopping now would leave drafts of files behind.
                listening.dispose();
            } else {
                release(performance.now() - start < longestKept);
                resolve(message.outcome);
            }
        };
        const listening = token.onCancellationRequested(() => stop(cancelled, 'Cancelled'));
        worker.on('message', onMessage).on('error', onError).postMessage(request);
    }));
    process.on('disconnect', () => process.exit());
    connection.listen();
}
