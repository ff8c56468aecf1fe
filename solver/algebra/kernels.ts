import { memoryFlagsAt, wasmBase64 } from './generated/wasm.js';

/** The exports of `wasm/`, which documents them. Pointers are byte offsets. */
export interface Kernels {
    useOwnSpace(space: number): void;
    packingBytes(): number;
    subtractProduct(m: number, n: number, k: number, a: number, heightA: number, b: number,
        rowStep: number, columnStep: number, c: number, heightC: number): void;
    halfWay(from: number, to: number): number;
    factorColumns(panel: number, k: number, u: number, from: number, to: number, pivots: number): void;
    solveLower(panel: number, m: number, from: number, to: number, left: number, right: number): void;
    solveUpper(panel: number, m: number, upper: number, u: number, count: number, from: number, to: number): void;
    assembleFront(front: number, from: number, to: number): void;
    factorFronts(first: number, last: number): void;
    gatherSpills(below: number, front: number, x: number): void;
    forwardFronts(first: number, last: number, x: number): void;
    backwardFronts(first: number, last: number, x: number): void;
    reflect(vector: number, length: number, factor: number, column: number, step: number, count: number): void;
    backSubstitute(columns: number, size: number, right: number): void;
    addProducts(out: number, rows: number, count: number, vector: number, length: number): void;
    eliminate(matrix: number, size: number, pivots: number): number;
    stencilWorkBytes(count: number, terms: number, sides: number): number;
    stencilWeights(basis: number, count: number, points: number, targets: number, targetCount: number, weights: number, qualities: number): void;
    stencilInterpolants(basis: number, count: number, points: number, data: number, setCount: number, qualities: number): void;
    searchBytes(size: number): number;
    findStencils(record: number, nodes: number, count: number, members: number, points: number, scales: number): void;
    clear(start: number, bytes: number): void;
    multiplyRows(starts: number, entries: number, from: number, to: number, x: number, sign: number, base: number, out: number): void;
    sweepRows(starts: number, entries: number, from: number, to: number, x: number, right: number, weights: number): void;
    rowProducts(rowStart: number, columns: number, values: number, rows: number, count: number, x: number, out: number): void;
    groupByKey(keys: number, count: number, keyCount: number, starts: number, members: number): void;
    sitesRead(rowStart: number, columns: number, siteOf: number, sites: number, memberStart: number, members: number, seenIn: number, starts: number, read: number): void;
    linkBothWays(sites: number, readStart: number, read: number, starts: number, links: number): void;
    touchedPlaces(starts: number, links: number, order: number, placeOf: number, from: number, to: number, seenIn: number, mark: number, found: number, given: number): number;
    placeEntries(rowStart: number, columns: number, rank: number, byRank: number, size: number, fronts: number, frontCount: number, room: number, places: number): void;
    dissectionBytes(sites: number, directions: number): number;
    dissect(sites: number, starts: number, links: number, keys: number, directions: number, room: number, order: number, separators: number): number;
}

const pageBytes = 65536;
const compiled = new Map<boolean, WebAssembly.Module>();

function compile(shared: boolean): WebAssembly.Module {
    const bytes = Uint8Array.from(atob(wasmBase64), character => character.charCodeAt(0));
    bytes[memoryFlagsAt] |= shared ? 2 : 0;
    return new WebAssembly.Module(bytes);
}

/**
 * The kernels with a memory of their own, which is freed with this object. Reserve everything before the first use, unless it is a shared one:
 * to grow another kind detaches its buffer, and after that V8 checks every access to every typed array, which slows loops by a third.
 */
export class Workspace {
    readonly module: WebAssembly.Module;
    private made?: { memory: WebAssembly.Memory; kernels: Kernels };
    /** The first page holds the module's constants. */
    private used = pageBytes;

