import type { Choice, Problem } from '../../language/index.js';
import { largestMagnitude, type SparseMatrix } from '../algebra/sparse.js';
import { Assembler, derivativesIn } from '../assembly/assembler.js';
import { planRows } from '../assembly/rows.js';
import type { Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import { methods } from '../methods/index.js';
import { generateNodes, nodeChoice } from '../nodes/layouts.js';
import type { Run } from '../protocol.js';
import { lengths } from '../results/errors.js';
import { mostNodesEstimated, warnIfUnresolved } from '../results/estimate.js';
import { Evaluator, type Fields, type Setting } from '../results/evaluator.js';
import { solveSteady } from './steady.js';

export interface Solution {
    setting: Setting;
    fields: Fields;
    matrix: SparseMatrix;
    summary: Pick<Run, 'method' | 'layout' | 'nodes' | 'unknowns' | 'estimates'>;
    seconds: Omit<Run['seconds'], 'total'>;
}

/** Takes the name of the phase, and the share of the run that is done. */
export type RunProgress = (phase: string, share: number) => void;

/** One pass down the pipeline, from a checked Problem to its solution. */
export function solveProblem(problem: Problem, geometry: Geometry, method: Choice, warn: Warn, onProgress: RunProgress): Solution {
    const seconds = { nodes: 0, weights: 0, solve: 0 };
    const timed = <T>(phase: keyof typeof seconds, work: () => T): T => {
        const start = performance.now();
        const result = work();
        seconds[phase] += (performance.now() - start) / 1000;
        return result;
    };
    onProgress('Placing nodes', 0);
    const nodes = timed('nodes', () => generateNodes(problem, geometry, warn));
    const setting = { problem, geometry, nodes, warn };
    const { given } = new Evaluator(setting);
    const plan = planRows(problem, geometry, nodes, given);

    let phase = { name: 'Computing weights', from: 0.1, to: 0.3 };
    const advance = (share: number): void => onProgress(phase.name, phase.from + share * (phase.to - phase.from));
    advance(0);
    // A method that the file left out has no line, so its faults go to the nodes.
    const choice = method.implied ? { ...method, range: nodeChoice(problem).range } : method;
    const discretisation = timed('weights', () => methods[method.name].discretise(choice, { nodes, ghosted: plan.ghosted, ...derivativesIn(plan, nodes.count), warn, onProgress: advance }));

    phase = { name: 'Solving', from: 0.3, to: 0.8 };
    advance(0);
    const { state, matrix, solver } = timed('solve', () => solveSteady(problem, nodes, discretisation.owner, new Assembler(plan, nodes, discretisation, given), advance));
    const width = discretisation.owner.length;
    const byField = (all: Float64Array, count: number): Float64Array[] => problem.fields.map((_, field) => all.subarray(field * width, field * width + count));
    const values = byField(state, width);

    phase = { name: 'Estimating the error', from: 0.8, to: 0.9 };
    const sharper = problem.solve.options.estimate ?? nodes.count <= mostNodesEstimated ? discretisation.sharper() : undefined;
    // Defect correction: the residual that the solution leaves in a sharper discretisation, solved with the factors at hand.
    const errors = sharper && byField(solver.solve(new Assembler(plan, nodes, sharper, given).residual(state)), nodes.count);
    errors?.forEach((error, field) => warnIfUnresolved(setting, field, values[field].subarray(0, nodes.count), error));
    const estimates = errors && Object.fromEntries(problem.unknowns.map(({ name, fields }) => [name, { max: largestMagnitude(lengths(fields.map(field => errors[field]))) }]));

    return {
        setting, matrix, seconds,
        fields: { values, sampler: discretisation.interpolate(values) },
        summary: { method: discretisation.description, layout: nodes.description, nodes: nodes.count, unknowns: state.length, estimates },
    };
}
