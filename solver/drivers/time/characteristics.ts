// Semi-Lagrangian transport: each node takes the value from where its fluid was a step ago.
import { atRest, divide, type Expr, field, type FieldTerm, negate, norm, partial, Uses } from '../../../language/index.js';
import { addMultiple, combination, firstNotFinite } from '../../algebra/arrays.js';
import { atNodes, isPlain } from '../../assembly/nodal.js';
import { conditionsByPatch } from '../../assembly/rows.js';
import type { State } from '../../assembly/state.js';
import { compile } from '../../expressions/compile.js';
import { evaluatePlainly } from '../../expressions/evaluate.js';
import { Failure, notFinite } from '../../failure.js';
import { slopeTerm } from '../../flow/recognise.js';
import type { Patch } from '../../geometry/domain.js';
import { between, byAxis, type Cloud, cloudOf, difference, distance, inner, moved, pointAt, type Vector } from '../../geometry/vectors.js';
import { type Motion, motionOf } from '../../levels/fields.js';
import { isValueCondition } from '../../nodes/corners.js';
import { Evaluator } from '../../results/evaluator.js';
import { Fields } from '../../results/fields.js';
import type { Job } from '../job.js';
import { extrapolated } from './multistep.js';
import type { Step } from './scheme.js';

/** The speed along each axis and then the source, at every node's particle. */
type Rates = Float64Array[];

const implicitPasses = 4;

export class Characteristics {
    private readonly motions: Motion[];

    constructor(private readonly job: Job, private readonly fields: readonly number[]) {
        const { problem } = job.setting;
        if (!fields.every(own => isPlain(job.discrete, own))) {
            throw new Failure('input', "A semi-Lagrangian step needs a method whose only unknowns are values, such as 'rbffd', 'fd' or 'irbf_global'.", problem.methods[0].range, 'method');
        }
        this.motions = fields.map(own => motionOf(problem, own) as Motion);
    }

    step(past: readonly State[], length: number): Step {
        const [now] = past, values = now.levels[0].slice(), doubts = this.carry(past, length, values), { discrete, discrete: { plan: { offsets } } } = this.job;
        return { state: { time: now.time + length, levels: [values, combination([1 / length, -1 / length], [values, now.levels[0]])] }, error: () => {
            const error = new Float64Array(values.length);
            this.fields.forEach((own, k) => {
                const [steepness] = atNodes(discrete, [norm(this.motions[k].speeds.map((_, axis) => slopeTerm(own, axis) as Expr))])(now), [gains, ...shifts] = doubts[k].toReversed();
                error.set(gains.map((gain, node) => length * (Math.abs(gain) + steepness[node] * Math.hypot(...shifts.map(shift => shift[node])))), offsets[own]);
            });
            return error;
        } };
    }

    /** Puts the new values of its fields among `values`. Gives by how much each one's rates differ from those of a rule of lower order. */
    carry(past: readonly State[], length: number, values: Float64Array): Rates[] {
        const { discrete, discrete: { plan: { offsets } } } = this.job, old = new Fields(discrete, past[0]);
        return this.fields.map((own, k) => {
            const [rates, rougher] = this.track(this.motions[k], past, length), feet = this.moved(rates, length), gains = rates[rates.length - 1];
            const [carried] = old.sample({ cloud: this.within(feet) }, [field(own) as FieldTerm]);
            this.letIn(own, feet, addMultiple(carried, length, gains), gains, past[0].time + length, length);
            discrete.discretisations[own].owner.forEach((node, place) => { values[offsets[own] + place] = carried[node]; });
            return rates.map((rate, i) => combination([1, -1], [rate, rougher[i]]));
        });
    }

