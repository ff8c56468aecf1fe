import { Calls, type Stages } from './calls.js';
import { sizing, type Workspace } from './kernels.js';
import { type Analysis, findRows, type Front } from './symbolic.js';

const recordBytes = 40;
/** What one call takes of a front that threads share: rows or columns, and pivots. */
const [stripLength, panelWidth] = [128, 64];

/** A front, with where it stands in the tree and in memory. */
interface Placed {
    front: Front;
    parent?: Placed;
    depth: number;
    /** Its own number, and that of the first front below it. */
    index: number;
    lowest: number;
    /** In bytes, within one of two stacks. A front's children are on the other, so nothing is ever moved. */
    update: number;
}

/** Multiplications, to factor a front. */
export function workOf({ pivots: k, rows: { length: u } }: Front): number {
    return k * (k * k / 3 + k * u + u * u);
}

/**
 * Lays the fronts of an LU out in a workspace, and shares them among threads. Each thread takes whole branches from below some
 * depth, and above it they work on each front together. Every entry meets the same operations in the same order either way.
 */
export class FrontTree {
    readonly bytes: number;
    private readonly placed: Placed[];
    /** The fronts at each depth, down to the roots of the branches. */
    private readonly levels: Placed[][];
    /** The sizes of the two stacks of the levels, and of the two that each thread has. */
    private readonly common = [0, 0];
    private readonly own = [0, 0];

    constructor(private readonly analysis: Analysis, readonly threads: number) {
        const { fronts, factorEntries, rank } = analysis, cut = threads > 1 ? Math.ceil(Math.log2(threads)) + 2 : 0;
        const placeOf = new Map(fronts.map((front, index): [Front, Placed] => [front, { front, index, lowest: index, depth: 0, update: 0 }]));
        this.placed = [...placeOf.values()];
        this.placed.toReversed().forEach(parent => parent.front.children.forEach(child => Object.assign(placeOf.get(child) as Placed, { parent, depth: parent.depth + 1 })));
        this.levels = Array.from({ length: cut + 1 }, () => []);
        const levelBytes = this.levels.map(() => 0), tops = [0, 0];
        for (const one of this.placed) {
            const { front, depth, parent } = one, side = depth % 2, bytes = 8 * front.rows.length ** 2;
            if (depth > cut) {
                one.update = tops[side];
                this.own[side] = Math.max(this.own[side], tops[side] += bytes);
            } else {
                this.levels[depth].push(one);
                one.update = levelBytes[depth];
                this.common[side] = Math.max(this.common[side], levelBytes[depth] += bytes);
            }
            front.children.forEach(child => { tops[1 - side] -= depth >= cut ? 8 * child.rows.length ** 2 : 0; });
            if (parent) {
                parent.lowest = Math.min(parent.lowest, one.lowest);
            }
        }
        this.bytes = 8 * factorEntries + 12 * rank.length + fronts.reduce((total, { rows }) => total + recordBytes + 16 * rows.length, 0)
            + this.common[0] + this.common[1] + threads * (this.own[0] + this.own[1] + 1e6);
    }

