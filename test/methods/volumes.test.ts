import { describe, expect, test } from 'vitest';
import { runStudy } from '../../solver/drivers/study.js';
import { gap, refused, solved, study } from '../support.js';

const square = 'domain rectangle(0..1, 0..1)  unknown u';
const nodal = text => runStudy(text, { name: 'test' }).solution;

describe('fluxes balance to round-off', () => {
    // With the midpoint rule a cell holds its node's value times its area, whatever the method.
    const stored = ({ setting: { nodes }, fields }, values = fields.nodal(0)) => values.reduce((total, value, node) => {
        const quarters = [-1, 1].flatMap(i => [-1, 1].filter(j => nodes.domain.contains([nodes.points[0][node] + i / 100, nodes.points[1][node] + j / 100, 0])));
        return total + value * quarters.length;
    }, 0);

    test.each(['fd(order: 2, ', 'fd(', 'rbffd(', 'hfd(', 'irbf_element(', 'irbf_line(', 'irbf_local(faces: shared, ', 'irbf_compact(faces: shared, ', 'irbf_high(', 'irbf_combined('])('%s…)', method => {
        const solution = nodal(`domain polygon([(0, 0), (1, 0), (1, 0.5), (0.5, 0.5), (0.5, 1), (0, 1)])  unknown u
            let flux = (1 + x * y + u^2) * grad(u) - u * (y, 0.3)  equation dt(u) = div(flux)  on boundary: dot(flux, normal) = 0  initial u = 1 + sin(3 * x + y)
            nodes grid(15)  method ${method}form: volume, quadrature: 1)  solve transient(0.2, step: 0.05, frames: 1, scheme: backward_euler)`);
        const [x, y] = solution.setting.nodes.points, first = x.map((_, node) => 1 + Math.sin(3 * x[node] + y[node]));
        expect(gap(solution.fields.nodal(0), first)).toBeGreaterThan(0.1);
        expect(stored(solution) / stored(solution, first)).toBeCloseTo(1, 10);
    });
});

test.each([['fd(order: 2, form: volume)', 2], ['fd(form: volume)', 4], ['irbf_element(form: volume)', 2], ['irbf_high(form: volume)', 5.5]])('%s keeps its order in time beside a flux', (method, order) => {
    const { reports } = solved(`domain interval(0..1)  unknown u  let f = sin(2 * x + 1) * cos(t)  let H(v) = dt(v) - 0.05 * dxx(v) + dx(v) / 5
        equation H(u) = H(f)  on left: dn(u) = dn(f)  on right: u = f  initial u = f  exact u = f  solve transient(0.3, step: 0.005)
        param n = 21  sweep n in [21, 41]  nodes grid(n)  method ${method}  report rate = order(u)`);
    expect(reports.rate).toBeGreaterThan(order - 0.4);
});

test('a front that collocation cannot move travels at the speed of the similarity solution', () => {
    // Barenblatt's solution of the porous medium equation.
    const { runs: [{ errors }] } = study(`domain interval(0..4)  unknown u  let f = max(0, 1 - x^2 / (6 * t^(2/3))) / t^(1/3)  equation dt(u) = dx(u * dx(u))
        on boundary: dn(u) = 0  initial u = f  exact u = f  nodes grid(161)  method fd(order: 2, form: volume)  solve transient(2, start: 0.2, tolerance: 1e-4)`);
    expect(errors.u.rms).toBeLessThan(1e-3);
});

describe('upwinding', () => {
    const flow = method => `${square}  let f = sin(2 * x + y)  let L(v) = v * dx(v) + (1 + y) * dy(v) - 0.05 * laplace(v)
        equation L(u) = L(f)  on boundary: u = f  exact u = f  nodes grid(15)  solve steady(iteration: picard)  method ${method}`;

    test.each([['irbf_element(', 'deferred'], ['irbf_element(', 'element'], ['irbf_element(form: volume, ', 'deferred'], ['fd(', 'deferred']])('%supwind: %s) settles on the central answer', (method, kind) => {
        const [central, upwinded] = ['none', kind].map(one => nodal(flow(`${method}upwind: ${one})`)).fields.nodal(0));
        expect(gap(upwinded, central)).toBeLessThan(1e-8);
    });

    const layer = method => `domain interval(0..1)  unknown u  equation 500 * dx(u) = dxx(u)  on left: u = 0  on right: u = 1  nodes grid(41)  method ${method}`;

    test.each(['collocation', 'volume'])('of first order, by %s, is the textbook recurrence', form => {
        const { setting: { nodes: { points: [x] } }, fields } = nodal(layer(`fd(order: 2, form: ${form}, upwind: first_order)`));
        expect(gap(fields.nodal(0), x.map(place => (13.5 ** (40 * place) - 1) / (13.5 ** 40 - 1)))).toBeLessThan(1e-10);
    });

    test.each([
        layer('rbffd'), `${layer('irbf_element(form: volume)')}  solve steady(estimate: false)`, `${layer('fd').replace('500', 'dt(u) + 500')}  initial u = x  solve transient(0.01, step: 0.001)`,
    ])('a layer that the nodes cannot carry names the cell Peclet number and the remedies', text => {
        expect(study(text).runs[0].warnings).toEqual([expect.stringMatching(/cell Peclet number reaches 12\.5.*spacing of 0\.004.*upwind: first_order/)]);
    });
});

describe('multiscale', () => {
    const rough = `${square}  equation -div((2 + sin(20 * x) * cos(13 * y)) * grad(u)) + 3 * dx(u) + u = 1  on left: dn(u) = 1  on rest: u = x * y  nodes grid(33)  solve steady(estimate: false)`;

    test.each(['gmres', 'plain'])('with %s cycles agrees with the direct solve of the fine system', cycle => {
        const [cycled, direct] = [`multiscale(coarse: 5, cycle: ${cycle}, tolerance: 1e-11)`, 'irbf_element(form: volume)'].map(method => nodal(`${rough}  method ${method}`).fields.nodal(0));
        expect(gap(cycled, direct)).toBeLessThan(1e-8);
    });

    test('grids that do not nest are refused, with the nearest that do', () => {
        expect(refused(`${rough.replace('33', '40')}\nmethod multiscale(coarse: 5)`))
            .toMatchObject({ status: 'bad-input', line: 'method multiscale(coarse: 5)', message: expect.stringMatching(/'coarse: 4', or 'nodes grid\(points: 41\)'/) });
    });
});
