import { Matrix, pseudoInverse } from 'ml-matrix';
import { expect, test } from 'vitest';
import { doubles } from '../../solver/algebra/precision/arithmetic.js';
import { doubleDoubles } from '../../solver/algebra/precision/double-double.js';
import { FixedPoint } from '../../solver/algebra/precision/fixed-point.js';
import { LeastSquares } from '../../solver/algebra/precision/least-squares.js';
import { randomStream } from '../../solver/algebra/random.js';
import { multiquadricAcross, multiquadricIntegrals, thinPlateAcross, thinPlateIntegrals } from '../../solver/stencils/integrated/antiderivatives.js';
import { factorial } from '../../solver/stencils/polynomials.js';
import { askPython, gap, python, weighed } from '../support.js';

test.skipIf(!python)('the antiderivatives are those that quadrature gives', () => {
    const random = randomStream(3), draw = kind => ({ kind, s: 4 * random() - 2, t: 0.1 + random(), a: 0.1 + random() });
    const cases = [...[1, 2, 3, 4, 6, 8, 10].map(times => ({ ...draw('multiquadric'), times })), ...[1, 2].map(times => ({ ...draw('thin_plate'), times })),
        ...['multiquadric', 'thin_plate'].map(kind => ({ ...draw(kind), times: 'across' }))];
    const ours = ({ kind, s, t, a, times }) => {
        if (times === 'across') {
            const at = (v, w) => (kind === 'thin_plate' ? thinPlateAcross(v, w) : multiquadricAcross(v, w, a))[1];
            return at(s, t) - at(s / 2, t) - at(s, t / 2) + at(s / 2, t / 2);
        }
        const [there, start] = [s, 0].map(v => (kind === 'thin_plate' ? thinPlateIntegrals(v, t) : multiquadricIntegrals(doubles, v, t * t + a * a, times)));
        return start.slice(1, times + 1).reduce((rest, value, k) => rest - value * s ** (times - 1 - k) / factorial(times - 1 - k), there[times]);
    };
    askPython('methods/integrated.py', cases).forEach((truth, i) => expect(ours(cases[i]), JSON.stringify(cases[i])).toBeCloseTo(truth, 12));
});

test.skipIf(!python)('stencils agree with a least norm in 150 digits, however flat', () => {
    const h = 1 / 64, cases = [0.01, 1, 20, 1000, 1e5].flatMap(beta => [
        { points: [0, -h, h], compact: [-h, h], width: beta * h }, { points: [0, -h, 1.5 * h], compact: [1.5 * h], width: beta * h }, { points: [0, -h, h, 2 * h, -2 * h], compact: [], width: beta * h },
    ]);
    askPython('methods/integrated.py', cases).forEach((truth, i) => {
        const { points, compact, width } = cases[i];
        const { weights, compactWeights = [] } = weighed(`irbf_compact(width: ${width})`, 'dxx(u)', points, { compact: compact.length > 0 ? compact : undefined });
        const scaled = all => all.map((weight, k) => (k < points.length ? weight * h * h : weight));
        expect(gap(scaled([...weights, ...compactWeights]), scaled(truth)), JSON.stringify(cases[i])).toBeLessThan(1e-5);
    });
});

test.each([['doubles', doubles, 70], ['double-doubles', doubleDoubles, 12], ['fixed point', new FixedPoint(160), 8]])('least squares in %s is the pseudo-inverse', (_, numbers, most) => {
    const random = randomStream(11), filled = (rows, columns) => Array.from({ length: rows }, () => Array.from({ length: columns }, () => random() - 0.5));
    const lifted = rows => rows.map(row => row.map(value => numbers.from(value))), lowered = ([row]) => row.map(value => numbers.toNumber(value));
    for (let trial = 0; trial < 12; trial++) {
        const columns = 1 + Math.floor(most * random()), rows = columns + (trial % 4) * Math.ceil(columns * random());
        const [matrix, long, short] = [filled(rows, columns), filled(1, rows), filled(1, columns)], truth = pseudoInverse(new Matrix(matrix)), ours = LeastSquares.of(numbers, lifted(matrix));
        expect(gap(lowered(ours.fit(lifted(long))), new Matrix(long).mmul(truth.transpose()).getRow(0))).toBeLessThan(1e-9);
        expect(gap(lowered(ours.shortest(lifted(short))), new Matrix(short).mmul(truth).getRow(0))).toBeLessThan(1e-9);
    }
});
