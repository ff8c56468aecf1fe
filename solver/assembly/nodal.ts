import { type Expr, fieldKey, totalOrder } from '../../language/index.js';
import { matrixProduct } from '../algebra/sparse.js';
import { compile } from '../expressions/compile.js';
import { evaluatePlainly } from '../expressions/evaluate.js';
import type { Discrete } from './assembler.js';
import { levelOf, type State } from './state.js';

/** Evaluates at every node by the method's own operators. Where the rows read no derivative, that is zero. */
export function atNodes({ nodes, plan: { offsets }, discretisations, givenAt }: Discrete, exprs: readonly Expr[]): (state: State) => Float64Array[] {
    const program = compile(exprs);
    return state => {
        const given = givenAt(state), known = new Map<string, Float64Array>();
        return evaluatePlainly(program, { cloud: nodes.points, spacing: nodes.spacing }, leaf => {
            if (leaf.kind !== 'field') {
                return given(leaf);
            }
            const values = (levelOf(state, leaf.timeOrder) as Float64Array).subarray(offsets[leaf.field], offsets[leaf.field + 1]), key = fieldKey(leaf);
            return totalOrder(leaf.orders) === 0 ? values : known.get(key) ?? known.set(key, matrixProduct(discretisations[leaf.field].operator(leaf.orders), values)).get(key) as Float64Array;
        });
    };
}

/** Whether a field's values are those at its nodes and ghosts and no more, so that they can be set one by one. */
export function isPlain({ nodes, plan, discretisations }: Discrete, field: number): boolean {
    return discretisations[field].owner.length === nodes.count + plan.ghosted[field].length;
}
