import { Uses, type Expr } from '../../language/index.js';
import { compile, type Program } from '../expressions/compile.js';
import { evaluatePlainly, type OtherLeaves, type Points } from '../expressions/evaluate.js';
import { cloudOf, gather, inner, moved, opposite, pointAt, vectorBy, type Vector } from '../geometry/vectors.js';
import { stepsIn } from '../joins/materials.js';
import { isValueCondition } from '../nodes/corners.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { RowGroup } from './rows.js';

const samplePairs = 48;
/** Roberts's additive sequence, which fills a cube evenly. */
const strides = [0.8191725134, 0.6710436067, 0.5497004779];

/** From even on 0..1 to a tent on −1..1. Tents one spacing wide sum to 1 on a grid, and nearly so on scattered nodes. */
function tent(share: number): number {
    return share < 0.5 ? Math.sqrt(2 * share) - 1 : 1 - Math.sqrt(2 - 2 * share);
}

/**
 * Averages a relation over the cell of each node that a step in its data passes by. Taken at the node alone,
 * a heated patch a few spacings wide would have the wrong power by a tenth or more.
 */
export class StepAverager {
    private readonly tests: Program;
    private readonly moving: boolean;
    private cache?: { time: number; members: number[]; at: Points };

    private constructor(steps: Expr[], private readonly group: RowGroup, private readonly nodes: NodeSet, private readonly width: number) {
        this.tests = compile(steps);
        this.moving = steps.some(step => step.uses & Uses.time);
    }

    /** Nothing for a relation with no step in space, or for a value condition, which holds point by point. */
    static for(group: RowGroup, nodes: NodeSet, width: number): StepAverager | undefined {
        const steps = stepsIn([group.relation.residual]).filter(step => !nodes.domain.zones?.steps.includes(step));
        return steps.length === 0 || group.relation.joins || (group.normals && (nodes.domain.dimension === 1 || isValueCondition(group.relation))) ? undefined
            : new StepAverager(steps, group, nodes, width);
    }

    /** Replaces the results of a program at the nodes beside a step. The unknowns keep their values at the node. */
    average(program: Program, results: Float64Array[], leaves: OtherLeaves, time: number): void {
        const { members, at } = this.cache = this.cache && (!this.moving || this.cache.time === time) ? this.cache : { time, ...this.samples(leaves) };
        const sampled = evaluatePlainly(program, at, leaf => {
            const values = leaves(leaf);
            return typeof values === 'number' ? values : gather(values, members);
        });
        sampled.forEach((values, output) => {
            for (let first = 0, end = 0; first < members.length; first = end) {
                let total = 0;
                for (; members[end] === members[first]; end++) {
                    total += values[end];
                }
                results[output][members[first]] = Number.isFinite(total) ? total / (end - first) : results[output][members[first]];
            }
        });
    }

    private samples(leaves: OtherLeaves): { members: number[]; at: Points } {
        const { group, nodes: { domain } } = this;
        const pointsOf = (members: number[], offsets: Vector[]): Points => ({
            cloud: cloudOf(members.map((member, i) => this.shifted(member, offsets[i % offsets.length]))),
            normals: group.normals?.map(values => gather(values, members)),
        });
        const all = [...group.nodes.keys()];
        const probes = Array.from({ length: 3 ** domain.dimension },
            (_, k) => vectorBy(axis => (axis < domain.dimension ? Math.floor(k / 3 ** axis) % 3 - 1 : 0)));
        const [first, ...others] = probes.map(probe => evaluatePlainly(this.tests, pointsOf(all, [probe]), leaves));
        const offsets = Array.from({ length: samplePairs }, (_, k) => vectorBy(axis => (axis < domain.dimension ? tent((0.5 + (k + 1) * strides[axis]) % 1) : 0)))
            .flatMap(offset => [offset, opposite(offset)]);
        const members: number[] = [], kept: Vector[] = [];
        for (const member of all.filter(i => others.some(other => other.some((values, step) => values[i] !== first[step][i])))) {
            // An interface is no step, since each node has its own side of it.
            const zone = domain.zones?.(pointAt(this.nodes.points, group.nodes[member]));
            const usable = offsets.filter(offset => (group.normals || domain.contains(this.shifted(member, offset))) && domain.zones?.(this.shifted(member, offset)) === zone);
            const truths = evaluatePlainly(this.tests, pointsOf(usable.map(() => member), usable), leaves);
            // A test that changes only at the node itself, or only outside the domain, is no step.
            if (truths.some(values => values.some(value => value !== values[0]))) {
                members.push(...usable.map(() => member));
                kept.push(...usable);
            }
        }
        return { members, at: pointsOf(members, kept) };
    }

    /** On the boundary it stays in the tangent plane. */
    private shifted(member: number, offset: Vector): Vector {
        const { group: { nodes: members, normals }, nodes: { points, spacing, grid }, width } = this;
        const point = pointAt(points, members[member]);
        const cell = grid?.cellSize(point);
        const step = vectorBy(axis => width * offset[axis] * (cell?.[axis] ?? spacing[members[member]]));
        const normal = vectorBy(axis => normals?.[axis][member] ?? 0);
        return moved(point, moved(step, normal, -inner(step, normal)), 1);
    }
}
