import { constant, type Expr, fieldTerms, isConstant, type Problem, totalOrder } from '../../language/index.js';
import type { Discrete } from '../assembly/assembler.js';
import { transportOf } from '../assembly/convection.js';
import type { State } from '../assembly/state.js';
import { structureOf, termsOf } from '../assembly/structure.js';
import { formatBrief } from '../failure.js';
import { gatherCloud, pointAt } from '../geometry/vectors.js';
import { Evaluator, type Setting } from './evaluator.js';
import { Fields } from './fields.js';

/** Past this cell Peclet number, central formulas answer a thin layer with wiggles. */
const mostPeclet = 2;
const mostSampled = 500;

/** Whether a field is a velocity, or the vorticity of the streamfunction that carries it. */
function carriesItself(problem: Problem, field: number, speed: Expr): boolean {
    const { equations } = structureOf(problem);
    return problem.flow?.velocity.includes(field) ?? fieldTerms([speed]).some(term => term.field !== field && totalOrder(term.orders) === 1 && termsOf(equations[term.field], field).length > 0);
}

/** Says so, with the remedies, if convection outweighs diffusion across a spacing in any of these fields' equations. */
export function convectionAdvice(setting: Setting, discrete: Discrete, state: State, fields: readonly number[], least = mostPeclet): string | undefined {
    const { problem, nodes, nodes: { count, grid, spacing, points } } = setting, { equations, orders } = structureOf(problem);
    const sample = Array.from({ length: Math.min(count, mostSampled) }, (_, k) => (count > mostSampled ? Math.floor((k * 0.6180339887) % 1 * count) : k));
    let worst = { peclet: least, spacing: 0, speed: constant(0), field: 0 };
    for (const field of fields.filter(one => orders[one] === 2)) {
        transportOf(equations[field].residual, field, problem.dimension).forEach(({ speed, diffusion }, axis) => {
            const [speeds, diffusions] = isConstant(speed, 0) || isConstant(diffusion, 0) ? [[], []]
                : new Evaluator(setting, { ...state, fields: new Fields(discrete, state) }).at([speed, diffusion], { cloud: gatherCloud(points, sample) });
            speeds.forEach((value, k) => {
                const h = grid?.cellSize(pointAt(points, sample[k]))[axis] ?? spacing[sample[k]], peclet = Math.abs(value * h / diffusions[k]);
                worst = peclet > worst.peclet && peclet < Infinity ? { peclet, spacing: h, speed, field } : worst;
            });
        });
    }
    if (worst.spacing === 0) {
        return undefined;
    }
    const [peclet, needed] = [formatBrief(worst.peclet, 3), formatBrief(worst.spacing * mostPeclet / worst.peclet, 2)], means = nodes.grid ? "by more points or 'stretch'" : "with a 'spacing' that varies";
    if (carriesItself(problem, worst.field, worst.speed)) {
        return `The Reynolds number is too high for these nodes: across one spacing it reaches ${peclet}. Use finer nodes at walls and in wakes, ${means}, or a lower Reynolds number.`;
    }
    const smears = discrete.discretisations[fields[0]].upwind?.kind === 'first_order', canUpwind = !problem.flow && problem.solve.options.scheme !== 'adi';
    return `Convection dominates: the cell Peclet number reaches ${peclet}, and a layer needs it below ${mostPeclet}. Use a spacing of ${needed} or less there, ${means}.`
        + (smears ? " 'upwind: first_order' only smears the layer." : canUpwind ? ` Or add 'upwind: first_order' to the method${nodes.grid ? '' : ', on a grid'}, for a smooth but smeared answer.` : '');
}
