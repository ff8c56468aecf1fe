// The stencils of 3 and 9 nodes, whose unknowns are the values and the slopes.
import { type Orders, totalOrder } from '../../../language/index.js';
import { combinedRows, type SparseMatrix } from '../../algebra/sparse.js';
import { axes } from '../../geometry/vectors.js';
import { everyNode } from '../../nodes/node-set.js';
import { along, laplacianTerms } from '../../stencils/functionals.js';
import { atNode, carriedOperator, closingRow, nodalDerivative, onCarried } from '../compact.js';
import { shortened } from '../local.js';
import type { Discretisation, Principal } from '../method.js';
import { offsetsWithin, stepped } from './blocks.js';
import { ownersWith } from './by-axes.js';
import { compactForm, type Formula, formulaOf, type Known, matricesOf } from './formulas.js';
import { derivative, onLine, paired, type Quantity } from './networks.js';
import { axisOf, Site } from './site.js';

/** The equation's formula at a node, and those of its slopes. */
type Stencil = (node: number, members: number[], slopes: Known[], own: Known[]) => Formula[];

function threeNodes(site: Site, { derivatives, coefficients, usable }: Principal): Stencil {
    const networks = site.networks({ times: 4 });
    const operatorAt = (node: number): Known => ({ node, quantity: derivatives.map(([order], k) => ({ node, network: 0, order, coefficient: shortened(coefficients[k][node]) })) });
    return (node, members, slopes, own) => {
        const data = [...slopes, ...members.filter(other => site.choice.options.data === 'operator' && other !== node && usable[other]).map(operatorAt)], targets = [operatorAt(node), ...own];
        return networks.weigh({ ...onLine(0, members, node), judged: true, data: data.map(({ quantity }) => quantity), targets: targets.map(({ quantity }) => quantity) })
            .map((weights, k) => formulaOf(members, data, targets[k], weights));
    };
}

/** An outer stencil takes the Laplacian of Laplacians at the nine nodes, which an inner one gives. */
function nineNodes(site: Site, { usable }: Principal): Stencil {
    const networks = site.networks({ times: 2 });
    const laplacian = (node: number, coefficient = 1): Quantity => [0, 1].map(network => ({ node, network, order: 2, coefficient }));
    return (node, members, slopes, own) => {
        const corners = [0, 2, 6, 8].map(place => members[place]).filter(other => site.choice.options.data === 'operator' && usable[other]), pose = paired([members, members], node);
        const [outer] = networks.weigh({ ...pose, judged: true, data: corners.map(other => laplacian(other)), targets: [laplacian(node)] });
        const twice = members.flatMap((member, i) => laplacian(member, outer[i] + outer[9 + i]));
        const [whole, ...others] = networks.weigh({ ...pose, data: slopes.map(({ quantity }) => quantity), targets: [twice, ...own.map(({ quantity }) => quantity)] });
        return [
            formulaOf([...members, ...members], [...slopes, ...corners.map(other => ({ node: other }))], { node }, [...whole, ...outer.slice(18)]),
            ...others.map((weights, k) => formulaOf([...members, ...members], slopes, own[k], weights)),
        ];
    };
}

export function withSlopes(site: Site, principal: Principal): Omit<Discretisation, 'description'> {
    const { request, request: { governed, nodes, nodes: { domain: { dimension } } }, around, walls } = site, offsets = offsetsWithin(dimension, 1);
    const carried = axes.slice(0, dimension).map(axis => nodalDerivative(nodes, along(axis, 1), around.count + axis * nodes.count));
    const slopeOf = (node: number, axis: number): Known => ({ node, quantity: derivative(node, 1, axis), row: onCarried(carried[axis], atNode(node)) });
    const stencil = (dimension === 1 ? threeNodes : nineNodes)(site, principal), found: (Formula[] | undefined)[] = new Array(nodes.count);
    governed.filter(node => node >= walls).forEach((node, done) => {
        const members = offsets.flatMap(steps => stepped(site, node, steps) ?? []);
        found[node] = members.length < offsets.length ? undefined : stencil(node, members,
            carried.flatMap((_, axis) => [-1, 1].map(step => slopeOf(site.lines.beside(axis, node, step) as number, axis))), carried.map((_, axis) => slopeOf(node, axis)));
        request.onProgress(done / governed.length);
    });
    const every = [...everyNode(nodes)], closing = carried.flatMap((one, axis) => {
        const explicit = site.explicit(one.orders, every.filter(node => !found[node]));
        return every.map(node => found[node]?.[1 + axis] ?? { values: closingRow(one, node, { values: explicit[node] }), test: combinedRows([]) });
    });
    const { values, test } = matricesOf(site, principal, closing, () => 0), operators = carried.map(carriedOperator);
    const twice = laplacianTerms(dimension, 2), taken = (orders: Orders, coefficient: number): number =>
        (dimension === 1 ? coefficient : twice.find(term => term.orders.join() === orders.join())?.coefficient ?? 0);
    return compactForm(site, dimension === 1 ? principal : including(principal, twice.map(({ orders }) => orders)), found.map(formulas => formulas?.[0]), taken, 6, {
        carried, owner: ownersWith(site, carried), closing: { places: Int32Array.from(carried.flatMap(({ places }) => [...places])), matrix: values, test },
        operator: orders => (totalOrder(orders) === 1 ? operators[axisOf(orders)] : undefined) as SparseMatrix,
    });
}

/** The same, with a zero coefficient for each of these derivatives that it lacks. */
function including(principal: Principal, wanted: readonly Orders[]): Principal {
    const { derivatives, coefficients } = principal, missing = wanted.filter(orders => !derivatives.some(one => one.join() === orders.join()));
    return { ...principal, derivatives: [...derivatives, ...missing], coefficients: [...coefficients, ...missing.map(() => new Float64Array(coefficients[0].length))] };
}
