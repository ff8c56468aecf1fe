import { gaussRule, type Rule } from './gauss.js';
import { evenly } from './roots.js';

/** Where along a line some label stays the same. */
export interface Labelled {
    from: number;
    to: number;
    label: string;
}

/** Cuts 0..1 wherever a label changes, found by bisection between samples. Stretches under a hundred times `precision` are noise, and are dropped. */
export function scan(labelAt: (share: number) => string, samples: readonly number[], precision: number): Labelled[] {
    const labels = samples.map(labelAt);
    const found: Labelled[] = [{ from: 0, to: 1, label: labels[0] }];
    const search = (low: number, before: string, high: number, after: string): void => {
        if (before === after) {
            return;
        }
        const middle = (low + high) / 2;
        // Where surfaces graze, round-off can make a label flicker without end.
        if (high - low > precision && found.length < 4 * samples.length) {
            const label = labelAt(middle);
            search(low, before, middle, label);
            search(middle, label, high, after);
            return;
        }
        found[found.length - 1].to = middle;
        found.push({ from: middle, to: 1, label: after });
    };
    samples.slice(1).forEach((share, i) => search(samples[i], labels[i], share, labels[i + 1]));
    const kept: Labelled[] = [];
    for (const stretch of found.filter(({ from, to }) => to - from > 100 * precision)) {
        const last = kept.at(-1);
        if (last?.label === stretch.label) {
            last.to = stretch.to;
        } else {
            kept.push({ ...stretch, from: last?.to ?? 0 });
        }
    }
    kept[kept.length - 1].to = 1;
    return kept;
}

/** The very ends of a face or a box are neither in nor out. */
export const endMargin = 1e-7;

/** Even samples of 0..1, with others at places that must not be missed. */
export function samplesWith(landmarks: readonly number[]): number[] {
    // The offsets keep samples off the exact places where shapes touch.
    const inside = [...evenly(0.0213, 0.9807, 22), ...landmarks.map(share => share + 1.3e-4)].filter(share => share > endMargin && share < 1 - endMargin);
    return [endMargin, ...new Set(inside.sort((a, b) => a - b)), 1 - endMargin];
}

/** What a line passes through, in order. Where this stays the same, its cuts move smoothly. */
export function signatureOf(labelAt: (share: number) => string, samples: readonly number[]): string {
    return scan(labelAt, samples, 1e-6).map(({ label }) => label).join('|');
}

const rules: Rule[] = [];

/**
 * Gauss points on a stretch.
 * @param crowded whether to crowd them toward the ends, where the width of a curved region grows as a square root
 */
export function pointsOn({ from, to }: Pick<Labelled, 'from' | 'to'>, count: number, crowded: boolean): { at: number; weight: number }[] {
    const { points, weights } = rules[count] ??= gaussRule(count);
    return points.map((share, i) => ({
        at: from + (to - from) * (crowded ? (1 - Math.cos(Math.PI * share)) / 2 : share),
        weight: (to - from) * weights[i] * (crowded ? Math.PI / 2 * Math.sin(Math.PI * share) : 1),
    }));
}
