import type { Neighbourhoods } from './neighbourhoods.js';
import { fallbackPlans } from './plans.js';
import { type SolvedStencil, type StencilPlan, Stencils } from './stencils.js';

/** Cardinal functions cost about as much as this many interpolants. */
const patience = 5;
/** In numbers. */
const mostKept = 2e7;

const shared = new WeakMap<Neighbourhoods, Map<string, Cardinals>>();

/** The cardinal functions of stencils that are read again and again, as in every step of a moving interface. With them an interpolant needs no solve. */
export class Cardinals {
    private readonly kept = new Map<number, SolvedStencil>();
    private readonly counted = new Set<Float64Array>();
    private readonly visits: Uint8Array;
    private stencils?: Stencils;
    private room = mostKept;

    private constructor(private readonly around: Neighbourhoods, private readonly plan: StencilPlan) {
        this.visits = new Uint8Array(around.nodes.count);
    }

    static of(around: Neighbourhoods, plan: StencilPlan): Cardinals {
        const byPlan = shared.get(around) ?? new Map<string, Cardinals>(), key = [plan.power, plan.degree, plan.size].join(), found = byPlan.get(key) ?? new Cardinals(around, plan);
        shared.set(around, byPlan.set(key, found));
        return found;
    }

    /** Counts a visit to each node, and gives the stencils of those that are kept. */
    visit(nodes: readonly number[]): (SolvedStencil | undefined)[] {
        const { around, plan, kept, counted, visits } = this, due = nodes.filter(node => visits[node] < patience && ++visits[node] === patience);
        for (let first = 0; first < due.length && this.room > 0; first += 256) {
            (this.stencils ??= new Stencils(around, plan, fallbackPlans(around.nodes, plan, 1), 'cardinal')).solve(due.slice(first, first + 256), stencil => {
                kept.set(stencil.node, { ...stencil, members: stencil.members.slice(), scale: stencil.scale.slice() });
                this.room -= stencil.members.length + (counted.has(stencil.results) ? 0 : stencil.results.length);
                counted.add(stencil.results);
            });
        }
        return nodes.map(node => kept.get(node));
    }
}

/** The coefficients of the interpolant of some values. A constant is taken out first, lest round-off give it a slope. */
export function coefficientsBy({ node, members, results }: SolvedStencil, values: Float64Array): Float64Array {
    const count = results.length / members.length, coefficients = new Float64Array(count), level = values[node];
    const rise = (k: number): number => (k < members.length ? values[members[k]] - level : 0), rowOf = (k: number): number => count * Math.min(k, members.length - 1);
    // Four members at a time, so that the coefficients are read and written less often.
    for (let k = 0; k < members.length; k += 4) {
        const a = rise(k), b = rise(k + 1), c = rise(k + 2), d = rise(k + 3), atA = rowOf(k), atB = rowOf(k + 1), atC = rowOf(k + 2), atD = rowOf(k + 3);
        for (let i = 0; i < count; i++) {
            coefficients[i] += a * results[atA + i] + b * results[atB + i] + c * results[atC + i] + d * results[atD + i];
        }
    }
    coefficients[members.length] += level;
    return coefficients;
}
