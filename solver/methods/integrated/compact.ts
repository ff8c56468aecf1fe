// Three points along each axis, with the equation's operator at some of the outer ones as data (Mai-Duy and Tran-Cong, 2011).
import { type Choice, totalOrder } from '../../../language/index.js';
import { combinedRows } from '../../algebra/sparse.js';
import { axes } from '../../geometry/vectors.js';
import { everyNode } from '../../nodes/node-set.js';
import { atNode, nodalDerivative } from '../compact.js';
import { shortened } from '../local.js';
import { badChoice, type Discretisation, isVolume, type Method, type Outline, type Principal, type Request, solvablePrincipal } from '../method.js';
import { checkWidths } from './basis.js';
import { blockAround, isGridPoint, isLineEnd, offsetsWithin, stepped } from './blocks.js';
import { byAxes, ownersWith, withSplines } from './by-axes.js';
import { byStencils, keepsOwnFaces, networksFor, shareOf } from './cells.js';
import { compactLines, compactRelations } from './combined.js';
import { onGrids, tooLong } from './family.js';
import { compactForm, type Formula, formulaOf, type Known, matricesOf } from './formulas.js';
import { weighIntegrated } from './lone.js';
import { derivative, paired } from './networks.js';
import { axisOf, Site } from './site.js';

function check(choice: Choice, outline: Outline): void {
    const excess = choice.options.data === 'derivatives' || outline.order < 2 ? tooLong(outline) : undefined;
    checkWidths(choice);
    if (excess) {
        throw badChoice(choice, `With each derivative by itself, 'irbf_compact' ${excess}.`);
    }
    if (isVolume(choice) && outline.explicit && choice.options.data === 'operator') {
        throw badChoice(choice, "These control volumes hold the equation among their data, and so need an implicit scheme. Use 'scheme: auto', or add 'data: derivatives'.");
    }
    if (choice.options.stable === 'preconditioned' && choice.options.data !== 'derivatives') {
        throw badChoice(choice, "'stable: preconditioned' is for square stencils along lines. Add 'data: derivatives', or use 'stable: auto'.");
    }
}

function operatorOf({ derivatives, coefficients }: Principal, node: number): Known {
    return { node, quantity: derivatives.flatMap((orders, k) => (axisOf(orders) < 0 ? [] : [{ node, network: axisOf(orders), order: totalOrder(orders), coefficient: shortened(coefficients[k][node]) }])) };
}

/** The steps to the nodes at which the operator is a datum. */
function neighboursOf({ choice, request: { nodes: { domain: { dimension } } } }: Site): number[][] {
    return offsetsWithin(dimension, 1).filter(steps => steps.filter(Boolean).length === (choice.options.scheme === 1 ? 1 : dimension));
}

/** The same stencils, read on the faces of a cell (Hoang-Trieu and others, 2013). The operator at each node is an unknown, so that a flux may be any function of what is read. */
function byVolumes(site: Site, principal: Principal): Omit<Discretisation, 'description'> {
    const { request: { nodes, nodes: { domain: { dimension } } }, lines, around, walls } = site, { derivatives, usable } = principal;
    const networks = site.networks({ times: 2 }), own = axes.slice(0, dimension), neighbours = neighboursOf(site), carried = nodalDerivative(nodes, derivatives[0], around.count);
    // A half cell is read by the stencil of the node inside it.
    const hostOf = (node: number): number => (node >= walls ? node
        : stepped(site, node, own.map(axis => Number(lines.beside(axis, node, -1) === undefined) - Number(lines.beside(axis, node, 1) === undefined))) ?? node);
    const read = byStencils((node, asks) => {
        const members = blockAround(site, node, own.map(() => [-1, 1])), columns = members.flat(), served = asks.filter(ask => !ask.plain && networksFor(ask).length > 0);
        if (served.length === 0 || own.some(axis => isLineEnd(site, axis, node)) || (dimension > 2 && members.some(list => list.length < 27))) {
            return [];
        }
        const data = neighbours.flatMap(steps => stepped(site, node, steps) ?? []).filter(other => usable[other] && members.every(list => list.includes(other)));
        const [, ...weights] = networks.weigh({
            ...paired(members, node), judged: true, data: data.map(other => operatorOf(principal, other).quantity),
            targets: [operatorOf(principal, node).quantity, ...served.map(ask => networksFor(ask).flatMap(network => shareOf(site, ask, network)))],
        });
        const places = [...columns, ...data.map(other => carried.places[other])], scales = [...columns.map(() => 1), ...data.map(other => carried.scales[other])];
        return asks.map(ask => (served.includes(ask) ? { columns: places, values: weights[served.indexOf(ask)].map((weight, i) => weight / scales[i]) } : undefined));
    }, hostOf);
    const every = everyNode(nodes), formulas = Array.from(every, node => ({ values: atNode(carried.places[node]), test: usable[node] ? atNode(node, carried.scales[node]) : combinedRows([]) }));
    const { values, test } = matricesOf(site, principal, formulas, (k, coefficient) => (axisOf(derivatives[k]) < 0 ? coefficient : 0));
    const operators = { carried: [carried], owner: ownersWith(site, [carried]), closing: { places: carried.places, matrix: values, test }, operator: site.explicitOperators() };
    return { ...withSplines(site, operators, 4), cells: { read, quadrature: 3, ownFaces: keepsOwnFaces(site) } };
}

