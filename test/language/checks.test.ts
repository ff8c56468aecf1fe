import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkText } from '../../solver/checks/check.js';
import { example } from '../support.js';

const sound = { param: 'param speed = 2', domain: 'domain rectangle(x: 0..1, y: 0..1)', unknown: 'unknown u',
    equation: 'equation laplace(u) = 1', on: 'on boundary: u = 0' };

/** The messages for a sound file with one line changed, each with the text that it underlines. */
function faults(line) {
    const lines = Object.values({ ...sound, [line.split(' ')[0]]: line });
    return checkText(lines.join('\n')).map(({ message, range: { start, end } }) => [lines[start.line].slice(start.character, end.character), message]);
}

test.each([
    ['let f = 2x', '2x', /Write '2 \* x'/],
    ['let f = sin(x', '(', /never closed/],
    ['let f = x)', ')', /no opening bracket/],
    ['let domain = 1', 'domain', /is a keyword/],
    ['let f = 1,5', ',', /decimals with a point/],
    ['let f = x;', ';', /do not end in ';'/],
    ['equaton laplace(u) = 2', 'equaton', /Did you mean 'equation'/],
    ['equation laplace(u) = sped', 'sped', /Did you mean 'speed'/],
    ['equation laplce(u) = 1', 'laplce', /Did you mean 'laplace'/],
    ['equation u_xx = 1', 'u_xx', /write dxx\(u\)/],
    ['equation grad(u) = 1', 'grad(u) = 1', /a vector of 2, but the right side is a scalar/],
    ['equation div(u) = 1', 'u', /must be a vector/],
    ['equation laplace(u) = z', 'z', /2D, so there is no 'z'/],
    ['equation laplace(u) = dn(u)', 'laplace(u) = dn(u)', /only on the boundary/],
    ['let f = sin(x, y)', 'y', /takes 1 argument/],
    ['domain disk(centre: (0, 0), radius: 1)', 'centre', /Did you mean 'center'/],
    ['domain disk(center: (0, 0), radius: -1)', '-1', /must be positive/],
    ['let a = b + 1 let b = 2 * a', 'a', /Circular.*a → b → a/],
    ['on left, right, top: u = 0', 'u', /no boundary condition on 'bottom'/],
    ['on boundary: u = 0 on top: u = 1', 'u = 1', /'top' has two/],
    ['on lefft: u = 0', 'lefft', /Did you mean 'left'/],
    ['unknown u, v', 'v', /Too few equations/],
    ['equation dt(u) = laplace(u)', 'dt(u)', /needs a statement such as 'solve transient/],
    ['equation dt(u) = laplace(u) + t solve steady', 'steady', /'solve steady' does not fit/],
    ['solve transient(until: 1)', 'transient(until: 1)', /none has a derivative in time/],
    ['solve modes(count: 3)', 'modes(count: 3)', /have no eigenvalue/],
    ['equation dt(u) = laplace(u) solve transient(1)', 'u', /'initial u = 0'/],
    ['equation dtt(u) = laplace(u) initial u = x solve transient(1)', 'u', /'initial dt\(u\) = 0'/],
    ['equation dt(u) = laplace(u) initial u = 0, dt(u) = 1 solve transient(1)', 'dt(u) = 1', /fix 'dt\(u\)' themselves/],
    ['equation caputo(u, 0.5) = laplace(u) initial u = 0 solve transient(1, scheme: rk4)', 'transient(1, scheme: rk4)', /With 'caputo'/],
    ['equation laplace(laplace(u)) = 1', 'u', /fourth order, so it needs two/],
    ['on boundary: u = 0, dn(u) = 0', 'dn(u) = 0', /Too many conditions/],
    ['unknown u, v equation laplace(v) = u', 'v', /'v' has no boundary condition/],
    ['unknown u, v equation laplace(v) = 1 on boundary: dn(u) = 0', 'v', /'v' has no boundary condition/],
    ['report r = u', 'u', /wrap it in a measure/],
    ['expect error(u) < 1', 'u', /Add 'exact u/],
    ['export "../out.csv"', '"../out.csv"', /only inside/],
])('%s', (line, underlined, message) => {
    expect(faults(line)).toEqual([[underlined, expect.stringMatching(message)]]);
});

test.each([
    'let dt = 1 let gamma = gamma(2) let top = dt * dx(x)',
    'let α = 1. + .5 + 1e-3 # one\n/* two */ // three',
    'equation ∇²u = −π · 2',
    'equation Δu = x² × 2',
])('%s is sound', line => {
    expect(faults(line)).toEqual([]);
});

test('a file with any stretch cut out gets messages of our own', () => {
    const text = example('plate-with-hole');
    fc.assert(fc.property(fc.nat(text.length), fc.nat(30), fc.constantFrom('', '(', ',', '.', ' on ', '"', '-'), (at, length, stray) => {
        const messages = checkText(text.slice(0, at) + stray + text.slice(at + length)).map(({ message }) => message);
        expect(messages.join()).not.toMatch(/Internal|Expecting|undefined|NaN/);
    }), { seed: 3, numRuns: 400 });
});
