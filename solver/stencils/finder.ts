import { Calls } from '../algebra/calls.js';
import { sizing, type Workspace } from '../algebra/kernels.js';
import type { Search } from './neighbourhoods.js';

const callLength = 32;

/** Where the members of some stencils go, with their offsets and their scales. All lie in one workspace. */
export interface Found {
    members: Int32Array;
    points: Float64Array;
    scales: Float64Array;
}

/** Finds many stencils at once, in the kernels and on all threads. It reserves its room when it is made, and fills it on first use. */
export class Finder {
    private readonly places: number[];
    private readonly own: [number, number];
    private readonly recordAt: number;
    private readonly nodesAt: number;
    private lists?: (Int32Array | Float64Array)[];

    constructor(private readonly workspace: Workspace, { cells, splits, links, coordinates, spacings, lengths }: Search, private readonly size: number, capacity: number) {
        const ownBytes = 64 * Math.ceil(sizing().searchBytes(size) / 64);
        this.lists = [cells, splits, links, coordinates, spacings, lengths];
        this.places = this.lists.map(list => workspace.reserve(list.byteLength));
        this.own = [workspace.reserve(workspace.threads * ownBytes), ownBytes];
        [this.recordAt, this.nodesAt] = [workspace.reserve(32), workspace.reserve(4 * capacity)];
    }

    /** A stencil whose scales are left at zero needs `Neighbourhoods.stencil`. */
    find(nodes: ArrayLike<number>, first: number, count: number, { members, points, scales }: Found): void {
        const { workspace, size, recordAt, nodesAt, lists, places } = this, asked = workspace.integers(nodesAt, count), calls = new Calls(workspace, this.own);
        if (lists) {
            lists.forEach((list, k) => (list instanceof Int32Array ? workspace.integers(places[k], list.length) : workspace.doubles(places[k], list.length)).set(list));
            workspace.integers(recordAt, 8).set([size, lists[2].length, ...places]);
            this.lists = undefined;
        }
        for (let k = 0; k < count; k++) {
            asked[k] = nodes[first + k];
        }
        for (let k = 0; k < count; k += callLength) {
            calls.add('findStencils', recordAt, nodesAt + 4 * k, Math.min(callLength, count - k), members.byteOffset + 4 * size * k, points.byteOffset + 24 * size * k, scales.byteOffset + 24 * k);
        }
        calls.run();
    }
}
