// Rules on the triangles of a solid from a file, and within it.
import { Matrix, solve } from 'ml-matrix';
import { monomials } from '../stencils/polynomials.js';
import { pointsOn } from './scan.js';
import type { Sheet, SpaceDomain } from './space-domain.js';
import type { SurfacePoint } from './space-quadrature.js';
import type { TiledFace } from './tiled-body.js';
import { areaOf, longestSide, pointOf, subdivided, type Triangle } from './triangles.js';
import { between, length, moved, type Vector } from './vectors.js';

/** The shares of two corners and the weight of each point: the centroid, and the rules of degree 2 and 4 (Dunavant, 1985). */
const rules = [[[1 / 3, 1]], [[1 / 6, 1 / 3]], [[0.445948490915965, 0.223381589678011], [0.091576213509771, 0.109951743655322]]]
    .map(orbits => orbits.flatMap(([share, weight]) => (weight === 1 ? [[share, share]] : [[share, share], [share, 1 - 2 * share], [1 - 2 * share, share]]).map(place => [...place, weight])));

/** The labels just within each corner of a triangle. */
export function labelsOf(domain: SpaceDomain, sheet: Sheet, part: Triangle, normal: Vector): string[] {
    return part.map(corner => domain.labelAt(sheet, { point: between(corner, pointOf(part), 0.01), normal }));
}

export function pointsOnTiles(domain: SpaceDomain, sheet: Sheet, face: TiledFace, spacing: number): SurfacePoint[] {
    const own = [...domain.patchOf.values()].filter(patch => domain.patches[patch].sheet === sheet), only = own.length === 1 && sheet.neighbours.length === 0 ? own[0] : undefined;
    return face.tiles.flatMap(({ corners, normal, radius }) => subdivided(corners, part => longestSide(part) > 2 * spacing
        || (only === undefined && longestSide(part) > spacing / 16 && new Set(labelsOf(domain, sheet, part, normal)).size > 1)).flatMap(part => {
        const area = length(areaOf(part)), longest = longestSide(part);
        return rules[Number(longest > spacing / 6) + Number(longest > spacing / 1.5)].flatMap(([second, third, weight]) => {
            const point = pointOf(part, second, third), patch = only ?? domain.patchOf.get(domain.labelAt(sheet, { point, normal }));
            return patch === undefined ? [] : { point, ...domain.contactWith(patch, normal), weight: weight * area, radius };
        });
    }));
}

/**
 * Each point of the boundary that faces along x carries the chord behind it. Chords jump at the edges of shadows, so the weights
 * are then mended until they give the low moments that the divergence theorem does.
 */
export function pointsByChords(domain: SpaceDomain, surface: readonly SurfacePoint[], spacing: number): { point: Vector; weight: number }[] {
    const centre = between(domain.box.low, domain.box.high, 0.5), terms = monomials(3, 3);
    const rough = surface.filter(({ normal }) => normal[0] > 1e-6).flatMap(({ point, normal, weight }) => domain.chords(point, [1, 0, 0], true).filter(({ exit }) => Math.abs(exit.along) < 1e-6 * domain.size)
        .flatMap(({ entry }) => pointsOn({ from: entry.along, to: 0 }, 2 + Math.ceil(Math.min(100, -entry.along / spacing)), false))
        .map(({ at, weight: stretch }) => ({ point: moved(point, [1, 0, 0], at), weight: stretch * weight * normal[0] })));
    const powersAt = (point: Vector): number[] => terms.map(orders => orders.reduce((product, order, axis) => product * ((point[axis] - centre[axis]) / domain.size) ** order, 1));
    const lacking = terms.map(() => 0), gram = terms.map(() => terms.map(() => 0));
    surface.forEach(({ point, normal, weight }) => powersAt(point).forEach((power, k) => { lacking[k] += weight * normal[0] * power * (point[0] - centre[0]) / (terms[k][0] + 1); }));
    rough.forEach(({ point, weight }) => powersAt(point).forEach((power, k, powers) => {
        lacking[k] -= weight * power;
        powers.forEach((other, j) => { gram[k][j] += weight * power * other; });
    }));
    const mend = solve(new Matrix(gram), Matrix.columnVector(lacking), true).to1DArray();
    return rough.map(({ point, weight }) => ({ point, weight: weight * powersAt(point).reduce((factor, power, k) => factor + mend[k] * power, 1) }));
}
