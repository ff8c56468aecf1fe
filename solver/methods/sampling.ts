import type { Orders } from '../../language/index.js';
import { Circuit } from '../algebra/circuit.js';
import { matrixProduct, type SparseRow } from '../algebra/sparse.js';
import { pointAt, type Vector } from '../geometry/vectors.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { type Reader, Spans } from '../volumes/probes.js';
import type { Sampler } from './method.js';

/**
 * Fields between the nodes by a method's own functions.
 * @param rowAt gives nothing for a derivative that they lack, which the other sampler then takes
 */
export function byRows(fields: readonly Float64Array[], otherwise: Sampler, rowAt: (orders: Orders) => ((point: Vector) => SparseRow) | undefined): Sampler {
    return {
        at: (points, wanted) => wanted.map(one => {
            const own = rowAt(one.orders), values = fields[one.field];
            return !own ? otherwise.at(points, [one])[0] : points.cloud[0].map((_, i) => {
                const { columns, values: weights } = own(pointAt(points.cloud, i));
                return columns.reduce((total, column, k) => total + weights[k] * values[column], 0);
            });
        }),
    };
}

/** The same on an interval, by what reads its cells. */
export function byReader(fields: readonly Float64Array[], otherwise: Sampler, around: Neighbourhoods, read: Reader): Sampler {
    return {
        at: (points, wanted) => wanted.map(one => {
            const { field, orders } = one, spans = new Spans(), circuit = new Circuit(fields[field].length);
            const columns = read(Array.from(points.cloud[0], x => ({ orders, plain: false, probe: { node: around.nearest([x, 0, 0], 0), axis: -1, spans: [spans.of([x])] } })), circuit);
            return columns.includes(undefined) ? otherwise.at(points, [one])[0] : matrixProduct(circuit.matrix(columns as number[]), fields[field]);
        }),
    };
}
