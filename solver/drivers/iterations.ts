// The slower ways to a steady nonlinear solution, for a start that Newton's method cannot use, or by request.
import { addMultiple, combination } from '../algebra/arrays.js';
import { largestMagnitude, sketchOf, type SparseMatrix, withDiagonal } from '../algebra/sparse.js';
import { structureOf } from '../assembly/structure.js';
import { type Equations, freshCorrection, isSettled, newton, unlessDegenerate } from './newton.js';
import type { System } from './system.js';

export interface IterationOptions {
    tolerance: number;
    relax: number;
    onIteration(): void;
}

const mostIterations = 500;

/**
 * Follows F(u) = (1 − s) F(start) from s = 0 to 1. From rest, that turns up the loads and the boundary
 * data; from the solution at another parameter, it moves the parameter.
 */
export function continuation(equations: Equations, start: Float64Array, options: IterationOptions): { values?: Float64Array; reached: number } {
    const imbalance = equations.residual(start);
    let [values, reached, earlier, earlierReached] = [start, 0, start, -1];
    for (let [stride, tries] = [0.25, 0]; reached < 1 && tries < 60 && stride > Math.max(1e-7, 0.004 * reached); tries++) {
        const target = Math.min(1, reached + stride);
        const onward = (target - reached) / (reached - earlierReached);
        const next = newton({ ...equations, residual: trial => addMultiple(equations.residual(trial), target - 1, imbalance) },
            combination([1 + onward, -onward], [values, earlier]),
                { ...options, relax: 1, tolerance: target < 1 ? 1e-4 : options.tolerance, mostFactorisations: 5 });
        stride = (target - reached) * (next ? 2 : 0.25);
        if (next) {
            [earlier, earlierReached, values, reached] = [values, reached, next, target];
        }
    }
    return { values: reached === 1 ? values : undefined, reached };
}

/** Repeated steps with no line search, and a matrix that need not be the Jacobian. */
export function fixedPoint(equations: Equations, start: Float64Array, { tolerance, relax, onIteration }: IterationOptions): Float64Array | undefined {
    return unlessDegenerate(() => {
        const values = start.slice();
        for (let iteration = 0; iteration < mostIterations / relax; iteration++) {
            onIteration();
            const matrix = equations.jacobian(values);
            const { matrix: last } = equations.system, { values: entries } = sketchOf(matrix);
            const unchanged = last && sketchOf(last).values.every((value, at) => value === entries[at]) && iteration % 8 > 0;
            const correction = unchanged ? equations.system.solve(equations.residual(values)) : freshCorrection(equations, matrix, values);
            if (isSettled(equations.system, values, correction, tolerance)) {
                return values;
            }
            addMultiple(values, -relax, correction);
        }
        return undefined;
    });
}

/** Backward Euler steps in a false time, longer as the changes die down, which end as Newton steps. */
export function march(equations: Equations, start: Float64Array, options: IterationOptions, mostSteps = mostIterations): Float64Array | undefined {
    const { system } = equations;
    let values = start;
    for (let [pace, steps] = [0.01, 0]; steps < mostSteps / options.relax && pace > 1e-9; steps++) {
        options.onIteration();
        const from = values;
        const correction = unlessDegenerate(() => freshCorrection(equations, withInertia(system, equations.jacobian(from), pace), from));
        const next = correction && combination([1, -options.relax], [from, correction]);
        const after = next && unlessDegenerate(() => system.solve(equations.residual(next)));
        if (!correction || !next || !after || largestMagnitude(after) > 2 * largestMagnitude(correction)) {
            pace /= 4;
            continue;
        }
        values = next;
        pace *= isSettled(system, values, correction, 0.05) ? 3 : isSettled(system, values, correction, 0.2) ? 1.3 : 1;
        if (pace > 1e4) {
            return newton(equations, values, { ...options, relax: 1, mostFactorisations: 20 });
        }
    }
    return undefined;
}

/** Adds a time derivative to each equation. A `pace` of 1 is the time that diffusion takes to cross the domain. */
function withInertia({ problem, assembler }: System, matrix: SparseMatrix, pace: number): SparseMatrix {
    const { plan, discretisations, nodes: { spacing, domain } } = assembler.discrete;
    const { orders } = structureOf(problem);
    const { rowStart, columns, values } = matrix.guide ?? matrix, inertia = new Float64Array(assembler.size);
    for (const { field, nodes, rows } of plan.groups.filter(group => !group.normals && !group.closing && orders[group.field] > 1)) {
        const diagonals = Array.from(rows, row => columns.indexOf(row, rowStart[row]));
        // A second derivative that is an unknown stands for a difference, with −2 at its middle.
        const seconds = discretisations[field].carried?.filter(carried => Math.max(...carried.orders) === 2) ?? [];
        const hidden = (i: number): number => seconds.reduce((total, { places }) => {
            const at = columns.subarray(rowStart[rows[i]], rowStart[rows[i] + 1]).indexOf(plan.offsets[field] + places[nodes[i]]);
            return at < 0 ? total : total - 2 * values[rowStart[rows[i]] + at];
        }, 0);
        const rates = diagonals.map((at, i) => (values[at] + hidden(i)) * (spacing[nodes[i]] / domain.size) ** orders[field]);
        const sign = Math.sign(rates.reduce((total, rate) => total + Math.sign(rate), 0));
        rows.forEach((row, i) => { inertia[row] = sign * Math.abs(rates[i]) / pace; });
    }
    return withDiagonal(matrix, inertia);
}
