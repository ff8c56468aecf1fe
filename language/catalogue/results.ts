import { entry, parameter, type Entry } from './entry.js';

const value = parameter('f', 'value', 'Any expression.');
const scalar = parameter('f', 'scalar', 'A scalar expression.');
const unknown = parameter('u', 'unknown', 'An unknown that has an `exact` statement.');
const ends = [parameter('from', 'location', 'The start of the line.'), parameter('to', 'location', 'Its end.')];
const places = [
    parameter('over', 'place', 'A boundary part, a list of them, or `segment(p, q)`.', { optional: true }),
    parameter('inside', 'region', 'A region. Only its share of the domain counts.', { optional: true }),
];

export const measures: readonly Entry[] = [
    entry('measure', 'at', 'The value at a point of the domain or its boundary.', [value, parameter('point', 'location', 'A point, such as `(0.5, 0.5)`.')]),
    entry('measure', 'integral', 'The integral, by default over the domain.', [value, ...places]),
    entry('measure', 'mean', 'The integral divided by the length, area or volume.', [value, ...places]),
    entry('measure', 'maximum', 'The largest value, between the nodes too.', [scalar, ...places]),
    entry('measure', 'minimum', 'The smallest value, between the nodes too.', [scalar, ...places]),
    entry('measure', 'argmax', 'The point where the value is largest.', [scalar, ...places]),
    entry('measure', 'argmin', 'The point where the value is smallest.', [scalar, ...places]),
    entry('measure', 'error', 'The largest error at the nodes, against `exact`.', [unknown]),
    entry('measure', 'rms_error', 'The root mean square of the errors at the nodes.', [unknown]),
    entry('measure', 'relative_error', 'The 2-norm of the errors over that of the exact values.', [unknown]),
    entry('measure', 'order', 'The fitted rate at which `rms_error` falls with the spacing, over a sweep of the nodes.', [unknown]),
    entry('measure', 'eigenvalue', 'The real part of the k-th eigenvalue.', [parameter('k', 'integer', 'Counted from 1.', { min: 1 })]),
    entry('measure', 'frequency', 'How often a measure swings in a unit of time, late in a transient.', [parameter('measure', 'scalar', 'Such as `at(v.y, (1, 0))`.')]),
    entry('place', 'segment', 'A straight line inside the domain, for `over:`.', ends),
];

export const plots: readonly Entry[] = [
    entry('plot', 'contour', 'Contour lines.',
        [scalar, parameter('levels', 'levels', 'How many lines, or a list of their values.', { optional: true, min: 1, max: 200 })]),
    entry('plot', 'profile', 'The values along a straight line.', [scalar, ...ends]),
    entry('plot', 'surface', 'The value as a height.', [scalar]),
    entry('plot', 'arrows', 'A vector field as arrows over its length. It is how any vector is plotted.', [parameter('v', 'vector', 'A vector.')]),
    entry('plot', 'streamlines', 'The lines that follow a vector field, over its length. In 3D they follow its part in a plane.', [parameter('v', 'vector', 'A vector.')]),
    entry('plot', 'history', 'A measure against time.', [parameter('measure', 'value', 'Such as `at(u, (0, 0))`.')]),
    entry('plot', 'slice', 'A plane cut through a 3D field, at a value of one coordinate.',
        [value, ...['z', 'x', 'y'].map(axis => parameter(axis, 'number', `The plane on which ${axis} has this value.`, { optional: true }))]),
];
