import os from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { type MessagePort, Worker } from 'node:worker_threads';
import { makeCalls, type Order } from '../algebra/calls.js';
import type { Kernels } from '../algebra/kernels.js';
import type { Machine } from '../algebra/machine.js';
import { Petsc } from './petsc.js';

/** Unasked. More threads than this only wait for memory. */
const mostThreads = 16;

/** All that a helper thread does. It starts from this function's text, far sooner than the whole solver could load. */
function help(port: MessagePort, thread: number, make: typeof makeCalls): void {
    let held: { space: number; kernels: Kernels } | undefined;
    // A memory is freed only when every thread has let go of it, and an idle thread never collects.
    const release = (): void => {
        held = undefined;
        globalThis.gc?.();
    };
    const idle = setTimeout(release, 200);
    port.on('message', (order: Order) => {
        if (Atomics.load(order.counters, 0) * 12 < order.records.length) {
            if (order.memory.buffer.byteLength < order.bytes) {
                // Brings this thread's idea of the size up to date.
                order.memory.grow(0);
            }
            if (held?.space !== order.space) {
                release();
                held = { space: order.space, kernels: new WebAssembly.Instance(order.module, { env: { memory: order.memory } }).exports as unknown as Kernels };
            }
            make(held.kernels, order, thread);
        }
        idle.refresh();
    });
}

/** They serve one study after another. */
const helpers: (Worker | undefined)[] = [];
let collector: (() => void) | undefined;

/** Threads that start later have `gc` too. Electron may forbid new flags, and is given this one when the service starts. */
function exposeCollector(): () => void {
    if (!collector && !globalThis.gc && !process.versions.electron) {
        setFlagsFromString('--expose-gc');
        collector = runInNewContext('gc') as () => void;
    }
    return collector ??= () => globalThis.gc?.();
}

/** The threads and the memory of this process. A helper starts when it first has work. */
export function nodeMachine(threads = Math.min(os.availableParallelism(), mostThreads), launcher?: string): Machine {
    const petsc = new Petsc(launcher);
    const started = (thread: number): Worker => {
        exposeCollector();
        const worker = new Worker(`(${help})(require('node:worker_threads').parentPort, ${thread}, ${makeCalls})`, { eval: true, execArgv: [] });
        // The calls that a helper does not take are made by the others, so one that cannot start does no harm.
        worker.on('error', () => undefined).unref();
        return worker;
    };
    return {
        threads: Math.min(threads, 4 * mostThreads),
        send: (helper, order) => (helpers[helper] ??= started(helper)).postMessage(order),
        // What other programs hold can be swapped out, so only the whole counts.
        freeBytes: () => Math.min(os.totalmem(), process.constrainedMemory() || Infinity) - process.memoryUsage.rss(),
        tidy: () => exposeCollector()(),
        petsc: (pattern, fault) => petsc.factorsFor(pattern, fault),
        close: () => petsc.close(),
    };
}
