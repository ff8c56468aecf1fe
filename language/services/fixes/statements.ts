// Fixes that add or replace a statement. They start from what the message advises, so the two cannot disagree.
import { available } from '../../catalogue/index.js';
import type { Diagnostic } from '../../diagnostic.js';
import type { Draft, Fix } from './draft.js';

type Rewording = (line: string) => string;

const mostConditions = 12;

function subjectOf({ message }: Diagnostic): string | undefined {
    return /^'([^']+)'/.exec(message)?.[1];
}

function advised({ message }: Diagnostic): string | undefined {
    return /(?:such as|Write) '([^']+)'\.$/.exec(message)?.[1];
}

function adding(draft: Draft, lines: string[], ...below: string[]): Fix {
    return { title: `Add '${lines[0]}'${lines.length > 1 ? ` and ${lines.length - 1} more` : ''}`, ...draft.insertion(lines, ...below) };
}

/** A value on every part that lacks a condition, or else a flux. */
export function* addConditions(draft: Draft, fault: Diagnostic, faults: Diagnostic[]): Iterable<Fix> {
    const asAdvised: Rewording = line => line;
    // An equation of fourth order is advised two conditions, of which the file may have one.
    const forms: Rewording[] = advised(fault)?.includes(', dn(')
        ? [asAdvised, line => line.replace(/: .*, dn\(/, ': dn('), line => line.replace(/, dn\(.*/, '')] : [asAdvised, line => line.replace(/: (\S+) = /, ': dn($1) = ')];
    const onRest = draft.scopes.statements.filter(([keyword, part]) => keyword.image === 'on' && part?.image === 'rest').flat();
    const lacking = new Set(faults.filter(({ code }) => code === 'missing-condition').map(subjectOf));
    // A part that is named leaves 'rest', and loses the conditions that it had there. Those must not be replaced by zeros.
    const isLost = (subject?: string): boolean => !lacking.has(subject) && onRest.some(({ image }) => image === subject?.split('.')[0]);
    for (const form of forms) {
        for (const triesRest of onRest.length > 0 ? [true, false] : [false]) {
            const lines: string[] = [];
            let left: Diagnostic | undefined = fault;
            while (left && !isLost(subjectOf(left)) && lines.length < mostConditions) {
                const line = form(advised(left) ?? ''), forRest = line.replace(/^on [^:]+/, 'on rest');
                if (!line.startsWith('on ') || lines.includes(line)) {
                    break;
                }
                lines.push(triesRest && !lines.includes(forRest) ? forRest : line);
                left = draft.check(draft.after(draft.insertion(lines, 'on', 'equation'))).find(({ code }) => code === 'missing-condition');
            }
            if (!left) {
                yield adding(draft, lines, 'on', 'equation');
            }
        }
    }
}

export function* addInitialValues(draft: Draft, faults: Diagnostic[]): Iterable<Fix> {
    const lines = faults.filter(({ code }) => code === 'missing-initial').flatMap(fault => advised(fault) ?? []);
    if (lines.length > 0) {
        yield adding(draft, lines, 'initial', 'on', 'equation');
    }
}

/** The kind of solve that the equations need, with the initial values that it then asks for. */
export function* changeSolve(draft: Draft, fault: Diagnostic): Iterable<Fix> {
    const line = advised(fault), { start, end } = draft.spanOf(fault), statement = draft.statementAt(start);
    if (!line?.startsWith('solve ')) {
        return;
    }
    const replaces = statement?.[0].image === 'solve';
    const writing = (lines: string[]): Fix => (replaces ? { title: `Change to '${line}'`, start: statement[0].startOffset, end, text: lines.join(draft.newline) }
        : adding(draft, lines, 'initial', 'on', 'equation'));
    const initial = draft.check(draft.after(writing([line]))).filter(({ code }) => code === 'missing-initial').flatMap(missing => advised(missing) ?? []);
    yield writing([line, ...initial]);
}

export function* switchMethod(draft: Draft, fault: Diagnostic): Iterable<Fix> {
    const span = draft.spanOf(fault), isWritten = span.end > span.start && draft.statementAt(span.start)?.[0].image === 'method';
    if (isWritten || (fault.code === 'method' && !draft.scopes.statements.some(statement => statement[0].image === 'method'))) {
        for (const { name } of available('method')) {
            yield { title: `Switch to '${name}'`, ...(isWritten ? { ...span, text: name } : draft.insertion([`method ${name}`], 'nodes', 'on')) };
        }
    }
}
