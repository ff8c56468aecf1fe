import { relationsOf, subexpressions, Uses, type Problem } from '../../../language/index.js';
import { scalarFunction } from '../../expressions/compile.js';
import { thresholdOf } from '../../geometry/boundary.js';
import { evenly, roots } from '../../geometry/roots.js';

/** The times at which a test of time alone, such as `t < 2`, changes its answer. */
export function switchTimes(problem: Problem): number[] {
    const { start, until } = problem.solve.options as Record<string, number>;
    const gaps = subexpressions(relationsOf(problem).map(({ residual }) => residual)).flatMap(thresholdOf).filter(gap => gap.uses === Uses.time);
    return gaps.flatMap(gap => roots(scalarFunction<number>(gap, () => time => time), evenly(start, until, 4093), 0))
        .sort((a, b) => a - b).filter((time, k, all) => !(time - all[k - 1] < 1e-10 * (until - start)));
}

/** A step with one switch in it shows an error, but one with two may look like no switch at all. */
export function hidesPulse(switches: readonly number[], time: number, length: number): boolean {
    const next = switches.findIndex(at => at >= time);
    return next >= 0 && switches[next + 1] <= time + length;
}
