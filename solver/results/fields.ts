import type { FieldTerm } from '../../language/index.js';
import type { Discrete } from '../assembly/assembler.js';
import { levelOf, type State } from '../assembly/state.js';
import type { Points } from '../expressions/evaluate.js';
import type { Sampler } from '../methods/method.js';

/** The fields of one state, as functions of position. */
export class Fields {
    private readonly samplers = new Map<string, Sampler>();

    constructor(private readonly discrete: Discrete, readonly state: State) {}

    nodal(field: number, timeOrder = 0): Float64Array {
        return this.valuesOf(field, timeOrder).subarray(0, this.discrete.nodes.count);
    }

    sample(points: Points, terms: readonly FieldTerm[]): Float64Array[] {
        const { discretisations } = this.discrete;
        const keyOf = ({ field, timeOrder }: FieldTerm): string => `${discretisations.indexOf(discretisations[field])} ${timeOrder}`;
        const results: Float64Array[] = [];
        for (const key of new Set(terms.map(keyOf))) {
            const asked = terms.filter(term => keyOf(term) === key);
            const [{ field: first, timeOrder }] = asked;
            const fields = [...discretisations.keys()].filter(field => discretisations[field] === discretisations[first]);
            const sampler = this.samplers.get(key) ?? discretisations[first].interpolate(fields.map(field => this.valuesOf(field, timeOrder)));
            this.samplers.set(key, sampler);
            sampler.at(points, asked.map(({ field, orders }) => ({ field: fields.indexOf(field), orders })))
                .forEach((values, i) => { results[terms.indexOf(asked[i])] = values; });
        }
        return results;
    }

    private valuesOf(field: number, timeOrder: number): Float64Array {
        const { offsets } = this.discrete.plan;
        return (levelOf(this.state, timeOrder) as Float64Array).subarray(offsets[field], offsets[field + 1]);
    }
}
