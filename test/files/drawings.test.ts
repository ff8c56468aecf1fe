import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readSource, Unreadable } from '../../language/index.js';
import { buildDomain } from '../../solver/geometry/domain.js';
import { refused, scratch, solved } from '../support.js';

const { write, files } = scratch();
let count = 0;
const named = (extension, content) => write(`${++count}.${extension}`, content) && `${count}.${extension}`;
const problem = (shape, conditions = 'on boundary: u = 0') => `domain ${shape}\nunknown u\nequation laplace(u) = 0\n${conditions}`;
const fault = (extension, content) => refused(problem(`file("${named(extension, content)}")`), { files }).message;

function shapeOf(extension, content) {
    const { problem: lowered, diagnostics } = readSource(problem(`file("${named(extension, content)}")`), {}, files).lower();
    expect(diagnostics).toEqual([]);
    return { sides: lowered.domain.shape.figure.sides, domain: buildDomain(lowered.domain.shape, lowered.dimension) };
}
const sizeOf = (extension, content) => shapeOf(extension, content).domain.volume;

const svg = body => `<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 8">${body}</svg>`;
const entity = (type, pairs) => ['0', type, ...pairs.flat()];
const dxf = (entities, blocks = []) => ['0', 'SECTION', '2', 'BLOCKS', ...blocks.flat(), '0', 'ENDSEC', '0', 'SECTION', '2', 'ENTITIES', ...entities.flat(), '0', 'ENDSEC', '0', 'EOF', ''].join('\n');
const line = ([x, y], [toX, toY], layer = '0') => entity('LINE', [[8, layer], [10, x], [20, y], [11, toX], [21, toY]]);
const arc = (x, y, radius, from, to, more = []) => entity('ARC', [[8, 'ends'], [10, x], [20, y], [40, radius], [50, from], [51, to], ...more]);
const slot = [line([0, -1], [3, -1]), line([0, 1], [3, 1]), arc(3, 0, 1, 270, 90), arc(0, 0, 1, 90, 270)];

describe('SVG', () => {
    test.each([
        ['a path with a hole', '<path d="M0 0h8v6H0z m2 2 l2 0 0 2 -2 0z"/>', 44],
        ['rounded corners', '<rect width="8" height="6" rx="1"/>', 44 + Math.PI],
        ['nested transforms', '<g transform="translate(5 4) rotate(30)"><ellipse rx="2" ry="1" transform="scale(1.5 1) skewX(20)"/></g>', 3 * Math.PI],
        ['a large arc', '<path d="M2 2L3 2A1 1 0 1 1 2 1Z"/>', 0.75 * Math.PI],
        ['a parabola', '<path d="M0 0Q2 6 4 0Z"/>', 8],
        ['a cubic with a handle on its end', '<path d="M0 0C0 0 3 3 3 0Z"/>', 2.7],
        ['what is used, and not what is hidden', '<defs><circle id="c" r="1"/></defs><use href="#c" x="3"/><use href="#c" x="6"/><rect width="9" height="9" style="display:none"/>', 2 * Math.PI],
    ])('%s', (_, body, area) => {
        expect(sizeOf('svg', svg(body))).toBeCloseTo(area, 7);
    });

    test('stands upright, and solves with its ids as parts and regions', () => {
        const name = named('SVG', svg('<circle id="outer-wall" cx="4" cy="3" r="2"/><circle id="core" cx="4" cy="3" r="1"/>'));
        const ring = solved(`${problem(`file("${name}")`, 'on outer_wall: u = log(2)  on core: dn(u) = -1')}  exact u = log(norm((x - 4, y - 5)))  nodes scattered(count: 600)`, { files });
        expect(ring.errors.u.max).toBeLessThan(3e-3);
        expect(solved(`region part = file("${name}", scale: 2)  ${problem('part.outer_wall')}  report share = mean(1) * integral(1, inside: part.core) / integral(1)  nodes scattered(count: 100)`, { files }).reports.share).toBeCloseTo(0.25, 7);
    });

    test('locates a gap and a crossing', () => {
        expect(fault('svg', svg('<polyline points="0,0 4,0 4,4 0,4 0,1"/>'))).toMatch(/open: it stops at \(0, 8\) and at \(0, 7\)/);
        expect(fault('svg', svg('<polygon points="0,0 4,4 4,0 0,2"/>'))).toMatch(/crosses itself at \(1\.333\d?, 6\.666\d?7\)/);
    });

    test('refuses what would grow without end', () => {
        const doubling = Array.from({ length: 40 }, (_, k) => `<g id="g${k}"><use href="#g${k + 1}"/><use href="#g${k + 1}"/></g>`).join('');
        expect(fault('svg', svg(doubling))).toMatch(/more than the limit/);
    });
});

