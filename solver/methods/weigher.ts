import { counted, totalOrder, type Choice, type Option, type Orders, type SourceRange } from '../../language/index.js';
import { doubles } from '../algebra/precision/arithmetic.js';
import { transposed } from '../algebra/precision/dense-lu.js';
import { Failure, type Warn } from '../failure.js';
import { length, vectorBy } from '../geometry/vectors.js';
import { derivativeAt, orderAmong, reachOf, valueAt, type Functional } from '../stencils/functionals.js';
import type { Kernel } from '../stencils/kernels.js';
import { carriedBy } from '../stencils/rank.js';
import { solveDirectly, type Factored, type Question } from '../stencils/routes.js';
import { solveStably, type Standard, tenDigits } from '../stencils/stable.js';
import { badChoice, spelled, type LoneStencil, type LoneWeights, type Tally } from './method.js';
import { checkBlend, isShaped, spelledBlend, type Blend } from './recipes.js';

/** The most that `safe` lets the kernel matrix's condition number be (Davydov and Oanh, 2011). */
const safeCondition = 1e12;
/** Round-off past this share of the weights earns a warning. */
const doubtfulShare = 1e-6;
/** Weights this many times their natural size are those of a flat limit that does not exist. */
const divergence = 1e10;

/** The least ε, from `least` up, at which these data's kernel matrix is well conditioned. */
export function safeShape(kernel: Kernel, dimension: number, data: readonly Functional[], least = 0): number {
    const excess = (shape: number): number =>
        Math.log((solveDirectly({ recipe: { dimension, kernel, shape, degree: -1 }, data, targets: [] }, doubles)?.condition() ?? 1e18) / safeCondition);
    if (least > 0 && excess(least) <= 0) {
        return least;
    }
    let high = least || 1 / reachOf(data), low = high;
    while (excess(high) > 0 && high * reachOf(data) < 1e6) {
        [low, high] = [high, 2 * high];
    }
    while (least === 0 && low * reachOf(data) > 1e-9 && excess(low) <= 0) {
        [low, high] = [low / 4, low];
    }
    while (high > 1.01 * low) {
        const middle = Math.sqrt(low * high);
        [low, high] = excess(middle) > 0 ? [middle, high] : [low, middle];
    }
    const step = 10 ** Math.floor(Math.log10(high) - 2);
    return Math.ceil(high / step) * step;
}

/** Solves stencils by a method's arguments, and keeps account of how it went. */
export class Weigher {
    readonly tally: Tally = {};
    private worst = 0;
    /** Whether the last kernel all but vanished within its stencil. */
    private steep = false;

    /** @param composite the highest derivative that is taken directly; higher ones are products of lower */
    constructor(readonly blend: Blend, private readonly dimension: number, private readonly standard: Standard, private readonly composite = Infinity) {}

    /** @param unit the length, in the problem's units, in which the points are given */
    question(data: readonly Functional[], targets: readonly Functional[], unit: number, centres?: readonly Functional[], degree = this.blend.degree): Question {
        const { blend: { kernel, shape, perStencil, constrainsBasis }, dimension } = this;
        const local = shape === 'safe' ? safeShape(kernel as Kernel, dimension, centres ?? data) : perStencil ? shape / reachOf(data) : shape * unit;
        this.steep = local * reachOf(data) > 100;
        return { recipe: { dimension, kernel, shape: local, degree, centres, constrainsBasis }, data, targets };
    }

    /** Gives nothing if the system is singular, or if its weights grow without bound as the kernel flattens. */
    solve(question: Question): Factored | undefined {
        if (orderAmong(question.targets) > this.composite) {
            return this.composed(question);
        }
        const { stable, kernel } = this.blend;
        const sound = (solved: Factored | undefined): Factored | undefined => (solved && isBounded(question, solved) ? solved : undefined);
        // Points that are in line only to round-off have enormous true weights. Pivoting takes them as in line.
        return sound(solveStably(question, stable, this.standard)) ?? (stable === 'auto' && kernel?.gaussian ? sound(solveStably(question, 'qr')) : undefined);
    }

    /** Enters a stencil that is used. */
    count({ route, error }: Pick<Factored, 'route' | 'error'>): void {
        this.tally[route] = (this.tally[route] ?? 0) + 1;
        this.worst = Math.max(this.worst, error);
    }

    warnOfRoundOff(warn: Warn, range: SourceRange, share = doubtfulShare): void {
        const { stable } = this.blend, digits = Math.floor(-Math.log10(this.worst));
        if (this.worst > share) {
            const remedy = stable === 'auto' || stable === 'extended' ? `Use ${isShaped(this.blend) ? 'a larger ε, or ' : ''}fewer nodes at a time.` : "Use 'stable: auto'.";
            warn(`The weights are ill-conditioned${stable === 'auto' ? '' : ` with 'stable: ${stable}'`}: round-off leaves `
                + `${digits < 1 ? 'no correct digit in them, so the result may be noise' : `only about ${counted(digits, 'digit')} of them`}. ${remedy}`, range);
        }
    }

