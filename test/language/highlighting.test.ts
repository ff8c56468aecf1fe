import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { catalogue } from '../../language/catalogue/index.js';
import { clauses, statements } from '../../language/catalogue/statements.js';
import { checkText } from '../../solver/checks/check.js';
import { example, root } from '../support.js';

const read = name => readFileSync(path.join(root, name));
await oniguruma.loadWASM(read('node_modules/vscode-oniguruma/release/onig.wasm'));
const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(String(read('syntaxes/rbf.tmLanguage.json'))),
}).loadGrammar('source.rbf');
const scopes = line => grammar.tokenizeLine(line, null).tokens.map(token => [line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1)]);
const scopeOf = (word, line) => scopes(line).find(([text]) => text === word)?.[1];

test('every keyword and every name of the catalogue has its colour', () => {
    for (const name of [...statements.map(statement => statement.name), ...Object.keys(clauses)]) {
        expect(scopeOf(name, `${name} a`), name).toMatch(/^(keyword|storage)/);
    }
    for (const { name } of catalogue) {
        expect(scopeOf(name, `1 + ${name}(a)`), name).toMatch(/^(support|keyword)/);
    }
});

test('nothing in an example is left plain', () => {
    const plain = example('plate-with-hole').split('\n').flatMap(scopes).filter(([text, scope]) => text && scope === 'source.rbf');
    expect(plain).toEqual([]);
});

test('a range is not a decimal point, and a comment hides keywords', () => {
    expect(scopes('0..1').map(([text]) => text)).toEqual(['0', '..', '1']);
    expect(scopes('# plot u').every(([, scope]) => /comment/.test(scope))).toBe(true);
});

test('the snippets of whole problems are sound as they are inserted', () => {
    const bodies = Object.values(JSON.parse(String(read('syntaxes/snippets.json')))).map(({ body }) => [body].flat().join('\n'))
        .filter(body => body.startsWith('problem'));
    expect(bodies.length).toBeGreaterThan(0);
    for (const body of bodies) {
        const filled = {};
        const text = body.replace(/\$\{(\d+):([^}]*)\}/g, (_, stop, value) => (filled[stop] = value))
            .replace(/\$\{?(\d+)\}?/g, (_, stop) => filled[stop] ?? '');
        expect(checkText(text)).toEqual([]);
    }
});
