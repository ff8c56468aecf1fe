import type { ParameterInformation, SignatureHelp } from 'vscode-languageserver';
import { isPositional, type Entry } from '../catalogue/entry.js';
import { tokenize } from '../syntax/parse.js';
import { argumentHelp } from './candidates.js';
import { locateCursor } from './cursor.js';
import { entryCalled } from './expected.js';
import { declarationsOf } from './symbols.js';

interface Callee {
    name: string;
    help?: string;
    parameters: { name: string; shown: string; help?: string }[];
    variadic?: boolean;
}

function fromEntry(entry: Entry): Callee {
    return {
        ...entry,
        parameters: entry.parameters.map((parameter, i) => ({
            name: parameter.name,
            shown: isPositional(entry, i) ? parameter.name : `${parameter.name}:`,
            help: argumentHelp(parameter) + (parameter.words ? `\n\nWords: ${parameter.words.map(word => `\`${word}\``).join(', ')}.` : ''),
        })),
    };
}

/** The nearest call round an offset, and the argument that is being written. */
export function signatureAt(text: string, offset: number): SignatureHelp | undefined {
    const { calls, before, statements, word, next } = locateCursor(text, tokenize(text), offset);
    const call = calls.findLast(open => open.callee !== undefined);
    if (!call?.callee) {
        return undefined;
    }
    const own = declarationsOf(statements).find(({ name, parameters }) => name.image === call.callee && parameters.length > 0);
    const entry = entryCalled(call.callee === 'Δ' ? 'laplace' : call.callee, before[0]);
    // The file's own function hides ours, but not a shape or a method.
    const callee: Callee | undefined = own && (!entry || ['function', 'measure'].includes(entry.category))
        ? { name: call.callee, parameters: own.parameters.map(({ image }) => ({ name: image, shown: image })) } : entry && fromEntry(entry);
    if (!callee) {
        return undefined;
    }
    const names = callee.parameters.map(({ name }) => name), typed = call === calls.at(-1) ? word?.image : undefined;
    const named = (next?.image === ':' ? typed : undefined) ?? call.argument;
    // Once arguments are named, the next is one of those that are left.
    const index = named !== undefined ? names.indexOf(named)
        : call.named.length > 0 ? names.findIndex((name, i) => i >= call.position - call.named.length && !call.named.includes(name) && name.startsWith(typed ?? ''))
            : callee.variadic ? Math.min(call.position, names.length - 1) : call.position;
    let label = `${callee.name}(`;
    const parameters = callee.parameters.map(({ shown, help }, i): ParameterInformation => {
        label += (i > 0 ? ', ' : '') + shown;
        return { label: [label.length - shown.length, label.length], documentation: help && { kind: 'markdown', value: help } };
    });
    return {
        signatures: [{ label: `${label}${callee.variadic ? ', …' : ''})`, documentation: callee.help && { kind: 'markdown', value: callee.help }, parameters }],
        activeSignature: 0,
        // One past the last marks none.
        activeParameter: index < 0 ? names.length : index,
    };
}
