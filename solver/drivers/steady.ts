import { counted, relationsOf } from '../../language/index.js';
import { combination } from '../algebra/arrays.js';
import { Assembler } from '../assembly/assembler.js';
import { type State, steadyState } from '../assembly/state.js';
import { isLinear } from '../assembly/structure.js';
import { withoutJumps } from '../flow/jumps.js';
import { checkBalance } from '../levelling/balance.js';
import type { Freedom } from '../levelling/freedoms.js';
import { centre, constrain, tellOfLevels } from '../levelling/levels.js';
import { addWallErrors, doubtOf, judgeErrors, warnOfWallLayers } from '../results/estimate.js';
import { Fields } from '../results/fields.js';
import { defectCorrection, widen } from './defects.js';
import type { Found, Job } from './job.js';
import { isSettled, unlessDegenerate } from './newton.js';
import { lagsRemainder, solveNonlinear } from './nonlinear.js';
import { System } from './system.js';

/** Of a nonlinear solve and a change of its free level, in turn. */
const mostLevellings = 30;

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
    const isExact = system.sizes(errors).every((size, k) => size <= 100 * system.noise[k]);
    const { caution = 1, byChance } = isExact ? {} : widen(job, system, judge, corrected, defect, errors);
    addWallErrors(setting, discrete, state, errors);
    return {
        ...found, corrected: new Fields(sharper, corrected), isExact, caution,
        disturbed: byChance && new Fields(discrete, steadyState(combination([1, -1], [values, byChance]))), doubt: doubtOf(system, values, errors, defect),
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

/** One Newton step from zero. */
function solveLinear(job: Job, system: System): Float64Array {
    const rest = steadyState(new Float64Array(system.assembler.size));
    const matrix = system.assembler.jacobian(rest);
    const right = system.assembler.residual(rest).map(value => 0 - value);
    system.factor(matrix, job.onProgress);
    return system.solve(right);
}
