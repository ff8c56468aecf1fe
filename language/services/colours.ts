import { SemanticTokensBuilder, type SemanticTokens, type SemanticTokensLegend } from 'vscode-languageserver';
import { rangeOf } from './rename.js';
import type { Role, Scopes } from './scopes.js';

/** The protocol's standard types, so that every theme has colours for them. The unknowns get one of their own. */
const colours: Record<Role, [type: string, ...modifiers: string[]] | undefined> = {
    'unknown': ['typeParameter'],
    'param': ['variable', 'readonly'],
    'let': ['variable'],
    'report': ['property'],
    'region': ['struct'],
    'argument': ['parameter'],
    'label': ['parameter', 'defaultLibrary'],
    'built-in value': ['macro', 'defaultLibrary'],
    'built-in function': ['function', 'defaultLibrary'],
    'choice': ['class', 'defaultLibrary'],
    'word': ['enumMember', 'defaultLibrary'],
    'part': ['enumMember'],
    'component': ['property'],
    'undefined': undefined,
};

export const colourLegend: SemanticTokensLegend = {
    tokenTypes: [...new Set(Object.values(colours).flatMap(colour => colour?.[0] ?? []))],
    tokenModifiers: ['declaration', 'readonly', 'defaultLibrary'],
};

export function coloursOf({ occurrences }: Scopes): SemanticTokens {
    const builder = new SemanticTokensBuilder();
    for (const occurrence of occurrences) {
        const { role, token, definition, declaration } = occurrence, { start, end } = rangeOf(occurrence);
        const [type, ...modifiers] = role === 'let' && declaration?.parameters.length ? ['function'] : colours[role] ?? [];
        const bits = [...modifiers, ...(token === definition ? ['declaration'] : [])].reduce((all, name) => all | 1 << colourLegend.tokenModifiers.indexOf(name), 0);
        if (type) {
            builder.push(start.line, start.character, end.character - start.character, colourLegend.tokenTypes.indexOf(type), bits);
        }
    }
    return builder.build();
}
