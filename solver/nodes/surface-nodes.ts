import { randomStream } from '../algebra/random.js';
import { nearestOnFace } from '../geometry/bodies.js';
import type { BoundaryPoint } from '../geometry/domain.js';
import { bisect, evenly } from '../geometry/roots.js';
import { endMargin, scan } from '../geometry/scan.js';
import type { Sheet, SpaceDomain } from '../geometry/space-domain.js';
import { type TiledFace, withinTile } from '../geometry/tiled-body.js';
import { labelsOf } from '../geometry/tiled-quadrature.js';
import { longestSide, pointOf, subdivided, type Triangle } from '../geometry/triangles.js';
import { around, axes, between, boxAround, distance, inner, moved, tangentsOf, vectorBy, type Vector } from '../geometry/vectors.js';
import type { Spacing } from './boundary-nodes.js';
import type { Grid } from './grid-lines.js';
import type { BoundaryNodes, Contact } from './node-set.js';
import { PointTree } from './point-tree.js';
import { withTwins } from './twins.js';

/** In spacings: how near a node may come to one on the same patches, and to any other. */
const [alongside, opposed] = [0.87, 0.35];
const directions = 9;

/** Boundary nodes in 3D, which turns away any that would crowd those it has. */
class SurfaceNodes implements BoundaryNodes {
    readonly points: Vector[] = [];
    readonly contacts: Contact[][] = [];
    readonly facets = [];
    private readonly tree: PointTree;

    /** @param place maps points to where distances are measured */
    constructor(readonly domain: SpaceDomain, private readonly place = (point: Vector): Vector => point) {
        this.tree = new PointTree(boxAround([place(domain.box.low), place(domain.box.high)]));
    }

    /** Nodes on other patches may come closer, so that both faces of a thin wall get theirs. */
    offer(point: Vector, near: number, nearest: number, contactsOf = (): Contact[] => this.domain.contactsAt(point)): void {
        const { tree } = this;
        const count = tree.search(this.place(point), near);
        const contacts = tree.squares.subarray(0, count).some(square => square < nearest * nearest) ? [] : contactsOf();
        const shares = (other: number): boolean =>
            contacts.every(({ patch, normal }) => this.contacts[other].some(contact => contact.patch === patch && inner(contact.normal, normal) > 0));
        if (contacts.length > 0 && !tree.found.subarray(0, count).some(shares)) {
            tree.add(this.place(point));
            this.points.push(point);
            this.contacts.push(contacts);
        }
    }
}

/** Points of the domain's edges, closer than `gap`, and those of them that are its corners. */
function edgePoints(domain: SpaceDomain, gap: (sheet: Sheet) => number): { corners: Vector[]; edges: Vector[] } {
    const found = { corners: [] as Vector[], edges: [] as Vector[] };
    for (const sheet of domain.sheets) {
        const { face } = sheet;
        if ('tiles' in face) {
            addTiledEdges(domain, sheet, face, gap(sheet), found);
            continue;
        }
        for (const along of [0, 1]) {
            const at = (share: number, line: number): BoundaryPoint => (along === 0 ? face.at(share, line) : face.at(line, share));
            for (const line of evenly(0, 1, Math.min(600, 8 + Math.ceil(face.extents[1 - along] / gap(sheet) + 0.013)))) {
                const inset = Math.min(1 - endMargin, Math.max(endMargin, line));
                const stretches = scan(share => domain.labelAt(sheet, at(share, inset)), sheet.samples[along], 1e-10);
                const ends = [0, 1].filter(end => face.rims[along][end] && stretches.at(-end)?.label);
                const points = [...ends, ...stretches.slice(1).map(({ from }) => from)].map(share => at(share, line).point);
                (inset !== line && face.rims[1 - along][line] ? found.corners : found.edges).push(...points);
            }
        }
    }
    return found;
}

