export interface StatementEntry {
    name: string;
    help: string;
    example: string;
}

export const statements: readonly StatementEntry[] = [
    { name: 'problem', help: 'The title of the results.', example: 'problem "Heated plate"' },
    { name: 'param', help: 'A number that `sweep` or `--set` may replace, with an optional range.', example: 'param k = 52 in 1..100' },
    { name: 'let', help: 'Names an expression or a function. It may hold unknowns and derivatives.', example: 'let f = sin(x) * y' },
    { name: 'region', help: 'Names a shape. `+` joins shapes, `-` cuts and `&` intersects.', example: 'region hole = disk(center: (0, 0), radius: 0.1)' },
    { name: 'domain', help: 'The shape in which the equations hold.', example: 'domain rectangle(x: 0..1, y: 0..1)' },
    { name: 'coordinates', help: 'Makes `x` the radius and `y` the axis.', example: 'coordinates axisymmetric' },
    { name: 'unknown', help: 'The fields to solve for, each with an optional type.', example: 'unknown u' },
    { name: 'equation', help: 'What holds inside the domain.', example: 'equation laplace(u) = 1' },
    { name: 'on', help: 'What holds on parts of the boundary. `where` narrows them.', example: 'on left, right: u = 0' },
    { name: 'periodic', help: 'Identifies two opposite parts of the boundary.', example: 'periodic left, right' },
    { name: 'constraint', help: 'Fixes a constant that the conditions leave free.', example: 'constraint integral(u) = 0' },
    { name: 'initial', help: 'The start of a transient, or the first guess of a nonlinear solve.', example: 'initial u = 0' },
    { name: 'nodes', help: 'Where the solution is computed. Optional.', example: 'nodes scattered(spacing: 0.02)' },
    { name: 'method', help: 'How derivatives are approximated. Optional.', example: 'method rbffd(degree: 4)' },
    { name: 'solve', help: 'The kind of solve. Optional.', example: 'solve steady' },
    { name: 'exact', help: 'A known solution, against which errors are reported and plotted.', example: 'exact u = x * y' },
    { name: 'report', help: 'A number or vector for the results. Other expressions may use its name.', example: 'report peak = maximum(u)' },
    { name: 'expect', help: 'A check on the last run. `within 1%` is relative.', example: 'expect peak = 0.25 within 1e-4' },
    { name: 'sweep', help: 'One run for each value of a `param`. Several sweeps multiply.', example: 'sweep k in [1, 2, 4]' },
    { name: 'plot', help: 'A picture for the results. Without one, the unknowns are plotted.', example: 'plot u as "Deflection"' },
    { name: 'export', help: 'Writes a file beside this one, in the format of its extension.', example: 'export "result.vtu"' },
];

/** Keywords that continue a statement. */
export const clauses: Readonly<Record<string, string>> = {
    in: 'Gives the range of a `param`, or the values of a `sweep`.',
    where: 'Narrows the parts of an `on` statement to where a test holds.',
    within: 'The tolerance of an `expect`: absolute, or relative with `%`.',
    as: 'Gives a plot its title.',
    and: 'True where both tests are.',
    or: 'True where either test is.',
    not: 'True where the test is false.',
};

export const builtInValues: Readonly<Record<string, string>> = {
    x: 'The first coordinate.',
    y: 'The second coordinate.',
    z: 'The third coordinate.',
    t: 'Time.',
    pi: '3.14159…',
    π: '3.14159…',
    normal: 'The unit normal on the boundary, pointing out of the domain.',
    true: 'A test that holds.',
    false: 'A test that does not hold.',
};

export const builtInParts: Readonly<Record<string, string>> = {
    boundary: 'The whole boundary of the domain.',
    rest: 'The boundary that no other `on` or `periodic` statement names.',
};

export const coordinateSystems: Readonly<Record<string, string>> = {
    cartesian: 'The default.',
    axisymmetric: '`x` is the radius and `y` the axis. Operators and integrals are those of the solid of revolution.',
};

export const unknownTypes: Readonly<Record<string, { help: string }>> = {
    scalar: { help: 'One number at each point: the default.' },
    vector: { help: 'One component for each dimension.' },
    eigenvalue: { help: 'The number that `solve modes` looks for.' },
    levelset: { help: 'A signed distance whose zero marks a moving interface.' },
};

export const exportFormats: Readonly<Record<string, { help: string }>> = {
    '.csv': { help: 'The nodes and the solution at them, as a table.' },
    '.vtu': { help: 'The same on a mesh of the nodes, for ParaView and VisIt.' },
    '.mtx': { help: 'The matrix of the linear system, in Matrix Market form.' },
    '.svg': { help: 'The plots, one below the other, as a drawing.' },
    '.png': { help: 'The same as an image.' },
    '.html': { help: 'The whole report, in one file that needs no network.' },
    '.pvd': { help: 'The frames of a transient, or the modes, as a series of `.vtu` files for ParaView.' },
};
