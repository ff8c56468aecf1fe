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
