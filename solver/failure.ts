import type { SourceRange } from '../language/index.js';
import type { Vector } from './geometry/vectors.js';

/** A fault with a line to blame. `input` means that the file or the call is wrong; `solve`, that the solve failed or passed a limit. */
export class Failure extends Error {
    constructor(readonly kind: 'input' | 'solve', message: string, readonly range: SourceRange, readonly code?: string) {
        super(message);
    }
}

/** Gives nothing if the work throws a Failure of any kind. */
export function unlessFailed<T>(work: () => T): T | undefined {
    try {
        return work();
    } catch (error) {
        if (error instanceof Failure) {
            return undefined;
        }
        throw error;
    }
}

/** Takes a doubt that does not stop the run. */
export type Warn = (message: string, range: SourceRange) => void;

export function formatBrief(value: number, digits = 6): string {
    return String(Number(value.toPrecision(digits)));
}

/** `(0.5, 1)`, or `x = 0.5` in 1D. `size` is the domain's, and hides the round-off in a coordinate. */
export function formatPoint(point: readonly number[], dimension: number, size: number): string {
    const step = 10 ** Math.floor(Math.log10(size) - 4);
    const coordinates = point.slice(0, dimension).map(value => formatBrief(Math.round(value / step) * step, 14));
    return dimension === 1 ? `x = ${coordinates[0]}` : `(${coordinates.join(', ')})`;
}

export function notFinite(what: 'equation' | 'condition', point: Vector, { dimension, size }: { dimension: number; size: number }, range: SourceRange): Failure {
    return new Failure('solve', `A coefficient or term of this ${what} is not finite at ${formatPoint(point, dimension, size)}. `
        + 'Look for a division by zero, an overflow, or a root or logarithm of a negative number.', range, 'not-finite');
}
