import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { long, scratch, solved } from '../support.js';

const { write, at, files } = scratch(), gmsh = process.env.RBF_GMSH;

function meshed(name, model, ...flags) {
    execFileSync(gmsh, [write(`${name}.geo`, `SetFactory("OpenCASCADE");\n${model}\n`), '-o', at(name), '-v', '0', ...flags]);
    return name;
}

const wall = `Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 2, 1}; Coherence; Mesh.MeshSizeMax = 0.3;
    Physical Surface("steel") = {1}; Physical Surface("Mineral wool") = {2};
    Physical Curve("hot") = Curve In BoundingBox{-0.1, -0.1, -1, 0.1, 1.1, 1}; Physical Curve("cold") = Curve In BoundingBox{2.9, -0.1, -1, 3.1, 1.1, 1};`;
const layers = name => `domain file("${name}")  unknown T  let k = if(inside(steel), 50, 1)  equation div(k * grad(T)) = 0  on hot: T = 1  on cold: T = 0  on rest: dn(T) = 0
    report loss = integral(-k * dn(T), over: cold)  report size = integral(1, inside: Mineral_wool)`;

describe.skipIf(!gmsh)('files that Gmsh writes', () => {
    test.each([['msh22'], ['msh40'], ['msh41'], ['msh41', '-string', 'Mesh.RecombineAll = 1;']])('%s %s gives parts and materials their physical names', (format, ...more) => {
        const { reports } = solved(`${layers(meshed(`${format}${more.length}.msh`, wall, '-2', '-format', format, ...more))}  nodes scattered(spacing: 0.12)`, { files });
        expect([reports.loss, reports.size]).toEqual([1 / 2.02, 2].map(value => expect.closeTo(value, 8)));
    });

    test('a mesh of second order keeps its circles', () => {
        const name = meshed('disc.msh', 'Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.5;', '-2', '-order', '2');
        expect(solved(`domain file("${name}")  unknown u  equation laplace(u) = 4  on boundary: u = 1  exact u = x^2 + y^2  nodes scattered(count: 200)`, { files }).errors.u.max).toBeLessThan(1e-8);
    });

    test('so it does in 3D', () => {
        const model = wall.replace(/Rectangle\((\d)\) = \{(.*?)\}/g, 'Box($1) = {$2, 1}').replaceAll('Surface', 'Volume').replaceAll('Curve', 'Surface').replaceAll('1.1, 1}', '1.1, 1.1}').replace('0.3', '0.7');
        const { reports } = solved(`${layers(meshed('wall.msh', model, '-3'))}  nodes scattered(spacing: 0.2, grading: false)  method rbffd(degree: 2)`, { files });
        expect([reports.loss, reports.size]).toEqual([1 / 2.02, 2].map(value => expect.closeTo(value, 6)));
    });

    test.runIf(long).each([[[]], [['-bin']]])('an STL %j is solved in, measured, cut and drawn', flags => {
        const name = meshed(`block${flags}.stl`, 'Box(1) = {0, 0, 0, 2, 2, 1}; Cylinder(2) = {1, 1, -1, 0, 0, 3, 0.5}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;} Mesh.MeshSizeMax = 0.2;', '-2', ...flags);
        const cut = flags.length * 0.25, { errors, reports } = solved(`let f = exp(x / 2) * sin(y / 2) + z^2  domain file("${name}")${cut ? ' - box(-1..0.5, -1..0.5, -1..2)' : ''}  unknown u  equation laplace(u) = 2
            on boundary where x > 1.7: u = f  on rest: dn(u) = dn(f)  exact u = f  nodes scattered(spacing: 0.2, grading: false)
            report volume = integral(1)  report outflow = integral(dn(u), over: boundary)  report moment = integral(z^2)`, { files, plots: 'last' });
        expect(errors.u.max).toBeLessThan(1e-3);
        expect(Math.abs(reports.volume - (4 - Math.PI / 4 - cut))).toBeLessThan(0.025);
        expect([reports.outflow / 2, 3 * reports.moment]).toEqual([0, 0].map(() => expect.closeTo(reports.volume, 2)));
    });
});
