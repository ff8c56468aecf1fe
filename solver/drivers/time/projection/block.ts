import { FloatingSolver, type Floating } from '../../../algebra/floating-solver.js';
import { KeptSolver, type Operator } from '../../../algebra/kept-solver.js';
import type { Solver } from '../../../algebra/linear-solver.js';
import type { SparseMatrix } from '../../../algebra/sparse.js';
import type { Discrete } from '../../../assembly/assembler.js';
import { gather } from '../../../geometry/vectors.js';
import type { Job } from '../../job.js';
import { directSolver, ownersOf } from '../../linear.js';

/** Some fields whose rows are solved apart from the others'. Their matrices must read no other field. */
export class Block {
    private readonly places: Int32Array;
    private readonly starts = [0];
    private kept?: KeptSolver;
    private cut?: { whole: SparseMatrix; own: SparseMatrix };

    constructor(private readonly job: Job, fields: readonly number[], private readonly floating?: Floating) {
        const { offsets } = job.discrete.plan;
        this.places = Int32Array.from(fields.flatMap(field => Array.from({ length: offsets[field + 1] - offsets[field] }, (_, i) => offsets[field] + i)));
        fields.forEach((field, k) => this.starts.push(this.starts[k] + offsets[field + 1] - offsets[field]));
    }

    get factorisations(): number {
        return this.kept?.factorisations ?? 0;
    }

    /**
     * Takes the solution away from `values`, in place. Every matrix must have the same pattern.
     * @param wider what is to be solved, if the matrix is only a guide to it
     */
    correct(values: Float64Array, matrix: SparseMatrix, residual: Float64Array, wider?: Operator): void {
        const own = this.cutFrom(matrix), { places } = this, whole = new Float64Array(wider ? values.length : 0);
        const apply = wider && ((vector: Float64Array): Float64Array => {
            vector.forEach((value, i) => { whole[places[i]] = value; });
            return gather(wider(whole), places);
        });
        (this.kept ??= new KeptSolver(this.solverFor(own, this.job.discrete))).solve(own, gather(residual, places), apply).forEach((change, i) => { values[places[i]] -= change; });
    }

    private cutFrom(whole: SparseMatrix): SparseMatrix {
        const { places, cut } = this;
        if (cut?.whole !== whole) {
            const { rowStart, columns } = cut?.own ?? this.patternIn(whole), values = new Float64Array(columns.length);
            places.forEach((row, i) => values.set(whole.values.subarray(whole.rowStart[row], whole.rowStart[row + 1]), rowStart[i]));
            this.cut = { whole, own: { rowStart, columns, values } };
        }
        return (this.cut as NonNullable<typeof cut>).own;
    }

    private patternIn({ rowStart, columns }: SparseMatrix): Omit<SparseMatrix, 'values'> {
        const { places } = this, index = new Int32Array(rowStart.length), starts = new Int32Array(places.length + 1);
        places.forEach((place, i) => {
            index[place] = i;
            starts[i + 1] = starts[i] + rowStart[place + 1] - rowStart[place];
        });
        const own = new Int32Array(starts[places.length]);
        places.forEach((row, i) => own.set(columns.subarray(rowStart[row], rowStart[row + 1]).map(column => index[column]), starts[i]));
        return { rowStart: starts, columns: own };
    }

    private solverFor(matrix: SparseMatrix, discrete: Discrete): Solver {
        const { places, floating } = this, owners = ownersOf(discrete), lu = directSolver(this.job.setting, matrix, places.map(place => owners[place]), this.starts);
        // The next step mends whatever round-off one pass through the factors leaves.
        const rough: Solver = { factor: own => lu.factor(own), checkRegular: () => lu.checkRegular(), noise: values => lu.noise(values), solve: right => lu.solveRoughly(right) };
        return floating ? new FloatingSolver(rough, [{ anchor: places.indexOf(floating.anchor), rows: gather(floating.rows, places), weights: gather(floating.weights, places) }]) : rough;
    }
}
