import { totalOrder, type Choice } from '../../language/index.js';
import { absoluteSum } from '../algebra/arrays.js';
import { doubles } from '../algebra/precision/arithmetic.js';
import { combinedRows, fromRows, rowOf, type SparseMatrix } from '../algebra/sparse.js';
import { Failure, type Warn } from '../failure.js';
import { difference, length, moved, pointAt, type Vector } from '../geometry/vectors.js';
import { everyNode } from '../nodes/node-set.js';
import { derivativeAt, orderAmong, origin, reachOf, valueAt, type Derivative } from '../stencils/functionals.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { atNode, lineDerivatives, withCompactDerivatives, type CompactFormula } from './compact.js';
import { withHyperviscosity } from './hyperviscosity.js';
import { dominantChoice, localStencils, reviewStencils, shortened, type LocalStencils, type LocalTask, type LocalWeights, type Members } from './local.js';
import { badChoice, type Discretisation, type LoneStencil, type LoneWeights, type Method, needsSecondOrder, type Outline, type Request, solvablePrincipal, spelled, whereIs } from './method.js';
import { blendOf, checkBlend, degreeWithin, isShaped, kernelChoice, spelledBlend, usualRoute, warnOfStagnation, type Blend } from './recipes.js';
import { borrowed, splinePlan, splineStencils } from './splines.js';
import { seriesWeights } from './three-node.js';
import { weighAlone } from './weigher.js';

/** Values and compact neighbours, by dimension: the classical stencils on a grid, and those that were found to be safe elsewhere. */
const gridSizes = [[3, 2], [9, 4], [19, 6]];
const scatteredSizes = [[3, 2], [20, 10], [40, 14]];

interface Options {
    stencil?: number;
    compact?: number;
    cut_stencil?: number;
    cut_compact?: number;
    support: string;
    data: string;
    formula: string;
}

function optionsOf({ options }: Choice): Options {
    return options as unknown as Options;
}

/** A spline must be smooth enough for the operator on both of its arguments. */
function blendFor(choice: Choice, dimension: number, order: number, regular: boolean, data: number): Blend {
    return blendOf(choice, dimension, regular ? kernelChoice('multiquadric', { eps: 0 }) : kernelChoice('phs', { m: 2 * order + 3 }),
        kernel => (optionsOf(choice).formula.endsWith('series') ? -1 : isShaped({ kernel }) ? 0 : degreeWithin(dimension, 1.3 * data, dimension < 3 ? 5 : 4, Math.max(order, 1))));
}

function sizesOf(choice: Choice, dimension: number, regular: boolean): [values: number, compact: number] {
    const [usual, usualCompact] = (regular ? gridSizes : scatteredSizes)[dimension - 1], { stencil, compact } = optionsOf(choice);
    const values = stencil ?? Math.max(usual, (compact ?? 0) + 1);
    return [values, compact ?? (values === usual ? usualCompact : dimension === 1 ? 2 : values >> 1)];
}

function check(choice: Choice, { domain: { dimension }, order, layout }: Outline, warn: Warn): void {
    const { formula, data, cut_stencil: cut = Infinity, cut_compact: cutCompact = 0 } = optionsOf(choice);
    const regular = dimension === 1 || layout.name === 'grid', [values, compact] = sizesOf(choice, dimension, regular);
    const blend = blendFor(choice, dimension, order, regular, values + compact);
    if (compact >= values || cutCompact >= cut) {
        throw badChoice(choice, "'compact' must be less than 'stencil': the operator is a datum at some of the neighbours, and never at the centre.");
    }
    checkBlend(choice, blend, dimension, compact > 0 ? 2 * order : order, values + compact);
    checkFormula(choice, blend, dimension, values, compact);
    if (formula !== 'hermite' && data !== 'derivatives') {
        throw badChoice(choice, `'formula: ${formula}' is for one derivative at a time. Add 'data: derivatives'.`);
    }
    warnOfStagnation(choice, blend, dimension, order, warn);
}

