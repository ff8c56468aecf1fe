import { wasmBase64 } from './generated/wasm.js';

/** The exports of `wasm/`, which documents them. Pointers are byte offsets. */
export interface Kernels {
    memory: WebAssembly.Memory;
    packingBytes(): number;
    usePackingSpace(space: number): void;
    subtractProduct(m: number, n: number, k: number, a: number, heightA: number, b: number,
        rowStep: number, columnStep: number, c: number, heightC: number): void;
    factorFront(panel: number, k: number, u: number, update: number, pivots: number): void;
    addUpdate(child: number, size: number, places: number, panel: number, k: number, u: number, update: number): void;
    forwardFront(panel: number, k: number, u: number, pivots: number, rows: number, x: number, first: number, work: number): void;
    backwardFront(panel: number, k: number, u: number, rows: number, x: number, first: number, work: number): void;
    reflect(vector: number, length: number, factor: number, column: number, step: number, count: number): void;
    backSubstitute(columns: number, size: number, right: number): void;
    addProducts(out: number, rows: number, count: number, vector: number, length: number): void;
    eliminate(matrix: number, size: number, pivots: number): number;
    stencilWorkBytes(count: number, terms: number): number;
    configureStencils(count: number, terms: number, power: number, recipe: number, work: number): void;
    stencilWeights(count: number, points: number, targets: number, targetCount: number, weights: number, qualities: number): void;
    stencilInterpolants(count: number, points: number, data: number, setCount: number, qualities: number): void;
}

const pageBytes = 65536;
let compiled: WebAssembly.Module | undefined;

/** The kernels with a memory of their own, which is freed with this object. */
export class Workspace {
    readonly kernels: Kernels;
    /** The first page holds the module's constants. */
    private used = pageBytes;

    constructor() {
        compiled ??= new WebAssembly.Module(Uint8Array.from(atob(wasmBase64), character => character.charCodeAt(0)));
        this.kernels = new WebAssembly.Instance(compiled).exports as unknown as Kernels;
    }

    /** Zeroed space. Earlier views go stale, so reserve everything first. */
    reserve(bytes: number): number {
        const start = this.used;
        // Kernels may read, but never write, a few entries past a block.
        this.used += Math.ceil(bytes / 64) * 64 + 64;
        const missing = this.used - this.kernels.memory.buffer.byteLength;
        if (missing > 0) {
            this.kernels.memory.grow(Math.ceil(missing / pageBytes));
        }
        return start;
    }

    doubles(pointer: number, count: number): Float64Array {
        return new Float64Array(this.kernels.memory.buffer, pointer, count);
    }

    integers(pointer: number, count: number): Int32Array {
        return new Int32Array(this.kernels.memory.buffer, pointer, count);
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
