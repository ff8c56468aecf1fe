import { entry, parameter, type Entry, type Parameter } from './entry.js';
import { damping, faces, forms, quadrature } from './forms.js';

const beta = (usual: string): Parameter => parameter('beta', 'number', `The multiquadric's width, in spacings. With it the method is as published. ${usual}`,
    { optional: true, min: 1e-6, max: 1e6 });
const wide = beta('Without it the width is twice the size of the domain, which converges.');
const elementBeta = parameter('beta', 'number', "The multiquadrics' width, in lengths of the element. The default is so large that the elements are all but cubics.",
    { default: 10_000, min: 0.1, max: 1e6 });
const width = parameter('width', 'number', 'The width as a length, in place of `beta`.', { optional: true, positive: true });
const unit = parameter('unit', 'number', "The length that counts as 1 in the least norm. By default the longest side of the domain's box.", { optional: true, positive: true });
const constants = parameter('constants', 'word', 'Whether the constants of integration are counted in the least norm, as they are with `beta` or `width`, or free, so that their polynomials are exact.',
    { optional: true, words: ['counted', 'free'] });
const stable = (...more: string[]): Parameter => parameter('stable', 'word', `The arithmetic of the weights. \`auto\` takes the shortest that is enough.${more.length > 0
    ? ' `preconditioned` stays in doubles, with the inverse of the stencil of `beta: 10`.' : ''}`, { default: 'auto', words: ['auto', 'direct', 'extended', ...more] });
const shared = [width, constants, unit];
const flux = (usual?: string): Parameter => parameter('flux', 'word', 'Whether a slope that the conditions give is a datum of the networks, or a row of the system.',
    { default: usual, optional: true, words: ['data', 'rows'] });

const wall = parameter('wall', 'word', "Where a field's value and slope are both given, as a streamfunction's are: whether the slope shapes the field itself, "
    + 'or only its second derivative at the wall, which gives the vorticity there.', { default: 'field', words: ['field', 'vorticity'] });

