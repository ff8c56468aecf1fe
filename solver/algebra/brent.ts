const goldenShare = (3 - Math.sqrt(5)) / 2;

/** A least value within bounds, by parabolas where they can be trusted and by golden sections elsewhere (Brent, 1973). */
export function boundedMinimum(cost: (place: number) => number, from: number, to: number, tolerance: number, mostEvaluations: number): { place: number; value: number } {
    const at = (place: number): { place: number; value: number } => ({ place, value: cost(place) });
    const least = tolerance / 3;
    let [low, high, step, stepBefore] = [from, to, 0, 0];
    let best = at(low + goldenShare * (high - low)), second = best, third = best;
    for (let count = 1; count < mostEvaluations && Math.max(best.place - low, high - best.place) > 2 * least; count++) {
        const [near, far] = [best.place - second.place, best.place - third.place];
        const [r, q] = [near * (best.value - third.value), far * (best.value - second.value)];
        const toVertex = (near * r - far * q) / (2 * (q - r)), roomier = (2 * best.place < low + high ? high : low) - best.place;
        if (Math.abs(stepBefore) > least && Math.abs(toVertex) < Math.abs(stepBefore) / 2 && best.place + toVertex > low && best.place + toVertex < high) {
            [stepBefore, step] = [step, Math.min(best.place + toVertex - low, high - best.place - toVertex) < 2 * least ? Math.sign(roomier) * least : toVertex];
        } else {
            [stepBefore, step] = [roomier, goldenShare * roomier];
        }
        const trial = at(best.place + (Math.sign(step) || 1) * Math.max(Math.abs(step), least));
        const [inner, outer] = trial.value <= best.value ? [trial, best] : [best, trial];
        [low, high] = outer.place < inner.place ? [outer.place, high] : [low, outer.place];
        if (inner === trial) {
            [best, second, third] = [trial, best, second];
        } else if (trial.value <= second.value || second === best) {
            [second, third] = [trial, second];
        } else if (trial.value <= third.value || third === best || third === second) {
            third = trial;
        }
    }
    return best;
}
