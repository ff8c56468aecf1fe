import { fieldTerms } from '../../../language/index.js';
import type { Discrete } from '../../assembly/assembler.js';
import type { State } from '../../assembly/state.js';

const mostPasses = 30;

/**
 * A cell's mean reads ghosts and slopes, and when those jump to meet their conditions at the start, the nodal values recoil to keep it.
 * So they are put back, and the start is made again, until they stay.
 * @param given the initial levels, which `start` reads and this changes
 */
export function keepingNodalValues({ plan: { groups, offsets }, discretisations }: Discrete, given: Float64Array[], start: () => State | undefined): State | undefined {
    const places = groups.filter(({ field, normals, closing, relation }) => !normals && !closing && discretisations[field].volume && fieldTerms([relation.residual]).some(term => term.field === field && term.timeOrder > 0))
        .flatMap(({ field, nodes }) => Array.from(nodes, node => offsets[field] + node));
    let state = start();
    for (let pass = 0, before = Infinity; state && pass < mostPasses; pass++) {
        const { levels } = state, recoil = places.reduce((largest, place) => Math.max(largest, Math.abs(levels[0][place] - given[0][place])), 0);
        if (recoil === 0 || recoil > 0.9 * before) {
            break;
        }
        before = recoil;
        given.forEach((level, k) => {
            const kept = places.map(place => level[place]);
            level.set(levels[k]);
            places.forEach((place, i) => { level[place] = kept[i]; });
        });
        state = start();
    }
    return state;
}
