import { describe, expect, test } from 'vitest';
import { withoutRepeats, withRepeats } from '../../extension/panel/repeats.js';
import { Session } from '../../solver/service/session.js';
import { makeBands } from '../../views/colour-bar.js';
import { profileOf, valueAt } from '../../views/probe.js';
import { paint } from '../../views/raster.js';
import { solidScene } from '../../views/scene.js';
import { example, scratch } from '../support.js';

const session = new Session({ onProgress() {}, onWriting() {} }), { write, read } = scratch();
const ask = (text, question, more) => session.ask({ text, name: 'test', question, ...more }), solve = (text, more) => session.solve({ text, name: 'test', exports: {}, ...more });
const disc = 'param c = 4 in 1..9\ndomain disk((0, 0), 1)\nunknown u\nequation laplace(u) = c\non boundary: u = x + 2 * y + c / 4\nnodes scattered(count: 300)\nreport centre = at(u, (0, 0))';

describe('the preview', () => {
    test('names each part by its line, and shows what has no condition', async () => {
        const { parts, x } = await ask('domain rectangle(0..2, 0..1)\nunknown u\nequation laplace(u) = 0\non right: u = 1', { kind: 'preview' });
        expect(parts.map(({ label, lines }) => [label, lines])).toEqual([['on right: u = 1', [4, 4]], ['no condition', undefined]]);
        expect(new Set(parts[0].nodes.map(node => x[node]))).toEqual(new Set([2]));
    });

    test.each(['interval(0..1)', 'disk((0, 0), 1)', 'ball((0, 0, 0), 1) nodes scattered(count: 300)'])('needs only the domain %s', async shape => {
        expect((await ask(`domain ${shape}`, { kind: 'preview' })).parts).toMatchObject([{ label: 'no condition' }]);
    });

    test('is absent for half-typed text', async () => {
        expect(await ask('domain disk((0, ', { kind: 'preview' })).toBeNull();
    });
});

test('a slider knows where its value is written, and what is kept from the last solve changes no digit', async () => {
    expect(await solve(disc)).toMatchObject({ sliders: [{ name: 'c', value: 4, bounds: [1, 9], place: [1, 11, 1, 12] }], reportLines: { centre: 7 } });
    const request = { text: example('heated-plate'), name: 'test', exports: {}, parameters: { film: 300 } };
    await session.solve({ ...request, parameters: {}, quick: true });
    expect((await session.solve(request)).runs[0].reports).toEqual((await new Session({ onProgress() {}, onWriting() {} }).solve(request)).runs[0].reports);
});

test('a draft on the factors of another value is right to six digits, however far the slider has jumped', async () => {
    const probe = async (parameters, quick) => (await solve(example('heated-plate'), { parameters, quick })).runs[0].reports.probe;
    for (const parameters of [{ film: 780 }, { film: 0 }, { k: 1e-3 }]) {
        await probe({}, true);
        const draft = await probe(parameters, true);
        expect(Math.abs(draft - await probe(parameters, false))).toBeLessThan(1e-4);
    }
});

test('a result is sent without the arrays that the page has, and comes back whole', async () => {
    const [last, next] = [await solve(disc), await solve(disc, { parameters: { c: 5 } })], sent = withoutRepeats(next, last);
    expect([sent.plots[0][0].mesh.x.length, sent.plots[0][0].values.length]).toEqual([undefined, next.plots[0][0].values.length]);
    expect([withRepeats(sent, last), withRepeats(sent)]).toEqual([next, undefined]);
});

test("a node's weights are a Laplacian, on any run of a sweep", async () => {
    const { members, point, line, condition } = await ask(`${disc} sweep c in [1, 2]`, { kind: 'stencil', run: 0, node: 200 });
    const applied = f => members.reduce((sum, { point: [x, y], weight }) => sum + weight * f(x, y), 0);
    expect([applied(() => 1), applied((x, y) => x ** 3 + y * y)]).toEqual([0, 6 * point[0] + 2].map(value => expect.closeTo(value, 7)));
    expect([line, condition > 1]).toEqual([4, true]);
});

test('values are read from a plot, and are blank outside the domain', async () => {
    const [[plot]] = (await solve(disc)).plots, [{ x, y }] = profileOf(plot, plot.mesh, [-2, 0], [2, 0]).series;
    expect(valueAt(plot.mesh, plot.values, 0.3, -0.4)).toBeCloseTo(-0.25, 2);
    x.forEach((along, i) => Math.abs(Math.abs(along - 2) - 1) > 0.01 && expect(y[i]).toEqual(Math.abs(along - 2) > 1 ? NaN : expect.closeTo((along - 2) * (along - 1), 2)));
});

test('a cut solid has the area of what is left, and nearer faces hide farther', async () => {
    const solid = await ask('domain box(0..1, 0..1, 0..1) unknown u equation laplace(u) = 0 on boundary: u = z nodes scattered(count: 400) method rbffd(degree: 2)', { kind: 'solid', run: 0, plot: 0 });
    const scene = solidScene(solid, solid.values, [2, 0.4]), { corners } = scene;
    let area = 0;
    for (let at = 0; at < corners.length; at += 12) {
        const [b, c] = [4, 8].map(offset => [0, 1, 2].map(axis => corners[at + offset + axis] - corners[at + axis]));
        area += Math.hypot(...[1, 2, 0].map(k => b[k] * c[(k + 1) % 3] - b[(k + 1) % 3] * c[k])) / 2;
    }
    expect(3 * area).toBeCloseTo(2 + 4 * 0.4, 2);
    const [above, below] = [1.5, -1.5].map(tip => paint(scene, makeBands([0, 1], 'grey'), [0, tip, 1], 1).pixels[4 * (200 * 560 + 250)]);
    expect(above).toBeGreaterThan(below + 60);
});

test('a study without an exact solution finds the order from its estimates', async () => {
    const { plots } = await ask('domain interval(0..1) unknown u equation dxx(u) = exp(3 * x) * u on boundary: u = 1 nodes grid(101) method fd(order: 2)', { kind: 'convergence' });
    expect(plots[0]).toMatchObject({ title: 'Estimated error of u against spacing', series: [{ label: expect.stringMatching(/order (1\.9|2\.[01])$/) }] });
});

test('an export from the panel does not replace an input', async () => {
    const target = write('outline.csv', '0,0\n1,0\n0,1'), text = 'domain file("outline.csv") unknown u equation laplace(u) = 1 on boundary: u = 0 nodes scattered(count: 200)';
    await expect(ask(text, { kind: 'export', target }, { path: write('a.rbf', text) })).rejects.toThrow(/the problem reads it/);
    expect(read('outline.csv')).toBe('0,0\n1,0\n0,1');
});
