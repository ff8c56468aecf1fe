// Stencils lose fluid at a corner where the velocity jumps: on a uniform grid, enough to put a driven cavity out by a fifth. So one
// node there gives up its equation for the pressure, and in its place the flux through an arc round the corner must balance.
import { constant, dot, type Expr, field, type Flow, multiply, normal, sum } from '../../language/index.js';
import type { RowGroup, RowPart } from '../assembly/rows.js';
import type { Geometry } from '../geometry/boundary.js';
import type { BoundaryPoint } from '../geometry/domain.js';
import { gaussRule } from '../geometry/gauss.js';
import { boundaryPointAt, type Piece } from '../geometry/outline.js';
import type { Corner, PlaneDomain } from '../geometry/plane-domain.js';
import { evenly, roots } from '../geometry/roots.js';
import { cloudOf, difference, distance, moved, pointAt, type Vector } from '../geometry/vectors.js';
import { nearestNodes } from '../nodes/nearest.js';
import type { NodeSet } from '../nodes/node-set.js';
import { movingCorners } from './jumps.js';
import { keepsVolume, outwardSpeed } from './outflow.js';

/** In spacings from the corner: the arc, and the node whose row it takes. */
const [arcReach, nodeReach] = [8, 3];

type Weighted = BoundaryPoint & { weight: number };

/** Gauss points along a path that is given from 0 to 1. */
function pointsAlong(at: (share: number) => BoundaryPoint, pieces: number): Weighted[] {
    const { points, weights } = gaussRule(3), step = 1e-5;
    return Array.from({ length: pieces }).flatMap((_, piece) => points.map((within, k) => {
        const share = (piece + within) / pieces;
        return { ...at(share), weight: weights[k] / pieces * distance(at(share - step).point, at(share + step).point) / (2 * step) };
    }));
}

function summed(residual: Expr, spots: readonly Weighted[], nodes: Int32Array, normals: Float64Array[]): RowPart {
    return {
        residual, nodes, at: { cloud: cloudOf(spots.map(({ point }) => point)), normals },
        test: { rowStart: Int32Array.of(0, spots.length), columns: Int32Array.from(spots.keys()), values: Float64Array.from(spots, ({ weight }) => weight) },
    };
}

/** The velocity at each point is the Taylor series about its nearest node. The offsets from there follow the normal. */
function throughArc({ velocity }: Flow, nodes: NodeSet, spots: readonly Weighted[]): RowPart {
    const nearest = nearestNodes(nodes, cloudOf(spots.map(({ point }) => point))), [dx, dy] = [normal(3), normal(4)], half = constant(0.5);
    const series = (own: number): Expr => sum([
        field(own), multiply(dx, field(own, [1, 0, 0])), multiply(dy, field(own, [0, 1, 0])), multiply(multiply(dx, dy), field(own, [1, 1, 0])),
        multiply(multiply(half, multiply(dx, dx)), field(own, [2, 0, 0])), multiply(multiply(half, multiply(dy, dy)), field(own, [0, 2, 0])),
    ]);
    const offsets = cloudOf(spots.map(({ point }, k) => difference(point, pointAt(nodes.points, nearest[k]))));
    return summed(dot(velocity.map(series), [normal(0), normal(1)]), spots, nearest, [...cloudOf(spots.map(spot => spot.normal)), ...offsets]);
}

function balanceAt(flow: Flow, geometry: Geometry, nodes: NodeSet, { point, incoming, outgoing, angle }: Corner, offset: number): RowGroup | undefined {
    const domain = geometry.domain as PlaneDomain, h = Math.max(...nodes.grid?.cellSize(point) ?? [nodes.spacing[nearestNodes(nodes, cloudOf([point]))[0]]]);
    const radius = arcReach * h, sides = [outgoing, incoming].map((patch, k) => {
        const piece: Piece = domain.patches[patch], [near, far] = k === 0 ? [piece.from, piece.to] : [piece.to, piece.from], at = (share: number): BoundaryPoint => boundaryPointAt(piece, near + share * (far - near));
        const end = Math.min(...roots(share => distance(at(share).point, point) - radius, evenly(0, 1, 16), 0));
        return { speed: outwardSpeed(flow, geometry, patch), end, at: (share: number): BoundaryPoint => at(share * end) };
    });
    if (sides.some(({ speed, end }) => !speed || end > 0.9)) {
        return undefined;
    }
    const [from, to] = sides.map(({ at }) => Math.atan2(at(1).point[1] - point[1], at(1).point[0] - point[0]));
    const sweep = to - from + 2 * Math.PI * Math.round((angle - to + from) / (2 * Math.PI)), toward = (share: number): Vector => [Math.cos(from + share * sweep), Math.sin(from + share * sweep), 0];
    const arc = pointsAlong(share => ({ point: moved(point, toward(share), radius), normal: toward(share) }), Math.ceil(arcReach * sweep));
    const [node] = nearestNodes(nodes, cloudOf([moved(point, toward(0.5), nodeReach * h)])), { contacts, points } = nodes.boundary;
    const isCrowded = points.some((other, k) => distance(other, point) < radius && contacts[k].some(({ patch }) => patch !== incoming && patch !== outgoing));
    if (isCrowded || node < points.length || arc.some(spot => !domain.contains(spot.point))) {
        return undefined;
    }
    const parts = [throughArc(flow, nodes, arc), ...sides.map(({ speed, at }) => {
        const spots = pointsAlong(at, arcReach);
        return summed(speed as Expr, spots, new Int32Array(spots.length), [...cloudOf(spots.map(spot => spot.normal))]);
    })];
    return { relation: { ...flow.continuity, residual: parts[0].residual }, field: flow.pressure, nodes: Int32Array.of(node), rows: Int32Array.of(offset + node), parts, closing: true };
}

/** @param offset where the rows of the pressure start */
export function cornerBalances(flow: Flow, geometry: Geometry, nodes: NodeSet, offset: number): RowGroup[] {
    const { domain } = geometry, moving = movingCorners({ flow }, geometry);
    const groups = domain.dimension !== 2 || flow.radius || !keepsVolume(flow) ? [] : domain.corners.filter(corner => moving.includes(corner) || corner.angle > Math.PI + 0.3).flatMap(corner => balanceAt(flow, geometry, nodes, corner, offset) ?? []);
    return groups.filter(({ rows: [row] }, k) => groups.findIndex(other => other.rows[0] === row) === k);
}
