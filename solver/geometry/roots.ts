/** Where `holds` changes between two arguments at which it differs. */
export function bisect(holds: (s: number) => boolean, from: number, to: number): number {
    const start = holds(from);
    for (let step = 0; step < 54; step++) {
        const middle = (from + to) / 2;
        if (holds(middle) === start) {
            from = middle;
        } else {
            to = middle;
        }
    }
    return (from + to) / 2;
}

/** Where a function with one dip is least, by golden section. */
export function minimise(f: (s: number) => number, from: number, to: number, steps = 60): number {
    const share = (Math.sqrt(5) - 1) / 2;
    let [low, high] = [to - share * (to - from), from + share * (to - from)];
    let [atLow, atHigh] = [f(low), f(high)];
    for (let step = 0; step < steps; step++) {
        if (atLow < atHigh) {
            [to, high, atHigh] = [high, low, atLow];
            low = to - share * (to - from);
            atLow = f(low);
        } else {
            [from, low, atLow] = [low, high, atHigh];
            high = from + share * (to - from);
            atHigh = f(high);
        }
    }
    return atLow < atHigh ? low : high;
}

/**
 * Where a function crosses or touches zero, including dips between two samples.
 * A stretch on which it stays within `tolerance` of zero has no roots.
 */
export function roots(f: (s: number) => number, samples: readonly number[], tolerance: number): number[] {
    const values = samples.map(f);
    const signs = values.map(value => (Math.abs(value) <= tolerance ? 0 : Math.sign(value)));
    const found: number[] = [];
    const crossing = (from: number, to: number): number => bisect(s => f(s) > 0, from, to);
    signs.forEach((sign, i) => {
        const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, samples.length - 1)];
        if (sign === 0) {
            if (signs[before] !== 0 || signs[after] !== 0) {
                found.push(samples[i]);
            }
            // It may leave a zero on one side and cross to the other before the next sample.
            for (const other of [before, after].filter(index => signs[index] !== 0)) {
                const dip = minimise(s => signs[other] * f(s), samples[i], samples[other], 30);
                if (signs[other] * f(dip) < -tolerance) {
                    found.push(crossing(dip, samples[other]));
                }
            }
        } else if (sign === -signs[after]) {
            found.push(crossing(samples[i], samples[after]));
        } else if (sign === signs[before] && sign === signs[after] && isDip(sign * values[before], sign * values[i], sign * values[after], before === i || after === i)) {
            const dip = minimise(s => sign * f(s), samples[before], samples[after]);
            const depth = sign * f(dip);
            found.push(...(depth < -tolerance ? [crossing(samples[before], dip), crossing(dip, samples[after])] : depth <= tolerance ? [dip] : []));
        }
    });
    return found.sort((a, b) => a - b);
}

/** A least sample that is low enough, beside the rise of its neighbours, to hide a root. */
function isDip(before: number, value: number, after: number, atEnd: boolean): boolean {
    return value <= before && (value < after || atEnd) && value < 8 * (Math.max(before, after) - value);
}

export function evenly(from: number, to: number, spans: number): number[] {
    return Array.from({ length: spans + 1 }, (_, i) => (i === spans ? to : from + (to - from) * i / spans));
}
