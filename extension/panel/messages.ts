import type { Outcome } from '../../solver/protocol.js';

/** How what the panel shows stands to the file. */
export type Status = { kind: 'current' } | { kind: 'solving'; text: string; share: number } | { kind: 'stale'; text: string };

export interface ToPanel {
    status: Status;
    /** Absent when only the status has changed. */
    outcome?: Outcome;
}

export type FromPanel = { kind: 'ready' } | { kind: 'cancel' } | { kind: 'solve' } | { kind: 'reveal'; line: number; column: number };