function checkFormula(choice: Choice, { choice: kernel, degree, shape }: Blend, dimension: number, values: number, compact: number): void {
    const { formula } = optionsOf(choice);
    if (formula !== 'hermite' && dimension > 1) {
        throw badChoice(choice, `'formula: ${formula}' is for 1D only.`);
    }
    if (formula.endsWith('series') && (kernel?.name !== 'multiquadric32' || degree >= 0 || shape === 'safe' || values !== 3 || compact !== 2)) {
        throw badChoice(choice, "The series are those of 'kernel: multiquadric32(ε), degree: none, stencil: 3, compact: 2'. Write that, or leave 'formula' out.");
    }
}

/** Chooses the points of each stencil. On a grid, one that the boundary cuts into is made as on scattered nodes. */
function selection(choice: Choice, around: Neighbourhoods, usable: (point: number) => boolean): Pick<LocalTask, 'members' | 'choice'> {
    const { nodes, nodes: { grid, domain: { dimension } }, points } = around, options = optionsOf(choice);
    const [size, compactSize] = sizesOf(choice, dimension, dimension === 1 || grid !== undefined);
    const [cutSize, cutCompact] = [[size + 2, compactSize], [Math.max(size + 1, 10), Math.max(compactSize, 9)], [Math.max(size, 30), Math.max(compactSize, 14)]][dimension - 1];
    const isWhole = (node: number, { values, compact }: Members): boolean => {
        const cells = (point: number): Vector => grid?.inCells(pointAt(points, point)) ?? [(points[0][point] - points[0][node]) / nodes.spacing[node], 0, 0];
        const isCentred = (members: number[]): boolean => length(members.reduce((total, member) => moved(total, difference(cells(member), cells(node)), 1), origin)) < (grid ? 1e-6 : 0.6);
        return isCentred(values) && isCentred(compact) && compact.length === compactSize;
    };
    const nearest = (node: number, count: number, compact: number): Members | undefined => {
        const values = around.sorted(node, count);
        return values && { values, compact: values.slice(1).filter(usable).slice(0, compact) };
    };
    // A size that no symmetric stencil has is the user's wish everywhere.
    const hybrid = (grid !== undefined || dimension === 1) && size % 2 === 1 && compactSize % 2 === 0;
    return {
        members(node, extra) {
            const usual = nearest(node, size + extra, compactSize);
            return !hybrid || (extra === 0 && usual && isWhole(node, usual)) ? usual
                : nearest(node, Math.min(around.count, (options.cut_stencil ?? cutSize) + extra), options.cut_compact ?? cutCompact);
        },
        choice: options.support === 'dominant' ? dominantChoice(around, usable) : !hybrid || dimension === 1 || options.data !== 'operator' ? undefined : {
            accepts: (node, members, weights) => isWhole(node, members) || isTame(weights, members.values.length),
            candidates: (node, members) => dominantChoice(around, usable).candidates(node, members).slice(0, 24),
        },
    };
}

/** Nearly dominant. Flat kernels on the half-regular points of a cut stencil often are not, and one such row can spoil the solution. */
function isTame(weights: readonly number[], values: number): boolean {
    return absoluteSum(weights.slice(1, values)) <= -1.5 * weights[0] && absoluteSum(weights.slice(values)) <= 1;
}

function split({ values, compact, weights: [weights] }: LocalWeights): Required<CompactFormula> {
    return { values: { columns: values, values: weights.slice(0, values.length) }, data: { columns: compact, values: weights.slice(values.length) } };
}

