// Gauss rules on a region of space and on its boundary. Each nests rules in one variable, cut wherever the
// lines within change what they pass through, so that every piece is smooth.
import type { MappedFace } from './bodies.js';
import { type BoundaryPoint, isInterface } from './domain.js';
import { pointsOn, samplesWith, scan, signatureOf, type Labelled } from './scan.js';
import type { Sheet, SpaceDomain } from './space-domain.js';
import { pointsByChords, pointsOnTiles } from './tiled-quadrature.js';
import { between, difference, moved, opposite, type Vector } from './vectors.js';

export interface SurfacePoint extends BoundaryPoint {
    weight: number;
    patch: number;
    /** Of the face's curvature. */
    radius: number;
}

/** The outer stretches of a scan, which cost the most to find, for each face or domain. */
const bands = new WeakMap<object, Labelled[]>();

function bandsOf(owner: object, find: () => Labelled[]): Labelled[] {
    const found = bands.get(owner) ?? find();
    bands.set(owner, found);
    return found;
}

/** @param spacing about how far apart the points may be */
export function surfacePoints(domain: SpaceDomain, spacing: number, patches?: ReadonlySet<number>): SurfacePoint[] {
    return domain.sheets.filter(sheet => !patches || [...patches].some(patch => domain.patches[patch].sheet === sheet))
        .flatMap(sheet => ('tiles' in sheet.face ? pointsOnTiles(domain, sheet, sheet.face, spacing) : pointsOnMap(domain, sheet, sheet.face, spacing)))
        .flatMap(one => (isInterface(domain.patches[one.patch]) ? [one, { ...one, patch: one.patch + 1, normal: opposite(one.normal) }] : one))
        .filter(({ patch }) => patches?.has(patch) ?? true);
}

function pointsOnMap(domain: SpaceDomain, sheet: Sheet, face: MappedFace, spacing: number): SurfacePoint[] {
    const count = ({ from, to }: Labelled, extent: number): number => 12 + Math.ceil(Math.min(300, (to - from) * extent / spacing));
    const [alongU, alongV] = sheet.samples, labelsAt = (v: number) => (u: number): string => domain.labelAt(sheet, face.at(u, v));
    return bandsOf(sheet, () => scan(v => signatureOf(labelsAt(v), alongU), alongV, 1e-9))
        .flatMap(band => pointsOn(band, count(band, face.extents[1]), band.label.includes('|')))
        .flatMap(line => scan(labelsAt(line.at), alongU, 1e-10).flatMap(stretch => {
            const patch = domain.patchOf.get(stretch.label);
            return patch === undefined ? [] : pointsOn(stretch, count(stretch, face.extents[0]), false).map(({ at, weight }) => {
                const { point, normal, weight: area } = face.at(at, line.at);
                return { point, ...domain.contactWith(patch, normal), weight: area * weight * line.weight, radius: face.radius };
            });
        }));
}

export function volumePoints(domain: SpaceDomain, spacing: number): { point: Vector; weight: number }[] {
    const { box: { low, high }, cutters: bodies } = domain;
    if (domain.bodies.some(({ faces }) => 'tiles' in faces[0])) {
        return pointsByChords(domain, surfacePoints(domain, spacing), spacing);
    }
    const size = difference(high, low);
    const ids = new Map(bodies.flatMap(body => body.faces).map((face, id) => [face, id]));
    const count = (extent: number, least: number): number => least + Math.ceil(Math.min(100, extent / spacing));
    const originAt = (v: number, w: number): Vector => [low[0], low[1] + v * size[1], low[2] + w * size[2]];
    const labelsAt = (w: number) => (v: number): string =>
        domain.chords(originAt(v, w), [1, 0, 0], true).map(({ entry, exit }) => `${ids.get(entry.face)}-${ids.get(exit.face)}`).join();
    const shares = (points: Vector[], axis: number): number[] => samplesWith(points.map(point => (point[axis] - low[axis]) / size[axis]));
    const samplesAt = (w: number): number[] =>
        shares(bodies.flatMap(({ core: [from, to] }) => [from, to, between(from, to, (originAt(0, w)[2] - from[2]) / (to[2] - from[2]))]), 1);
    // Across a box alone nothing grows as a square root.
    const curved = bodies.some(body => body.faces.length < 6);
    return bandsOf(domain, () => scan(w => signatureOf(labelsAt(w), samplesAt(w)), shares(bodies.flatMap(({ core }) => core), 2), 1e-9))
        .flatMap(band => pointsOn(band, count((band.to - band.from) * size[2], 9), curved))
        .flatMap(plane => scan(labelsAt(plane.at), samplesAt(plane.at), 1e-10).filter(({ label }) => label)
            .flatMap(strip => pointsOn(strip, count((strip.to - strip.from) * size[1], 8), curved))
            .flatMap(line => domain.chords(originAt(line.at, plane.at), [1, 0, 0], true)
                .flatMap(({ entry, exit }) => pointsOn({ from: entry.along, to: exit.along }, count(exit.along - entry.along, 3), false))
                .map(({ at, weight }) =>
                    ({ point: moved(originAt(line.at, plane.at), [1, 0, 0], at), weight: weight * line.weight * plane.weight * size[1] * size[2] }))));
}
