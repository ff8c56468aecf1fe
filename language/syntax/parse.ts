import type { ParseResult } from 'langium';
import { errorAt, startOfFile, type Diagnostic } from '../diagnostic.js';
import type { Model } from './generated/ast.js';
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

export function tokenize(text: string): Token[] {
    return parserServices().Lexer.tokenize(text).tokens;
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
    const whole = checkBrackets(tokens) ? undefined : tryParse(text);
    if (whole?.parserErrors.length === 0) {
        return { model: whole.value, diagnostics: [] };
    }
    // Parsed one by one, each statement gets one message and cannot spoil its neighbours.
    const diagnostics: Diagnostic[] = [];
    for (const statement of splitStatements(tokens)) {
        const diagnostic = checkBrackets(statement) ?? checkStatement(text, statement);
        if (diagnostic && diagnostics.push(diagnostic) === mostErrors) {
            break;
        }
    }
    return { diagnostics: diagnostics.length > 0 ? diagnostics : [errorAt(startOfFile, 'This file cannot be read as a problem.')] };
}

function checkStatement(text: string, tokens: Token[]): Diagnostic | undefined {
    const start = tokens[0].startOffset;
    const result = tryParse(text.slice(start, endOffset(tokens[tokens.length - 1])));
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
