import type { Choice, Located, Option, Orders } from '../../language/index.js';
import type { Solver } from '../algebra/linear-solver.js';
import type { SparseMatrix } from '../algebra/sparse.js';
import type { Points } from '../expressions/evaluate.js';
import { Failure, formatPoint, type Warn } from '../failure.js';
import type { Domain } from '../geometry/domain.js';
import { pointAt, type Vector } from '../geometry/vectors.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Functional } from '../stencils/functionals.js';
import type { Wanted } from '../stencils/interpolation.js';
import type { Question, Route } from '../stencils/routes.js';
import type { Upwind, VolumeForm } from '../volumes/form.js';
import type { CellReading } from '../volumes/probes.js';
import type { LineRelations } from './relations.js';

/** What is known of a problem before it has nodes. */
export interface Outline {
    domain: Domain;
    /** The highest derivative in space. */
    order: number;
    /** The `nodes` statement, or the one that stands in for it, and about how many it gives. */
    layout: Choice;
    count: number;
    /** It is stepped through time by an explicit scheme. */
    explicit?: boolean;
    fields: number;
}

/** A linear equation in one field: some derivatives times their coefficients, plus a rest, all at each node. */
export interface LinearForm {
    derivatives: Orders[];
    coefficients: Float64Array[];
    rest: Float64Array;
}

/** The part of a field's equation that is one linear operator on it, scaled so that its first term has the coefficient 1. */
export interface Principal {
    derivatives: Orders[];
    /** For each derivative, at each node. */
    coefficients: Float64Array[];
    /** The nodes at which the equation can be solved for the operator. */
    usable: Uint8Array;
    /** The derivatives that are read once it is taken out, and where. */
    others: Pick<Request, 'derivatives' | 'rows'>;
}

/** All that a method is told of a problem. */
export interface Request {
    nodes: NodeSet;
    /** Boundary nodes that hold more rows than one. Each is listed once for every further value that it needs. */
    ghosted: readonly number[];
    /** The normal of the condition that asks for each of those. */
    ghostNormals: readonly Vector[];
    /** The boundary nodes at which a condition gives the field's value. */
    held: readonly number[];
    derivatives: readonly Orders[];
    /** Those of them that equations read, and not only conditions. */
    inner: readonly Orders[];
    /** The nodes at which the derivatives are read, ascending. */
    rows: Int32Array;
    /** The nodes at which the equation holds, ascending. */
    governed: Int32Array;
    /** Absent where the equation is not linear in any highest derivative. Only a method that is `separate` may ask. */
    principal(): Principal | undefined;
    /** The equation, then differentiated in x up to so many times. Absent unless it is steady, linear and smooth. Only a `separate` method may ask. */
    linearForms(times: number): LinearForm[] | undefined;
    /** The operators' eigenvalues count, as in a transient or in modes. */
    spectral: boolean;
    /** Nothing in the equations damps a mode that the operators get wrong, as with waves. */
    undamped: boolean;
    /** They are of first order in both space and time, as in pure transport. */
    transported: boolean;
    /** So many fields are solved together, or so often, that a lower degree pays. */
    lean?: boolean;
    /** Its stencils are to reach round periodic seams. */
    wraps?: boolean;
    warn: Warn;
    onProgress(share: number): void;
}

/** Fields as functions of position. */
export interface Sampler {
    at(points: Points, wanted: readonly Wanted[]): Float64Array[];
}

/** A derivative that is an unknown at every node. */
export interface NodalDerivative {
    orders: Orders;
    /** For each node, where it is among the field's values, and the length to the power of its order that it is multiplied by there. */
    places: Int32Array;
    scales: Float64Array;
    /** The nodes at which its row is the equation, differentiated likewise. */
    governed?: Int32Array;
}

/** How many stencils each route solved. */
export type Tally = Partial<Record<Route, number>>;

/** What a method hands to the assembler. It serves every field with these ghosts. */
export interface Discretisation {
    /** The method with every choice filled in, as the language spells it. */
    description: string;
    tally?: Tally;
    /** Warns of weights that are in doubt, and counts them, once all are found. */
    review?(): Tally;
    /** For each value of a field, the node that it belongs to. The nodal values come first, then one for each ghosted node, then the method's own. */
    owner: Int32Array;
    /** From a field's values to one of the requested derivatives. There is a row for each node; those not requested are empty. */
    operator(orders: Orders): SparseMatrix;
    carried?: NodalDerivative[];
    /** For the values at these places, the combinations of the field's values that must vanish, with `test` as in `compact`. At a node's place they replace the equation. */
    closing?: { places: Int32Array; matrix: SparseMatrix; test?: SparseMatrix };
    /**
     * After the `values` come the `weights` of an expansion, and then idle places that make room for rows. The first closing rows give each
     * value by the weights, and the next are the bare weights, which are to be least. The `constants` are the weights of functions that are 1 everywhere.
     */
    expansion?: { values: number; weights: number; constants: readonly number[] };
    /** Further nodes at which the equation holds, or with `balanced` its balance, in the rows of these places. */
    surplus?: { nodes: Int32Array; places: Int32Array; balanced?: boolean };
    /** Its own way to read control volumes. Without one they are read from its derivatives at the nodes. */
    cells?: CellReading;
    /** How the equations are taken, where not node by node. It is not the method that sets these. */
    volume?: VolumeForm;
    upwind?: Upwind;
    /** A first derivative from the nodes on one side, where it has its own. */
    upstream?(axis: number, side: number): SparseMatrix;
    /** For `scheme: adi`. */
    relations?: LineRelations;
    /** Takes the place of a factorisation. */
    solver?(): Solver & { report?: string };
    /**
     * The equation as a compact scheme takes it, with a row for each governed node: `values` times the field, plus `test` times the
     * rest of the equation at the nodes, plus `loads`. Without `values` the whole equation is tested.
     */
    compact?: { values?: SparseMatrix; test: SparseMatrix; loads?: readonly number[] };
    /** With a row for each node, what damps the roughest modes at the rate 1 and leaves smooth ones alone. */
    damping?: SparseMatrix;
    /** Some rows may be so wild that its matrix is no guide to a sharper one's. */
    erratic?: boolean;
    /** Picard's iteration solves with the guide of its matrix, and lags all that this leaves out. */
    lagsRemainder?: boolean;
    interpolate(fields: readonly Float64Array[]): Sampler;
    /** The same on the same values but of a higher order, to estimate the error. Absent if the nodes cannot carry one. */
    sharper(): Discretisation | undefined;
}

