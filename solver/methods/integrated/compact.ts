// Three points along each axis, with the equation's operator at some of the outer ones as data (Mai-Duy and Tran-Cong, 2011).
import { type Choice, totalOrder } from '../../../language/index.js';
import { axes } from '../../geometry/vectors.js';
import { shortened } from '../local.js';
import { badChoice, type Discretisation, type Method, type Outline, type Principal, type Request } from '../method.js';
import { checkWidths } from './basis.js';
import { blockAround, isGridPoint, isLineEnd, offsetsWithin, stepped } from './blocks.js';
import { byAxes, withSplines } from './by-axes.js';
import { compactLines } from './combined.js';
import { onGrids, tooLong } from './family.js';
import { compactForm, type Formula, formulaOf, type Known, principalOf } from './formulas.js';
import { weighIntegrated } from './lone.js';
import { derivative, paired } from './networks.js';
import { axisOf, Site } from './site.js';

function check(choice: Choice, outline: Outline): void {
    const excess = choice.options.data === 'derivatives' || outline.order < 2 ? tooLong(outline) : undefined;
    checkWidths(choice);
    if (excess) {
        throw badChoice(choice, `With each derivative by itself, 'irbf_compact' ${excess}.`);
    }
    if (choice.options.stable === 'preconditioned' && choice.options.data !== 'derivatives') {
        throw badChoice(choice, "'stable: preconditioned' is for square stencils along lines. Add 'data: derivatives', or use 'stable: auto'.");
    }
}

function byOperator(site: Site, principal: Principal): Omit<Discretisation, 'description'> {
    const { request, request: { governed, nodes: { domain: { dimension } } }, choice: { options: { scheme, flux } }, lines, walls } = site;
    const { derivatives, coefficients, usable } = principal, networks = site.networks({ times: 2 }), own = axes.slice(0, dimension);
    const operatorAt = (node: number): Known => ({
        node, quantity: derivatives.flatMap((orders, k) => (axisOf(orders) < 0 ? [] : [{ node, network: axisOf(orders), order: totalOrder(orders), coefficient: shortened(coefficients[k][node]) }])),
    });
    const slopeOf = (node: number, axis: number): Known => ({ node, quantity: derivative(node, 1, axis), row: site.slopeAt(node, axis) });
    const neighbours = offsetsWithin(dimension, 1).filter(steps => steps.filter(Boolean).length === (scheme === 1 ? 1 : dimension));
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
    const principal = data === 'operator' ? principalOf(site, "Add 'data: derivatives'.") : undefined;
    // An operator of first order, known at the neighbours, says almost nothing of the values across its direction.
    return principal && totalOrder(principal.derivatives[0]) === 2 && request.inner.every(orders => totalOrder(orders) <= 2)
        ? { ...byOperator(site, principal), ...site.summary({ scheme, flux: request.ghosted.length > 0 ? flux : undefined }) }
        : { ...withSplines(site, byAxes(site, compactLines(site, false)), 4), ...site.summary({ data: 'derivatives' }) };
}

export const irbfCompact: Method = {
    ...onGrids(0.01), check, discretise, separate: true, takesCompact: true, weigh: (choice, stencil) => weighIntegrated(choice, stencil, { times: 2 }),
};
