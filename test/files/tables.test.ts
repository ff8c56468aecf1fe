import { linkSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refused, scratch, solved, study } from '../support.js';

const { write, files, rbf, read, at } = scratch();
let count = 0;
const named = content => write(`${++count}.CSV`, content) && `${count}.CSV`;
const rowsOf = content => {
    const { places, values } = files.table(named(content));
    return [...places].map((place, k) => [place, values[k]]);
};

describe('a table', () => {
    const encodings = [text => text, text => `\uFEFF${text}`, text => Buffer.from(`\uFEFF${text}`, 'utf16le'), text => Buffer.from(text, 'utf16le').swap16(), text => Buffer.from(text, 'latin1')];

    test('is the same however it is saved', () => {
        const rows = fc.uniqueArray(fc.tuple(fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -9999, max: 9999 })), { minLength: 3, selector: ([place]) => place })
            .map(all => all.map(([place, value]) => [place / 10, (value + 0.5) / 8]).sort((a, b) => a[0] - b[0]));
        const dialect = fc.constantFrom([',', '.'], [';', ','], [';', '.'], ['\t', ','], [' ', '.'], [',\u00A0', '.'], ['","', ',']);
        fc.assert(fc.property(rows, dialect, fc.constantFrom('\n', '\r\n', '\r', '\n\n'), fc.constantFrom(...encodings), fc.boolean(), (all, [between, point], end, encode, titled) => {
            const lines = [['T (°C)', 'k'], ...all.map(row => row.map(cell => String(cell).replace('.', point)))].map(cells => (between === '","' ? `"${cells.join(between)}"` : cells.join(between)));
            expect(rowsOf(encode([...(titled ? ['Steel, measured in 2024', ''] : []), ...lines, ''].join(end)))).toEqual(all);
        }), { seed: 3, numRuns: 200 });
    });

    test.each([
        ['1,500;2\n2,500;3', /'1,500' on line 1 could have decimals, or be in thousands/], ['0;1,5\n1;2.5', /mixes decimal marks/], ['T,k\n0,1,5\n1,2,5', /commas may be both decimal and between columns/],
        ['0,1\n1,x\n2,3', /line 2 has 'x' in column 2/], ['0,1\n1,2\n1,3', /lines 2 and 3 give different values at 1/], ['T,k\nn/a,1\n1,2\n2,3', /line 2 could be a title, or a row that lacks a number/], ['', /no row of 2 numbers/],
    ])('names the fault of %j', (content, message) => {
        expect(() => rowsOf(content)).toThrow(message);
    });

    const rod = name => `domain interval(0..1)  unknown T  equation dx(table("${name}", T) * dx(T)) = 0  on left: T = 0  on right: T = 2  exact T = sqrt(1 + 8 * x) - 1`;

    test('serves as a coefficient of the solution, and warns past its ends', () => {
        expect(solved(rod(named('T,k\n-1,0\n1,2\n3,4')), { files }).errors.T.max).toBeLessThan(1e-8);
        expect(study(rod(named('0,1\n1,2')), { files }).runs[0].warnings[0]).toMatch(/read at 2, but its rows run only from 0 to 1/);
    });
});

describe('nodes from a file', () => {
    const lattice = (from, to) => Array.from({ length: (to - from + 1) ** 2 }, (_, k) => [from + k % (to - from + 1), from + Math.floor(k / (to - from + 1))].map(line => line / 15).join());
    const plate = name => `let f = exp(x) * sin(y)  domain rectangle(0..1, 0..1)  unknown u  equation laplace(u) = 0  on left: dn(u) = dn(f)  on rest: u = f  exact u = f\nnodes file("${name}")`;

    test('are used as they are, and the boundary gets its own if it has none', () => {
        const [whole, inner] = [lattice(0, 15), lattice(1, 14)].map(rows => solved(plate(named(rows.join('\n'))), { files }));
        expect(whole.nodes).toBe(256);
        expect(inner.errors.u.max).toBeLessThan(1e-4);
        expect(whole.errors.u.max).toBeLessThan(3 * solved(plate('').replace('file("")', 'grid(points: 16)  method rbffd')).errors.u.max);
    });

    test('are merged where they repeat, and named where they lie outside', () => {
        expect(study(plate(named([...lattice(0, 15), '0.2,0.2'].join('\n'))), { files }).runs).toMatchObject([{ nodes: 256, warnings: [expect.stringMatching(/1 duplicate point .* \(0.2, 0.2\) on line 257/)] }]);
        expect(refused(plate(named([...lattice(0, 15), '2,0.5'].join('\n'))), { files }).message).toMatch(/\(2, 0.5\) on line 257 of this file lies outside/);
    });
});

test('no export replaces an input, under any name', () => {
    write('k.csv', '0,1\n1,2');
    linkSync(at('k.csv'), at('same.csv'));
    symlinkSync('k.csv', at('link.csv'));
    write('rod.rbf', 'domain interval(0..1)  unknown u  equation dxx(u) = table("link.csv", x)  on boundary: u = 0  export "k.csv"  export "same.csv"');
    const { status, stderr } = rbf('solve', 'rod.rbf', '--export', './link.csv');
    expect([status, stderr.match(/the problem reads it/g).length, read('k.csv')]).toEqual([2, 3, '0,1\n1,2']);
});
