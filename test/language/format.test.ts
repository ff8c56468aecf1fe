import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { format } from '../../language/syntax/format.js';
import { parse, tokenizeWithComments } from '../../language/syntax/parse.js';
import { scratch } from '../support.js';
import { examples } from './texts.js';

const treeOf = text => JSON.stringify(parse(text).model, (key, value) => (key.startsWith('$') && key !== '$type' ? undefined : value));
const commentsOf = text => tokenizeWithComments(text).comments.map(({ image }) => image.trimEnd());

function expectSound(text) {
    const formatted = format(text);
    expect(treeOf(formatted)).toBe(treeOf(text));
    expect(commentsOf(formatted)).toEqual(commentsOf(text));
    expect(format(formatted)).toBe(formatted);
}

test.each([
    ['  param  k=1 in 0 .. 2   unknown w :vector,p', 'param k = 1 in 0..2\nunknown w: vector, p\n'],
    ['equation - laplace ( u )=sin(3*x) *y ^ - 2-w . x', 'equation -laplace(u) = sin(3*x) * y^-2 - w.x\n'],
    ['on a,b where not(x<0):u=( 1,-2 )', 'on a, b where not (x < 0): u = (1, -2)\n'],
    ['\n\n// a  \nlet a=1// b\n\n\n\n  # c\nlet b=2      // d\n\n', '// a\nlet a = 1 // b\n\n# c\nlet b = 2    // d\n'],
    ['domain polygon([\n(0,0), // start\n// next\n(1,0)\n])\n- hole', 'domain polygon([\n    (0, 0), // start\n    // next\n    (1, 0)\n])\n    - hole\n'],
    ['expect a=∇² u within 1 %\r\nplot u', 'expect a = ∇²u within 1%\r\nplot u\r\n'],
    ['param a = 1 in 1. .. 2', 'param a = 1 in 1. ..2\n'],
    ['', ''],
])('%j is laid out', (text, formatted) => {
    expect(format(text)).toBe(formatted);
});

test.each(['equation u = (1', 'let a = 2x', 'plot u /* open', 'let a = $'])('%s is left alone', text => {
    expect(format(text)).toBeUndefined();
});

test('every example keeps its meaning and its comments', () => {
    examples.forEach(({ text }) => expectSound(text));
});

const gap = fc.constantFrom('', '', '', ' ', ' ', '   ', '\t', '\n', '\r\n', '\n\n\n', ' // c \n', '    # c\n', '/* c */', '  /* c\n  d */  ');
const { expression } = fc.letrec(tie => ({
    expression: fc.oneof({ maxDepth: 4 },
        fc.constantFrom('1', '1.', '.5', '1e-3', 'e5', 'u', '"a  // b"').map(token => [token]),
        fc.tuple(tie('expression'), fc.constantFrom('+', '-', '−', '*', '/', '^', '**', '<', '>=', '==', '·', '×', '&', 'and', '..'), tie('expression')).map(parts => parts.flat()),
        fc.tuple(fc.constantFrom('-', '+', '∇', '∇²', '∇·', 'not'), tie('expression')).map(parts => parts.flat()),
        fc.tuple(tie('expression'), fc.constantFrom(['²'], ['.', 'x'], ['.', 'e5'])).map(parts => parts.flat()),
        fc.tuple(fc.constantFrom(['('], ['f', '('], ['f', '(', 'a', ':']), tie('expression'), fc.constant(','), tie('expression'), fc.constant(')')).map(parts => parts.flat())),
}));
const invented = fc.array(expression, { minLength: 1, maxLength: 3 }).map(all => all.flatMap(tokens => ['plot', ...tokens]));
const real = fc.constantFrom(...examples).map(({ text }) => tokenizeWithComments(text).tokens.map(({ image }) => image));

test('however a file is spaced, formatting keeps its meaning and comments, and settles at once', () => {
    fc.assert(fc.property(fc.oneof({ arbitrary: invented, weight: 9 }, real), fc.array(gap, { minLength: 23, maxLength: 23 }), (tokens, gaps) => {
        const text = tokens.map((token, i) => (gaps[i % 23] || (/\w/.test(token[0]) && /\w$/.test(tokens[i - 1] ?? '') ? ' ' : '')) + token).join('');
        fc.pre(parse(text).model !== undefined);
        expectSound(text);
    }), { seed: 1, numRuns: 600 });
});

const { at, read, rbf, write } = scratch();

test('the command checks, then writes, and leaves a broken file alone', () => {
    write('a.rbf', 'param a=1');
    write('broken.rbf', 'param  a = (');
    expect(rbf('format', '--check', 'a.rbf')).toMatchObject({ status: 1, stdout: 'a.rbf: not formatted\n' });
    expect(read('a.rbf')).toBe('param a=1');
    expect(rbf('format', 'broken.rbf', 'absent.rbf', 'a.rbf')).toMatchObject({ status: 2, stderr: expect.stringMatching(/^broken.rbf:1:12: error: .*\nabsent.rbf:1:1: .*no such file/) });
    expect([read('a.rbf'), read('broken.rbf')]).toEqual(['param a = 1\n', 'param  a = (']);
    expect(rbf('format', '--check', 'a.rbf')).toMatchObject({ status: 0, stdout: '' });
});

test('a file keeps its encoding and line ends', () => {
    const encoders = [text => Buffer.from(`\uFEFF${text}`), text => Buffer.from(`\uFEFF${text}`, 'utf16le'),
        text => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(), text => Buffer.from(text.replace('€', '\x80'), 'latin1')];
    const files = encoders.map((encode, i) => write(`${i}.rbf`, encode('param é=1 // €\r\nplot  é')));
    expect(rbf('format', ...files).status).toBe(0);
    expect(files.map(file => readFileSync(file))).toEqual(encoders.map(encode => encode('param é = 1 // €\r\nplot é\r\n')));
});

test.skipIf(process.platform === 'win32')('a link stays a link, and the file keeps its permissions', () => {
    chmodSync(write('real.rbf', 'plot  u'), 0o600);
    symlinkSync(at('real.rbf'), at('link.rbf'));
    rbf('format', 'link.rbf');
    expect([read('real.rbf'), lstatSync(at('link.rbf')).isSymbolicLink(), statSync(at('real.rbf')).mode & 0o777]).toEqual(['plot u\n', true, 0o600]);
});
