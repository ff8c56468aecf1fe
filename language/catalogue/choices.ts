import { entry, parameter, type Entry } from './entry.js';

export const nodeLayouts: readonly Entry[] = [
    entry('nodes', 'scattered', 'Evenly scattered nodes that follow the boundary. The same file gives the same nodes.', [
        parameter('spacing', 'formula', 'The distance between neighbours. It may vary with position.', { optional: true, positive: true }),
        parameter('count', 'integer', 'The number of nodes, met within 10%.', { optional: true, min: 3 }),
        parameter('grading', 'boolean', 'Whether to refine toward singular corners, tight curves and narrow places.', { default: true }),
        parameter('refine', 'integer', 'In 2D, how many times the triangles between those nodes are then split in four.', { default: 0, min: 0, max: 8 }),
    ]),
    entry('nodes', 'halton', 'The points of the Halton sequence that fall in the domain, and even nodes on its boundary. They suit `kansa`.', [
        parameter('count', 'integer', 'The number of nodes.', { default: 400, min: 3 }),
        parameter('cluster', 'boolean', 'Whether to crowd them toward the boundary, as flat kernels on many nodes need.', { default: true }),
        parameter('rim', 'number', 'The spacing on the boundary, in mean spacings. By default 1.25 on a round domain, and 1 on others.',
            { optional: true, min: 0.25, max: 4 }),
    ]),
    entry('nodes', 'grid', 'Grid lines over the bounding box, with boundary nodes where they cut the boundary.', [
        parameter('points', 'integers', 'The number of lines: one number, or one for each axis.', { optional: true, min: 3 }),
        parameter('spacing', 'numbers', 'The distance between lines, adjusted to fit the box.', { optional: true, positive: true }),
        parameter('stretch', 'numbers', 'Clusters the lines toward both ends: `tanh(stretch * ξ)` for even ξ from −1 to 1.', { default: 0, min: 0, max: 5 }),
        parameter('focus', 'numbers', 'Clusters the lines toward the middle: `asinh(focus * ξ)` is even, for ξ from −1 to 1.', { default: 0, min: 0, max: 100 }),
        parameter('clearance', 'number', 'Grid points this near a boundary that cuts the grid, in cells, are left out. By default 0.4, or what an `irbf` method asks for.',
            { optional: true, min: 0.001, max: 0.5 }),
    ]),
    entry('nodes', 'adaptive', 'Scattered nodes, refined where the error comes from until its estimate meets a tolerance.', [
        parameter('tolerance', 'number', 'The largest error of each unknown, as a share of its largest value. For modes, that of each eigenvalue.', { default: 1e-4, min: 1e-14, max: 0.5 }),
        parameter('most', 'integer', 'It gives up at about this many nodes: by default 100,000, and 30,000 in 3D.', { optional: true, min: 100, max: 400_000 }),
    ]),
    entry('nodes', 'file', 'Your own points, from a CSV file. Where the boundary has too few of them, it gets more.', [parameter('path', 'text', "From the problem file's folder.")]),
];

