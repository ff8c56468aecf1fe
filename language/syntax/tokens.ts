import type { IToken } from 'chevrotain';
import { statements } from '../catalogue/statements.js';
import type { SourceRange } from '../diagnostic.js';

export type Token = IToken;

const statementNames = new Set<string>(statements.map(({ name }) => name));

export function isName(token: Token | undefined): boolean {
    return token?.tokenType.name === 'ID';
}

export function isKeyword(token: Token | undefined): boolean {
    return token !== undefined && !isName(token) && /^[a-z]+$/.test(token.image);
}

export function isStatementKeyword(token: Token | undefined): boolean {
    return token !== undefined && statementNames.has(token.image) && !isName(token);
}

/** Whether an expression can stop after this token. */
export function endsExpression(token: Token | undefined): boolean {
    return token !== undefined && (['ID', 'NUMBER', 'STRING'].includes(token.tokenType.name) || [')', ']', '%', '²', '³'].includes(token.image));
}

export function endOffset(token: Token): number {
    return token.startOffset + token.image.length;
}

export function tokenRange(first: Token, last = first): SourceRange {
    return {
        start: { line: (first.startLine ?? 1) - 1, character: (first.startColumn ?? 1) - 1 },
        end: { line: (last.endLine ?? 1) - 1, character: last.endColumn ?? 1 },
    };
}

/** Groups tokens by statement without parsing, so that it works on half-typed text. */
export function splitStatements(tokens: Token[]): Token[][] {
    const groups: Token[][] = [];
    tokens.forEach((token, index) => {
        const previous: Token | undefined = tokens[index - 1];
        // After an operator on the same line, a keyword is being used as a name.
        if (index === 0 || (isStatementKeyword(token) && (previous?.endLine !== token.startLine || endsExpression(previous)))) {
            groups.push([]);
        }
        groups[groups.length - 1].push(token);
    });
    return groups;
}
