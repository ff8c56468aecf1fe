import type { Expr } from './algebra/expression.js';
import type { SourceRange } from './diagnostic.js';

/** One coordinate for each dimension of the problem. */
export type Point = readonly number[];

export interface Located {
    range: SourceRange;
}

/** Data from a file. The stamp changes whenever they do. */
export interface Stamped {
    stamp: string;
}

/** Its places ascend. */
export interface Table extends Stamped {
    places: Float64Array;
    values: Float64Array;
}

export interface PointList extends Stamped {
    /** Of the file, as the problem spells it. */
    name: string;
    points: Point[];
    /** The line of the file that each is on. */
    lines: number[];
}

/** A rational Bézier curve, by the x, y and weight of each control point. Two make a straight line. */
export type Segment = readonly (readonly [number, number, number])[];

/** A smooth stretch of an outline, with the parts that it belongs to. */
export interface DrawnEdge {
    segments: Segment[];
    sides: string[];
}

/** A closed surface. Neighbouring triangles run the same way round. */
export interface Surface {
    vertices: Float64Array;
    triangles: Int32Array;
    /** For each triangle, which list of `names` gives its parts. */
    nameOf: Int32Array;
    names: string[][];
}

/** A shape from a file: the inside of some loops, by the even-odd rule, or of a surface. */
export type Figure = Stamped & { sides: string[]; size: number } & ({ loops: DrawnEdge[][] } | { surface: Surface });

export interface Drawing {
    dimension: number;
    /** These may throw `Unreadable`. */
    whole(): Figure;
    /** Its closed elements, or its physical surfaces or volumes, by name. */
    regions: ReadonlyMap<string, () => Figure>;
}

export type Primitive = Located & {
    /** The region that it was written in. Messages name its parts with this. */
    label?: string;
} & (
    | { kind: 'interval' | 'rectangle' | 'box'; low: Point; high: Point }
    | { kind: 'disk' | 'ellipse' | 'ball'; center: Point; radii: Point }
    | { kind: 'cylinder'; from: Point; to: Point; radius: number }
    | { kind: 'polygon'; points: readonly Point[] }
    | { kind: 'curve'; position: readonly Expr[]; from: number; to: number }
    | { kind: 'file'; figure: Figure }
);

export type Shape = Primitive | { kind: 'union' | 'difference' | 'intersection'; left: Shape; right: Shape };

/** A stretch of the domain's boundary. Primitives are told apart by identity. */
export type Part = Located & { text: string } & (
    | { kind: 'boundary' | 'rest' }
    /** Where the edge of `shape` lies on the domain's: all of it, or the sides called `side`. */
    | { kind: 'shape'; shape: Shape; side?: string }
);

/** What an integral or an extreme ranges over. */
export type Place =
    | { kind: 'domain' }
    | { kind: 'region'; shape: Shape }
    | { kind: 'parts'; parts: readonly Part[] }
    | { kind: 'segment'; from: readonly Expr[]; to: readonly Expr[] };

export type ErrorNorm = 'error' | 'rms_error' | 'relative_error';

/** A few numbers drawn from a whole field. An extreme gives its value and then its coordinates. */
export type Measure = Located & (
    | { kind: 'at'; value: Expr; point: readonly Expr[] }
    | { kind: 'integral' | 'mean' | 'maximum' | 'minimum'; value: Expr; place: Place }
    | { kind: 'frequency'; value: Expr }
    | { kind: ErrorNorm | 'order'; fields: readonly number[] }
    | { kind: 'eigenvalue'; index: number }
);

export interface Unknown extends Located {
    name: string;
    /** Its scalar components, as indices into `Problem.fields`. */
    fields: number[];
    isLevelSet: boolean;
}

/** One scalar equation or condition, which holds where `residual` is zero. */
export interface Relation extends Located {
    residual: Expr;
    /** Only the solver sets this, on a condition of its own that belongs to one field. */
    closes?: number;
    /** Likewise. The residual need not vanish, but must be the same on both sides of an interface or a periodic seam. */
    joins?: boolean;
}

