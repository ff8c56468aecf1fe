import { FrontTree, workOf } from './front-tree.js';
import { Workspace } from './kernels.js';
import { machine } from './machine.js';
import type { Pattern } from './sparse.js';
import { analyse, entryPlaces, type Analysis, type Sites } from './symbolic.js';

/** WebAssembly addresses 4 GB. */
const mostFactorBytes = 4e9;
/** With fewer multiplications than this, factoring is too quick to share among threads or to avoid. */
const leastDear = 1e9;

export class FactorsTooLarge extends Error {
    constructor(readonly bytes: number, readonly available: number) {
        super('The factors do not fit in memory.');
    }
}

/** A multifrontal LU. The pattern is analysed once, and may then be factored with any values. */
export class SparseLu {
    /** How many solves cost as much as factoring. A pass through the factors waits on memory, and does about a twelfth as much in the same time. */
    readonly dearness: number;
    private readonly analysis: Pick<Analysis, 'rank' | 'factorEntries'>;
    private readonly places: Int32Array;
    private readonly workspace: Workspace;
    private readonly layout: ReturnType<FrontTree['layOut']>;

    constructor(private readonly pattern: Pattern, sites: Sites) {
        const analysis = analyse(pattern, sites), { fronts, rank, factorEntries } = analysis;
        const work = fronts.reduce((total, front) => total + workOf(front), 0), isDear = work >= leastDear;
        if (isDear) {
            machine().tidy();
        }
        const available = Math.min(mostFactorBytes, isDear ? machine().freeBytes() - 4 * pattern.columns.length : Infinity);
        // Threads need room of their own, and are given up before the problem is.
        const shared = new FrontTree(analysis, isDear ? machine().threads : 1), tree = shared.bytes > available ? new FrontTree(analysis, 1) : shared;
        if (tree.bytes > available) {
            throw new FactorsTooLarge(tree.bytes, Math.max(0, available));
        }
        this.workspace = new Workspace(tree.threads);
        try {
            this.layout = tree.layOut(this.workspace);
        } catch (error) {
            throw error instanceof RangeError ? new FactorsTooLarge(tree.bytes, 0) : error;
        }
        this.analysis = { rank, factorEntries };
        this.dearness = isDear ? work / factorEntries / 12 : 0;
        this.places = entryPlaces(pattern, analysis);
    }

    /**
     * Factors the matrix with each row and column multiplied by its scale.
     * @param onProgress takes the share that is done
     */
    factor(values: Float64Array, rowScales: Float64Array, columnScales: Float64Array, onProgress?: (share: number) => void): void {
        const { workspace, layout, places, pattern: { rowStart, columns }, analysis: { factorEntries, rank } } = this;
        const factors = workspace.doubles(layout.factorsAt, factorEntries);
        layout.clear.run();
        for (let row = 0; row < rank.length; row++) {
            for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
                factors[places[at]] = values[at] * rowScales[row] * columnScales[columns[at]];
            }
        }
        layout.factor.run(this.dearness > 0 ? onProgress : undefined);
    }

    /** Solves with the scaled matrix, in place. */
    solve(vector: Float64Array): void {
        const { workspace, layout, analysis: { rank } } = this, x = workspace.doubles(layout.vectorAt, rank.length);
        for (let i = 0; i < rank.length; i++) {
            x[rank[i]] = vector[i];
        }
        layout.solve.run();
        for (let i = 0; i < rank.length; i++) {
            vector[i] = x[rank[i]];
        }
    }
}
