import { largestMagnitude } from '../algebra/sparse.js';
import { formatBrief, formatPoint } from '../failure.js';
import { BoxTree } from '../geometry/box-tree.js';
import { pointAt } from '../geometry/vectors.js';
import type { Run } from '../protocol.js';
import { lengths } from './errors.js';
import type { Setting } from './evaluator.js';

/** Unasked, the estimate runs up to this many nodes. */
export const mostNodesEstimated = 20_000;
/** An estimate past this share of the field's range earns a warning. */
const doubtfulShare = 0.02;

/**
 * The largest estimated error of each unknown, with a warning for any that the nodes do not resolve.
 * @param noise for each unknown, the size of its round-off
 */
export function judgeErrors(setting: Setting, offsets: readonly number[], values: Float64Array, errors: Float64Array, noise: readonly number[]): Run['estimates'] {
    return Object.fromEntries(setting.problem.unknowns.map(({ name, fields }, k) => {
        const [own, error] = [values, errors].map(all => lengths(fields.map(field => all.subarray(offsets[field], offsets[field] + setting.nodes.count))));
        warnIfUnresolved(setting, name, own, error, noise[k]);
        return [name, { max: largestMagnitude(error) }];
    }));
}

/** Right at a singular corner no nodes can resolve a field, so that is left out. */
function warnIfUnresolved({ problem, nodes, warn }: Setting, name: string, values: Float64Array, errors: Float64Array, noise: number): void {
    const corners = new BoxTree(nodes.singular.map(point => ({ box: { low: point, high: point } })));
    const size = largestMagnitude(values);
    const spread = Math.max(values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b)), 1e-5 * size, 1e4 * noise);
    let worst = -1;
    errors.forEach((error, node) => {
        const point = pointAt(nodes.points, node);
        if (Math.abs(error) > (worst < 0 ? doubtfulShare * spread : Math.abs(errors[worst])) && corners.overlapping({ low: point, high: point }, 6 * nodes.spacing[node]).length === 0) {
            worst = node;
        }
    });
    if (worst >= 0) {
        warn(`'${name}' is not resolved: its error may be ${formatBrief(Math.abs(errors[worst]), 2)} near ${formatPoint(pointAt(nodes.points, worst), problem.dimension, nodes.domain.size)}, `
            + `against a range of ${formatBrief(spread, 2)}. Use finer nodes there. If that does not help, the problem may have no unique solution.`, (problem.nodes ?? problem.equations[0]).range);
    }
}
