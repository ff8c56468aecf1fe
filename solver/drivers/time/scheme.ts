import { addMultiple, combination } from '../../algebra/arrays.js';
import type { State } from '../../assembly/state.js';
import type { Adi } from './adi/adi.js';
import type { Characteristics } from './characteristics.js';
import type { Explicit } from './explicit.js';
import type { Implicit } from './implicit.js';
import type { Memory } from './memory.js';
import type { Projection } from './projection/projection.js';
import type { SpaceTime } from './space-time.js';
import type { Split } from './split.js';
import type { Taylor } from './taylor.js';

/** The solvers that a scheme may call. Each is built on first use. */
export interface Solvers {
    implicit(): Implicit;
    explicit(): Explicit;
    split(): Split;
    lagged(): Implicit;
    adi(): Adi;
    spaceTime(): SpaceTime;
    projection(): Projection;
    characteristics(): Characteristics;
    taylor(): Taylor;
    /** One for each order of Caputo derivative. */
    memories: Memory[];
}

export interface Step {
    state: State;
    /** Its estimated error. A scheme without one is judged by taking the step again in halves. */
    error?: () => Float64Array;
}

export interface StepLimit {
    length: number;
    /** What would happen in a longer one. */
    cause: string;
}

export interface Scheme {
    order: number;
    explicit: boolean;
    /** It solves along grid lines. */
    byLines?: boolean;
    /** The first state, for a scheme that never factors the whole of the equations. */
    start?(solvers: Solvers, time: number, given: Float64Array): State;
    /** The longest step that is safe from a state, where that is less than `stability` can say. */
    longest?(solvers: Solvers, state: State): StepLimit;
    /** How often the longest step may be halved to meet a tolerance, for a scheme whose estimate of the error stops falling. */
    mostHalvings?: number;
    /** In place of the usual one. */
    tolerance?: number;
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
