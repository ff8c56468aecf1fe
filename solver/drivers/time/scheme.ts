import { addMultiple, combination } from '../../algebra/arrays.js';
import type { State } from '../../assembly/state.js';
import { Adi } from './adi/adi.js';
import type { Explicit } from './explicit.js';
import type { Implicit } from './implicit.js';
import type { Memory } from './memory.js';
import { SpaceTime } from './space-time.js';
import { Split } from './split.js';

/** The solvers that a scheme may call. Each is built on first use. */
export interface Solvers {
    implicit(): Implicit;
    explicit(): Explicit;
    split(): Split;
    lagged(): Implicit;
    adi(): Adi;
    spaceTime(): SpaceTime;
    /** One for each order of Caputo derivative. */
    memories: Memory[];
}

export interface Step {
    state: State;
    /** Its estimated error. A scheme without one is judged by taking the step again in halves. */
    error?: () => Float64Array;
}

export interface Scheme {
    order: number;
    explicit: boolean;
    /** It solves along grid lines, and never forms the whole matrix. */
    byLines?: boolean;
    /** The largest stable product of the step and a rate of decay; absent if there is no limit. */
    stability?: number;
    /**
     * Gives nothing if a nonlinear solve fails.
     * @param past the latest state first
     */
    step(solvers: Solvers, past: readonly State[], length: number): Step | undefined;
}

/** For each level but the highest, a combination of that level, or with `shift` 1 of its rate, over the states. */
export function mixLevels(weights: readonly number[], states: readonly State[], shift: 0 | 1): Float64Array[] {
    return states[0].levels.slice(1).map((_, k) => combination(weights, states.map(({ levels }) => levels[k + shift])));
}

/** The lower levels of a state, moved on by the rates of others. */
export function advanced(from: State, weights: readonly number[], states: readonly State[]): Float64Array[] {
    return mixLevels(weights, states, 1).map((change, k) => addMultiple(change, 1, from.levels[k]));
}
