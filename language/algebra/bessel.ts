import gamma from '@stdlib/math-base-special-gamma';

/** The Bessel function J of any real order up to 1000. Like a power, it needs x ≥ 0 unless the order is whole. */
export function besselJ(order: number, x: number): number {
    const whole = Number.isInteger(order);
    if (!Number.isFinite(x) || !(Math.abs(order) <= 1000) || (x < 0 && !whole)) {
        return NaN;
    }
    if (whole && (x < 0 || order < 0)) {
        return (order % 2 !== 0 && (x < 0) !== (order < 0) ? -1 : 1) * besselJ(Math.abs(order), Math.abs(x));
    }
    if (x <= 2) {
        return powerSeries(order, x);
    }
    return x > 100 + order * order ? hankelExpansion(order, x) : millerRecurrence(order, x);
}

function powerSeries(order: number, x: number): number {
    let term = (x / 2) ** order / gamma(order + 1);
    let sum = term;
    for (let k = 1; k < 20 + Math.max(0, -order); k++) {
        term *= -x * x / (4 * k * (k + order));
        sum += term;
    }
    return sum;
}

function hankelExpansion(order: number, x: number): number {
    const phase = x - (order / 2 + 0.25) * Math.PI;
    let term = 1;
    let sum = Math.cos(phase);
    for (let k = 1; k < 20; k++) {
        term *= (4 * order * order - (2 * k - 1) ** 2) / (8 * k * x);
        sum += term * Math.cos(phase + k * Math.PI / 2);
    }
    return Math.sqrt(2 / (Math.PI * x)) * sum;
}

/** Recurs downward, which is stable, and scales by Neumann's sum (x/2)^ν = Σ (ν + 2k) Γ(ν + k) / k! · J(ν + 2k). */
function millerRecurrence(order: number, x: number): number {
    const steps = Math.floor(order);
    const fraction = order - steps;
    const top = 2 * Math.ceil((Math.max(x, order) + 20 + 12 * Math.cbrt(x)) / 2);
    let [above, current, wanted, sum] = [0, 1, 0, 0];
    for (let n = top; n >= Math.min(steps, 0); n--) {
        if (n === steps) {
            wanted = current;
        }
        if (n >= 0 && n % 2 === 0) {
            // Horner's rule in the ratios of Γ(ν + k) / k!, which spares a gamma function for each term.
            sum = n === 0 ? current + sum : (fraction + n) * current + sum * (fraction + n / 2) / (n / 2 + 1);
        }
        [above, current] = [current, 2 * (fraction + n) / x * current - above];
        if (Math.abs(current) > 1e200) {
            [above, current, wanted, sum] = [above / 1e200, current / 1e200, wanted / 1e200, sum / 1e200];
        }
    }
    return wanted / sum * (x / 2) ** fraction / gamma(fraction + 1);
}
