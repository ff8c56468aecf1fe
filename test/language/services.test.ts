import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { templates } from '../../extension/templates.js';
import { available } from '../../language/catalogue/index.js';
import { colourLegend, coloursOf } from '../../language/services/colours.js';
import { completionsAt } from '../../language/services/completion.js';
import { inCommentOrText } from '../../language/services/cursor.js';
import { fixesAt } from '../../language/services/fixes/index.js';
import { hoverAt } from '../../language/services/hover.js';
import { foldsOf, outlineOf } from '../../language/services/outline.js';
import { rename, RenameRefused } from '../../language/services/rename.js';
import { Scopes } from '../../language/services/scopes.js';
import { signatureAt } from '../../language/services/signatures.js';
import { pictureOf } from '../../language/services/typeset/picture.js';
import { TexWriter } from '../../language/services/typeset/tex.js';
import { format } from '../../language/syntax/format.js';
import { keepStatements, parse } from '../../language/syntax/parse.js';
import { checkText } from '../../solver/checks/check.js';
import { example } from '../support.js';
import { cursorIn, documentOf, edited, examples } from './texts.js';

test.each([
    ['domain disk((0, ‸', 'disk(center:, radius:)', 'center:'],
    ['domain disk((0, 0), ‸', 'disk(center:, radius:)', 'radius:'],
    ['equation d(sin(x), ‸', 'd(f, along, order)', 'along'],
    ['let a = max(1, 2, ‸', 'max(a, b, …)', 'b'],
    ['method fd(compact: ‸', 'fd(order:', 'compact:'],
    ['method fd(order: 4, fo‸', 'fd(order:', 'form:'],
    ['solve transient(until: 1, sch‸eme: rk4)', 'transient(until:', 'scheme:'],
    ['nodes file(‸', 'file(path)', 'path'],
    ['let sin(p, q) = p\nplot sin(1, ‸', 'sin(p, q)', 'q'],
])('the signature at %j', (marked, start, active) => {
    const { signatures: [{ label, parameters }], activeParameter } = signatureAt(...cursorIn(marked));
    expect([label.slice(0, start.length), label.slice(...parameters[activeParameter].label)]).toEqual([start, active]);
});

describe('rename', () => {
    const renamed = (marked, name) => edited(cursorIn(marked)[0], rename(...cursorIn(marked), name));

    // In each text, § stands where the name must change.
    test.each([
        ['k', 'param ‸§ = 1 // k\nlet f(k) = k\nlet g(a) = a * §\nsweep § in [1]\nplot f(k: §) as "k"'],
        ['k', 'param k = 1\nlet f(§) = ‸§ + 1\nplot f(§: k)'],
        ['top', 'let ‸§ = 1\nregion top = disk((0, 0), §)\non top, plate.top: u = §\nreport a = mean(§, over: [top])'],
        ['hole', 'let hole = 1\nregion § = disk((0, 0), hole)\ndomain a - (§)\non ‸§.left where inside(§): u = mean(hole, §)'],
        ['dt', 'param ‸§ = 1\nequation dt(u) = §\nsolve transient(1, step: §)'],
        ['euler', 'param ‸§ = 1\nsolve transient(until: §, scheme: euler)'],
        ['radius', 'param ‸§ = 1\ndomain disk(radius: §)'],
        ['s', 'param ‸§ = 1\ndomain curve((cos(s), sin(s)), s: 0..§)'],
        ['grid', 'let ‸§(a) = a\nnodes grid(points: §(3))'],
        ['u', 'unknown v: vector, ‸§\nequation Δ§ = (§\non left: § ='],
    ])('of %s follows its scope in %j', (old, text) => {
        expect(renamed(text.replaceAll('§', old), 'fresh')).toBe(text.replace('‸', '').replaceAll('§', 'fresh'));
    });

    test.each([
        ['plot s‸in(x)', 'a', /built in/], ['param ‸k = 1', 'pi', /built in/], ['let ‸f(a) = a', 'grad', /built in/], ['region ‸a = b', 'rest', /built in/],
        ['param ‸k = 1', 'on', /keyword/], ['param ‸k = 1', '2 a', /not a name/], ['param ‸k = 1\nunknown u', 'u', /line 2/],
        ['param ‸k = 1\nlet f(a) = a * k', 'a', /clash.*line 2/], ['param k = 1\nlet f(‸a) = a * k', 'k', /clash/],
        ['region ‸a = b\non left: u = 0', 'left', /clash/], ['param ‸k = 1\nmethod rbffd(degree: k)', 'none', /clash/],
    ])('in %j to %s is refused', (marked, name, reason) => {
        expect(() => renamed(marked, name)).toThrow(reason);
    });

    test('of every name of every example leaves it sound', () => {
        for (const { name, text } of examples.filter(example => !example.name.includes('papers'))) {
            const all = new Scopes(text).declarations.reduce((current, _, i) =>
                edited(current, rename(current, new Scopes(current).declarations[i].name.startOffset, `fresh${i}`)), text);
            expect([name, checkText(all).length]).toEqual([name, checkText(text).length]);
        }
    });
});