function discretise(choice: Choice, request: Request): Discretisation {
    const { nodes, nodes: { domain: { dimension }, grid }, inner } = request, options = optionsOf(choice);
    const regular = dimension === 1 || grid !== undefined, [size, compact] = sizesOf(choice, dimension, regular);
    const around = new Neighbourhoods(nodes, request.ghosted, regular ? 1 : undefined);
    const order = Math.max(1, ...inner.map(totalOrder)), given = blendFor(choice, dimension, order, regular, size + compact);
    // A first derivative along one direction, known at the neighbours, says almost nothing of the values across it.
    const data = order === 1 && dimension > 1 ? 'derivatives' : options.data;
    const { discretisation, stencils } = (data === 'derivatives' ? byDerivatives : byOperator)({ ...choice, options: { ...choice.options, data } }, given, around, request);
    const unusual = Object.entries({ support: options.support, data, formula: options.formula }).filter(([, word]) => !['nearest', 'operator', 'hermite'].includes(word));
    const plain = {
        ...discretisation, tally: stencils?.weigher.tally,
        description: spelled('hfd', { ...spelledBlend(stencils?.weigher.blend ?? given), stencil: size, compact, stable: usualRoute(stencils?.weigher.tally ?? {}),
            cut_stencil: options.cut_stencil, cut_compact: options.cut_compact, ...Object.fromEntries(unusual) }),
    };
    // Compact data on scattered nodes magnify the roughest modes.
    return withHyperviscosity(plain, choice, { order: 6, vigour: regular ? 1 : 8 }, around, request);
}

interface Built {
    discretisation: Discretisation;
    stencils?: LocalStencils;
}

/** The paper's scheme: the equation itself gives the operator at the neighbours, so the unknowns are the values alone. */
function byOperator(choice: Choice, blend: Blend, around: Neighbourhoods, request: Request): Built {
    const { nodes, governed } = request, principal = solvablePrincipal(choice, request, "Add 'data: derivatives', or use 'rbffd'.");
    if (!principal) {
        // With no derivative in its equation, a field has no use for a compact stencil.
        return byDerivatives(choice, blend, around, request);
    }
    const { derivatives, coefficients, usable, others } = principal;
    const datum = (node: number): Derivative[] => derivatives.map((orders, k) => ({ coefficient: shortened(coefficients[k][node]), orders }));
    // A grid's small compact stencils barely read a ghost, and so cannot fix it. Explicit weights stand in there.
    const nearGhost = (node: number): boolean => request.ghosted.length > 0 && nodes.grid !== undefined && nodes.domain.dimension > 1
        && (node < nodes.boundary.points.length || (task.members(node, 0)?.values.some(member => member >= nodes.count) ?? false));
    const task: LocalTask = { ...selection(choice, around, point => usable[point] === 1), datum, targets: node => [datum(node)] };
    const rows = governed.filter(node => !nearGhost(node));
    const stencils = localStencils(around, choice, blend, rows, task), solved = stencils.solve(rows, task, request.onProgress);
    const wild = new Set(optionsOf(choice).support === 'dominant' ? [] : stencils.unaccepted), isCompact = (node: number): boolean => node in solved && !wild.has(node);
    reviewStencils(stencils, request, rows.length, choice);
    const exact = isShaped(blend) ? stencils.typicalDegree(rows, task) : blend.degree, atWalls = { ...request, derivatives, rows: governed.filter(node => !isCompact(node)) };
    const plain = splineStencils(around, splinePlan(atWalls, exact), atWalls, choice.range);
    const formulas = Array.from(governed, node => (isCompact(node) ? split(solved[node])
        : { values: combinedRows(datum(node).map(({ coefficient, orders }) => [coefficient, rowOf(plain.operator(orders), node)])), data: combinedRows([]) }));
    const test = fromRows(governed.length, i => combinedRows([[1, atNode(governed[i])], [-1, formulas[i].data]]));
    const reading = { ...request, ...others }, lent = borrowed(around, { ...request, rows: everyNode(nodes) }, exact);
    const explicit = others.derivatives.length > 0 ? splineStencils(around, splinePlan(reading, exact), reading, choice.range) : undefined;
    return {
        stencils,
        discretisation: {
            description: '', owner: around.owner, interpolate: lent.interpolate,
            operator: orders => explicit?.operator(orders) as SparseMatrix,
            compact: { values: fromRows(governed.length, i => formulas[i].values), test },
            sharper() {
                const sharper = lent.sharper();
                return sharper && { ...sharper, compact: { test } };
            },
        },
    };
}

