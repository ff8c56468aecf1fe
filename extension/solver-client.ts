import { fork, type ChildProcess } from 'node:child_process';
import { createMessageConnection, IPCMessageReader, IPCMessageWriter, CancellationToken, type MessageConnection } from 'vscode-jsonrpc/node.js';
import type { Progress, Question, Questions, ServiceMethods, Solved, SolveRequest, Subject } from '../solver/protocol.js';

const methods: ServiceMethods = { solve: 'rbf/solve', ask: 'rbf/ask', progress: 'rbf/progress' };

export interface Listener {
    onProgress?(progress: Progress): void;
    token?: CancellationToken;
}

interface Service {
    process: ChildProcess;
    connection: MessageConnection;
    /** Fails, with the cause, when the process ends. */
    death: Promise<never>;
}

/** Talks to the solver service, and starts another whenever the last has died. */
export class SolverClient {
    private service?: Service;
    private readonly listeners = new Map<number, Listener['onProgress']>();
    private lastJob = 0;

    constructor(private readonly script: string) {}

    start(): Service {
        return this.service ??= this.spawn();
    }

    solve(request: Omit<SolveRequest, 'job'>, listener: Listener): Promise<Solved> {
        return this.send(methods.solve, request, listener);
    }

    ask<Kind extends keyof Questions>(subject: Subject, question: Question<Kind>, listener: Listener = {}): Promise<Questions[Kind]['answer']> {
        return this.send(methods.ask, { ...subject, question }, listener);
    }

    dispose(): void {
        this.service?.process.kill();
    }

    /** Fails if it is cancelled or the service dies. */
    private async send<Answer>(method: string, request: object, { onProgress, token = CancellationToken.None }: Listener): Promise<Answer> {
        const { connection, death } = this.start();
        const job = ++this.lastJob;
        this.listeners.set(job, onProgress);
        try {
            return await Promise.race([connection.sendRequest<Answer>(method, { ...request, job }, token), death]);
        } finally {
            this.listeners.delete(job);
        }
    }

    private spawn(): Service {
        // Only this serialisation keeps typed arrays and NaN.
        const child = fork(this.script, { serialization: 'advanced', execArgv: ['--expose-gc'], stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
        const connection = createMessageConnection(new IPCMessageReader(child), new IPCMessageWriter(child));
        let log = '';
        child.stderr?.on('data', chunk => { log = (log + chunk).slice(-4000); });
        const death = new Promise<never>((_, reject) => {
            const end = (cause: string): void => {
                this.service = this.service?.process === child ? undefined : this.service;
                reject(new Error(cause));
            };
            child.on('error', error => end(error.message)).on('exit', (code, signal) => end(/memory/i.test(log) ? 'it ran out of memory'
                : signal === 'SIGKILL' ? 'the system killed it, perhaps for lack of memory' : `it ended with ${signal ?? `status ${code}`}`));
        });
        // With no solve waiting, a death needs no word.
        death.catch(() => undefined);
        connection.onNotification(methods.progress, (progress: Progress & { job: number }) => this.listeners.get(progress.job)?.(progress));
        connection.listen();
        return { process: child, connection, death };
    }
}
