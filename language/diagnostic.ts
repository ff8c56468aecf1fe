/** A place in the text, counted from 0. */
export interface Position {
    line: number;
    character: number;
}

export interface SourceRange {
    start: Position;
    end: Position;
    /** The flag that supplied the text, when it did not come from the file. */
    flag?: string;
}

export interface Diagnostic {
    severity: 'error' | 'warning';
    message: string;
    range: SourceRange;
    /** Names the kind of fault, for programs such as quick fixes. */
    code?: string;
}

export const startOfFile: SourceRange = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

export function errorAt(range: SourceRange, message: string, code?: string): Diagnostic {
    return { severity: 'error', message, range, code };
}

export function hasErrors(diagnostics: readonly { severity: string }[]): boolean {
    return diagnostics.some(diagnostic => diagnostic.severity === 'error');
}

/** In the order of the text, each once. */
export function tidyDiagnostics(diagnostics: Diagnostic[]): Diagnostic[] {
    const unique = new Map(diagnostics.map(item => [`${item.range.start.line}:${item.range.start.character}:${item.message}`, item]));
    return [...unique.values()].sort((a, b) => a.range.start.line - b.range.start.line || a.range.start.character - b.range.start.character);
}

export function startTogether({ start: a }: SourceRange, { start: b }: SourceRange): boolean {
    return a.line === b.line && a.character === b.character;
}
