import type { Hover } from 'vscode-languageserver';
import { parse } from '../syntax/parse.js';
import { endOffset, tokenRange, type Token } from '../syntax/tokens.js';
import { inCommentOrText } from './cursor.js';
import { meaningAt } from './expected.js';
import { nameSpaceOf, Scopes, type Occurrence } from './scopes.js';
import { statementText } from './symbols.js';
import { TexWriter } from './typeset/tex.js';
import { valueOf } from './values.js';

/** More would not fit in a hover. */
const mostTokens = 400;

/** A longer fence than any in the text, so that the user's comment cannot break out of it. */
function asCode(code: string): string {
    const fence = '`'.repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2) + 1);
    return `${fence}rbf\n${code}\n${fence}`;
}

/** @param ink the colour of the editor's text. Without it there are no pictures, which not every editor can show. */
export async function hoverAt(text: string, offset: number, ink?: string): Promise<Hover | undefined> {
    if (inCommentOrText(text, offset)) {
        return undefined;
    }
    const scopes = new Scopes(text), occurrence = scopes.at(offset), { cursor: { word }, meaning } = meaningAt(text, offset);
    const statement = scopes.statements.find(tokens => tokens[0].startOffset <= offset && offset <= endOffset(tokens[tokens.length - 1]));
    const picture = ink && statement && await typeset(text, statement, scopes, ink);
    // The picture says more than the example of its keyword would.
    const about = occurrence?.declaration ? describe(text, occurrence, scopes)
        : [meaning?.detail && !(picture && word?.startOffset === statement[0].startOffset) && asCode(meaning.detail), meaning?.help];
    const parts = [picture, about.filter(Boolean).join('\n\n')].filter(Boolean);
    return parts.length > 0 ? { contents: { kind: 'markdown', value: parts.join('\n\n---\n\n') }, range: word && tokenRange(word) } : undefined;
}

function describe(text: string, { role, declaration }: Occurrence, { statements }: Scopes): (string | undefined)[] {
    if (role === 'argument' || !declaration) {
        return [`An argument of \`${declaration?.name.image}\`.`];
    }
    const { name: { image: name }, statement } = declaration;
    const remark = /^[ \t]*((?:\/\/|#).*)/.exec(text.slice(endOffset(statement[statement.length - 1])))?.[1];
    const value = (role === 'param' || role === 'let') && nameSpaceOf(declaration) === 'value' ? valueOf(name, text, statements) : undefined;
    const sweep = role === 'param' ? statements.find(([keyword, swept]) => keyword.image === 'sweep' && swept?.image === name) : undefined;
    const source = [statementText(text, statement) + (remark ? ` ${remark}` : ''), ...(sweep ? [statementText(text, sweep)] : [])];
    return [asCode(source.join('\n')), value === undefined ? undefined : `Value: **${spelled(value)}**`];
}

function spelled(value: number): string {
    const rounded = Number(value.toPrecision(10));
    return Math.abs(rounded) >= 1e7 || (rounded !== 0 && Math.abs(rounded) < 1e-4) ? rounded.toExponential().replace('+', '') : String(rounded);
}

async function typeset(text: string, statement: Token[], { declarations }: Scopes, ink: string): Promise<string | undefined> {
    const node = statement.length <= mostTokens ? parse(statementText(text, statement)).model?.statements.at(0) : undefined;
    const vectors = declarations.filter(({ keyword, name, statement: own }) => keyword === 'unknown' && own[own.indexOf(name) + 2]?.image === 'vector');
    const functions = declarations.filter(declaration => nameSpaceOf(declaration) === 'function');
    const [vectorNames, functionNames] = [vectors, functions].map(group => new Set(group.map(({ name }) => name.image)));
    const tex = node && new TexWriter(vectorNames, functionNames).statement(node);
    // The typesetter starts with the first formula, and not with the server.
    const uri = tex && (await import('./typeset/picture.js')).pictureOf(tex, ink);
    return uri && `![The statement, typeset](${uri})`;
}
