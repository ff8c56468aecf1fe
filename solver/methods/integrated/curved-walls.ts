// Where a curved or slanted wall has both its values and its slopes given, the whole gradient is known along it. Its change along the wall then turns
// the second derivative along one grid line into that along the other.
import { combinedRows, type SparseRow } from '../../algebra/sparse.js';
import { PlaneDomain } from '../../geometry/plane-domain.js';
import { inner, type Vector } from '../../geometry/vectors.js';
import type { NodeSet } from '../../nodes/node-set.js';
import { differenceWeights } from '../../stencils/fornberg.js';
import { origin } from '../../stencils/functionals.js';

/** The least sine of the angle between a grid line and the wall. Below it the formula magnifies the line's error too much. */
const leastSine = 0.45;

export class CurvedWalls {
    /** For each such node, the derivative by length along the wall, as weights of its neighbours there. */
    private readonly alongWall = new Map<number, SparseRow>();
    private readonly normals = new Map<number, Vector>();
    private readonly slopes: SparseRow[][];

    /**
     * @param held the nodes with a given value and a ghost
     * @param slopes the explicit rows of a first derivative at these nodes
     */
    constructor({ boundary: { facets, contacts }, domain }: NodeSet, held: ReadonlySet<number>, accuracy: number, slopes: (axis: number) => SparseRow[]) {
        this.slopes = held.size > 0 && domain.dimension === 2 ? [0, 1].map(slopes) : [];
        for (const patch of domain.dimension === 2 ? new Set(facets.filter(({ start }) => held.has(start)).map(facet => facet.patch)) : []) {
            const own = facets.filter(facet => facet.patch === patch), { curve } = (domain as PlaneDomain).patches[patch];
            if (curve.straight && contacts[own[0].end].some(({ patch: touched, normal }) => touched === patch && Math.abs(normal[0] * normal[1]) < 1e-12)) {
                continue;
            }
            const last = own[own.length - 1], period = last.end === own[0].start ? last.to - own[0].from : 0;
            const stops = [...own.map(({ start, from }) => ({ node: start, at: from })), ...(period ? [] : [{ node: last.end, at: last.to }])]
                .filter(({ node }) => held.has(node) && contacts[node].every(({ normal }) => inner(normal, contacts[node][0].normal) > 1 - 1e-9));
            // A closed curve goes on round, unless a corner or another condition breaks it.
            const laps = period && stops.length === own.length ? [-1, 0, 1] : [0], all = laps.flatMap(lap => stops.map(({ node, at }) => ({ node, at: at + lap * period })));
            stops.forEach(({ node, at }, i) => {
                const first = Math.max(0, Math.min(i + (laps.length >> 1) * stops.length - (accuracy >> 1), all.length - accuracy - 1)), near = all.slice(first, first + accuracy + 1);
                const [{ normal }] = contacts[node], speed = inner(curve.velocity(at), tangentOf(normal));
                if (near.length > accuracy) {
                    this.normals.set(node, normal);
                    this.alongWall.set(node, { columns: near.map(stop => stop.node), values: differenceWeights(near.map(stop => stop.at - at), 1).map(weight => weight / speed) });
                }
            });
        }
    }

    /** The slope along an axis, from the values along the wall and the slope across it. */
    slopeAt(node: number, axis: number): SparseRow | undefined {
        const normal = this.normals.get(node);
        return normal && combinedRows([
            [tangentOf(normal)[axis], this.alongWall.get(node) as SparseRow], ...[0, 1].map(other => [normal[axis] * normal[other], this.slopes[other][node]] as const),
        ]);
    }

    /** The second derivative along one axis, from that along the other. */
    curvatureAt(node: number, axis: number, other: SparseRow): SparseRow | undefined {
        const tangent = tangentOf(this.normals.get(node) ?? origin), [own, across] = [tangent[axis], tangent[1 - axis]];
        if (Math.abs(own) < leastSine) {
            return undefined;
        }
        const { columns, values } = this.alongWall.get(node) as SparseRow;
        const changeOf = (slope: number): SparseRow => combinedRows(columns.map((neighbour, k) => [values[k], this.slopeAt(neighbour, slope) as SparseRow]));
        return combinedRows([[(across / own) ** 2, other], [1 / own, changeOf(axis)], [-across / own ** 2, changeOf(1 - axis)]]);
    }
}

function tangentOf([x, y]: Vector): Vector {
    return [-y, x, 0];
}