test('every name of every example is resolved', () => {
    expect(examples.flatMap(({ text }) => new Scopes(text).occurrences.filter(({ role }) => role === 'undefined').map(({ token }) => token.image))).toEqual([]);
});

test('the outline has the names and the statements', () => {
    const text = 'param k = 2\nunknown u, v\nlet f(a) = a\non left, top: u = k\nequation';
    expect(outlineOf(text, new Scopes(text)).map(({ name, detail }) => `${name}|${detail}`)).toEqual(['k|2', 'u|unknown', 'v|unknown', 'f|a', 'on left, top|u = k', 'equation|']);
});

test('comments, runs of statements, long statements and marked regions fold', () => {
    const folds = foldsOf('// a\n// b\nparam a = 1\nparam b = 2\n\n// #region flow\nequation u\n  = 1\n// #endregion\nplot u');
    expect(folds.map(({ startLine, endLine }) => [startLine, endLine])).toEqual([[0, 1], [2, 3], [5, 8], [6, 7]]);
});

test('one spelling takes the colour of each of its meanings', () => {
    const { data } = coloursOf(new Scopes('param dt = 1 unknown u equation dt(u) = dt + nothing'));
    expect(data.filter((_, i) => i % 5 === 3).map(type => colourLegend.tokenTypes[type])).toEqual(['variable', 'typeParameter', 'function', 'typeParameter', 'variable']);
});

describe('hover', () => {
    const shown = async (marked, ink) => (await hoverAt(...cursorIn(marked), ink)).contents.value;
    const texOf = statement => new TexWriter(new Set(['v']), new Set()).statement(statement);

    test("gives a parameter's value and remark, though another line is broken", async () => {
        expect(await shown('param a = 3\nparam b = a^2 / 4 // ``` [m](x)\nequation (\nplot ‸b')).toBe('````rbf\nparam b = a^2 / 4 // ``` [m](x)\n````\n\nValue: **2.25**');
    });

    test.each(available('method'))('gives the source of $name', async ({ name }) => {
        expect(await shown(`method ‸${name}`)).toMatch(/Source: .*\(\d{4}\)/);
    });

    test('draws a formula in the ink that the editor asks for, and only then', async () => {
        expect(atob(/base64,([^)]+)/.exec(await shown('on left: dn(u) ‸= 0', '#123456'))[1])).toMatch(/^<svg[^>]*color:#123456.*<path/);
        expect(await shown('‸on left: dn(u) = 0')).not.toContain('data:');
    });

    test.each([
        ['dt(u) = div(k * grad(u))', String.raw`\frac{\partial u}{\partial t} = \nabla\cdot (k \, \nabla u)`],
        ['a - (b - c) = (-x)^2 * -y', String.raw`a - (b - c) = {(-x)}^{2} \, (-y)`],
        ['2 * 3 = (a + b) / (rho * v.x)', String.raw`2 \cdot 3 = \frac{a + b}{{\rho} \, {v}_{x}}`],
        ['dot(v, grad(T0)) = 2e-3', String.raw`\mathbf{v} \cdot \nabla {T_{0}} = 2 \times 10^{-3}`],
    ])('sets %s', (equation, tex) => {
        expect(texOf(parse(`equation ${equation}`).model.statements[0])).toBe(tex);
    });

    test('keeps its words where the font lacks a letter', async () => {
        expect(await shown('let ‸ж = 2', '#000000')).toContain('Value: **2**');
    });

    test('can draw the formulas of the examples', () => {
        const formulas = examples.filter(({ name }) => !name.includes('papers')).flatMap(({ text }) => parse(text).model.statements.flatMap(statement => texOf(statement) ?? []));
        expect(formulas.length).toBeGreaterThan(100);
        expect(formulas.filter(tex => !pictureOf(tex, '#000000'))).toEqual([]);
    });
});

