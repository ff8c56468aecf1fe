import { expect, test } from 'vitest';
import { fixesAt } from '../../language/services/fixes/index.js';
import { convertPasted } from '../../language/services/fixes/pasted.js';
import { checkText } from '../../solver/checks/check.js';

const square = 'param k = 2\ndomain rectangle(x: 0..1, y: 0..1)\nunknown u\n';
const steady = equation => `${square}${equation}\non boundary: u = 0\n`;
const transient = equation => `${steady(equation)}initial u = 0\nsolve transient(until: 1)\n`;

/** The fixes of a text's first fault, each of which must leave no fault at all. */
function fixesOf(text) {
    const fixed = fixesAt(text, checkText(text)[0].range, checkText).map(({ fix }) => ({ ...fix, result: text.slice(0, fix.start) + fix.text + text.slice(fix.end) }));
    expect(fixed.flatMap(({ result }) => checkText(result))).toEqual([]);
    return fixed;
}

test.each([
    ['a condition', `${square}equation laplace(u) = 1\non left: u = 1 // hot\nplot u`, '// hot\non rest: u = 0\nplot'],
    ['conditions for two unknowns', `${square}unknown v\nequation laplace(u) = v, laplace(v) = 1`, 'on boundary: u = 0\non boundary: v = 0'],
    ['a second unknown, part by part', `${square}unknown v\nequation laplace(u) = v, laplace(v) = 1\non boundary: u = 0\non left: v = 1`, 'on top: v = 0'],
    ["a second unknown, with no part taken from 'rest'", `${square}unknown v\nequation laplace(u) = v, laplace(v) = 1\non rest: u = 7\non left: u = 1, v = 1`, 'on rest: v = 0'],
    ['a vector', 'domain disk((0, 0), 1)\nunknown w: vector\nequation laplace(w) = (1, 0)', 'on boundary: w = (0, 0)'],
    ['the second condition of a plate', steady('equation laplace(laplace(u)) = 1'), 'on boundary: dn(u) = 0'],
    ['a condition, with CRLF', `${square}equation laplace(u) = 1\n`.replaceAll('\n', '\r\n'), '= 1\r\non boundary: u = 0\r\n'],
    ['initial values', `${steady('equation dtt(u) = laplace(u)')}solve transient(until: 1)`, 'initial u = 0, dt(u) = 0'],
    ['a transient', steady('equation dt(u) = laplace(u)'), 'solve transient(until: 1)\ninitial u = 0'],
    ['the kind of solve', `${steady('equation dt(u) = laplace(u)')}solve steady`, '= 0\nsolve transient(until: 1)\ninitial'],
    ['a function', steady('equation laplce(u) = 1'), 'laplace(u)'],
    ['a keyword', steady('equaton laplace(u) = 1'), 'equation laplace'],
    ['a part', `${steady('equation laplace(u) = 1')}report q = mean(u, over: botom)`, 'over: bottom'],
    ['an argument', `${steady('equation laplace(u) = 1')}method rbffd(degre: 4)`, 'degree: 4'],
    ['two names run together', steady('equation laplace(u) = 1 / kx'), '1 / (k * x)'],
    ['products', steady('equation laplace(u) = 2x + k (y + 1)(x - 1) + 3 sin(x)'), '2 * x + k * (y + 1) * (x - 1) + 3 * sin(x)'],
    ['a value that is called', steady('equation laplace(u) = k(1 + x)'), 'k * (1 + x)'],
    ['a function without brackets', steady('equation laplace(u) = sin x'), 'sin(x)'],
    ['Unicode', transient('equation ∂u/∂t = k∇²u // heat'), 'equation dt(u) = k * laplace(u) // heat'],
    ['LaTeX on a line of its own', steady(String.raw`$$-\nabla^2 u = 2\pi^2 \sin(\pi x)$$`), 'equation -laplace(u) = 2 * pi^2 * sin(pi * x)'],
    ['a new coefficient', transient(String.raw`equation u_t = \alpha \Delta u`), 'param alpha = 1\nequation dt(u) = alpha * laplace(u)'],
    ['a pasted condition', `${square}equation laplace(u) = 1\non boundary: ∂u/∂n = –ku`, 'on boundary: dn(u) = -k * u'],
    ['curly quotes', `problem “Plate”\n${steady('equation laplace(u) = 1')}`, 'problem "Plate"'],
    ['a method', `${steady('equation laplace(u) = 1')}method irbf_biharmonic(stencil: 13) // mine`, 'method rbffd // mine'],
])('the first fix mends %s', (_, text, wanted) => {
    expect(fixesOf(text)[0]?.result).toContain(wanted);
});

