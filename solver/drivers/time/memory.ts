import { operations } from '../../../language/index.js';
import { addMultiple, combination } from '../../algebra/arrays.js';
import type { State } from '../../assembly/state.js';
import type { FractionalRule } from './implicit.js';

/** Between the decay rates, in their logarithm. The kernel is then right to about 1e-8. */
const stride = 0.5;

/**
 * The L1 rule for a Caputo derivative. The kernel t^−β / Γ(1 − β) is written as a sum of decaying
 * exponentials, so the past is a few dozen running sums, not every state.
 */
export class Memory {
    private readonly level: number;
    private readonly fraction: number;
    private readonly modes: { rate: number; weight: number; sum: Float64Array }[];

    constructor(readonly order: number, size: number, private readonly start: number, private readonly span: number, shortestStep: number) {
        this.level = Math.floor(order);
        const fraction = this.fraction = order - this.level;
        const rates = Array.from({ length: Math.ceil(Math.log(3e8 * span / shortestStep) / stride) }, (_, j) => 1e-7 / span * Math.exp(j * stride));
        const weightOf = (rate: number): number => Math.sin(Math.PI * fraction) / Math.PI * stride * rate ** fraction;
        // The slower rates hardly decay within the span, and are lumped into one.
        const lumped = { rate: 1e-14 / span, weight: weightOf(rates[0]) / Math.expm1(fraction * stride) };
        this.modes = [lumped, ...rates.map(rate => ({ rate, weight: weightOf(rate) }))].map(mode => ({ ...mode, sum: new Float64Array(size) }));
    }

    rule(from: State, length: number): FractionalRule {
        const weight = length ** -this.fraction / operations.gamma(2 - this.fraction);
        const offset = combination([-weight], [from.levels[this.level]]);
        this.modes.filter(({ rate }) => rate * length < 40).forEach(mode => addMultiple(offset, mode.weight * Math.exp(-mode.rate * length), mode.sum));
        return { order: this.order, weight, offset };
    }

    remember(from: State, to: State, length: number): void {
        const change = combination([1, -1], [to.levels[this.level], from.levels[this.level]]);
        for (const { rate, sum } of this.modes) {
            const decay = Math.exp(-rate * length), share = -Math.expm1(-rate * length) / (rate * length);
            for (let i = 0; i < sum.length; i++) {
                sum[i] = decay * sum[i] + share * change[i];
            }
        }
    }

    /** Solutions start like t^β, which no step resolves, but early errors fade. This is how much one counts. */
    influence(time: number): number {
        return ((time - this.start) / this.span) ** (1 - this.fraction);
    }
}
