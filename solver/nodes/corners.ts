import { atRest, divide, fieldTerms, partial, totalOrder, Uses, type Expr, type Relation } from '../../language/index.js';
import { orderOf } from '../assembly/structure.js';
import { positionFunction } from '../expressions/known.js';
import type { Geometry } from '../geometry/boundary.js';
import { isInterface } from '../geometry/domain.js';
import { boundaryPointAt } from '../geometry/outline.js';
import type { Corner, PlaneDomain } from '../geometry/plane-domain.js';
import { difference, moved, type Vector } from '../geometry/vectors.js';
import type { BoundaryNodes, Contact } from './node-set.js';

/** A corner, and by how much the spacing should shrink toward it. */
export interface CornerNeed {
    point: Vector;
    refinement: number;
    angle: number;
    /** A derivative of the solution may be infinite there. */
    singular: boolean;
}

export function isValueCondition({ residual }: Relation): boolean {
    return fieldTerms([residual]).every(term => totalOrder(term.orders) === 0);
}

/** It holds slopes of more than one field. */
function isTraction({ residual }: Relation): boolean {
    return new Set(fieldTerms([residual]).filter(term => totalOrder(term.orders) === 1).map(term => term.field)).size > 1;
}

/**
 * Near a corner of angle ω, Laplace's equation has solutions like r^λ, with λ = π / ω between like
 * conditions and half that between a value and a flux. The smaller λ, the finer the nodes must be.
 */
export function cornerNeeds({ domain, rules, hasContrast = false }: Geometry): CornerNeed[] {
    if (domain.dimension !== 2) {
        return [];
    }
    return domain.corners.flatMap((corner): CornerNeed[] => {
        const sides = [corner.incoming, corner.outgoing].map(patch => domain.patches[patch]);
        if (sides.some(side => side.twin !== undefined)) {
            return sides.some(isInterface) ? interfaceNeeds(corner, sides.every(isInterface), hasContrast) : [];
        }
        const [before, after] = [corner.incoming, corner.outgoing].map(patch => rules[patch].flatMap(rule => rule.conditions));
        // The axis is no wall. A surface that meets it squarely is smooth there, and any other has the tip of a cone.
        if ([corner.incoming, corner.outgoing].some(patch => rules[patch].some(({ parts }) => parts.length === 0))) {
            return corner.angle > Math.PI / 2 + 0.3 ? [{ point: corner.point, angle: corner.angle, refinement: 30, singular: true }] : [];
        }
        const [valuesBefore, valuesAfter] = [before, after].map(conditions => conditions.filter(isValueCondition));
        const unchanged = before.length === after.length && before.every((condition, i) => condition === after[i]);
        const { point, angle } = corner;
        if (unchanged && Math.abs(angle - Math.PI) < 0.3) {
            return [];
        }
        // The twist at a plate's free corner takes the place of a shear condition, at an error of the order of the spacing.
        const free = [before, after].every(conditions => conditions.some(condition => orderOf(condition) === 3));
        // Two tractions share their shear stress, and seldom agree on it.
        const tractions = !unchanged && [before, after].every(conditions => conditions.length > 1 && conditions.every(isTraction));
        if (free || tractions) {
            return [{ point, angle, refinement: 30, singular: true }];
        }
        const mixed = valuesBefore.length !== valuesAfter.length || (valuesBefore.length > 0 && valuesBefore.length < before.length && !unchanged);
        if (!mixed && valuesBefore.some((condition, i) => valuesJump(domain, corner, condition, valuesAfter[i]))) {
            return [{ point, angle, refinement: 100, singular: true }];
        }
        const exponent = Math.PI / angle / (mixed ? 2 : 1);
        // Where flux data change along a straight wall the exponent is 1, with a logarithm.
        const singular = exponent < 1.1 && (mixed || angle > Math.PI + 0.3 || valuesBefore.length < before.length);
        return [{ point, angle, refinement: singular ? 10 * Math.min(1000, Math.max(30, 30 ** (1 / exponent))) : 3, singular }];
    });
}

/** An interface is singular at its own corners, and where it meets the boundary at a slant. */
function interfaceNeeds({ point, angle }: Corner, isOwn: boolean, hasContrast: boolean): CornerNeed[] {
    const singular = hasContrast && (isOwn || angle > Math.PI / 2 + 0.05);
    return isOwn && Math.abs(angle - Math.PI) < 0.3 ? [] : [{ point, angle, refinement: singular ? 200 : isOwn ? 6 : 2, singular }];
}

/** Whether two value conditions disagree where they meet. If that cannot be told, they are taken to. */
function valuesJump(domain: PlaneDomain, corner: Corner, first: Relation, second: Relation): boolean {
    const [before, after] = [first, second].map(({ residual }): Expr => {
        const slope = partial(residual, fieldTerms([residual])[0]);
        return atRest(divide(residual, slope));
    });
    if ((before.uses | after.uses) & ~(Uses.space | Uses.normal | Uses.jump)) {
        return before !== after;
    }
    const [incoming, outgoing] = [domain.patches[corner.incoming], domain.patches[corner.outgoing]];
    const [near, far] = [1e-9, 0.37].map(share => [
        positionFunction(before)(boundaryPointAt(incoming, incoming.to + share * (incoming.from - incoming.to))),
        positionFunction(after)(boundaryPointAt(outgoing, outgoing.from + share * (outgoing.to - outgoing.from))),
    ]);
    return !(Math.abs(near[0] - near[1]) <= 1e-4 * Math.max(Math.abs(far[0] - near[0]), Math.abs(far[1] - near[1]), 1e-8 * Math.abs(near[0])));
}

/** Where the solution may be singular: such corners in 2D, and in 3D the nodes of edges that are re-entrant or part two conditions. */
export function singularPoints(geometry: Geometry, { points, contacts }: BoundaryNodes): Vector[] {
    const { domain, rules } = geometry;
    const isSingular = (point: Vector, [first, ...others]: Contact[]): boolean => others.some(other => !domain.patches[first.patch].seam && !domain.patches[other.patch].seam && (
        rules[other.patch][0] !== rules[first.patch][0] || domain.contains(moved(point, difference(first.normal, other.normal), 1e-5 * domain.size))));
    return domain.dimension === 3 ? points.filter((point, node) => isSingular(point, contacts[node]))
        : cornerNeeds(geometry).filter(corner => corner.singular).map(corner => corner.point);
}
