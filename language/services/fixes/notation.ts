import { greekLetters } from '../greek.js';

const symbols: Record<string, string | undefined> = {
    partial: '∂', nabla: '∇', triangle: 'Δ', cdot: '·', times: '×', ast: '*', sqrt: '√', frac: '⅟', dfrac: '⅟', tfrac: '⅟',
    le: '≤', leq: '≤', ge: '≥', geq: '≥', lt: '<', gt: '>', lvert: '|', rvert: '|', vert: '|', prime: "'",
    arcsin: 'asin', arccos: 'acos', arctan: 'atan', quad: '', qquad: '', displaystyle: '', nonumber: '',
};
const functionNames = /^(sin|cos|tan|sinh|cosh|tanh|exp|log|ln|min|max)$/;

/** Brings LaTeX and the many Unicode spellings of a formula to one notation. `⅟` stands for `\frac`. */
export function plainNotation(pasted: string): string {
    const plain = (characters: string): string => characters.normalize('NFKC');
    return pasted
        .replace(/[\u00AD\u200B-\u200D\u2060\u2061\uFEFF]/g, '')
        .replace(/[⁺⁻]?[⁰¹²³⁴-⁹ⁿ]+/g, power => `^{${plain(power)}}`)
        .replace(/[ₓₜᵧₙ]+/g, axes => `_{${plain(axes.replaceAll('ᵧ', 'y'))}}`)
        .replace(/[¼-¾⅐-⅞]/g, fraction => `(${plain(fraction)})`)
        .replace(/[\u{1D400}-\u{1D7FF}\uFF01-\uFF5Eℎϕϵϑϱ″]/gu, plain)
        .replace(/\\(begin|end|label|tag)\{[^}]*\}|\$|\\[[\]()\\]|&(?=\s*=)|\\(left|right|[bB]igg?[lr]?)(?![a-zA-Z])\.?/g, ' ')
        .replace(/\\[,;:! ]|~|[\u2062\u2063]/g, ' ')
        .replace(/\\(?:math(?:rm|bf|it|sf)|boldsymbol|bm|vec|text|operatorname)\s*(?:\{([^{}]*)\}|(?![a-zA-Z]))/g, ' $1 ')
        .replace(/\\(d?)dot\s*\{([^{}]*)\}/g, ' dt$1($2) ').replaceAll(' dtd(', ' dtt(')
        .replace(/\\([{}])/g, (_, brace) => (brace === '{' ? '(' : ')'))
        .replace(/\\(?:var)?([a-zA-Z]+)/g, (command, name: string) =>
            ` ${(Object.hasOwn(symbols, name) ? symbols[name] : greekLetters.get(name)) ?? (functionNames.test(name) ? name : command)} `)
        .replace(/[−–—‐‑]/g, '-').replace(/[⋅∙•]/g, '·').replace(/[∗⋆]/g, '*').replace(/[÷⁄∕]/g, '/').replace(/[∆△]/g, 'Δ').replace(/[′’]/g, "'")
        .replaceAll('**', '^').replaceAll('≤', '<=').replaceAll('≥', '>=')
        // The punctuation of the sentence that it came from.
        .replace(/\s*(?:[,;]|(?<!\d)\.)\s*$/, '');
}
