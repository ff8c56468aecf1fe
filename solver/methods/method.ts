import type { Choice, Orders } from '../../language/index.js';
import type { SparseMatrix } from '../algebra/sparse.js';
import type { Points } from '../expressions/evaluate.js';
import type { Warn } from '../failure.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Wanted } from '../stencils/interpolation.js';

/** All that a method is told of a problem. */
export interface Request {
    nodes: NodeSet;
    /** Boundary nodes that hold more rows than one. Each is listed once for every further value that it needs. */
    ghosted: readonly number[];
    derivatives: readonly Orders[];
    /** The nodes at which the derivatives are read, ascending. */
    rows: Int32Array;
    /** Nothing in the equations damps a mode that the operators get wrong, as with waves. */
    undamped: boolean;
    warn: Warn;
    onProgress(share: number): void;
}

/** Fields as functions of position. */
export interface Sampler {
    at(points: Points, wanted: readonly Wanted[]): Float64Array[];
}

/** What a method hands to the assembler. It serves every field with these ghosts. */
export interface Discretisation {
    /** The method with every choice filled in, as the language spells it. */
    description: string;
    /** For each value of a field, the node that it belongs to. The nodal values come first, then one for each ghosted node. */
    owner: Int32Array;
    /** From a field's values to one of the requested derivatives. There is a row for each node; those not requested are empty. */
    operator(orders: Orders): SparseMatrix;
    interpolate(fields: readonly Float64Array[]): Sampler;
    /** The same on the same values but of a higher order, to estimate the error. Absent if the nodes cannot carry one. */
    sharper(): Discretisation | undefined;
}

export interface Method {
    /** Throws a Failure for choices that cannot work, before any nodes exist. */
    check(choice: Choice, dimension: number, highestDerivative: number): void;
    discretise(choice: Choice, request: Request): Discretisation;
}
