// Elements along the grid lines of a site. The slopes are unknowns, fixed by the continuity of the second derivative.
import { totalOrder } from '../../../language/index.js';
import { combinedRows, type SparseRow } from '../../algebra/sparse.js';
import { axes } from '../../geometry/vectors.js';
import { along } from '../../stencils/functionals.js';
import type { UnitElement } from '../../stencils/integrated/element.js';
import { byLines, gapAt, isAt, latticeOf, segmentAt } from '../../volumes/by-lines.js';
import { inTurn, type Reader } from '../../volumes/probes.js';
import { atNode, nodalDerivative, onCarried } from '../compact.js';
import type { NodalDerivative } from '../method.js';
import type { Site } from './site.js';

export class Elements {
    readonly slopes: NodalDerivative[];

    /** @param isBroken whether the elements on the two sides of a node each end there, and so do not share a slope */
    constructor(private readonly site: Site, private readonly unit: UnitElement, private readonly isBroken: (axis: number, node: number) => boolean = () => false) {
        const { request: { nodes }, around } = site;
        this.slopes = axes.slice(0, nodes.domain.dimension).map(axis => nodalDerivative(nodes, along(axis, 1), around.count + axis * nodes.count));
    }

    /** A node's neighbours on a line that has room for an element with one free end. */
    neighbours(axis: number, node: number): number[] {
        const { lines } = this.site, found = [-1, 1].flatMap(side => lines.beside(axis, node, side) ?? []);
        return found.length === 1 && [-2, 2].every(steps => lines.beside(axis, node, steps) === undefined) ? [] : found;
    }

    slope(axis: number, node: number): SparseRow {
        return onCarried(this.slopes[axis], atNode(node));
    }

    /** A derivative at a share of the way from a node to its neighbour. */
    row(axis: number, node: number, other: number, share: number, order: number): SparseRow {
        const weights = this.unit.scaled(share, order, this.distance(axis, node, other)), ends = [[node, other], [other, node]];
        return combinedRows([[1, { columns: [node, other], values: weights.slice(0, 2) }],
            ...ends.map(([end, far], k) => [weights[2 + k], this.isBroken(axis, end) ? this.endSlope(axis, end, far) : this.slope(axis, end)] as const)]);
    }

    /** The mean of those of its elements. At a loose wall, the element has the given slope. */
    curvature(axis: number, node: number): SparseRow {
        const { site } = this, [inner, second] = this.neighbours(axis, node), given = site.loose.has(node) && second === undefined ? site.givenSlopeAt(node, axis) : undefined;
        if (given) {
            const weights = this.unit.scaled(0, 2, this.distance(axis, node, inner));
            return combinedRows([[1, { columns: [node, inner], values: weights.slice(0, 2) }], [weights[2], given], [weights[3], this.slope(axis, inner)]]);
        }
        return combinedRows(this.neighbours(axis, node).map((other, _, all) => [1 / all.length, this.row(axis, node, other, 0, 2)]));
    }

    /** The slope at a node from the element before it, with the second derivative that its far end has from beyond. */
    upstream(axis: number, node: number, side: number): SparseRow | undefined {
        const [near, far] = [1, 2].map(steps => this.site.lines.beside(axis, node, side * steps));
        if (near === undefined || far === undefined) {
            return near === undefined ? undefined : this.slope(axis, node);
        }
        const [own, next, ownSlope, nextSlope] = this.unit.scaled(0, 2, this.distance(axis, near, node));
        return combinedRows([[1 / nextSlope, this.row(axis, near, far, 0, 2)], [-1 / nextSlope, { columns: [near, node], values: [own, next] }], [-ownSlope / nextSlope, this.slope(axis, near)]]);
    }

    /** What must vanish to fix the slope at a node. It is scaled like the field. */
    closing(axis: number, node: number, explicit: () => SparseRow): SparseRow {
        const others = this.neighbours(axis, node), scale = this.slopes[axis].scales[node], broken = this.isBroken(axis, node);
        if (others.length === 2 && !broken) {
            const factor = Math.abs(this.distance(axis, node, others[0]) * this.distance(axis, node, others[1])) / 8;
            return combinedRows([[factor, this.row(axis, node, others[0], 0, 2)], [-factor, this.row(axis, node, others[1], 0, 2)]]);
        }
        const given = broken ? undefined : this.site.slopeAt(node, axis);
        const targets = given ? [given] : others.length === 0 ? [explicit()] : others.map(other => this.endSlope(axis, node, other));
        return combinedRows([[scale, this.slope(axis, node)], ...targets.map(row => [-scale / targets.length, row] as const)]);
    }

    /** @param byMeans a slope along a face, at its middle, is the mean of those at the two nodes */
    reader(byMeans: boolean): Reader {
        const lattice = latticeOf(this.site.request.nodes, this.site.lines), { points } = lattice;
        const means: Reader = (asks, circuit) => asks.map(({ orders, probe: { node, axis, spans } }) => {
            const across = orders.indexOf(1), isMiddle = spans.every((span, k) => k === axis || isAt(span, points[k][node], gapAt(lattice, k, node)));
            const ends = byMeans && axis >= 0 && across !== axis && totalOrder(orders) === 1 && isMiddle ? segmentAt(lattice, axis, node, spans[axis].positions[0]) : undefined;
            return ends && isAt(spans[axis], (points[axis][ends[0]] + points[axis][ends[1]]) / 2, gapAt(lattice, axis, node)) ? circuit.add(combinedRows(ends.map(end => [0.5, this.slope(across, end)]))) : undefined;
        });
        return inTurn(means, byLines(lattice, circuit => (axis, node, { positions, weights }, order) => {
            const parts = order > 2 || this.neighbours(axis, node).length === 0 ? [] : positions.map((position, k): [number, SparseRow] => {
                const [first, second] = segmentAt(lattice, axis, node, position) as number[];
                return [weights[k], this.row(axis, first, second, (position - points[axis][first]) / this.distance(axis, first, second), order)];
            });
            return parts.length === 0 ? undefined : circuit.add(parts.length === 1 ? parts[0][1] : combinedRows(parts));
        }, 5));
    }

    /** Of the element whose kernels have the least weights, when only the value is given at this end. */
    private endSlope(axis: number, end: number, other: number): SparseRow {
        const { bend } = this.unit, length = this.distance(axis, end, other);
        return combinedRows([[1 - bend, this.slope(axis, other)], [bend / length, { columns: [other, end], values: [1, -1] }]]);
    }

    private distance(axis: number, from: number, to: number): number {
        const { points } = this.site.request.nodes;
        return points[axis][to] - points[axis][from];
    }
}