    /** The mean rates along the way, by the chosen rule and by a lower one. Unknown speeds are extrapolated from the last two states. */
    private track({ speeds, source, equation }: Motion, past: readonly State[], length: number): [Rates, Rates] {
        const { setting, discrete, setting: { nodes, problem } } = this.job, exprs = [...speeds, source], isKnown = exprs.every(expr => !(expr.uses & Uses.field));
        const [end, middle, start] = [1, 0.5, 0].map(share => {
            const time = past[0].time + share * length, levels = isKnown || share === 0 ? past[0].levels : extrapolated(past.slice(0, 2), share * length);
            return new Evaluator(setting, { time, fields: new Fields(discrete, { time, levels }) });
        });
        const at = (evaluator: Evaluator, rates?: Rates, share = 0.5): Rates => {
            const cloud = rates ? this.moved(rates, share * length) : nodes.points, free = evaluator.at(exprs, { cloud: rates && !isKnown ? this.within(cloud) : cloud });
            // A formula need not hold outside the domain.
            const found = free.some(one => firstNotFinite(one) >= 0) ? evaluator.at(exprs, { cloud: this.within(cloud) }) : free, bad = Math.max(...found.map(firstNotFinite));
            if (bad >= 0) {
                throw notFinite('equation', pointAt(nodes.points, bad), nodes.domain, equation.range);
            }
            return found;
        };
        const { tracking = isKnown ? 'rk4' : 'midpoint' } = problem.solve.options, first = at(tracking === 'rk4' ? end : middle), second = at(middle, first);
        if (tracking === 'rk4') {
            const third = at(middle, second), fourth = at(start, third, 1);
            return [first.map((_, i) => combination([1 / 6, 1 / 3, 1 / 3, 1 / 6], [first, second, third, fourth].map(rates => rates[i]))), second];
        }
        return [Array.from({ length: tracking === 'midpoint' ? 0 : implicitPasses }).reduce((rates: Rates) => at(middle, rates), second), first];
    }

    private moved(rates: Rates, time: number): Cloud {
        const { points, domain } = this.job.setting.nodes;
        return byAxis(axis => (axis < domain.dimension ? combination([1, -time], [points[axis], rates[axis]]) : points[axis]));
    }

    /** An interpolant is never read outside the domain. */
    private within(cloud: Cloud): Cloud {
        const { domain } = this.job.setting.nodes, seams = domain.patches.flatMap(({ seam, sample }: Patch) => (seam ? [{ ...sample, shift: seam.shift }] : []));
        const wrapped = (point: Vector): Vector => seams.reduce((place, wall) => moved(place, wall.shift, Math.max(0, Math.ceil(-inner(difference(place, wall.point), wall.normal) / inner(wall.shift, wall.normal)))), point);
        const settled = (point: Vector): Vector => (domain.contains(point) ? point : domain.nearestBoundary(point)?.point ?? point);
        return cloudOf(Array.from(cloud[0], (_, i) => pointAt(cloud, i)).map(point => (domain.contains(point) ? point : settled(wrapped(point)))));
    }

    /** Fluid that came in during the step has the value that a condition gave it then. */
    private letIn(own: number, feet: Cloud, carried: Float64Array, gains: Float64Array, time: number, length: number): void {
        const { discrete: { plan, givenAt }, setting: { nodes, nodes: { domain, boundary } } } = this.job, conditions = conditionsByPatch(plan, own, nodes);
        const groups = plan.groups.filter(group => group.field === own && group.normals && isValueCondition(group.relation)), held = new Set(groups.flatMap(group => [...group.nodes]));
        const entries = groups.length === 0 ? [] : [...carried.keys()].filter(node => !held.has(node) && !domain.contains(pointAt(feet, node))).flatMap(node => {
            const [from, to] = [nodes.points, feet].map(cloud => pointAt(cloud, node)), share = Math.min(...domain.crossings(from, to).filter(one => one * distance(from, to) > domain.tolerance));
            const point = between(from, to, share), wall = share <= 1 ? domain.nearestBoundary(point) : undefined;
            return wall ? [{ node, share, ...wall, contacts: boundary.contacts[nearestWall(boundary.points, point)] }] : [];
        });
        for (const { relation, relation: { residual }, nodes: members } of groups) {
            const spots = [
                ...Array.from(members, node => ({ node, share: 0, point: boundary.points[node], normal: boundary.contacts[node][0].normal })),
                ...entries.filter(({ contacts, normal }) => contacts.some(contact => conditions.get(contact.patch) === relation && distance(contact.normal, normal) < 0.7)),
            ];
            const given = givenAt({ time, levels: [] }), times = Float64Array.from(spots, ({ share }) => time - share * length);
            const [data] = evaluatePlainly(compile([negate(divide(atRest(residual), partial(residual, field(own) as FieldTerm)))]),
                { cloud: cloudOf(spots.map(({ point }) => point)), normals: cloudOf(spots.map(({ normal }) => normal)) }, leaf => (leaf.kind === 'variable' && leaf.name === 't' ? times : given(leaf)));
            if (firstNotFinite(data) >= 0) {
                throw notFinite('condition', spots[firstNotFinite(data)].point, domain, relation.range);
            }
            spots.forEach(({ node, share }, i) => { carried[node] = data[i] + share * length * gains[node]; });
        }
    }
}

function nearestWall(points: readonly Vector[], point: Vector): number {
    return points.reduce((best, other, k) => (distance(other, point) < distance(points[best], point) ? k : best), 0);
}
