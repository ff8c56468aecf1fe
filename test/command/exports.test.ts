import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { DOMParser, onWarningStopParsing } from '@xmldom/xmldom';
import Papa from 'papaparse';
import { beforeAll, expect, test } from 'vitest';
import { python, scratch } from '../support.js';

const { at, folder, write, read, rbf } = scratch();
const elsewhere = scratch();
const title = '<script>alert(1)</script> & co';
const ring = `problem "${title}"  region outer = disk((0, 0), 2)  domain outer - disk((0, 0), 1)
    unknown u  equation laplace(u) = 0  on boundary: u = x * y  nodes scattered(count: 600)
    plot u as "${title}", contour(u, levels: 5), profile(u, from: (-2, 0), to: (2, 0))`;
const readBack = code => JSON.parse(execFileSync(python, ['-c', `import json, numpy as np\n${code}`], { cwd: folder, encoding: 'utf8' }));
let run;

beforeAll(() => {
    write('ring.rbf', `${ring} export "out/ring.csv"`);
    [run] = JSON.parse(rbf('solve', 'ring.rbf', '--json', ...['vtu', 'mtx', 'svg', 'png', 'html'].flatMap(format => ['--export', `ring.${format}`]))
        .stdout).runs;
});

test('CSV holds each node and its value', () => {
    const { data, errors } = Papa.parse(read('out/ring.csv'), { header: true, dynamicTyping: true, skipEmptyLines: true });
    expect(errors).toEqual([]);
    expect(data).toHaveLength(run.nodes);
    expect(Math.max(...data.map(({ x, y, u }) => Math.abs(u - x * y)))).toBeLessThan(1e-9);
});

test.runIf(python)('meshio reads the VTU, whose triangles leave the hole open', () => {
    const [count, error, area] = readBack(`import meshio
m = meshio.read('ring.vtu'); p = m.points; a, b, c = (p[m.cells_dict['triangle'][:, k]] for k in range(3))
print(json.dumps([len(p), abs(m.point_data['u'] - p[:, 0] * p[:, 1]).max(), np.cross(b - a, c - a)[:, 2].sum() / 2]))`);
    expect([count, error, area]).toEqual([run.nodes, expect.closeTo(0, 8), expect.closeTo(3 * Math.PI, 2)]);
});

test.runIf(python)('meshio reads the frames that a PVD lists, and those before a blow-up are kept', () => {
    write('growth.rbf', `domain rectangle(0..1, 0..1)  unknown w: vector  equation dt(w) = laplace(w) + (w.x^2, 1)  on boundary: dn(w) = (0, 0)
        initial w = (1, 0)  nodes grid(9)  solve transient(until: 2, frames: 5)  export "a&b.pvd"`);
    expect(rbf('solve', 'growth.rbf', '--json')).toMatchObject({ status: 3, stdout: expect.stringContaining('"runs": []') });
    expect(readBack(`import meshio, xml.etree.ElementTree as tree
print(json.dumps([[float(s.get('timestep')), *meshio.read(s.get('file')).point_data['w'].mean(axis=0)] for s in tree.parse('a&b.pvd').iter('DataSet')]))`))
        .toEqual([0, 0.4, 0.8].map(time => [time, expect.closeTo(1 / (1 - time), 3), expect.closeTo(time, 6), 0]));
});

test.runIf(python).each(['scattered(count: 1500)', 'grid(11)'])('meshio reads tetrahedra that fill a solid: %s', nodes => {
    write('solid.rbf', `domain box(0..2, 0..2, 0..2) - box(1..3, 1..3, 1..3)  unknown u  equation laplace(u) = 0  on boundary: u = z  nodes ${nodes}  method rbffd(degree: 2)`);
    rbf('solve', 'solid.rbf', '--export', 'solid.vtu');
    const [least, volume, error] = readBack(`import meshio
m = meshio.read('solid.vtu'); p = m.points[m.cells_dict['tetra']]; v = np.linalg.det(p[:, 1:] - p[:, :1]) / 6
print(json.dumps([v.min(), v.sum(), abs(m.point_data['u'] - m.points[:, 2]).max()]))`);
    expect(least).toBeGreaterThan(0);
    expect([volume, error]).toEqual([expect.closeTo(7, 1), expect.closeTo(0, 8)]);
});

test.runIf(python)('SciPy reads the matrix, which is a Laplacian inside', () => {
    expect(readBack(`import scipy.io
x, y, u = np.loadtxt('out/ring.csv', delimiter=',', skiprows=1).T; r = np.hypot(x, y)
print(abs((scipy.io.mmread('ring.mtx') @ r**2)[abs(r - 1.5) < 0.499] - 4).max())`)).toBeLessThan(1e-9);
});

test.runIf(python)('Pillow reads the PNG, which has colours and text', () => {
    const [colours, darkInTitle] = readBack(`from PIL import Image
p = np.array(Image.open('ring.png').convert('RGB'))
print(json.dumps([len(np.unique(p.reshape(-1, 3), axis=0)), int((p[:60].max(axis=2) < 80).sum())]))`);
    expect(colours).toBeGreaterThan(100);
    expect(darkInTitle).toBeGreaterThan(200);
});

test('the SVG is well formed, and the title stays text', () => {
    const picture = new DOMParser({ onError: onWarningStopParsing }).parseFromString(read('ring.svg'), 'image/svg+xml');
    expect([...picture.getElementsByTagName('text')].map(text => text.textContent)).toContain(title);
    expect(read('ring.svg')).not.toMatch(/NaN|Infinity/);
});

test('the report holds its plots, no script and no link', () => {
    const page = new DOMParser().parseFromString(read('ring.html'), 'text/html');
    expect(page.getElementsByTagName('h1')[0].textContent).toBe(title);
    expect(page.getElementsByTagName('figure')).toHaveLength(6);
    expect(read('ring.html')).not.toMatch(/<script|src=|href=|url\(/);
});

test('a failed solve leaves an earlier export as it was', () => {
    const before = readFileSync(at('ring.png'));
    write('free.rbf', ring.replace('boundary: u =', 'boundary: dn(u) = 9 +'));
    expect(rbf('solve', 'free.rbf', '--export', 'ring.png').status).toBe(3);
    expect(readFileSync(at('ring.png')).equals(before)).toBe(true);
});

test('an export that cannot be written says why, and leaves no draft', () => {
    mkdirSync(at('taken.csv'));
    expect(rbf('solve', 'ring.rbf', '--export', 'taken.csv')).toMatchObject({ status: 2, stderr: expect.stringContaining('it is a folder') });
    expect(readdirSync(folder).filter(name => name.endsWith('.part'))).toEqual([]);
});

test("a link cannot lead a file's export out of its folder", () => {
    symlinkSync(elsewhere.folder, at('link'));
    write('linked.rbf', `${ring} export "link/a.csv"`);
    expect(rbf('solve', 'linked.rbf').status).toBe(2);
    expect(existsSync(elsewhere.at('a.csv'))).toBe(false);
});
