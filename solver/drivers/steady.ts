import { counted, relationsOf, totalOrder } from '../../language/index.js';
import { combination, lengthOf } from '../algebra/arrays.js';
import { leastResidual } from '../algebra/gmres.js';
import { matrixProduct, rowCount, sketchOf, type SparseMatrix } from '../algebra/sparse.js';
import { Assembler } from '../assembly/assembler.js';
import { type State, steadyState } from '../assembly/state.js';
import { isLinear, termsOf } from '../assembly/structure.js';
import { Failure, formatPoint } from '../failure.js';
import { withoutJumps } from '../flow/jumps.js';
import { pointAt } from '../geometry/vectors.js';
import { addWallErrors, judgeErrors, warnOfWallLayers } from '../results/estimate.js';
import { Fields } from '../results/fields.js';
import type { Found, Job } from './job.js';
import { unlessDegenerate } from './newton.js';
import { lagsRemainder, solveNonlinear } from './nonlinear.js';
import { System } from './system.js';

export function solveSteady(job: Job): Found {
    const { setting, setting: { problem }, discrete } = job;
    const system = new System(problem, new Assembler(discrete), job.kept);
    const linear = relationsOf(problem).every(isLinear);
    const { values, summary } = linear && !lagsRemainder(job) ? { values: solveLinear(job, system), summary: {} as Found['summary'] } : solveNonlinear(job, system);
    const state = steadyState(values);
    const report = system.sweeps ? `SOR, ${counted(system.sweeps, 'sweep')}` : system.report;
    const relaxed = report && { solve: summary.solve ? `${summary.solve}; ${report} in the first` : report };
    const sharper = job.sharper();
    const errors = sharper && unlessDegenerate(() => defectCorrection(job, system, new Assembler(sharper), state));
    if (errors) {
        system.measureNoise(values);
        addWallErrors(setting, discrete, state, errors);
    } else {
        warnOfWallLayers(setting, discrete, state);
    }
    const inexact = sharper && errors && system.sizes(errors).some((size, k) => size > 100 * system.noise[k]);
    const corrected = inexact ? new Fields(sharper, steadyState(combination([1, -1], [values, errors]))) : undefined;
    return { state, corrected, matrix: system.matrix,
        summary: { ...summary, ...relaxed, factorisations: linear ? undefined : system.factorisations, estimates: errors && judgeErrors(setting, discrete, state, errors, system.noise) } };
}

/** The residual that the solution leaves in a sharper discretisation, solved with the factors at hand if they are a guide. */
function defectCorrection({ setting, discrete }: Job, system: System, sharper: Assembler, state: State): Float64Array {
    const defect = withoutJumps(setting, discrete, sharper.residual(state));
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
    job.setting.problem.fields.forEach((_, field) => field === job.setting.problem.flow?.pressure || refuseFloatingLevel(job, field, sketchOf(matrix)));
    system.factor(matrix, job.onProgress);
    return system.solve(right);
}

/** The commonest singular system: on some connected piece of the domain, every row ignores a constant added to a field. */
function refuseFloatingLevel({ setting: { problem, nodes }, discrete }: Job, field: number, matrix: SparseMatrix): void {
    const { rowStart, columns, values } = matrix;
    const [first, end] = discrete.plan.offsets.slice(field);
    const carried = new Uint8Array(end - first);
    discrete.discretisations[field].carried?.forEach(({ places }) => places.forEach(place => { carried[place] = 1; }));
    const parent = Int32Array.from({ length: end - first }, (_, i) => i);
    const rootOf = (start: number): number => {
        let i = start;
        while (parent[i] !== i) {
            i = parent[i] = parent[parent[i]];
        }
        return i;
    };
    const anchors: number[] = [];
    // Some stencils do not quite ignore a constant, so their rows would hide that no relation holds the field itself.
    const isHeld = relationsOf(problem).some(relation => termsOf(relation, field).some(term => totalOrder(term.orders) === 0));
    if (isHeld && discrete.discretisations[field].expansion) {
        return;
    }
    for (let row = 0; isHeld && row < rowCount(matrix); row++) {
        let sum = 0, magnitude = 0, root = -1;
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
            if (columns[at] >= first && columns[at] < end) {
                const other = rootOf(columns[at] - first);
                root = parent[other] = root < 0 ? other : root;
                sum += carried[columns[at] - first] ? 0 : values[at];
                magnitude += Math.abs(values[at]);
            }
        }
        if (root >= 0 && (Math.abs(sum) > 1e-13 * magnitude || (magnitude === 0 && row >= first && row < end))) {
            anchors.push(root);
        }
    }
    const anchored = new Set(anchors.map(rootOf));
    const floating = parent.findIndex((_, i) => !carried[i] && !anchored.has(rootOf(i)));
    if (floating >= 0) {
        const name = problem.fields[field];
        const piece = anchored.size > 0
            ? ` on the piece of the domain that holds ${formatPoint(pointAt(nodes.points, discrete.discretisations[field].owner[floating]), problem.dimension, nodes.domain.size)}` : '';
        const rule = problem.boundary.find(({ conditions }) => conditions.some(condition => termsOf(condition, field).length > 0));
        throw new Failure('solve', `The system is singular: only derivatives of '${name}' are prescribed${piece}, so any constant could be added to it. `
            + `Give '${name}' a value, or a Robin condition, on some part of the boundary.`, (rule ?? problem.equations[0]).range, 'singular');
    }
}
