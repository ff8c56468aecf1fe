import { type Choice, counted, totalOrder } from '../../language/index.js';
import { absoluteSum } from '../algebra/arrays.js';
import { fromRows } from '../algebra/sparse.js';
import { Failure, type Warn } from '../failure.js';
import { length } from '../geometry/vectors.js';
import { meshOf } from '../nodes/mesh.js';
import { laplacianTerms, orderAmong, valueAt } from '../stencils/functionals.js';
import { gaussian, type Kernel } from '../stencils/kernels.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { usualSize } from '../stencils/plans.js';
import { degreeHolding, termCount } from '../stencils/polynomials.js';
import { balancedSupport, elementSupport, type Support } from '../stencils/supports.js';
import { warnIfSteep, warnIfWild } from './consistency.js';
import { withHyperviscosity } from './hyperviscosity.js';
import { dominantChoice, localStencils, type LocalTask, reviewStencils, type StencilChoice } from './local.js';
import { badChoice, type Discretisation, type LoneStencil, type LoneWeights, type Method, type Outline, type Request, spelled, whereIs } from './method.js';
import { type Blend, blendOf, checkBlend, degreeWithin, isShaped, kernelChoice, leastDegreeOf, spelledBlend, usualRoute, warnOfStagnation } from './recipes.js';
import { borrowed, splineStencils } from './splines.js';
import { weighAlone } from './weigher.js';

/** By dimension. Each derivative past the second costs an order, so higher equations get two more. */
const splineDegrees = [6, 6, 4];
/** The same beside a kernel with a shape parameter, whose stencils cost much more. */
const shapedDegrees = [4, 4, 2];
/** Past this many nodes round-off hides what a high degree gains, and its factors would not fit. */
const manyNodes = 150_000;
/** The points of the smallest stencil that each support gives. */
const supportSizes: Record<string, number> = { balanced: 6, linear: 5, quadratic: 9 };

function usualKernel(order: number): Choice {
    return kernelChoice('phs', { m: order > 2 ? order + 1 + order % 2 : 3 });
}

/** The lowest degree that is ever chosen unasked. */
function leastFor(kernel: Kernel | undefined, order: number): number {
    return isShaped({ kernel }) ? 0 : Math.max(2, order, leastDegreeOf(kernel));
}

function givenSize({ options: { stencil, support, centres } }: Choice): number | undefined {
    return (centres ?? stencil ?? supportSizes[support as string]) as number | undefined;
}

function check(choice: Choice, { domain: { dimension }, order, layout }: Outline, warn: Warn): void {
    const { stencil, support, centres, composite = order } = choice.options as { stencil?: number; support: string; centres?: number; composite?: number };
    const blend = blendOf(choice, dimension, usualKernel(order), kernel => leastFor(kernel, order));
    checkBlend(choice, blend, dimension, Math.min(order, composite), givenSize(choice));
    if (blend.degree >= 0 && blend.degree < order && !isShaped(blend)) {
        throw badChoice(choice, `Derivatives of order ${order} need a degree of ${order} or more.`);
    }
    if (support in supportSizes && (dimension !== 2 || stencil !== undefined || order > 2)) {
        throw badChoice(choice, `'support: ${support}' ${stencil !== undefined ? "sets the stencil's size itself. Leave 'stencil' out."
            : "is for equations of up to second order in 2D. Use 'support: nearest'."}`);
    }
    if (support === 'quadratic' && !(Number(layout.options.refine) > 0)) {
        throw badChoice(choice, "'support: quadratic' needs nodes at the corners and the middles of triangles' sides. Write 'nodes scattered(count: 400, refine: 1)'.");
    }
    if (centres !== undefined && !(centres <= Number(stencil))) {
        throw badChoice(choice, "Least squares fits the kernels of a few 'centres' to a larger 'stencil'. Give both, as in 'stencil: 30, centres: 21'.");
    }
    warnOfStagnation(choice, blend, dimension, order, warn);
}

/**
 * Fills in what the user left out. On the usual stencils the operators have eigenvalues far enough off the real
 * axis for a wave to grow e-fold in one crossing of the domain, so waves get a lower degree on wider ones.
 */
