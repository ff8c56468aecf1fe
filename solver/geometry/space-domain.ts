import { primitivesOf, type Primitive, type Shape } from '../../language/index.js';
import type { Contact } from '../nodes/node-set.js';
import { nearestOnFace, type Body, type Face, type Hit } from './bodies.js';
import type { BoundaryPoint, DomainOf, Patch } from './domain.js';
import { solidOf } from './primitives.js';
import { samplesWith, scan } from './scan.js';
import { roughBox, shapeContains } from './shape.js';
import { surfacePoints } from './space-quadrature.js';
import { around, between, boxAround, boxesMeet, byAxis, difference, distance, distanceToBox, inner, length, moved, opposite, tangentsOf, type Box, type Vector } from './vectors.js';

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
    readonly box: Box;
    readonly size: number;
    /** By label. */
    readonly patchOf = new Map<string, number>();
    private measured?: { volume: number; area: number };

    /** @param mark says anything more that must be the same on all of a patch */
    constructor(private readonly shape: Shape, primitives: readonly Primitive[], readonly tolerance: number, private readonly mark: (patch: Patch) => string) {
        this.bodies = primitivesOf(shape).map(primitive => solidOf(primitive) as Body);
        const all = sheetsOf(primitives, tolerance);
        all.forEach(sheet => this.findPatches(sheet));
        this.sheets = all.filter(sheet => this.patches.some(patch => patch.sheet === sheet));
        const [rough, faces] = [roughBox(shape), boxAround(this.sheets.flatMap(({ face: { box } }) => [box.low, box.high]))];
        this.box = { low: byAxis(axis => Math.max(rough.low[axis], faces.low[axis])), high: byAxis(axis => Math.min(rough.high[axis], faces.high[axis])) };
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

    /** Every patch that meets at a point of the boundary. */
    contactsAt(point: Vector): Contact[] {
        const found = new Map<number, Contact>();
        const reach = 3e-6 * this.size;
        for (const sheet of this.sheets.filter(({ face }) => distanceToBox(face.box, point) < reach)) {
            const foot = nearestOnFace(sheet.face, point);
            const tangents = tangentsOf(foot.normal);
            for (let k = 0; k < 12 && distance(foot.point, point) < reach / 4; k++) {
                const [u, v] = sheet.face.locate(moved(foot.point, around(tangents, 0.2 + k * Math.PI / 6), 10 * reach));
                const onRim = [u, v].some((share, along) => (share === 0 || share === 1) && sheet.face.rims[along][share]);
                const patch = onRim ? undefined : this.contactOn(sheet, sheet.face.at(u, v))?.patch;
                if (patch !== undefined) {
                    found.set(patch, this.contactWith(patch, foot.normal));
                }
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
        return this.chords(from, difference(to, from)).flatMap(({ entry, exit }) => [entry.along, exit.along]).filter(share => share > 0 && share < 1);
    }

    /** The stretches of a whole line that lie inside, in order. */
    chords(origin: Vector, direction: Vector): Chord[] {
        const slack = this.tolerance / length(direction);
        const hits: Hit[] = [];
        for (const body of this.bodies) {
            for (const hit of body.hits(origin, direction)) {
                const next = hits.findIndex(other => other.along > hit.along - slack);
                // Of faces that coincide, the earlier stands for all.
                if (next < 0 || hits[next].along > hit.along + slack) {
                    hits.splice(next < 0 ? hits.length : next, 0, hit);
                }
            }
        }
        const chords: Chord[] = [];
        for (let i = 1; i < hits.length; i++) {
            if (this.contains(moved(origin, direction, (hits[i - 1].along + hits[i].along) / 2))) {
                chords.push({ entry: chords.at(-1)?.exit === hits[i - 1] ? (chords.pop() as Chord).entry : hits[i - 1], exit: hits[i] });
            }
        }
        return chords;
    }

    private classify(sheet: Sheet, { point, normal }: BoundaryPoint): { label: string; patch: SheetPatch } | undefined {
        const flipped = this.contains(moved(point, normal, 8 * this.tolerance));
        if (flipped === this.contains(moved(point, normal, -8 * this.tolerance))) {
            return undefined;
        }
        const twins = sheet.neighbours.filter(({ face }) => distanceToBox(face.box, point) <= this.tolerance
            && distance(nearestOnFace(face, point).point, point) <= 2 * this.tolerance);
        const sources = [sheet, ...twins].map(({ primitive, face: { side } }) => ({ primitive, side }));
        const patch = { sheet, flipped, sources, sample: { point, normal: flipped ? opposite(normal) : normal } };
        return twins.some(twin => twin.index < sheet.index) ? undefined
            : { patch, label: `${sheet.index} ${flipped} ${twins.map(twin => twin.index).join()} ${this.mark(patch)}` };
    }

    private findPatches(sheet: Sheet): void {
        const { face, samples: [alongU, alongV] } = sheet;
        const widest = new Map<string, { width: number; u: number; v: number }>();
        for (const v of alongV.slice(1, -1)) {
            for (const { from, to, label } of scan(u => this.labelAt(sheet, face.at(u, v)), alongU, 1e-6)) {
                if (label && to - from > (widest.get(label)?.width ?? 0)) {
                    widest.set(label, { width: to - from, u: from + 0.4656 * (to - from), v });
                }
            }
        }
        for (const [label, { u, v }] of widest) {
            const found = this.classify(sheet, face.at(u, v));
            if (found?.label === label) {
                this.patchOf.set(label, this.patches.push(found.patch) - 1);
            }
        }
    }

    private measures(): { volume: number; area: number } {
        return this.measured ??= surfacePoints(this, this.size / 8).reduce(({ volume, area }, { point, normal, weight }) =>
            ({ volume: volume + weight * inner(difference(point, this.box.low), normal) / 3, area: area + weight }), { volume: 0, area: 0 });
    }
}

function sheetsOf(primitives: readonly Primitive[], tolerance: number): Sheet[] {
    const sheets = primitives.flatMap(primitive => (solidOf(primitive) as Body).faces.map(face => ({ face, primitive })))
        .map((sheet, index): Sheet => ({ ...sheet, index, neighbours: [], samples: [[], []] }));
    for (const sheet of sheets) {
        sheet.neighbours = sheets.filter(other => other.primitive !== sheet.primitive && boxesMeet(other.face.box, sheet.face.box, tolerance));
        const own = solidOf(sheet.primitive) as Body;
        const landmarks = [...new Set(sheet.neighbours.map(({ primitive }) => solidOf(primitive) as Body))].flatMap(({ core: [from, to] }) =>
            [from, to, ...(from === to ? [] : own.hits(from, difference(to, from)).map(({ along }) => between(from, to, along)))])
                .map(point => sheet.face.locate(point));
        sheet.samples = [samplesWith(landmarks.map(([u]) => u)), samplesWith(landmarks.map(([, v]) => v))];
    }
    return sheets;
}
