import { counted, totalOrder, type Choice, type SourceRange } from '../../language/index.js';
import { Failure } from '../failure.js';
import { distance, pointAt, vectorBy, type Vector } from '../geometry/vectors.js';
import { ofMonomial, orderAmong, origin, valueAt, valueOrders, type Derivative, type Functional } from '../stencils/functionals.js';
import type { Kernel } from '../stencils/kernels.js';
import type { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { degreeHolding, wholePower } from '../stencils/polynomials.js';
import { carriedBy } from '../stencils/rank.js';
import type { Factored } from '../stencils/routes.js';
import { tenDigits } from '../stencils/stable.js';
import { isDominant, nearestSubsets } from '../stencils/supports.js';
import { whereIs, type Request } from './method.js';
import type { Blend } from './recipes.js';
import { tooFewNodes } from './splines.js';
import { safeShape, Weigher } from './weigher.js';

/** The points of one stencil, its node first. */
export interface Members {
    values: number[];
    /** Those at which an operator is a datum too. */
    compact: number[];
    /** Of the polynomials, where these points are too few for the method's own. */
    degree?: number;
}

/** For each target, the weights of the values and then of the operator. */
export interface LocalWeights extends Members {
    weights: number[][];
}

/** A test of the last target's weights, and other points to try in turn where the nearest fail it. */
export interface StencilChoice {
    accepts(node: number, members: Members, weights: readonly number[]): boolean;
    candidates(node: number, members: Members): Members[];
}

/** What to find at each node, and on which points. */
export interface LocalTask {
    targets(node: number): Derivative[][];
    /** The operator that is a datum at a compact neighbour. */
    datum?(node: number): Derivative[];
    /** What stands in for it among the functions of the basis. */
    centre?: Derivative[];
    /** @param extra how many more points than were asked for to take, where those cannot carry the targets */
    members(node: number, extra: number): Members | undefined;
    choice?: StencilChoice;
    /** Kernels stand at only this many of the nearest points. */
    centres?: number;
}

interface Solved extends Pick<Factored, 'route' | 'error'> {
    weights: number[][];
}

/** Solves a stencil at each of some nodes, with any kernel. Stencils that are alike, as on a grid, are solved once. */
export class LocalStencils {
    /** The nodes whose stencils had to be widened, or for which no candidate was accepted. */
    readonly widened: number[] = [];
    readonly unaccepted: number[] = [];
    private readonly known = new Map<string, Solved | undefined>();
    /** The sides of an even grid's cells, in the first. */
    private readonly cell?: { unit: number; sides: number[] };

    constructor(private readonly around: Neighbourhoods, readonly weigher: Weigher, private readonly range: SourceRange) {
        const steps = around.nodes.grid?.lines.map(lines => (lines[lines.length - 1] - lines[0]) / (lines.length - 1));
        this.cell = steps && { unit: steps[0], sides: steps.map(step => shortened(step / steps[0])) };
    }

    /** The least ε that is safe for every stencil. */
    safeShape(rows: Int32Array, task: LocalTask): number {
        const { kernel } = this.weigher.blend, seen = new Set<string | undefined>();
        return rows.reduce((shape, node) => {
            const members = task.members(node, 0), posed = members && this.pose(node, members, task);
            if (!posed || (posed.key && seen.has(posed.key))) {
                return shape;
            }
            seen.add(posed.key);
            return Math.max(shape, safeShape(kernel as Kernel, this.around.nodes.domain.dimension, posed.centres ?? posed.data, shape * posed.unit) / posed.unit);
        }, 0);
    }

    /** The degree on which a typical stencil could be exact. */
    typicalDegree(rows: Int32Array, task: LocalTask): number {
        const degrees = [0.3, 0.45, 0.6, 0.75, 0.9].map(share => rows[Math.floor(share * rows.length)]).map(node => {
            const members = task.members(node, 0), posed = members && this.pose(node, members, task), { dimension } = this.around.nodes.domain;
            return posed ? carriedBy(posed.data, posed.targets, dimension, degreeHolding(dimension, posed.data.length) + 2).exact : 0;
        });
        return degrees.sort((a, b) => a - b)[2];
    }

    /** One for each node, but only those of `rows` are filled. */
    solve(rows: Int32Array, task: LocalTask, onProgress: (share: number) => void): LocalWeights[] {
        const all: LocalWeights[] = [];
        rows.forEach((node, done) => {
            all[node] = this.solveAt(node, task);
            if (done % 128 === 127) {
                onProgress(done / rows.length);
            }
        });
        return all;
    }

    private solveAt(node: number, task: LocalTask): LocalWeights {
        const { weigher, around: { nodes } } = this;
        let singular = false;
        for (let extra = 0, failures = 0; failures < 4; extra += 1 + (extra >> 2)) {
            const members = extra < 80 ? task.members(node, extra) : undefined;
            if (!members) {
                break;
            }
            let [chosen, solved] = [members, this.attempt(node, members, task)];
            if (!solved || solved === 'degenerate') {
                singular ||= !solved;
                failures += Number(!solved);
                continue;
            }
            if (task.choice && !task.choice.accepts(node, chosen, solved.weights[solved.weights.length - 1])) {
                const better = this.firstAccepted(node, task.choice.candidates(node, members), task);
                [chosen, solved] = better ?? [chosen, solved];
                this.unaccepted.push(...(better ? [] : [node]));
            }
            this.widened.push(...(extra > 0 ? [node] : []));
            weigher.count(solved);
            return { ...chosen, weights: solved.weights };
        }
        throw singular ? new Failure('solve', weigher.explainFailure(` at ${whereIs(nodes, node)}`), this.range, 'singular') : tooFewNodes(nodes, node, this.range);
    }

    private firstAccepted(node: number, candidates: Members[], task: LocalTask): [Members, Solved] | undefined {
        for (const members of candidates) {
            const solved = this.attempt(node, members, task);
            if (solved && solved !== 'degenerate' && task.choice?.accepts(node, members, solved.weights[solved.weights.length - 1])) {
                return [members, solved];
            }
        }
        return undefined;
    }

    /** Gives nothing for a singular system, and `degenerate` for points that cannot carry the polynomials or the targets. */
    private attempt(node: number, members: Members, task: LocalTask): Solved | 'degenerate' | undefined {
        const { data, targets, centres, unit, key } = this.pose(node, members, task);
        if (key && this.known.has(key)) {
            return this.known.get(key);
        }
        const { degree = this.weigher.blend.degree } = members, order = orderAmong(targets);
        const { determined, exact } = carriedBy(centres && centres.length < data.length ? centres : data, targets, this.around.nodes.domain.dimension, Math.max(order, degree));
        if (determined < degree || exact < order) {
            return 'degenerate';
        }
        const factored = this.weigher.solve({ ...this.weigher.question(data, targets, unit, centres, degree), anyBasis: this.weigher.blend.stable === 'qr' });
        const weights = factored?.weights();
        targets.forEach((target, k) => {
            // A derivative must ignore a constant to the last digit, or a high one would magnify it.
            if (weights && degree >= 0) {
                weights[k][0] -= data.reduce((total, datum, i) => total + weights[k][i] * ofMonomial(datum, valueOrders), -ofMonomial(target, valueOrders));
            }
        });
        const solved = factored && weights && { route: factored.route, error: factored.error, weights };
        if (key) {
            this.known.set(key, solved);
        }
        return solved;
    }

    /** In a unit that puts the points of an even grid at whole numbers, so that round-off does not break their symmetry. */
    private pose(node: number, { values, compact }: Members, task: LocalTask):
        { data: Functional[]; targets: Functional[]; centres?: Functional[]; unit: number; key?: string } {
        const { cell, around: { points, nodes } } = this;
        const unit = cell?.unit ?? 2 ** Math.round(Math.log2(nodes.spacing[node]));
        let regular = cell !== undefined;
        const place = (member: number): Vector => vectorBy(axis => {
            const offset = (points[axis][member] - points[axis][node]) / unit, side = cell?.sides[axis] ?? 1, halves = Math.round(2 * offset / side);
            const snaps = cell !== undefined && Math.abs(2 * offset / side - halves) < 1e-9;
            regular &&= snaps;
            return snaps ? halves * side / 2 + 0 : offset;
        });
        const at = (point: Vector, terms: Derivative[]): Functional =>
            ({ point, terms: terms.map(({ coefficient, orders }) => ({ coefficient: coefficient / wholePower(unit, totalOrder(orders)), orders })) });
        const plain = values.map(member => valueAt(place(member)));
        const data = [...plain, ...compact.map(member => at(place(member), task.datum?.(member) ?? []))], targets = task.targets(node).map(terms => at(origin, terms));
        const { centre, centres: count = Infinity } = task;
        const centres = centre ? [...plain, ...compact.map(member => at(place(member), centre))] : count < data.length ? data.slice(0, count) : undefined;
        const key = regular && this.known.size < 20_000 ? [data.map(({ point }) => point), [...data.slice(values.length), ...targets].map(({ terms }) => terms.map(({ coefficient, orders }) => [coefficient, orders]))].join('|') : undefined;
        return { data, targets, centres, unit, key };
    }
}

/** Drops the last digits, so that small whole multiples are exact. */
export function shortened(value: number): number {
    const scale = 2 ** (44 - Math.round(Math.log2(Math.abs(value) || 1)));
    return Math.round(value * scale) / scale;
}

/** Stencils for a blend, with its ε settled if that was `safe`. */
export function localStencils(around: Neighbourhoods, method: Choice, given: Blend, rows: Int32Array, task: LocalTask): LocalStencils {
    const make = (blend: Blend): LocalStencils =>
        new LocalStencils(around, new Weigher(blend, around.nodes.domain.dimension, tenDigits, method.options.composite as number | undefined), method.range);
    return make(given.shape === 'safe' && !given.perStencil ? { ...given, shape: make(given).safeShape(rows, task) } : given);
}

/** Tells of what went otherwise than the arguments asked. */
export function reviewStencils({ weigher, widened, unaccepted }: LocalStencils, { nodes, warn }: Request, rows: number, { options, range }: Choice): void {
    weigher.warnOfRoundOff(warn, range);
    const inner = widened.filter(node => node >= nodes.boundary.points.length);
    if (inner.length > rows / 2) {
        warn(`The stencil is too small for these derivatives or polynomials, so it was widened at ${counted(inner.length, 'node')}. Use a larger 'stencil'.`, range);
    }
    if (options.support === 'dominant' && unaccepted.length > rows / 10) {
        warn(`No diagonally dominant stencil was found at ${counted(unaccepted.length, 'node')}, so the nearest neighbours are used there. Small stencils have them more often.`, range);
    }
}

/** Greedy selection (Wright and Fornberg, 2006): the nearest stencil of the same size whose weights are diagonally dominant. */
export function dominantChoice(around: Neighbourhoods, usable: (point: number) => boolean = () => true): StencilChoice {
    const gapFrom = (node: number) => (point: number): number => distance(pointAt(around.points, point), pointAt(around.points, node));
    return {
        accepts: (node, { values }, weights) => isDominant(weights.slice(0, values.length), Math.max(...values.map(gapFrom(node)))),
        candidates: (node, { values, compact }) =>
            nearestSubsets(around.sorted(node, values.length + 4)?.slice(1) ?? values.slice(1), values.length - 1, gapFrom(node), 40).flatMap(others => {
                const offered = others.filter(usable);
                return nearestSubsets(offered, Math.min(compact.length, offered.length), gapFrom(node), 4).map(chosen => ({ values: [node, ...others], compact: chosen }));
            }),
    };
}