/** Each derivative along an axis has a compact formula of its own, and is an unknown. The boundary's nodes close them with explicit ones. */
function byDerivatives(choice: Choice, blend: Blend, around: Neighbourhoods, request: Request): Built {
    const { nodes } = request, { formula } = optionsOf(choice), derivatives = lineDerivatives(request);
    const walls = nodes.boundary.points.length, rows = everyNode(nodes).subarray(walls), reading = { ...request, rows: everyNode(nodes) };
    const tasks = derivatives.map((orders): LocalTask => ({
        ...selection(choice, around, point => point < nodes.count), datum: () => [{ coefficient: 1, orders }], targets: () => [[{ coefficient: 1, orders }]],
        centre: formula === 'slopes' ? [{ coefficient: 1, orders: [1, 0, 0] }] : undefined,
    }));
    const stencils = formula.endsWith('series') || tasks.length === 0 ? undefined : localStencils(around, choice, blend, rows, tasks[tasks.length - 1]);
    const solved = tasks.map(task => stencils?.solve(rows, task, request.onProgress));
    if (stencils) {
        reviewStencils(stencils, request, rows.length * tasks.length, choice);
    }
    const exact = !stencils ? 5 : isShaped(blend) ? stencils.typicalDegree(rows, tasks[tasks.length - 1]) : blend.degree;
    const explicit = splineStencils(around, splinePlan(reading, exact, request.undamped), reading, choice.range);
    const bySeries = (order: number, node: number): CompactFormula => {
        const [x] = around.points, members = (around.sorted(node, 3) ?? []).sort((a, b) => x[a] - x[b]), h = x[members[2]] - x[node];
        if (members[1] !== node || Math.abs((x[node] - x[members[0]]) / h - 1) > 1e-6) {
            throw new Failure('solve', `The series need even spacing, which the nodes lack at ${whereIs(nodes, node)}. Write 'nodes grid(points: 101)'.`, choice.range, 'argument');
        }
        const { values, data } = seriesWeights(order, Number(blend.shape) / (blend.perStencil ? h : 1), h, formula === 'long_series');
        return { values: { columns: members, values }, data: { columns: [members[0], members[2]], values: [data, data] } };
    };
    return {
        stencils,
        discretisation: withCompactDerivatives({ ...explicit, ...borrowed(around, request, exact) }, nodes, derivatives, (k, node) =>
            (node < walls ? { values: rowOf(explicit.operator(derivatives[k]), node) } : solved[k] ? split(solved[k][node]) : bySeries(totalOrder(derivatives[k]), node))),
    };
}

function weigh(choice: Choice, stencil: LoneStencil): LoneWeights {
    const { dimension, points, compact, target } = stencil, { formula } = optionsOf(choice), order = orderAmong([target]);
    const blend = blendFor(choice, dimension, order, true, points.length + compact.length);
    const more = { stencil: points.length, compact: compact.length, formula: formula === 'hermite' ? undefined : formula };
    checkFormula(choice, blend, dimension, points.length, compact.length);
    if (!formula.endsWith('series')) {
        return weighAlone(choice, blend, stencil, more, formula === 'slopes' ? [...points.map(valueAt), ...compact.map(({ point }) => derivativeAt(point, [1, 0, 0]))] : undefined);
    }
    const data = [...points.map(valueAt), ...compact], h = reachOf(data), sides = data.map(({ point: [x] }) => x / h);
    if (target.terms.length > 1 || order < 1 || order > 2 || sides.some(side => Math.abs(side - Math.round(side)) > 1e-9)) {
        throw badChoice(choice, 'The series give a first or a second derivative at the middle of three even points.');
    }
    const weights = seriesWeights(order, Number(blend.shape) / (blend.perStencil ? h : 1), h, formula === 'long_series');
    return {
        description: spelled('hfd', { ...spelledBlend(blend), ...more }), data, arithmetic: 'direct', bits: doubles.bits, condition: 1,
        weights: sides.map((side, i) => (i < 3 ? target.terms[0].coefficient * weights.values[Math.round(side) + 1] : weights.data)),
    };
}

/** Compact RBF differences (Wright and Fornberg, 2006): the operator at some neighbours joins the values as data. */
export const hfd: Method = {
    check, discretise, weigh, takesMaterials: true, separate: true, takesCompact: true, lacks: needsSecondOrder,
};