test('a missing condition may be a value or a flux', () => {
    expect(fixesOf(`${square}equation laplace(u) = 1\non left: u = 1`).map(({ title }) => title)).toEqual(["Add 'on rest: u = 0'", "Add 'on rest: dn(u) = 0'"]);
});

test('only methods that fit are offered', () => {
    const titles = fixesOf(`${square}equation laplace(laplace(u)) = 1\non boundary: u = 0, dn(u) = 0\nmethod hfd`).map(({ title }) => title);
    expect(titles).toContain("Switch to 'rbffd'");
    expect(titles).not.toContain("Switch to 'hermite_fd'");
});

test.each([String.raw`equation \oint u = 1`, 'equation laplace(u) = 2 grad(u) + 1', 'equation laplace(u) = qqq'])('nothing is offered for %s', line => {
    expect(fixesOf(steady(line))).toEqual([]);
});

const known = { values: new Set(['u', 'v', 'k', 'x', 'y', 't', 'pi', 'rho', 'μ', 'c_p', 'T0']), functions: new Set(['sin', 'cos', 'asin', 'exp', 'dx', 'dtt', 'd', 'at']) };

test.each([
    ['∂²u/∂x² + ∂²u/∂x∂y', 'dxx(u) + dxy(u)'],
    [String.raw`\frac{\partial^2 u}{\partial x^{2}} + \frac{\partial^4 u}{\partial y^4}`, 'dxx(u) + d(u, y, 4)'],
    [String.raw`\frac{\partial}{\partial x}\left(k \frac{\partial u}{\partial x}\right)`, 'dx(k * dx(u))'],
    [String.raw`\frac{\mathrm{d}u}{\mathrm{d}t} + du/dx + ∂(uv)/∂y`, 'dt(u) + dx(u) + dy(u * v)'],
    [String.raw`\rho c_p \partial_t u = \nabla \cdot (k \nabla u),`, 'rho * c_p * dt(u) = div(k * grad(u))'],
    [String.raw`u_{xx} + uₜ + u'' + \ddot{u} + T_0`, 'dxx(u) + dt(u) + dxx(u) + dtt(u) + T0'],
    [String.raw`(\mathbf{v} \cdot \nabla) \mathbf{v} = \mu \Delta v`, 'grad(v) · v = μ * laplace(v)'],
    ['∇⁴𝑢 − Δ²u', 'laplace(laplace(u)) - laplace(laplace(u))'],
    ['e^{-kt} sin πx cos πy', 'exp(-k * t) * sin(pi * x) * cos(pi * y)'],
    ['sin²x + sin⁻¹(y)', 'sin(x)^2 + asin(y)'],
    [String.raw`\frac{x + 1}{2k} - \frac12 \sqrt{x} + √y`, '(x + 1) / (2 * k) - 1 / 2 * sqrt(x) + sqrt(y)'],
    ['1/2π + 1/2 x + k/ρ ∇²u', '1 / (2 * pi) + 1 / 2 * x + k / rho * laplace(u)'],
    ['3×10⁻⁴ |x – (y – 1)| + ½|∇u|²', '3 * 10^(-4) * abs(x - (y - 1)) + 1 / 2 * norm(grad(u))^2'],
    ['x^{y+1} - (-x)^2 + at(u, (0, ¼))', 'x^(y + 1) - (-x)^2 + at(u, (0, 1 / 4))'],
])('%s is converted', (pasted, converted) => {
    expect(convertPasted(pasted, known)).toBe(converted);
});
