// The stencils of 5, 13 and 25 nodes, whose unknowns are the values alone.
import { totalOrder } from '../../../language/index.js';
import { absoluteSum } from '../../algebra/arrays.js';
import { Memo } from '../../algebra/memo.js';
import { axes } from '../../geometry/vectors.js';
import type { Derivative } from '../../stencils/functionals.js';
import { shortened } from '../local.js';
import type { Discretisation, Principal } from '../method.js';
import { offsetsWithin, roomAlong, stepped } from './blocks.js';
import { compactForm, type Formula, formulaOf, type Known } from './formulas.js';
import { derivative, Networks, paired, type Quantity } from './networks.js';
import { Site } from './site.js';

/**
 * Some derivatives at a node of a block. A mixed one is half of each network's derivative at the members, interpolated again by the other network.
 */
export function onBlock(networks: Networks, members: readonly number[], centre: number, node: number, terms: readonly Derivative[]): Quantity {
    return terms.flatMap(({ orders, coefficient }) => {
        const taken = [...orders.keys()].filter(axis => orders[axis] > 0);
        return taken.length < 2 ? [{ node, network: taken[0] ?? 0, order: totalOrder(orders), coefficient }] : taken.flatMap((axis, k) => {
            const [again] = networks.weigh({ networks: [{ along: [taken[1 - k]], members }], centre, data: [], targets: [derivative(node, orders[taken[1 - k]])] });
            return members.map((member, i) => ({ node: member, network: axis, order: orders[axis], coefficient: coefficient * again[i] / 2 }));
        });
    });
}

export function onFivePoints(site: Site, principal: Principal, diamond: boolean): Omit<Discretisation, 'description'> {
    const { request, request: { governed, nodes: { count, domain: { dimension } } }, choice: { options: { flux, data: given } }, frame, walls } = site;
    const { derivatives, coefficients, usable } = principal, own = axes.slice(0, dimension), known = new Memo<number[]>();
    // The lines at a diamond's tips hold one node, so their constants must be tied to those of the others.
    const networks = site.networks({ times: 4, nested: diamond }), square = offsetsWithin(dimension, 2);
    const shapes = [square, square.filter(steps => absoluteSum(steps) <= 2)], formulas: (Formula | undefined)[] = new Array(count);
    const toward = (axis: number, steps: number, from = own.map(() => 0)): number[] => from.with(axis, steps);
    governed.filter(node => node >= walls).forEach((node, done) => {
        // The node beside a wall is served by the next one's stencil.
        const shift = own.map(axis => Number(roomAlong(site, axis, node, -1, 2) < 2) - Number(roomAlong(site, axis, node, 1, 2) < 2)), centre = stepped(site, node, shift);
        if (centre === undefined) {
            return;
        }
        const at = (steps: number[]): number => stepped(site, centre, steps) as number;
        const sides = own.flatMap(axis => [-1, 1].map(step => ({ axis, step, walled: roomAlong(site, axis, centre, step, 3) < 3 }))), walled = sides.filter(side => side.walled);
        const corner = walled.some(({ axis }) => axis !== walled[0].axis), members = shapes[Number(diamond && !corner)].map(at);
        if (members.includes(undefined as never)) {
            return;
        }
        const slopeOf = (axis: number, steps: number[]): Omit<Known, 'quantity'> & { axis: number } => ({ node: at(steps), axis, row: site.slopeAt(at(steps), axis) });
        const swapped = flux === 'data' ? walled : [], first = shift.findIndex(Boolean);
        const data: (Omit<Known, 'quantity'> & { axis?: number })[] = [
            ...sides.filter(side => given === 'operator' && !swapped.includes(side)).map(({ axis, step }) => ({ node: at(toward(axis, step)) })).filter(datum => usable[datum.node]),
            ...swapped.flatMap(({ axis, step }) => [slopeOf(axis, toward(axis, 2 * step)),
                ...swapped.filter(other => other.axis !== axis).map(other => slopeOf(axis, toward(axis, 2 * step, toward(other.axis, other.step))))]),
        ];
        const target: (typeof data)[number] = flux === 'data' || first < 0 ? { node } : slopeOf(first, toward(first, -2 * shift[first], shift.map(step => -step)));
        const all = [target, ...data];
        if (all.some(({ axis, row }) => axis !== undefined && !row)) {
            return;
        }
        const quantityOf = ({ node: other, axis }: (typeof data)[number]): Quantity => (axis !== undefined ? derivative(other, 1, axis)
            : onBlock(networks, members, centre, other, derivatives.map((orders, k) => ({ orders, coefficient: shortened(coefficients[k][other]) }))));
        const key = [members.length, ...members.flatMap(member => [frame.gap(member), ...own.map(axis => frame.places[member][axis] - frame.places[centre][axis])]),
            ...all.flatMap(({ node: other, axis }) => [members.indexOf(other), axis ?? -1, ...(axis === undefined ? coefficients.map(values => shortened(values[other])) : [])])];
        const weights = known.get(key, () => networks.weigh({ ...paired(own.map(() => members), centre), judged: first < 0, data: data.map(quantityOf), targets: [quantityOf(target)] })[0]);
        formulas[node] = formulaOf(own.flatMap(() => members), data, target, weights);
        request.onProgress(done / governed.length);
    });
    return compactForm(site, principal, formulas, (_, coefficient) => coefficient, 6);
}
