// Three points along each axis, with derivatives of the second and higher orders at the outer two as data (Mai-Duy and Strunin, 2021).
import { type Choice, type Orders, totalOrder } from '../../../language/index.js';
import { combinedRows, fromRows } from '../../algebra/sparse.js';
import { unlessFailed } from '../../failure.js';
import { badChoice, type Discretisation, type LinearForm, type Method, type Request } from '../method.js';
import { borrowed } from '../splines.js';
import { checkWidths, isAsPublished } from './basis.js';
import { byAxes, type Operators, withSplines } from './by-axes.js';
import { alongLines } from './family.js';
import { type Line, lineByLine, networkRowsOn, threePoints } from './line-rows.js';
import { weighIntegrated } from './lone.js';
import { derivative, onLine, type Quantity } from './networks.js';
import { Site } from './site.js';

/** By dimension. */
const usualOrders = [10, 6, 6];

function orderOf({ options }: Choice, dimension: number, undamped = false): number {
    return options.order as number | undefined ?? (undamped ? 4 : usualOrders[dimension - 1]);
}

function lineOrderOf(choice: Choice, order: number, { undamped, warn }: Request): number {
    const lineOrder = choice.options.line_order as number | undefined ?? (undamped && !isAsPublished(choice) ? 2 : order > 8 ? 6 : order);
    if (undamped && lineOrder > 2) {
        warn("Networks of so high an order make waves grow at the ends of their lines. Add 'line_order: 2'.", choice.range);
    }
    return lineOrder;
}

/** Those that make the stencil's system square. */
function dataOrders(order: number): number[] {
    return Array.from({ length: order / 2 }, (_, k) => k + 2);
}

function check(choice: Choice): void {
    checkWidths(choice);
    if ([choice.options.order, choice.options.line_order].some(order => Number(order) % 2 === 1)) {
        throw badChoice(choice, "'order' and 'line_order' are even.");
    }
}

/** Networks along whole lines give the data. They are folded into the rows, so a linear problem needs no iteration. */
function byLines(site: Site, order: number, lineOrder: number): Operators {
    const stencils = site.networks({ times: order }), networks = site.networks({ times: lineOrder, beta: 1, prefix: 'line_' });
    const stencilAt = ({ axis, members }: Line, place: number): { known: Quantity[]; weights: number[] } => {
        const three = members.slice(place - 1, place + 2), data = dataOrders(order).flatMap(k => [derivative(three[0], k), derivative(three[2], k)]);
        const [weights] = stencils.weigh({ ...onLine(axis, three, three[1]), data, targets: [derivative(three[1], 2)], judged: true });
        return { known: [...three.map(node => derivative(node, 0)), ...data], weights };
    };
    const targetAt = (line: Line, place: number, wanted: number): Quantity => {
        if (wanted !== 2 || place === 0 || place === line.members.length - 1) {
            return derivative(line.members[place], wanted);
        }
        const { known, weights } = stencilAt(line, place);
        return known.map(([term], i) => ({ ...term, coefficient: weights[i] }));
    };
    return byAxes(site, {
        rows: lineByLine(site, networks.basis.free ? lineOrder + 2 : 3, networkRowsOn(networks, targetAt)),
        guide: threePoints(site, (line, place) => stencilAt(line, place).weights.slice(0, 3)),
    });
}

/** On an interval the equation and its derivatives give the data, and the system is tridiagonal. */
function byEquation(site: Site, order: number, forms: readonly LinearForm[]): Pick<Discretisation, 'compact'> {
    const { request: { governed }, lines, walls } = site, stencils = site.networks({ times: order });
    const operatorAt = ({ derivatives, coefficients }: LinearForm, node: number): Quantity =>
        derivatives.map(([taken], k) => ({ node, network: 0, order: taken, coefficient: coefficients[k][node] }));
    const formulas = Array.from(governed, node => {
        // A flux is read from the stencil beside the end.
        const centre = node < walls ? lines.beside(0, node, 1) ?? lines.beside(0, node, -1) ?? node : node, three = [-1, 0, 1].flatMap(step => lines.beside(0, centre, step) ?? []);
        site.checkServed(three.length < 3 ? 0 : Infinity);
        const known = forms.flatMap(form => [three[0], three[2]].map(other => ({ form, other })));
        const [weights] = stencils.weigh({
            ...onLine(0, three, centre), judged: node >= walls, data: known.map(({ form, other }) => operatorAt(form, other)),
            targets: [node < walls ? derivative(node, 1) : operatorAt(forms[0], node)],
        });
        const load = known.reduce((total, { form, other }, k) => total - weights[3 + k] * form.rest[other], node < walls ? 0 : forms[0].rest[node]);
        return { load, values: combinedRows([[1, { columns: three, values: weights }], ...(node < walls ? [[-1, site.explicit([1, 0, 0], [node])[node]] as const] : [])]) };
    });
    return { compact: { values: fromRows(governed.length, i => formulas[i].values), test: fromRows(governed.length, () => undefined), loads: formulas.map(({ load }) => load) } };
}

/** @param more added to the orders, to estimate the error */
function discretise(choice: Choice, request: Request, more = 0): Discretisation {
    const { nodes: { domain: { dimension } }, inner, rows } = request, given = orderOf(choice, dimension, request.undamped), order = given + more;
    const lineOrder = lineOrderOf(choice, given, request) + more, site = new Site(choice, request, Math.max(4, Math.min(given, 8)));
    const forms = dimension === 1 && Math.max(0, ...inner.map(totalOrder)) === 2 && choice.options.line_order === undefined ? request.linearForms(order / 2 - 1) : undefined;
    const walls = rows.filter(node => node < site.walls);
    const operators = !forms ? byLines(site, order, lineOrder) : {
        ...byEquation(site, order, forms), owner: site.around.owner,
        operator: (orders: Orders) => fromRows(request.nodes.count, node => (node < site.walls ? site.explicit(orders, walls)[node] : undefined)),
    };
    return {
        ...operators, ...site.summary({ order, line_order: forms ? undefined : lineOrder }), lagsRemainder: !forms,
        interpolate: borrowed(site.around, request, Math.min(order, dimension === 1 ? 10 : 6)).interpolate,
        sharper: () => unlessFailed(() => ((order < 6 || lineOrder < 4) && !forms ? withSplines(site, operators, 4).sharper()
            : discretise(choice, { ...request, warn: () => undefined }, more + 2))),
    };
}

export const irbfHigh: Method = {
    ...alongLines(1 / 6), check, discretise, separate: true,
    weigh(choice, stencil) {
        const times = orderOf(choice, stencil.dimension);
        return weighIntegrated(choice, stencil, { times }, { onLines: true, orders: dataOrders(times), more: { order: times } });
    },
};