    /** Gives where the factors and the vector of a solve are, and the calls that clear, factor and solve. */
    layOut(workspace: Workspace): { factorsAt: number; vectorAt: number } & Record<'clear' | 'factor' | 'solve', Calls> {
        const { placed, levels, threads, analysis: { fronts, factorEntries, rank } } = this, cut = levels.length - 1;
        const stackAt = Math.max(sizing().packingBytes(), 8 * fronts.reduce((most, { pivots, rows }) => Math.max(most, pivots + rows.length), 0));
        const ownBytes = 64 * Math.ceil((stackAt + this.own[0] + this.own[1]) / 64 + 1), rowTotal = fronts.reduce((total, { rows }) => total + rows.length, 0);
        const [tableAt, rowsAt, swapsAt, vectorAt, ownAt, evenAt, oddAt, factorsAt] =
            [recordBytes * fronts.length, 16 * rowTotal, 4 * rank.length, 8 * rank.length, threads * ownBytes, ...this.common, 8 * factorEntries].map(bytes => workspace.reserve(bytes));
        const table = workspace.integers(tableAt, recordBytes / 4 * fronts.length), rows = workspace.integers(rowsAt, 4 * rowTotal);
        const recordOf = (index: number): number => tableAt + recordBytes * index;
        const blocksOf = ({ front, depth, update }: Placed): Blocks => ({ panel: factorsAt + 8 * front.offset, swaps: swapsAt + 4 * front.first,
            update: update + (depth <= cut ? [evenAt, oddAt] : [stackAt + 1, stackAt + 1 + this.own[0]])[depth % 2] });
        const limits = new Int32Array(fronts.length);
        levels.flat().forEach(({ front, lowest, index }) => limits.fill(front.first + front.pivots, lowest, index + 1));
        let used = 0;
        for (const one of placed) {
            const { front, index, parent } = one, { panel, swaps, update } = blocksOf(one), u = front.rows.length;
            table.set([panel, front.pivots, u, front.first, swaps, rowsAt + 4 * used, update], 10 * index);
            table[10 * index + 9] = limits[index];
            rows.set(front.rows, used);
            if (parent) {
                table[10 * parent.index + 7 + parent.front.children.indexOf(front)] = recordOf(index);
                findRows(parent.front, front.rows, rows.subarray(used + u));
            }
            used += 4 * u;
        }

        const [clear, factor, solve] = [0, 1, 2].map(() => new Calls(workspace, [ownAt, ownBytes]));
        strips(8 * factorEntries, 2 ** 23).forEach(([from, to]) => clear.add('clear', factorsAt + from, to - from));
        const workIn = ({ lowest, index }: Placed): number => fronts.slice(lowest, index + 1).reduce((total, front) => total + workOf(front), 0);
        const branches = levels[cut].map(root => ({ ...root, work: workIn(root) })).sort((a, b) => b.work - a.work), above = levels.slice(0, cut).reverse();
        // A lone thread's branch goes in pieces, so that its progress shows.
        branches.forEach(({ lowest, index }) => strips(index + 1 - lowest, threads > 1 ? Infinity : Math.max(64, fronts.length >> 6))
            .forEach(([from, to]) => factor.add('factorFronts', recordOf(lowest + from), recordOf(lowest + to - 1))));
        branches.forEach(({ lowest, index }) => solve.add('forwardFronts', recordOf(lowest), recordOf(index), vectorAt));
        for (const level of above) {
            factor.addSideBySide(level.map(one => stagesOf(one.front, recordOf(one.index), blocksOf(one), workspace)));
            solve.addSideBySide(level.map(({ lowest, index }) =>
                [[['gatherSpills', recordOf(lowest), recordOf(index), vectorAt]], [['forwardFronts', recordOf(index), recordOf(index), vectorAt]]]));
        }
        above.toReversed().forEach(level => solve.addSideBySide(level.map(({ index }) => [[['backwardFronts', recordOf(index), recordOf(index), vectorAt]]])));
        solve.addSideBySide(branches.map(({ lowest, index }) => [[['backwardFronts', recordOf(lowest), recordOf(index), vectorAt]]]));
        return { factorsAt, vectorAt, clear, factor, solve };
    }
}

type Blocks = Record<'panel' | 'swaps' | 'update', number>;

function strips(count: number, length = stripLength): [from: number, to: number][] {
    const all: [number, number][] = [];
    for (let from = 0; from < count; from += length) {
        all.push([from, Math.min(count, from + length)]);
    }
    return all;
}

/** The steps of `factorFront` in `wasm/front.ts`, cut into strips. */
function stagesOf({ pivots: k, rows: { length: u } }: Front, record: number, { panel, swaps, update }: Blocks, { kernels }: Workspace): Stages {
    const m = k + u, entry = (row: number, column: number): number => panel + 8 * (column * m + row), upper = entry(0, k);
    const columns = (from: number, to: number): Stages => {
        const half = kernels.halfWay(from, to);
        return to - from <= panelWidth ? [[['factorColumns', panel, k, u, from, to, swaps]]] : [
            ...columns(from, half),
            strips(to - half, panelWidth).map(([left, right]) => ['solveLower', panel, m, from, half, half + left, half + right]),
            strips(m - half).map(([top, end]) => ['subtractProduct', end - top, to - half, half - from, entry(half + top, from), m, entry(from, half), 1, m, entry(half + top, half), m]),
            ...columns(half, to),
        ];
    };
    return [
        strips(m).map(([from, to]) => ['assembleFront', record, from, to]),
        ...columns(0, k),
        strips(u).map(([top, end]) => ['solveUpper', panel, m, upper + 8 * top, u, end - top, 0, k]),
        strips(u).flatMap(([top, end]) => strips(u, 4 * stripLength).map(([left, right]): Stages[0][0] =>
            ['subtractProduct', end - top, right - left, k, entry(k + top, 0), m, upper + 8 * left, u, 1, update + 8 * (left * u + top), u])),
    ];
}
