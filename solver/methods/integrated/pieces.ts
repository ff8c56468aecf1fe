// Substructuring (Mai-Duy and Tran-Cong, 2010). Pieces share the nodes between them, so the sparse solver's last fronts are the interface system.
import { combinedRows, type SparseRow } from '../../algebra/sparse.js';
import { Failure } from '../../failure.js';
import { byAxis } from '../../geometry/vectors.js';
import { Grid } from '../../nodes/grid-lines.js';
import { everyNode } from '../../nodes/node-set.js';
import { along } from '../../stencils/functionals.js';
import { isGridPoint } from './blocks.js';
import { type NodeRows, type Site } from './site.js';

export interface Piece {
    /** Its stretches of grid lines along an axis. */
    lines(axis: number): (readonly number[])[];
    /** No boundary cuts into its block of the grid. */
    rectangular: boolean;
}

/** The grid, cut along its lines into so many even parts along each axis. */
export function cutInPieces(site: Site, counts: readonly number[]): Piece[] {
    const { lines, request: { nodes }, choice } = site, sizes = (nodes.grid as Grid).lines.map(({ length: count }) => count - 1);
    if (counts.some((count, axis) => count > 1 && sizes[axis] < 4 * count)) {
        throw new Failure('solve', "Each of the 'pieces' needs at least five grid lines. Use fewer pieces, or more points.", choice.range, 'too-few-nodes');
    }
    const stretches = counts.map((_, axis) => lines.along(axis));
    const blocks = counts.reduce<number[][][]>((all, count, axis) => all.flatMap(block =>
        Array.from({ length: count }, (_, k) => [...block, [k, k + 1].map(end => Math.round(end * sizes[axis] / count))])), [[]]);
    return blocks.map(block => {
        const holds = (node: number): boolean => block.every(([low, high], axis) => lines.cells[node][axis] > low - 1e-7 && lines.cells[node][axis] < high + 1e-7);
        const own = everyNode(nodes).filter(holds);
        return {
            lines: axis => stretches[axis].map(({ members }) => members.filter(holds)).filter(members => members.length >= 3),
            rectangular: own.length === block.reduce((product, [low, high]) => product * (high - low + 1), 1) && own.every(node => isGridPoint(site, node)),
        };
    });
}

/** The nodes at which slopes must agree, in place of the equation: those between pieces, and those whose flux is a row. */
export class Joints {
    private readonly sides = byAxis(() => new Map<number, (SparseRow | undefined)[]>());
    private readonly slopes: NodeRows[] = [];

    constructor(private readonly site: Site) {}

    /** Takes the slope with which a piece's line ends, or starts, at a node. */
    meet(node: number, axis: number, ends: boolean, slope: SparseRow | undefined): void {
        this.sides[axis].set(node, (this.sides[axis].get(node) ?? [undefined, undefined]).with(Number(ends), slope));
    }

    takeFluxes(axis: number, slopes: NodeRows): void {
        this.slopes[axis] = slopes;
    }

    /** The nodes at which no network reaches across. */
    along(axis: number): number[] {
        return [...this.sides[axis].keys()];
    }

    rows(): NodeRows {
        const { site, site: { walls, request: { nodes, governed, ghosted, ghostNormals } } } = this, rows: NodeRows = new Array(nodes.count);
        this.sides.forEach(sides => sides.forEach(([after, before], node) => {
            if (node >= walls && after && before) {
                rows[node] = combinedRows([[1, rows[node] ?? combinedRows([])], [1, before], [-1, after]]);
            }
        }));
        const holds = new Set(governed);
        ghosted.forEach((node, k) => {
            const parts = this.slopes.flatMap((slopes, axis) => (slopes[node] && Math.abs(ghostNormals[k][axis]) > 1e-9
                ? [[ghostNormals[k][axis], slopes[node]], [-ghostNormals[k][axis], site.explicit(along(axis, 1), ghosted)[node]]] as const : []));
            rows[node] = parts.length > 0 && holds.has(node) && !site.isStranded(node) ? combinedRows(parts) : undefined;
        });
        return rows;
    }
}