export const solves: readonly Entry[] = [
    entry('solve', 'steady', 'Solves equations that have no time derivative. The default.', [
        parameter('estimate', 'boolean', 'Whether to estimate the error. Unasked, it is estimated up to 20,000 nodes.', { optional: true }),
        parameter('linear', 'word', 'The solver of the linear systems. `auto` is `lu`, or `multilevel` for one large equation of second order. `petsc` hands them to PETSc, under MPI.',
            { default: 'auto', words: ['auto', 'lu', 'multilevel', 'sor', 'petsc'] }),
        parameter('iteration', 'word', 'How a nonlinear problem is solved: by Newton steps, with lagged coefficients, in false time, or by dogleg steps within a trust region.',
            { default: 'newton', words: ['newton', 'picard', 'march', 'trust_region'] }),
        parameter('relax', 'number', 'The share of each nonlinear step that is taken.', { default: 1, min: 0.001, max: 1 }),
        parameter('omega', 'number', 'The over-relaxation of `linear: sor`.', { default: 1.6, min: 0.01, max: 1.999 }),
        parameter('tolerance', 'number', 'The residual, as a share of the sizes in its row, at which `linear: sor` stops.', { default: 1e-13, min: 1e-15, max: 0.01 }),
    ]),
    entry('solve', 'transient', 'Steps through time from the `initial` values.', [
        parameter('until', 'number', 'The time at which it ends.'),
        parameter('step', 'number', 'A fixed step, shortened if need be to end on time.', { optional: true, positive: true }),
        parameter('tolerance', 'number', 'The error allowed in each step, as a share of the largest value. Without `step` it is 1e-6, or more for flows by projection and for level sets.',
            { optional: true, min: 1e-12, max: 0.1 }),
        parameter('scheme', 'word', 'The rule of each step. `crank_nicolson_adams` takes convection explicitly, by Adams-Bashforth. `adi` solves along one axis at a time, and `space_time` for all the steps at once. `projection` is for flows; `semi_lagrangian` and `taylor` are for transport.', {
            default: 'auto',
            words: ['auto', 'backward_euler', 'crank_nicolson', 'crank_nicolson_adams', 'theta', 'bdf2', 'bdf3', 'euler',
                'rk4', 'rk45', 'adams', 'adams_bashforth2', 'adams_bashforth3', 'adi', 'space_time', 'projection', 'semi_lagrangian', 'taylor'],
        }),
        parameter('start', 'number', 'The time of the `initial` values.', { default: 0 }),
        parameter('frames', 'integer', 'How many evenly spaced states are kept after the first, to play and to export.', { default: 50, min: 1, max: 1000 }),
        parameter('theta', 'number', 'The weight of the new time in `scheme: theta`.', { optional: true, min: 0, max: 1 }),
        parameter('order', 'integer', 'Of the backward differences and the extrapolation of `scheme: projection`. By default 2.', { optional: true, min: 1, max: 3 }),
        parameter('predictor', 'word', "The pressure that a projection starts each step from: the `last` one, `none`, a `linear` extrapolation, or the solution of a `poisson` equation. That is the default for one fluid, and `last` for two.",
            { optional: true, words: ['last', 'none', 'linear', 'poisson'] }),
        parameter('rotational', 'boolean', "Whether a projection takes the viscosity times the divergence from the pressure, which frees that pressure's slope at walls.", { optional: true }),
        parameter('tracking', 'word', 'How a semi-Lagrangian step follows the flow back. By default `rk4` where the velocity is a formula, and `midpoint` where it is solved for.',
            { optional: true, words: ['rk4', 'midpoint', 'implicit_midpoint'] }),
        parameter('series', 'word', 'Which `scheme: taylor`: of third order from `euler`, or by default of fourth from `crank_nicolson`.', { optional: true, words: ['euler', 'crank_nicolson'] }),
        parameter('reinitialise', 'word', 'How a level set is made a distance again when its slope strays from 1: by default from its `nearest` points, or by a `march` in false time.',
            { optional: true, words: ['nearest', 'march', 'none'] }),
        parameter('estimate', 'boolean', 'Whether to estimate the error, which takes up to twice as long as the solve. Unasked, it is estimated for small runs.', { optional: true }),
        parameter('conserve', 'boolean', 'Whether a level set is shifted to keep what it encloses. By default it is, while the flow keeps volumes and none of the inside is at an inlet or outlet.', { optional: true }),
    ]),
    entry('solve', 'modes', 'Finds eigenvalues and their modes. The default where an eigenvalue is declared.', [
        parameter('count', 'integer', 'How many.', { default: 6, min: 1, max: 100 }),
        parameter('near', 'number', 'Those nearest this value are found, in order of distance.', { default: 0 }),
        parameter('estimate', 'boolean', 'Whether to estimate the error. Unasked, it is estimated up to 20,000 nodes.', { optional: true }),
    ]),
];
