import { isConstant } from '../../language/index.js';
import type { Discrete } from '../assembly/assembler.js';
import { transportOf } from '../assembly/convection.js';
import type { State } from '../assembly/state.js';
import { structureOf } from '../assembly/structure.js';
import { formatBrief } from '../failure.js';
import { gatherCloud, pointAt } from '../geometry/vectors.js';
import { Evaluator, type Setting } from './evaluator.js';
import { Fields } from './fields.js';

/** Past this cell Peclet number, central formulas answer a thin layer with wiggles. */
const mostPeclet = 2;
const mostSampled = 500;

/** Says so, with the remedies, if convection outweighs diffusion across a spacing in any of these fields' equations. */
export function convectionAdvice(setting: Setting, discrete: Discrete, state: State, fields: readonly number[]): string | undefined {
    const { problem, nodes, nodes: { count, grid, spacing, points } } = setting, { equations, orders } = structureOf(problem);
    const sample = Array.from({ length: Math.min(count, mostSampled) }, (_, k) => (count > mostSampled ? Math.floor((k * 0.6180339887) % 1 * count) : k));
    let worst = { peclet: mostPeclet, spacing: 0 };
    for (const field of fields.filter(one => orders[one] === 2)) {
        transportOf(equations[field].residual, field, problem.dimension).forEach(({ speed, diffusion }, axis) => {
            const [speeds, diffusions] = isConstant(speed, 0) || isConstant(diffusion, 0) ? [[], []]
                : new Evaluator(setting, { ...state, fields: new Fields(discrete, state) }).at([speed, diffusion], { cloud: gatherCloud(points, sample) });
            speeds.forEach((value, k) => {
                const h = grid?.cellSize(pointAt(points, sample[k]))[axis] ?? spacing[sample[k]], peclet = Math.abs(value * h / diffusions[k]);
                worst = peclet > worst.peclet && peclet < Infinity ? { peclet, spacing: h } : worst;
            });
        });
    }
    const smears = discrete.discretisations[fields[0]].upwind?.kind === 'first_order';
    return worst.spacing === 0 ? undefined : `Convection dominates: the cell Peclet number reaches ${formatBrief(worst.peclet, 3)}, and a layer needs it below ${mostPeclet}. `
        + `Use a spacing of ${formatBrief(worst.spacing * mostPeclet / worst.peclet, 2)} or less there, ${nodes.grid ? "by more points or 'stretch'" : "with a 'spacing' that varies"}. `
        + (smears ? "'upwind: first_order' only smears the layer." : `Or add 'upwind: first_order' to the method${nodes.grid ? '' : ', on a grid'}, for a smooth but smeared answer.`);
}
