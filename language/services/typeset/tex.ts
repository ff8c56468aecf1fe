import { partialDerivatives } from '../../catalogue/functions.js';
import * as ast from '../../syntax/generated/ast.js';
import { greekLetters, greekNames } from '../greek.js';

/** TeX, and how tightly it holds together. */
interface Piece {
    tex: string;
    binding: number;
}

const [logic, comparison, sum, product, applied, fraction, power, atom] = [0, 1, 2, 3, 4, 5, 6, 7];
const relations: Record<string, string | undefined> = { '<': '<', '>': '>', '<=': '\\le', '≤': '\\le', '>=': '\\ge', '≥': '\\ge', '==': '=' };
const operators = new Map(Object.entries({
    'grad': '\\nabla', '∇': '\\nabla', 'div': '\\nabla\\cdot', '∇·': '\\nabla\\cdot', '∇⋅': '\\nabla\\cdot', 'curl': '\\nabla\\times', '∇×': '\\nabla\\times',
    'laplace': '\\nabla^2', '∇²': '\\nabla^2', '∆': '\\nabla^2', 'Δ': '\\nabla^2',
}));
const fences = new Map(Object.entries({ abs: ['|', '|'], norm: ['\\|', '\\|'], floor: ['\\lfloor', '\\rfloor'] }));
const otherNames = new Map(Object.entries({ asin: 'arcsin', acos: 'arccos', atan: 'arctan', trace: 'tr', sign: 'sgn', heaviside: 'H', gamma: 'Gamma', curvature: 'kappa' }));

const piece = (tex: string, binding = atom): Piece => ({ tex, binding });
const bracketed = (tex: string): string => (/\\frac|\\int|\\begin|\\left/.test(tex) ? `\\left(${tex}\\right)` : `(${tex})`);
const held = ({ tex, binding }: Piece, least: number): string => (binding < least ? bracketed(tex) : tex);

/** Names hold only letters, digits and '_', so none can be taken for a command. */
function wordTex(word: string, face: string): string {
    const greek = greekLetters.has(word) ? word : greekNames.get(word.replace('µ', 'μ'));
    return greek ? `{\\${greek}}` : /^([A-Za-z]|\d+)$/.test(word) ? word : `\\${face}{${word.replaceAll('_', '\\_')}}`;
}

function nameTex(name: string, face = 'mathit'): string {
    const [, base, subscript] = /^([^_\d]+)(?:_(.+)|(\d+))$/.exec(name.normalize('NFKC'))?.filter(part => part !== undefined) ?? [];
    return base ? `{${wordTex(base, face)}_{${wordTex(subscript, 'mathrm')}}}` : wordTex(name, face);
}

/** Writes statements as a paper would. */
export class TexWriter {
    /**
     * @param vectors names to set in bold
     * @param own the file's functions, which hide ours
     */
    constructor(private readonly vectors: ReadonlySet<string>, private readonly own: ReadonlySet<string>) {}

    /** Nothing for a statement that is not a formula. */
    statement(node: ast.Statement): string | undefined {
        if (ast.isLet(node) || ast.isReport(node)) {
            const parameters = ast.isLet(node) && node.parameters.length > 0 ? `(${node.parameters.map(name => this.name(name)).join(', ')})` : '';
            return `${nameTex(node.name, parameters ? 'mathrm' : 'mathit')}${parameters} = ${this.write(node.value).tex}`;
        }
        if (!('equalities' in node)) {
            return undefined;
        }
        const place = ast.isOn(node) ? `\\quad\\text{on }${node.parts.map(part => this.part(part)).join(',\\ ')}${node.where ? `,\\ ${this.write(node.where).tex}` : ''}`
            : ast.isInitial(node) ? '\\quad\\text{at the start}' : '';
        const rows = node.equalities.map(({ left, right }) => [this.write(left).tex, this.write(right).tex]);
        return rows.length === 1 ? rows[0].join(' = ') + place
            : `\\left.\\begin{array}{l}${rows.map(row => `\\displaystyle ${row.join(' = ')}`).join('\\\\[4pt]')}\\end{array}\\right${place ? '\\}' : '.'}${place}`;
    }

