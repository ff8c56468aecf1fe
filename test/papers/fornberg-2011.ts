import { expect } from 'vitest';
import { evenly } from '../../solver/geometry/roots.js';
import { vector } from '../../solver/geometry/vectors.js';
import { valueAt } from '../../solver/stencils/functionals.js';
import { gaussian } from '../../solver/stencils/kernels.js';
import { qrBasis } from '../../solver/stencils/qr/basis.js';
import { Expansion } from '../../solver/stencils/qr/expansion.js';
import { solveByQr, solveDirectly } from '../../solver/stencils/routes.js';
import { doubles } from '../../solver/algebra/precision/arithmetic.js';
import { haltonBall } from '../methods/points.js';
import { below, brief, figure, listed, within } from './figures.js';

const { exp, hypot, PI, sin } = Math;
const functions = [
    () => 1,
    ([x, y, z]) => 165 / (165 + (x - 0.2) ** 3 + 2 * (y + 0.1) ** 3 + 0.5 * z ** 3),
    ([x, y, z]) => exp(-((x - 0.1) ** 2) - 0.5 * y * y + 2 * z * z),
    ([x, y, z]) => sin(x * x + 2 * y * y) - sin(2 * x * x + (y - 0.5) ** 2 + z * z),
    ([x, y, z]) => sin(2 * PI * (x - y - 0.5 * z)),
    ([x, y, z]) => sin(2 * PI * (x * x + 2 * y * y)) - sin(2 * PI * (2 * x * x + (y - 0.5) ** 2 + z * z)),
];
const [f1, f2, , f4, f5] = functions;
const at = points => points.map(point => valueAt(vector(point)));
const clustered = points => points.map(point => point.map(place => place && place * sin(PI * hypot(...point) / 2) / hypot(...point)));
const probes = [
    at(evenly(-1, 1, 199).map(x => [x])),
    at(evenly(1 / 39, 1, 19).flatMap(r => evenly(0, 2 * PI, 60).slice(1).map(angle => [r * Math.cos(angle), r * sin(angle)]))),
    at(haltonBall(3, 500, 1540)),
];

/** The largest error of each function's interpolant. */
function errors(points, shape, wanted, solve = solveByQr) {
    const dimension = points[0].length, data = at(points), places = probes[dimension - 1];
    const system = solve({ recipe: { dimension, kernel: gaussian, shape, degree: -1 }, data, targets: at([[1]]) }, doubles);
    return wanted.map(f => Math.max(...system.interpolant(data.map(({ point }) => f(point)))(places).map((value, i) => Math.abs(value - f(places[i].point)))));
}

function identityGap(dimension, shape = 0.9) {
    const expansion = Expansion.of(dimension, 24), [centre, ...others] = at(haltonBall(dimension, 8, 2)), coefficients = expansion.coefficients(centre, shape).slice();
    const scales = expansion.terms.map(({ shell: { factor, logScale, degree } }) => factor * exp(logScale) * shape ** (2 * degree));
    return Math.max(...others.map(other => Math.abs(expansion.functions(other, shape).reduce((total, value, k) => total + value * scales[k] * coefficients[k], 0)
        - exp(-((shape * hypot(...other.point.map((place, axis) => place - centre.point[axis]))) ** 2)))));
}

const disc = clustered(haltonBall(2, 402));
const worst = found => brief(Math.max(...found), 1);

export const figures = [
    figure('Equations 4.13, 4.17, 4.20: the expansions sum to the Gaussian', 'exactly', () => within([1, 2, 3].map(dimension => identityGap(dimension)), 5e-15)),
    figure('The terms kept for 402 nodes, at ε = 0, 0.1, 1, 2, 3', 'by equation 5.2', () => {
        const counts = [0, 0.1, 1, 2, 3].map(shape => qrBasis(2, shape, at(disc), -1, 0).length);
        expect(counts).toEqual([406, 561, 820, 1176, 1770]);
        return counts.join(', ');
    }, 'long'),
    figure('Figure 6.2: the worst of six functions on 60 clustered nodes in 1D, at ε = 0.1', 'near round-off', () => worst(below(errors(clustered(haltonBall(1, 60)), 0.1, functions), 1e-11))),
    figure('The same without clustering', 'grows exponentially', () => {
        const found = errors(haltonBall(1, 60), 0.1, functions);
        expect(Math.max(...found)).toBeGreaterThan(0.01);
        return worst(found);
    }),
    figure('The same on 1023 clustered nodes', '1e-13, on 1000', () => worst(below(errors(clustered(haltonBall(1, 1023)), 0.1, functions), 1e-13)), 'long'),
    ...[[0, 1e-12, 3e-9], [0.1, 1e-12, 5e-9], [1, 2e-12, 5e-12], [2, 1e-7, 1e-7]].map(([shape, most, mostOfFifth]) =>
        figure(`Figures 6.3, 6.7: f₂, f₄ and f₅ on 402 clustered nodes in a disc, at ε = ${shape}`, shape < 2 ? 'plots, near round-off' : 'plots, losing digits', () => {
            const found = errors(disc, shape, [f2, f4, f5]);
            return listed([...below(found.slice(0, 2), most), ...below(found.slice(2), mostOfFifth)], 1);
        }, shape === 0.1 ? '' : 'long')),
    figure('f₄ there by a direct solve, at ε = 0.1', 'fails', () => {
        const found = errors(disc, 0.1, [f4], solveDirectly);
        expect(found[0]).toBeGreaterThan(0.01);
        return worst(found);
    }),
    figure('f₁ without clustering, on 20, 200 and 1540 nodes in 1D, 2D and 3D', 'about 1e-12', () =>
        listed(below([20, 200, 1540].flatMap((count, k) => errors(haltonBall(k + 1, count), 0.1, [f1])), 2e-9), 1), 'long'),
];
