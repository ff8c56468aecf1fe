import { type Choice, type Option, type Orders, totalOrder } from '../../../language/index.js';
import { combinedRows, fromRows, rowOf, type SparseMatrix, type SparseRow } from '../../algebra/sparse.js';
import { Failure } from '../../failure.js';
import { everyNode } from '../../nodes/node-set.js';
import { along } from '../../stencils/functionals.js';
import { GridLines } from '../../stencils/lines.js';
import { Neighbourhoods } from '../../stencils/neighbourhoods.js';
import { accuracyAtEnds, differenceRow } from '../fd.js';
import { type Discretisation, isVolume, looseNodes, type Request, spelled, totalTally } from '../method.js';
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
    /** With `wall: vorticity`, the nodes whose given slope is read only by their own second derivative. */
    readonly loose: Set<number>;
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
        this.loose = new Set(looseNodes(choice, request).filter(node => this.ghosted.has(node)));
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

    /** Whether the method's own networks are to read control volumes. They lack the derivatives that a higher equation's fluxes have. */
    get hasCells(): boolean {
        return isVolume(this.choice) && this.request.inner.every(orders => totalOrder(orders) <= 2);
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

    /** The same at every node, each made when it is first wanted. */
    explicitOperators(): (orders: Orders) => SparseMatrix {
        const { nodes } = this.request, known = new Map<string, SparseMatrix>();
        return orders => {
            const rows = known.has(orders.join()) ? [] : this.explicit(orders, everyNode(nodes));
            return known.get(orders.join()) ?? known.set(orders.join(), fromRows(nodes.count, node => rows[node])).get(orders.join()) as SparseMatrix;
        };
    }

    readonly slopeAt: SlopeAt = (node, axis) => (this.loose.has(node) ? undefined : this.givenSlopeAt(node, axis));

    /** A condition fixes its ghost, and so this row. That is how a slope comes to be a datum of a network. */
    readonly givenSlopeAt: SlopeAt = (node, axis) => {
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

    /** Names the networks. Control volumes ask for their weights later, so they are reviewed later too. */
    summary(more: Record<string, Option | undefined> = {}): Pick<Discretisation, 'description' | 'review'> {
        const { choice: { name, options }, frame: { unit }, bases } = this;
        const sizes = Object.assign({}, ...bases.filter(({ prefix }) => prefix !== 'local_').map(({ networks, prefix }) => spelledBasis(networks.basis, unit, prefix)));
        return {
            description: spelled(name, { ...more, ...sizes, unit: options.unit, wall: this.loose.size > 0 ? options.wall : undefined, stable: options.stable === 'auto' ? undefined : options.stable }),
            review: () => totalTally(bases.map(({ networks }) => {
                networks.review(this.request.warn);
                return networks.tally;
            })),
        };
    }
}

/** The weights of some members, and then of data that are rows themselves. */
export function withData(members: readonly number[], weights: readonly number[], data: readonly SparseRow[]): SparseRow {
    return data.length === 0 ? { columns: members, values: weights }
        : combinedRows([[1, { columns: members, values: weights }], ...data.map((row, k) => [weights[members.length + k], row] as const)]);
}
