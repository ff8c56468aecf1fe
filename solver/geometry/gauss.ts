/** Points and weights on [0, 1]. */
export interface Rule {
    points: number[];
    weights: number[];
}

/** The Gauss-Legendre rule, exact to degree 2n − 1. */
export function gaussRule(n: number): Rule {
    const rule: Rule = { points: [], weights: [] };
    for (let i = 0; i < n; i++) {
        let x = -Math.cos(Math.PI * (i + 0.75) / (n + 0.5));
        let slope = 1;
        for (let step = 0; step < 8; step++) {
            let [previous, value] = [1, x];
            for (let k = 2; k <= n; k++) {
                [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
            }
            slope = n * (x * value - previous) / (x * x - 1);
            x -= value / slope;
        }
        rule.points.push((x + 1) / 2);
        rule.weights.push(1 / ((1 - x * x) * slope * slope));
    }
    return rule;
}
