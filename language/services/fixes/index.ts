import { TextDocument } from 'langium';
import type { Diagnostic, SourceRange } from '../../diagnostic.js';
import { Draft, type Check, type Fix } from './draft.js';
import { convertLine, correctName, insertProducts } from './spelling.js';
import { addConditions, addInitialValues, changeSolve, switchMethod } from './statements.js';

/** Each costs a check of the file, and a longer menu helps no one. */
const mostFixes = 4;
const mostFaults = 4;

function* candidates(draft: Draft, fault: Diagnostic, faults: Diagnostic[]): Iterable<Fix> {
    switch (fault.code) {
        case 'missing-condition': yield* addConditions(draft, fault, faults); break;
        case 'missing-initial': yield* addInitialValues(draft, faults); break;
        case 'solve-kind': yield* changeSolve(draft, fault); break;
        case 'method': case 'limit': yield* switchMethod(draft, fault); break;
        default:
            yield* correctName(draft, fault);
            if (fault.code === 'missing-operator' || fault.code === 'syntax') {
                yield* insertProducts(draft, fault);
            }
            yield* convertLine(draft, fault);
    }
}

/** The fault is gone, and what the fix wrote has none of its own. A fault elsewhere, which this one hid, is not the fix's doing. */
function cures(draft: Draft, fix: Fix, fault: Diagnostic, faults: Diagnostic[]): boolean {
    const text = draft.after(fix), left = draft.check(text), document = TextDocument.create('', 'rbf', 0, text);
    const count = (all: Diagnostic[]): number => all.filter(({ message }) => message === fault.message).length;
    const isWritten = ({ start, end }: SourceRange): boolean => document.offsetAt(start) <= fix.start + fix.text.length && document.offsetAt(end) >= fix.start;
    // A pasted ∂u/∂t is right although the file has no 'solve transient' yet. That has a fix of its own.
    const isNextStep = ({ code }: Diagnostic): boolean => code === 'solve-kind' && fault.code !== code;
    return count(left) < count(faults) && !left.some(other => other.severity === 'error' && isWritten(other.range) && !isNextStep(other));
}

/** The fixes for the faults on some lines, best first. Each has been tried on the text. */
export function fixesAt(text: string, { start, end }: SourceRange, check: Check): { fix: Fix; fault: Diagnostic }[] {
    const faults = check(text), draft = new Draft(text, check), found = new Map<string, { fix: Fix; fault: Diagnostic }>();
    for (const fault of faults.filter(({ range }) => range.start.line <= end.line && range.end.line >= start.line).slice(0, mostFaults)) {
        const enough = found.size + mostFixes;
        for (const fix of candidates(draft, fault, faults)) {
            const result = draft.after(fix);
            if (!found.has(result) && cures(draft, fix, fault, faults) && found.set(result, { fix, fault }).size === enough) {
                break;
            }
        }
    }
    return [...found.values()];
}
