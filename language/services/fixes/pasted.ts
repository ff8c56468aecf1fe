import { partialDerivatives } from '../../catalogue/functions.js';
import { greekLetters, greekNames } from '../greek.js';
import { plainNotation } from './notation.js';

/** The names that mean something in the file. */
export interface KnownNames {
    values: ReadonlySet<string>;
    functions: ReadonlySet<string>;
}

/** Text in the language, and how tightly it holds together. */
interface Term {
    text: string;
    binding: number;
}

const [sum, product, power, atom] = [1, 2, 3, 4];
const closers: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}' };
const separators = ['=', '==', '<', '>', '<=', '>=', ',', ':', '..', 'and', 'or', 'within', 'as', 'in'];
const pieces = /"[^"]*"|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?|\p{L}[\p{L}\d₀-₉]*(?:_[\p{L}\d]+)*|[<>=]=|\.\.|\S/gu;

class NotMaths extends Error {}

const term = (text: string, binding = atom): Term => ({ text, binding });
const held = ({ text, binding }: Term, least: number): string => (binding < least ? `(${text})` : text);
const call = (name: string, operand: Term): Term => term(`${name}(${operand.text})`);
const isWord = (piece: string | undefined): piece is string => piece !== undefined && /^\p{L}/u.test(piece) && !separators.includes(piece);

/** A formula as a paper writes it, in Unicode or LaTeX, in the words of the language. Gives nothing if it cannot be read. */
export function convertPasted(pasted: string, known: KnownNames): string | undefined {
    try {
        return new Reader(plainNotation(pasted).match(pieces) ?? [], known).whole();
    } catch (error) {
        if (error instanceof NotMaths || error instanceof RangeError) {
            return undefined;
        }
        throw error;
    }
}

/** Recursive descent over a notation in which a product needs no sign, and a function no brackets. */
class Reader {
    private readonly rest: string[];
    private insideBars = false;

    constructor(all: string[], private readonly known: KnownNames) {
        this.rest = all.flatMap((piece, i) => (isWord(piece) && all[i + 1] !== ':' && all[i - 1] !== '.' ? this.split(piece) ?? [piece] : [piece]));
    }

    whole(): string {
        const { text } = this.list();
        return this.rest.length === 0 ? text : this.refuse();
    }

    private refuse(): never {
        throw new NotMaths();
    }

    private take(...wanted: string[]): string | undefined {
        return wanted.includes(this.rest[0]) ? this.rest.shift() : undefined;
    }

    /** Takes the pieces that spell a pattern, if the next ones do. */
    private takePattern(pattern: RegExp): RegExpExecArray | undefined {
        const match = pattern.exec(this.rest.slice(0, 40).map(piece => `${piece} `).join('')) ?? undefined;
        this.rest.splice(0, match ? match[0].split(' ').length - 1 : 0);
        return match;
    }

    /** A Greek letter is written as the file writes it. */
    private spelled(word: string): string {
        const name = greekNames.get(word) ?? word, spellings = [word, name, greekLetters.get(name) ?? word, word.replace('μ', 'µ')];
        return (name === 'pi' ? name : spellings.find(spelling => this.known.values.has(spelling))) ?? name;
    }

    /** `πx` is two names, if the file has both. */
    private split(word: string): string[] | undefined {
        const isKnown = (part: string): boolean => this.known.values.has(this.spelled(part)) || this.known.functions.has(part) || part === 'Δ' || part === 'e';
        const subscript = word.indexOf('_');
        if (isKnown(word) || word.length > 12) {
            return isKnown(word) ? [word] : undefined;
        }
        if (subscript > 0) {
            return [...this.split(word.slice(0, subscript)) ?? [word.slice(0, subscript)], '_', word.slice(subscript + 1)];
        }
        for (let length = word.length - 1; length > 0; length--) {
            // A Greek letter is a name by itself, defined or not.
            const head = word.slice(0, length), tail = isKnown(head) || greekNames.has(head) ? this.split(word.slice(length)) : undefined;
            if (tail) {
                return [head, ...tail];
            }
        }
        return greekNames.has(word) || /^\d+$/.test(word) ? [word] : undefined;
    }

    private list(): Term {
        let list = this.sum();
        for (let separator; (separator = this.take(...separators));) {
            const joint = separator === '..' ? separator : separator === ',' || separator === ':' ? `${separator} ` : ` ${separator} `;
            list = term(list.text + joint + this.sum().text, 0);
        }
        return this.take('%') ? term(`${list.text}%`, 0) : list;
    }

