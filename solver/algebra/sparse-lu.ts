import type { Sites } from './dissection.js';
import { Workspace } from './kernels.js';
import { rowCount, type Pattern } from './sparse.js';
import { analyse, entryPlaces, localRow, type Analysis } from './symbolic.js';

/** WebAssembly addresses 4 GB. */
export const mostFactorBytes = 4e9;

export class FactorsTooLarge extends Error {
    constructor(readonly bytes: number) {
        super('The factors do not fit in memory.');
    }
}

/** A multifrontal LU. The pattern is analysed once, and may then be factored with any values. */
export class SparseLu {
    private readonly analysis: Analysis;
    private readonly places: Int32Array;
    private readonly workspace = new Workspace();
    private readonly pointers: Record<'factors' | 'stack' | 'rows' | 'pivots' | 'x' | 'work', number>;
    /** Where each front's rows start in the workspace's list. */
    private readonly rowOffsets: number[] = [];
    private factored = false;

    constructor(private readonly pattern: Pattern, sites: Sites) {
        this.analysis = analyse(pattern, sites);
        const { fronts, factorEntries, stackEntries } = this.analysis;
        const size = rowCount(pattern);
        let rowTotal = 0;
        for (const front of fronts) {
            this.rowOffsets.push(rowTotal);
            rowTotal += front.rows.length;
        }
        const bytes = 8 * (factorEntries + stackEntries + 3 * size) + 4 * rowTotal;
        if (bytes > mostFactorBytes) {
            throw new FactorsTooLarge(bytes);
        }
        const { workspace } = this;
        try {
            workspace.kernels.usePackingSpace(workspace.reserve(workspace.kernels.packingBytes()));
            this.pointers = {
                rows: workspace.reserve(4 * rowTotal), pivots: workspace.reserve(4 * size), x: workspace.reserve(8 * size), work: workspace.reserve(8 * size),
                stack: workspace.reserve(8 * stackEntries), factors: workspace.reserve(8 * factorEntries),
            };
        } catch (error) {
            throw error instanceof RangeError ? new FactorsTooLarge(bytes) : error;
        }
        const rows = workspace.integers(this.pointers.rows, rowTotal);
        fronts.forEach((front, index) => rows.set(front.rows, this.rowOffsets[index]));
        this.places = entryPlaces(pattern, this.analysis);
    }

    /** A pass through the factors waits on memory, and does about a twelfth as much in the same time. */
    get dearness(): number {
        const { fronts, factorEntries } = this.analysis, products = fronts.reduce((total, { pivots: k, rows: { length: u } }) => total + k * (k * k / 3 + k * u + u * u), 0);
        return products < 1e9 ? 0 : products / factorEntries / 12;
    }

    /**
     * Factors the matrix with each row and column multiplied by its scale.
     * @param onProgress takes the share that is done
     */
    factor(values: Float64Array, rowScales: Float64Array, columnScales: Float64Array, onProgress?: (share: number) => void): void {
        const { workspace, pointers, places, pattern: { rowStart, columns }, analysis: { fronts, factorEntries, stackEntries, rank } } = this;
        const factors = workspace.doubles(pointers.factors, factorEntries);
        if (this.factored) {
            factors.fill(0);
        }
        this.factored = true;
        for (let row = 0; row < rank.length; row++) {
            for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
                factors[places[at]] = values[at] * rowScales[row] * columnScales[columns[at]];
            }
        }
        const stack = workspace.doubles(pointers.stack, stackEntries);
        const childPlaces = workspace.integers(pointers.work, rank.length);
        let top = 0;
        for (const front of fronts) {
            const [k, u] = [front.pivots, front.rows.length];
            const [panel, update] = [pointers.factors + 8 * front.offset, top];
            stack.fill(0, update, update + u * u);
            for (const { rows } of front.children.toReversed()) {
                top -= rows.length ** 2;
                for (let i = 0; i < rows.length; i++) {
                    childPlaces[i] = localRow(front, rows[i]);
                }
                workspace.kernels.addUpdate(pointers.stack + 8 * top, rows.length, pointers.work, panel, k, u, pointers.stack + 8 * update);
            }
            workspace.kernels.factorFront(panel, k, u, pointers.stack + 8 * update, pointers.pivots + 4 * front.first);
            stack.copyWithin(top, update, update + u * u);
            top += u * u;
            if (k > 100) {
                onProgress?.(front.offset / factorEntries);
            }
        }
    }

    /** Solves with the scaled matrix, in place. */
    solve(vector: Float64Array): void {
        const { workspace, workspace: { kernels }, pointers, rowOffsets, analysis: { fronts, rank } } = this;
        const x = workspace.doubles(pointers.x, rank.length);
        for (let i = 0; i < rank.length; i++) {
            x[rank[i]] = vector[i];
        }
        fronts.forEach(({ offset, pivots, rows, first }, i) => {
            kernels.forwardFront(pointers.factors + 8 * offset, pivots, rows.length, pointers.pivots + 4 * first,
                pointers.rows + 4 * rowOffsets[i], pointers.x, first, pointers.work);
        });
        for (let i = fronts.length - 1; i >= 0; i--) {
            const { offset, pivots, rows, first } = fronts[i];
            kernels.backwardFront(pointers.factors + 8 * offset, pivots, rows.length, pointers.rows + 4 * rowOffsets[i], pointers.x, first, pointers.work);
        }
        for (let i = 0; i < rank.length; i++) {
            vector[i] = x[rank[i]];
        }
    }
}
