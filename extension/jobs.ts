import * as vscode from 'vscode';

/** Milliseconds. Cancelling ends the worker and all that it keeps, so a young job is left to finish. */
const patience = 700;

type Work = (token: vscode.CancellationToken) => Promise<void>;

/** One job at a time. Of those that come meanwhile, only the last is done. */
export class Jobs {
    private running?: { source: vscode.CancellationTokenSource; start: number; done: Promise<void>; timer?: NodeJS.Timeout };
    private next?: Work;

    /** Whether the job under way has been overtaken. */
    get isWaitedOn(): boolean {
        return this.next !== undefined;
    }

    /** Ends when this job, or the one that took its place, has. */
    async run(work: Work): Promise<void> {
        const { running } = this;
        if (running) {
            this.next = work;
            running.timer ??= setTimeout(() => running.source.cancel(), running.start + patience - Date.now());
            await running.done;
            return this.running?.done;
        }
        const source = new vscode.CancellationTokenSource(), done = work(source.token).finally(() => {
            const { next } = this;
            clearTimeout(this.running?.timer);
            this.running = this.next = undefined;
            void (next && this.run(next));
        });
        this.running = { source, done, start: Date.now() };
        return done;
    }

    cancel(): void {
        this.next = undefined;
        this.running?.source.cancel();
    }
}
