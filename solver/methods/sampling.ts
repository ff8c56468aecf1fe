import type { Orders } from '../../language/index.js';
import type { SparseRow } from '../algebra/sparse.js';
import { pointAt, type Vector } from '../geometry/vectors.js';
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
