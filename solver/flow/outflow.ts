// What the conditions say of the flow through the boundary.
import {
    atRest, constant, divide, dot, type Expr, field, type FieldTerm, fieldTerms, type Flow, isConstant, multiply, negate, normal, partial, rewrite, sum, totalOrder, Uses, variable,
} from '../../language/index.js';
import { isLinear, linearise } from '../assembly/structure.js';
import { positionFunction } from '../expressions/known.js';
import { Failure, formatBrief } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import { cloudOf, type Vector } from '../geometry/vectors.js';
import { boundaryCells } from '../results/cells.js';
import { Evaluator, type Setting } from '../results/evaluator.js';
import { integrate } from '../results/integrate.js';

/** A share of all that crosses the boundary. */
const mostImbalance = 1e-3;

/** Whether the constraint says that volume is kept, and no more. */
export function keepsVolume({ continuity, velocity, radius }: Flow): boolean {
    // About an axis the hoop term stands beside the slopes.
    const { slopes } = linearise({ ...continuity, residual: radius ? rewrite(continuity.residual, part => (part.kind === 'operation' && part.name === 'axial' ? constant(0) : undefined)) : continuity.residual });
    return slopes.length === velocity.length && slopes.every(slope => isConstant(slope, 1)) && isConstant(atRest(continuity.residual), 0);
}

/** The outward speed on a patch, if its conditions give that. */
export function outwardSpeed({ velocity }: Flow, { domain, rules }: Geometry, patch: number): Expr | undefined {
    const values = rules[patch].flatMap(rule => rule.conditions)
        .filter(condition => isLinear(condition) && fieldTerms([condition.residual]).every(term => velocity.includes(term.field) && totalOrder(term.orders) + term.timeOrder === 0));
    const parts = values.map(({ residual }) => {
        const direction = velocity.map(own => partial(residual, field(own) as FieldTerm)), across = dot(direction, velocity.map((_, axis) => normal(axis))), share = divide(across, dot(direction, direction));
        return { covered: multiply(across, share), speed: negate(multiply(share, atRest(residual))) };
    });
    const covered = sum(parts.map(part => part.covered));
    return !(covered.uses & (Uses.time | Uses.measure)) && Math.abs(positionFunction(covered)(domain.patches[patch].sample) - 1) < 1e-9 ? sum(parts.map(({ speed }) => speed)) : undefined;
}

/** Gives a check, for any time, that what the conditions let in they also let out. */
export function balanceCheck(setting: Setting): (time: number) => void {
    const { problem: { flow, solve }, geometry, nodes } = setting, speeds = flow && keepsVolume(flow) ? geometry.rules.map((_, patch) => (geometry.domain.patches[patch].seam ? constant(0) : outwardSpeed(flow, geometry, patch))) : [undefined];
    const open = speeds.includes(undefined) ? [] : (speeds as Expr[]).flatMap((speed, patch) => (isConstant(speed, 0) ? [] : [{ speed: flow?.radius ? multiply(multiply(constant(2 * Math.PI), variable('x')), speed) : speed, patch, cells: boundaryCells(nodes, new Set([patch])) }]));
    let isKnown = open.length === 0;
    return time => {
        const evaluator = new Evaluator(setting, { time }), total = (of: (speed: number) => number, exact: boolean): number[] => open.map(({ speed, cells }) =>
            integrate(cells, spots => evaluator.at([speed], { cloud: cloudOf(spots.map(({ point }) => point)), normals: cloudOf(spots.map(spot => spot.normal as Vector)) })[0].map(of), !exact).value);
        const isOff = (exact: boolean): number[] | undefined => {
            const [inward, outward] = [-1, 1].map(sign => total(speed => Math.max(0, sign * speed), exact).reduce((a, b) => a + b));
            // A moving wall leaks by round-off.
            const floor = 1e-9 * nodes.domain.size ** (nodes.domain.dimension - 1) * fastestWall(setting, evaluator);
            return Math.abs(inward - outward) > mostImbalance * (inward + outward) + floor ? [inward, outward] : undefined;
        };
        const [inward, outward] = (isKnown ? undefined : isOff(false) && isOff(true)) ?? [];
        isKnown ||= open.every(({ speed }) => !(speed.uses & Uses.time));
        if (inward !== undefined) {
            const sizes = total(Math.abs, false), [{ range }] = geometry.rules[open[sizes.indexOf(Math.max(...sizes))].patch];
            throw new Failure(time > Number(solve.options.start ?? 0) ? 'solve' : 'input',
                `Inflow and outflow do not balance${solve.name === 'transient' ? ` at t = ${formatBrief(time)}` : ''}: ${formatBrief(inward, 4)} comes in and ${formatBrief(outward, 4)} goes out, and the fluid cannot be compressed. `
                + "Correct the speeds, or open a part with a condition such as 'nu * dn(v) - p * normal = (0, 0)'.", range, 'imbalance');
        }
    };
}

/** The largest datum of any condition on the velocity, at the middle of its patch. */
function fastestWall({ problem: { flow }, geometry: { domain, rules } }: Setting, evaluator: Evaluator): number {
    return Math.max(...rules.flatMap((own, patch) => {
        const { point, normal: outward } = domain.patches[patch].sample;
        const data = own.flatMap(rule => rule.conditions).filter(({ residual }) => fieldTerms([residual]).every(term => flow?.velocity.includes(term.field))).map(({ residual }) => atRest(residual));
        return evaluator.at(data, { cloud: cloudOf([point]), normals: cloudOf([outward]) }).map(([value]) => Math.abs(value) || 0);
    }));
}
