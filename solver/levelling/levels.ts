// Settles what the conditions leave free: by the file's constraints, and otherwise by a mean of zero.
import { Matrix, pseudoInverse } from 'ml-matrix';
import { field, type FieldTerm, quotedList } from '../../language/index.js';
import { addMultiple, combination } from '../algebra/arrays.js';
import { largestMagnitude } from '../algebra/sparse.js';
import type { Discrete } from '../assembly/assembler.js';
import type { State } from '../assembly/state.js';
import { withoutWeights } from '../drivers/system.js';
import { Failure, formatPoint } from '../failure.js';
import { cloudOf, pointAt } from '../geometry/vectors.js';
import { domainCells } from '../results/cells.js';
import { Evaluator, type Setting } from '../results/evaluator.js';
import { Fields } from '../results/fields.js';
import { integrate } from '../results/integrate.js';
import type { Freedom } from './freedoms.js';

const mostRounds = 30;

/** Makes each true mean zero, in place. The solves keep only a rough one so. */
export function centre({ problem, nodes }: Setting, discrete: Discrete, state: State, freedoms: readonly Freedom[]): void {
    const cells = freedoms.length > 0 ? domainCells(nodes) : [];
    for (const { field: own, level, isPartial } of freedoms) {
        const total = (values?: Float64Array, piece?: Float64Array): number => {
            const [fields, within] = [values, piece].map(all => all && new Fields(discrete, { ...state, levels: [all] }));
            return integrate(cells, points => {
                const cloud = cloudOf(points.map(({ point }) => point)), [found, marks] = [fields, within].map(one => one?.sample({ cloud }, [field(own) as FieldTerm])[0]);
                return cloud[0].map((x, i) => (found?.[i] ?? 1) * (marks?.[i] ?? 1) * (problem.axisymmetric ? x : 1));
            }, false, values ? 500 : 0).value;
        };
        if (level) {
            addMultiple(state.levels[0], -total(state.levels[0], isPartial ? level : undefined) / total(undefined, isPartial ? level : undefined), level);
        }
    }
}

/**
 * Adds as little of the modes as meets the constraints, in place.
 * @returns for each mode, whether the constraints fix it
 */
export function constrain(setting: Setting, discrete: Discrete, state: State, modes: readonly Float64Array[]): boolean[] {
    const { constraints } = setting.problem, [values] = state.levels;
    const missesAt = (trial: Float64Array, rough = false): number[] => new Evaluator(setting, { time: state.time, rough, fields: new Fields(discrete, { ...state, levels: state.levels.with(0, trial) }) }).numbers(constraints.map(({ residual }) => residual));
    const refuse = (k: number, why: string): Failure => new Failure('input', why, constraints[k].range, 'constraint');
    let isFixed = modes.map(() => false);
    for (let round = 0; round < mostRounds && constraints.length > 0; round++) {
        const misses = missesAt(values), roughly = missesAt(values, true), steps = modes.map(mode => (largestMagnitude(withoutWeights(discrete, values)) || 1) / largestMagnitude(mode) * (round === 0 ? 1 : 1e-4));
        const slopes = constraints.map(() => modes.map(() => 0)), own = missesAt(combination([2], [values]), true).map((miss, k) => Math.abs(miss - roughly[k]));
        modes.forEach((mode, j) => missesAt(combination([1, steps[j]], [values, mode]), true).forEach((miss, k) => { slopes[k][j] = miss - roughly[k]; }));
        const idle = slopes.findIndex((row, k) => !(largestMagnitude(row) > (round === 0 ? 1e-6 : 1e-10) * own[k]));
        if (idle >= 0) {
            throw refuse(idle, 'This constraint has no free constant to fix: the equations and conditions already settle what it measures. Remove it, or a condition that gives a value.');
        }
        const sizes = slopes.map(largestMagnitude), scaled = new Matrix(slopes.map((row, k) => row.map(slope => slope / sizes[k]))), undo = pseudoInverse(scaled, 1e-7), wanted = Matrix.columnVector(misses.map((miss, k) => -miss / sizes[k]));
        const shares = undo.mmul(wanted), left = scaled.mmul(shares).sub(wanted).to1DArray();
        if (largestMagnitude(left) > 1e-6 * (1 + wanted.norm())) {
            throw refuse(constraints.length - 1, 'There are more constraints than free constants, and they cannot all hold. Remove one.');
        }
        modes.forEach((mode, j) => addMultiple(values, shares.get(j, 0) * steps[j], mode));
        isFixed = undo.mmul(scaled).diag().map(share => share > 0.4);
        if (largestMagnitude(missesAt(values).map((miss, k) => miss / sizes[k])) < (round === 0 ? 1e-11 : 1e-7)) {
            return isFixed;
        }
    }
    if (constraints.length > 0) {
        throw new Failure('solve', 'No value of the free constant meets this constraint.', constraints[0].range, 'diverged');
    }
    return isFixed;
}

/** Says what was chosen for the freedoms that no constraint fixes. That of a pressure is usual, and earns no warning. */
export function tellOfLevels({ problem, nodes, warn }: Setting, { plan: { offsets } }: Discrete, loose: readonly Freedom[]): string | undefined {
    const others = loose.filter(one => one.field !== problem.flow?.pressure), names = (all: readonly Freedom[]): string => quotedList([...new Set(all.map(one => problem.fields[one.field]))], 'and');
    const piece = others.find(({ isPartial }) => isPartial), turning = others.some(({ level }) => !level) ? ', and so is its turning' : '';
    if (others.length > 0) {
        const where = piece ? ` on the piece of the domain that holds ${formatPoint(pointAt(nodes.points, piece.anchor - offsets[piece.field]), problem.dimension, nodes.domain.size)}` : '';
        warn(`No condition fixes the level of ${names(others)}${where}, so its mean is taken as zero${turning}. To choose, give it a value on some part, or write 'constraint mean(${problem.fields[others[0].field]}) = …'.`,
            (problem.unknowns.find(({ fields }) => fields.includes(others[0].field)) ?? problem.domain).range);
    }
    return loose.length > 0 ? `the mean of ${names(loose)} is taken as zero` : undefined;
}
