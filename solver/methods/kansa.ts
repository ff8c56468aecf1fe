import { type Choice, counted, limits, totalOrder } from '../../language/index.js';
import { doubleDoubles } from '../algebra/precision/double-double.js';
import { accumulate, type SparseMatrix } from '../algebra/sparse.js';
import { Failure, unlessFailed } from '../failure.js';
import { between, type Cloud, difference, pointAt, type Vector } from '../geometry/vectors.js';
import { derivativeAt, orderAmong, reachOf, valueAt } from '../stencils/functionals.js';
import { type Kernel, polyharmonic } from '../stencils/kernels.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { carriedBy } from '../stencils/rank.js';
import { solveStably, type Standard } from '../stencils/stable.js';
import { warnIfSteep, warnIfWild } from './consistency.js';
import { type Discretisation, type LoneStencil, type LoneWeights, type Method, type Outline, type Request, type Sampler, spelled } from './method.js';
import { type Blend, blendOf, checkBlend, degreeWithin, isShaped, kernelChoice, leastDegreeOf, spelledBlend } from './recipes.js';
import { borrowed } from './splines.js';
import { safeShape, weighAlone, Weigher } from './weigher.js';

/** By dimension. */
const defaultCounts = [60, 400, 600];
const splineDegrees = [6, 6, 4];
/** The kernels that one sampling may evaluate in the longest numbers. A plot or an integral needs more, and takes local splines. */
const mostLongKernels = 100_000;

/** A global system has more to lose than a stencil, and its error on smooth data is far below that of its weights, above all with a spline. */
function standardFor(blend: Blend): Standard {
    return { tolerance: isShaped(blend) ? 1e-6 : 1e-2, seconds: blend.kernel?.gaussian ? 6 : 30 };
}

function blendFor(choice: Choice, dimension: number, order: number, count: number): Blend {
    return blendOf(choice, dimension, kernelChoice('phs', { m: order > 2 ? 9 : 7 }), kernel =>
        (isShaped({ kernel }) ? -1 : degreeWithin(dimension, count, splineDegrees[dimension - 1], Math.max(order, leastDegreeOf(kernel)))));
}

function tooMany(count: number): string | undefined {
    return count > limits.globalNodes ? `couples every node with every other, and so takes at most ${limits.globalNodes.toLocaleString('en-US')} nodes, `
        + `not ${Math.round(count).toLocaleString('en-US')}. Use fewer nodes` : undefined;
}

function check(choice: Choice, { domain: { dimension }, order, count }: Outline): void {
    checkBlend(choice, blendFor(choice, dimension, order, count), dimension, order);
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes, nodes: { domain: { dimension } }, derivatives } = request;
    const excess = tooMany(nodes.count / 1.1) && tooMany(nodes.count);
    if (excess) {
        throw new Failure('solve', `'kansa' ${excess}, or 'rbffd'.`, choice.range, 'limit');
    }
    const around = new Neighbourhoods(nodes, request.ghosted, 1);
    return collocate(choice, blendFor(choice, dimension, Math.max(0, ...derivatives.map(totalOrder)), nodes.count), around, request);
}

