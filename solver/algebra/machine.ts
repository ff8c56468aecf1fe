import type { Order } from './calls.js';
import type { Factors } from './linear-solver.js';
import type { Pattern } from './sparse.js';

/** Makes what is thrown, from its message. */
export type Fault = (message: string) => Error;

/** What the solver asks of its platform. The command and the service give it `command/node-machine.ts`. */
export interface Machine {
    /** The calling one among them. */
    threads: number;
    /** Has a helper thread, counted from 1, run `makeCalls`. It need not do so soon, or at all. */
    send(helper: number, order: Order): void;
    /** The bytes that the process may still take. */
    freeBytes(): number;
    /** Frees large arrays that are no longer used, which the collector would leave for later. */
    tidy(): void;
    petsc(pattern: Pattern, fault: Fault): Factors;
    /** Ends the programs that a study has started. */
    close(): void;
}

const plain: Machine = {
    threads: 1, send: () => undefined, freeBytes: () => Infinity, tidy: () => undefined, close: () => undefined,
    petsc(_, fault) {
        throw fault("'linear: petsc' needs other programs, which cannot be started from here. Use the 'rbf' command.");
    },
};
let current = plain;

export function machine(): Machine {
    return current;
}

export function onMachine<T>(given: Machine = plain, work: () => T): T {
    const before = current;
    current = given;
    try {
        return work();
    } finally {
        given.close();
        current = before;
    }
}