    /**
     * @param threads how many may work in it, through `Calls`
     * @param shared whether its memory is of the kind that threads share, whose views never go stale
     */
    constructor(readonly threads = 1, private readonly shared = threads > 1) {
        this.module = compiled.get(shared) ?? compile(shared);
        compiled.set(shared, this.module);
    }

    /** Throws a `RangeError` if so much cannot be had. */
    private make(): NonNullable<Workspace['made']> {
        const memory = new WebAssembly.Memory({ initial: Math.ceil(this.used / pageBytes), maximum: 65536, shared: this.shared });
        return { memory, kernels: new WebAssembly.Instance(this.module, { env: { memory } }).exports as unknown as Kernels };
    }

    get memory(): WebAssembly.Memory {
        return (this.made ??= this.make()).memory;
    }

    get kernels(): Kernels {
        return (this.made ??= this.make()).kernels;
    }

    /** Whether the memory can be had. */
    fits(): boolean {
        try {
            this.made ??= this.make();
        } catch (error) {
            if (!(error instanceof RangeError)) {
                throw error;
            }
        }
        return this.made !== undefined;
    }

    /** Zeroed space. */
    reserve(bytes: number): number {
        const start = this.used;
        // Kernels may read, but never write, a few entries past a block.
        this.used += Math.ceil(bytes / 64) * 64 + 64;
        if (this.made) {
            this.makeRoom(this.used);
        }
        return start;
    }

    /** Throws a `RangeError` if the memory cannot reach so far. */
    makeRoom(end: number): void {
        const missing = end - this.memory.buffer.byteLength;
        if (missing > 0) {
            this.memory.grow(Math.ceil(missing / pageBytes));
        }
    }

    doubles(pointer: number, count: number): Float64Array {
        return new Float64Array(this.memory.buffer, pointer, count);
    }

    singles(pointer: number, count: number): Float32Array {
        return new Float32Array(this.memory.buffer, pointer, count);
    }

    integers(pointer: number, count: number): Int32Array {
        return new Int32Array(this.memory.buffer, pointer, count);
    }
}

/** Room for doubles and for a short list of whole numbers, with the kernels to work on them. */
export interface Scratch {
    kernels: Kernels;
    values: Float64Array;
    start: number;
    list: Int32Array;
    listStart: number;
}

function scratchOf(entries: number): Scratch {
    const space = new Workspace(), length = Math.ceil(Math.sqrt(entries)), [start, listStart] = [space.reserve(8 * entries), space.reserve(4 * length)];
    return { kernels: space.kernels, start, listStart, values: space.doubles(start, entries), list: space.integers(listStart, length) };
}

const sharedEntries = 100_000;
let shared: Scratch | undefined;

/** Small jobs share one, so what it holds lasts only until the next call. The list is as long as the root of `entries`. */
export function scratchFor(entries: number): Scratch {
    return entries > sharedEntries ? scratchOf(entries) : shared ??= scratchOf(sharedEntries);
}

/** The kernels that only say how much room others need. */
export function sizing(): Pick<Kernels, 'packingBytes' | 'stencilWorkBytes' | 'dissectionBytes' | 'searchBytes'> {
    return scratchFor(0).kernels;
}

/** Lists of whole numbers in one scratch space, each given by its length or by its contents. A list's address is its `byteOffset`. */
export function listsFor<Name extends string>(wanted: Record<Name, number | Int32Array>): Record<Name, Int32Array> & { kernels: Kernels } {
    const entries = Object.entries<number | Int32Array>(wanted).map(([name, given]) => ({ name, given, length: typeof given === 'number' ? given : given.length }));
    const { kernels, values, start } = scratchFor(entries.reduce((total, { length }) => total + Math.ceil(length / 2), 0));
    let at = start;
    const lists = entries.map(({ name, given, length }) => {
        const list = new Int32Array(values.buffer, at, length);
        list.set(typeof given === 'number' ? [] : given);
        at += 8 * Math.ceil(length / 2);
        return [name, list];
    });
    return { ...Object.fromEntries(lists), kernels };
}
