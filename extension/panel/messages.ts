import type { Comparison, NodePlot, Question, ReportedDiagnostic, Solved } from '../../solver/protocol.js';

/** How what the panel shows stands to the file. */
export type Status = { kind: 'current'; text?: string } | { kind: 'solving'; text: string; share: number } | { kind: 'stale'; text: string };

export type Tab = 'results' | 'error' | 'domain' | 'study';
export type StudyKind = 'convergence' | 'methods';

/** All that a panel shows. */
export interface Shown {
    source: string;
    status: Status;
    tab: Tab;
    live: boolean;
    /** The last solve that gave a run. */
    solved?: Solved;
    /** Those of a later one that gave none. */
    faults: ReportedDiagnostic[];
    /** The values that sliders have put in place of the file's. */
    moved: Record<string, number>;
    preview?: NodePlot;
    comparison?: Comparison;
    /** That of the cursor. */
    line?: number;
}

/** What has changed, or the reply to a question. */
export type ToPanel = Partial<Shown> & { reply?: { id: number; answer?: unknown; refusal?: string } };

export type FromPanel = { kind: 'ready' | 'cancel' | 'solve' | 'export' | 'write' | 'live' | StudyKind }
    | { kind: 'reveal'; line: number; column: number }
    | { kind: 'tab'; tab: Tab }
    | { kind: 'slide'; name: string; value: number; settled: boolean }
    | { kind: 'ask'; id: number; question: Question<'solid' | 'stencil'> };
