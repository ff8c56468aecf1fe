import { counted, relationsOf } from '../../language/index.js';
import { combination, lengthOf } from '../algebra/arrays.js';
import { leastResidual } from '../algebra/gmres.js';
import { randomStream } from '../algebra/random.js';
import { matrixProduct } from '../algebra/sparse.js';
import { Assembler } from '../assembly/assembler.js';
import { type State, steadyState } from '../assembly/state.js';
import { isLinear } from '../assembly/structure.js';
import { withoutJumps } from '../flow/jumps.js';
import { checkBalance } from '../levelling/balance.js';
import type { Freedom } from '../levelling/freedoms.js';
import { centre, constrain, tellOfLevels } from '../levelling/levels.js';
import { addWallErrors, doubtOf, judgeErrors, warnOfWallLayers } from '../results/estimate.js';
import { Fields } from '../results/fields.js';
import type { Found, Job } from './job.js';
import { isSettled, unlessDegenerate } from './newton.js';
import { lagsRemainder, solveNonlinear } from './nonlinear.js';
import { System } from './system.js';

/** Of a nonlinear solve and a change of its free level, in turn. */
const mostLevellings = 30;
/** Past this, it is as likely that the sharper stencils are the worse. */
const mostGain = 3;
/** At an error of this share of a field, the sharper stencils have about half of it themselves. */
const coarseShare = 0.01;

export function solveSteady(job: Job): Found {
    const { setting, setting: { problem }, discrete } = job;
    const system = new System(problem, new Assembler(discrete), job.kept);
    const linear = relationsOf(problem).every(isLinear);
    const { values, summary } = linear && !lagsRemainder(job) ? { values: solveLinear(job, system), summary: {} as Found['summary'] } : solveNonlinear(job, system);
    const state = steadyState(values), report = system.sweeps ? `SOR, ${counted(system.sweeps, 'sweep')}` : system.report, loose = settleLevels(job, system, state, linear);
    const sharper = job.sharper(), judge = sharper && new Assembler(sharper), defect = judge && unlessDegenerate(() => withoutJumps(setting, discrete, judge.residual(state)));
    if (system.freedoms.length > 0) {
        const residual = system.assembler.residual(state);
        checkBalance(setting, system, values, residual, defect && combination([1, -1], [defect, residual]));
    }
    const solve = [summary.solve, report && summary.solve ? `${report} in the first` : report, tellOfLevels(setting, discrete, loose)].filter(Boolean).join('; ') || undefined;
    const errors = defect && unlessDegenerate(() => defectCorrection(job, system, judge, state, defect));
    const found = { state, matrix: system.matrix, summary: { ...summary, solve, factorisations: linear ? undefined : system.factorisations } };
    if (!sharper || !errors) {
        warnOfWallLayers(setting, discrete, state);
        return found;
    }
    system.measureNoise(values);
    const corrected = steadyState(combination([1, -1], [values, errors]));
    const isExact = system.sizes(errors).every((size, k) => size <= 100 * system.noise[k]), caution = isExact ? 1 : widen(job, system, judge, corrected, defect, errors);
    addWallErrors(setting, discrete, state, errors);
    return {
        ...found, corrected: new Fields(sharper, corrected), isExact, caution, doubt: doubtOf(system, values, errors, defect),
        summary: { ...found.summary, estimates: judgeErrors(setting, discrete, state, errors, system.noise, caution) },
    };
}

/** In place. Gives the freedoms that no constraint fixes. */
function settleLevels(job: Job, system: System, state: State, linear: boolean): Freedom[] {
    const { setting, discrete } = job, { freedoms } = system, [values] = state.levels;
    for (let round = 0; ; round++) {
        const before = values.slice();
        centre(setting, discrete, state, freedoms);
        const isFixed = constrain(setting, discrete, state, system.freeModes());
        // Where a coefficient depends on the level, the solution does too.
        if (linear || round === mostLevellings || freedoms.every(({ field }) => field === setting.problem.flow?.pressure) || isSettled(system, values, combination([1, -1], [values, before]), 1e-9)) {
            return freedoms.filter((_, k) => !isFixed[k]);
        }
        values.set(solveNonlinear(job, system, values.slice()).values);
    }
}

/**
 * Adds, in place, what one correction misses, and gives the factor by which that raised the largest error. Where a second correction is
 * not much smaller, the error is as fine as the nodes, and the rest of the series counts. And the defects of scattered nodes may
 * cancel by a chance that the true ones do not share, so they are tried with other signs too.
 */
function widen({ setting, discrete }: Job, system: System, judge: Assembler, corrected: State, defect: Float64Array, errors: Float64Array): number {
    const isSound = !system.sweeps && !discrete.discretisations.some(({ erratic }) => erratic), before = system.sizes(errors), scales = system.sizes(corrected.levels[0]);
    const [next, ...shuffled] = [() => withoutJumps(setting, discrete, judge.residual(corrected)), ...[1, 2].map(seed => () => withRandomSigns(defect, seed))]
        .map(make => (isSound ? unlessDegenerate(make) : undefined)).map(right => right && system.solveRoughly(right));
    const shareOf = (sizes: number[]): number => Math.max(...sizes.map((size, k) => size / Math.max(scales[k], 1e4 * system.noise[k]) || 0));
    const decay = next ? shareOf(system.sizes(next)) / shareOf(before) || 0 : 0, gain = Math.min(mostGain, (1 + shareOf(before) / coarseShare) / Math.max(0, 1 - decay));
    errors.forEach((error, i) => { errors[i] = (error < 0 ? -1 : 1) * Math.max(gain * Math.abs(error), Math.hypot(shuffled[0]?.[i] ?? 0, shuffled[1]?.[i] ?? 0) / 2); });
    return shareOf(system.sizes(errors)) / shareOf(before) || 1;
}

function withRandomSigns(values: Float64Array, seed: number): Float64Array {
    const random = randomStream(seed);
    return values.map(value => (random() < 0.5 ? -value : value));
}

/** The residual that the solution leaves in a sharper discretisation, solved with the factors at hand if they are a guide. */
function defectCorrection({ setting }: Job, system: System, sharper: Assembler, state: State, defect: Float64Array): Float64Array {
    if (system.dearness > 0 && !relationsOf(setting.problem).every(isLinear)) {
        // Such factors may date from the first guess.
        const jacobian = system.assembler.jacobian(state), rough = system.solveRoughly(defect);
        return leastResidual(vector => system.solveRoughly(matrixProduct(jacobian, vector)), rough, 0.02 * lengthOf(rough), 15);
    }
    if (system.sweeps || !system.assembler.discrete.discretisations.some(({ erratic }) => erratic)) {
        return system.solve(defect);
    }
    const own = new System(system.problem, sharper);
    own.factor(sharper.jacobian(state));
    return own.solve(defect);
}

/** One Newton step from zero. */
function solveLinear(job: Job, system: System): Float64Array {
    const rest = steadyState(new Float64Array(system.assembler.size));
    const matrix = system.assembler.jacobian(rest);
    const right = system.assembler.residual(rest).map(value => 0 - value);
    system.factor(matrix, job.onProgress);
    return system.solve(right);
}