    /** The message for a stencil that `solve` gave up. */
    explainFailure(where: string): string {
        const { stable } = this.blend;
        if (this.steep && isShaped(this.blend)) {
            return `The stencil${where} has no weights for so steep a kernel, which is far narrower than the gaps between its points. Use a smaller ε.`;
        }
        return stable !== 'auto' && stable !== 'extended' ? `The stencil${where} is too ill-conditioned for 'stable: ${stable}', which finds it singular. Use 'stable: auto'.`
            : isShaped(this.blend) ? `The stencil${where} has no weights for so flat a kernel: its points are too regular, or too many. Use a larger ε, fewer points, or 'gaussian' with 'degree: none'.`
                : `The stencil${where} is singular. Use a higher degree, or more points.`;
    }

    /** Differentiates the interpolant of a lower derivative's values at the points (Larsson and others, 2013). */
    private composed(question: Question): Factored | undefined {
        const { data, targets } = question;
        const stepsOf = (orders: Orders): Orders[] => {
            let room = this.composite;
            const step = vectorBy(axis => Math.min(orders[axis], (room -= axis > 0 ? Math.min(orders[axis - 1], room) : 0)));
            return totalOrder(orders) <= this.composite ? [orders] : [step, ...stepsOf(vectorBy(axis => orders[axis] - step[axis]))];
        };
        const chains = targets.map(({ terms }) => terms.map(({ orders }) => stepsOf(orders)));
        const steps = [...new Map(chains.flat(2).map(orders => [orders.join(), orders])).values()], places = [...data.map(({ point }) => point), targets[0].point];
        const solved = this.solve({ ...question, targets: places.flatMap(point => steps.map(orders => derivativeAt(point, orders))) });
        const rowOf = (place: number, orders: Orders): number[] => solved?.weights()[place * steps.length + steps.findIndex(step => step.join() === orders.join())] ?? [];
        const weightsOf = ([outer, ...inner]: Orders[]): number[] => inner.reduce((row, orders) =>
            transposed(data.map((_, place) => rowOf(place, orders))).map(column => doubles.dot(row, column, 0, row.length)), rowOf(data.length, outer));
        return solved && { ...solved, weights: () => targets.map(({ terms }, k) =>
            transposed(chains[k].map(weightsOf)).map(parts => parts.reduce((total, part, i) => total + terms[i].coefficient * part, 0))) };
    }
}

function isBounded({ data, targets }: Question, solved: Factored): boolean {
    const nearest = data.reduce((least, { point }) => Math.min(least, length(point) || least), reachOf(data));
    const natural = ({ terms }: Functional): number => terms.reduce((total, { coefficient, orders }) => total + Math.abs(coefficient) / nearest ** totalOrder(orders), 0);
    const sizes = data.map(natural);
    return solved.weights().every((row, k) => {
        const bound = (solved.error > doubtfulShare || data.length > 400 ? Infinity : divergence) * natural(targets[k]);
        return row.every((weight, i) => Number.isFinite(weight) && !(Math.abs(weight) * sizes[i] > bound));
    });
}

/** One stencil of a method with a kernel, for `rbf stencil`. */
export function weighAlone(method: Choice, given: Blend, { dimension, points, compact, target, warn }: LoneStencil, more: Record<string, Option | undefined>,
    centres?: Functional[]): LoneWeights {
    const data = [...points.map(valueAt), ...compact], order = orderAmong([target]);
    if (given.choice?.options.eps === 'optimal') {
        throw badChoice(method, "'optimal' searches by solving a problem, so one stencil cannot have it. Give ε, or use '--function' to see which ε cancels the error.");
    }
    checkBlend(method, given, dimension, Math.max(order, orderAmong(compact)) + orderAmong(centres ?? compact), (centres ?? data).length);
    const { determined, exact } = carriedBy(data, [target], dimension, Math.max(order, given.degree));
    if (determined < given.degree) {
        throw badChoice(method, `These points are degenerate: they lie on a line or a curve, and so do not determine the polynomials of degree ${given.degree}. `
            + 'Add points off it, or lower the degree.');
    }
    if (exact < order) {
        warn(`These points are too few, or degenerate, for this operator: no weights on them are exact for every polynomial of degree ${order}. Add points in other directions.`, method.range);
    }
    const blend = given.shape === 'safe' ? { ...given, perStencil: false, shape: safeShape(given.kernel as Kernel, dimension, centres ?? data) } : given;
    const weigher = new Weigher(blend, dimension, tenDigits, method.options.composite as number | undefined);
    const question = weigher.question(data, [target], 1, centres), solved = weigher.solve(question);
    if (!solved) {
        throw new Failure('solve', weigher.explainFailure(''), method.range, 'singular');
    }
    weigher.count(solved);
    weigher.warnOfRoundOff(warn, method.range, 1e-8);
    if ((solved.departure ?? 0) >= 1 && !blend.constrainsBasis) {
        warn("These points do not determine RBF-QR's usual basis, so it pivots, and the weights may differ from the Gaussians' own. 'stable: extended' gives those.", method.range);
    }
    return {
        description: spelled(method.name, { ...spelledBlend(blend), ...more, stable: solved.route }), data, weights: solved.weights()[0],
        arithmetic: solved.route, bits: solved.bits, condition: solved.condition(),
        question: isShaped(blend) && !blend.constrainsBasis && !(order > Number(method.options.composite)) && !((solved.departure ?? 0) >= 1) ? question : undefined,
    };
}
