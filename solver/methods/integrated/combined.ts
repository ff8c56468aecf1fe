// Compact relations between values and derivatives along a line, solved for the derivatives (Tien and others, 2016).
import type { Choice, SourceRange } from '../../../language/index.js';
import { zeroes } from '../../algebra/arrays.js';
import { Memo } from '../../algebra/memo.js';
import { doubles } from '../../algebra/precision/arithmetic.js';
import { blocksFor } from '../../algebra/precision/blocks.js';
import { transposed } from '../../algebra/precision/dense-lu.js';
import { largestMagnitude, type SparseRow } from '../../algebra/sparse.js';
import { Failure } from '../../failure.js';
import { difference } from '../../geometry/vectors.js';
import { type Discretisation, type Method, type Request, spelled } from '../method.js';
import type { LineRelations } from '../relations.js';
import { basisOf, isAsPublished, spelledBasis } from './basis.js';
import { type AxisRule, byAxes, withSplines } from './by-axes.js';
import { alongLines } from './family.js';
import { lineFrame } from './frame.js';
import { type Line, lineByLine, threePoints } from './line-rows.js';
import { weighIntegrated } from './lone.js';
import { derivative, Networks, onLine } from './networks.js';
import { Site, withData } from './site.js';

/** The width, in spacings, of the basis whose inverse preconditions a flatter one. */
const tameBeta = 10;

function tamer({ frame, basis }: Networks, range: SourceRange): Networks | undefined {
    return basis.stable === 'preconditioned' ? new Networks(frame, { ...basis, beta: tameBeta, width: undefined }, range) : undefined;
}

/**
 * For each order, the weights of a window's values, of those derivatives at the points `beside`, and of the slope if that is given.
 * @param own three points round the node, or four from an end
 */
function relationAt(networks: Networks, tame: Networks | undefined, axis: number, own: readonly number[], node: number, beside: readonly number[], orders: readonly number[], sloped: boolean): number[][] {
    const isEnd = own.length > 3, pose = {
        ...onLine(axis, own, node), judged: !isEnd && orders[0] === 2, targets: orders.map(order => derivative(node, order)),
        data: [...orders.flatMap(order => beside.map(other => derivative(other, order))), ...(sloped ? [derivative(node, 1)] : [])],
    };
    return networks.weigh({ ...pose, preconditioner: isEnd ? undefined : tame?.coefficients(pose) });
}

/** The same relations, one point at a time. */
export function compactRelations(choice: Choice, { nodes: { domain: { box } }, transported, warn }: Pick<Request, 'nodes' | 'warn' | 'transported'>, joint: boolean): LineRelations {
    const unit = Number(choice.options.unit ?? Math.max(...difference(box.high, box.low))), frame = lineFrame(unit);
    const networks = new Networks(frame, basisOf(choice, unit, { times: joint ? 4 : 2 }), choice.range), tame = tamer(networks, choice.range);
    return {
        inner: 3, outer: 4, fewest: joint ? 6 : 4, review: () => networks.review(warn),
        description: spelled(choice.name, { data: joint ? undefined : 'derivatives', ...spelledBasis(networks.basis, unit), unit: choice.options.unit }),
        at(offsets, gap, sloped) {
            const own = offsets.map(offset => frame.add(offset, gap)), place = offsets.indexOf(0), plain = offsets.length > 3 && joint && transported && !isAsPublished(choice);
            const beside = [place - 1, place + 1].filter(other => !plain && other >= 0 && other < own.length);
            return (joint ? [[1, 2]] : [[1], [2]]).flatMap(orders => relationAt(networks, tame, 0, own, own[place], beside.map(other => own[other]), orders, sloped).map(weights => {
                const row = own.flatMap((_, i) => [weights[i], 0, 0]);
                orders.forEach((order, k) => beside.forEach((other, i) => { row[3 * other + order] = weights[own.length + k * beside.length + i]; }));
                return sloped ? row.with(3 * place + 1, weights[weights.length - 1]) : row;
            }));
        },
    };
}

/** @param joint first and second derivatives are data of one stencil, and not each of its own */
export function compactLines(site: Site, joint: boolean): AxisRule {
    const networks = site.networks({ times: joint ? 4 : 2 }), { frame, basis } = networks, known = new Memo<number[][]>();
    const tame = tamer(networks, site.choice.range);
    // Derivatives among the data of the end stencils make noise grow where a flow enters.
    const plainEnds = joint && site.request.transported && !isAsPublished(site.choice);

    /** For each member and each order, the weights of the line's values and of its given slopes. */
    const solveLine = ({ axis, members, slopes }: Line, orders: readonly number[]): number[][] => {
        const count = members.length, size = count * orders.length, scales = members.flatMap(node => orders.map(order => (frame.unit * frame.gap(node, axis)) ** order));
        const matrix = scales.map((_, row) => zeroes(size).with(row, 1)), rights = Array.from({ length: count + slopes.length }, () => zeroes(size));
        members.forEach((node, place) => {
            const isEnd = place === 0 || place === count - 1, first = place === count - 1 ? count - 4 : Math.max(0, place - 1), own = members.slice(first, first + (isEnd ? 4 : 3));
            const given = slopes.findIndex(slope => slope.place === place), beside = [place - 1, place + 1].filter(other => other >= 0 && other < count && !(isEnd && plainEnds));
            const unknowns = orders.flatMap((_, k) => beside.map(other => other * orders.length + k));
            relationAt(networks, tame, axis, own, node, beside.map(other => members[other]), orders, given >= 0).forEach((weights, k) => {
                const row = place * orders.length + k;
                own.forEach((_, i) => { rights[first + i][row] = weights[i] * scales[row]; });
                unknowns.forEach((column, i) => { matrix[row][column] -= weights[own.length + i] * scales[row] / scales[column]; });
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
    ...alongLines(1 / 8), discretise, relations: (choice, request) => compactRelations(choice, request, true),
    weigh: (choice, stencil) => weighIntegrated(choice, stencil, { times: 4 }, { onLines: true, orders: [1, 2] }),
};
