import type { Range, TextEdit } from 'vscode-languageserver';
import { available } from '../catalogue/index.js';
import { builtInParts, builtInValues } from '../catalogue/statements.js';
import { tokenize } from '../syntax/parse.js';
import { endOffset, isKeyword, isName, tokenRange } from '../syntax/tokens.js';
import { nameSpaceOf, Scopes, type Occurrence } from './scopes.js';

/** Its message says why, to the user. */
export class RenameRefused extends Error {}

export function rangeOf({ token, skip = 0 }: Occurrence): Range {
    const { start, end } = tokenRange(token);
    return { start: { ...start, character: start.character + skip }, end };
}

export function renameTarget(scopes: Scopes, offset: number): Occurrence {
    const target = scopes.at(offset);
    if (!target?.definition) {
        throw new RenameRefused(!target ? 'There is no name here to rename.'
            : `'${target.token.image}' is ${target.role === 'undefined' ? 'not defined' : 'built in'}. Only a name that this file defines can be renamed.`);
    }
    return target;
}

export function rename(text: string, offset: number, name: string): TextEdit[] {
    const scopes = new Scopes(text), target = renameTarget(scopes, offset), mentions = scopes.sameAs(target);
    if (name === target.definition?.image) {
        return [];
    }
    const complaint = explainBadName(scopes, target, name) ?? explainCapture(text, scopes, mentions, name);
    if (complaint) {
        throw new RenameRefused(complaint);
    }
    return mentions.map(mention => ({ range: rangeOf(mention), newText: name }));
}

function explainBadName(scopes: Scopes, { role, declaration }: Occurrence, name: string): string | undefined {
    const token = tokenize(name).at(0);
    if (token?.image !== name || !isName(token)) {
        return isKeyword(token) && token?.image === name ? `'${name}' is a keyword.` : `'${name}' is not a name. Use letters, digits and '_', and start with a letter.`;
    }
    const space = role === 'argument' || !declaration ? 'value' : nameSpaceOf(declaration);
    const builtIn = {
        value: Object.keys(builtInValues),
        function: available('function', 'measure', 'plot').map(entry => entry.name),
        region: Object.keys(builtInParts),
    }[space];
    const rival = role === 'argument' ? declaration?.parameters.find(({ image }) => image === name) : scopes.find(space, name)?.name;
    return builtIn.includes(name) ? `'${name}' is built in. Choose another name.` : rival && `'${name}' is already defined on line ${rival.startLine}.`;
}

/** Tries the new name, and sees whether every name of the file still stands for what it did. */
function explainCapture(text: string, scopes: Scopes, mentions: Occurrence[], name: string): string | undefined {
    const renamed = mentions.reduceRight((edited, { token, skip = 0 }) => edited.slice(0, token.startOffset + skip) + name + edited.slice(endOffset(token)), text);
    const [before, after] = [scopes, new Scopes(renamed)].map(({ occurrences }) => {
        const places = new Map(occurrences.map(({ token }, i) => [token, i]));
        return occurrences.map(({ role, definition }) => (definition ? places.get(definition) : role));
    });
    const changed = scopes.occurrences.find((_, i) => before[i] !== after[i] && before[i] !== 'undefined');
    return changed && `'${name}' would clash with another meaning of that name on line ${changed.token.startLine}.`;
}
