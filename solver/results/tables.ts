import { relationsOf, subexpressions, tableNumbered } from '../../language/index.js';
import type { Discrete } from '../assembly/assembler.js';
import type { State } from '../assembly/state.js';
import { formatBrief } from '../failure.js';
import { Evaluator, type Setting } from './evaluator.js';
import { Fields } from './fields.js';

/** Of a table's span. */
const slack = 1e-3;

/** Past its ends a table only keeps its last value, which is seldom what was meant. */
export function warnOfTables(setting: Setting, discrete: Discrete, states: readonly State[]): void {
    const { problem, nodes, warn } = setting;
    for (const { residual, range } of relationsOf(problem)) {
        for (const [table, , place] of subexpressions([residual]).flatMap(part => (part.kind === 'operation' && part.name === 'tabulated' ? [part.operands] : []))) {
            const { places } = tableNumbered(table.kind === 'constant' ? table.value : 0), [first, last] = [places[0], places[places.length - 1]];
            const members = discrete.plan.groups.filter(({ relation }) => relation.range === range).flatMap(group => [...group.nodes]);
            const beyond = [states[0], states[states.length >> 1], states[states.length - 1]].flatMap(state => {
                const [read] = new Evaluator(setting, { ...state, fields: new Fields(discrete, state) }).at([place], { cloud: nodes.points });
                return members.map(node => read[node]).filter(value => Math.max(first - value, value - last) > slack * (last - first));
            }).sort((a, b) => Math.abs(2 * b - first - last) - Math.abs(2 * a - first - last));
            if (beyond.length > 0) {
                warn(`A table is read at ${formatBrief(beyond[0], 3)}, but its rows run only from ${formatBrief(first)} to ${formatBrief(last)}. Past them its end value is used.`, range);
            }
        }
    }
}
