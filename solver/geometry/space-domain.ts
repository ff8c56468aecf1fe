import { primitivesOf, type Primitive, type Shape } from '../../language/index.js';
import type { Contact } from '../nodes/node-set.js';
import { nearestOnFace, type Body, type Face, type Hit } from './bodies.js';
import type { BoundaryPoint, DomainOf, Patch, Zones } from './domain.js';
import { solidOf } from './primitives.js';
import { samplesWith, scan } from './scan.js';
import { roughBox, sampleShare, shapeContains, sourcesOn, zoneIn } from './shape.js';
import { surfacePoints } from './space-quadrature.js';
import { withinTile } from './tiled-body.js';
import { longestSide, pointOf, subdivided } from './triangles.js';
import { around, between, boxAround, boxesMeet, difference, distance, distanceToBox, inner, length, moved, opposite, tangentsOf, vectorBy, type Box, type Vector } from './vectors.js';

/** A face of a primitive, with what may cut it. */
export interface Sheet {
    face: Face;
    primitive: Primitive;
    /** Faces of other primitives that come near it. */
    neighbours: Sheet[];
    /** Where to scan it along u, and along v. */
    samples: [number[], number[]];
    index: number;
}

/** A patch in 3D: all of a face that has one label. It need not be connected. */
export interface SheetPatch extends Patch {
    sheet: Sheet;
    /** The domain lies outside the primitive. */
    flipped: boolean;
}

/** A stretch of a line inside the domain. */
export interface Chord {
    entry: Hit;
    exit: Hit;
}

/** A region of space, bounded by the exact faces of its primitives. Their edges are never traced: they are where a scan's label changes. */
export class SpaceDomain implements DomainOf<SheetPatch> {
    readonly dimension = 3;
    readonly patches: SheetPatch[] = [];
    /** Those that have a patch. */
    readonly sheets: Sheet[];
    readonly bodies: Body[];
    /** With those that part its materials. */
    readonly cutters: Body[];
    readonly box: Box;
    readonly size: number;
    /** By label. */
    readonly patchOf = new Map<string, number>();
    private measured?: { volume: number; area: number };

    /** @param mark says anything more that must be the same on all of a patch */
    constructor(private readonly shape: Shape, primitives: readonly Primitive[], readonly tolerance: number, private readonly mark?: (patch: Patch) => string, readonly zones?: Zones) {
        this.bodies = primitivesOf(shape).map(primitive => solidOf(primitive) as Body);
        this.cutters = zones ? primitives.map(primitive => solidOf(primitive) as Body) : this.bodies;
        const all = sheetsOf(primitives, tolerance);
        all.forEach(sheet => this.findPatches(sheet));
        this.sheets = all.filter(sheet => this.patches.some(patch => patch.sheet === sheet));
        const [rough, faces] = [roughBox(shape), boxAround(this.sheets.flatMap(({ face: { box } }) => [box.low, box.high]))];
        this.box = { low: vectorBy(axis => Math.max(rough.low[axis], faces.low[axis])), high: vectorBy(axis => Math.min(rough.high[axis], faces.high[axis])) };
        this.size = distance(this.box.low, this.box.high);
    }

    get volume(): number {
        return this.measures().volume;
    }

    get area(): number {
        return this.measures().area;
    }

    contains(point: Vector): boolean {
        return shapeContains(this.shape, point);
    }

    /** Whether all of a face has one label, whatever that is. */
    isUncut({ neighbours }: Sheet): boolean {
        return neighbours.length === 0 && !this.mark;
    }

    /** Empty where the face is not on the boundary, or an earlier face lies on it. */
    labelAt(sheet: Sheet, at: BoundaryPoint): string {
        return this.classify(sheet, at)?.label ?? '';
    }

    /** The side of the boundary at a point of a face, if it is on the boundary. */
    contactOn(sheet: Sheet, at: BoundaryPoint): Contact | undefined {
        const patch = this.patchOf.get(this.labelAt(sheet, at));
        return patch === undefined ? undefined : this.contactWith(patch, at.normal);
    }

