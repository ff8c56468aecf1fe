import { entry, parameter, type Entry, type Parameter } from './entry.js';

export const plannedOptions = ['form', 'quadrature', 'upwind'].map(name => parameter(name, 'word', '', { planned: true }));

export const damping = [
    parameter('hyperviscosity', 'integer', 'The power of the Laplacian that damps noise at the scale of the nodes. `auto` adds it where pure transport needs it.',
        { default: 'auto', min: 1, max: 10, words: ['auto', 'true', 'false'] }),
    parameter('damping', 'number', 'Multiplies the strength of the hyperviscosity.', { default: 1, positive: true }),
];

const beta = (usual: string): Parameter => parameter('beta', 'number', `The multiquadric's width, in spacings. With it the method is as published. ${usual}`,
    { optional: true, min: 1e-6, max: 1e6 });
const wide = beta('Without it the width is twice the size of the domain, which converges.');
const width = parameter('width', 'number', 'The width as a length, in place of `beta`.', { optional: true, positive: true });
const unit = parameter('unit', 'number', "The length that counts as 1 in the least norm. By default the longest side of the domain's box.", { optional: true, positive: true });
const constants = parameter('constants', 'word', 'Whether the constants of integration are counted in the least norm, as they are with `beta` or `width`, or free, so that their polynomials are exact.',
    { optional: true, words: ['counted', 'free'] });
const stable = (...more: string[]): Parameter => parameter('stable', 'word', `The arithmetic of the weights. \`auto\` takes the shortest that is enough.${more.length > 0
    ? ' `preconditioned` stays in doubles, with the inverse of the stencil of `beta: 10`.' : ''}`, { default: 'auto', words: ['auto', 'direct', 'extended', ...more] });
const shared = [width, constants, unit];
const flux = (usual?: string): Parameter => parameter('flux', 'word', 'Whether a slope that the conditions give is a datum of the networks, or a row of the system.',
    { default: usual, optional: true, words: ['data', 'rows'] });

export const integratedMethods: readonly Entry[] = [
    entry('method', 'irbf_global', 'One integrated network along each axis over the whole domain, in nodal values. It takes grids and scattered nodes.', [
        beta('By default 1, or 3 for a steady problem with no grid.'),
        parameter('kernel', 'word', 'The function that stands for the second derivatives.', { default: 'multiquadric', words: ['multiquadric', 'thin_plate'] }),
        { ...flux(), help: `${flux().help} By default a datum, but on a curve or on scattered nodes only with \`beta\`.` },
        parameter('nested', 'boolean', 'Whether the constants of integration are networks themselves, and not one for each grid line. By default they are where there is no grid.', { optional: true }),
        parameter('pieces', 'integers', 'Cuts the grid into so many parts along each axis, whose slopes must agree. Parts that no boundary cuts use `irbf_line`.', { optional: true, min: 1, max: 100 }),
        parameter('precondition', 'boolean', "Whether to precondition the conversion by those of the grid's lines. It changes only the round-off.", { default: false }),
        ...shared, stable(), ...damping, ...plannedOptions,
    ]),
    entry('method', 'irbf_network', 'Global integrated networks whose weights are the unknowns, by least squares.', [beta('By default 3.5.'), width, unit]),
    entry('method', 'irbf_line', 'One integrated network along each grid line.', [beta('By default 1.'), ...shared, stable(), ...plannedOptions]),
    entry('method', 'irbf_local', 'A small integrated network along each axis about every node of a grid.', [
        beta('Without it the width is 2 spacings with `order: 4`, and twice the size of the domain with `order: 2`. Both converge.'),
        parameter('stencil', 'integer', 'The grid lines along each side of a stencil: 3, 5 or 7.', { default: 5, min: 3, max: 7 }),
        parameter('order', 'integer', 'How often the kernel is integrated. By default 2, or 4 on five lines or more without `beta`. Written as 4, it takes fourth derivatives directly.',
            { optional: true, min: 2, max: 4 }),
        ...shared, stable(), ...damping, ...plannedOptions,
    ]),
    entry('method', 'irbf_compact', "Integrated stencils of 3, 9 or 27 grid points, with the equation's operator at some of them as data.", [
        wide,
        parameter('scheme', 'integer', 'Where the operator is a datum: 1 at the nearest neighbours, 2 at the corners.', { default: 1, min: 1, max: 2 }),
        flux('rows'),
        parameter('data', 'word', 'One formula for the whole operator, or one for each derivative along its grid line.', { default: 'operator', words: ['operator', 'derivatives'] }),
        ...shared, stable('preconditioned'), ...plannedOptions,
    ]),
    entry('method', 'irbf_high', 'Three grid points along each axis, with high derivatives at the outer two as data.', [
        parameter('order', 'integer', 'How often the kernel is integrated, which is even, and about the order of accuracy. By default 10 in 1D, and otherwise 6.', { optional: true, min: 2, max: 10 }),
        wide,
        parameter('line_order', 'integer', 'The same for the networks along whole lines that give the data. By default `order`, or 6 with order 10.', { optional: true, min: 2, max: 10 }),
        parameter('line_beta', 'number', "Their width in spacings. By default the stencil's if that is given, and otherwise 1.", { optional: true, min: 1e-6, max: 1e6 }),
        parameter('line_width', 'number', 'Their width as a length.', { optional: true, positive: true }),
        ...shared, stable(), ...plannedOptions,
    ]),
    entry('method', 'irbf_biharmonic', 'Compact integrated stencils for equations of fourth order, on grids.', [
        parameter('stencil', 'integer', 'The nodes of a stencil: 3 or 5 in 1D, and 9, 13 or 25 in 2D. With 3 and 9 the slopes are unknowns too. By default 5 or 25.', { optional: true, min: 3, max: 25 }),
        wide,
        flux('data'),
        parameter('data', 'word', "Whether the equation's operator at some neighbours is a datum.", { default: 'operator', words: ['operator', 'values'] }),
        ...shared, stable(),
    ]),
    entry('method', 'irbf_combined', 'First and second derivatives along each grid line, together, from compact integrated stencils of three points.', [
        wide, ...shared, stable('preconditioned'), ...plannedOptions,
    ]),
];
