// Compact relations between values and derivatives along a line, solved for the derivatives (Tien and others, 2016).
import type { Choice } from '../../../language/index.js';
import { zeroes } from '../../algebra/arrays.js';
import { Memo } from '../../algebra/memo.js';
import { doubles } from '../../algebra/precision/arithmetic.js';
import { blocksFor } from '../../algebra/precision/blocks.js';
import { transposed } from '../../algebra/precision/dense-lu.js';
import { largestMagnitude, type SparseRow } from '../../algebra/sparse.js';
import { Failure } from '../../failure.js';
import type { Discretisation, Method, Request } from '../method.js';
import { isAsPublished } from './basis.js';
import { type AxisRule, byAxes, withSplines } from './by-axes.js';
import { alongLines } from './family.js';
import { type Line, lineByLine, threePoints } from './line-rows.js';
import { weighIntegrated } from './lone.js';
import { derivative, Networks, onLine } from './networks.js';
import { Site, withData } from './site.js';

/** The width, in spacings, of the basis whose inverse preconditions a flatter one. */
const tameBeta = 10;

/**
 * @param joint first and second derivatives are data of one stencil, and not each of its own
 */
export function compactLines(site: Site, joint: boolean): AxisRule {
    const networks = site.networks({ times: joint ? 4 : 2 }), { frame, basis } = networks, known = new Memo<number[][]>();
    const tame = basis.stable === 'preconditioned' ? new Networks(frame, { ...basis, beta: tameBeta, width: undefined }, site.choice.range) : undefined;
    // Derivatives among the data of the end stencils make noise grow where a flow enters.
    const plainEnds = joint && site.request.transported && !isAsPublished(site.choice);

    /** For each member and each order, the weights of the line's values and of its given slopes. */
    const solveLine = ({ axis, members, slopes }: Line, orders: readonly number[]): number[][] => {
        const count = members.length, size = count * orders.length, scales = members.flatMap(node => orders.map(order => (frame.unit * frame.gap(node, axis)) ** order));
        const matrix = scales.map((_, row) => zeroes(size).with(row, 1)), rights = Array.from({ length: count + slopes.length }, () => zeroes(size));
        members.forEach((node, place) => {
            const isEnd = place === 0 || place === count - 1, first = place === count - 1 ? count - 4 : Math.max(0, place - 1), own = members.slice(first, first + (isEnd ? 4 : 3));
            const given = slopes.findIndex(slope => slope.place === place), beside = [place - 1, place + 1].filter(other => other >= 0 && other < count && !(isEnd && plainEnds));
            const unknowns = orders.flatMap((order, k) => beside.map(other => ({ column: other * orders.length + k, quantity: derivative(members[other], order) })));
            const pose = {
                ...onLine(axis, own, node), judged: !isEnd && !joint && orders[0] === 2, targets: orders.map(order => derivative(node, order)),
                data: [...unknowns.map(({ quantity }) => quantity), ...(given < 0 ? [] : [derivative(node, 1)])],
            };
            networks.weigh({ ...pose, preconditioner: isEnd ? undefined : tame?.coefficients(pose) }).forEach((weights, k) => {
                const row = place * orders.length + k;
                own.forEach((_, i) => { rights[first + i][row] = weights[i] * scales[row]; });
                unknowns.forEach(({ column }, i) => { matrix[row][column] -= weights[own.length + i] * scales[row] / scales[column]; });
                rights.slice(count + given, given < 0 ? 0 : count + given + 1).forEach(right => { right[row] = weights[weights.length - 1] * scales[row]; });
            });
        });
        const factors = blocksFor(doubles, size).factor(matrix);
        if (!factors) {
            throw new Failure('solve', `The compact relations${frame.where(members[0])} are singular. Use another 'beta', or more points.`, site.choice.range, 'singular');
        }
        return transposed(factors.solve(rights.map(right => factors.order.map(row => right[row])))).map((weights, row) => weights.map(weight => weight / scales[row]));
    };

    const rowsOn = (line: Line, orders: readonly number[]): SparseRow[][] => orders.map(order => {
        const { axis, members, slopes } = line, together = joint ? [1, 2] : [order];
        const key = [together.length, together[0], slopes.length, ...slopes.map(({ place }) => place), ...members.flatMap(node => [frame.places[node][axis], frame.gap(node, axis)])];
        const all = known.get(key, () => solveLine(line, together));
        return members.map((_, place) => {
            const weights = all[place * together.length + together.indexOf(order)], least = 1e-19 * largestMagnitude(weights.slice(0, members.length));
            // The weights die away from the node, so a long line is a band.
            const [from, to] = [weights.findIndex(weight => Math.abs(weight) > least), 1 + weights.findLastIndex((weight, i) => i < members.length && Math.abs(weight) > least)];
            const near = slopes.flatMap((slope, k) => (slope.place >= from && slope.place < to ? [k] : []));
            return withData(members.slice(from, to), [...weights.slice(from, to), ...near.map(k => weights[members.length + k])], near.map(k => slopes[k].row));
        });
    });
    return { rows: lineByLine(site, basis.free ? 6 : 4, rowsOn), guide: threePoints(site) };
}

function discretise(choice: Choice, request: Request): Discretisation {
    const site = new Site(choice, request, 6);
    return { ...withSplines(site, byAxes(site, compactLines(site, true)), request.nodes.domain.dimension < 3 ? 6 : 5), ...site.summary() };
}

export const irbfCombined: Method = {
    ...alongLines(1 / 8), discretise, weigh: (choice, stencil) => weighIntegrated(choice, stencil, { times: 4 }, { onLines: true, orders: [1, 2] }),
};
