// A cycle smooths along the lines, corrects within each coarse cell, and then corrects on the coarse grid. All three are driven by
// the fine residual: with one flux for each coarse face, as first published, the fine solution is not the cycle's fixed point.
import { counted } from '../../../language/index.js';
import { addMultiple, lengthOf } from '../../algebra/arrays.js';
import type { Sites } from '../../algebra/symbolic.js';
import { leastResidual } from '../../algebra/gmres.js';
import { randomStream } from '../../algebra/random.js';
import { accumulate, fromRows, matrixProduct, rowProduct, type SparseMatrix } from '../../algebra/sparse.js';
import { type Cloud, gather } from '../../geometry/vectors.js';
import type { Request } from '../method.js';
import { bandedBlock, type Block, restricted, sparseBlock } from './blocks.js';
import type { Nesting } from './nesting.js';

export interface CycleOptions {
    cycle: string;
    sweeps: number;
    tolerance: number;
    /** Makes what is thrown, from the end of a sentence. */
    failure(cause: string): Error;
}

/** Round-off may stop the progress here, short of the tolerance. */
const acceptable = 1e-8;
/** In entries of the matrix that are read. */
const mostWork = 6e10;
/** The factors of more values than this might not fit in one WebAssembly memory. */
const mostInBand = 3e5;

export class Cycles {
    report?: string;
    private matrix!: SparseMatrix;
    /** The same with its elements ending at the coarse lines. */
    private broken!: SparseMatrix;
    private lines: Block[] = [];
    private within!: Block;
    private coarse!: Block;
    private basis!: SparseMatrix;
    private readonly firstSlope: number;
    private readonly free: Uint8Array;
    /** Values inside the coarse cells, those that conditions give, and the slopes and ghosts on the coarse lines. */
    private readonly inner: Int32Array;
    private readonly held: Int32Array;
    private readonly loose: Int32Array;
    /** From the fine balances to those of the coarse cells. */
    private readonly sums: SparseMatrix;

    constructor(private readonly nesting: Nesting, private readonly owner: Int32Array, private readonly request: Request, private readonly options: CycleOptions) {
        const { nodes: { count, domain: { dimension } }, governed, ghosted } = request, all = Int32Array.from(owner.keys()), free = this.free = new Uint8Array(count);
        const isInner = (value: number): boolean => !nesting.isCoarse(0, owner[value]) && (dimension === 1 || !nesting.isCoarse(1, owner[value]));
        this.firstSlope = count + ghosted.length;
        governed.forEach(node => { free[node] = 1; });
        this.inner = all.filter(isInner);
        this.held = all.filter(value => value < count && !free[value]);
        this.loose = all.filter(value => value >= count && !isInner(value) && this.edgeOf(value) < 0);
        this.sums = fromRows(nesting.corners[0] * nesting.corners[1], corner => {
            const parts = options.cycle === 'once' ? [[nesting.nodeOf(corner), 1]] : nesting.overlaps(0, corner % nesting.corners[0])
                .flatMap(([i, width]) => nesting.overlaps(1, Math.floor(corner / nesting.corners[0])).map(([j, height]) => [nesting.nodeAt(i, j), width * height]));
            return free[nesting.nodeOf(corner)] ? { columns: parts.map(([node]) => node), values: parts.map(([, share]) => share) } : undefined;
        });
    }

    factor(matrix: SparseMatrix): void {
        const { nesting, owner, inner, options: { cycle } } = this, { points, domain: { dimension } } = nesting.nodes;
        [this.matrix, this.broken] = [matrix, matrix.guide ?? matrix];
        this.lines = cycle === 'once' ? [] : nesting.lines.slice(0, dimension).map((_, axis) => {
            const members = this.inLines(axis, value => [-1, axis].includes(this.axisOf(value))), across = nesting.indices[1 - axis];
            return bandedBlock(restricted(matrix, members, (row, column) => (across[owner[row]] === across[owner[column]] ? column : -1)), members);
        });
        if (cycle !== 'smoother') {
            const bands = this.inBands(inner).map(members => sparseBlock(restricted(this.broken, members), members, this.sitesOf(members.map(value => owner[value]), points)));
            this.within = (residual, x) => bands.forEach(band => band(residual, x));
            this.findBasis();
        }
    }

    /** A singular matrix shows in its blocks, or as cycles that do not converge. */
    checkRegular(): void {}

    noise(solution: Float64Array): Float64Array {
        const random = randomStream(2);
        return solution.map(value => value * this.options.tolerance * random() / 3);
    }

