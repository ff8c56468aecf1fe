// From what a sharper discretisation leaves in each row to an estimate of the error.
import { relationsOf } from '../../language/index.js';
import { lengthOf } from '../algebra/arrays.js';
import { leastResidual } from '../algebra/gmres.js';
import { randomStream } from '../algebra/random.js';
import { matrixProduct } from '../algebra/sparse.js';
import type { Assembler } from '../assembly/assembler.js';
import type { State } from '../assembly/state.js';
import { isLinear } from '../assembly/structure.js';
import { withoutJumps } from '../flow/jumps.js';
import type { Job } from './job.js';
import { unlessDegenerate } from './newton.js';
import { System } from './system.js';

/** Past this, it is as likely that the sharper stencils are the worse. */
const mostGain = 3;
/** At an error of this share of a field, the sharper stencils have about half of it themselves. */
const coarseShare = 0.01;

function isErratic({ assembler: { discrete } }: System): boolean {
    return discrete.discretisations.some(({ erratic }) => erratic);
}

/**
 * Adds, in place, what one correction misses, and gives the factor by which that raised the largest error. Where a second correction is
 * not much smaller, the error is as fine as the nodes, and the rest of the series counts. And the defects of scattered nodes may
 * cancel by a chance that the true ones do not share, so they are tried with other signs too. One such error is given as well.
 */
export function widen({ setting, discrete }: Job, system: System, judge: Assembler, corrected: State, defect: Float64Array, errors: Float64Array): { caution: number; byChance?: Float64Array } {
    const isSound = !system.sweeps && !isErratic(system), before = system.sizes(errors), scales = system.sizes(corrected.levels[0]);
    const [next, ...shuffled] = [() => withoutJumps(setting, discrete, judge.residual(corrected)), ...[1, 2].map(seed => () => withRandomSigns(defect, seed))]
        .map(make => (isSound ? unlessDegenerate(make) : undefined)).map(right => right && system.solveRoughly(right));
    const shareOf = (sizes: number[]): number => Math.max(...sizes.map((size, k) => size / Math.max(scales[k], 1e4 * system.noise[k]) || 0));
    const decay = next ? shareOf(system.sizes(next)) / shareOf(before) || 0 : 0, gain = Math.min(mostGain, (1 + shareOf(before) / coarseShare) / Math.max(0, 1 - decay));
    errors.forEach((error, i) => { errors[i] = (error < 0 ? -1 : 1) * Math.max(gain * Math.abs(error), Math.hypot(shuffled[0]?.[i] ?? 0, shuffled[1]?.[i] ?? 0) / 2); });
    return { caution: shareOf(system.sizes(errors)) / shareOf(before) || 1, byChance: shuffled[0] };
}

function withRandomSigns(values: Float64Array, seed: number): Float64Array {
    const random = randomStream(seed);
    return values.map(value => (random() < 0.5 ? -value : value));
}

/** The residual that the solution leaves in a sharper discretisation, solved with the factors at hand if they are a guide. */
export function defectCorrection({ setting }: Job, system: System, sharper: Assembler, state: State, defect: Float64Array): Float64Array {
    if (system.dearness > 0 && !relationsOf(setting.problem).every(isLinear)) {
        // Such factors may date from the first guess.
        const jacobian = system.assembler.jacobian(state), rough = system.solveRoughly(defect);
        return leastResidual(vector => system.solveRoughly(matrixProduct(jacobian, vector)), rough, 0.02 * lengthOf(rough), 15);
    }
    if (system.sweeps || !isErratic(system)) {
        return system.solve(defect);
    }
    const own = new System(system.problem, sharper);
    own.factor(sharper.jacobian(state));
    return own.solve(defect);
}