export const integratedMethods: readonly Entry[] = [
    entry('method', 'irbf_global', 'One integrated network along each axis over the whole domain, in nodal values. It takes grids and scattered nodes.', [
        beta('By default 1, or 3 for a steady problem with no grid.'),
        parameter('kernel', 'word', 'The function that stands for the second derivatives.', { default: 'multiquadric', words: ['multiquadric', 'thin_plate'] }),
        { ...flux(), help: `${flux().help} By default a datum, but on a curve or on scattered nodes only with \`beta\`.` },
        parameter('nested', 'boolean', 'Whether the constants of integration are networks themselves, and not one for each grid line. By default they are where there is no grid.', { optional: true }),
        parameter('pieces', 'integers', 'Cuts the grid into so many parts along each axis, whose slopes must agree. Parts that no boundary cuts use `irbf_line`.', { optional: true, min: 1, max: 100 }),
        parameter('precondition', 'boolean', "Whether to precondition the conversion by those of the grid's lines. It changes only the round-off.", { default: false }),
        ...shared, stable(), ...damping, ...forms,
    ]),
    entry('method', 'irbf_network', 'Global integrated networks whose weights are the unknowns, by least squares.', [beta('By default 3.5.'), width, unit]),
    entry('method', 'irbf_line', 'One integrated network along each grid line.', [
        beta('By default 1.'), ...shared, stable(), ...forms,
        parameter('diffusion', 'word', "Whether the slopes on a control volume's faces come from the whole line, or from its own three nodes.", { default: 'line', words: ['line', 'local'] }),
        parameter('tensor', 'boolean', 'Whether control volumes interpolate across the lines by the networks too, and not by polynomials. By default they do on a rectangle or a box.',
            { optional: true }),
        wall,
    ]),
    entry('method', 'irbf_local', 'A small integrated network along each axis about every node of a grid.', [
        beta('Without it the width is 2 spacings with `order: 4`, and twice the size of the domain with `order: 2`. Both converge.'),
        parameter('stencil', 'integer', 'The grid lines along each side of a stencil: 3, 5 or 7.', { default: 5, min: 3, max: 7 }),
        parameter('order', 'integer', 'How often the kernel is integrated. By default 2, or 4 on five lines or more without `beta`. Written as 4, it takes fourth derivatives directly.',
            { optional: true, min: 2, max: 4 }),
        ...shared, stable(), ...damping, ...forms, faces, wall,
    ]),
    entry('method', 'irbf_compact', "Integrated stencils of 3, 9 or 27 grid points, with the equation's operator at some of them as data.", [
        wide,
        parameter('scheme', 'integer', 'Where the operator is a datum: 1 at the nearest neighbours, 2 at the corners.', { default: 1, min: 1, max: 2 }),
        flux('rows'),
        parameter('data', 'word', 'One formula for the whole operator, or one for each derivative along its grid line.', { default: 'operator', words: ['operator', 'derivatives'] }),
        ...shared, stable('preconditioned'), ...forms, faces,
    ]),
    entry('method', 'irbf_high', 'Three grid points along each axis, with high derivatives at the outer two as data.', [
        parameter('order', 'integer', 'How often the kernel is integrated, which is even, and about the order of accuracy. By default 10 in 1D, and otherwise 6.', { optional: true, min: 2, max: 10 }),
        wide,
        parameter('line_order', 'integer', 'The same for the networks along whole lines that give the data. By default `order`, or 6 with order 10.', { optional: true, min: 2, max: 10 }),
        parameter('line_beta', 'number', "Their width in spacings. By default the stencil's if that is given, and otherwise 1.", { optional: true, min: 1e-6, max: 1e6 }),
        parameter('line_width', 'number', 'Their width as a length.', { optional: true, positive: true }),
        ...shared, stable(), ...forms, wall,
    ]),
    entry('method', 'irbf_biharmonic', 'Compact integrated stencils for equations of fourth order, on grids.', [
        parameter('stencil', 'integer', 'The nodes of a stencil: 3 or 5 in 1D, and 9, 13 or 25 in 2D. With 3 and 9 the slopes are unknowns too. By default 5 or 25.', { optional: true, min: 3, max: 25 }),
        wide,
        flux('data'),
        parameter('data', 'word', "Whether the equation's operator at some neighbours is a datum.", { default: 'operator', words: ['operator', 'values'] }),
        ...shared, stable(),
    ]),
    entry('method', 'irbf_combined', 'First and second derivatives along each grid line, together, from compact integrated stencils of three points.', [
        wide, ...shared, stable('preconditioned'), ...forms,
    ]),
    entry('method', 'irbf_element', 'Elements of two nodes along each grid line, with values and slopes as unknowns, joined so that the second derivative is continuous.', [
        elementBeta,
        parameter('ends', 'word', 'What fixes the slope where a value is given: the least weights, the equation at the end, or its balance over the half cell there.',
            { default: 'least', words: ['least', 'collocation', 'balance'] }),
        parameter('compact', 'boolean', 'Whether first and second derivatives each come from their own relation on three nodes, which the elements imply.', { default: false }),
        ...forms, wall,
    ]),
    entry('method', 'multiscale', 'Control volumes of `irbf_element` on a fine grid, solved through basis functions on a coarse one. It suits coefficients that oscillate.', [
        parameter('coarse', 'integers', 'The lines of the coarse grid, which must be among those of the fine one. By default about every tenth.', { optional: true, min: 2 }),
        elementBeta,
        parameter('sweeps', 'integer', 'Of the line smoother, in each cycle.', { default: 1, min: 1, max: 100 }),
        parameter('cycle', 'word', 'How the fine solution is reached: by cycles that GMRES combines, by plain cycles, or by the smoother alone. `once` is for 1D, where it is the default, '
            + 'and balances the coarse cells in one pass.', { optional: true, words: ['gmres', 'plain', 'smoother', 'once'] }),
        parameter('tolerance', 'number', 'The error left by the cycles, as a share of the solution.', { default: 1e-11, min: 1e-13, max: 0.01 }),
        quadrature,
    ]),
];
