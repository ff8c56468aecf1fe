import type { Category, Entry, Parameter } from '../catalogue/entry.js';
import { catalogue } from '../catalogue/index.js';
import { tokenize } from '../syntax/parse.js';
import { endsExpression, isKeyword, isName, isStatementKeyword, type Token } from '../syntax/tokens.js';
import { Vocabulary, type Candidate } from './candidates.js';
import { inCommentOrText, locateCursor, type Cursor } from './cursor.js';

const choiceStatements: Record<string, Category | undefined> = { nodes: 'nodes', method: 'method', solve: 'solve' };
const clauseOf: Record<string, string | undefined> = { param: 'in', sweep: 'in', on: 'where', expect: 'within', plot: 'as' };

/** What may be written at an offset. */
export function expectedAt(text: string, offset: number): { cursor: Cursor; candidates: Candidate[]; words: Vocabulary } {
    const cursor = locateCursor(text, tokenize(text), offset);
    const words = new Vocabulary(text, cursor.statements);
    if (inCommentOrText(text, offset)) {
        return { cursor, words, candidates: [] };
    }
    const candidates = candidatesAt(cursor, words);
    // A statement left unfinished above must not silence a new line.
    return { cursor, words, candidates: candidates.length === 0 && cursor.startsLine ? words.statements() : candidates };
}

/** What the word at an offset stands for. */
export function meaningAt(text: string, offset: number): { cursor: Cursor; meaning?: Candidate } {
    const { cursor, candidates, words } = expectedAt(text, offset);
    const { word, next, before, calls } = cursor;
    if (!word) {
        return { cursor };
    }
    if (isKeyword(word)) {
        return { cursor, meaning: isStatementKeyword(word) ? words.statements().find(statement => statement.label === word.image)
            : words.clauses(word.image)[0] };
    }
    const own = words.declared('param', 'let', 'report', 'unknown', 'region').find(declared => declared.definition === word);
    // One spelling can be an argument, a function and a value at once; the next token tells which.
    const isArgument = next?.image === ':' && calls.length > 0;
    const fits = (candidate: Candidate): boolean => (candidate.kind === 'argument') === isArgument
        && (candidate.kind === 'choice' || (candidate.kind === 'function') === (next?.image === '('));
    const pool = before.length > 0 ? [...candidates, ...words.expressions(before[0])] : candidates;
    return { cursor, meaning: own ?? pool.find(candidate => candidate.label === word.image && fits(candidate)) };
}

function candidatesAt(cursor: Cursor, words: Vocabulary): Candidate[] {
    const { before, calls, startsLine } = cursor;
    const [first, previous] = [before.at(0), before.at(-1)];
    if (!first || !previous || !isStatementKeyword(first)) {
        return words.statements();
    }
    const keyword = first.image;
    const has = (image: string): boolean => before.some(token => token.image === image);
    if (previous.image === '.') {
        const owner = before.at(-2);
        const isPart = (keyword === 'on' && !has(':') && !has('where')) || innermost(cursor)?.parameter?.type === 'place';
        return (isName(owner) && words.partsOf(owner?.image ?? '')) || (isPart ? [] : words.axes());
    }
    if (endsExpression(previous)) {
        const clause = clauseOf[keyword];
        const open = clause && calls.length === 0 && !has(clause) && !(keyword === 'on' && has(':'));
        const continuations = words.clauses(...(open ? [clause] : []), ...(has('where') || innermost(cursor)?.parameter?.type === 'test' ? ['and', 'or'] : []));
        return startsLine || continuations.length === 0 ? [...words.statements(), ...continuations] : continuations;
    }
    if (['param', 'let', 'region', 'report'].includes(keyword) && !has('=')) {
        return [];
    }
    return insideCall(cursor, words) ?? atTopLevel(cursor, words, has);
}

function atTopLevel({ before }: Cursor, words: Vocabulary, has: (image: string) => boolean): Candidate[] {
    const [keyword, previous] = [before[0].image, before[before.length - 1].image];
    const category = choiceStatements[keyword];
    if (category) {
        return words.entries(category);
    }
    if (keyword === 'domain' || keyword === 'region') {
        return words.shapes();
    }
    if (keyword === 'unknown') {
        return previous === ':' ? words.unknownTypes() : [];
    }
    if (keyword === 'periodic' || (keyword === 'on' && !has(':') && !has('where'))) {
        return words.parts();
    }
    if (keyword === 'sweep' && !has('in')) {
        return words.declared('param');
    }
    if (keyword === 'initial' && ['initial', ','].includes(previous)) {
        return [...words.declared('unknown'), ...words.entries('function').filter(({ label }) => label === 'dt')];
    }
    if (keyword === 'exact' && !has('=')) {
        return words.declared('unknown');
    }
    if (['problem', 'export', 'coordinates'].includes(keyword) || previous === 'as') {
        return [];
    }
    return [...(keyword === 'plot' && ['plot', ','].includes(previous) ? words.entries('plot') : []), ...words.expressions(before[0])];
}

/** `file` is both a shape and a node layout; the statement's keyword tells which. */
export function entryCalled(name: string | undefined, keyword: Token): Entry | undefined {
    const matches = catalogue.filter(entry => entry.name === name);
    return matches.find(match => match.category === choiceStatements[keyword.image]) ?? matches.at(0);
}

/** The nearest enclosing call, and the parameter being written. */
function innermost({ calls, before }: Cursor): { entry?: Entry; parameter?: Parameter; named: string[] } | undefined {
    const call = calls.findLast(open => open.callee !== undefined);
    const entry = entryCalled(call?.callee, before[0]);
    const parameter = call?.argument === undefined ? entry?.parameters[call?.position ?? 0] : entry?.parameters.find(({ name }) => name === call.argument);
    return call && { entry, parameter, named: call.named };
}

function insideCall(cursor: Cursor, words: Vocabulary): Candidate[] | undefined {
    const call = innermost(cursor);
    if (!call) {
        return undefined;
    }
    const { before, calls } = cursor;
    const { entry, parameter, named } = call;
    const startsArgument = calls.at(-1)?.callee !== undefined && ['(', ','].includes(before[before.length - 1].image);
    const takesNames = entry && startsArgument && entry.category !== 'function'
        && !(parameter === entry.parameters[0] && ['measure', 'plot'].includes(entry.category));
    const names = takesNames ? words.argumentsOf(entry, named) : [];
    // Once arguments are named, a value by position is no longer likely.
    return names.length > 0 && named.length > 0 ? names : [...names, ...valuesFor(parameter, cursor, words)];
}

function valuesFor(parameter: Parameter | undefined, { before }: Cursor, words: Vocabulary): Candidate[] {
    switch (parameter?.type) {
        case 'kernel': return [...words.entries('kernel'), ...words.words(parameter.words ?? [])];
        case 'word': return words.words(parameter.words ?? []);
        case 'boolean': return words.words(['true', 'false']);
        case 'coordinate': return words.axes();
        case 'region': return words.shapes();
        case 'place': return [...words.parts(), ...words.entries('place')];
        case 'unknown': return words.declared('unknown');
        case 'path': return [...words.words(['s']), ...words.expressions(before[0])];
        case 'number': case 'integer': case 'numbers': case 'integers': case 'point': case 'points': case 'range':
            return [...words.words(parameter.words ?? []), ...words.declared('param', 'let'), ...words.words(['pi']), ...words.entries('function')];
        default: return words.expressions(before[0]);
    }
}
