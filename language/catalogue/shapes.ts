import { entry, parameter, type Entry, type Parameter } from './entry.js';

const extent = (axis: string): Parameter => parameter(axis, 'range', `The extent along ${axis}, such as \`0..1\`.`);
const center = parameter('center', 'point', 'The centre, such as `(0, 0)`.');
const radius = parameter('radius', 'number', 'The radius.', { positive: true });

export const shapes: readonly Entry[] = [
    entry('shape', 'interval', 'A stretch of the x axis.', [extent('x')], { dimension: 1, sides: ['left', 'right'] }),
    entry('shape', 'rectangle', 'A rectangle with sides along the axes.', [extent('x'), extent('y')],
        { dimension: 2, sides: ['left', 'right', 'bottom', 'top'] }),
    entry('shape', 'disk', 'A circle and its inside.', [center, radius], { dimension: 2 }),
    entry('shape', 'ellipse', 'An ellipse with axes along x and y.',
        [center, parameter('radii', 'point', 'The half-axes along x and y.', { positive: true })], { dimension: 2 }),
    entry('shape', 'polygon', 'A polygon, in either orientation. Its parts are `edge1` (first to second point), `edge2`, and so on.',
        [parameter('points', 'points', 'The corners, such as `[(0, 0), (1, 0), (0, 1)]`.')], { dimension: 2 }),
    entry('shape', 'curve', 'The inside of a closed curve.',
        [parameter('position', 'path', 'The point at `s`, such as `(cos(s), sin(s))`.'), parameter('s', 'range', 'The range of `s`, such as `0..2*pi`.')],
            { dimension: 2 }),
    entry('shape', 'box', 'A box with faces along the axes.', [extent('x'), extent('y'), extent('z')],
        { dimension: 3, sides: ['left', 'right', 'bottom', 'top', 'back', 'front'] }),
    entry('shape', 'ball', 'A sphere and its inside.', [center, radius], { dimension: 3 }),
    entry('shape', 'cylinder', 'A round cylinder between two points.',
        [parameter('from', 'point', 'The centre of its base.'), parameter('to', 'point', 'The centre of its cap.'), radius],
            { dimension: 3, sides: ['base', 'cap', 'side'] }),
    entry('shape', 'file', 'An outline from an SVG, DXF or CSV file, a solid from an STL file, or either from Gmsh. Its parts and regions have the names that the file gives them.',
        [parameter('path', 'text', "From the problem file's folder."), parameter('scale', 'number', 'Multiplies its coordinates: 0.001 turns millimetres into metres.', { default: 1, positive: true })]),
];