function planFor(choice: Choice, { nodes, derivatives, undamped, lean }: Request): { blend: Blend; size: number } {
    const { dimension } = nodes.domain, given = givenSize(choice);
    const wavy = undamped && dimension > 1 && !isShaped(blendOf(choice, dimension, usualKernel(2), () => 0));
    const order = Math.max(0, ...derivatives.map(totalOrder));
    const sizeFor = (degree: number): number => usualSize(nodes, degree, !wavy ? 2 : dimension === 2 ? 4 : 3);
    const blend = blendOf(choice, dimension, usualKernel(wavy ? Math.max(3, order) : order), kernel => {
        const least = leastFor(kernel, order), higher = order > 2 ? 2 : 0;
        let degree = Math.max(least, isShaped({ kernel }) ? shapedDegrees[dimension - 1] + higher : dimension > 1 && (lean || nodes.count > manyNodes) ? 4
            : splineDegrees[dimension - 1] + higher - (wavy && dimension === 2 ? Math.ceil(order / 2) : 0));
        while (given === undefined && degree > least && 2 * sizeFor(degree) > nodes.count) {
            degree--;
        }
        return degreeWithin(dimension, given ?? Infinity, degree, least);
    });
    const enough = sizeFor(isShaped(blend) || blend.degree < 0 ? Math.max(blend.degree, order + (dimension < 3 ? 2 : 0)) : blend.degree);
    const size = choice.options.stencil as number | undefined ?? given ?? Math.max(termCount(dimension, blend.degree), Math.min(enough, nodes.count));
    if (size > nodes.count) {
        throw new Failure('solve', `A stencil needs ${size} nodes, but there are only ${nodes.count}. Use more nodes, or a lower degree and a smaller stencil.`,
            choice.range, 'too-few-nodes');
    }
    return { blend, size };
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes, nodes: { domain: { dimension } }, derivatives } = request, { stable, support, centres, composite } = choice.options;
    const { blend, blend: { kernel, degree }, size } = planFor(choice, request);
    const around = new Neighbourhoods(nodes, request.ghosted, undefined, request.wraps), order = Math.max(0, ...derivatives.map(totalOrder));
    const usual = kernel?.family === 'spline' && kernel.smoothness > 1 && degree >= leastFor(kernel, order)
        && stable === 'auto' && support === 'nearest' && centres === undefined && composite === undefined;
    const plain = !usual ? anyKernel(choice, blend, size, around, request)
        : splineStencils(around, { dimension, power: kernel.smoothness + 1, degree, size }, request, choice.range, lowered => {
            if (lowered.length > (choice.options.degree === undefined ? nodes.count / 20 : 0)) {
                request.warn(`The nodes cannot carry degree ${degree} at ${counted(lowered.length, 'node')}, the first at ${whereIs(nodes, lowered[0])}, `
                    + 'so a lower one is used there. Use more nodes across that place.', choice.range);
            }
        });
    const need = isShaped(blend) ? { order: degreeHolding(dimension, size + 1), vigour: 3 } : { order: degree + 1, vigour: 1 };
    const damped = withHyperviscosity(plain, choice, need, around, request);
    if (request.spectral && !usual && dimension > 1 && !damped.damping) {
        warnIfWild(plain, request, choice, "a larger ε, a smaller 'stencil'");
    }
    return damped;
}

function supportOf({ options: { support } }: Choice, around: Neighbourhoods): Support | undefined {
    const { nodes } = around;
    return support === 'balanced' ? balancedSupport(around) : support === 'linear' ? elementSupport(nodes.triangles?.linear ?? meshOf(nodes).triangles, 3)
        : support === 'quadratic' && nodes.triangles ? elementSupport(nodes.triangles.quadratic, 6) : undefined;
}

/**
 * A flat kernel on a lopsided stencil has the wild weights of a high polynomial, and they make a transient grow, or add false modes. Such a
 * stencil gives up its farthest nodes until its Laplacian is nearly dominant, or on the boundary, of a modest size.
 */
function narrowing({ nodes: { domain: { dimension }, boundary, spacing } }: Neighbourhoods, degree: number): StencilChoice {
    const sizes = dimension === 2 ? [45, 37, 29, 25, 21, 18, 15, 13, 11, 9] : [81, 57, 45, 33, 27, 23, 19];
    return {
        accepts: (node, { values }, weights) => values.length <= sizes[sizes.length - 1]
            || absoluteSum(weights) < (node < boundary.points.length ? 100 / spacing[node] ** 2 : -2.6 * weights[0]),
        candidates: (_, { values }) => sizes.filter(size => size < values.length)
            .map(size => ({ values: values.slice(0, size), compact: [], degree: Math.min(degree, degreeWithin(dimension, size, degree, 0)) })),
    };
}

