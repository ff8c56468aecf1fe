// Alternating directions (Peaceman and Rachford, 1955), in the form of Douglas (1962): the change δ over a step solves
// (1 − ½ dt Jx)(1 − ½ dt Jy) δ = dt F, where the rate is F and each J is the part of its Jacobian along one axis.
import { constant, type Expr, field, type FieldTerm, partial, type Relation, timeOrdersOf, totalOrder } from '../../../../language/index.js';
import { addMultiple, combination } from '../../../algebra/arrays.js';
import { StepAverager } from '../../../assembly/averaging.js';
import { equationOf } from '../../../assembly/rows.js';
import type { State } from '../../../assembly/state.js';
import { hasTiedFields, structureOf } from '../../../assembly/structure.js';
import { compile, type Program } from '../../../expressions/compile.js';
import { evaluate, type OtherLeaves } from '../../../expressions/evaluate.js';
import { Failure, notFinite } from '../../../failure.js';
import { axes, distance, pointAt, type Vector } from '../../../geometry/vectors.js';
import { solvedForRate } from '../../../levels/fields.js';
import { whereIs } from '../../../methods/method.js';
import type { LineRelations } from '../../../methods/relations.js';
import { everyNode } from '../../../nodes/node-set.js';
import { along, valueOrders } from '../../../stencils/functionals.js';
import type { Job } from '../../job.js';
import type { Implicit } from '../implicit.js';
import { AxisLines, type Line } from './lines.js';
import { type WallPoint, Walls } from './walls.js';

interface Moving {
    relation: Relation;
    /** It has no derivative in time, as a streamfunction has none, and follows the others. */
    isTied: boolean;
    walls: Walls;
    /** Marks the points whose values are given, or follow from a tied field's conditions. */
    held: Uint8Array;
    /** For each axis, the lines that have any other. */
    lines: Line[][];
    /** Gives the rate, and then each of its slopes that is not a constant. */
    program: Program;
    /** By the value, and then by the first and the second derivative along each axis. */
    slopes: Expr[];
    averager?: StepAverager;
}

/** A field at the nodes and crossings, and its first and second derivative along each axis. */
interface Sampled {
    values: Float64Array;
    derivatives: Float64Array[][];
}

export class Adi {
    private readonly axes: AxisLines[];
    private readonly fields: Moving[];
    /** The nodes, and then the crossings. */
    private readonly size: number;

    /** @param whole solves the equations together, which is needed only for tied fields */
    constructor(private readonly job: Job, private readonly whole: () => Implicit) {
        const { setting: { problem, geometry, nodes, nodes: { boundary } }, discrete } = job, relations = discrete.discretisations[0].relations as LineRelations;
        const points: WallPoint[] = boundary.points.map((point, index) => ({ index, point, contacts: boundary.contacts[index] }));
        let size = nodes.count;
        const crossing = (point: Vector): number => {
            const nearest = points.reduce((best, other) => (distance(other.point, point) < distance(best.point, point) ? other : best));
            points.push({ ...nearest, point, index: size });
            return size++;
        };
        this.axes = axes.slice(0, problem.dimension).map(axis => new AxisLines(nodes, axis, relations, crossing));
        this.size = size;
        relations.review?.();
        this.fields = structureOf(problem, true).equations.map((relation, own) => {
            const isTied = timeOrdersOf(problem)[own] === 0, walls = new Walls(geometry, own, isTied ? [] : points), held = new Uint8Array(size), all = everyNode(nodes);
            const rate = isTied ? constant(0) : solvedForRate(relation, own);
            const slopes = [valueOrders, ...this.axes.flatMap((_, axis) => [along(axis, 1), along(axis, 2)])].map(orders => partial(rate, field(own, orders) as FieldTerm));
            if (hasTiedFields(problem)) {
                held.fill(1, 0, nodes.count);
                equationOf(discrete.plan, own).nodes.forEach(node => { held[node] = Number(isTied); });
            }
            walls.held.forEach(index => { held[index] = 1; });
            const lines = this.axes.map(one => one.lines.filter(({ members }) => members.some(member => !held[member])));
            this.checkReached(lines, held);
            return {
                relation, isTied, walls, held, lines, slopes, program: compile([rate, ...slopes.filter(slope => slope.kind !== 'constant')]),
                averager: StepAverager.for({ relation, field: own, nodes: all, rows: all }, nodes, 1),
            };
        });
    }