test('every template checks with no folder, as an untitled file must', () => {
    expect(Object.values(templates).flatMap(Object.keys).flatMap(name => checkText(example(name)))).toEqual([]);
});

const junk = fc.constantFrom('', '', '(', ')', '[', ',', ':', '.', '=', '"', '/*', '\\frac{', '∂', '𝑢', '\ud835', ' on ', ' let ', ' in ', '\r', '\n', ' constructor(', '_', '|');
const cut = fc.tuple(fc.nat(), fc.oneof(fc.nat(12), fc.constant(Infinity)), junk);

/** A file with pieces cut out, or its end cut off, and the offset of the last edit. */
const mangled = files => fc.tuple(files, fc.array(cut, { minLength: 1, maxLength: 3 })).map(([file, cuts]) => cuts.reduce(([text], [place, length, inserted]) => {
    const start = place % (text.length + 1);
    return [text.slice(0, start) + inserted + text.slice(start + length), start + inserted.length];
}, [file.text, 0]));

test('statements that are kept between edits give the diagnostics of a fresh parse', () => {
    const edits = fc.sample(mangled(fc.constantFrom(...examples.slice(0, 6))), { seed: 2, numRuns: 200 }).map(([text]) => text);
    const texts = ['param a = 1 param a = 1\n  plot (b +\n c)', '\nplot (b +\n c) param a = 1', ...edits], fresh = texts.map(text => checkText(text));
    keepStatements(true);
    onTestFinished(() => keepStatements(false));
    expect(texts.map(text => checkText(text))).toEqual(fresh);
});

test('no service throws on half-typed text, and completion goes on', async () => {
    await fc.assert(fc.asyncProperty(mangled(fc.constantFrom(...examples)), async ([text, offset]) => {
        const scopes = new Scopes(text), document = documentOf(text);
        signatureAt(text, offset);
        completionsAt(text, offset, true);
        foldsOf(text);
        await hoverAt(text, offset, '#000000');
        fixesAt(text, { start: document.positionAt(0), end: document.positionAt(text.length) }, checkText);
        try {
            rename(text, offset, 'fresh');
        } catch (error) {
            expect(error).toBeInstanceOf(RenameRefused);
        }
        expect(checkText(text).filter(({ code }) => code === 'internal')).toEqual([]);
        expect(format(text) === undefined).toBe(parse(text).model === undefined);
        expect(coloursOf(scopes).data.filter(number => !(number >= 0))).toEqual([]);
        expect(outlineOf(text, scopes).filter(({ name }) => !name)).toEqual([]);
        for (const [typed, wanted] of [['\n', undefined], ['\nparam fresh = 1\nplot 2 * ', 'fresh']]) {
            const longer = text.slice(0, offset) + typed;
            if (!inCommentOrText(longer, longer.length)) {
                expect(completionsAt(longer + text.slice(offset), longer.length, true).map(({ label }) => label)).toContainEqual(wanted ?? expect.any(String));
            }
        }
    }), { seed: 1, numRuns: 400 });
});
