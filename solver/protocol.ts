// Plain data that leaves the solver: for the command's JSON, the editor and the views. Types only.

/** Counted from 1. */
export interface ReportedDiagnostic {
    severity: 'error' | 'warning';
    line: number;
    column: number;
    message: string;
    endLine: number;
    endColumn: number;
    code?: string;
}

export type ReportValue = number | ReportValue[];

/** One solve, as it stands in the command's JSON. */
export interface Run {
    parameters: Record<string, number>;
    method: string;
    /** How many stencils were solved by each `stable` way. Absent for the default splines and for polynomial differences. */
    arithmetic?: Record<string, number>;
    /** Which of the file's `method` statements it belongs to, from 0. */
    methodLine: number;
    /** What follows `nodes` in a statement that asks for much the same set. */
    layout: string;
    nodes: number;
    unknowns: number;
    /** How it was solved, in words, unless one linear solve did it. */
    solve?: string;
    iterations?: number;
    steps?: number;
    factorisations?: number;
    /** A transient that stopped short. It has its frames but no reports, and is left out of the JSON. */
    stopped?: boolean;
    eigenvalues?: { re: number; im: number }[];
    reports?: Record<string, ReportValue>;
    errors?: Record<string, { max: number; rms: number; relative?: number }>;
    /** Of each unknown and each report. `time` is the part that a transient's steps make. */
    estimates?: Record<string, { max: number; time?: number; stepsOnly?: boolean }>;
    expectations?: { text: string; holds: boolean; value?: ReportValue; line: number }[];
    seconds: { nodes: number; weights: number; solve: number; total: number };
    warnings: string[];
}

/** Triangles inside the true geometry. Both they and the boundary edges run counter-clockwise round the domain. */
export interface Mesh {
    x: Float64Array;
    y: Float64Array;
    triangles: Int32Array;
    /** Pairs of vertices. */
    edges: Int32Array;
}

export interface FieldPlot {
    kind: 'field';
    title: string;
    mesh: Mesh;
    /** At the vertices. Triangles that touch a NaN are left blank. */
    values: Float64Array;
    /** Absent for filled contours; else how many lines (0 for the usual number), or their values. */
    lines?: number | number[];
    /** Drawn as a height. */
    raised?: boolean;
    arrows?: { x: Float64Array; y: Float64Array; dx: Float64Array; dy: Float64Array };
    /** Where the values are a vector's length: its parts at the vertices, by which the shape can be deformed. */
    vector?: { dx: Float64Array; dy: Float64Array };
    /** It is a cut through a solid. */
    cut?: boolean;
    /** A vector at the vertices, whose streamlines are drawn. */
    flow?: { dx: Float64Array; dy: Float64Array };
    /** The values of each level set at the vertices. Its zero is drawn. */
    levelSets?: Float64Array[];
    /** Coloured by the logarithm of its size. */
    log?: boolean;
    /** Unless they are x and y. */
    axisNames?: string[];
    /** The values to scale to, where frames share a scale. */
    range?: [number, number];
}

export interface Series {
    label: string;
    x: Float64Array;
    /** NaN breaks the line. */
    y: Float64Array;
    style: 'solid' | 'dashed' | 'marked';
}

export interface LinePlot {
    kind: 'lines';
    title: string;
    xLabel: string;
    series: Series[];
    logX?: boolean;
    logY?: boolean;
    range?: [number, number];
}

export interface BoundaryPart {
    label: string;
    /** The first and last line of its statement. Absent where it has none. */
    lines?: [number, number];
    nodes: number[];
    /** Pairs of nodes along it. */
    links: number[];
}

export interface NodePlot {
    kind: 'nodes';
    title: string;
    x: Float64Array;
    y: Float64Array;
    /** The boundary's nodes come first. */
    boundaryCount: number;
    /** The numbers of the nodes, where only some are shown. */
    numbers?: number[];
    /** The boundary, by its conditions. */
    parts?: BoundaryPart[];
    /** It is a solid seen from a corner, or a line, and has no axes. */
    bare?: boolean;
    axisNames?: string[];
}

export type Plot = FieldPlot | LinePlot | NodePlot;

/** A transient's states, or a problem's modes. Each frame stands in for the run's own plots. */
export interface Animation {
    kind: 'time' | 'modes';
    frames: { label: string; plots: Plot[] }[];
}

