import { describe, expect, test } from 'vitest';
import { long, refused, solved, study } from '../support.js';

const square = 'domain rectangle(-1..1, -1..1)  unknown phi: levelset';

describe('transport', () => {
    const pulse = scheme => `domain interval(0..2)  unknown u  let f = sin(3 * (x - t))  equation dt(u) + dx(u) = 0  on left: u = f  initial u = f  exact u = f
        nodes grid(41)  solve transient(1, step: 0.02, scheme: ${scheme})`;

    test.each(['semi_lagrangian', 'semi_lagrangian, tracking: implicit_midpoint', 'taylor', 'taylor, series: euler'])('lets a wave in by %s', scheme => {
        expect(solved(pulse(scheme)).errors.u.max).toBeLessThan(1e-4);
    });

    test('refuses diffusion, with a scheme that takes it', () => {
        expect(refused(pulse('taylor').replace('= 0', '= dxx(u)').replace('on left', 'on boundary')).message).toMatch(/is for transport.*'scheme: auto'/);
    });
});

describe('a level set', () => {
    test.each([['nearest', 1e-4, 1e-3], ['march', 1e-3, 0.1]])('is made a distance by %s, and keeps its zero', (way, shift, stray) => {
        const { reports } = solved(`${square}  equation dt(phi) + dot((-y, x), grad(phi)) = 0  initial phi = 1.5 * (x^2 + y^2 - 0.25)  nodes grid(25)
            solve transient(0.4, step: 0.02, reinitialise: ${way})  report zero = at(phi, (0.3, 0.4))  report slope = at(norm(grad(phi)), (0.3, 0.4))`);
        expect(Math.abs(reports.zero)).toBeLessThan(shift);
        expect(Math.abs(reports.slope - 1)).toBeLessThan(stray);
    });

    test.runIf(long)('keeps its area in a shear, better than when left to itself', () => {
        const [kept, left] = [true, false].map(conserve => Math.abs(study(`${square}  equation dt(phi) + dot(curl((1 - x^2)^2 * (1 - y^2)^2), grad(phi)) = 0  initial phi = norm((x - 0.4, y)) - 0.3
            nodes grid(25)  solve transient(1.2, step: 0.04, conserve: ${conserve})  report area = integral(if(phi < 0, 1, 0))`).runs[0].reports.area / (0.09 * Math.PI) - 1));
        expect(kept).toBeLessThan(Math.min(0.01, left));
    });

    test('shrinks by its curvature as a circle does', () => {
        const { reports } = solved(`${square}  equation dt(phi) = curvature(phi) * norm(grad(phi))  on boundary: dn(phi) = 0  initial phi = norm((x, y)) - 0.7
            nodes grid(20)  solve transient(0.1, step: 0.005, scheme: bdf2)  report zero = at(phi, (sqrt(0.49 - 0.2), 0))`);
        expect(Math.abs(reports.zero)).toBeLessThan(0.005);
    });
});

describe('two fluids', () => {
    const fluids = (shape, force, solve) => `${square}  unknown v: vector  unknown p  let rho = 1 + 9 * heaviside(phi)
        equation rho * (dt(v) + grad(v) * v) + grad(p) = div(0.1 * rho * (grad(v) + transpose(grad(v)))) + ${force}  equation div(v) = 0  equation dt(phi) + dot(v, grad(phi)) = 0
        on boundary: v = (0, 0)  initial v = (0, 0), phi = ${shape}  nodes grid(21)  solve transient(${solve})`;
    const tension = '-2 * curvature(phi) * delta(phi) * grad(phi)';

    test('hold the jump of Young and Laplace', () => {
        const { reports } = solved(`${fluids('norm((x, y)) - 0.5', tension, '0.3, frames: 30')}  report jump = at(p, (0, 0)) - at(p, (0.7, 0.7))`);
        expect(reports.jump / 4).toBeCloseTo(1, 1);
    });

    test('rest in layers under their weight', () => {
        const { reports } = solved(`${fluids('-y', 'rho * (0, -1)', '0.5, frames: 10')}  report drop = at(p, (0, -1)) - at(p, (0, 1))  report surface = at(phi, (0.5, 0))`);
        expect(reports.drop / 11).toBeCloseTo(1, 1);
        expect(Math.abs(reports.surface)).toBeLessThan(0.002);
    });

    test.runIf(long)('merge two drops that touch', () => {
        const { reports } = solved(`${fluids('norm((abs(x) - 0.32, y)) - 0.35', tension, '1.5, frames: 10')}  report neck = at(phi, (0, 0.3))  report area = integral(if(phi < 0, 1, 0))`);
        const lens = 2 * 0.35 ** 2 * Math.acos(0.32 / 0.35) - 0.64 * Math.sqrt(0.35 ** 2 - 0.32 ** 2);
        expect(reports.neck).toBeLessThan(0);
        expect(Math.abs(reports.area / (2 * Math.PI * 0.35 ** 2 - lens) - 1)).toBeLessThan(0.03);
    });

    test('slosh with the height and the period of linear theory', () => {
        const tank = fluids('0.05 * sin(pi * x / 2) - y', 'rho * (0, -10)', '0.92, frames: 1').replace('0.1 * rho', '0.001 * rho').replace('grid(21)', 'grid(17)')
            .replace('on boundary: v = (0, 0)', 'on left, right: v.x = 0, dn(v.y) = 0  on top, bottom: v.y = 0, dn(v.x) = 0');
        const frequency = Math.sqrt(10 * Math.PI / 2 * Math.tanh(Math.PI / 2) * 9 / 11);
        const [{ reports }] = study(`${tank}  report height = mean(phi * sin(pi * x / 2), over: segment((-1, 0), (1, 0))) * 2`).runs;
        expect(Math.abs(reports.height / (0.05 * Math.cos(0.92 * frequency)) - 1)).toBeLessThan(0.15);
    });

    test('are warned of, if too thin for their ratio of densities', () => {
        const { diagnostics } = study(fluids('-y', 'rho * (0, -10)', '0.01, frames: 1').replace('0.1 * rho', '0.001 * rho').replace('9 * heaviside', '99 * heaviside'));
        expect(diagnostics.map(({ message }) => message).join()).toMatch(/too thin for the nodes/);
    });

    test('refuse a step in which ripples would grow', () => {
        expect(refused(fluids('norm((x, y)) - 0.5', `100 * ${tension}`, '1, step: 0.1')).message).toMatch(/surface tension would make ripples grow/);
    });
});
