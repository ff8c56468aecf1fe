import { FoldingRangeKind, SymbolKind, type DocumentSymbol, type FoldingRange } from 'vscode-languageserver';
import { tokenizeWithComments } from '../syntax/parse.js';
import { isStatementKeyword, splitStatements, tokenRange, type Token } from '../syntax/tokens.js';
import type { Scopes } from './scopes.js';
import { statementText, type Declaration } from './symbols.js';

const declarationKinds: Record<Declaration['keyword'], SymbolKind> = {
    param: SymbolKind.Constant, let: SymbolKind.Variable, report: SymbolKind.Property, unknown: SymbolKind.Field, region: SymbolKind.Struct,
};
const statementKinds: Record<string, SymbolKind | undefined> = {
    problem: SymbolKind.Module, domain: SymbolKind.Struct, equation: SymbolKind.Operator, constraint: SymbolKind.Operator, exact: SymbolKind.Operator,
    on: SymbolKind.Interface, periodic: SymbolKind.Interface, initial: SymbolKind.Event, expect: SymbolKind.Boolean, sweep: SymbolKind.Array,
    plot: SymbolKind.Object, export: SymbolKind.File,
};

function brief(text: string, tokens: Token[]): string {
    const line = tokens.length > 0 ? statementText(text, tokens).replace(/\s+/g, ' ') : '';
    return line.length > 60 ? `${line.slice(0, 59)}…` : line;
}

/** One item for each name that the file defines, and for each other statement. */
export function outlineOf(text: string, { statements, declarations }: Scopes): DocumentSymbol[] {
    return statements.filter(statement => isStatementKeyword(statement[0])).flatMap((statement): DocumentSymbol[] => {
        const keyword = statement[0].image, range = tokenRange(statement[0], statement[statement.length - 1]);
        const own = declarations.filter(declaration => declaration.statement === statement);
        const after = (image: string): number => statement.findIndex(token => token.image === image) + 1 || statement.length + 1;
        if (own.length > 0) {
            return own.map(({ name, keyword: kind, parameters }) => ({
                name: name.image,
                detail: kind === 'unknown' ? kind : brief(text, statement.slice(after('='))),
                kind: parameters.length > 0 ? SymbolKind.Function : declarationKinds[kind],
                range: own.length > 1 ? tokenRange(name) : range,
                selectionRange: tokenRange(name),
            }));
        }
        const body = keyword === 'on' ? after(':') : 1, head = statement.slice(0, Math.max(1, body - 1));
        return [{ name: brief(text, head), detail: brief(text, statement.slice(body)), kind: statementKinds[keyword] ?? SymbolKind.Class,
            range, selectionRange: tokenRange(statement[0]) }];
    });
}

/** Long statements, runs of one kind of statement, runs of comments, and what lies between `// #region` and `// #endregion`. */
export function foldsOf(text: string): FoldingRange[] {
    const { tokens, comments } = tokenizeWithComments(text), statements = splitStatements(tokens);
    const span = (first: Token, last: Token): FoldingRange => ({ startLine: (first.startLine ?? 1) - 1, endLine: (last.endLine ?? 1) - 1 });
    const runs = (groups: Token[][], continues: (previous: Token[], group: Token[]) => boolean): FoldingRange[] => {
        const folds: FoldingRange[] = [];
        groups.forEach((group, i) => {
            const fold = span(group[0], group[group.length - 1]), last = folds.at(-1);
            if (last && fold.startLine <= last.endLine + 1 && continues(groups[i - 1], group)) {
                last.endLine = fold.endLine;
            } else {
                folds.push(fold);
            }
        });
        return folds;
    };
    const codeLines = new Set(tokens.map(token => token.startLine));
    const opened: Token[] = [], marked: FoldingRange[] = [], prose: Token[][] = [];
    for (const comment of comments.filter(({ startLine }) => !codeLines.has(startLine))) {
        const marker = /^(?:\/\/\s*)?#(end)?region\b/.exec(comment.image), start = marker?.[1] ? opened.pop() : undefined;
        if (start) {
            marked.push({ ...span(start, comment), kind: FoldingRangeKind.Region });
        } else if (marker && !marker[1]) {
            opened.push(comment);
        } else {
            prose.push([comment]);
        }
    }
    const all = [
        ...marked,
        ...runs(prose, () => true).map(fold => ({ ...fold, kind: FoldingRangeKind.Comment })),
        ...runs(statements, (previous, statement) => previous[0].image === statement[0].image),
        ...runs(statements, () => false),
    ];
    // An editor keeps one fold for each line. The later is the narrower.
    return [...new Map(all.filter(fold => fold.endLine > fold.startLine).map(fold => [fold.startLine, fold])).values()].sort((a, b) => a.startLine - b.startLine);
}