    /** @param normal of the patch's face, which points out of its primitive and so perhaps into the domain */
    contactWith(patch: number, normal: Vector): Contact {
        return { patch, normal: this.patches[patch].flipped ? opposite(normal) : normal };
    }

    /** Every patch that meets at a point of the boundary. Of an interface, only the first side is given. */
    contactsAt(point: Vector): Contact[] {
        const found = new Map<number, Contact>();
        const reach = 3e-6 * this.size;
        for (const sheet of this.sheets.filter(({ face }) => distanceToBox(face.box, point) < reach)) {
            const foot = nearestOnFace(sheet.face, point);
            const tangents = tangentsOf(foot.normal);
            for (let k = 0; k < 12 && distance(foot.point, point) < reach / 4; k++) {
                const probe = probeOn(sheet.face, moved(foot.point, around(tangents, 0.2 + k * Math.PI / 6), 10 * reach)), patch = probe && this.contactOn(sheet, probe)?.patch;
                if (patch !== undefined) {
                    found.set(patch, this.contactWith(patch, foot.normal));
                }
                k += 'tiles' in sheet.face && this.isUncut(sheet) ? 12 : 0;
            }
        }
        return [...found.values()];
    }

    /** Only feet of perpendiculars and the primitives' own edges are tried, so beside the edge of a cut it may give a point a little too far. */
    nearestBoundary(point: Vector, limit = Infinity): BoundaryPoint | undefined {
        const feet = this.sheets.filter(({ face }) => distanceToBox(face.box, point) < limit).map(({ face }) => nearestOnFace(face, point).point)
            .filter(foot => distance(foot, point) < limit).sort((a, b) => distance(a, point) - distance(b, point));
        for (const foot of feet) {
            const contact = this.contactsAt(foot).at(0);
            if (contact) {
                return { point: foot, normal: contact.normal };
            }
        }
        return undefined;
    }

    crossings(from: Vector, to: Vector): number[] {
        return this.chords(from, difference(to, from), true).flatMap(({ entry, exit }) => [entry.along, exit.along]).filter(share => share > 0 && share < 1);
    }

    /** The stretches of a whole line that lie inside, in order, and if asked each within one material. */
    chords(origin: Vector, direction: Vector, byZone = false): Chord[] {
        const slack = this.tolerance / length(direction);
        const hits: Hit[] = [];
        for (const body of byZone ? this.cutters : this.bodies) {
            for (const hit of body.hits(origin, direction)) {
                const next = hits.findIndex(other => other.along > hit.along - slack);
                // Of faces that coincide, the earlier stands for all.
                if (next < 0 || hits[next].along > hit.along + slack) {
                    hits.splice(next < 0 ? hits.length : next, 0, hit);
                }
            }
        }
        const chords: Chord[] = [];
        for (let i = 1, before = -1; i < hits.length; i++) {
            const zone = zoneIn(this.shape, byZone ? this.zones : undefined, moved(origin, direction, (hits[i - 1].along + hits[i].along) / 2));
            if (zone >= 0) {
                chords.push({ entry: zone === before ? (chords.pop() as Chord).entry : hits[i - 1], exit: hits[i] });
            }
            before = zone;
        }
        return chords;
    }

    /** The patch is made only if it is asked for, since a scan reads millions of labels. */
    private classify(sheet: Sheet, { point, normal }: BoundaryPoint): { label: string; patch: () => SheetPatch; beyond: number } | undefined {
        const { shape, zones, tolerance, mark } = this;
        const within = zoneIn(shape, zones, moved(point, normal, -8 * tolerance)), beyond = zoneIn(shape, zones, moved(point, normal, 8 * tolerance)), flipped = within < 0;
        if (within === beyond) {
            return undefined;
        }
        const twins = sheet.neighbours.filter(({ face }) => distanceToBox(face.box, point) <= tolerance && distance(nearestOnFace(face, point).point, point) <= 2 * tolerance);
        const patch = (): SheetPatch => ({ sheet, flipped, sources: [sheet, ...twins].flatMap(({ primitive, face: { sides } }) => sourcesOn(primitive, sides)),
            zone: flipped ? beyond : within, sample: { point, normal: flipped ? opposite(normal) : normal } });
        return twins.some(twin => twin.index < sheet.index) ? undefined
            : { patch, beyond: flipped ? -1 : beyond, label: `${sheet.index} ${within} ${beyond}${twins.length > 0 || mark ? ` ${twins.map(twin => twin.index).join()} ${mark?.(patch())}` : ''}` };
    }