function byOperator(site: Site, principal: Principal): Omit<Discretisation, 'description'> {
    const { request, request: { governed, nodes: { domain: { dimension } } }, choice: { options: { flux } }, lines, walls } = site;
    const { usable } = principal, networks = site.networks({ times: 2 }), own = axes.slice(0, dimension), neighbours = neighboursOf(site);
    const operatorAt = (node: number): Known => operatorOf(principal, node);
    const slopeOf = (node: number, axis: number): Known => ({ node, quantity: derivative(node, 1, axis), row: site.slopeAt(node, axis) });
    const formulas: (Formula | undefined)[] = new Array(request.nodes.count), holds = new Set(governed.filter(node => node < walls));
    governed.filter(node => node >= walls).forEach((node, done) => {
        const sides = own.flatMap(axis => [-1, 1].map(step => ({ axis, step, other: lines.beside(axis, node, step) as number })));
        if (sides.some(({ other }) => other === undefined)) {
            return;
        }
        const members = blockAround(site, node, own.map(() => [-1, 1])), fluxes = sides.filter(({ axis, other }) => holds.has(other) && !site.isStranded(other) && isGridPoint(site, other)
            && isLineEnd(site, axis, other) && site.slopeAt(other, axis)), swapped = flux === 'data' ? fluxes : [];
        const data = [
            ...neighbours.filter(steps => !swapped.some(({ axis, step }) => steps[axis] === step)).flatMap(steps => stepped(site, node, steps) ?? [])
                .filter(other => usable[other] && members.every(list => list.includes(other))).map(operatorAt),
            ...swapped.map(({ other, axis }) => slopeOf(other, axis)),
        ];
        const targets = [operatorAt(node), ...fluxes.map(({ other, axis }) => (flux === 'data' ? operatorAt(other) : slopeOf(other, axis)))];
        networks.weigh({ ...paired(members, node), judged: true, data: data.map(({ quantity }) => quantity), targets: targets.map(({ quantity }) => quantity) })
            .forEach((weights, k) => { formulas[targets[k].node] = formulaOf(members.flat(), data, targets[k], weights); });
        request.onProgress(done / governed.length);
    });
    return compactForm(site, principal, formulas, (orders, coefficient) => (axisOf(orders) < 0 ? 0 : coefficient), 4);
}

function discretise(choice: Choice, request: Request): Discretisation {
    const site = new Site(choice, request), { scheme, flux, data } = choice.options;
    const principal = data === 'operator' ? solvablePrincipal(choice, request, "Add 'data: derivatives'.") : undefined;
    // An operator of first order, known at the neighbours, says almost nothing of the values across its direction.
    if (!principal || totalOrder(principal.derivatives[0]) !== 2 || request.inner.some(orders => totalOrder(orders) > 2)) {
        return { ...withSplines(site, byAxes(site, compactLines(site, false)), 4), ...site.summary({ data: 'derivatives' }) };
    }
    return site.hasCells ? { ...byVolumes(site, principal), ...site.summary({ scheme, faces: keepsOwnFaces(site) ? 'own' : 'shared' }) }
        : { ...byOperator(site, principal), ...site.summary({ scheme, flux: request.ghosted.length > 0 ? flux : undefined }) };
}

export const irbfCompact: Method = {
    ...onGrids(0.01), check, discretise, separate: true, takesCompact: true, testsOperator: true,
    relations: (choice, request) => compactRelations(choice, request, false), weigh: (choice, stencil) => weighIntegrated(choice, stencil, { times: 2 }),
};