/** One stencil on its own, with its target at the origin. */
export interface LoneStencil {
    dimension: number;
    points: Vector[];
    /** The target's operator, at the points that take it as data. */
    compact: Functional[];
    target: Functional;
    warn: Warn;
}

export interface LoneWeights {
    description: string;
    /** One for each of `data`, which starts with the points' values. */
    weights: number[];
    data: Functional[];
    /** The further data are derivatives at some of the points, and not the slope at each. */
    takesDerivatives?: boolean;
    arithmetic: Route;
    bits: number;
    condition: number;
    /** Where the weights are those of a kernel with a shape parameter, and of nothing else. */
    question?: Question;
}

export interface Method {
    /** The arguments of the nodes that it gets if the file names none. */
    defaultNodes?(dimension: number, choice: Choice): { name: string; options?: Choice['options'] };
    /** How near, in cells, a grid point in the plane may be to a boundary that cuts the grid, if the file does not say. */
    clearance?(choice: Choice): number | undefined;
    /** It reads which nodes a field's equation holds at, or that equation's operator, so fields cannot share its discretisation. */
    separate?: boolean;
    /** Whether its discretisation has `cells`, whatever the equation of up to this order. */
    readsCells?(choice: Choice, order: number): boolean;
    /** Its control volumes have the equation's operator among their data. */
    testsOperator?: boolean;
    /** It is never factored whole, and so takes more nodes. */
    byCells?: boolean;
    /** Its derivatives along a grid line, if they obey relations between neighbours. */
    relations?(choice: Choice, request: Pick<Request, 'nodes' | 'warn' | 'transported'>): LineRelations;
    /** Its stencils keep to one material. */
    takesMaterials?: boolean;
    /** Its stencils reach round a periodic seam, so that it needs no conditions there. */
    wraps?: boolean;
    /** One stencil of it may have compact points. */
    takesCompact?: boolean;
    /** Why it cannot represent a problem, to follow its name. */
    lacks?(outline: Outline, choice: Choice): string | undefined;
    /** Throws a Failure for choices that cannot work, before any nodes exist. */
    check(choice: Choice, outline: Outline, warn: Warn): void;
    discretise(choice: Choice, request: Request): Discretisation;
    /** For `rbf stencil`. */
    weigh(choice: Choice, stencil: LoneStencil): LoneWeights;
}

export function isVolume({ name, options }: Choice): boolean {
    return options.form === 'volume' || name === 'multiscale';
}

/** Whether its arguments ask for what only a grid has. */
export function readsGrid(choice: Choice): boolean {
    return isVolume(choice) || (choice.options.upwind ?? 'none') !== 'none';
}

/** With `wall: vorticity`, the nodes at which a given slope does not shape the field itself. */
export function looseNodes({ options }: Choice, { held }: Request): readonly number[] {
    return options.wall === 'vorticity' ? held : [];
}

/** The `lacks` of a method that stops at second derivatives. */
export function needsSecondOrder({ order }: Outline): string | undefined {
    return order > 2 ? 'has no derivatives past the second' : undefined;
}

/** The equation's linear part, which must be solvable wherever the equation holds. */
export function solvablePrincipal({ name, range }: Choice, { nodes, governed, principal }: Request, remedy: string): Principal | undefined {
    const found = principal(), barred = found && governed.find(node => !found.usable[node]);
    if (barred !== undefined) {
        throw new Failure('solve', `'${name}' solves the equation for its highest derivative, whose coefficient vanishes or is not finite at ${whereIs(nodes, barred)}. ${remedy}`, range, 'singular');
    }
    return found;
}

/** A method's description, with more arguments. */
export function extended(description: string, options: Record<string, Option | undefined>): string {
    return Object.values(options).every(value => value === undefined) ? description : `${description.slice(0, -1)}, ${spelled('', options).slice(1)}`.replace('(, ', '(');
}

/** A call as the language spells it, less the arguments that are left out. */
export function spelled(name: string, options: Record<string, Option | undefined>): string {
    return `${name}(${Object.entries(options).filter(([, value]) => value !== undefined).map(([key, value]) => `${key}: ${value}`).join(', ')})`;
}

export function badChoice({ range }: Located, message: string): Failure {
    return new Failure('input', message, range, 'argument');
}

export function totalTally(tallies: readonly Tally[]): Record<string, number> {
    const total: Record<string, number> = {};
    tallies.flatMap(tally => Object.entries(tally)).forEach(([route, count]) => { total[route] = (total[route] ?? 0) + count; });
    return total;
}

export function whereIs({ points, domain }: NodeSet, node: number): string {
    return formatPoint(pointAt(points, node), domain.dimension, domain.size);
}
