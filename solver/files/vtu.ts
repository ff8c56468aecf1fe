import path from 'node:path';
import { render, tag, type Markup } from '../../views/markup.js';
import type { Solution } from '../drivers/run.js';
import { meshOf } from '../nodes/mesh.js';
import { leftToRight, type NodeSet } from '../nodes/node-set.js';
import type { Setting } from '../results/evaluator.js';
import { tetrahedraOf } from '../results/tetrahedra.js';
import { columnsOf, type Column } from './columns.js';
import { writeWhole, type Pieces } from './write.js';

/** VTK's numbers for a line, a triangle and a tetrahedron. */
const cellTypes = [3, 5, 10];

function dataArray(name: string, values: Float64Array | Int32Array | Uint8Array, components?: number): Markup {
    const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
    const bytes = Buffer.concat([new Uint8Array(Uint32Array.of(values.byteLength).buffer),
        new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]);
    return tag('DataArray', { type, Name: name, NumberOfComponents: components, format: 'binary' }, bytes.toString('base64'));
}

/** VTK's points and vectors always have three components. */
function interleaved(components: readonly Float64Array[], count: number): Float64Array {
    return Float64Array.from({ length: 3 * count }, (_, i) => components[i % 3]?.[Math.floor(i / 3)] ?? 0);
}

function cellsOf(nodes: NodeSet): Int32Array {
    if (nodes.domain.dimension > 1) {
        return nodes.domain.dimension === 2 ? meshOf(nodes).triangles : tetrahedraOf(nodes);
    }
    const [x] = nodes.points;
    const order = leftToRight(nodes);
    return Int32Array.from(order.slice(1).flatMap((node, i) => (nodes.domain.contains([(x[order[i]] + x[node]) / 2, 0, 0]) ? [order[i], node] : [])));
}

export function* vtuOf({ problem, nodes }: Setting, columns: Column[], cells = cellsOf(nodes)): Pieces {
    const corners = problem.dimension + 1, count = cells.length / corners;
    const piece = tag('Piece', { NumberOfPoints: nodes.count, NumberOfCells: count },
        tag('PointData', {}, columns.map(({ name, components }) => (components.length === 1 ? dataArray(name, components[0].values)
            : dataArray(name, interleaved(components.map(({ values }) => values), nodes.count), 3)))),
        tag('Points', {}, dataArray('Points', interleaved(nodes.points, nodes.count), 3)),
        tag('Cells', {}, dataArray('connectivity', cells), dataArray('offsets', Int32Array.from({ length: count }, (_, i) => corners * (i + 1))),
            dataArray('types', new Uint8Array(count).fill(cellTypes[problem.dimension - 1]))));
    yield '<?xml version="1.0" encoding="UTF-8"?>\n';
    yield render(tag('VTKFile', { type: 'UnstructuredGrid', version: '1.0', byte_order: 'LittleEndian', header_type: 'UInt32' },
        tag('UnstructuredGrid', {}, piece)));
    yield '\n';
}

/** Writes a `.vtu` for each frame beside the target, and gives the collection that lists them. Modes are numbered in place of times. */
export function pvdOf(solution: Solution, target: string): Pieces {
    const { setting, state, frames = [state], summary: { eigenvalues } } = solution;
    const { dir, name } = path.parse(target);
    const cells = cellsOf(setting.nodes);
    const sets = frames.map((frame, k) => {
        const file = `${name}_${String(k).padStart(4, '0')}.vtu`;
        writeWhole(path.join(dir, file), vtuOf(setting, columnsOf(solution, frame), cells));
        return [tag('DataSet', { timestep: String(eigenvalues ? k + 1 : frame.time), part: 0, file }), '\n'];
    });
    return ['<?xml version="1.0" encoding="UTF-8"?>\n',
        render(tag('VTKFile', { type: 'Collection', version: '1.0' }, tag('Collection', {}, '\n', sets))), '\n'];
}
