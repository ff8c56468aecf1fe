import type { Progress } from '../protocol.js';

const [cells, leastPause] = [24, 100];
const clearLine = '\r\u001B[K';

/** A line that rewrites itself on a terminal. Elsewhere it is silent. */
export class ProgressBar {
    private lastShown = -Infinity;

    constructor(private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>) {}

    show({ run, runs, phase, share }: Progress): void {
        if (this.stream.isTTY && performance.now() - this.lastShown >= leastPause) {
            const filled = Math.round(share * cells);
            const line = `[${'#'.repeat(filled)}${'-'.repeat(cells - filled)}] ${Math.floor(100 * share)}% ${runs > 1 ? `Run ${run} of ${runs}: ` : ''}${phase}`;
            this.stream.write(clearLine + line.slice(0, (this.stream.columns || 80) - 1));
            this.lastShown = performance.now();
        }
    }

    clear(): void {
        if (this.lastShown > -Infinity) {
            this.stream.write(clearLine);
        }
    }
}
