import { type Choice, type Option, type Orders, totalOrder } from '../../../language/index.js';
import { combinedRows, rowOf, type SparseRow } from '../../algebra/sparse.js';
import { Failure } from '../../failure.js';
import { byAxis } from '../../geometry/vectors.js';
import { GridLines } from '../../stencils/lines.js';
import { Neighbourhoods } from '../../stencils/neighbourhoods.js';
import type { Route } from '../../stencils/routes.js';
import { accuracyAtEnds, differenceRow } from '../fd.js';
import { type Discretisation, type Request, spelled, type Tally } from '../method.js';
import { usualRoute } from '../recipes.js';
import { splinePlan, splineStencils } from '../splines.js';
import { basisOf, type Habit, isAsPublished, spelledBasis } from './basis.js';
import { CurvedWalls } from './curved-walls.js';
import { type Frame, frameOf } from './frame.js';
import { Networks } from './networks.js';

/** A row for each node that has one. */
export type NodeRows = (SparseRow | undefined)[];

/** The slope along an axis at a boundary node, where a condition fixes it. */
export type SlopeAt = (node: number, axis: number) => SparseRow | undefined;

export const noSlopes: SlopeAt = () => undefined;

export function along(axis: number, order: number): Orders {
    return byAxis(other => (other === axis ? order : 0));
}

/** The axis of a derivative that is taken along one only; otherwise −1. */
export function axisOf(orders: Orders): number {
    return orders.indexOf(totalOrder(orders));
}

/** The nodes as the integrated methods see them, with explicit rows for the places that their stencils do not reach. */
export class Site {
    readonly around: Neighbourhoods;
    readonly frame: Frame;
    /** The nodes before this one are on the boundary. */
    readonly walls: number;
    readonly ghosted: Set<number>;
    private gridLines?: GridLines;
    private curved?: CurvedWalls;
    private readonly known = new Map<string, NodeRows>();
    private readonly bases: { networks: Networks; prefix?: string }[] = [];

    /** @param accuracy the order of the explicit rows */
    constructor(readonly choice: Choice, readonly request: Request, private readonly accuracy = 4) {
        this.around = new Neighbourhoods(request.nodes, request.ghosted, request.nodes.grid && 1);
        this.frame = frameOf(this.around, choice.options.unit as number | undefined);
        this.walls = request.nodes.boundary.points.length;
        this.ghosted = new Set(request.ghosted);
    }

    /** On a grid only. */
    get lines(): GridLines {
        return this.gridLines ??= new GridLines(this.around, Infinity);
    }

    /** Empty unless the method is to be as published, since splines are the more accurate. */
    get curvedWalls(): CurvedWalls {
        const { request: { nodes, held }, ghosted, choice } = this;
        return this.curved ??= new CurvedWalls(nodes, new Set(held.filter(node => isAsPublished(choice) && nodes.grid && ghosted.has(node))), this.accuracy, axis => this.explicit(along(axis, 1), ghosted));
    }

    /** Whether a node has a ghost, where the boundary does not run along the grid lines. */
    isStranded(node: number): boolean {
        const touches = (axis: number): boolean => [-1, 1].every(step => (this.lines.beside(axis, node, step) ?? 0) >= this.walls);
        return this.request.nodes.grid !== undefined && this.ghosted.has(node) && (this.lines.stranded.has(node) || this.request.nodes.grid.lines.some((_, axis) => touches(axis)));
    }

    networks(habit: Habit): Networks {
        const networks = new Networks(this.frame, basisOf(this.choice, this.frame.unit, habit), this.choice.range);
        this.bases.push({ networks, prefix: habit.prefix });
        return networks;
    }

    /** Differences along the grid lines, ghosts included, and splines where there are no such lines. The list may hold other nodes' rows too. */
    explicit(orders: Orders, wanted: Iterable<number>): SparseRow[] {
        const { request, request: { nodes }, accuracy } = this, rows = this.known.get(orders.join()) ?? new Array(nodes.count);
        const cut = Int32Array.from(new Set(wanted)).sort().filter(node =>
            !(rows[node] ??= nodes.grid && !this.isStranded(node) ? differenceRow(this.lines, node, orders, accuracy, accuracyAtEnds(accuracy, request)) : undefined));
        if (cut.length > 0) {
            const plan = splinePlan(request, accuracy + Math.max(1, ...request.derivatives.map(totalOrder)) - 1, request.undamped);
            const matrix = splineStencils(this.around, plan, { nodes, rows: cut, derivatives: [orders], onProgress: () => undefined }, this.choice.range).operator(orders);
            cut.forEach(node => { rows[node] = rowOf(matrix, node); });
        }
        this.known.set(orders.join(), rows);
        return rows as SparseRow[];
    }

    /** A condition fixes its ghost, and so this row. That is how a slope comes to be a datum of a network. */
    readonly slopeAt: SlopeAt = (node, axis) => {
        // At a corner the conditions fix only one mix of the slopes.
        if (!this.ghosted.has(node) || this.request.nodes.boundary.contacts[node].some(({ normal }) => Math.abs(normal[axis]) < 0.2)) {
            return undefined;
        }
        return this.curvedWalls.slopeAt(node, axis) ?? this.known.get(along(axis, 1).join())?.[node] ?? this.explicit(along(axis, 1), this.ghosted)[node];
    };

    /**
     * Explicit rows must not stand in for the method itself.
     * @param served how many of the inner nodes have the method's own stencil
     */
    checkServed(served: number): void {
        const { request: { nodes, warn }, choice: { name, range } } = this, inner = nodes.count - this.walls;
        if (served === 0) {
            throw new Failure('solve', `The grid lines are all too short for the stencil of '${name}'. Use more points.`, range, 'too-few-nodes');
        }
        if (served < inner / 2) {
            warn(`The grid lines are too short for the stencil of '${name}' at ${inner - served} of the ${inner} inner nodes, so differences and splines stand in there. Use more points.`, range);
        }
    }

    /** Reviews the networks, and names them. */
    summary(more: Record<string, Option | undefined> = {}): Pick<Discretisation, 'description' | 'tally'> {
        const { choice: { name, options }, frame: { unit } } = this, tally: Tally = {};
        for (const { networks } of this.bases) {
            networks.review(this.request.warn);
            Object.entries(networks.tally).forEach(([route, count]) => { tally[route as Route] = (tally[route as Route] ?? 0) + count; });
        }
        const sizes = Object.assign({}, ...this.bases.map(({ networks, prefix }) => spelledBasis(networks.basis, unit, prefix)));
        return { tally, description: spelled(name, { ...more, ...sizes, unit: options.unit, stable: options.stable === 'preconditioned' ? options.stable : usualRoute(tally) }) };
    }
}

/** The weights of some members, and then of data that are rows themselves. */
export function withData(members: readonly number[], weights: readonly number[], data: readonly SparseRow[]): SparseRow {
    return data.length === 0 ? { columns: members, values: weights }
        : combinedRows([[1, { columns: members, values: weights }], ...data.map((row, k) => [weights[members.length + k], row] as const)]);
}
