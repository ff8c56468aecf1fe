import { axisNames } from '../algebra/expression.js';
import { signature, type Category, type Entry, type Parameter } from '../catalogue/entry.js';
import { available } from '../catalogue/index.js';
import { methodSources } from '../catalogue/sources.js';
import { builtInParts, builtInValues, clauses, statements, unknownTypes } from '../catalogue/statements.js';
import type { Token } from '../syntax/tokens.js';
import { declarationsOf, shapesIn, statementText, type Declaration, type ShapeOutline } from './symbols.js';

/** A word that may stand somewhere. Completion lists them; hover and go-to-definition look one up. */
export interface Candidate {
    label: string;
    kind: 'keyword' | 'function' | 'variable' | 'constant' | 'region' | 'part' | 'argument' | 'choice';
    /** One line of the language. */
    detail?: string;
    /** Markdown. */
    help?: string;
    /** Followed by brackets with arguments, or by empty ones. */
    call?: 'arguments' | 'empty';
    definition?: Token;
}

function fromEntry(entry: Entry): Candidate {
    const parameters = entry.parameters;
    const source = entry.category === 'method' ? methodSources[entry.name] : undefined;
    const help = [entry.help, source && `Source: ${source}.`,
        parameters.map(parameter => `- \`${parameter.name}\`: ${argumentHelp(parameter)}`).join('\n'),
        entry.sides ? `Parts: ${entry.sides.map(side => `\`${side}\``).join(', ')}.` : ''];
    return {
        label: entry.name,
        kind: ['function', 'measure', 'plot', 'place'].includes(entry.category) ? 'function' : 'choice',
        detail: signature(entry),
        help: help.filter(Boolean).join('\n\n'),
        call: entry.name === 'steady' ? undefined : parameters.length > 0 ? 'arguments' : 'empty',
    };
}

export function argumentHelp(parameter: Parameter): string {
    return parameter.help + (parameter.default === undefined ? '' : ` Default: \`${parameter.default}\`.`);
}

/** The groups of words that a file offers. */
export class Vocabulary {
    private readonly declarations: Declaration[];
    private readonly domain: ShapeOutline[];
    private readonly dimension: number;

    constructor(private readonly text: string, all: Token[][]) {
        this.declarations = declarationsOf(all);
        const domain = all.find(statement => statement[0].image === 'domain');
        this.domain = domain ? shapesIn(domain, this.declarations) : [];
        this.dimension = this.domain.at(0)?.dimension ?? 2;
    }

    statements(): Candidate[] {
        return statements.map(({ name, help, example }) => ({ label: name, kind: 'keyword', detail: example, help }));
    }

    clauses(...names: string[]): Candidate[] {
        return names.map(name => ({ label: name, kind: 'keyword', help: clauses[name] }));
    }

    entries(...categories: Category[]): Candidate[] {
        return available(...categories).map(fromEntry);
    }

    argumentsOf(entry: Entry, taken: string[]): Candidate[] {
        return entry.parameters.filter(parameter => !taken.includes(parameter.name))
            .map(parameter => ({ label: parameter.name, kind: 'argument', detail: signature(entry),
                help: argumentHelp(parameter) }));
    }

    words(words: readonly string[]): Candidate[] {
        return words.map(label => ({ label, kind: 'constant' }));
    }

    axes(): Candidate[] {
        return this.words(axisNames.slice(0, this.dimension));
    }

    unknownTypes(): Candidate[] {
        return Object.entries(unknownTypes).map(([label, type]) => ({ label, kind: 'constant', ...type }));
    }

    declared(...keywords: Declaration['keyword'][]): Candidate[] {
        return this.declarations.filter(declaration => keywords.includes(declaration.keyword)).map(({ keyword, name, parameters, statement }) => ({
            label: name.image,
            kind: keyword === 'region' ? 'region' : parameters.length > 0 ? 'function' : 'variable',
            detail: statementText(this.text, statement),
            call: parameters.length > 0 ? 'arguments' : undefined,
            definition: name,
        }));
    }

    /** @param statement the first token of the statement that the expression is in */
    expressions(statement: Token): Candidate[] {
        const parameters = this.declarations.find(declaration => declaration.statement[0] === statement)?.parameters ?? [];
        const absent: string[] = axisNames.slice(this.dimension);
        return [
            ...parameters.map((name): Candidate => ({ label: name.image, kind: 'variable', help: 'An argument of this function.', definition: name })),
            ...this.declared('unknown', 'param', 'let', 'report'),
            ...Object.entries(builtInValues).filter(([label]) => !absent.includes(label))
                .map(([label, help]): Candidate => ({ label, kind: 'constant', help })),
            ...this.entries('function', 'measure'),
        ];
    }

    shapes(): Candidate[] {
        return [...this.declared('region'), ...this.entries('shape')];
    }

    parts(): Candidate[] {
        const sides = this.sides(this.domain);
        const unambiguous = sides.filter(side => sides.every(other => other === side || other.label !== side.label));
        return [...unambiguous, ...this.declared('region'), ...Object.entries(builtInParts).map(([label, help]): Candidate => ({ label, kind: 'part', help }))];
    }

    /** Nothing if there is no such region. */
    partsOf(name: string): Candidate[] | undefined {
        const region = this.declarations.find(declaration => declaration.keyword === 'region' && declaration.name.image === name);
        return region && this.sides(shapesIn(region.statement, this.declarations));
    }

    private sides(shapes: ShapeOutline[]): Candidate[] {
        return shapes.flatMap(({ sides, region, token }) => sides.map((label): Candidate => ({
            label, kind: 'part', help: `A side of the ${token.image}${region ? ` \`${region.image}\`` : ''}.`, definition: region ?? token,
        })));
    }
}
