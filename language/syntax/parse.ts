import type { ParseResult } from 'langium';
import { errorAt, startOfFile, type Diagnostic } from '../diagnostic.js';
import type { Model } from './generated/ast.js';
import { KeptStatements } from './kept.js';
import { parserServices } from './parser.js';
import { checkBrackets, checkComments, explainCharacter, explainParseError } from './syntax-errors.js';
import { endOffset, splitStatements, tokenRange, type Token } from './tokens.js';

/** `model` is absent when there are syntax errors. */
export interface Parsed {
    model?: Model;
    diagnostics: Diagnostic[];
}

const mostErrors = 20;
export const longestFile = 1_000_000;

let kept: KeptStatements | undefined;

/** For an editor, which parses nearly the same text again and again. A model's ranges then hold only until the next parse. */
export function keepStatements(keeps: boolean): void {
    kept = keeps ? new KeptStatements(tryParse) : undefined;
}

export function tokenize(text: string): Token[] {
    return parserServices().Lexer.tokenize(text).tokens;
}

export function tokenizeWithComments(text: string): { tokens: Token[]; comments: Token[] } {
    const { tokens, hidden } = parserServices().Lexer.tokenize(text);
    return { tokens, comments: hidden };
}

export function parse(text: string): Parsed {
    if (text.length > longestFile) {
        return { diagnostics: [errorAt(startOfFile, `A problem file holds at most ${longestFile.toLocaleString('en-US')} characters.`)] };
    }
    const { tokens, errors } = parserServices().Lexer.tokenize(text);
    const comment = checkComments(tokens);
    if (comment || errors.length > 0) {
        const firstOnLine = errors.filter((error, i) => error.line !== errors[i - 1]?.line);
        return { diagnostics: comment ? [comment] : firstOnLine.slice(0, mostErrors).map(error => explainCharacter(text, error)) };
    }
    const whole = kept || checkBrackets(tokens) ? undefined : tryParse(text);
    if (whole?.parserErrors.length === 0) {
        return { model: whole.value, diagnostics: [] };
    }
    // Parsed one by one, each statement gets one message and cannot spoil its neighbours.
    const statements = splitStatements(tokens), unbalanced = statements.map(checkBrackets);
    const sources = statements.map((statement, i) => (unbalanced[i] ? '' : text.slice(statement[0].startOffset, endOffset(statement[statement.length - 1]))));
    const results = kept?.parse(sources.map((source, i) => ({ source, origin: tokenRange(statements[i][0]).start })));
    const diagnostics: Diagnostic[] = [];
    for (const [i, statement] of statements.entries()) {
        const diagnostic = unbalanced[i] ?? checkStatement(statement, results ? results[i] : tryParse(sources[i]));
        if (diagnostic && diagnostics.push(diagnostic) === mostErrors) {
            break;
        }
    }
    if (results && diagnostics.length === 0) {
        return { model: { $type: 'Model', statements: results.flatMap(result => result?.value.statements ?? []) }, diagnostics };
    }
    return { diagnostics: diagnostics.length > 0 ? diagnostics : [errorAt(startOfFile, 'This file cannot be read as a problem.')] };
}

function checkStatement(tokens: Token[], result: ParseResult<Model> | undefined): Diagnostic | undefined {
    const start = tokens[0].startOffset;
    if (!result) {
        return errorAt(tokenRange(tokens[0]), "This statement nests too deeply. Name a part of it with 'let'.");
    }
    const error = result.parserErrors.at(0);
    const index = tokens.findIndex(token => token.startOffset === start + (error?.token.startOffset ?? NaN));
    return error && explainParseError(tokens, index < 0 ? tokens.length : index, error);
}

/** Gives nothing when the text overflows the stack. */
function tryParse(text: string): ParseResult<Model> | undefined {
    try {
        return parserServices().LangiumParser.parse<Model>(text);
    } catch (error) {
        if (error instanceof RangeError) {
            return undefined;
        }
        throw error;
    }
}