    private sum(): Term {
        let total = this.product();
        for (let sign; (sign = this.take('+', '-'));) {
            total = term(`${held(total, sum)} ${sign} ${held(this.product(), product)}`, sum);
        }
        return total;
    }

    private product(): Term {
        const sign = this.take('+', '-');
        let total = this.adjacent();
        for (let operator; (operator = this.take('*', '/', '·', '×') ?? (this.startsFactor(this.rest[0]) ? '*' : undefined));) {
            // 1/2 x is half of x, but 1/2π is not half of π.
            const isRatio = operator === '/' && /\d$/.test(total.text) && /^\d/.test(this.rest[0]) && this.rest[1] !== 'π';
            const right = this.take('-') ? term(`-${held(this.power(), power)}`, power) : isRatio ? this.power() : this.adjacent(operator === '/');
            // The language's own · and × tell scalars from vectors.
            const isPlain = operator === '*' || [total, right].some(({ text }) => /^[\d.]+(\^\S+)?$/.test(text));
            total = term(`${held(total, product)} ${operator === '/' ? '/' : isPlain ? '*' : operator} ${held(right, isPlain && operator !== '/' ? product : power)}`, product);
        }
        return sign === '-' ? term(`-${held(total, product)}`, product) : total;
    }

    /** Factors side by side hold tighter than a sign, so that k/ρc is k / (ρ * c). A function or a derivative can end them. */
    private adjacent(stopsAtFunction = false): Term {
        let total = this.power();
        for (let next = this.rest[0]; this.startsFactor(next) && !(stopsAtFunction && (this.isFunction(next) || /^[∂∇Δ]/.test(next))); next = this.rest[0]) {
            total = term(`${held(total, product)} * ${held(this.power(), power)}`, product);
        }
        return total;
    }