function anyKernel(choice: Choice, blend: Blend, size: number, around: Neighbourhoods, request: Request): Discretisation {
    const { nodes, rows, derivatives } = request, { support, centres, composite, constrain } = choice.options;
    const special = supportOf(choice, around), walls = nodes.boundary.points.length;
    const targets = derivatives.map(orders => [{ coefficient: 1, orders }]);
    const narrows = request.spectral && isShaped(blend) && support === 'nearest' && centres === undefined && nodes.domain.dimension > 1
        && derivatives.every(orders => totalOrder(orders) <= 2);
    const task: LocalTask = {
        targets: () => (support === 'dominant' || narrows ? [...targets, laplacianTerms(nodes.domain.dimension, 1)] : targets),
        members(node, extra) {
            // The special supports surround a node, which cannot be done on the boundary.
            const values = special && node >= walls && extra === 0 ? special(node) : around.sorted(node, size + extra + (special ? 2 : 0));
            return values && { values, compact: [] };
        },
        choice: support === 'dominant' ? dominantChoice(around) : narrows ? narrowing(around, blend.degree) : undefined,
        centres: centres as number | undefined,
    };
    const stencils = localStencils(around, choice, blend, rows, task), solved = stencils.solve(rows, task, request.onProgress);
    reviewStencils(stencils, request, rows.length, choice);
    const operators = derivatives.map((_, k) => fromRows(nodes.count, node => solved[node] && { columns: solved[node].values.map(point => around.valueAt[point]), values: solved[node].weights[k] }));
    const { tally, blend: used } = stencils.weigher, exact = rows.length === 0 || !isShaped(blend) ? blend.degree : stencils.typicalDegree(rows, task);
    const lent = borrowed(around, request, exact);
    const operator: Discretisation['operator'] = orders => operators[derivatives.findIndex(one => one.join() === orders.join())];
    warnIfSteep({ operator }, around.points, used, request, choice);
    return {
        description: spelled('rbffd', { ...spelledBlend(used), stencil: special ? undefined : size, stable: usualRoute(tally), centres, composite,
            support: support === 'nearest' ? undefined : support, constrain: constrain === 'basis' ? constrain : undefined }),
        tally, erratic: true, owner: around.owner, interpolate: lent.interpolate,
        operator: orders => ({ ...operators[0], values: operator(orders).values }),
        sharper() {
            // Splines of so high a degree would be less accurate than the stencils that they are to judge.
            const wider = Math.min(nodes.count, termCount(nodes.domain.dimension, degreeHolding(nodes.domain.dimension, size) + 2));
            const judge: Blend = { ...used, kernel: gaussian, degree: -1, stable: 'qr', constrainsBasis: false };
            return exact < 7 || !isShaped(blend) ? lent.sharper() : wider === size ? undefined
                : anyKernel({ ...choice, options: { support: 'nearest' } }, judge, wider, around, { ...request, warn: () => undefined });
        },
    };
}

function weigh(choice: Choice, stencil: LoneStencil): LoneWeights {
    const { dimension, points, target } = stencil, { centres, composite } = choice.options as Record<string, number | undefined>, order = orderAmong([target]);
    const blend = blendOf(choice, dimension, usualKernel(order), kernel => (!kernel ? degreeHolding(dimension, points.length + 1) - 1
        : degreeWithin(dimension, centres ?? points.length, (isShaped({ kernel }) ? shapedDegrees : splineDegrees)[dimension - 1],
            Math.min(leastFor(kernel, order), degreeHolding(dimension, points.length + 1) - 1))));
    const nearest = points.toSorted((a, b) => length(a) - length(b)).slice(0, centres).map(valueAt);
    return weighAlone(choice, blend, stencil, { stencil: points.length, centres, composite }, nearest.length < points.length ? nearest : undefined);
}

/** RBF-generated finite differences: each derivative is a weighted sum over a node's nearest neighbours. */
export const rbffd: Method = { check, discretise, weigh, takesMaterials: true, wraps: true };
