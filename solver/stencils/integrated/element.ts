// The element of two nodes (An-Vo, 2013). Its second derivative is a sum of two multiquadrics, centred at its ends.
import { gaussRule } from '../../geometry/gauss.js';

/** The weights of the two values and then of the two slopes. */
export type ElementWeights = [number, number, number, number];

/** On 0..1. Its functions are the sum and the difference of the two kernels, scaled, which stay apart however flat they are. */
export class UnitElement {
    /** With no slope given at 0, that slope is the one at 1, less this times the amount by which the value at 0 lies above the tangent at 1. */
    readonly bend: number;
    private readonly rule: { points: number[]; weights: number[] };
    private readonly known = new Map<number, ElementWeights[]>();
    private ends?: number[][];

    constructor(private readonly beta: number) {
        const { points, weights } = gaussRule(16), panels = Math.ceil(1 / beta), all = Array.from({ length: panels }, (_, k) => k);
        this.rule = { points: all.flatMap(k => points.map(point => (k + point) / panels)), weights: all.flatMap(() => weights.map(weight => weight / panels)) };
        const [areas, moments] = [0, 1].map(power => [0, 1].map(centre => this.integral(t => t ** power * Math.hypot(t - centre, beta), 1)));
        this.bend = (moments[0] * areas[0] + moments[1] * areas[1]) / (moments[0] ** 2 + moments[1] ** 2);
    }

    /** For the value, the slope or the second derivative at t. */
    at(t: number, order: number): ElementWeights {
        const key = Math.round(t * 2 ** 40) / 2 ** 40;
        if (this.known.size > 1e5) {
            this.known.clear();
        }
        return (this.known.get(key) ?? this.known.set(key, this.solve(key)).get(key) as ElementWeights[])[order];
    }

    /** The same for an element of some length, which may be negative. */
    scaled(t: number, order: number, length: number): ElementWeights {
        return this.at(t, order).map((weight, k) => weight * length ** ((k >> 1) - order)) as ElementWeights;
    }

    /** What joined elements give for the second derivative of x²/2, less 1. No spacing changes it. */
    get bias(): number {
        const [first, , near, far] = this.at(0, 2);
        return first * (far - near) / (2 * (far + near)) - 1;
    }

    private integral(integrand: (t: number) => number, to: number): number {
        return to * this.rule.points.reduce((total, point, k) => total + this.rule.weights[k] * integrand(to * point), 0);
    }

    /** The two functions' own value, slope and second derivative at t. Both start flat from 0. */
    private functions(t: number): number[][] {
        const { beta } = this, sum = (s: number): number => Math.hypot(s, beta) + Math.hypot(s - 1, beta);
        return [(s: number): number => sum(s) / beta, (s: number): number => beta * (2 * s - 1) / sum(s)].map(g => [this.integral(s => (t - s) * g(s), t), this.integral(g, t), g(t)]);
    }

    private solve(t: number): ElementWeights[] {
        const [[a, b], [c, d]] = this.ends ??= this.functions(1), determinant = a * d - b * c, [even, odd] = this.functions(t);
        return [0, 1, 2].map(order => {
            const value = (d * even[order] - b * odd[order]) / determinant, slope = (a * odd[order] - c * even[order]) / determinant;
            return [Number(order === 0) - value, value, [t, 1, 0][order] - value - slope, slope];
        });
    }
}
