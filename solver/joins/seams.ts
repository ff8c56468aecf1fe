import type { Part, Problem } from '../../language/index.js';
import { Failure, formatPoint } from '../failure.js';
import { type BoundaryPoint, type Domain, isInterface, isOnPart, type Patch } from '../geometry/domain.js';
import { boundaryPointAt } from '../geometry/outline.js';
import { surfacePoints } from '../geometry/space-quadrature.js';
import { between, boxAround, difference, distance, inner, moved, type Vector } from '../geometry/vectors.js';

/** Some points of a patch, which a shift carries to those of its twin. */
function outlineOf(domain: Domain, patch: number): Vector[] {
    return domain.dimension === 1 ? [domain.patches[patch].sample.point] : domain.dimension === 3 ? surfacePoints(domain, domain.size, new Set([patch])).map(({ point }) => point)
        : [0, 0.25, 0.5, 0.75, 1].map(share => boundaryPointAt(domain.patches[patch], domain.patches[patch].from + share * (domain.patches[patch].to - domain.patches[patch].from)).point);
}

function patchAt(domain: Domain, candidates: readonly number[], { point, normal }: BoundaryPoint): number | undefined {
    const reach = 1e-7 * domain.size, patches: readonly Patch[] = domain.patches;
    const nearest = domain.dimension === 2 ? domain.loops.nearest(point, reach) : undefined;
    const contacts = domain.dimension === 3 ? domain.contactsAt(point) : domain.dimension === 2 ? (nearest ? [{ patch: nearest.arc.stretch, ...boundaryPointAt(nearest.arc, nearest.s) }] : [])
        : candidates.filter(patch => distance(patches[patch].sample.point, point) < reach).map(patch => ({ patch, ...patches[patch].sample }));
    return contacts.find(contact => candidates.includes(contact.patch) && inner(contact.normal, normal) < -0.999)?.patch;
}

/** Marks the patches that each `periodic` statement joins. */
export function joinSeams({ periodic }: Problem, domain: Domain): void {
    const patches: readonly Patch[] = domain.patches, on = (part: Part): number[] => [...patches.keys()].filter(patch => !isInterface(patches[patch]) && isOnPart(domain, patches[patch], part));
    for (const { parts, range } of periodic) {
        const sides = parts.map(on), empty = parts.find((_, k) => sides[k].length === 0);
        if (empty || sides.flat().some((patch, k, all) => patches[patch].seam || all.indexOf(patch) < k)) {
            throw new Failure('input', empty ? `No stretch of '${empty.text}' lies on the boundary of the domain.` : 'A part can be periodic with one other part only.', empty?.range ?? range, 'periodic');
        }
        const centres = sides.map(own => boxAround(own.flatMap(patch => outlineOf(domain, patch)))).map(({ low, high }) => between(low, high, 0.5));
        const exact = difference(centres[1], centres[0]), shift = domain.dimension < 3 ? exact : exact.map(part => (Math.abs(part) < 1e-3 * domain.size ? 0 : part)) as unknown as Vector;
        sides.forEach((own, k) => own.forEach(patch => {
            const way = moved([0, 0, 0], shift, 1 - 2 * k), { point, normal } = patches[patch].sample, twin = patchAt(domain, sides[1 - k], { point: moved(point, way, 1), normal });
            const ends = (one: number): Vector[] => (domain.dimension === 2 ? [domain.patches[one].start, domain.patches[one].end] : []);
            if (twin === undefined || ends(patch).some((end, i) => distance(moved(end, way, 1), ends(twin)[1 - i]) > 1e-7 * domain.size)) {
                throw new Failure('input', `'${parts[0].text}' and '${parts[1].text}' must be opposite copies, so that a shift carries one onto the other, with the same corners, holes and interfaces. `
                    + `They differ near ${formatPoint(point, domain.dimension, domain.size)}.`, range, 'periodic');
            }
            Object.assign(patches[patch], { twin, seam: { shift: way, follows: k === 1 } });
        }));
    }
}
