import { describe, expect, test } from 'vitest';
import { refused, solved, study } from '../support.js';
import { kinds } from './kinds.js';

const onGrid = (text, method, points) => solved(text, { overrides: { method: [method], nodes: `grid(points: ${points})` } });
const errorOf = (...run) => onGrid(...run).errors.u.max;
const messagesOf = (...lines) => study(lines.join('\n')).diagnostics.map(({ message }) => message).join('\n');
const poisson = (shape, conditions = 'on boundary: u = f') => `let f = sin(2*x + y)  unknown u  exact u = f  domain ${shape}  equation laplace(u) = laplace(f)  ${conditions}`;
const square = poisson('rectangle(0..1, 0..1)');
const secondOrder = ['irbf_global', 'irbf_network', 'irbf_line', 'irbf_local', 'irbf_compact', 'irbf_high', 'irbf_combined'];

test.each([['irbf_global', 3], ['irbf_line', 3], ['irbf_local', 2], ['irbf_local(stencil: 3)', 2], ['irbf_compact', 4], ['irbf_compact(scheme: 2)', 4], ['irbf_high', 6], ['irbf_combined', 5]])(
    'with no width given, %s converges at order %i', (method, order) => {
        const [coarse, fine] = [13, 25].map(points => errorOf(kinds['Variable coefficients'], method, points));
        expect(Math.log2(coarse / fine)).toBeGreaterThan(order - 0.3);
    });

test.each([[9, 2], [13, 2], [25, 4]])('with no width given, the stencil of %i nodes converges on a plate at order %i', (stencil, order) => {
    const [coarse, fine] = [11, 21].map(points => errorOf(kinds['Fourth order'], `irbf_biharmonic(stencil: ${stencil})`, points));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(order - 0.3);
});

test.each([...secondOrder, 'irbf_compact(beta: 30)', 'irbf_global(kernel: thin_plate)', 'irbf_biharmonic'])('%s gives the same in millimetres as in metres', method => {
    const fourth = method === 'irbf_biharmonic', [metres, millimetres] = [1, 1000].map(size => onGrid(`let f = sin((2*x + y) / ${size})  unknown u  exact u = f  domain rectangle(0..${size}, 0..${size / 2})
        let L(v) = ${fourth ? 'laplace(laplace(v))' : 'laplace(v)'}  equation L(u) = L(f)  on boundary: u = f${fourth ? ', dn(u) = dn(f)' : ''}`, method, 9).errors.u.max);
    expect(millimetres / metres).toBeCloseTo(1, 2);
});

test.each(secondOrder.filter(method => method !== 'irbf_network'))('%s solves with a grid point almost on the boundary', method => {
    expect(errorOf(poisson('rectangle(0..1, 0..1) - disk((0.5, 0.5), 0.2499999)'), method, 21)).toBeLessThan(1e-4);
});

test.each(['irbf_line', 'irbf_high', 'irbf_combined'])('%s gives the same by its guide as by a direct solve', method => {
    const [guided, direct] = ['auto', 'lu'].map(linear => onGrid(`${kinds.Curved} solve steady(linear: ${linear}, estimate: false) report middle = at(u, (0, 0.7))`, method, 37));
    expect(guided.nodes).toBeGreaterThan(700);
    expect(guided.reports.middle).toBeCloseTo(direct.reports.middle, 10);
});

test.each(['irbf_global(flux: rows)', 'irbf_global(pieces: 2)', 'irbf_compact(flux: data)'])('%s takes flux conditions', method => {
    const [coarse, fine] = [11, 21].map(points => errorOf(kinds.Flux, method, points));
    expect(fine).toBeLessThan(Math.min(3e-3, coarse / 3));
});

test('a trust region finds what Newton finds, on a pair with no condition on one of them', () => {
    const text = iteration => `let f = sin(2*x + y)  unknown u, w  exact u = f  domain rectangle(0..1, 0..1)  let N(a, b) = laplace(b) + 5 * (dx(a) * dy(b) - dy(a) * dx(b)) + a^3
        equation laplace(u) = w  equation N(u, w) = N(f, laplace(f))  on boundary: u = f, dn(u) = dn(f)  solve steady(iteration: ${iteration})`;
    const [newton, trusted] = ['newton', 'trust_region'].map(iteration => errorOf(text(iteration), 'irbf_high', 15));
    expect(newton).toBeLessThan(1e-6);
    expect(trusted / newton).toBeCloseTo(1, 2);
});

test('Crank-Nicolson with Adams-Bashforth convection is of second order, and factors once', () => {
    const runs = [0.02, 0.01].map(step => onGrid(`let f = 1 / (1 + exp(2 * x - t))  unknown u  exact u = f  domain interval(0..1)  equation dt(u) + u * dx(u) = dxx(u) / 4
        on boundary: u = f  initial u = 1 / (1 + exp(2 * x))  solve transient(until: 1, frames: 1, step: ${step}, scheme: crank_nicolson_adams)`, 'irbf_combined', 31));
    expect(Math.log2(runs[0].errors.u.max / runs[1].errors.u.max)).toBeCloseTo(2, 0);
    expect(runs[1].factorisations).toBeLessThan(4);
});

describe('what cannot work is named', () => {
    test.each([
        ['nodes grid(points: 5)  method irbf_high(order: 8)', /too short/],
        ['nodes grid(points: 71)  method irbf_global', /at most 4,000/],
        ['nodes grid(points: (3000, 5))  method irbf_line', /at most 2,001/],
        ['nodes scattered(count: 100)  method irbf_compact', /grid/],
        ['method irbf_compact(beta: 2, width: 1)', /not both/],
        ['method irbf_high(order: 5)', /even/],
        ['method irbf_biharmonic', /fourth/],
    ])('%s', (line, message) => {
        expect(refused(`${square}\n${line}`)).toMatchObject({ message: expect.stringMatching(message), line });
    });

    test('a width with a floor', () => {
        expect(messagesOf(square, 'nodes grid(points: 21)', 'method irbf_compact(beta: 1)')).toMatch(/has a floor/);
    });

    test('flat weights in doubles', () => {
        expect(messagesOf(square, 'nodes grid(points: 21)', 'method irbf_compact(beta: 3000, stable: direct)')).toMatch(/stable: auto/);
    });

    test.each(secondOrder)('%s with only fluxes', method => {
        expect(messagesOf(poisson('rectangle(0..1, 0..1)', 'on boundary: dn(u) = dn(f)'), 'nodes grid(points: 11)', `method ${method}`)).toMatch(/No condition fixes the level of 'u'/);
    });

    test('a hole that falls between the grid lines', () => {
        expect(messagesOf(poisson('rectangle(0..1, 0..1) - disk((0.45, 0.45), 0.01)'), 'nodes grid(points: 11)', 'method irbf_compact')).toMatch(/grid/);
    });
});