    solve(right: Float64Array): Float64Array {
        const { matrix, options: { cycle, sweeps, tolerance, failure } } = this, x = new Float64Array(right.length), sizes: number[] = [];
        const most = Math.max(200, mostWork / matrix.values.length / (2 * sweeps + 3)), look = cycle === 'gmres' ? 3 : 20;
        let count = 0;
        const counting = (residual: Float64Array): Float64Array => (count++, this.cycle(residual));
        for (;;) {
            const change = counting(this.residual(right, x)), size = lengthOf(change), earlier = sizes.at(-Math.min(look, sizes.length)) ?? Infinity;
            // A slow cycle leaves far more error than its last change.
            const rate = cycle === 'gmres' || sizes.length === 0 ? 0.9 : (size / earlier) ** (1 / Math.min(look, sizes.length)), whole = lengthOf(x);
            const stalled = sizes.length >= look && !(size < (cycle === 'gmres' ? 0.9 : 1) * earlier);
            if (size <= whole * (stalled ? acceptable : tolerance * Math.max(1e-5, 1 - rate))) {
                this.report ??= cycle === 'once' ? 'multiscale, in one pass' : `multiscale, ${counted(count, cycle === 'smoother' ? 'sweep' : 'cycle')}`;
                return addMultiple(x, 1, change);
            }
            if (!(size < 1e6 * (sizes[0] ?? Infinity)) || (stalled && (cycle === 'gmres' || sizes.length > 10 * look)) || count > most) {
                throw failure(size < sizes[0] ? `did not converge in ${counted(count, 'cycle')}` : 'diverged');
            }
            sizes.push(size);
            addMultiple(x, 1, cycle !== 'gmres' ? change
                : leastResidual(vector => counting(matrixProduct(matrix, vector)), change, tolerance * (whole || size) / 20, right.length > 5e5 ? 20 : 50));
        }
    }

    private residual(right: Float64Array, x: Float64Array): Float64Array {
        const rest = new Float64Array(right.length);
        for (let row = 0; row < rest.length; row++) {
            rest[row] = right[row] - rowProduct(this.matrix, row, x);
        }
        return rest;
    }

    private cycle(right: Float64Array): Float64Array {
        const { lines, options: { cycle, sweeps } } = this, x = new Float64Array(right.length);
        this.settle(this.held, x, right);
        for (let sweep = 0; sweep < sweeps; sweep++) {
            lines.forEach(line => line(this.residual(right, x), x));
        }
        if (cycle === 'smoother') {
            return x;
        }
        const rest = this.residual(right, x), correction = new Float64Array(x.length), corners = new Float64Array(this.sums.rowStart.length - 1);
        this.within(rest, correction);
        this.settle(this.loose, correction, cycle === 'once' ? rest : undefined);
        this.coarse(matrixProduct(this.sums, this.residual(right, addMultiple(x, 1, correction))), corners);
        return addMultiple(x, 1, matrixProduct(this.basis, corners));
    }

    /** Solves each of some rows for its own value, in turn. */
    private settle(members: Int32Array, x: Float64Array, right?: Float64Array): void {
        const { broken, broken: { rowStart, columns, values } } = this;
        members.forEach(row => { x[row] += ((right?.[row] ?? 0) - rowProduct(broken, row, x)) / values[columns.indexOf(row, rowStart[row])]; });
    }

