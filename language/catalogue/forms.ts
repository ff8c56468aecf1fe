// The arguments that methods of several families share.
import { parameter } from './entry.js';

export const damping = [
    parameter('hyperviscosity', 'integer', 'The power of the Laplacian that damps noise at the scale of the nodes. `auto` adds it where pure transport needs it.',
        { default: 'auto', min: 1, max: 10, words: ['auto', 'true', 'false'] }),
    parameter('damping', 'number', 'Multiplies the strength of the hyperviscosity.', { default: 1, positive: true }),
];

export const quadrature = parameter('quadrature', 'integer', "Gauss points along each side of a control volume. 1 is the midpoint rule. By default enough for the method's order.",
    { optional: true, min: 1, max: 8 });

export const forms = [
    parameter('form', 'word', 'Whether an equation holds at each node, or as a balance over the cell round it. The second needs a grid.',
        { default: 'collocation', words: ['collocation', 'volume'] }),
    quadrature,
    parameter('upwind', 'word', 'How convection is taken, on a grid. `first_order` changes the answer, and smears it. The others change only the matrix of an iteration.',
        { default: 'none', words: ['none', 'first_order', 'deferred', 'element', 'explicit'] }),
];

export const faces = parameter('faces', 'word', 'Whether a control volume takes its fluxes from its own stencil, as it does with `beta` or `width`, or shares the mean with its neighbour, which conserves.',
    { optional: true, words: ['own', 'shared'] });
