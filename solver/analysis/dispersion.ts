import { totalOrder, type SourceRange } from '../../language/index.js';
import { doubles } from '../algebra/precision/arithmetic.js';
import { complexOver, type Complex } from '../algebra/precision/complex.js';
import { Failure } from '../failure.js';
import { evenly } from '../geometry/roots.js';
import type { LoneWeights } from '../methods/method.js';
import type { StencilReport } from '../protocol.js';
import { orderAmong, type Derivative, type Functional } from '../stencils/functionals.js';

/** The curve's points between the longest wave and the shortest that the spacing carries. */
const samples = 64;

const numbers = complexOver(doubles);

/**
 * What a stencil takes a wave along x for (Fornberg, 2021). The values are those of exp(iωx), and every derivative, in the
 * target and in the data alike, is a power of one unknown rate. It is followed from long waves, where it is iω.
 */
export function dispersionOf({ weights, data }: LoneWeights, target: Functional, spacing: number, range: SourceRange): StencilReport['dispersion'] {
    const alongX = ({ terms }: Functional): Derivative[] => terms.filter(({ orders }) => orders[0] === totalOrder(orders));
    if (!alongX(target).some(({ orders }) => orders[0] > 0)) {
        throw new Failure('input', 'The waves run along x, so the operator needs a derivative along x alone.', range, 'argument');
    }
    let rate = numbers.from(0);
    return evenly(0, Math.PI, samples).slice(1).map(wavenumber => {
        const polynomial = Array.from({ length: orderAmong([target, ...data]) + 1 }, () => numbers.from(0));
        [target, ...data].forEach((functional, i) => alongX(functional).forEach(({ coefficient, orders: [order] }) => {
            const size = (i === 0 ? -1 : weights[i - 1]) * coefficient / spacing ** order, phase = wavenumber * functional.point[0] / spacing;
            polynomial[order] = numbers.add(polynomial[order], { re: size * Math.cos(phase), im: size * Math.sin(phase) });
        }));
        // A start just off the axis lets Newton's method leave it where a root does.
        rate = rootNear(polynomial, numbers.add(rate, { re: 1e-9, im: Math.PI / samples }));
        return { wavenumber, re: rate.im, im: Math.abs(rate.re) < 1e-12 ? 0 : -rate.re };
    });
}

function rootNear(polynomial: readonly Complex<number>[], start: Complex<number>): Complex<number> {
    let root = start;
    for (let step = 0; step < 60; step++) {
        let [value, slope] = [numbers.from(0), numbers.from(0)];
        for (const coefficient of polynomial.toReversed()) {
            slope = numbers.add(numbers.multiply(slope, root), value);
            value = numbers.add(numbers.multiply(value, root), coefficient);
        }
        root = numbers.magnitude(slope) > 0 ? numbers.subtract(root, numbers.divide(value, slope)) : root;
    }
    return root;
}
