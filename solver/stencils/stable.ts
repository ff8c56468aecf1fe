import { doubles } from '../algebra/precision/arithmetic.js';
import { doubleDoubles } from '../algebra/precision/double-double.js';
import { FixedPoint } from '../algebra/precision/fixed-point.js';
import { reachOf } from './functionals.js';
import { degreeHolding, termCount } from './polynomials.js';
import { lastDegree } from './qr/expansion.js';
import { flattest, solveByQr, solveDirectly, solveOnContour, type Factored, type Question, type Route } from './routes.js';

export type Stable = Route | 'auto';

/** How good a stencil must be, and what it may cost. */
export interface Standard {
    /** The share of the weights that round-off may change. */
    tolerance: number;
    /** Roughly, on an ordinary machine. No slower route is tried. */
    seconds: number;
}

export const tenDigits: Standard = { tolerance: 1e-10, seconds: 20 };
const mostBits = 6000;
/** RBF-QR's series cancel badly once ε times the radius passes about this. */
const steepestForQr = 3.5;

/** The fewest binary digits that a direct solve loses: the kernels differ from polynomials only by this power of ε. */
function bitsLost({ recipe: { kernel, shape, dimension, centres }, data }: Question): number {
    if (!kernel || kernel.family === 'spline') {
        return 0;
    }
    const power = Math.min(2 * degreeHolding(dimension, (centres ?? data).length), kernel.smoothness + 1);
    return Math.max(0, -power * Math.log2(Math.max(shape * reachOf(data), flattest(kernel))));
}

/** Measured on a two-core virtual machine. Only the ratios and the order of magnitude matter. */
function secondsFor({ data: { length: size }, targets }: Question, bits: number): number {
    const product = bits <= 104 ? 5e-9 : 9e-8 * (1 + (bits / 600) ** 2);
    return product * size * (size * (size / 3 + targets.length) + 80 * (size + targets.length / 2));
}

function secondsForQr({ recipe: { dimension, shape, degree }, data }: Question): number {
    const last = lastDegree(dimension, shape * reachOf(data), degreeHolding(dimension, data.length), 2, degree >= 0);
    return 2e-9 * termCount(dimension, last) * data.length * (data.length + 35);
}

/** The numbers that could be long enough, shortest first. */
function longerNumbers(question: Question): number[] {
    const lost = bitsLost(question), lengths = lost < 70 ? [doubleDoubles.bits] : [];
    for (let bits = Math.max(128, lost + 50 + 5 * degreeHolding(question.recipe.dimension, question.data.length)); bits < mostBits; bits *= 1.5) {
        lengths.push(Math.ceil(bits / 64) * 64 - 4);
    }
    return lengths;
}

/** The solves that a choice allows, cheapest first. A contour takes 32 complex solves, which always costs more than one in longer numbers. */
function* solves(question: Question, stable: Stable, standard: Standard): Generator<Factored | undefined> {
    const { recipe: { kernel, shape, constrainsBasis }, data } = question;
    const steepness = shape * reachOf(data);
    if (constrainsBasis) {
        yield solveByQr(question);
    } else if (stable === 'qr') {
        yield steepness < steepestForQr ? solveByQr(question) : undefined;
        // The paper's own switch: steep Gaussians need no other basis.
        yield steepness > 1 ? solveDirectly(question, doubles) : undefined;
    } else if (stable === 'contour') {
        const first = solveOnContour(question, doubles);
        yield first;
        // Outside the contour there is nothing to continue inward.
        yield* first ? [solveOnContour(question, doubleDoubles)] : solves(question, 'auto', standard);
    } else {
        if (stable === 'direct' || (stable === 'auto' && bitsLost(question) < doubles.bits + Math.log2(standard.tolerance))) {
            yield solveDirectly(question, doubles);
        }
        const others = stable === 'direct' ? [] : longerNumbers(question).map(bits =>
            ({ seconds: secondsFor(question, bits), solve: () => (bits > doubleDoubles.bits ? solveDirectly(question, new FixedPoint(bits)) : solveDirectly(question, doubleDoubles)) }));
        if (stable === 'auto' && kernel?.gaussian && steepness < steepestForQr) {
            others.push({ seconds: Math.min(secondsForQr(question), standard.seconds), solve: () => solveByQr(question) });
        }
        let spent = 0;
        for (const { solve, seconds } of others.sort((a, b) => a.seconds - b.seconds)) {
            spent += seconds;
            yield seconds <= standard.seconds && spent < 1.5 * standard.seconds ? solve() : undefined;
        }
    }
}

/** The first solve that meets the standard, or else the best. Gives nothing if every one is singular. */
export function solveStably(question: Question, stable: Stable, standard = tenDigits): Factored | undefined {
    const faithful = stable === 'auto' && !question.anyBasis && !question.recipe.constrainsBasis;
    const errorOf = ({ error, departure = 0 }: Factored): number => Math.max(error, faithful ? departure : 0);
    let best: Factored | undefined;
    for (const solve of solves(question, stable, standard)) {
        best = solve && (!best || errorOf(solve) <= errorOf(best)) ? solve : best;
        if (best && errorOf(best) <= standard.tolerance) {
            break;
        }
    }
    return best;
}
