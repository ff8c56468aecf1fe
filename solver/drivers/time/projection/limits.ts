import { constant, type Expr, type FieldTerm, type Flow, norm, partial, sum, totalOrder, withoutTerms } from '../../../../language/index.js';
import { largestMagnitude } from '../../../algebra/sparse.js';
import type { Discrete } from '../../../assembly/assembler.js';
import { atNodes } from '../../../assembly/nodal.js';
import { equationOf } from '../../../assembly/rows.js';
import type { State } from '../../../assembly/state.js';
import { formatBrief } from '../../../failure.js';
import { carriedMomentum, densityOf, forcesOf, viscosityOf } from '../../../flow/pressure.js';
import { slopeTerm } from '../../../flow/recognise.js';
import { pointAt } from '../../../geometry/vectors.js';
import type { Job } from '../../job.js';
import type { StepLimit } from '../scheme.js';

/** Past both of these, viscosity no longer damps the false currents in the lighter fluid. */
const [mostWaveReynolds, mostRatio] = [5, 30];

/** The force on fluid at rest, on a volume. */
function weightOf(flow: Flow): Expr {
    const moves = (term: FieldTerm): boolean => totalOrder(term.orders) + term.timeOrder > 0 || flow.velocity.includes(term.field);
    return norm(forcesOf(flow).map(force => withoutTerms(force, moves)));
}

/** Where the weight jumps, the stencils do not quite balance it, and what is left over drives the lighter fluid. */
export function warnOfFreeWaves({ discrete, setting: { problem, nodes, warn } }: Job, flow: Flow, state: State): void {
    const [density, viscosity, weight] = atNodes(discrete, [densityOf(flow), viscosityOf(flow), weightOf(flow)])(state);
    const reynolds = largestMagnitude(nodes.spacing.map((h, node) => h * Math.sqrt(weight[node] * density[node] * h) / viscosity[node] || 0));
    if (reynolds > mostWaveReynolds && largestMagnitude(density) > mostRatio * density.reduce((a, b) => Math.min(a, b))) {
        warn(`These fluids are too thin for the nodes: the lighter one gets false currents, which may blow up. The Reynolds number of a wave one spacing long is ${formatBrief(reynolds, 2)}, `
            + `and should be below ${mostWaveReynolds}. Use finer nodes or more viscosity.`, (problem.nodes ?? problem.solve).range);
    }
}

/** The longest safe step, for what a projection takes explicitly: convection, and the motion of an interface. */
export function stepLimits(discrete: Discrete, flow: Flow, levelSets: readonly number[]): (state: State) => StepLimit {
    const { nodes, plan } = discrete, { velocity } = flow, forces = forcesOf(flow);
    const tension = norm(forces.map(force => sum(levelSets.flatMap(own => velocity.map((_, axis) => partial(force, slopeTerm(own, axis, 2)))))));
    const hasInterface = levelSets.length > 0, read = atNodes(discrete, [densityOf(flow), viscosityOf(flow), tension, hasInterface ? weightOf(flow) : constant(0), ...carriedMomentum(flow)]), governed = equationOf(plan, velocity[0]).nodes;
    const sides = Array.from(governed, node => nodes.grid?.cellSize(pointAt(nodes.points, node)) ?? velocity.map(() => nodes.spacing[node]));
    return state => {
        const [density, viscosity, stiffness, weights, ...momenta] = read(state);
        let limit: StepLimit = { length: Infinity, cause: '' };
        governed.forEach((node, i) => {
            let [crossings, square] = [0, 0];
            momenta.forEach((own, axis) => {
                crossings += (own[node] / sides[i][axis]) ** 2;
                square += own[node] ** 2;
            });
            const convective = density[node] * Math.max(0.6 / Math.sqrt(crossings), hasInterface ? 0 : 0.6 * viscosity[node] / square || 0);
            const falling = 0.5 * Math.sqrt(nodes.spacing[node] * density[node] / weights[node]);
            const capillary = 0.5 * nodes.spacing[node] * Math.sqrt(density[node] / stiffness[node]) + 0.5 * viscosity[node] / stiffness[node];
            limit = convective < limit.length ? { length: convective, cause: 'the flow would cross too many nodes in it' } : limit;
            limit = falling < limit.length ? { length: falling, cause: 'weight would make waves on the interface grow' } : limit;
            limit = capillary < limit.length ? { length: capillary, cause: 'surface tension would make ripples grow' } : limit;
        });
        return limit;
    };
}
