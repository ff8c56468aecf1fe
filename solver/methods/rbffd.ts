import { counted, totalOrder, type Choice, type Orders } from '../../language/index.js';
import { accumulate, type SparseMatrix } from '../algebra/sparse.js';
import { Failure, formatPoint } from '../failure.js';
import { pointAt } from '../geometry/vectors.js';
import { Interpolation } from '../stencils/interpolation.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { fallbackPlans, lowestDegree, termCount, usualSize } from '../stencils/plans.js';
import { wholePower } from '../stencils/polynomials.js';
import { NoStencil, Stencils, type StencilPlan } from '../stencils/stencils.js';
import type { Discretisation, Method, Request } from './method.js';

/** By dimension. Each derivative past the second costs an order, so higher equations get two more. */
const usualDegrees = [6, 6, 4];
/** Past this many nodes round-off hides what a high degree gains, and its factors would not fit. */
const manyNodes = 150_000;

function givenIn({ options }: Choice, order: number): { power: number; degree?: number; size?: number } {
    const power = (options.kernel as Choice | undefined)?.options.m as number | undefined ?? (order > 2 ? 5 : 3);
    return { power, degree: options.degree as number | undefined, size: options.stencil as number | undefined };
}

function check(choice: Choice, dimension: number, order: number): void {
    const { power, degree = Math.max(2, order, lowestDegree(power)), size } = givenIn(choice, order);
    if (degree < order || power <= order) {
        throw new Failure('input',
            `Derivatives of order ${order} need ${degree < order ? `a degree of ${order} or more` : `a smoother kernel, such as 'phs(5)'`}.`,
            choice.range, 'argument');
    }
    if (degree < lowestDegree(power)) {
        throw new Failure('input', `'phs(${power})' needs polynomials of degree ${lowestDegree(power)} or more.`, choice.range, 'argument');
    }
    const terms = termCount(dimension, degree);
    if (size !== undefined && size < terms) {
        throw new Failure('input',
            `A stencil of ${size} nodes cannot carry the ${terms} polynomial terms of degree ${degree}. Use about ${2 * terms}, or lower the degree.`,
            choice.range, 'argument');
    }
}

/**
 * Fills in what the user left out. On the usual stencils the operators have eigenvalues far enough off the real
 * axis for a wave to grow e-fold in one crossing of the domain, so waves get a lower degree on wider ones.
 */
function planFor(choice: Choice, { nodes, derivatives, undamped }: Request): StencilPlan {
    const { dimension } = nodes.domain;
    const wavy = undamped && dimension > 1;
    const order = Math.max(0, ...derivatives.map(totalOrder));
    const { power, size, degree: given } = givenIn(choice, wavy ? Math.max(3, order) : order);
    const least = Math.max(2, lowestDegree(power), order);
    const usualDegree = dimension > 1 && nodes.count > manyNodes ? 4
        : usualDegrees[dimension - 1] + (order > 2 ? 2 : 0) - (wavy && dimension === 2 ? Math.ceil(order / 2) : 0);
    const sizeFor = (degree: number): number => usualSize(nodes, degree, !wavy ? 2 : dimension === 2 ? 4 : 3);
    let degree = given ?? Math.max(least, usualDegree);
    const fits = (): boolean => (size === undefined ? 2 * sizeFor(degree) <= nodes.count : 1.8 * termCount(dimension, degree) <= size);
    while (given === undefined && degree > least && !fits()) {
        degree--;
    }
    const plan = { dimension, power, degree, size: size ?? Math.max(termCount(dimension, degree), Math.min(sizeFor(degree), nodes.count)) };
    if (plan.size > nodes.count) {
        throw new Failure('solve',
            `A stencil needs ${plan.size} nodes, but there are only ${nodes.count}. Use more nodes, or a lower degree and a smaller stencil.`,
            choice.range, 'too-few-nodes');
    }
    return plan;
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes, nodes: { domain } } = request;
    const where = (node: number): string => formatPoint(pointAt(nodes.points, node), domain.dimension, domain.size);
    const plan = planFor(choice, request);
    try {
        const { discretisation, lowered } = build(new Neighbourhoods(nodes, request.ghosted), plan, request);
        if (lowered.length > (choice.options.degree === undefined ? nodes.count / 20 : 0)) {
            request.warn(`The nodes cannot carry degree ${plan.degree} at ${counted(lowered.length, 'node')}, the first at ${where(lowered[0])}, so a lower one is used there. Use more nodes across that place.`, choice.range);
        }
        return discretisation;
    } catch (error) {
        throw error instanceof NoStencil
            ? new Failure('solve', `There are too few nodes across the domain near ${where(error.node)} to form a stencil. Use a finer spacing.`,
                choice.range, 'too-few-nodes') : error;
    }
}

