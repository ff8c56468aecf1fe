import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { readSource } from '../../language/index.js';
import { Workspace } from '../../solver/algebra/kernels.js';
import { LinearSolver, SingularSystem } from '../../solver/algebra/linear-solver.js';
import { doubles } from '../../solver/algebra/precision/arithmetic.js';
import { Products } from '../../solver/algebra/products.js';
import { randomStream } from '../../solver/algebra/random.js';
import { rowProducts } from '../../solver/algebra/sparse.js';
import { checkSource } from '../../solver/checks/check.js';
import { generateNodes, nodeChoice } from '../../solver/drivers/layouts.js';
import { StencilBatch } from '../../solver/stencils/batch.js';
import { derivativeAt, origin, valueAt } from '../../solver/stencils/functionals.js';
import { polyharmonic } from '../../solver/stencils/kernels.js';
import { Neighbourhoods } from '../../solver/stencils/neighbourhoods.js';
import { termCount } from '../../solver/stencils/polynomials.js';
import { solveDirectly } from '../../solver/stencils/routes.js';
import { Stencils } from '../../solver/stencils/stencils.js';

const size = (min, max) => fc.integer({ min, max });
const check = (property, numRuns) => fc.assert(property, { seed: 7, numRuns });

test('the SIMD product agrees with ml-matrix at every size', () => {
    check(fc.property(size(1, 140), size(1, 13), size(1, 300), (m, n, k) => {
        const random = randomStream(m + n + k);
        const [a, b, c] = [[m, k], [k, n], [m, n]].map(([rows, columns]) => Matrix.rand(rows, columns, { random }));
        const space = new Workspace();
        space.kernels.useOwnSpace(space.reserve(space.kernels.packingBytes()));
        const pointers = [a, b, c].map(matrix => space.reserve(8 * matrix.size));
        [a, b, c].forEach((matrix, i) => space.doubles(pointers[i], matrix.size).set(matrix.transpose().to1DArray()));
        space.kernels.subtractProduct(m, n, k, pointers[0], m, pointers[1], 1, k, pointers[2], m);
        const found = Matrix.from1DArray(n, m, space.doubles(pointers[2], m * n)).transpose();
        expect(found.sub(c).add(a.mmul(b)).abs().max()).toBeLessThan(1e-11);
    }), 30);
});

function sparse(dense) {
    const rows = dense.map(row => [...row.keys()].filter(column => row[column] !== 0));
    let total = 0;
    return {
        rowStart: Int32Array.from([0, ...rows.map(row => (total += row.length))]),
        columns: Int32Array.from(rows.flat()),
        values: Float64Array.from(rows.flatMap((row, i) => row.map(column => dense[i][column]))),
    };
}

function factored(dense, positions, perSite) {
    const matrix = sparse(dense);
    const solver = new LinearSolver(matrix, { siteOf: Int32Array.from(dense, (_, i) => Math.floor(i / perSite)), positions });
    solver.factor(matrix);
    solver.checkRegular();
    return solver;
}

test('the sparse LU agrees with a dense one, zero diagonals included', () => {
    check(fc.property(size(1, 160), size(1, 3), size(1, 3), (sites, perSite, dimension) => {
        const random = randomStream(sites);
        const positions = Array.from({ length: dimension }, () => Float64Array.from({ length: sites }, random));
        const near = (i, j) => positions.every(along => Math.abs(along[Math.floor(i / perSite)] - along[Math.floor(j / perSite)]) < 0.06 * dimension ** 1.5);
        const partner = i => i - i % perSite + (i + 1) % perSite;
        const all = Array.from({ length: sites * perSite }, (_, i) => i);
        const dense = all.map(i => all.map(j => (j === partner(i) ? 8 : i !== j && near(i, j) ? random() - 0.5 : 0)));
        const right = all.map(random);
        const found = factored(dense, positions, perSite).solve(Float64Array.from(right));
        expect(solve(new Matrix(dense), Matrix.columnVector(right)).sub(Matrix.columnVector([...found])).abs().max()).toBeLessThan(1e-11);
    }), 25);
});