    private findPatches(sheet: Sheet): void {
        const widest = new Map<string, { width: number; at: BoundaryPoint }>();
        for (const { label, width, at } of this.survey(sheet)) {
            if (label && width > (widest.get(label)?.width ?? 0)) {
                widest.set(label, { width, at });
            }
        }
        for (const [label, { at }] of widest) {
            const found = this.classify(sheet, at), index = this.patches.length;
            if (found?.label === label) {
                const patch = found.patch(), { beyond } = found, { point, normal } = patch.sample;
                this.patchOf.set(label, index);
                this.patches.push(...(beyond < 0 ? [patch]
                    : [{ ...patch, twin: index + 1 }, { ...patch, twin: index, zone: beyond, flipped: true, sample: { point, normal: opposite(normal) } }]));
            }
        }
    }

    /** Points all over a face, each with the room that its label has there. */
    private survey(sheet: Sheet): { label: string; width: number; at: BoundaryPoint }[] {
        const { face, samples: [alongU, alongV] } = sheet;
        if (!('tiles' in face)) {
            return alongV.slice(1, -1).flatMap(v => scan(u => this.labelAt(sheet, face.at(u, v)), alongU, 1e-6)
                .map(({ from, to, label }) => ({ label, width: to - from, at: face.at(from + sampleShare * (to - from), v) })));
        }
        const longest = distance(face.box.low, face.box.high) / (this.isUncut(sheet) ? 0.5 : 12), most = this.isUncut(sheet) ? 3 : 1500;
        const cells = face.tiles.flatMap(({ corners, normal }) => subdivided(corners, part => longestSide(part) > longest).map(part => ({ part, normal })));
        return cells.filter((_, k) => k % Math.ceil(cells.length / most) === 0).map(({ part, normal }) => {
            const at = { point: pointOf(part, 0.31, 0.36), normal };
            return { label: this.labelAt(sheet, at), width: longestSide(part), at };
        });
    }

    private measures(): { volume: number; area: number } {
        return this.measured ??= surfacePoints(this, this.size / 8).reduce(({ volume, area }, { point, normal, weight }) =>
            ({ volume: volume + weight * inner(difference(point, this.box.low), normal) / 3, area: area + weight }), { volume: 0, area: 0 });
    }
}

/** The nearest point of a face, unless that is on its edge. */
function probeOn(face: Face, point: Vector): BoundaryPoint | undefined {
    if ('tiles' in face) {
        return withinTile(face, point);
    }
    const [u, v] = face.locate(point);
    return [u, v].some((share, along) => (share === 0 || share === 1) && face.rims[along][share]) ? undefined : face.at(u, v);
}

function sheetsOf(primitives: readonly Primitive[], tolerance: number): Sheet[] {
    const sheets = primitives.flatMap(primitive => (solidOf(primitive) as Body).faces.map(face => ({ face, primitive })))
        .map((sheet, index): Sheet => ({ ...sheet, index, neighbours: [], samples: [[], []] }));
    for (const sheet of primitives.length > 1 ? sheets : sheets.filter(({ face }) => !('tiles' in face))) {
        const { face } = sheet;
        sheet.neighbours = sheets.filter(other => other.primitive !== sheet.primitive && boxesMeet(other.face.box, face.box, tolerance));
        if ('tiles' in face) {
            continue;
        }
        const own = solidOf(sheet.primitive) as Body;
        const landmarks = [...new Set(sheet.neighbours.map(({ primitive }) => solidOf(primitive) as Body))].flatMap(({ core: [from, to] }) =>
            [from, to, ...(from === to ? [] : own.hits(from, difference(to, from)).map(({ along }) => between(from, to, along)))])
                .map(point => face.locate(point));
        sheet.samples = [samplesWith(landmarks.map(([u]) => u)), samplesWith(landmarks.map(([, v]) => v))];
    }
    return sheets;
}