/** One `on` statement. */
export interface BoundaryRule extends Located {
    parts: Part[];
    where?: Expr;
    conditions: Relation[];
}

export interface Periodic extends Located {
    parts: Part[];
}

/** A known expression for one field, or for its rate of change. */
export interface FieldValue extends Located {
    field: number;
    timeOrder: number;
    value: Expr;
}

export type Option = number | boolean | string | readonly number[] | Expr | Choice | PointList;

/** A method, kernel, node layout or solve, with the arguments that were given or have a fixed default. */
export interface Choice extends Located {
    name: string;
    options: Readonly<Record<string, Option | undefined>>;
    /** The file has no such statement. */
    implied?: boolean;
}

/** A number, a vector, or a matrix by rows. */
export type Nested<T> = T | Nested<T>[];

export interface Report extends Located {
    name: string;
    value: Nested<Expr>;
}

export interface Expectation extends Located {
    text: string;
    test: Expr;
    /** The left side, shown so that a failure says by how much. */
    found?: Nested<Expr>;
}

export interface Sweep extends Located {
    parameter: string;
    values: number[];
}

/** Where one coordinate has a given value. */
export interface Plane {
    axis: number;
    position: number;
}

export type PlotRequest = Located & { title: string } & (
    /** A vector's `value` is its length. In 3D it is drawn on a plane. */
    | { kind: 'field'; value: Expr; vector?: readonly Expr[]; plane?: Plane; streamlines?: boolean }
    | { kind: 'surface'; value: Expr }
    | { kind: 'history'; value: Expr; vector?: readonly Expr[] }
    | { kind: 'contour'; value: Expr; levels?: number | readonly number[] }
    | { kind: 'profile'; value: Expr; from: readonly Expr[]; to: readonly Expr[] }
);

export interface ExportRequest extends Located {
    path: string;
}

/** The parts that the unknowns and equations play in an incompressible flow. */
export interface Flow {
    /** A field for each axis, and its equation. */
    velocity: number[];
    momentum: Relation[];
    pressure: number;
    /** The constraint, scaled like the divergence of the velocity. */
    continuity: Relation;
    /** Nothing fixes the level of the pressure. */
    floats: boolean;
    /** As in `Problem.axisymmetric`. */
    radius?: Expr;
}

/** A checked file, for one set of parameter values. It says nothing of how it will be discretised. */
export interface Problem {
    title?: string;
    dimension: number;
    parameters: Record<string, number>;
    /** Where each parameter's value is written, and its range if it has one. */
    dials: (Located & { name: string; bounds?: number[] })[];
    domain: Located & { shape: Shape };
    unknowns: Unknown[];
    /** Names of the scalar components: `T`, `w.x`, `w.y`. */
    fields: string[];
    /** The unknown number of `solve modes`. */
    eigenvalue?: Located & { name: string };
    equations: Relation[];
    /** Only the solver sets this, when it puts an equation for the pressure in place of the constraint. */
    flow?: Flow;
    boundary: BoundaryRule[];
    periodic: Periodic[];
    /** Each is one number of the solution, which a free constant must make zero. */
    constraints: Relation[];
    /** Absent in Cartesian coordinates. The radius is `x` as a share of the domain's size. */
    axisymmetric?: Located & { radius: Expr };
    /** Only the solver sets this: where it has spread each `dirac` that stays in place, and over what width. */
    sources?: { point: Point; width: number }[];
    initial: FieldValue[];
    exact: FieldValue[];
    /** Absent when the file leaves the choice to the solver. */
    nodes?: Choice;
    methods: Choice[];
    solve: Choice;
    reports: Report[];
    expectations: Expectation[];
    sweeps: Sweep[];
    plots: PlotRequest[];
    exports: ExportRequest[];
}