function build(around: Neighbourhoods, plan: StencilPlan, request: Request): { discretisation: Discretisation; lowered: number[] } {
    const { nodes, rows, derivatives: targets } = request;
    const rowStart = new Int32Array(nodes.count + 1);
    let columns = new Int32Array(Math.ceil(1.01 * rows.length * plan.size));
    let weights = targets.map(() => new Float64Array(columns.length));
    let [used, done] = [0, 0];
    const lowered: number[] = [];
    new Stencils(around, plan, fallbackPlans(nodes, plan, Math.max(...targets.map(totalOrder))), { targets }).solve(rows, ({ node, members, scale, results, degree }) => {
        const size = members.length;
        if (used + size > columns.length) {
            const capacity = Math.ceil(1.25 * (used + size));
            columns = copiedInto(new Int32Array(capacity), columns);
            weights = weights.map(values => copiedInto(new Float64Array(capacity), values));
        }
        columns.set(members, used);
        for (let target = 0; target < targets.length; target++) {
            const orders = targets[target], values = weights[target];
            const factor = 1 / (wholePower(scale[0], orders[0]) * wholePower(scale[1], orders[1]) * wholePower(scale[2], orders[2]));
            let sum = 0;
            for (let i = 0; i < size; i++) {
                sum += values[used + i] = factor * results[target * size + i];
            }
            // A derivative must ignore a constant to the last digit, or a high one would magnify it.
            values[used + Math.max(0, members.indexOf(node))] -= sum;
        }
        rowStart[node + 1] = size;
        used += size;
        if (degree < plan.degree) {
            lowered.push(node);
        }
        if (++done % 4096 === 0) {
            request.onProgress(done / rows.length);
        }
    });
    accumulate(rowStart);
    const pattern = { rowStart, columns: columns.subarray(0, used) };
    const operators = new Map<string, SparseMatrix>(targets.map((orders, target) =>
        [orders.join(), { ...pattern, values: weights[target].subarray(0, used) }]));
    const discretisation: Discretisation = {
        description: `rbffd(kernel: phs(${plan.power}), degree: ${plan.degree}, stencil: ${plan.size})`,
        owner: around.owner,
        operator: (orders: Orders) => operators.get(orders.join()) as SparseMatrix,
        interpolate: fields => new Interpolation(around, plan, fields),
        sharper: () => {
            const degree = plan.degree + 2;
            // It is only applied, never inverted, so a leaner stencil is safe, and takes half the time.
            const size = Math.max(Math.ceil((plan.dimension === 1 ? 1 : 0.8) * usualSize(nodes, degree)), plan.size);
            return size <= nodes.count ? build(around, { ...plan, degree, size }, request).discretisation : undefined;
        },
    };
    return { discretisation, lowered };
}

function copiedInto<T extends Int32Array | Float64Array>(larger: T, old: T): T {
    larger.set(old);
    return larger;
}

/** RBF-generated finite differences: each derivative is a weighted sum over a node's nearest neighbours. */
export const rbffd: Method = { check, discretise };
