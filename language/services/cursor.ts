import { endOffset, isKeyword, isName, splitStatements, type Token } from '../syntax/tokens.js';

/** A bracket that is open at the cursor. */
export interface OpenCall {
    /** The name before it; absent for a group or a list. */
    callee?: string;
    /** The argument being written: its name if it has one, and its position. */
    argument?: string;
    position: number;
    /** Names already given to other arguments. */
    named: string[];
}

/** Where the cursor stands, read from tokens alone so that half-typed text is normal input. */
export interface Cursor {
    /** Every statement of the file. */
    statements: Token[][];
    /** The tokens of the cursor's statement, up to the word at the cursor. */
    before: Token[];
    /** The word that the cursor touches. */
    word?: Token;
    next?: Token;
    /** No token stands before the word on its line. */
    startsLine: boolean;
    /** Innermost last. */
    calls: OpenCall[];
}

export function locateCursor(text: string, tokens: Token[], offset: number): Cursor {
    const word = tokens.find(token => (isName(token) || isKeyword(token)) && token.startOffset <= offset && offset <= endOffset(token));
    const start = word?.startOffset ?? offset;
    const earlier = tokens.filter(token => endOffset(token) <= start);
    const before = splitStatements(earlier).at(-1) ?? [];
    const previous = before.at(-1);
    return {
        statements: splitStatements(tokens),
        before,
        word,
        next: tokens[earlier.length + (word ? 1 : 0)],
        startsLine: !previous || /[\r\n]/.test(text.slice(endOffset(previous), start)),
        calls: openCalls(before),
    };
}

function openCalls(tokens: Token[]): OpenCall[] {
    const calls: OpenCall[] = [];
    tokens.forEach((token, i) => {
        const call = calls.at(-1);
        if (token.image === '(' || token.image === '[') {
            calls.push({ callee: token.image === '(' && isName(tokens[i - 1]) ? tokens[i - 1].image : undefined, position: 0, named: [] });
        } else if (token.image === ')' || token.image === ']') {
            calls.pop();
        } else if (call && token.image === ',') {
            call.position++;
            call.argument = undefined;
        } else if (call && token.image === ':') {
            call.argument = tokens[i - 1].image;
            call.named.push(call.argument);
        }
    });
    return calls;
}

export function inCommentOrText(text: string, offset: number): boolean {
    for (const match of text.matchAll(/"[^"\r\n]*("?)|(?:\/\/|#).*|\/\*[\s\S]*?(\*\/|$)/g)) {
        const closed = Boolean(match[1] || match[2]);
        if (match.index < offset && offset < match.index + match[0].length + (closed ? 0 : 1)) {
            return true;
        }
    }
    return false;
}