describe('DXF', () => {
    test('joins loose lines and arcs in any order and direction', () => {
        fc.assert(fc.property(fc.shuffledSubarray([...slot, line([3, 1], [0, 1]), entity('TEXT', [[1, 'A note']])], { minLength: 6 }), entities => {
            expect(sizeOf('dxf', dxf(entities))).toBeCloseTo(6 + Math.PI, 8);
        }), { seed: 1, numRuns: 15 });
    });

    test.each([
        ['bulges', [entity('LWPOLYLINE', [[70, 1], [10, 0], [20, -1], [10, 3], [20, -1], [42, 1], [10, 3], [20, 1], [10, 0], [20, 1], [42, -1]])], 6],
        ['a mirrored arc', [...slot.slice(0, 2), arc(-3, 0, 1, 90, 270, [[230, -1]]), slot[3]], 6 + Math.PI],
        ['ends that nearly meet', [line([0, 0], [1, 0]), line([1.00001, 0], [0, 1]), line([0, 1], [0, 0])], 0.5],
        ['an ellipse', [entity('ELLIPSE', [[10, 1], [20, 1], [11, 3], [21, 4], [40, 0.2], [41, 0], [42, 6.283185]])], 5 * Math.PI],
        ['a rational spline', [line([0, 1], [0, 0]), line([0, 0], [1, 0]), entity('SPLINE', [[71, 2], ...[0, 0, 0, 1, 1, 1].map(knot => [40, knot]), [41, 1], [41, Math.SQRT1_2], [41, 1], [10, 1], [20, 0], [10, 1], [20, 1], [10, 0], [20, 1]])], Math.PI / 4],
        ['a spline of two spans', [line([4, 0], [0, 0]), entity('SPLINE', [[71, 2], ...[0, 0, 0, 1, 2, 2, 2].map(knot => [40, knot]), [10, 0], [20, 0], [10, 1], [20, 3], [10, 3], [20, 3], [10, 4], [20, 0]])], 8],
    ])('%s', (_, entities, area) => {
        expect(sizeOf('dxf', dxf(entities))).toBeCloseTo(area, 4);
    });

    test('places blocks, and names parts by layer', () => {
        const block = [entity('BLOCK', [[2, 'hole']]), entity('CIRCLE', [[8, '0'], [40, 1]]), entity('ENDBLK', [])];
        const { domain, sides } = shapeOf('dxf', dxf([...slot, entity('INSERT', [[8, 'Bolt holes'], [2, 'hole'], [41, 0.5], [42, 0.5], [70, 2], [44, 3]])], block));
        expect(domain.volume).toBeCloseTo(6 + Math.PI / 2, 8);
        expect(sides).toEqual(['_0', 'ends', 'Bolt_holes']);
    });
});

describe('CSV outlines', () => {
    test('have holes, and names', () => {
        const { domain, sides } = shapeOf('csv', 'x,y,part\n0,0,base\n4,0,\n4,4,\n0,4,\n0,0,\n1,1,hole\n2,1,hole\n2,2,hole\n');
        expect([domain.volume, sides]).toEqual([expect.closeTo(15.5, 10), ['base', 'hole']]);
    });

    test('of thousands of vertices need no node at each', () => {
        const rim = Array.from({ length: 5000 }, (_, k) => 2 * Math.PI * k / 5000).map(s => [Math.cos, Math.sin].map(of => (1 + 0.2 * Math.cos(5 * s)) * of(s)).join());
        const { nodes, errors, reports } = solved(`let f = exp(x) * sin(y)  ${problem(`file("${named('csv', rim.join('\n'))}")`, 'on boundary: dn(u) + u = dn(f) + f')}  exact u = f  report area = integral(1)`, { files });
        expect(nodes).toBeLessThan(5000);
        expect(errors.u.max).toBeLessThan(1e-6);
        expect(reports.area).toBeCloseTo(1.02 * Math.PI, 7);
    });
});

describe('STL', () => {
    const corners = [[0, 0, 0], [2, 0, 0], [0, 3, 0], [0, 0, 4]], facets = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 2, 3]].map(own => own.map(k => corners[k]));
    const ascii = all => `solid part\n${all.map(own => `facet normal 0 0 0\nouter loop\n${own.map(corner => `vertex ${corner.join(' ')}\n`).join('')}endloop\nendfacet\n`).join('')}endsolid part\n`;
    const binary = Buffer.alloc(284).fill('solid but binary', 0, 16);
    binary.writeUInt32LE(4, 80);
    facets.forEach((own, k) => own.flat().forEach((place, i) => binary.writeFloatLE(place, 96 + 50 * k + 4 * i)));

    test('is read as text or binary, whichever way its triangles run', () => {
        expect([ascii(facets), ascii(facets).toUpperCase().replaceAll('\n', '\r\n'), binary].map(content => sizeOf('stl', content))).toEqual([4, 4, 4].map(volume => expect.closeTo(volume, 10)));
    });

    test('locates a leak, and knows a file that is cut short', () => {
        expect(fault('stl', ascii(facets.slice(1)))).toMatch(/leaks at \(1, 0, 0\)/);
        expect(fault('stl', binary.subarray(0, 200))).toMatch(/promises 4 triangles, but it has room for 2/);
    });

    test('no damage to any file gives more than a message', () => {
        const samples = { stl: ascii(facets), dxf: dxf(slot), svg: svg('<path d="M2 2L3 2A1 1 0 1 1 2 1Z"/><rect width="8" height="6" rx="1"/>'), csv: 'x;y\n0;0\n1,5;0\n0;2',
            msh: '$MeshFormat\n2.2 0 8\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$Elements\n1\n1 2 2 1 1 1 2 3\n' };
        fc.assert(fc.property(fc.constantFrom(...Object.keys(samples)), fc.nat(400), fc.nat(12), fc.constantFrom('', '\n', '-', '9e999', '"', '0', '<', ' 7 ', ','), (extension, at, cut, added) => {
            const text = samples[extension], place = at % text.length;
            try {
                expect(files.drawing(named(extension, text.slice(0, place) + added + text.slice(place + cut)), 1).whole().size).toBeGreaterThan(0);
            } catch (error) {
                expect(error).toBeInstanceOf(Unreadable);
            }
        }), { seed: 2, numRuns: 600 });
    });
});

test('a file that is missing, or of another kind, is named on its line', () => {
    expect(refused(problem('file("lost.svg")'), { files })).toMatchObject({ line: 'domain file("lost.svg")', message: 'Cannot use "lost.svg": there is no such file or folder.' });
    expect(fault('step', '')).toMatch(/must end in '.svg', '.dxf'/);
});
