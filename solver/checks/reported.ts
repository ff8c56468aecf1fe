import { tidyDiagnostics, type Diagnostic } from '../../language/index.js';
import type { ReportedDiagnostic } from '../protocol.js';

/** Diagnostics as the command and the editor give them. */
export function reported(diagnostics: Diagnostic[]): ReportedDiagnostic[] {
    return tidyDiagnostics(diagnostics).map(({ severity, message, code, range: { start, end, flag } }) => ({
        severity, line: start.line + 1, column: start.character + 1, message: flag ? `${flag}: ${message}`
            : message, endLine: end.line + 1, endColumn: end.character + 1, code,
    }));
}