    start(time: number, given: Float64Array): State {
        const all = this.settled(time, given), sampled = this.sampled(all, time);
        return { time, levels: [this.joined(sampled.map(({ values }) => values), all.slice()), this.joined(this.fields.map((_, own) => this.rates(own, sampled, time)[0] as Float64Array))] };
    }

    step([now, before]: readonly State[], length: number): State {
        const { fields } = this, old = this.sampled(now.levels[0], now.time), middle = now.time + length / 2;
        const changeBy = (others: readonly Sampled[], guess?: Float64Array): Float64Array => {
            const own = this.joined(fields.map((_, k) => this.change(k, others.with(k, old[k]), now.time, length, guess)));
            return fields.some(({ isTied }) => isTied) ? addMultiple(this.settled(now.time + length, addMultiple(own, 1, now.levels[0])), -1, now.levels[0]) : own;
        };
        let change = changeBy(old);
        if (fields.length > 1) {
            // Each field took the others as they were. Taking them again from the middle of the step restores the second order.
            change = changeBy(this.sampled(combination([1, 0.5], [now.levels[0], change]), middle), change);
        }
        const lean = before ? length / (now.time + length - before.time) : 0, earlier = before ? lean / (now.time - before.time) : 0;
        const rates = combination([(1 + lean) / length, -earlier, earlier], [change, now.levels[0], (before ?? now).levels[0]]);
        return { time: now.time + length, levels: [addMultiple(change, 1, now.levels[0]), rates] };
    }

    private givenAt(time: number): OtherLeaves {
        return this.job.discrete.givenAt({ time, levels: [] });
    }

    /** Finds the tied fields, and the wall values that they imply, by a step too short to change anything else. */
    private settled(time: number, values: Float64Array): Float64Array {
        const { problem, problem: { solve, solve: { options: { start, until } } } } = this.job.setting, stage = { time, alpha: 1e12 / (Number(until) - Number(start)), known: [values] };
        const state = hasTiedFields(problem) ? this.whole().solve(stage, [values], { tolerance: 1e-10, mostFactorisations: 20 }) : { levels: [values] };
        if (!state) {
            throw new Failure('solve', 'The equations that have no derivative in time could not be solved.', solve.range, 'not-finite');
        }
        return state.levels[0];
    }

    private joined(parts: readonly Float64Array[], all: Float64Array = new Float64Array(this.job.discrete.plan.offsets[parts.length])): Float64Array {
        parts.forEach((part, own) => this.nodal(all, own).set(part.subarray(0, this.job.setting.nodes.count)));
        return all;
    }

    private nodal(all: Float64Array, own: number): Float64Array {
        const first = this.job.discrete.plan.offsets[own];
        return all.subarray(first, first + this.job.setting.nodes.count);
    }

    private sampled(all: Float64Array, time: number): Sampled[] {
        const given = this.givenAt(time);
        return this.fields.map(({ walls, lines }, own) => {
            const values = new Float64Array(this.size);
            values.set(this.nodal(all, own));
            walls.values(values, given).forEach((value, index) => { values[index] = value; });
            return { values, derivatives: this.axes.map((axisLines, axis) => {
                const slopes = walls.slopes(axis, values, given), [first, second] = [0, 1].map(() => new Float64Array(this.size)), { unit } = axisLines;
                // Another field may read these derivatives on a wall where this one is given.
                this.sweep(axis, this.fields.length > 1 ? axisLines.lines : lines[axis], index => slopes.has(index) ? [unit * (slopes.get(index) as number[])[0], 0] : undefined,
                    (index, coefficients, right, at) => {
                        coefficients[at] = 1;
                        right[at] = values[index];
                    }, (index, solved, at) => {
                        first[index] = solved[at + 1] / unit;
                        second[index] = solved[at + 2] / (unit * unit);
                    });
                return [first, second];
            }) };
        });
    }

