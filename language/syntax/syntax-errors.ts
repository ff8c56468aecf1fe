import type { ILexingError, IRecognitionException } from 'chevrotain';
import { limits } from '../catalogue/limits.js';
import { statements } from '../catalogue/statements.js';
import { errorAt, type Diagnostic } from '../diagnostic.js';
import { suggestion } from '../wording.js';
import { endOffset, endsExpression, isKeyword, isName, isStatementKeyword, tokenRange, type Token } from './tokens.js';

const characterHints: [RegExp, string][] = [
    [/^"/, 'This text has no closing ". It must end on the line where it starts.'],
    [/^['‘’“”]/, 'Text goes in straight double quotes, "like this". A derivative is written dx(u).'],
    [/^;/, "Statements do not end in ';'. Remove it."],
    [/^[{}]/, 'Use round brackets to group, and square brackets for a list.'],
    [/^!/, "Write 'not', as in 'not x == 0'."],
    [/^\|/, "Write abs(a) for an absolute value, 'or' between tests, and '+' to join shapes."],
    [/^[–—‐‑]/, "This is a dash, not a minus sign. Write '-'."],
    [/^∂/, 'Write a partial derivative as dx(u), dxy(u) or dt(u), and a normal one as dn(u).'],
    [/^√/, 'Write a square root as sqrt(a).'],
];

export function explainCharacter(text: string, error: ILexingError): Diagnostic {
    const code = text.codePointAt(error.offset) ?? 0;
    const character = String.fromCodePoint(code);
    const shown = /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? `'${character}'` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    const hint = characterHints.find(([pattern]) => pattern.test(character))?.[1] ?? `The character ${shown} has no meaning here.`;
    const start = { line: (error.line ?? 1) - 1, character: (error.column ?? 1) - 1 };
    return errorAt({ start, end: { ...start, character: start.character + character.length } }, hint, 'syntax');
}

export function checkBrackets(tokens: Token[]): Diagnostic | undefined {
    const closers: Record<string, string> = { '(': ')', '[': ']' };
    const open: Token[] = [];
    for (const token of tokens) {
        if (token.image === '(' || token.image === '[') {
            if (open.push(token) > limits.nesting) {
                return at(token, `Brackets nest at most ${limits.nesting} deep. Name a part of this with 'let'.`);
            }
        } else if (token.image === ')' || token.image === ']') {
            const opener = open.pop();
            if (!opener) {
                return at(token, `This '${token.image}' has no opening bracket.`);
            }
            if (closers[opener.image] !== token.image) {
                return at(token, `Expected '${closers[opener.image]}' to close the bracket '${opener.image}', but found '${token.image}'.`);
            }
        }
    }
    const unclosed = open.at(-1);
    return unclosed && at(unclosed, `This bracket '${unclosed.image}' is never closed: a '${closers[unclosed.image]}' is missing.`);
}

/** `/*` reaches the parser as two operators only when nothing closes it. */
export function checkComments(tokens: Token[]): Diagnostic | undefined {
    const slash = tokens.find((token, i) => token.image === '/' && tokens[i + 1]?.image.startsWith('*') && touches(token, tokens[i + 1]));
    return slash && at(slash, "This comment is never closed: a '*/' is missing.");
}

/**
 * Words one statement's parse error.
 * @param index the token that the parser stopped at; the length of `tokens` if they ran out
 */
export function explainParseError(tokens: Token[], index: number, error: IRecognitionException): Diagnostic {
    const found: Token | undefined = tokens[index];
    const previous: Token | undefined = tokens[index - 1];
    const form = statements.find(statement => statement.name === tokens[0].image);
    const wanted = /^Expecting token of type '(?!EOF')(.+?)'/.exec(error.message)?.[1];
    const wantsWord = wanted === 'ID' || (!wanted && !endsExpression(previous));
    const example = form ? ` For example: ${form.example}` : '';

    if (found?.image === '=' && index === 1 && isStatementKeyword(previous) && tokens.length > 2) {
        return at(found, `Something is missing between '${previous.image}' and '='. '${previous.image}' is a keyword, not a name.${example}`);
    }
    if (isKeyword(found) && wantsWord && previous) {
        return at(found, `'${found.image}' is a keyword, so it cannot be used as a name. ${found.image === 'domain' ? "The whole edge of the domain is 'boundary'." : 'Choose another name.'}`);
    }
    if (found && (!previous || (endsExpression(previous) && previous.endLine !== found.startLine && isName(found) && !wanted))) {
        return at(found, explainStatementStart(found, tokens[index + 1]));
    }
    const slip = found && previous && explainSlip(tokens, index, wanted);
    if (slip) {
        return slip;
    }
    const expected = describeWanted(wanted, previous);
    if (!found || (expected && previous.endLine !== found.startLine)) {
        return at(previous, `Expected ${expected ?? 'more'} after '${previous.image}'.${example}`);
    }
    return at(found, expected ? `Expected ${expected}, but found '${found.image}'.${example}` : `'${found.image}' does not belong here.${example}`);
}

function explainStatementStart(word: Token, next: Token | undefined): string {
    const hint = suggestion(word.image, statements.map(statement => statement.name));
    if (isName(word) && next?.image === '=') {
        return `A statement starts with a keyword. To define '${word.image}', write 'param ${word.image} = …' or 'let ${word.image} = …'.`;
    }
    return `'${word.image}' does not start a statement.${hint || " Statements start with a keyword such as 'domain', 'unknown', 'equation' or 'on'."}`;
}

/** The mistakes that come from writing as on paper, or as in another language. */
function explainSlip(tokens: Token[], index: number, wanted: string | undefined): Diagnostic | undefined {
    const [found, previous, keyword] = [tokens[index], tokens[index - 1], tokens[0].image];
    const isNumber = (token: Token): boolean => token.tokenType.name === 'NUMBER';
    const inHeading = ['unknown', 'problem', 'export', 'coordinates']
        .includes(keyword) || (index === 2 && wanted !== undefined && !isNumber(previous) && keyword !== 'equation')
        || (keyword === 'on' && !tokens.slice(0, index).some(token => token.image === ':'));
    if (found.image === '==' && wanted === '=') {
        return at(found, "Write '=' here; '==' is for tests.");
    }
    if (found.image === '=' && wanted === ')' && isName(previous)) {
        return at(found, `Write '${previous.image}:' to name an argument, or '==' to compare.`);
    }
    if (found.image === '=' && keyword === 'on' && wanted === ':' && tokens.some(token => token.image === 'where')) {
        return at(found, "Expected ':' before the condition. In a 'where' test, compare with '=='.");
    }
    if (found.image === '&' || previous.image === '&') {
        return found.image === previous.image ? at(found, "Write 'and' between tests.") : undefined;
    }
    if (found.image === ',' && isNumber(previous) && tokens[index + 1] && isNumber(tokens[index + 1]) && touches(found, tokens[index + 1])) {
        return at(found, `Write decimals with a point: '${previous.image}.${tokens[index + 1].image}'.`);
    }
    if (keyword === 'unknown' && isName(found) && isName(previous)) {
        return at(found, `Put ',' between '${previous.image}' and '${found.image}', or ':' before a type.`);
    }
    if (inHeading || !endsExpression(previous) || previous.endLine !== found.startLine || !(isName(found) || isNumber(found) || found.image === '(')) {
        return undefined;
    }
    const range = tokenRange(previous, found);
    if (isNumber(previous) && isNumber(found)) {
        return errorAt(range, `Two numbers stand side by side. Put an operator or ',' between '${previous.image}' and '${found.image}'; a range is written 0..1.`, 'syntax');
    }
    const call = isName(previous) && found.image !== '(' ? `, or '${previous.image}(${found.image})' to apply a function` : '';
    return errorAt(range, `An operator is missing. Write '${previous.image} * ${found.image}' to multiply${call}.`, 'missing-operator');
}

function describeWanted(wanted: string | undefined, previous: Token | undefined): string | undefined {
    if (wanted === undefined) {
        return endsExpression(previous) ? undefined : 'an expression';
    }
    const descriptions: Record<string, string> = { ID: 'a name', STRING: 'text in double quotes', ')': "',' or ')'", ']': "',' or ']'" };
    return descriptions[wanted] ?? `'${wanted}'`;
}

function touches(first: Token, second: Token): boolean {
    return endOffset(first) === second.startOffset;
}

function at(token: Token, message: string): Diagnostic {
    return errorAt(tokenRange(token), message, 'syntax');
}
