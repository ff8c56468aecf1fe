import type { ReportValue } from '../solver/protocol.js';

/** Rounded for reading, with an exponent where plain digits would run long. */
export function formatNumber(value: number, digits = 7): string {
    const rounded = Number(value.toPrecision(digits));
    const size = Math.abs(rounded);
    return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}

export function formatValue(value: ReportValue): string {
    return Array.isArray(value) ? `(${value.map(formatValue).join(', ')})` : formatNumber(value);
}

export function formatCount(count: number): string {
    return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** The least and greatest of the finite values; infinite if there are none. */
export function extentOf(...lists: ArrayLike<number>[]): [number, number] {
    let [low, high] = [Infinity, -Infinity];
    for (const values of lists) {
        for (let i = 0; i < values.length; i++) {
            if (Number.isFinite(values[i])) {
                low = Math.min(low, values[i]);
                high = Math.max(high, values[i]);
            }
        }
    }
    return [low, high];
}

/** Whether a range is only the round-off on a constant. */
export function isFlat([low, high]: readonly number[]): boolean {
    return high - low <= 1e-9 * Math.max(Math.abs(low), Math.abs(high));
}

export function formatComplex({ re, im }: { re: number; im: number }): string {
    return formatNumber(re) + (im === 0 ? '' : ` ${im > 0 ? '+' : '−'} ${formatNumber(Math.abs(im))}i`);
}