    private startsFactor(piece: string | undefined): boolean {
        return piece !== undefined && (isWord(piece) || /^(\.?\d|[([{∂∇√⅟])/.test(piece) || (piece === '|' && !this.insideBars));
    }

    private isFunction(word: string): boolean {
        return this.known.functions.has(word) && !this.known.values.has(word);
    }

    private power(): Term {
        let base = this.primary();
        for (let mark; (mark = this.take('^', "'", '.'));) {
            if (mark === '.') {
                base = term(`${held(base, atom)}.${this.rest.shift() ?? this.refuse()}`);
            } else if (mark === "'") {
                base = this.derivative(base, 'x'.repeat((this.takePattern(/^(' )*/)?.[0].length ?? 0) / 2 + 1));
            } else {
                const exponent = this.exponent();
                base = base.text === 'e' && !this.known.values.has('e') ? call('exp', exponent) : term(`${held(base, atom)}^${held(exponent, atom)}`, power);
            }
        }
        return base;
    }

    private exponent(): Term {
        if (this.take('-')) {
            return term(`-${held(this.exponent(), power)}`, product);
        }
        const exponent = this.primary();
        return this.take('^') ? term(`${held(exponent, atom)}^${held(this.exponent(), atom)}`, power) : exponent;
    }

    private bracketed(): Term {
        const closer = closers[this.rest.shift() ?? ''] ?? this.refuse(), { insideBars } = this;
        this.insideBars = false;
        const inner = this.rest[0] === closer ? term('', 0) : this.list();
        this.insideBars = insideBars;
        return this.take(closer) ? inner : this.refuse();
    }

    private primary(): Term {
        const derivative = this.fraction() ?? this.operator();
        if (derivative) {
            return derivative;
        }
        if (Object.hasOwn(closers, this.rest[0])) {
            // Brackets round one term come back wherever they are needed. Those of a vector or a list always are.
            const opener = this.rest[0] === '[' ? '[' : '(', inner = this.bracketed();
            return inner.binding < sum ? term(opener + inner.text + closers[opener]) : inner;
        }
        const piece = this.rest.shift() ?? this.refuse();
        if (piece === '|') {
            this.insideBars = true;
            const inner = this.sum();
            this.insideBars = false;
            return this.take('|') ? call(inner.text.startsWith('grad(') ? 'norm' : 'abs', inner) : this.refuse();
        }
        if (piece === '√') {
            return this.rest[0] === '[' ? this.refuse() : call('sqrt', this.primary());
        }
        if (piece === '⅟') {
            const digits = this.takePattern(/^(\d)(\d) /), [above, below] = digits ? [term(digits[1]), term(digits[2])] : [this.primary(), this.primary()];
            return term(`${held(above, product)} / ${held(below, power)}`, product);
        }
        return /^("|\.?\d)/.test(piece) ? term(piece) : isWord(piece) ? this.word(piece) : this.refuse();
    }

    private word(word: string): Term {
        if (this.rest[0] === ':') {
            return term(word);
        }
        if (this.known.functions.has(word) && this.rest[0] === '(') {
            return call(word, this.bracketed());
        }
        if (this.isFunction(word)) {
            // sin²x is the square of the sine, but sin⁻¹x is its inverse.
            const exponent = this.take('^') && this.exponent(), operand = Object.hasOwn(closers, this.rest[0]) ? this.bracketed() : this.adjacent(true);
            return !exponent ? call(word, operand) : exponent.text === '-1' ? call(`a${word}`, operand) : term(`${call(word, operand).text}^${held(exponent, atom)}`, power);
        }
        const name = this.spelled(word), subscript = this.subscript();
        if (subscript === undefined) {
            return term(name);
        }
        const defined = [`${name}_${subscript}`, name + subscript].find(joined => this.known.values.has(joined));
        return !defined && /^([xyzt]+|n)$/.test(subscript) && this.known.values.has(name) ? this.derivative(term(name), subscript) : term(defined ?? `${name}_${subscript}`);
    }

    private subscript(): string | undefined {
        const match = this.takePattern(/^_ (?:\{ ([^{}]+) \}|(\S+)) /);
        return match && (match[1] ?? match[2]).replaceAll(' ', '');
    }

    /** ∂²u/∂x∂y, du/dt and ∂/∂x (…), with a slash or with `\frac`. */
    private fraction(): Term | undefined {
        const order = String.raw`(?:\^ (?:\d |\{ \d \} ))?`, below = String.raw`((?:(?:[∂d] [xyztn]|d[xyzt]) ${order})+)`;
        const match = this.takePattern(new RegExp(String.raw`^⅟ \{ [∂d] ${order}((?:[^{}]|\{[^{}]*\})*)\} \{ ${below}\} `))
            ?? this.takePattern(new RegExp(String.raw`^[∂d] ${order}(\p{L}\S* |\( [^/]* \) |)/ ${below}`, 'u'));
        if (!match) {
            return undefined;
        }
        const axes = [...match[2].matchAll(/([xyztn]) (?:\^ (?:\{ )?(\d))?/g)].map(([, axis, count]) => axis.repeat(Number(count ?? 1))).join('');
        if (match[1]) {
            this.rest.unshift('(', ...match[1].trim().split(' '), ')');
        }
        return this.derivative(match[1] ? this.bracketed() : this.power(), axes);
    }

    private operator(): Term | undefined {
        if (this.take('∂')) {
            const axes = this.subscript() ?? this.refuse(), count = this.take('^') ? Number(this.exponent().text) : 1;
            return count >= 1 && count <= 8 ? this.derivative(this.power(), axes.repeat(count)) : this.refuse();
        }
        const carrier = this.takePattern(/^\( (\S+) · ∇ \) /);
        if (carrier) {
            return term(`${call('grad', this.power()).text} · ${this.spelled(carrier[1])}`, product);
        }
        const symbol = this.take('∇', 'Δ');
        if (!symbol) {
            return undefined;
        }
        const order = (this.take('^') ? Number(this.exponent().text) : 1) * (symbol === 'Δ' ? 2 : 1);
        const first = order === 1 && (this.take('·') ? 'div' : this.take('×') ? 'curl' : 'grad');
        const names = first ? [first] : order === 2 ? ['laplace'] : order === 4 ? ['laplace', 'laplace'] : this.refuse();
        return names.reduce((operand, name) => call(name, operand), first === 'div' ? this.adjacent() : this.power());
    }

    private derivative(operand: Term, axes: string): Term {
        const name = `d${[...axes].sort().join('')}`;
        if (partialDerivatives.includes(name) || name === 'dn') {
            return call(name, operand);
        }
        if (!/^[xyzt]+$/.test(axes)) {
            this.refuse();
        }
        return new Set(axes).size === 1 ? term(`d(${operand.text}, ${axes[0]}, ${axes.length})`)
            : [...new Set(axes)].reduce((inner, axis) => this.derivative(inner, [...axes].filter(other => other === axis).join('')), operand);
    }
}
