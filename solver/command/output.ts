import type { Outcome, ReportedDiagnostic } from '../protocol.js';

export const exitStatuses: Record<Outcome['status'], number> = { 'done': 0, 'expectation-failed': 1, 'bad-input': 2, 'failed': 3 };

/** Keeps a file's text from driving the terminal. */
export function printable(text: string): string {
    return text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');
}

export function diagnosticLines(file: string, diagnostics: readonly ReportedDiagnostic[]): string {
    return printable(diagnostics.map(({ line, column, severity, message }) => `${file}:${line}:${column}: ${severity}: ${message}\n`).join(''));
}

/** The four keys that the JSON promises. */
export function publicDiagnostic({ severity, line, column, message }: ReportedDiagnostic): object {
    return { severity, line, column, message };
}

export function printJson(content: object): void {
    process.stdout.write(`${JSON.stringify({ format: 1, ...content }, undefined, 2)}\n`);
}

/** For a fault that belongs to no line. */
export function faultOfFile(message: string): ReportedDiagnostic {
    return { severity: 'error', line: 1, column: 1, message, endLine: 1, endColumn: 1 };
}

export function printBadCall(message: string): void {
    printJson({ diagnostics: [publicDiagnostic(faultOfFile(message))], runs: [] });
}
