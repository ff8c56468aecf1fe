import { type Choice, divide, type Expr, fieldTerms, partial, totalOrder } from '../../language/index.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { normalCoefficients } from '../assembly/conditions.js';
import type { RowPlan } from '../assembly/rows.js';
import { isLinear, orderOf } from '../assembly/structure.js';
import type { OtherLeaves } from '../expressions/evaluate.js';
import { Failure, formatPoint } from '../failure.js';
import { axes, cloudOf, type Cloud, distance, vectorBy } from '../geometry/vectors.js';
import { isVolume } from '../methods/method.js';
import { wallsAt } from '../nodes/node-set.js';
import type { Setting } from '../results/evaluator.js';

/** Transport of a single field needs a condition wherever the flow comes in. Without one it would solve, and mean nothing. A level set keeps its values there. */
export function withInflowChecked({ problem, nodes, nodes: { domain, boundary } }: Setting, plan: RowPlan, given: OtherLeaves): RowPlan {
    const [equation] = problem.equations;
    const rate = fieldTerms([equation.residual]).find(term => term.timeOrder === 1 && totalOrder(term.orders) === 0);
    if (problem.fields.length > 1 || !rate || orderOf(equation) !== 1 || !isLinear(equation)) {
        return plan;
    }
    const free = [...plan.groups[0].nodes].filter(node => node < boundary.points.length && boundary.contacts[node].some(({ twin }) => twin === undefined));
    const at = { cloud: cloudOf(free.map(node => boundary.points[node])), normals: cloudOf(free.map(node => wallsAt(nodes, node)[0].normal)) };
    const speedsAlong = (normals: Cloud): Float64Array =>
        normalCoefficients({ ...equation, residual: divide(equation.residual, partial(equation.residual, rate)) }, 1, { ...at, normals }, domain, given)[0];
    // Flow that runs along the wall crosses it by round-off, which only its whole speed can tell.
    const outflow = speedsAlong(at.normals), fastest = Math.max(...axes.map(axis => largestMagnitude(speedsAlong(cloudOf(free.map(() => vectorBy(other => Number(other === axis))))))));
    const inlets = new Set(free.filter((_, k) => outflow[k] < -1e-9 * fastest - 1e-14 * domain.size / Number(problem.solve.options.until))), [inlet] = inlets;
    if (inlets.size > 0 && !problem.unknowns[0].isLevelSet) {
        throw new Failure('input',
            `'${problem.fields[0]}' flows in at ${formatPoint(boundary.points[inlet], domain.dimension, domain.size)}, where it has no boundary condition. Give its value there.`, equation.range, 'missing-condition');
    }
    const [governed, ...others] = plan.groups, [held, left] = [true, false].map(wanted => governed.nodes.filter(node => inlets.has(node) === wanted));
    return inlets.size === 0 ? plan
        : { ...plan, groups: [{ ...governed, nodes: left, rows: left }, ...others, { field: 0, nodes: held, rows: held, relation: { ...equation, residual: rate as Expr }, closing: true }] };
}

/** Pieces that touch at a point share its node, which is harmless only if a value is given there. */
export function warnOfPinch({ problem, nodes: { domain, boundary }, warn }: Setting, { ghosted }: RowPlan): void {
    const pinch = domain.dimension === 2 ? ghosted.flat().find(node => boundary.contacts[node].filter(({ twin }) => twin === undefined).length > 2) : undefined;
    if (pinch !== undefined) {
        warn(`The domain narrows to a point at ${formatPoint(boundary.points[pinch], 2, domain.size)}. Nothing should flow through it, but here something may. Part the shapes, or overlap them.`, problem.domain.range);
    }
}

/** A grid is not graded toward a re-entrant corner. Between two fluxes collocation leaks there, and in a transient the loss adds up unseen. */
export function warnOfLeak({ problem, nodes: { domain, boundary, grid }, warn }: Setting, { ghosted }: RowPlan, method: Choice): void {
    const corners = domain.dimension === 2 && grid && problem.solve.name === 'transient' && !problem.flow && !isVolume(method) ? domain.corners.filter(({ angle, incoming }) => angle > Math.PI + 0.5 && domain.patches[incoming].twin === undefined) : [];
    const isOpen = (node: number): boolean => problem.fields.some((_, field) => ghosted[field].includes(node));
    const leak = corners.find(({ point }) => boundary.points.some((other, node) => distance(other, point) <= domain.tolerance && isOpen(node)));
    if (leak) {
        warn(`At the inner corner ${formatPoint(leak.point, 2, domain.size)}, collocation on a grid does not keep the flux that is given, and totals may drift by a tenth or more. `
            + "Use scattered nodes, which are graded there, or 'form: volume'.", (problem.nodes ?? method).range);
    }
}
