// As a slider moves, most of each result is the last one's mesh again. The link to the page is slow, so that is not sent twice.
import type { Solved } from '../../solver/protocol.js';

type Tree = Record<string, unknown>;

/** Stands for the array in the same place of the last result. */
const repeat = { isRepeat: true };

/** Maps the leaves of the plots, each with the one in the same place among the last plots. */
function mapped(solved: Solved, last: Solved | undefined, change: (leaf: unknown, earlier: unknown) => unknown): Solved {
    const visit = (part: unknown, earlier: unknown): unknown => (typeof part !== 'object' || part === null ? part
        : ArrayBuffer.isView(part) || 'isRepeat' in part ? change(part, earlier)
            : Array.isArray(part) ? part.map((item, i) => visit(item, (earlier as unknown[] | undefined)?.[i]))
                : Object.fromEntries(Object.entries(part).map(([key, item]) => [key, visit(item, (earlier as Tree | undefined)?.[key])])));
    return { ...solved, plots: visit(solved.plots, last?.plots) as Solved['plots'] };
}

function areSame(a: unknown, b: unknown): boolean {
    return (a instanceof Float64Array || a instanceof Int32Array) && b instanceof a.constructor
        && a.length === (b as Float64Array).length && a.every((value: number, i: number) => value === (b as Float64Array)[i]);
}

export function withoutRepeats(solved: Solved, last?: Solved): Solved {
    return mapped(solved, last, (leaf, earlier) => (areSame(leaf, earlier) ? repeat : leaf));
}

/** Nothing if the last result is not at hand, as in a page that has just been loaded. It has then asked for the whole. */
export function withRepeats(solved: Solved, last?: Solved): Solved | undefined {
    let isWhole = true;
    const restored = mapped(solved, last, (leaf, earlier) => {
        isWhole &&= ArrayBuffer.isView(leaf) || ArrayBuffer.isView(earlier);
        return ArrayBuffer.isView(leaf) ? leaf : earlier;
    });
    return isWhole ? restored : undefined;
}
