import type { State } from '../assembly/state.js';
import type { Solution } from '../drivers/run.js';
import { Fields } from '../results/fields.js';

/** An unknown's values at the nodes. */
export interface Column {
    name: string;
    /** The name and values of each. */
    components: { name: string; values: Float64Array }[];
}

export function columnsOf({ setting: { problem }, discrete }: Solution, state: State, suffix = ''): Column[] {
    const fields = new Fields(discrete, state);
    return problem.unknowns.map(({ name, fields: own }) => ({
        name: name + suffix,
        components: own.map(field => ({ name: name + suffix + problem.fields[field].slice(name.length), values: fields.nodal(field) })),
    }));
}

/** A transient's last state, or every mode. The first mode has the plain names. */
export function finalColumns(solution: Solution): Column[] {
    return solution.summary.eigenvalues ? (solution.frames ?? []).flatMap((mode, k) => columnsOf(solution, mode, k > 0 ? `_mode${k + 1}` : ''))
        : columnsOf(solution, solution.state);
}
