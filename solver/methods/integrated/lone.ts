// One integrated stencil, for `rbf stencil`.
import { type Choice, type Option, totalOrder } from '../../../language/index.js';
import { zeroes } from '../../algebra/arrays.js';
import { doubles } from '../../algebra/precision/arithmetic.js';
import { axes, distance, moved, type Vector } from '../../geometry/vectors.js';
import { along, derivativeAt, type Functional, orderAmong, origin, valueAt } from '../../stencils/functionals.js';
import { badChoice, type LoneStencil, type LoneWeights, spelled } from '../method.js';
import { basisOf, checkWidths, type Habit, spelledBasis } from './basis.js';
import { onBlock } from './biharmonic-wide.js';
import { derivative, Networks, onLine, paired } from './networks.js';
import { axisOf } from './site.js';

interface Shape {
    /** Each derivative comes from the points on its own line through the target. */
    onLines?: boolean;
    /** The derivatives along that line that are data at its other points. */
    orders?: readonly number[];
    more?: Record<string, Option | undefined>;
}

/** With no domain to give a unit, it is 1. */
export function weighIntegrated(choice: Choice, { dimension, points, compact, target, warn }: LoneStencil, habit: Habit, { onLines, orders = [], more }: Shape = {}): LoneWeights {
    checkWidths(choice);
    const unit = Number(choice.options.unit ?? 1), all = [...points, ...compact.map(({ point }) => point), origin], centre = all.length - 1, own = axes.slice(0, dimension);
    const places = all.map(point => moved(origin, point, 1 / unit)), members = [...points.keys()], basis = basisOf(choice, unit, habit);
    const gaps = places.map(place => Math.min(...members.map(other => distance(place, places[other]) || Infinity)));
    const networks = new Networks({ dimension, unit, places, gap: node => gaps[node], step: span => span / unit, where: () => '' }, basis, choice.range);
    const terms = [target, ...compact].flatMap(one => one.terms), isOnLine = (axis: number, a: Vector, b: Vector): boolean => own.every(other => other === axis || a[other] === b[other]);
    if (orderAmong([target]) > habit.times || terms.some(({ orders: taken }) => totalOrder(taken) > 0 && axisOf(taken) < 0 && (onLines || dimension > 2))) {
        throw badChoice(choice, `One stencil of '${choice.name}' gives derivatives of up to order ${habit.times}${onLines || dimension > 2 ? ' along one axis' : ''}. In a problem, others are taken of those.`);
    }
    const data: Functional[] = [...points.map(valueAt), ...compact], weights = zeroes(data.length);
    const taken = own.filter(axis => terms.some(term => term.orders[axis] > 0));
    if (points.length < 2 || taken.some(axis => (onLines || !basis.nested) && [origin, ...compact.map(({ point }) => point)].some(at => points.filter(point => isOnLine(axis, point, at)).length < 3))) {
        throw badChoice(choice, `'${choice.name}' needs three points or more on each grid line through the target${compact.length > 0 ? ' and the compact points' : ''}. For other points use 'rbffd'.`);
    }
    const lines = onLines ? taken : [];
    for (const axis of lines) {
        const line = members.filter(member => isOnLine(axis, points[member], origin)), outer = line.filter(member => points[member][axis] !== 0);
        const known = orders.flatMap(order => outer.map(member => ({ member, order })));
        const [found] = networks.weigh({
            ...onLine(axis, line, centre), data: known.map(({ member, order }) => derivative(member, order)),
            targets: [target.terms.filter(term => term.orders[axis] > 0 || (totalOrder(term.orders) === 0 && axis === lines[0]))
                .map(term => ({ node: centre, network: 0, order: term.orders[axis], coefficient: term.coefficient }))],
        });
        line.forEach((member, i) => { weights[member] += found[i]; });
        weights.push(...found.slice(line.length));
        data.push(...known.map(({ member, order }) => derivativeAt(points[member], along(axis, order))));
    }
    if (lines.length === 0) {
        const [found] = networks.weigh({
            ...paired(own.map(() => members), centre), targets: [onBlock(networks, members, centre, centre, target.terms)],
            data: compact.map((datum, k) => onBlock(networks, members, centre, points.length + k, datum.terms)),
        });
        found.forEach((weight, i) => { weights[i < dimension * points.length ? i % points.length : i - (dimension - 1) * points.length] += weight; });
    }
    networks.review(warn);
    const { bits, error } = networks.worst, arithmetic = bits > doubles.bits ? 'extended' : 'direct';
    return {
        description: spelled(choice.name, { ...more, ...spelledBasis(basis, unit), unit: choice.options.unit, stable: arithmetic }),
        takesDerivatives: true, data, weights, arithmetic, bits, condition: Math.max(1, error * 2 ** Math.min(bits, 1000) / 4),
    };
}
