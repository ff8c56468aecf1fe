import { largestMagnitude } from '../algebra/sparse.js';
import { formatBrief, formatPoint } from '../failure.js';
import { BoxTree } from '../geometry/box-tree.js';
import { pointAt } from '../geometry/vectors.js';
import type { Setting } from './evaluator.js';

/** Unasked, the estimate runs up to this many nodes. */
export const mostNodesEstimated = 20_000;
/** An estimate past this share of the field's range earns a warning. */
const doubtfulShare = 0.02;

/** Warns of a field that the nodes do not resolve. Right at a singular corner no nodes can, so that is left out. */
export function warnIfUnresolved({ problem, nodes, warn }: Setting, field: number, values: Float64Array, errors: Float64Array): void {
    const corners = new BoxTree(nodes.singular.map(point => ({ box: { low: point, high: point } })));
    const size = largestMagnitude(values);
    const spread = Math.max(values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b)), 1e-5 * size);
    let worst = -1;
    errors.forEach((error, node) => {
        const point = pointAt(nodes.points, node);
        if (Math.abs(error) > (worst < 0 ? doubtfulShare * spread : Math.abs(errors[worst])) && corners.overlapping({ low: point, high: point }, 6 * nodes.spacing[node]).length === 0) {
            worst = node;
        }
    });
    if (worst >= 0) {
        warn(`'${problem.fields[field]}' is not resolved: its error may be ${formatBrief(Math.abs(errors[worst]), 2)} near ${formatPoint(pointAt(nodes.points, worst), problem.dimension, nodes.domain.size)}, `
            + `against a range of ${formatBrief(spread, 2)}. Use finer nodes there. If that does not help, the problem may have no unique solution.`, (problem.nodes ?? problem.equations[0]).range);
    }
}
