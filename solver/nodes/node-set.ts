import type { Domain } from '../geometry/domain.js';
import type { Cloud, Vector } from '../geometry/vectors.js';
import type { Grid } from './grid-lines.js';

/** A boundary node's side of one patch. A node at a corner has one for each patch that meets there. */
export interface Contact {
    patch: number;
    normal: Vector;
    /** The node on the other side, if the patch has a twin. */
    twin?: number;
}

/** The boundary between two neighbouring nodes, with the domain on its left. */
export interface Facet {
    patch: number;
    start: number;
    end: number;
    /** The parameters of the patch's curve at its ends. */
    from: number;
    to: number;
}

export interface BoundaryNodes {
    points: Vector[];
    contacts: Contact[][];
    /** In 2D only. */
    facets: Facet[];
}

/** The nodes of a domain. Those on the boundary come first. */
export interface NodeSet {
    domain: Domain;
    count: number;
    points: Cloud;
    /** The distance to its neighbours that each node was given. */
    spacing: Float64Array;
    boundary: BoundaryNodes;
    grid?: Grid;
    /** Those that were split to give the nodes: the small ones by their corners, and the large ones by six nodes each. */
    triangles?: { linear: Int32Array; quadratic: Int32Array };
    /** The spacing before any grading, against which convergence is measured. */
    resolution: number;
    /** Corners at which the solution may be singular. */
    singular: Vector[];
    /** What follows `nodes` in a statement that asks for much the same set. */
    description: string;
}

/** What the kind of problem asks of the choices that a file leaves open. */
export interface Taste {
    /** The most by which the spacing may shrink toward a corner. */
    deepest: number;
    /** Of the usual number of nodes. */
    share: number;
    /** Narrow sources, and in an adaptive solve the places that the last nodes did not resolve. */
    demands?: readonly { point: Vector; spacing: number; slope?: number }[];
}

export function everyNode({ count }: NodeSet): Int32Array {
    return Int32Array.from({ length: count }, (_, node) => node);
}

export function leftToRight({ points: [x] }: Pick<NodeSet, 'points'>): number[] {
    return [...x.keys()].sort((a, b) => x[a] - x[b]);
}

/** A boundary node's contacts, less those with a periodic seam unless it has no other. */
export function wallsAt({ domain, boundary }: Pick<NodeSet, 'domain' | 'boundary'>, node: number): Contact[] {
    const walls = boundary.contacts[node].filter(({ patch }) => !domain.patches[patch].seam);
    return walls.length > 0 ? walls : boundary.contacts[node];
}

/** The node that this one copies across periodic seams, or else itself. */
export function originalOf(nodes: Pick<NodeSet, 'domain' | 'boundary'>, node: number): number {
    const twin = nodes.boundary.contacts[node]?.find(({ patch }) => nodes.domain.patches[patch].seam?.follows)?.twin;
    return twin === undefined ? node : originalOf(nodes, twin);
}
