// The level of a pressure that no condition fixes.
import { field, type FieldTerm, type Problem } from '../../language/index.js';
import { addMultiple } from '../algebra/arrays.js';
import type { Floating } from '../algebra/floating-solver.js';
import type { Discrete } from '../assembly/assembler.js';
import { equationOf } from '../assembly/rows.js';
import type { State } from '../assembly/state.js';
import { cloudOf } from '../geometry/vectors.js';
import { domainCells } from '../results/cells.js';
import { Fields } from '../results/fields.js';
import { integrate } from '../results/integrate.js';

export function floatingOf({ flow, dimension }: Problem, { plan, nodes }: Discrete): Floating | undefined {
    const governed = flow?.floats ? equationOf(plan, flow.pressure)?.rows : undefined;
    if (!flow || !governed) {
        return undefined;
    }
    const [rows, weights] = [0, 1].map(() => new Float64Array(plan.offsets[plan.offsets.length - 1]));
    governed.forEach(row => { rows[row] = 1; });
    weights.set(nodes.spacing.map((h, node) => (h / nodes.resolution) ** dimension / 2 ** (nodes.boundary.contacts[node]?.length ?? 0)), plan.offsets[flow.pressure]);
    return { rows, weights, anchor: governed[governed.length - 1] };
}

/** Makes its true mean zero, in place. The solves keep only a rough one so. */
export function centrePressure(pressure: number, discrete: Discrete, state: State): void {
    const fields = new Fields(discrete, state), cells = domainCells(discrete.nodes), { owner, carried, expansion } = discrete.discretisations[pressure];
    const total = integrate(cells, points => fields.sample({ cloud: cloudOf(points.map(({ point }) => point)) }, [field(pressure) as FieldTerm])[0], false, 500).value;
    const level = new Float64Array(expansion?.values ?? owner.length).fill(1);
    carried?.forEach(({ places }) => places.forEach(place => { level[place] = 0; }));
    addMultiple(state.levels[0].subarray(discrete.plan.offsets[pressure]).subarray(0, level.length), -total / integrate(cells, points => new Float64Array(points.length).fill(1), false, 0).value, level);
}