function collocate(choice: Choice, given: Blend, around: Neighbourhoods, request: Request): Discretisation {
    const { nodes, nodes: { domain: { dimension, box } }, derivatives, rows, warn } = request;
    const centre = between(box.low, box.high, 0.5), place = (cloud: Cloud, index: number): Vector => difference(pointAt(cloud, index), centre);
    const data = Array.from(around.owner, (_, i) => valueAt(place(around.points, i)));
    if (carriedBy(data, [], dimension, given.degree).determined < given.degree) {
        throw new Failure('solve', `These nodes do not determine the polynomials of degree ${given.degree}. Use more nodes, or a lower degree.`, choice.range, 'too-few-nodes');
    }
    const blend = given.shape === 'safe' ? { ...given, shape: safeShape(given.kernel as Kernel, dimension, data) } : given;
    const standard = standardFor(blend), weigher = new Weigher(blend, dimension, standard);
    const targets = [...rows].flatMap(node => derivatives.map(orders => derivativeAt(data[node].point, orders)));
    // A spline's logarithm takes the domain's size as its unit, so that the problem's units do not matter.
    const question = { ...weigher.question(data, targets, isShaped(blend) ? 1 : 1 / reachOf(data)), anyBasis: true }, solved = weigher.solve(question);
    if (!solved) {
        throw new Failure('solve', blend.stable === 'auto' || blend.stable === 'extended'
            ? `So flat a kernel on ${counted(nodes.count, 'node')} needs more digits than there is time for. Use a larger ε, 'safe', fewer nodes, or 'gaussian'.`
            : weigher.explainFailure(' of all the nodes'), choice.range, 'singular');
    }
    weigher.count(solved);
    weigher.warnOfRoundOff(warn, choice.range, 1e-2);
    const rowStart = new Int32Array(nodes.count + 1), weights = solved.weights();
    rows.forEach(node => { rowStart[node + 1] = data.length; });
    const columns = new Int32Array(accumulate(rowStart)).map((_, at) => at % data.length);
    const operators = new Map(derivatives.map((orders, k) => {
        const values = new Float64Array(columns.length);
        rows.forEach((node, i) => {
            const row = weights[i * derivatives.length + k];
            values.set(row, rowStart[node]);
            values[rowStart[node] + node] -= blend.degree < 0 ? 0 : row.reduce((total, weight) => total + weight);
        });
        return [orders.join(), { rowStart, columns, values }];
    }));
    const operator: Discretisation['operator'] = orders => operators.get(orders.join()) as SparseMatrix;
    warnIfSteep({ operator }, around.points, blend, request, choice);
    if (request.undamped && isShaped(blend)) {
        warnIfWild({ operator }, request, choice, 'a larger ε');
    }
    return {
        description: spelled('kansa', { ...spelledBlend(blend), stable: solved.route }), tally: weigher.tally, owner: around.owner, operator,
        interpolate(fields) {
            const source = solved.interpolant ? solved : solveStably({ ...question, targets: [] }, 'extended', standard);
            const interpolants = fields.map(values => source?.interpolant?.([...values]));
            let local: Sampler | undefined;
            return {
                at: (points, wanted) => ((source?.bits ?? 0) > doubleDoubles.bits && points.cloud[0].length * wanted.length * data.length > mostLongKernels
                    ? (local ??= borrowed(around, request, 8).interpolate(fields)).at(points, wanted)
                    : wanted.map(({ field, orders }) => points.cloud[0].map((_, i) => interpolants[field]?.([derivativeAt(place(points.cloud, i), orders)])[0] ?? NaN))),
            };
        },
        // Nothing on the same nodes is sharper, but a kindred basis errs by about as much, and differently.
        sharper: () => unlessFailed(() => collocate(choice, kindred(blend, reachOf(data), dimension, nodes.count), around, { ...request, warn: () => undefined })),
    };
}

function kindred(blend: Blend, radius: number, dimension: number, count: number): Blend {
    const { kernel, shape, degree, perStencil } = blend;
    return isShaped(blend) ? { ...blend, shape: Number(shape) * (perStencil ? 1 : radius) > 1 ? 0.85 * Number(shape) : Number(shape) + 0.3 / (perStencil ? 1 : radius) }
        : { ...blend, stable: 'direct', kernel: kernel && kernel.smoothness < 6 ? polyharmonic(kernel.smoothness + 3) : kernel, degree: degreeWithin(dimension, count, degree + 2, degree) };
}

function weigh(choice: Choice, stencil: LoneStencil): LoneWeights {
    return weighAlone(choice, blendFor(choice, stencil.dimension, orderAmong([stencil.target]), stencil.points.length), stencil, {});
}

/** Global collocation (Kansa, 1990), in nodal values: one stencil holds every node. */
export const kansa: Method = {
    check, discretise, weigh,
    lacks: ({ count }) => tooMany(count),
    defaultNodes: dimension => ({ name: 'scattered', options: { count: defaultCounts[dimension - 1], grading: false } }),
};
