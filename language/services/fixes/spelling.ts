// Fixes within a line: a name, a missing sign, or maths in another notation.
import { available } from '../../catalogue/index.js';
import { builtInValues } from '../../catalogue/statements.js';
import type { Diagnostic } from '../../diagnostic.js';
import { endOffset, endsExpression, isName, type Token } from '../../syntax/tokens.js';
import { nameSpaceOf } from '../scopes.js';
import type { Draft, Fix } from './draft.js';
import { convertPasted, type KnownNames } from './pasted.js';

/** What stands before the formula on a line. */
const heading = /^\s*(?:(?:on\s[^:]*:|(?:let|param|report)\s[^=]*=|(?:equation|initial|exact|constraint|expect|plot)\b|[=+])\s*)?/;

export function* correctName(draft: Draft, fault: Diagnostic): Iterable<Fix> {
    const [, meant, derivative] = /Did you mean '([^']+)'\?|For a derivative, write (\S+)\.$/.exec(fault.message) ?? [];
    const span = draft.spanOf(fault), text = meant ?? derivative;
    if (text) {
        // 1 / kx is not 1 / k * x.
        const isHeld = text.includes('*') && /[/^]\s*$/.test(draft.text.slice(0, span.start));
        yield { title: `Change to '${text}'`, ...span, text: isHeld ? `(${text})` : text };
    }
}

/** Every `*` that the statement lacks, since one alone would leave it unreadable. */
export function* insertProducts(draft: Draft, fault: Diagnostic): Iterable<Fix> {
    const statement = draft.statementAt(draft.spanOf(fault).start) ?? [], { values, functions } = knownNames(draft, statement);
    const isCalled = (token: Token): boolean => isName(token) && (functions.has(token.image) || !values.has(token.image));
    const body = statement[0]?.image === 'let' ? statement.findIndex(token => token.image === '=') : 0;
    const gaps = statement.flatMap((token, i) => {
        const previous = statement[i - 1];
        const isFactor = isName(token) || token.tokenType.name === 'NUMBER' || /^[∇∆]/.test(token.image) || (token.image === '(' && !isCalled(previous));
        return i > body && isFactor && endsExpression(previous) && previous.endLine === token.startLine && !draft.text.slice(endOffset(previous), token.startOffset).trim()
            ? [{ start: endOffset(previous), end: token.startOffset }] : [];
    });
    if (gaps.length > 0) {
        const text = gaps.map((gap, i) => `${i > 0 ? draft.text.slice(gaps[i - 1].end, gap.start) : ''} * `).join('');
        yield { title: gaps.length > 1 ? `Insert '*' in ${gaps.length} places` : "Insert '*'", start: gaps[0].start, end: gaps[gaps.length - 1].end, text };
    }
}

export function* convertLine(draft: Draft, fault: Diagnostic): Iterable<Fix> {
    const { text } = draft, offset = draft.spanOf(fault).start, start = text.slice(0, offset).search(/[^\r\n]*$/);
    const line = /^(?:"[^"\r\n]*"|(?!\/[/*]|#).)*/.exec(text.slice(start))?.[0].trimEnd() ?? '', end = start + line.length;
    if (/[“”]/.test(line)) {
        yield { title: 'Use straight quotes', start, end, text: line.replace(/[“”]/g, '"') };
        return;
    }
    const head = heading.exec(line)?.[0] ?? '', formula = line.slice(head.length);
    // Without a mark of another notation, it is a slip of typing, which has its own fixes.
    const isPasted = /[^ -~\t]|[\\{|'$]|\be\^|_[xyzt]+\b/.test(formula) || /to apply a function/.test(fault.message);
    const known = knownNames(draft, draft.statementAt(offset) ?? []), converted = isPasted ? convertPasted(formula, known) : undefined;
    if (converted === undefined || converted === formula) {
        return;
    }
    const whole = head + (head.trim() === '' && converted.includes(' = ') ? 'equation ' : '') + converted;
    const title = `Convert to '${converted.length > 70 ? `${converted.slice(0, 69)}…` : converted}'`;
    yield { title, start, end, text: whole };
    // A formula from a paper brings its coefficients with it.
    const fresh = draft.check(draft.after({ start, end, text: whole })).filter(({ range }) => range.start.line === fault.range.start.line)
        .flatMap(({ message }) => /^Unknown name '([^']+)'/.exec(message)?.[1] ?? []);
    const names = [...new Set(fresh)];
    if (names.length > 0) {
        yield { title: `${title}, and define ${names.join(', ')}`, start, end, text: [...names.map(name => `param ${name} = 1`), whole].join(draft.newline) };
    }
}

function knownNames({ scopes: { declarations } }: Draft, statement: Token[]): KnownNames {
    const own = (space: string): string[] => declarations.filter(declaration => nameSpaceOf(declaration) === space).map(({ name }) => name.image);
    const locals = declarations.find(declaration => declaration.statement === statement)?.parameters.map(({ image }) => image) ?? [];
    return {
        values: new Set([...own('value'), ...locals, ...Object.keys(builtInValues)]),
        functions: new Set([...own('function'), ...available('function', 'measure', 'plot', 'place', 'shape').map(({ name }) => name)]),
    };
}