export interface Outcome {
    status: 'done' | 'expectation-failed' | 'bad-input' | 'failed';
    title: string;
    diagnostics: ReportedDiagnostic[];
    /** Those that finished, even if a later one failed. */
    runs: Run[];
    /** For each run, its plots, with that of the nodes last; none where they were not asked for. */
    plots: Plot[][];
    /** For each run that is plotted: its estimated errors, and where they come from. */
    errorMaps: Plot[][];
    /** For each run that has one, where it was asked for. */
    animations: (Animation | null)[];
    /** Plots across the runs. */
    overview: Plot[];
    /** The names of the swept parameters. */
    swept: string[];
    /** The statements that the file left to the solver. */
    defaults: ('nodes' | 'method')[];
    /** The files that were written. */
    exported: string[];
}

export interface Progress {
    /** Counted from 1. */
    run: number;
    runs: number;
    phase: string;
    /** Of all the work, from 0 to 1. */
    share: number;
}

/** A problem as the editor has it. */
export interface Subject {
    text: string;
    /** The problem's title if it has none. */
    name: string;
    /** That of the problem file, in which the files that it names are found. */
    path?: string;
    /** These replace the file's. */
    parameters?: Record<string, number>;
    threads?: number;
    launcher?: string;
}

export interface SolveRequest extends Subject {
    /** Comes back with each report of progress. */
    job: number;
    /** Where `export` statements write. Without it they are skipped, with this reason, or in silence if there is none. */
    exports: { folder: string } | { skipped?: string };
    /** Leaves out the estimate of the error, as while a slider moves. */
    quick?: boolean;
}

export interface Slider {
    name: string;
    value: number;
    bounds?: number[];
    /** Of its value in the file: line, column, end line and end column. */
    place: number[];
}

/** An outcome, with what ties it to the lines of its file. */
export interface Solved extends Outcome {
    sliders: Slider[];
    /** The last line of each report. */
    reportLines: Record<string, number>;
}

/** A field throughout a solid. */
export interface Solid {
    points: readonly Float64Array[];
    tetrahedra: Int32Array;
    values: Float64Array;
}

/** One node's row of the system. */
export interface Inspection {
    node: number;
    point: number[];
    /** That of the equation or condition that the row holds. */
    line: number;
    field: string;
    members: { point: number[]; weight: number; ghost: boolean }[];
    /** Of the stencil's own small system, where the method has one. */
    condition?: number;
}

export interface Comparison {
    title: string;
    plots: LinePlot[];
    /** After a row of headings. */
    rows: string[][];
    /** What was left out, and why. */
    notes: string[];
}

/** What the editor may ask about a problem besides its solution. Runs, plots and frames are counted from 0. */
export interface Questions {
    preview: { given: object; answer: NodePlot | null };
    solid: { given: { run: number; plot: number; frame?: number }; answer: Solid };
    stencil: { given: { run: number; node: number }; answer: Inspection };
    export: { given: { target: string }; answer: null };
    convergence: { given: object; answer: Comparison };
    methods: { given: object; answer: Comparison };
}

export type Question<Kind extends keyof Questions = keyof Questions> = { [Own in Kind]: { kind: Own } & Questions[Own]['given'] }[Kind];

export interface AskRequest extends Subject {
    job: number;
    question: Question;
}

/** The methods of the solver service, over JSON-RPC. */
export interface ServiceMethods {
    solve: 'rbf/solve';
    ask: 'rbf/ask';
    progress: 'rbf/progress';
}

/** coefficient · ε^shapePower · the derivative of these orders along each axis. */
export interface TruncationTerm {
    coefficient: number;
    shapePower: number;
    orders: number[];
}

/** One stencil, as it stands in the JSON of `rbf stencil`. */
export interface StencilReport {
    method: string;
    weights: number[];
    compactWeights?: number[];
    slopeWeights?: number[];
    /** Of the derivatives that an integrated stencil takes as data. */
    derivativeWeights?: { point: number[]; orders: number[]; weight: number }[];
    condition: number;
    arithmetic: string;
    /** The decimal digits of the numbers that it was solved in. */
    digits: number;
    /** Of the polynomials on which it is exact; −1 for none. */
    degree: number;
    /** Formula less operator, as the stencil shrinks: spacing^order times the sum of the terms. */
    truncation?: { spacing: number; order: number; terms: TruncationTerm[] };
    trial?: { exact: number; error: number; cancelling?: number[]; cancellingLeading?: number[] };
    /** Wavenumbers times the spacing: the true one, and the one that the stencil takes it for. */
    dispersion?: { wavenumber: number; re: number; im: number }[];
}
