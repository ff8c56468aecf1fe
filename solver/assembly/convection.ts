// The terms that carry a field along, and what upwinding makes of them.
import { add, apply, axisNames, constant, differentiate, type Expr, field, type FieldTerm, fieldTerms, isConstant, laggedPartial, multiply, negate, type Orders, partial, substitute, subtract, sum, totalOrder, Uses } from '../../language/index.js';
import { along, valueOrders } from '../stencils/functionals.js';
import { type Balance, balanceOf, orderIn, type Summand, summandsOf, totalOf } from './fluxes.js';

function slopeOf(expr: Expr, own: number, orders: Orders, timeOrder = 0): Expr {
    return partial(expr, field(own, orders, timeOrder) as FieldTerm);
}

/** Some summands as those of one order in a field, and the others. */
function parted(summands: readonly Summand[], own: number, order: number): { carrying: Expr; rest: Summand[] } {
    const isCarrying = ({ term }: Summand): boolean => orderIn(term, own) === order && fieldTerms([term]).every(({ timeOrder }) => timeOrder === 0);
    const split = summands.flatMap(one => {
        const parts = summandsOf(totalOf([one]), Uses.field);
        return parts.some(isCarrying) ? parts : [one];
    });
    return { carrying: totalOf(split.filter(isCarrying)), rest: split.filter(one => !isCarrying(one)) };
}

/** For each axis, the coefficients of convection and of diffusion. Their ratio times a spacing is the cell Peclet number. */
export function transportOf(residual: Expr, own: number, dimension: number): { speed: Expr; diffusion: Expr }[] {
    const { fluxes, source } = balanceOf(residual, dimension), { carrying } = parted(source, own, 1);
    return fluxes.map((flux, axis) => ({
        speed: add(slopeOf(parted(flux, own, 0).carrying, own, valueOrders), slopeOf(carrying, own, along(axis, 1))), diffusion: slopeOf(residual, own, along(axis, 2)),
    }));
}

const lagged = (expr: Expr): Expr => substitute(expr, leaf => (leaf.kind === 'field' ? field(leaf.field, leaf.orders, leaf.timeOrder, 'lagged') : undefined));

/**
 * The balance with its convection taken from upstream. For `first_order` that is a new equation. For the others it is only the source of
 * a matrix, in which the speeds are lagged: iterating with it against the true residual is deferred correction.
 * @param onFaces fluxes are kept as fluxes; otherwise the result has only a source, for collocation
 */
export function upwinded(residual: Expr, own: number, dimension: number, kind: string, onFaces: boolean): Balance {
    const { fluxes, source } = balanceOf(residual, dimension), inertia = slopeOf(residual, own, valueOrders, 1), diffusion = slopeOf(residual, own, along(0, 2));
    const sign = !isConstant(inertia, 0) ? inertia : isConstant(diffusion, 0) ? constant(1) : negate(diffusion);
    // Only its sign counts, and the rates that it might read are not formed on faces.
    const orientation = substitute(sign, leaf => (leaf.kind === 'field' && (leaf.timeOrder > 0 || totalOrder(leaf.orders) > 1) ? constant(1) : undefined));
    const upstream = (speed: Expr, orders: Orders): Expr =>
        apply('if', apply('less', lagged(multiply(speed, orientation)), constant(0)), field(own, orders, 0, 'after'), field(own, orders, 0, 'before'));
    const speedIn = (carrying: Expr, orders: Orders): Expr => {
        const frozen = kind === 'first_order' ? constant(0) : laggedPartial(carrying, field(own, orders) as FieldTerm);
        return isConstant(frozen, 0) ? slopeOf(carrying, own, orders) : frozen;
    };
    const replaced = (carrying: Expr, speeds: [Expr, Orders][]): Summand => ({
        factor: constant(1),
        term: kind === 'explicit' ? constant(0) : kind !== 'first_order' ? sum(speeds.map(([speed, orders]) => multiply(lagged(speed), upstream(speed, orders))))
            : add(carrying, sum(speeds.map(([speed, orders]) => multiply(speed, subtract(upstream(speed, orders), field(own, orders)))))),
    });
    const inCells = parted(source, own, 1), onSides = fluxes.map(flux => parted(flux, own, 0));
    const cellSpeeds = fluxes.map((_, axis): [Expr, Orders] => [speedIn(inCells.carrying, along(axis, 1)), along(axis, 1)]);
    if (onFaces) {
        return {
            fluxes: onSides.map(({ carrying, rest }) => [...rest, replaced(carrying, [[speedIn(carrying, valueOrders), valueOrders]])]),
            source: [...inCells.rest, replaced(inCells.carrying, cellSpeeds)],
        };
    }
    const divergence = (fluxOf: (side: (typeof onSides)[number]) => Expr): Expr => sum(onSides.map((side, axis) => differentiate(fluxOf(side), axisNames[axis])));
    return { fluxes: [], source: [
        ...inCells.rest, { factor: constant(1), term: divergence(({ rest }) => totalOf(rest)) },
        replaced(add(inCells.carrying, divergence(({ carrying }) => carrying)), cellSpeeds.map(([speed, orders], axis) => [add(speed, speedIn(onSides[axis].carrying, valueOrders)), orders])),
    ] };
}
