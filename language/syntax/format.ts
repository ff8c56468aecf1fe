import { parse, tokenize, tokenizeWithComments } from './parse.js';
import { endOffset, endsExpression, isName, isStatementKeyword, type Token } from './tokens.js';

const indentation = '    ';
const products = ['*', '/', '·', '⋅', '×'];
const prefixes = ['-', '−', '+', '∇²', '∆', '∇·', '∇⋅', '∇×', '∇'];
const tightAfter = ['(', '[', '.', '..', '^', '**'];
const tightBefore = [')', ']', ',', ':', '.', '..', '^', '**', '%', '²', '³'];

/**
 * Sets the white space of a file, and nothing else. Each statement starts a line; other line breaks stay where the author put them.
 * Gives nothing for a text that does not parse.
 */
export function format(text: string): string | undefined {
    if (!parse(text).model) {
        return undefined;
    }
    const { tokens, comments } = tokenizeWithComments(text), isComment = new Set(comments);
    const pieces = [...tokens, ...comments].sort((a, b) => a.startOffset - b.startOffset);
    const newline = text.includes('\r\n') ? '\r\n' : '\n';
    const lines: string[] = [];
    /** For each open bracket, the indentation of its line. */
    const open: number[] = [];
    let [upcoming, level, hasCode] = [0, 0, false];
    pieces.forEach((piece, i) => {
        const previous: Token | undefined = pieces[i - 1], code: Token | undefined = tokens[upcoming];
        const gap = previous ? text.slice(endOffset(previous), piece.startOffset) : '', breaks = gap.match(/\r\n|\n|\r/g)?.length ?? 0;
        const image = isComment.has(piece) ? piece.image.trimEnd() : piece.image;
        if (!previous || breaks > 0 || (hasCode && isStatementKeyword(piece))) {
            const closes = image === ')' || image === ']';
            level = !code || isStatementKeyword(code) ? 0 : (open.at(-1) ?? 0) + Number(!closes);
            lines.push(...(breaks > 1 ? [''] : []), indentation.repeat(level) + image);
            hasCode = false;
        } else if (isComment.has(piece)) {
            // A comment that was pushed out to a column stays there, in line with its neighbours.
            const padding = gap.length > 1 && !image.startsWith('/*') && !/[\r\n]/.test(lines[lines.length - 1]) ? (piece.startColumn ?? 1) - 1 : 0;
            lines.push(`${lines.pop()} `.padEnd(padding) + image);
        } else {
            lines.push(lines.pop() + (isComment.has(previous) || !isTight(tokens, upcoming) ? ' ' : '') + image);
        }
        if (piece === code) {
            upcoming++;
            hasCode = true;
            if (image === '(' || image === '[') {
                open.push(level);
            } else if (image === ')' || image === ']') {
                open.pop();
            }
        }
    });
    return (text.startsWith('\uFEFF') ? '\uFEFF' : '') + lines.map(line => line + newline).join('');
}

/** Whether a token follows the one before it with no space. */
function isTight(tokens: Token[], index: number): boolean {
    const [left, right] = [tokens[index - 1], tokens[index]];
    // People group by closeness, as in sin(3*x) * y, and that is worth keeping.
    const isCloseProduct = (at: number): boolean => products.includes(tokens[at].image)
        && endOffset(tokens[at - 1]) === tokens[at].startOffset && endOffset(tokens[at]) === tokens[at + 1].startOffset;
    const wanted = tightAfter.includes(left.image) || tightBefore.includes(right.image) || (right.image === '(' && isName(left))
        || (prefixes.includes(left.image) && !endsExpression(tokens[index - 2])) || isCloseProduct(index - 1) || isCloseProduct(index);
    // The points of `1. ..2` would run together.
    return wanted && (!right.image.startsWith('.') || tokenize(left.image + right.image).map(token => token.image).join(' ') === `${left.image} ${right.image}`);
}
