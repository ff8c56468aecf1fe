import { findEntry } from '../catalogue/index.js';
import { endOffset, isName, type Token } from '../syntax/tokens.js';

/** A name that the file defines. */
export interface Declaration {
    keyword: 'param' | 'let' | 'report' | 'unknown' | 'region';
    name: Token;
    /** The arguments, if it is a function. */
    parameters: Token[];
    statement: Token[];
}

export function declarationsOf(statements: Token[][]): Declaration[] {
    return statements.flatMap((statement): Declaration[] => {
        const keyword = statement[0].image;
        if (keyword === 'unknown') {
            const names = statement.filter((token, i) => isName(token) && (i === 1 || statement[i - 1].image === ','));
            return names.map(name => ({ keyword, name, parameters: [], statement }));
        }
        if ((keyword !== 'param' && keyword !== 'let' && keyword !== 'report' && keyword !== 'region') || !isName(statement[1])) {
            return [];
        }
        const parameters = statement[2]?.image === '(' ? statement.slice(3, statement.findIndex(token => token.image === ')')).filter(isName) : [];
        return [{ keyword, name: statement[1], parameters, statement }];
    });
}

export function statementText(text: string, statement: Token[]): string {
    return text.slice(statement[0].startOffset, endOffset(statement[statement.length - 1]));
}

/** A primitive shape as it is written. */
export interface ShapeOutline {
    dimension?: number;
    sides: readonly string[];
    /** The region that it is written in. */
    region?: Token;
    token: Token;
}

/** The primitives of a `domain` or `region` statement, through the regions that it names. */
export function shapesIn(statement: Token[], declarations: Declaration[], seen = new Set<Token[]>()): ShapeOutline[] {
    if (seen.has(statement)) {
        return [];
    }
    seen.add(statement);
    const region = statement[0].image === 'region' ? statement[1] : undefined;
    return statement.flatMap((token, i): ShapeOutline[] => {
        const entry = statement[i + 1]?.image === '(' ? findEntry('shape', token.image) : undefined;
        if (entry) {
            return [{ dimension: entry.dimension, sides: entry.name === 'polygon' ? polygonSides(statement.slice(i + 2)) : entry.sides ?? [], region, token }];
        }
        const named = declarations.find(declaration => declaration.keyword === 'region' && declaration.name.image === token.image);
        return named ? shapesIn(named.statement, declarations, seen) : [];
    });
}

/** One edge for each item of the first list. */
function polygonSides(tokens: Token[]): string[] {
    let [depth, count] = [0, 0];
    for (const { image } of tokens) {
        depth += Number(image === '(' || image === '[') - Number(image === ')' || image === ']');
        count += Number(depth === 1 && (image === ',' || image === '['));
        if (depth < 0) {
            break;
        }
    }
    return Array.from({ length: count }, (_, i) => `edge${i + 1}`);
}
