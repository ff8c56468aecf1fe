import type { AstNode, ParseResult } from 'langium';
import type { Position, SourceRange } from '../diagnostic.js';
import type { Model } from './generated/ast.js';

/** Absent for a statement that overflows the stack. */
type Result = ParseResult<Model> | undefined;

/** Where each statement that was parsed alone stands, in the text that was parsed last. */
const origins = new WeakMap<AstNode, Position>();

/** Turns a range of a statement's syntax into one of its file. */
export function rangeInFile(statement: AstNode, { start, end }: SourceRange): SourceRange {
    const origin = origins.get(statement) ?? { line: 0, character: 0 };
    const moved = ({ line, character }: Position): Position => ({ line: origin.line + line, character: line === 0 ? origin.character + character : character });
    return { start: moved(start), end: moved(end) };
}

/** Statements by their text. Parsing is most of the cost of a check, and a keystroke changes only one of them. */
export class KeptStatements {
    private recent = new Map<string, Result>();
    private older = new Map<string, Result>();
    private characters = 0;

    constructor(private readonly parseAlone: (source: string) => Result) {}

    /** @param statements the text of each, and where it starts */
    parse(statements: { source: string; origin: Position }[]): Result[] {
        // What has not been asked for in a whole generation is let go.
        if (this.characters > 20_000 + 2 * statements.reduce((total, { source }) => total + source.length, 0)) {
            [this.older, this.recent, this.characters] = [this.recent, new Map(), 0];
        }
        const repeats = new Map<string, number>();
        return statements.map(({ source, origin }) => {
            // Nodes are told apart by identity, so a statement that is written twice is parsed twice.
            const repeat = repeats.get(source) ?? 0, key = `${repeat} ${source}`;
            repeats.set(source, repeat + 1);
            if (!this.recent.has(key)) {
                this.recent.set(key, this.older.get(key) ?? this.parseAlone(source));
                this.characters += source.length;
            }
            const result = this.recent.get(key);
            result?.value.statements.forEach(statement => origins.set(statement, origin));
            return result;
        });
    }
}
