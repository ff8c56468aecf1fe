import { axisNames, field, norm, subtract, totalOrder, type Expr, type Plane, type PlotRequest, type Problem } from '../../language/index.js';
import { evaluatorOf, type Solution } from '../drivers/run.js';
import { Failure, formatPoint } from '../failure.js';
import { evenly } from '../geometry/roots.js';
import { axesOf } from '../geometry/section.js';
import { between, cloudOf, distance, gather, pointAt, type Cloud, type Vector } from '../geometry/vectors.js';
import { levelSetsOf } from '../levels/fields.js';
import { meshOf } from '../nodes/mesh.js';
import { leftToRight, type NodeSet } from '../nodes/node-set.js';
import type { FieldPlot, LinePlot, Plot, Series } from '../protocol.js';
import { arrowPoints, canvasOf, planeName, usualPlane } from './canvas.js';
import { spansInside } from './cells.js';
import type { Evaluator } from './evaluator.js';

const lineSamples = 600;

/** The file's plots or else the unknowns, then the errors where they are known. */
export function plotRequests(problem: Problem): PlotRequest[] {
    const unknowns = problem.unknowns.map(({ name, fields, range }): PlotRequest => {
        const vector = fields.map(index => field(index));
        return { kind: 'field', title: name, range, ...(vector.length > 1 ? { value: norm(vector), vector } : { value: vector[0] }) };
    });
    const errors = problem.exact.map(({ field: index, value, range }): PlotRequest =>
        ({ kind: 'field', title: `Error of ${problem.fields[index]}`, value: subtract(field(index), value), range }));
    return [...(problem.plots.some(plot => plot.kind !== 'history') ? [] : unknowns), ...problem.plots, ...errors];
}

/** One for each request, then the nodes. */
export function drawPlots(solution: Solution): Plot[] {
    const evaluator = evaluatorOf(solution);
    const { problem, nodes } = solution.setting;
    return [...plotRequests(problem).map(request => (request.kind === 'history' ? solution.histories.plot(request) : drawPlot(evaluator, request))),
        nodePlot(nodes)];
}

export function drawPlot(evaluator: Evaluator, request: PlotRequest): FieldPlot | LinePlot {
    const { setting, setting: { nodes, nodes: { domain } } } = evaluator;
    if (request.kind === 'profile') {
        return linePlot(evaluator, request, evaluator.location(request.from, request.range), evaluator.location(request.to, request.range));
    }
    if (domain.dimension === 1) {
        return linePlot(evaluator, request, domain.box.low, domain.box.high);
    }
    const { vector, streamlines, plane = domain.dimension === 3 ? usualPlane(nodes) : undefined }: { vector?: readonly Expr[]; streamlines?: boolean; plane?: Plane } = request.kind === 'field'
        ? request : {};
    const canvas = canvasOf(setting, plane, request.range), cloud = canvas.lift(canvas.layout.points), levelSets = levelSetsOf(setting.problem);
    const plot: FieldPlot = {
        kind: 'field',
        title: plane ? `${request.title} at ${planeName(plane)}` : request.title,
        mesh: meshOf(canvas.layout),
        values: sample(evaluator, request, cloud),
        lines: request.kind === 'contour' ? (typeof request.levels === 'object' ? [...request.levels] : request.levels ?? 0) : undefined,
        raised: request.kind === 'surface',
        axisNames: canvas.axisNames,
        cut: plane && true,
        levelSets: levelSets.length > 0 ? evaluator.at(levelSets.map(own => field(own)), { cloud }) : undefined,
    };
    if (vector?.length === domain.dimension) {
        const feet = streamlines ? undefined : arrowPoints(canvas);
        const [dx, dy] = evaluator.at((plane ? axesOf(plane) : [0, 1]).map(axis => vector[axis]), { cloud: feet ? canvas.lift(feet) : cloud });
        const [alongX, alongY] = feet && !plane && !setting.problem.flow ? evaluator.at(vector, { cloud }) : [];
        return feet ? { ...plot, vector: alongX && { dx: alongX, dy: alongY }, arrows: { x: feet[0], y: feet[1], dx, dy } } : { ...plot, flow: { dx, dy } };
    }
    return plot;
}