test('a singular matrix is refused', () => {
    expect(() => factored([[1, 2, 3], [4, 5, 6], [7, 8, 9]], [Float64Array.of(0, 1, 2)], 1)).toThrow(SingularSystem);
});

function weightsOf(basis, points, targets) {
    const batch = new StencilBatch(basis, points.length, { targets });
    batch.points.set(points.flat());
    return { sound: batch.start(1)()[0], weights: [...batch.results.subarray(0, batch.stride)] };
}

test('with as many nodes as terms, the weights are the textbook differences', () => {
    const { weights } = weightsOf({ dimension: 1, power: 3, degree: 4 }, [-1, -0.5, 0, 0.5, 1].map(x => [x, 0, 0]), [[1, 0, 0], [2, 0, 0]]);
    expect(weights).toEqual([...[1, -8, 0, 8, -1].map(w => w / 6), ...[-1, 16, -30, 16, -1].map(w => w / 3)].map(w => expect.closeTo(w, 11)));
});

test('the SIMD weights agree with the plain pivoted solve', () => {
    check(fc.property(size(2, 3), size(3, 7), size(3, 5), fc.nat(1000), (dimension, power, degree, seed) => {
        const random = randomStream(seed);
        const basis = { dimension, power, degree };
        const points = Array.from({ length: 2 * termCount(dimension, degree) }, (_, i) => [0, 1, 2]
            .map(axis => (i > 0 && axis < dimension ? 1.2 * random() - 0.6 : 0)));
        const targets = [[0, 1, 0], [1, 1, 0], [2, 0, 0]];
        const recipe = { dimension, kernel: polyharmonic(power), shape: 1, degree };
        const plain = solveDirectly({ recipe, data: points.map(valueAt), targets: targets.map(orders => derivativeAt(origin, orders)) }, doubles).weights().flat();
        const { weights } = weightsOf(basis, points, targets);
        expect(Math.max(...weights.map((weight, i) => Math.abs(weight - plain[i])))).toBeLessThan(1e-8 * Math.max(...plain.map(Math.abs)));
    }), 20);
});

test.each(['interval(0..1) nodes scattered(count: 400)', 'rectangle(0..2, 0..1) - rectangle(0.99..1.01, 0.4..2)', 'ball((0, 0, 0), 1) nodes scattered(count: 700)'])(
    "the kernel's stencils are those of the plain search, on %s", domain => {
        const { problem, geometry } = checkSource(readSource(`domain ${domain} unknown u equation laplace(u) = 0 on boundary: u = 0`)).ready;
        const nodes = generateNodes(problem, nodeChoice(problem), geometry, () => undefined), around = new Neighbourhoods(nodes, [...nodes.boundary.points.keys()]), found = [];
        new Stencils(around, { dimension: problem.dimension, power: 3, degree: 1, size: 20 }, [], { targets: [[1, 0, 0]] }).solve([...nodes.spacing.keys()], ({ members }) => found.push(members.join()));
        expect(found).toEqual(Array.from(nodes.spacing, (_, node) => around.stencil(node, 20).join()));
    });

test('a matrix that has been copied to the kernels gives the same digits', () => {
    const random = randomStream(3), matrix = sparse(Array.from({ length: 200 }, () => Array.from({ length: 210 }, () => (random() < 0.4 ? random() - 0.5 : 0)))), products = new Products([matrix]);
    for (let use = 0; use < 20; use++) {
        const x = Float64Array.from({ length: 210 }, random), rows = use % 2 ? Int32Array.of(7, 199, 0) : undefined;
        expect(products.of(matrix, rows, x)).toEqual(rowProducts(matrix, rows, x));
    }
});

test('nodes on one line cannot carry the polynomials of a plane', () => {
    const points = Array.from({ length: 12 }, (_, i) => [i / 20, i / 20, 0]);
    expect(weightsOf({ dimension: 2, power: 3, degree: 2 }, points, [[2, 0, 0]]).sound).toBe(false);
});