    private name(name: string): string {
        return name === 'normal' ? '\\mathbf{n}' : this.vectors.has(name) && /^[A-Za-z]+$/.test(name) && !greekLetters.has(name) ? `\\mathbf{${name}}` : nameTex(name);
    }

    private part(node: ast.Expression): string {
        return ast.isName(node) ? `\\mathrm{${node.name.replaceAll('_', '\\_')}}`
            : ast.isMember(node) ? `${this.part(node.object)}.\\mathrm{${node.member.replaceAll('_', '\\_')}}` : this.write(node).tex;
    }

    private list(items: ast.Expression[]): string {
        return items.map(item => this.write(item).tex).join(', ');
    }

    private write(node: ast.Expression): Piece {
        switch (node.$type) {
            case 'NumberLiteral': {
                const [digits, exponent] = (node.$cstNode?.text ?? String(node.value)).split(/e/i), scale = `10^{${Number(exponent)}}`;
                return exponent === undefined ? piece(digits) : digits === '1' ? piece(scale, power) : piece(`${digits} \\times ${scale}`, product);
            }
            case 'Text': return piece(`\\mathtt{${node.value.replace(/[^A-Za-z0-9./-]/g, '\\_')}}`);
            case 'Name': return /^Δ\p{L}/u.test(node.name) ? piece(`\\Delta ${this.name(node.name.slice(1))}`, applied) : piece(this.name(node.name));
            case 'Group': return node.items.length === 1 ? this.write(node.items[0]) : piece(bracketed(this.list(node.items)));
            case 'List': return piece(`\\left[${this.list(node.items)}\\right]`);
            case 'Range': return piece(`${held(this.write(node.low), sum)} \\ldots ${held(this.write(node.high), sum)}`, logic);
            case 'Superscript': return piece(`{${held(this.write(node.base), atom)}}^${node.exponent === '²' ? 2 : 3}`, power);
            case 'Member': {
                const [object, member] = ast.isMember(node.object) ? [node.object.object, node.object.member + node.member] : [node.object, node.member];
                return piece(`{${ast.isName(object) ? nameTex(object.name) : held(this.write(object), atom)}}_{${member.replaceAll('_', '\\_')}}`);
            }
            case 'Unary': {
                const operand = this.write(node.operand), operator = operators.get(node.operator);
                return operator ? piece(`${operator} ${held(operand, applied)}`, applied) : node.operator === 'not' ? piece(`\\text{not }${held(operand, comparison)}`, logic)
                    : piece((node.operator === '+' ? '+' : '-') + signless(operand, product), product);
            }
            case 'Binary': return this.binary(node);
            case 'Call': return (this.own.has(node.name) ? undefined : this.special(node)) ?? this.call(node);
        }
    }

    private binary({ operator, ...node }: ast.Binary): Piece {
        const [left, right] = [this.write(node.left), this.write(node.right)];
        switch (operator) {
            case 'and': case 'or': return piece(`${held(left, comparison)}\\text{ ${operator} }${held(right, comparison)}`, logic);
            case '+': case '-': case '−': return piece(`${held(left, sum)} ${operator === '+' ? '+' : '-'} ${signless(right, product)}`, sum);
            case '/': return left.tex.startsWith('-') && left.binding === product ? piece(`-\\frac{${left.tex.slice(1)}}{${right.tex}}`, product) : piece(`\\frac{${left.tex}}{${right.tex}}`, fraction);
            case '^': case '**': return piece(`{${held(left, atom)}}^{${right.tex}}`, power);
            case '*': {
                // Side by side, 2 and 3 would read as 23, and 2 and ½ as two and a half.
                const second = signless(right, product);
                // In ∇v v it is not clear where the gradient stops.
                return piece(`${left.binding === applied ? bracketed(left.tex) : held(left, product)} ${/^(\{|\\frac\{)*[\d.]/.test(second) ? '\\cdot' : '\\,'} ${second}`, product);
            }
            case '·': case '⋅': case '×': case '&':
                return piece(`${held(left, product)} ${operator === '×' ? '\\times' : operator === '&' ? '\\cap' : '\\cdot'} ${held(right, applied)}`, product);
            default: return piece(`${held(left, comparison)} ${relations[operator]} ${held(right, sum)}`, comparison);
        }
    }