/** Points at which the value is not finite are left blank, with a warning. */
function sample(evaluator: Evaluator, { value, title, range }: PlotRequest, cloud: Cloud): Float64Array {
    const { nodes: { domain }, warn } = evaluator.setting;
    const values = evaluator.at([value], { cloud })[0].map(entry => (Number.isFinite(entry) ? entry : NaN));
    if (values.every(Number.isNaN)) {
        throw new Failure('solve', `The plot '${title}' is not finite anywhere.`, range, 'not-finite');
    }
    const bad = values.findIndex(Number.isNaN);
    if (bad >= 0) {
        warn(`The plot '${title}' is not finite at ${formatPoint(pointAt(cloud, bad), domain.dimension, domain.size)}. Such places are left blank.`, range);
    }
    return values;
}

function linePlot(evaluator: Evaluator, request: PlotRequest, from: Vector, to: Vector): LinePlot {
    const { problem, nodes, nodes: { domain } } = evaluator.setting;
    // In 1D the nodes are sampled too, since they may crowd into a layer that even samples would miss.
    const nodal = domain.dimension === 1 && nodes.count < 20_000 ? Array.from(nodes.points[0], x => (x - from[0]) / (to[0] - from[0])) : [];
    const spans = (distance(from, to) > domain.tolerance ? spansInside(domain, from, to) : [])
        .map(([start, end]) => [...evenly(start, end, Math.ceil(lineSamples * (end - start))), ...nodal.filter(share => share > start && share < end)]
            .sort((a, b) => a - b));
    if (spans.length === 0) {
        throw new Failure('input', 'The line of this profile has no length inside the domain.', request.range, 'outside');
    }
    const shares = spans.flat();
    const cloud = cloudOf(shares.map(share => between(from, to, share)));
    const varying = [0, 1, 2].filter(axis => from[axis] !== to[axis]);
    const x = varying.length === 1 ? cloud[varying[0]] : Float64Array.from(shares, share => share * distance(from, to));
    // An index past the end gathers NaN, which breaks the line at a hole.
    let next = 0;
    const order = spans.flatMap((span, i) => [...(i > 0 && span[0] > shares[next - 1] ? [shares.length] : []), ...span.map(() => next++)]);
    const series = (label: string, value: Expr, style: Series['style']): Series =>
        ({ label, style, x: gather(x, order), y: gather(sample(evaluator, { ...request, value }, cloud), order) });
    const { value: plotted } = request;
    const exact = problem.exact.find(candidate => plotted.kind === 'field' && totalOrder(plotted.orders) === 0 && plotted.field === candidate.field);
    const ends = [from, to].map(point => formatPoint(point, domain.dimension, domain.size));
    return {
        kind: 'lines',
        title: request.title,
        xLabel: domain.dimension === 1 ? 'x' : `${varying.length === 1 ? axisNames[varying[0]] : 'distance'}, from ${ends[0]} to ${ends[1]}`,
        series: [series('computed', request.value, 'solid'), ...(exact ? [series('exact', exact.value, 'dashed')] : [])],
    };
}

function nodePlot(nodes: NodeSet): Plot {
    const [x, y] = nodes.points;
    if (nodes.domain.dimension === 2) {
        return { kind: 'nodes', title: 'Nodes', x, y, boundaryCount: nodes.boundary.points.length };
    }
    if (nodes.domain.dimension === 3) {
        const plane = usualPlane(nodes);
        const near = [...x.keys()].filter(node => Math.abs(nodes.points[plane.axis][node] - plane.position) <= 0.501 * nodes.spacing[node]);
        const [across, up] = axesOf(plane).map(axis => gather(nodes.points[axis], near));
        const boundaryCount = near.filter(node => node < nodes.boundary.points.length).length;
        return { kind: 'nodes', title: `Nodes near ${planeName(plane)}`, x: across, y: up,
            boundaryCount, numbers: near, axisNames: axesOf(plane).map(axis => axisNames[axis]) };
    }
    const order = leftToRight(nodes);
    return { kind: 'lines', title: 'Node spacing', xLabel: 'x',
        series: [{ label: 'spacing', style: 'marked', x: gather(x, order), y: gather(nodes.spacing, order) }] };
}
