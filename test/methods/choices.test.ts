import { expect, test } from 'vitest';
import { catalogue } from '../../language/catalogue/index.js';
import { tokenize } from '../../language/syntax/parse.js';
import { long, refused, solved, study } from '../support.js';
import { kinds } from './kinds.js';

const poisson = 'domain rectangle(0..1, 0..1)  unknown u  let f = sin(2*x + y)  equation laplace(u) = laplace(f)  on boundary: u = f  exact u = f';
const withLines = (...lines) => [poisson, ...lines].join('\n');
const errorOf = (text, overrides) => solved(text, { overrides }).errors.u.max;

test('no argument is named by a keyword, which could not be typed', () => {
    const names = catalogue.filter(({ category }) => ['method', 'kernel', 'nodes', 'solve'].includes(category))
        .flatMap(({ parameters }) => parameters.flatMap(({ name, words = [] }) => [name, ...words]));
    expect(names.filter(name => tokenize(name)[0].tokenType.name !== 'ID')).toEqual([]);
});

test.each([['fd(order: 2)', 2], ['fd(order: 6)', 6], ['fd(order: 4, compact: true)', 4], ['hfd', 4], ['hermite_fd', 4]])('%s converges at order %i', (method, order) => {
    const [coarse, fine] = [13, 25].map(points => errorOf(kinds['Variable coefficients'], { method: [method], nodes: `grid(points: ${points})` }));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(order - 0.3);
});

test.runIf(long)('every route and support solves the same problem', () => {
    const errorBy = more => errorOf(poisson, { method: [`rbffd(kernel: gaussian(0.5), degree: 0, ${more})`], nodes: 'scattered(count: 40, grading: false, refine: 1)' });
    const [auto, ...others] = ['auto', 'qr', 'contour', 'extended'].map(stable => errorBy(`stencil: 10, stable: ${stable}`));
    others.forEach(error => expect(error / auto).toBeCloseTo(1, 4));
    for (const more of ['support: balanced', 'support: linear', 'support: quadratic', 'support: dominant, stencil: 7', 'stencil: 20, centres: 15', 'stencil: 15, composite: 1']) {
        expect(errorBy(more), more).toBeLessThan(2e-3);
    }
});

test('the estimate of a flat kernel is near its true error', () => {
    const { errors, estimates } = solved(kinds.System, { overrides: { method: ['rbffd(kernel: gaussian(1), degree: none)'], nodes: 'scattered(count: 250, grading: false)' } });
    expect(estimates.w.max / errors.w.max).toBeCloseTo(1, 0);
});

test('a file in millimetres has the same answer and the same ε, in its units', () => {
    const inUnit = size => solved(`domain rectangle(0..${size}, 0..${size})  unknown u  let f = sin((4*x + 2*y) / ${size})  equation laplace(u) = laplace(f)
        on boundary: u = f  exact u = f  nodes grid(points: 17)  method rbffd(kernel: gaussian(optimal), degree: 0, stencil: 5)`);
    const [metres, millimetres] = [1, 1000].map(inUnit), shapeOf = ({ method }) => Number(/gaussian\((.*?)\)/.exec(method)[1]);
    expect(1000 * shapeOf(millimetres) / shapeOf(metres)).toBeCloseTo(1, 6);
    expect(millimetres.errors.u.max / metres.errors.u.max).toBeCloseTo(1, 4);
});

test('hyperviscosity keeps transport on scattered nodes bounded', () => {
    // Whatever is constant along the streamlines of a closed cell stays as it is.
    const stirred = more => study(`domain rectangle(0..1, 0..1)  unknown u  let stream = sin(pi * x) * sin(pi * y)
        equation dt(u) + dy(stream) * dx(u) - dx(stream) * dy(u) = 0  initial u = stream  exact u = stream
        nodes scattered(count: 400)  method rbffd(${more})  solve transient(until: 50, step: 0.1, frames: 1)`).runs[0].errors.u.max;
    expect(stirred('')).toBeLessThan(1e-3);
    expect(stirred('hyperviscosity: false')).toBeGreaterThan(1);
});

test('transport on a line stays bounded with flat kernels, or warns', () => {
    const carried = `unknown u  domain interval(0..1)  let f = sin(2*pi*(x - t))  exact u = f  equation dt(u) + dx(u) = 0  on left: u = f
        initial u = sin(2*pi*x)  nodes grid(points: 41)  solve transient(until: 5, frames: 4)`;
    const warnings = method => study(carried, { overrides: { method: [method] } }).diagnostics.map(({ message }) => message).join();
    ['rbffd(kernel: gaussian(1))', 'rbffd(kernel: multiquadric(1))'].forEach(method => expect(errorOf(carried, { method: [method] })).toBeLessThan(1e-2));
    expect(warnings('rbffd(degree: 10, hyperviscosity: false)')).toMatch(/is growing/);
    expect(warnings('kansa(kernel: gaussian(1))')).toMatch(/very large/);
    expect(warnings('rbffd(hyperviscosity: 1)')).toMatch(/damps the solution too/);
});

test.each([
    ['method rbffd(kernel: gaussian(0.05), degree: none, stencil: 21, stable: direct)', /ill-conditioned.*'stable: auto'/],
    ['method rbffd(kernel: gaussian(0.5, per: stencil), degree: none, stencil: 9)', /tied to the spacing does not converge/],
    ['method kansa(kernel: gaussian(100))', /ε = 100 is too large/],
    ['method rbffd(kernel: gaussian(30), degree: none)', /ε = 30 is too large/],
    ['method rbffd(hyperviscosity: true)', /carries nothing/],
    ['method rbffd(kernel: phs(3), degree: none, stencil: 9)', /do not converge.*Add polynomials/],
])('%s is not taken in silence', (line, message) => {
    expect(study(withLines('nodes scattered(count: 200)', line)).diagnostics).toContainEqual(expect.objectContaining({ line: 3, message: expect.stringMatching(message) }));
});

test.each([
    ['nodes scattered(count: 5000)', 'method kansa', /at most 2,500 nodes.*'rbffd'/],
    ['nodes scattered(count: 200)', 'method fd', /needs a grid.*'rbffd'/],
    ['', 'method fd(order: 3)', /even/],
    ['', 'method hermite_fd(order: 6)', /4, 8, 12 or 16/],
    ['', 'method hfd(stencil: 9, compact: 9)', /never at the centre/],
    ['', 'method rbffd(kernel: multiquadric(1), stable: qr)', /only 'gaussian'/],
    ['', 'method rbffd(stable: contour)', /infinitely smooth/],
    ['', 'method rbffd(kernel: thin_plate)', /smoother kernel/],
    ['', 'method rbffd(kernel: gaussian(-1))', /must be from 0/],
    ['nodes halton(count: 200)', 'method rbffd(kernel: gaussian(1e6))', /so steep a kernel/],
    ['nodes grid(points: 5)', 'method rbffd(kernel: gaussian(optimal), stencil: 5)', /Use more nodes, or give ε/],
    ['nodes scattered(count: 300)', 'solve steady(linear: sor, omega: 1.99)', /diverged|did not converge/],
])('%s %s is refused on its line', (nodes, line, message) => {
    expect(refused(withLines(nodes, line))).toMatchObject({ line, message: expect.stringMatching(message) });
});