    /**
     * A basis function is 1 at its corner. It solves the equation along the edges from there, with no change across them, and then
     * within the cells. Corners three apart do not feel each other, so nine solves find them all.
     */
    private findBasis(): void {
        const { nesting, nesting: { corners: counts, indices, nodes }, owner, broken, sums, free } = this, size = owner.length, total = counts[0] * counts[1];
        const edges = nodes.domain.dimension === 1 ? [] : [0, 1].map(axis => {
            const members = this.inLines(axis, value => this.edgeOf(value) === axis), onEdge = (row: number, column: number): number => this.projected(column, axis, indices[1 - axis][owner[row]]);
            return { members, onEdge, block: bandedBlock(restricted(broken, members, onEdge), members) };
        });
        const cornerNear = (colour: number, i: number, j: number): number => {
            const [a, b] = [i, j].map((place, axis) => 3 * Math.round((place - (axis ? Math.floor(colour / 3) : colour % 3)) / 3) + (axis ? Math.floor(colour / 3) : colour % 3));
            return a >= 0 && a < counts[0] && b >= 0 && b < counts[1] ? a + counts[0] * b : -1;
        };
        const colours = Array.from({ length: 3 ** nodes.domain.dimension }, (_, colour) => {
            const x = new Float64Array(size), load = new Float64Array(size);
            for (let corner = 0; corner < total; corner++) {
                x[nesting.nodeOf(corner)] = Number(cornerNear(colour, corner % counts[0], Math.floor(corner / counts[0])) === corner) * free[nesting.nodeOf(corner)];
            }
            edges.forEach(({ members, onEdge }) => members.forEach(row => {
                for (let at = broken.rowStart[row]; at < broken.rowStart[row + 1]; at++) {
                    load[row] -= broken.values[at] * (x[onEdge(row, broken.columns[at])] ?? 0);
                }
            }));
            edges.forEach(({ block }) => block(load, x));
            this.within(matrixProduct(broken, x).map(value => -value), x);
            this.settle(this.loose, x);
            return { x, balances: matrixProduct(sums, matrixProduct(this.matrix, x)) };
        });
        const rowStart = new Int32Array(size + 1), room = colours.reduce((count, { x }) => count + x.reduce((own, value) => own + Number(value !== 0), 0), 0);
        const basis = this.basis = { rowStart, columns: new Int32Array(room), values: new Float64Array(room) };
        owner.forEach((node, row) => {
            rowStart[row + 1] = rowStart[row];
            colours.forEach(({ x }, colour) => {
                const corner = x[row] === 0 ? -1 : cornerNear(colour, indices[0][node] / nesting.ratio(0), indices[1][node] / nesting.ratio(1));
                if (corner >= 0) {
                    basis.columns[rowStart[row + 1]] = corner;
                    basis.values[rowStart[row + 1]++] = x[row];
                }
            });
        });
        const coarse = fromRows(total, row => {
            const near = colours.map(({ balances }, colour) => [cornerNear(colour, row % counts[0], Math.floor(row / counts[0])), balances[row]]).filter(([corner]) => corner >= 0);
            return { columns: near.map(([corner]) => corner), values: near.map(([corner, value]) => (free[nesting.nodeOf(row)] ? value : Number(corner === row))) };
        });
        const all = Int32Array.from({ length: total }, (_, corner) => corner), unknown = all.filter(corner => free[nesting.nodeOf(corner)]);
        this.coarse = sparseBlock(restricted(coarse, unknown), unknown, this.sitesOf(unknown.map(corner => nesting.nodeOf(corner)), nodes.points));
    }

    /** Some values, by whole rows of coarse cells. */
    private inBands(values: Int32Array): Int32Array[] {
        const { nesting, owner } = this, count = nesting.nodes.domain.dimension > 1 ? Math.ceil(values.length / mostInBand) : 1;
        const bandOf = (value: number): number => (count > 1 ? Math.floor(nesting.indices[1][owner[value]] / nesting.ratio(1)) % count : 0);
        return Array.from({ length: count }, (_, band) => values.filter(value => bandOf(value) === band));
    }

    private sitesOf(nodes: Int32Array, points: Cloud): Sites {
        const distinct = [...new Set(nodes)], placeOf = new Int32Array(this.free.length);
        distinct.forEach((node, place) => { placeOf[node] = place; });
        return { siteOf: nodes.map(node => placeOf[node]), positions: points.slice(0, this.request.nodes.domain.dimension).map(values => gather(values, distinct)) };
    }

    /** The axis of a slope, or of a ghost's normal; −1 for a node's own value. */
    private axisOf(value: number): number {
        const { firstSlope, request: { nodes: { count }, ghostNormals } } = this;
        return value < count ? -1 : value < firstSlope ? Number(Math.abs(ghostNormals[value - count][1]) > 0.5) : Math.floor((value - firstSlope) / count);
    }

    /** The axis of the coarse edge along which this is a value or a slope; otherwise −1. */
    private edgeOf(value: number): number {
        const { nesting, firstSlope, free } = this, [onX, onY] = [0, 1].map(axis => nesting.isCoarse(axis, this.owner[value])), axis = Number(onX);
        return nesting.nodes.domain.dimension > 1 && onX !== onY && (value < free.length || (value >= firstSlope && this.axisOf(value) === axis)) ? axis : -1;
    }

    /** The like value on another line along an axis; −1 if there is none. */
    private projected(value: number, axis: number, line: number): number {
        const { nesting, owner, firstSlope, free } = this, place = nesting.indices[axis][owner[value]], node = axis === 0 ? nesting.nodeAt(place, line) : nesting.nodeAt(line, place);
        return value < free.length || (value >= firstSlope && this.axisOf(value) === axis) ? value - owner[value] + node : -1;
    }

    /** Some values, line by line and in order along each. */
    private inLines(axis: number, isWanted: (value: number) => boolean): Int32Array {
        const { nesting: { indices, lines }, owner } = this, placeOf = (value: number): number => indices[1 - axis][owner[value]] * lines[axis].length + indices[axis][owner[value]];
        const members = Int32Array.from(owner.keys()).filter(isWanted), starts = new Int32Array(this.free.length + 1), sorted = new Int32Array(members.length);
        members.forEach(value => { starts[placeOf(value) + 1]++; });
        accumulate(starts);
        members.forEach(value => { sorted[starts[placeOf(value)]++] = value; });
        return sorted;
    }
}
