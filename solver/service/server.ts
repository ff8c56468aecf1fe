import { createMessageConnection, IPCMessageReader, IPCMessageWriter, ResponseError, type CancellationToken } from 'vscode-jsonrpc/node.js';
import type { AskRequest, ServiceMethods, SolveRequest } from '../protocol.js';
import { Lane } from './lane.js';
import type { WorkerMessage } from './worker.js';

const methods: ServiceMethods = { solve: 'rbf/solve', ask: 'rbf/ask', progress: 'rbf/progress' };
/** The codes that the Language Server Protocol gives these. */
const [cancelled, failed] = [-32800, -32803];

export function serve(workerFile: string): void {
    const connection = createMessageConnection(new IPCMessageReader(process), new IPCMessageWriter(process));
    // Previews have a worker of their own, so that they neither wait for a solve nor displace what it keeps.
    const [solves, previews] = [new Lane(workerFile), new Lane(workerFile)];
    solves.prepare();

    const handle = (request: SolveRequest | AskRequest, token: CancellationToken): Promise<unknown> => new Promise((resolve, reject) => {
        const lane = 'question' in request && request.question.kind === 'preview' ? previews : solves, worker = lane.take(), start = performance.now();
        const release = (reusable: boolean): void => {
            listening.dispose();
            worker.off('message', onMessage).off('error', onError);
            return reusable ? lane.giveBack(worker, performance.now() - start) : lane.discard(worker);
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
