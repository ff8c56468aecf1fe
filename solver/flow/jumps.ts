// Corners at which the speed of the walls jumps, as at the ends of a lid. The vorticity and the pressure are infinite there.
import { atRest, fieldTerms, type Problem, type Relation, Uses } from '../../language/index.js';
import type { Discrete } from '../assembly/assembler.js';
import { orderOf } from '../assembly/structure.js';
import { positionFunction } from '../expressions/known.js';
import type { Geometry } from '../geometry/boundary.js';
import { boundaryPointAt } from '../geometry/outline.js';
import type { Corner } from '../geometry/plane-domain.js';
import { distance, pointAt } from '../geometry/vectors.js';
import { cornerNeeds, isValueCondition } from '../nodes/corners.js';
import type { Setting } from '../results/evaluator.js';

/** In spacings, which is the width of a sharper stencil at a wall; and at most, as a share of the domain. */
const [reach, mostShare] = [8, 0.17];

/** The conditions that give a speed: those on a velocity, or both of a streamfunction's. */
function speedConditions({ flow }: Pick<Problem, 'flow'>, all: readonly Relation[]): Relation[] {
    const fieldsOf = ({ residual }: Relation): number[] => fieldTerms([residual]).map(term => term.field);
    const isPaired = (one: Relation): boolean => all.some(other => orderOf(one) + orderOf(other) === 1 && new Set([one, other].flatMap(fieldsOf)).size === 1);
    return all.filter(one => (flow ? isValueCondition(one) && fieldsOf(one).every(own => flow.velocity.includes(own)) : isPaired(one)));
}

/** Singular corners where a wall or an inlet is not at rest. Data that change in time are taken not to be. */
export function movingCorners(problem: Pick<Problem, 'flow'>, geometry: Geometry): Corner[] {
    const { domain, rules } = geometry, singular = new Set(cornerNeeds(geometry).filter(need => need.singular).map(need => need.point));
    return domain.dimension !== 2 ? [] : domain.corners.filter(({ point, angle, incoming, outgoing }) => {
        const sides = [incoming, outgoing].map(patch => speedConditions(problem, rules[patch].flatMap(rule => rule.conditions).filter(({ joins }) => !joins)));
        // In a sharp corner a streamfunction is mild, but where a wall slides the speed still jumps.
        const isSharp = angle < Math.PI / 2 && sides[0].some(condition => !sides[1].includes(condition));
        return (singular.has(point) || isSharp) && sides.every(side => side.length > 0) && sides.some((side, k) => side.some(condition => {
            const piece = domain.patches[k === 0 ? incoming : outgoing], [near, far] = k === 0 ? [piece.to, piece.from] : [piece.from, piece.to], data = atRest(condition.residual);
            if (data.uses & ~(Uses.space | Uses.normal | Uses.jump)) {
                return true;
            }
            const at = (share: number): number => positionFunction(data)(boundaryPointAt(piece, near + share * (far - near)));
            // The value of a streamfunction gives a speed by its slope.
            const [here, there] = [1e-6, 0.37].map(share => (problem.flow || !isValueCondition(condition) ? at(share) : at(share + 1e-6) - at(share)));
            return Math.abs(here) > 1e-3 * Math.abs(there);
        }));
    });
}

/** No stencil is right at such a corner, and a sharper one is the more wrong. So its defect, which is changed in place, says nothing of the error elsewhere. */
export function withoutJumps({ problem, geometry }: Setting, { nodes, plan, discretisations }: Discrete, defect: Float64Array): Float64Array {
    for (const { point } of movingCorners(problem, geometry)) {
        discretisations.forEach(({ owner }, own) => owner.forEach((node, place) => {
            const spot = pointAt(nodes.points, node), gap = nodes.grid ? distance(nodes.grid.inCells(spot), nodes.grid.inCells(point)) : distance(spot, point) / nodes.spacing[node];
            defect[plan.offsets[own] + place] *= Number(gap > reach || distance(spot, point) > mostShare * nodes.domain.size);
        }));
    }
    return defect;
}
