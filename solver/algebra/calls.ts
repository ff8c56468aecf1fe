import type { Kernels, Workspace } from './kernels.js';
import { machine } from './machine.js';

/** A list of calls, as a helper thread gets it. */
export interface Order {
    /** The same for all orders in one memory. */
    space: number;
    module: WebAssembly.Module;
    memory: WebAssembly.Memory;
    bytes: number;
    names: string[];
    /** For each call: how many must have ended before it starts, its place in `names`, and ten arguments. */
    records: Float64Array;
    /** How many calls have been taken, how many have ended, and whether one has failed. */
    counters: Int32Array;
    /** Where the first thread's own bytes start, and how far apart the threads' are. */
    own: [start: number, step: number];
}

/** A kernel's name and its arguments. */
export type Call = { [Name in keyof Kernels]: [Name, ...Parameters<Kernels[Name]>] }[keyof Kernels];
export type Stages = Call[][];

const recordLength = 12;
const spaceNumbers = new WeakMap<Workspace, number>();
let spaceCount = 0;

/**
 * Takes calls from the list until none is left, and returns when all have ended if this is thread 0.
 * Helpers run its text, so it must name nothing outside itself.
 */
export function makeCalls(kernels: Kernels, { names, records, counters, own }: Order, thread: number, onProgress?: (share: number) => void): void {
    const functions = names.map(name => kernels[name as keyof Kernels] as (...values: number[]) => void), count = records.length / 12;
    const awaitEnded = (wanted: number): void => {
        for (let spins = 0, ended = Atomics.load(counters, 1); ended < wanted; ended = Atomics.load(counters, 1)) {
            if (++spins > 4000) {
                Atomics.wait(counters, 1, ended);
            }
        }
    };
    kernels.useOwnSpace(own[0] + thread * own[1]);
    for (let call = Atomics.add(counters, 0, 1); call < count; call = Atomics.add(counters, 0, 1)) {
        const at = 12 * call;
        awaitEnded(records[at]);
        try {
            functions[records[at + 1]](records[at + 2], records[at + 3], records[at + 4], records[at + 5], records[at + 6],
                records[at + 7], records[at + 8], records[at + 9], records[at + 10], records[at + 11]);
        } catch {
            Atomics.store(counters, 2, 1);
        }
        Atomics.add(counters, 1, 1);
        Atomics.notify(counters, 1);
        try {
            onProgress?.(call / count);
        } catch (error) {
            // The memory may be used again, so no helper must be left at work in it.
            awaitEnded(Math.min(count, Atomics.exchange(counters, 0, count)));
            throw error;
        }
    }
    awaitEnded(thread === 0 ? count : 0);
}

/**
 * Calls of kernels in stages, which a workspace's threads share out. The calls of one stage must not write what another
 * reads or writes. So no digit depends on which thread makes a call, or on how many there are.
 */
export class Calls {
    private readonly names: string[] = [];
    private readonly numbers: number[] = [];
    private records?: Float64Array;
    private earlier = 0;

    /** @param own see `Order.own`, for kernels that need room to work in */
    constructor(private readonly workspace: Workspace, private readonly own: Order['own'] = [0, 0]) {
        spaceNumbers.set(workspace, spaceNumbers.get(workspace) ?? ++spaceCount);
    }

    add(...[name, ...values]: Call): void {
        const place = this.names.includes(name) ? this.names.indexOf(name) : this.names.push(name) - 1;
        this.numbers.push(this.earlier, place, ...values, ...new Array<number>(recordLength - 2 - values.length).fill(0));
        this.records = undefined;
    }

    /** Later calls wait for those so far. */
    endStage(): void {
        this.earlier = this.numbers.length / recordLength;
    }

    /** Adds pieces of work that have nothing to do with each other, after all the calls so far. */
    addSideBySide(pieces: readonly Stages[]): void {
        for (let stage = 0; pieces.some(stages => stage < stages.length); stage++) {
            this.endStage();
            pieces.forEach(stages => stages[stage]?.forEach(call => this.add(...call)));
        }
    }

    /** Sets the helpers to work. The result joins them, and returns when all is done. */
    start(): (onProgress?: (share: number) => void) => void {
        const { workspace, workspace: { threads, module, memory }, names, numbers, own } = this, Buffer = threads > 1 ? SharedArrayBuffer : ArrayBuffer;
        if (!this.records) {
            this.records = new Float64Array(new Buffer(8 * numbers.length));
            this.records.set(numbers);
        }
        const order = { space: spaceNumbers.get(workspace) as number, module, memory, bytes: memory.buffer.byteLength, names, records: this.records, counters: new Int32Array(new Buffer(12)), own };
        for (let helper = 1; helper < Math.min(threads, machine().threads, numbers.length / recordLength); helper++) {
            machine().send(helper, order);
        }
        return onProgress => {
            makeCalls(workspace.kernels, order, 0, onProgress);
            if (Atomics.load(order.counters, 2) !== 0) {
                throw new Error(`One of the kernels ${names.join(', ')} failed.`);
            }
        };
    }

    run(onProgress?: (share: number) => void): void {
        this.start()(onProgress);
    }
}
