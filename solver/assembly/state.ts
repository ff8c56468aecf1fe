/** The unknowns at one moment. Each array holds the values of every field in turn. */
export interface State {
    /** The values, then their derivatives in time. */
    levels: Float64Array[];
    /** Caputo derivatives, by their order. */
    fractional?: ReadonlyMap<number, Float64Array>;
    time: number;
    eigenvalue?: number;
}

export function steadyState(values: Float64Array): State {
    return { levels: [values], time: 0 };
}

/** Nothing for a derivative that the equations do not have, and so was never formed. */
export function levelOf({ levels, fractional }: State, timeOrder: number): Float64Array | undefined {
    return Number.isInteger(timeOrder) ? levels[timeOrder] : fractional?.get(timeOrder);
}