function addTiledEdges(domain: SpaceDomain, sheet: Sheet, face: TiledFace, gap: number, { corners, edges }: ReturnType<typeof edgePoints>): void {
    for (const rim of face.rims) {
        corners.push(rim[0], rim[rim.length - 1]);
        rim.slice(1).forEach((end, k) => evenly(0, 1, Math.ceil(distance(rim[k], end) / gap)).forEach(share => edges.push(between(rim[k], end, share))));
    }
    // Where the label changes within the face, as at the end of a `where`.
    for (const { corners: whole, normal } of domain.patches.filter(patch => patch.sheet === sheet && !patch.flipped).length > 1 || sheet.neighbours.length > 0 ? face.tiles : []) {
        const isCut = (part: Triangle): boolean => new Set(labelsOf(domain, sheet, part, normal)).size > 1;
        for (const part of subdivided(whole, one => longestSide(one) > 12 * gap || (longestSide(one) > 2 * gap && isCut(one))).filter(isCut)) {
            const inset = part.map(corner => between(corner, pointOf(part), 0.01)), labelAt = (point: Vector): string => domain.labelAt(sheet, { point, normal });
            const [from, to] = [inset[0], inset.find(point => labelAt(point) !== labelAt(inset[0])) as Vector], first = labelAt(from);
            edges.push(between(from, to, bisect(share => labelAt(between(from, to, share)) === first, 0, 1)));
        }
    }
}

/** Any given points first, then corners, then edges, then a front that spreads over each patch. */
export function surfaceNodes(domain: SpaceDomain, spacing: Spacing, onCount: (count: number) => void, given: readonly Vector[] = []): BoundaryNodes {
    const nodes = new SurfaceNodes(domain);
    given.forEach(point => nodes.offer(point, 0, 0));
    const finest = (sheet: Sheet): number => Math.min(...domain.patches.filter(patch => patch.sheet === sheet).map(({ sample }) => spacing(sample.point)));
    const { corners, edges } = edgePoints(domain, sheet => finest(sheet) / 6);
    corners.forEach(point => nodes.offer(point, 0.05 * spacing(point), 0.05 * spacing(point)));
    [...edges, ...domain.patches.map(({ sample }) => sample.point)].forEach(point => nodes.offer(point, alongside * spacing(point), opposed * spacing(point)));
    const random = randomStream(0);
    for (let node = 0; node < nodes.points.length; node++) {
        const centre = nodes.points[node], h = spacing(centre);
        for (const { patch, normal } of nodes.contacts[node]) {
            const [{ sheet }, tangents, start] = [domain.patches[patch], tangentsOf(normal), random()];
            for (let k = 0; k < directions; k++) {
                const aim = moved(centre, around(tangents, 2 * Math.PI * (start + k / directions)), h), candidate = 'tiles' in sheet.face ? withinTile(sheet.face, aim) : nearestOnFace(sheet.face, aim);
                nodes.offer(candidate.point, alongside * h, 0.5 * h, () => [domain.contactOn(sheet, candidate) ?? []].flat());
            }
        }
        onCount(nodes.points.length);
    }
    return withTwins(domain, nodes);
}

/** The corners, the grid's own points on the boundary, and where its lines cut it. */
export function gridSurfaceNodes(domain: SpaceDomain, grid: Grid, closest: number): BoundaryNodes {
    const nodes = new SurfaceNodes(domain, point => grid.inCells(point));
    const [xs, ys, zs] = grid.lines;
    const lattice = zs.flatMap(z => ys.flatMap(y => xs.map((x): Vector => [x, y, z])));
    const cuts = axes.flatMap(axis => lattice.filter(point => point[axis] === grid.lines[axis][0]).flatMap(origin => {
        const direction = vectorBy(other => Number(other === axis));
        return domain.chords(origin, direction).flatMap(({ entry, exit }) => [entry, exit].map(({ along }) => moved(origin, direction, along)));
    }));
    const { corners, edges } = edgePoints(domain, ({ face }) => Math.min(...grid.cellSize(face.box.low)) / 4);
    [...corners, ...lattice].forEach(point => nodes.offer(point, closest, closest));
    edges.forEach(point => nodes.offer(point, 0.8, closest));
    cuts.forEach(point => nodes.offer(point, 1.5 * closest, closest));
    return withTwins(domain, nodes);
}
