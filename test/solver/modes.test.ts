import { expect, test } from 'vitest';
import { largestEigenpairs } from '../../solver/algebra/arnoldi.js';
import { refused, solved, study } from '../support.js';

const [square, rod, disc] = ['rectangle(0..1, 0..1)', 'interval(0..1)', 'disk((0, 0), 1)'].map(shape => `domain ${shape}  unknown u, k: eigenvalue`);

test.each([
    ['zero and double ones', `${square}  equation -laplace(u) = k * pi^2 * u  on boundary: dn(u) = 0  solve modes(9)`, [0, 1, 1, 2, 4, 4, 5, 5, 8]],
    ['a triple one, with the shift on it', `${square}  equation -laplace(u) = k * pi^2 * u  on boundary: u = 0  solve modes(5, near: 50)  nodes grid(61)`,
        [50, 50, 50, 52, 52]],
    ['a free beam', `${rod}  equation d(u, x, 4) = k * u  on boundary: dxx(u) = 0, d(u, x, 3) = 0  solve modes(4)`, [0, 0, 4.73004074 ** 4, 7.85320462 ** 4]],
    ['buckling', `${rod}  equation d(u, x, 4) + k * dxx(u) = 0  on boundary: u = 0, dx(u) = 0  solve modes(2)`, [4 * Math.PI ** 2, 8.98681892 ** 2]],
    ['a clamped plate (Bjørstad and Tjøstheim, 1999)', `${square}  equation laplace(laplace(u)) = k * u  on boundary: u = 0, dn(u) = 0  solve modes(4)`,
        [1294.934, 5386.657, 5386.657, 11710.81]],
    ['an eigenvalue in the condition alone', `${disc}  equation laplace(u) = 0  on boundary: dn(u) = k * u`, [0, 1, 1, 2, 2, 3]],
    ['a squared one', `${rod}  equation dxx(u) + (k * pi)^2 * u = 0  on boundary: u = 0  solve modes(4)`, [1, 2, 3, 4]],
    ['a squared one that may be zero', `${rod}  equation dxx(u) + (k * pi)^2 * u = 0  on boundary: dn(u) = 0  solve modes(3)`, [0, 1, 2]],
    ['hydrogen', 'domain interval(0..60)  unknown u, k: eigenvalue  equation -dxx(u) / 2 - u / x = k * u  on boundary: u = 0  solve modes(3, near: -0.6)',
        [-1 / 2, -1 / 8, -1 / 18]],
    ['a string, with none from the boundary rows', `${rod}  equation -dxx(u) = k * pi^2 * u  on left: u = 0  on right: dn(u) = 0  solve modes(30)`,
        Array.from({ length: 30 }, (_, n) => (n + 0.5) ** 2)],
])('%s', (_, text, wanted) => {
    const { eigenvalues } = solved(text);
    expect(eigenvalues.map(({ re, im }, n) => [(re - wanted[n]) / Math.max(1, Math.abs(wanted[n])), im])).toEqual(wanted.map(() => [expect.closeTo(0, 4), 0]));
});

test('rotation makes conjugate pairs', () => {
    const { eigenvalues } = solved(`${disc}  equation -laplace(u) + 3 * (x * dy(u) - y * dx(u)) = k * u  on boundary: u = 0  solve modes(3)`);
    expect(eigenvalues).toEqual([[2.40482556, 0], [3.83170597, 3], [3.83170597, -3]]
        .map(([root, im]) => ({ re: expect.closeTo(root ** 2, 4), im: expect.closeTo(im, 4) })));
});

test('a damped string is quadratic in its eigenvalue', () => {
    const { eigenvalues } = solved(`${rod}  equation dxx(u) = (k^2 + 2 * k) * u  on boundary: u = 0  solve modes(2)`);
    expect(eigenvalues).toEqual([1, -1].map(side => ({ re: expect.closeTo(-1, 6), im: expect.closeTo(side * Math.sqrt(Math.PI ** 2 - 1), 6) })));
});

test('a free steel plate has three rigid modes, and the shear mode of Lamé', () => {
    const { eigenvalues } = solved(`domain rectangle(0..1, 0..1)  unknown w: vector, k: eigenvalue  let s(w) = 8e10 * (grad(w) + transpose(grad(w))) + 7e10 * div(w) * identity()
        equation -div(s(w)) = k * 8e10 * pi^2 * w  on boundary: s(w) * normal = (0, 0)  solve modes(8)`);
    expect(eigenvalues.filter(({ re }) => Math.abs(re) < 1e-6)).toHaveLength(3);
    expect(eigenvalues.map(({ re }) => re)).toContainEqual(expect.closeTo(2, 4));
});

test('results read the first mode, which peaks at 1', () => {
    expect(solved(`${rod}  equation -dxx(u) = k * u  on boundary: u = 0  report shape = at(u, 1/6)  report root = sqrt(k)`).reports)
        .toEqual({ shape: expect.closeTo(0.5, 4), root: expect.closeTo(Math.PI, 7) });
});

test('Arnoldi finds every copy of a sevenfold eigenvalue', () => {
    const diagonal = i => (i < 7 ? 2 : 1 / (i - 5));
    expect(largestEigenpairs(x => x.map((value, i) => diagonal(i) * value), 300, 9, () => {}).map(({ re }) => re))
        .toEqual(Array.from({ length: 9 }, (_, i) => expect.closeTo(diagonal(i), 9)));
});

test('modes past the nodes are doubted, and more modes than nodes refused', () => {
    const string = `${rod}  equation -dxx(u) = k * u  on boundary: u = 0  nodes grid(31)`;
    expect(study(`${string}  solve modes(20)`).runs[0].warnings.join()).toMatch(/Mode \d+ is not resolved/);
    expect(refused(`${string}  solve modes(40)`).message).toMatch(/Only 29 of the 40/);
});

test('a source is refused on its line', () => {
    expect(refused(`${rod}  equation -dxx(u) = k * u\non boundary: u = 1`))
        .toMatchObject({ line: 'on boundary: u = 1', message: expect.stringMatching(/unknowns are zero/) });
});
