import { type Choice, limits, type Problem } from '../../language/index.js';
import { isScalar } from '../drivers/linear.js';
import { Failure } from '../failure.js';
import type { Outline } from '../methods/method.js';

/** The most nodes are for what is lean all the way: the splines' weights, and a solver that needs no factors of ours. */
export function checkSize(problem: Problem, method: Choice, { domain, layout, count }: Outline): void {
    const { kernel, stable, support, centres, composite, form, upwind } = method.options;
    const isSpline = method.name === 'rbffd' && (kernel === undefined || (kernel as Choice).name === 'phs') && stable === 'auto' && support === 'nearest'
        && form !== 'volume' && (upwind === undefined || upwind === 'none') && centres === undefined && composite === undefined;
    const most = domain.dimension === 3 ? limits.factoredNodesInSpace : limits.factoredNodes;
    const isLean = layout.options.most !== undefined || (isSpline && (problem.solve.options.linear === 'petsc' || (isScalar(problem) && !problem.eigenvalue)));
    if (!isLean && count > most) {
        throw new Failure('solve', `Past ${most.toLocaleString('en-US')} nodes${domain.dimension === 3 ? ' in 3D' : ''}, only 'rbffd' with splines will fit in memory, for one equation of `
            + "second order or with 'solve steady(linear: petsc)'. Use fewer, with a higher degree or a spacing that is fine only where it must be.", layout.range, 'limit');
    }
}
