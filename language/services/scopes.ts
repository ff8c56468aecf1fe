import type { Category, Entry, Parameter } from '../catalogue/entry.js';
import { findEntry } from '../catalogue/index.js';
import { builtInValues } from '../catalogue/statements.js';
import { tokenize } from '../syntax/parse.js';
import { isName, splitStatements, type Token } from '../syntax/tokens.js';
import { declarationsOf, type Declaration } from './symbols.js';

export type Role = Declaration['keyword']
    /** Of the file's own function. */
    | 'argument'
    | 'built-in value' | 'built-in function'
    /** A shape, method, kernel, node layout or solve. */
    | 'choice'
    /** The name before an argument of ours. */
    | 'label'
    | 'word' | 'part' | 'component' | 'undefined';

/** One name in the text, and what it stands for. */
export interface Occurrence {
    token: Token;
    role: Role;
    /** Where the file defines it. */
    definition?: Token;
    /** The statement that defines it, or the function whose argument it is. */
    declaration?: Declaration;
    /** Letters of the token before the name: the Δ of Δu. */
    skip?: number;
}

export type NameSpace = 'value' | 'function' | 'region';

/** What a name means in a place. */
type Setting = 'value' | 'path' | 'shape' | 'place' | 'plot' | 'nodes' | 'method' | 'solve' | 'kernel' | 'word';

interface Bracket {
    setting: Setting;
    entry?: Entry;
    own?: Declaration;
    position: number;
    parameter?: Parameter;
}

const statementSettings = new Map<string, Setting>(Object.entries({
    domain: 'shape', region: 'shape', on: 'place', periodic: 'place', plot: 'plot', nodes: 'nodes', method: 'method', solve: 'solve',
    coordinates: 'word', unknown: 'word',
} as const));
const argumentSettings: Partial<Record<Parameter['type'], Setting>> = { region: 'shape', place: 'place', kernel: 'kernel', word: 'word', path: 'path' };

export function nameSpaceOf({ keyword, parameters }: Declaration): NameSpace {
    return keyword === 'region' ? 'region' : parameters.length > 0 ? 'function' : 'value';
}

/** Resolves every name of a text as lowering would, but from tokens, so that the text need not parse. */
export class Scopes {
    readonly statements: Token[][];
    readonly declarations: Declaration[];
    readonly occurrences: Occurrence[] = [];
    private readonly named = new Map<string, Declaration>();
    private readonly defining = new Map<Token, Occurrence>();

    constructor(text: string) {
        this.statements = splitStatements(tokenize(text));
        this.declarations = declarationsOf(this.statements);
        // Of two definitions of a name, the first holds.
        for (const declaration of this.declarations.toReversed()) {
            this.named.set(`${nameSpaceOf(declaration)} ${declaration.name.image}`, declaration);
            this.defining.set(declaration.name, { token: declaration.name, role: declaration.keyword, definition: declaration.name, declaration });
            declaration.parameters.forEach(token => this.defining.set(token, { token, role: 'argument', definition: token, declaration }));
        }
        this.statements.forEach(statement => this.resolveStatement(statement));
    }

    find(space: NameSpace, name: string): Declaration | undefined {
        return this.named.get(`${space} ${name}`);
    }

    at(offset: number): Occurrence | undefined {
        return this.occurrences.find(({ token }) => token.startOffset <= offset && offset <= token.startOffset + token.image.length);
    }

    /** Every mention of the same thing, its definition included. */
    sameAs({ token, role, definition }: Occurrence): Occurrence[] {
        return this.occurrences.filter(other => (definition ? other.definition === definition : other.role === role && other.token.image === token.image));
    }

    private resolveStatement(statement: Token[]): void {
        const owner = this.defining.get(statement[1])?.declaration;
        const open: Bracket[] = [{ setting: statementSettings.get(statement[0].image) ?? 'value', position: 0 }];
        statement.forEach((token, i) => {
            const bracket = open[open.length - 1], setting = settingOf(bracket), previous: Token | undefined = statement[i - 1];
            if (isName(token)) {
                this.occurrences.push(this.defining.get(token) ?? this.resolve(token, previous, statement[i + 1], bracket, open.length > 1, owner));
            } else if (token.image === '(' && isName(previous)) {
                open.push(this.call(previous.image, setting));
            } else if (token.image === '(' || token.image === '[') {
                open.push({ setting, position: 0 });
            } else if (open.length === 1) {
                bracket.setting = statement[0].image === 'on' && ['where', ':'].includes(token.image) ? 'value' : bracket.setting;
            } else if (token.image === ')' || token.image === ']') {
                open.pop();
            } else if (token.image === ',') {
                bracket.parameter = bracket.entry?.parameters[++bracket.position];
            } else if (token.image === ':') {
                bracket.parameter = bracket.entry?.parameters.find(({ name }) => name === previous.image);
            }
        });
    }

    private call(name: string, setting: Setting): Bracket {
        const special = ['value', 'path', 'word'].includes(setting) ? undefined : findEntry(setting as Category, name);
        const own = special ? undefined : this.find('function', name);
        const entry = special ?? (own ? undefined : findEntry('function', name === 'Δ' ? 'laplace' : name) ?? findEntry('measure', name));
        return { setting: setting === 'path' ? 'path' : 'value', entry, own, position: 0, parameter: entry?.parameters[0] };
    }

    private resolve(token: Token, previous: Token | undefined, next: Token | undefined, bracket: Bracket, inBrackets: boolean, owner?: Declaration): Occurrence {
        const name = token.image, setting = settingOf(bracket);
        const use = (declaration: Declaration | undefined): Occurrence | undefined => declaration && { token, role: declaration.keyword, definition: declaration.name, declaration };
        const argumentOf = (declaration: Declaration | undefined): Occurrence | undefined => {
            const definition = declaration?.parameters.find(({ image }) => image === name);
            return definition && { token, role: 'argument', definition, declaration };
        };
        if (previous?.image === '.') {
            return { token, role: setting === 'shape' || setting === 'place' ? 'part' : 'component' };
        }
        if (next?.image === ':' && inBrackets) {
            return argumentOf(bracket.own) ?? { token, role: 'label' };
        }
        if (next?.image === '(') {
            const { own, entry } = this.call(name, setting);
            return use(own) ?? { token, role: !entry ? 'undefined' : ['function', 'measure', 'plot', 'place'].includes(entry.category) ? 'built-in function' : 'choice' };
        }
        const standsAlone = ['(', ',', ':'].includes(previous?.image ?? '') && [')', ',', undefined].includes(next?.image);
        if (setting === 'word' || (standsAlone && bracket.parameter?.words?.includes(name))) {
            return { token, role: 'word' };
        }
        switch (setting) {
            case 'shape': case 'place':
                return use(this.find('region', name)) ?? { token, role: 'part' };
            case 'nodes': case 'method': case 'solve': case 'kernel':
                return { token, role: findEntry(setting, name) ? 'choice' : 'undefined' };
        }
        if (setting === 'path' && name === 's') {
            return { token, role: 'built-in value' };
        }
        const value = argumentOf(owner) ?? use(this.find('value', name));
        const operand = name.startsWith('Δ') ? use(this.find('value', name.slice(1))) : undefined;
        return value ?? (operand && { ...operand, skip: 1 }) ?? { token, role: Object.hasOwn(builtInValues, name) || name === 's' ? 'built-in value' : 'undefined' };
    }
}

function settingOf({ parameter, setting }: Bracket): Setting {
    return (parameter && argumentSettings[parameter.type]) ?? setting;
}