    private call({ name, arguments: given }: ast.Call): Piece {
        const shown = given.map(({ name: label, value }) => (label ? `${wordTex(label, 'mathrm')}{:}\\ ` : '') + this.write(value).tex);
        return piece(`{${nameTex((!this.own.has(name) && otherNames.get(name)) || name, 'mathrm')}}{${bracketed(shown.join(', '))}}`);
    }

    /** The functions that have a notation of their own. */
    private special({ name, arguments: given }: ast.Call): Piece | undefined {
        const [first, second, third] = given.map(({ value }) => this.write(value)), operator = operators.get(name), fence = fences.get(name);
        if (name === 'integral' && given.length <= 2 && first && !given[0].name) {
            return piece(`\\int_{${second ? this.part(given[1].value) : '\\Omega'}} ${held(first, product)}`, sum);
        }
        if (given.some(argument => argument.name)) {
            return undefined;
        }
        const derivative = (order: string, below: string): Piece => (first.binding === atom && !first.tex.includes('(')
            ? piece(`\\frac{\\partial${order} ${first.tex}}{${below}}`, fraction) : piece(`\\frac{\\partial${order}}{${below}}${bracketed(first.tex)}`, product));
        if (given.length === 1 && (partialDerivatives.includes(name) || name === 'dn')) {
            const [, a, b] = name;
            return derivative(b ? '^2' : '', !b ? `\\partial ${a}` : a === b ? `\\partial ${a}^2` : `\\partial ${a}\\,\\partial ${b}`);
        }
        if (given.length === 1 && (operator || fence)) {
            return fence ? piece(`\\left${fence[0]} ${first.tex}\\right${fence[1]} `) : piece(`${operator} ${held(first, applied)}`, applied);
        }
        switch (`${name} ${given.length}`) {
            case 'identity 0': return piece('\\mathbf{I}');
            case 'sqrt 1': return piece(`\\sqrt{${first.tex}}`, power);
            case 'exp 1': return first.tex.length < 30 && !first.tex.includes('\\frac') ? piece(`e^{${first.tex}}`, power) : undefined;
            case 'transpose 1': return piece(`{${held(first, atom)}}^{\\mathrm{T}}`, power);
            case 'dot 2': case 'cross 2': return piece(`${held(first, applied)} ${name === 'dot' ? '\\cdot' : '\\times'} ${held(second, applied)}`, product);
            case 'at 2': return piece(`\\left.${held(first, product)}\\right|_{${second.tex}}`, product);
            case 'besselj 2': return piece(`J_{${first.tex}}${bracketed(second.tex)}`);
            case 'd 2': return derivative('', `\\partial ${second.tex}`);
            case 'd 3': return derivative(`^{${third.tex}}`, `\\partial {${second.tex}}^{${third.tex}}`);
            case 'caputo 2': return derivative(`^{${second.tex}}`, `\\partial t^{${second.tex}}`);
            case 'if 3': return piece(`\\left\\{\\begin{array}{ll}${second.tex} & \\text{if }${first.tex} \\\\ {${third.tex}} & \\text{otherwise}\\end{array}\\right.`, sum);
            default: return undefined;
        }
    }
}

/** Two signs never stand side by side. */
function signless(operand: Piece, least: number): string {
    return /^[-+]/.test(operand.tex) ? bracketed(operand.tex) : held(operand, least);
}
