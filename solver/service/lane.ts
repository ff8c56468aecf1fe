import { Worker } from 'node:worker_threads';

/** Milliseconds. After a long solve a worker holds much memory, so it waits only a while for questions about it. */
const [longSolve, longestWait] = [5000, 300_000];

/** Keeps one worker ready, with what it has learnt. A job that comes while that one is busy gets another. */
export class Lane {
    private idle?: Worker;
    private timer?: NodeJS.Timeout;
    private readonly heavy = new WeakSet<Worker>();

    constructor(private readonly file: string) {}

    prepare(): Worker {
        return this.idle ??= new Worker(this.file, { resourceLimits: { maxOldGenerationSizeMb: 4096 } });
    }

    take(): Worker {
        const worker = this.prepare();
        clearTimeout(this.timer);
        this.idle = undefined;
        return worker;
    }

    giveBack(worker: Worker, milliseconds: number): void {
        clearTimeout(this.timer);
        void this.idle?.terminate();
        this.idle = worker;
        if (milliseconds > longSolve || this.heavy.has(worker)) {
            this.heavy.add(worker);
            this.timer = setTimeout(() => this.discard(this.take()), longestWait);
        }
    }

    discard(worker: Worker): void {
        void worker.terminate();
        this.prepare();
    }
}