    /** The rate of one field, and then its slopes. Those that are constant are numbers. */
    private rates(own: number, sampled: readonly Sampled[], time: number): (Float64Array | number)[] {
        const { nodes, nodes: { domain, count } } = this.job.setting, { program, slopes, averager, held, relation } = this.fields[own], given = this.givenAt(time);
        const leaves: OtherLeaves = leaf => (leaf.kind !== 'field' ? given(leaf) : totalOrder(leaf.orders) === 0 ? sampled[leaf.field].values
            : sampled[leaf.field].derivatives[leaf.orders.indexOf(totalOrder(leaf.orders))][totalOrder(leaf.orders) - 1]);
        const results = evaluate(program, { cloud: nodes.points }, domain, leaves);
        averager?.average(program, results, leaves, time);
        for (const values of results) {
            for (let node = 0; node < count; node++) {
                values[node] = held[node] ? 0 : values[node];
                if (!Number.isFinite(values[node])) {
                    throw notFinite('equation', pointAt(nodes.points, node), domain, relation.range);
                }
            }
        }
        const [rate, ...varying] = results;
        return [rate, ...slopes.map(slope => (slope.kind === 'constant' ? slope.value : varying.shift() as Float64Array))];
    }

    /** @param guess an earlier try at all the changes, which gives those at walls that have no condition of their own */
    private change(own: number, sampled: readonly Sampled[], time: number, length: number, guess?: Float64Array): Float64Array {
        const { walls, held, lines } = this.fields[own], { values } = sampled[own], [rate, byValue, ...byDerivatives] = this.rates(own, sampled, time + length / 2);
        const change = new Float64Array(this.size), at = (slope: Float64Array | number, index: number): number => (typeof slope === 'number' ? slope : slope[index]);
        addMultiple(change.subarray(0, (rate as Float64Array).length), length, rate as Float64Array);
        (guess ? this.nodal(guess, own) : []).forEach((value, node) => { change[node] = held[node] ? value : change[node]; });
        walls.values(values, this.givenAt(time + length)).forEach((value, index) => { change[index] = value - values[index]; });
        this.axes.forEach(({ unit }, axis) => {
            const [before, after] = [time, time + length].map(when => walls.slopes(axis, values, this.givenAt(when)));
            const [bySlope, byCurvature] = byDerivatives.slice(2 * axis), half = length / 2, share = half / this.axes.length;
            const endAt = (index: number): number[] | undefined => after.get(index)?.map((value, k) => unit * (k === 0 ? value - (before.get(index) as number[])[0] : value));
            this.sweep(axis, lines[axis], endAt, (index, coefficients, right, row) => {
                coefficients[row] = held[index] ? 1 : 1 - share * at(byValue, index);
                coefficients[row + 1] = held[index] ? 0 : -half / unit * at(bySlope, index);
                coefficients[row + 2] = held[index] ? 0 : -half / (unit * unit) * at(byCurvature, index);
                right[row] = change[index];
            }, (index, solved, row) => { change[index] = solved[row]; });
        });
        return change;
    }

    /** @param endAt where a slope is given, what it is and how it changes with the value, in units of the spacing */
    private sweep(axis: number, lines: readonly Line[], endAt: (index: number) => number[] | undefined,
        fill: (index: number, coefficients: Float64Array, right: Float64Array, row: number) => void, take: (index: number, solved: Float64Array, row: number) => void): void {
        const [own, right] = [0, 1].map(() => new Float64Array(3 * lines.reduce((most, { members }) => Math.max(most, members.length), 0)));
        for (const line of lines) {
            const { members } = line, last = members.length - 1, ends = [members[0], members[last]].map(endAt);
            right.fill(0);
            for (let place = 0; place <= last; place++) {
                fill(members[place], own, right, 3 * place);
            }
            ends.forEach((end, k) => { right[3 * k * last + 1] = end?.[0] ?? 0; });
            this.axes[axis].solve(line, { own, ends: ends.map(end => end?.[1]) }, right);
            for (let place = 0; place <= last; place++) {
                take(members[place], right, 3 * place);
            }
        }
    }

    /** Every point that moves must be on a line along each axis. */
    private checkReached(lines: readonly Line[][], held: Uint8Array): void {
        const { nodes, problem } = this.job.setting, counts = new Uint8Array(this.size);
        lines.forEach(own => own.forEach(({ members }) => members.forEach(member => { counts[member]++; })));
        const missed = counts.findIndex((count, index) => !held[index] && (count < lines.length || index >= nodes.count));
        if (missed >= 0) {
            throw new Failure('solve', `'scheme: adi' needs each wall with no given value to lie on a grid line${missed < nodes.count ? `, and that at ${whereIs(nodes, missed)} does not` : ''}. `
                + "Choose the grid's points so, or use 'scheme: crank_nicolson'.", problem.solve.range, 'argument');
        }
    }
}
