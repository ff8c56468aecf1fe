// The test operator of control volumes. A row is the balance of a cell, divided by its volume, and so is scaled like the equation at a node.
import { divide, type Expr, field, type FieldTerm, fieldTerms, isConstant, multiply, partial, type Relation, subtract, totalOrder, Uses } from '../../language/index.js';
import { accumulate, fromRows, type SparseMatrix } from '../algebra/sparse.js';
import { byAxis } from '../geometry/vectors.js';
import { atNode } from '../methods/compact.js';
import type { Discretisation } from '../methods/method.js';
import type { NodeSet } from '../nodes/node-set.js';
import { along } from '../stencils/functionals.js';
import { segmentAt } from '../volumes/by-lines.js';
import { CellMaker, type Cells, type Region } from '../volumes/cells.js';
import { oneSidedSlope, type VolumeForm } from '../volumes/form.js';
import type { Ask } from '../volumes/probes.js';
import { type Balance, balanceOf, orderIn, type Summand, totalOf } from './fluxes.js';
import { type RowPart, tested } from './rows.js';

/** Some regions that are read together. */
interface Batch extends Pick<RowPart, 'nodes' | 'test' | 'at'> {
    regions: Region[];
    matrices: Map<string, SparseMatrix | undefined>;
}

/** Gathers what the balances of all the fields read, so that each method is asked once. */
export class Volumes {
    private readonly wanted: { batch: Batch; term: FieldTerm; key: string }[] = [];

    constructor(private readonly nodes: NodeSet, private readonly discretisations: readonly Discretisation[]) {}

    /**
     * Gives the parts of some nodes' rows, for any balance of their equation.
     * @param conditions by patch, those that give the field's flux
     */
    rowsOf(own: number, members: Int32Array, { residual }: Relation, conditions: ReadonlyMap<number, Relation>): (balance: Balance, atNodes: Expr) => RowPart[] {
        const { lattice, rule } = this.discretisations[own].volume as VolumeForm, maker = new CellMaker(this.nodes, lattice.lines, rule), cells = maker.cellsOf(members);
        const batches = [new Map<Region[], Batch>(), new Map<Region[], Batch>()], { fluxes } = balanceOf(residual, this.nodes.domain.dimension);
        const partOf = (regions: Region[], expr: Expr, byPoints: boolean, wall?: Cells['walls'][number]): RowPart[] => {
            if (regions.length === 0 || isConstant(expr, 0)) {
                return [];
            }
            const split = byPoints && rule.points > 1, known = batches[Number(split)];
            const batch = known.get(regions) ?? known.set(regions, batchOf(split ? regions.flatMap(region => maker.split(region)) : regions, members.length, wall)).get(regions) as Batch;
            fieldTerms([expr]).forEach(term => this.want(batch, term));
            return [{ residual: expr, nodes: batch.nodes, test: batch.test, at: batch.at, onFaces: regions !== cells.bodies, read: term => batch.matrices.get(this.keyOf(term)) }];
        };
        // A term with one coefficient everywhere is read as its mean, which takes one row in place of one for each point.
        const partsOf = (regions: Region[], summands: readonly Summand[]): RowPart[] => [true, false].flatMap(byPoints =>
            partOf(regions, totalOf(summands.filter(({ factor, term }) => byPoints === (term.kind !== 'field' || (factor.uses & Uses.space) > 0))), byPoints));
        const selection = (rows: ReadonlySet<number>, wanted: boolean): SparseMatrix => fromRows(members.length, row => (rows.has(row) === wanted ? atNode(members[row]) : undefined));
        const bare = new Set(cells.bare);
        return (balance, atNodes) => {
            // Gauss points would misjudge a step, which the nodes average.
            const stepping = balance.source.filter(({ factor, term }) => (factor.uses | term.uses) & Uses.jump && fieldTerms([term]).every(({ orders }) => totalOrder(orders) === 0) && !rule.halved);
            return [
                ...partsOf(cells.bodies, balance.source.filter(one => !stepping.includes(one))), ...cells.faces.flatMap((regions, axis) => partsOf(regions, balance.fluxes[axis])),
                ...cells.walls.flatMap(wall => partOf(wall.regions, givenFlux(totalOf(fluxes[wall.axis]), own, wall.axis, conditions.get(wall.patch)), true, wall)),
                ...(stepping.length > 0 ? [tested(totalOf(stepping), selection(bare, false))] : []), ...(bare.size > 0 ? [tested(atNodes, selection(bare, true))] : []),
            ];
        };
    }

    /** Reads all that the parts given so far need. */
    finish(): void {
        for (const discretisation of new Set(this.discretisations)) {
            const own = this.wanted.filter(({ term }) => this.discretisations[term.field] === discretisation), { volume } = discretisation;
            const lists = own.map(({ batch, term: { orders, timeOrder } }) => batch.regions.map(({ probe }): Ask => ({ probe, orders, plain: timeOrder > 0 })));
            (own.length > 0 ? volume?.read(lists) : [])?.forEach((matrix, k) => own[k].batch.matrices.set(own[k].key, matrix));
        }
    }

    private keyOf({ field: own, orders, timeOrder, taken }: FieldTerm): string {
        const discretisation = this.discretisations[own];
        return `${this.discretisations.indexOf(discretisation)} ${orders.join()} ${taken === 'lagged' ? '' : taken ?? ''} ${timeOrder > 0}`;
    }

    private want(batch: Batch, term: FieldTerm): void {
        const key = this.keyOf(term), { lattice } = this.discretisations[term.field].volume as VolumeForm, side = term.taken === 'before' ? -1 : 1;
        if (batch.matrices.has(key)) {
            return;
        }
        const sided = term.taken === 'before' || term.taken === 'after';
        batch.matrices.set(key, !sided ? undefined : fromRows(batch.regions.length, i => {
            const { node, axis, spans } = batch.regions[i].probe;
            return axis < 0 ? oneSidedSlope(lattice, term.orders.indexOf(1), node, side) : atNode(segmentAt(lattice, axis, node, spans[axis].positions[0])?.[(side + 1) / 2] ?? node);
        }));
        this.wanted.push(...(sided ? [] : [{ batch, term, key }]));
    }
}

/** A flux through a wall, with the normal derivative that the wall's condition gives in place of the field's own. */
function givenFlux(flux: Expr, own: number, axis: number, condition?: Relation): Expr {
    const slope = field(own, along(axis, 1)) as FieldTerm, grip = condition && orderIn(condition.residual, own) === 1 ? partial(condition.residual, slope) : undefined;
    return !condition || !grip || isConstant(grip, 0) ? flux : subtract(flux, multiply(divide(partial(flux, slope), grip), condition.residual));
}

function batchOf(regions: Region[], rows: number, wall?: Cells['walls'][number]): Batch {
    const rowStart = new Int32Array(rows + 1);
    regions.forEach(({ shares }) => shares.forEach(([row]) => { rowStart[row + 1]++; }));
    const columns = new Int32Array(accumulate(rowStart)), values = new Float64Array(columns.length), next = rowStart.slice();
    regions.forEach(({ shares }, column) => shares.forEach(([row, share]) => {
        columns[next[row]] = column;
        values[next[row]++] = share;
    }));
    return {
        regions, matrices: new Map(), nodes: Int32Array.from(regions.keys()), test: { rowStart, columns, values },
        at: {
            cloud: byAxis(axis => Float64Array.from(regions, ({ probe }) => probe.spans.at(axis)?.positions[0] ?? 0)),
            normals: wall && byAxis(axis => new Float64Array(regions.length).fill(axis === wall.axis ? wall.side : 0)),
        },
    };
}
