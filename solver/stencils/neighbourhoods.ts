import { selectSmallest } from '../algebra/select.js';
import { copiedInto } from '../algebra/sparse.js';
import type { Patch } from '../geometry/domain.js';
import { boxAround, byAxis, distance, distanceToBox, inner, moved, pointAt, unit, vectorBy, type Cloud, type Vector } from '../geometry/vectors.js';
import { type NodeSet, originalOf, wallsAt } from '../nodes/node-set.js';
import { PointTree } from '../nodes/point-tree.js';
import { Obstacles, type SightTest } from './visibility.js';

/** How far outside its boundary node a ghost lies, in spacings, by dimension. */
const ghostOffsets = [0.5, 0.5, 0.9];
/** Searches start this far off centre, in spacings, so that round-off never chooses between nodes at equal distances. */
const tieBreak: Vector = [1.3e-4, 0.57e-4, 0.31e-4];
/** How far the widest stencil reaches round a periodic seam, in spacings, by dimension. */
const imageDepths = [20, 9, 5];
const even: Vector = [1, 1, 1];

/** In spacings: a little more than holds so many nodes. */
function firstRadius(dimension: number, size: number): number {
    return dimension === 1 ? size / 2 + 1 : dimension === 2 ? 0.64 * Math.sqrt(size) + 0.2 : 0.68 * Math.cbrt(size) + 0.1;
}

/** What `wasm/neighbours.ts` reads, which describes each. */
export type Search = ReturnType<PointTree['lists']> & Record<'spacings' | 'lengths', Float64Array>;

/** The nodes, followed by ghost nodes outside the boundary and then by any periodic images of both, and the choice of stencils among them. */
export class Neighbourhoods {
    /** Of the values, and so without the images. */
    readonly count: number;
    points: Cloud;
    /** For each value, the node that it is or belongs to. */
    readonly owner: Int32Array;
    /** For each point, the value that it has. */
    valueAt: Int32Array;
    /** The material of each node. */
    private readonly zones?: Int32Array;
    private readonly present: Set<number>;
    /** Where each boundary node looks from. In 3D that is just inside, since a line from an edge may never enter the domain. */
    private readonly eyes: Vector[];
    /** Holds lengths for scattered nodes, and cells for a grid. */
    private readonly tree: PointTree;
    private readonly extent: number;
    private readonly obstacles: Obstacles;
    private readonly open = new Map<number, SightTest | undefined>();

    /** @param ghosted the boundary nodes that get a ghost */
    constructor(readonly nodes: NodeSet, ghosted: readonly number[], private readonly ghostOffset = ghostOffsets[nodes.domain.dimension - 1], private readonly wraps = false) {
        this.zones = nodes.domain.zones && Int32Array.from(nodes.spacing, (_, node) => nodes.domain.zones?.(pointAt(nodes.points, node)) ?? 0);
        this.present = new Set(this.zones);
        const box = boxAround([this.place(nodes.domain.box.low), this.place(nodes.domain.box.high)]);
        this.count = nodes.count + ghosted.length;
        this.points = byAxis(() => new Float64Array(this.count));
        this.owner = Int32Array.from({ length: this.count }, (_, i) => (i < nodes.count ? i : ghosted[i - nodes.count]));
        this.valueAt = this.owner.map((_, i) => i);
        this.tree = new PointTree(box);
        this.extent = distance(box.low, box.high);
        this.obstacles = new Obstacles(nodes);
        this.eyes = nodes.boundary.points.map((point, node) => (nodes.domain.dimension < 3 ? point
            : nodes.boundary.contacts[node].reduce((eye, { normal }) => moved(eye, normal, -1e-3 * nodes.spacing[node]), point)));
        for (let i = 0; i < this.count; i++) {
            const point = i < nodes.count ? pointAt(nodes.points, i) : this.ghostOf(this.owner[i], i > nodes.count && this.owner[i - 1] === this.owner[i]);
            this.points.forEach((coordinates, axis) => { coordinates[i] = point[axis]; });
            this.tree.add(this.place(point));
        }
        if (wraps) {
            this.addImages();
        }
    }

    private addImages(): void {
        const { nodes, nodes: { domain }, tree } = this, depth = imageDepths[domain.dimension - 1] * nodes.spacing.reduce((a, b) => Math.max(a, b)), images: { point: Vector; value: number }[] = [];
        const periods = new Map(domain.patches.flatMap(({ seam }: Patch) => (seam?.follows ? [[seam.shift.join(), seam.shift] as const] : [])));
        const shifts = [...periods.values()].reduce((all: Vector[], period) => {
            const most = Math.min(8, Math.ceil(depth / distance(period, [0, 0, 0])));
            return all.flatMap(shift => Array.from({ length: 2 * most + 1 }, (_, k) => moved(shift, period, k - most)));
        }, [[0, 0, 0]]);
        for (let value = 0; value < this.count && periods.size > 0; value++) {
            this.valueAt[value] = value < nodes.count ? originalOf(nodes, value) : value;
            for (const point of this.valueAt[value] === value ? shifts.map(shift => moved(pointAt(this.points, value), shift, 1)) : []) {
                if (distanceToBox(domain.box, point) < depth && this.search(this.place(point), 1e-3 * this.step(this.owner[value]), this.owner[value]) === 0) {
                    images.push({ point, value });
                }
            }
        }
        this.valueAt = copiedInto(new Int32Array(this.count + images.length), this.valueAt);
        this.points = byAxis(axis => copiedInto(new Float64Array(this.valueAt.length), this.points[axis]));
        images.forEach(({ point, value }, k) => {
            this.valueAt[this.count + k] = value;
            this.points.forEach((coordinates, axis) => { coordinates[this.count + k] = point[axis]; });
            tree.add(this.place(point));
        });
    }

    /** The node that a point is, belongs to or is an image of. */
    private nodeOf(point: number): number {
        return this.owner[point < this.count ? point : this.valueAt[point]];
    }

    /** Searches the tree for the points of a node's material. */
    private search(centre: Vector, radius: number, node: number): number {
        const count = this.tree.search(centre, radius), { zones } = this;
        return zones ? this.keepIf(count, point => zones[this.nodeOf(point)] === zones[node]) : count;
    }

    /** Drops the other points from the last search. */
    private keepIf(count: number, isKept: (point: number) => boolean): number {
        const { found, squares } = this.tree;
        let kept = 0;
        for (let i = 0; i < count; i++) {
            if (isKept(found[i])) {
                squares[kept] = squares[i];
                found[kept++] = found[i];
            }
        }
        return kept;
    }

    private place(point: Vector): Vector {
        return this.nodes.grid?.inCells(point) ?? point;
    }

    /** A ghost is seen where its node is. */
    private eyeOf(point: number): Vector {
        const node = point < this.count ? this.owner[point] : point;
        return node < this.eyes.length ? this.eyes[node] : pointAt(this.points, node);
    }

    /** One spacing at a node, in the tree's measure. */
    private step(node: number): number {
        return this.nodes.grid ? 1 : this.nodes.spacing[node];
    }

    /** The lengths along the axes in which a node's stencil is round. */
    aspect(node: number): Vector {
        return this.nodes.grid?.cellSize(pointAt(this.points, node)) ?? even;
    }

    /** @param second whether it lies beyond another of the same node */
    private ghostOf(node: number, second: boolean): Vector {
        const { points, contacts } = this.nodes.boundary, walls = this.wraps ? wallsAt(this.nodes, node) : contacts[node];
        const aspect = this.aspect(node), { ghostOffset } = this;
        const normals = walls.map(({ normal }) => unit(vectorBy(axis => normal[axis] * aspect[axis])));
        const total = normals.reduce((sum, normal) => moved(sum, normal, 1));
        const outward = inner(total, total) > 1e-8 ? unit(total) : normals[0];
        const at = (offset: number): Vector => moved(points[node], vectorBy(axis => outward[axis] * aspect[axis]), offset * this.step(node));
        if (second) {
            return at(ghostOffset + 1);
        }
        // In a notch or a slit the first choice may land on another point.
        const free = (offset: number): boolean => this.search(this.place(at(offset)), 0.6 * offset * this.step(node), node) === 0;
        return at([1, 0.7, 0.45, 0.3].map(share => share * ghostOffset).find(free) ?? 0.2 * ghostOffset);
    }

    /**
     * The `size` nearest points that a node can see, or nothing if there are too few. The next search overwrites them.
     * @param round even on a grid in 3D
     */
    stencil(node: number, size: number, round = false): Int32Array | undefined {
        const { tree, nodes: { domain: { dimension } } } = this;
        const step = this.step(node);
        const centre = moved(tree.point(node), tieBreak, step);
        const byAxes = this.nodes.grid && dimension === 3 && !round;
        for (let radius = step * firstRadius(dimension, size); ; radius *= 1.25) {
            const found = this.search(centre, radius, node);
            const exhausted = found === tree.count || radius > this.extent;
            if (found >= (byAxes && !exhausted ? 2.5 * size : size)) {
                // Weighing brings farther points into play, so more must be found.
                const surplus = byAxes ? this.weighByAxes(centre, found) : this.weighBySpacing(node, found);
                const enough = exhausted ? size : surplus * size;
                if (found >= enough && this.keepNearest(this.eyeOf(node), found, size, enough, this.sightWithin(centre, radius, node, found))) {
                    return tree.found.subarray(0, size);
                }
            }
            if (found === tree.count || radius > 4 * (this.extent + step)) {
                return undefined;
            }
        }
    }

    /** For the kernel that finds most stencils. It knows neither grids nor materials. */
    plainSearch(size: number): Search | undefined {
        const { nodes: { grid, spacing, boundary, domain }, zones, tree, obstacles } = this, walls = obstacles.none ? 0 : boundary.points.length;
        if (grid || zones) {
            return undefined;
        }
        const spacings = new Float64Array(tree.count);
        for (let point = 0; point < tree.count; point++) {
            const node = this.nodeOf(point);
            spacings[point] = node < walls ? -1 : spacing[node];
        }
        return { ...tree.lists(), spacings, lengths: Float64Array.of(firstRadius(domain.dimension, size), ...tieBreak, this.extent) };
    }

    /** The nearest points that a node can see, in order of distance, and so itself first. */
    sorted(node: number, size: number): number[] | undefined {
        const centre = moved(this.tree.point(node), tieBreak, this.step(node));
        const members = this.stencil(node, size, true);
        const sorted: number[] = [], gaps: number[] = [];
        // By insertion, which on a stencil is much quicker than a sort with a comparison to call.
        members?.forEach(member => {
            const gap = distance(this.tree.point(member), centre);
            let at = sorted.length;
            for (; at > 0 && gaps[at - 1] > gap; at--) {
                sorted[at] = sorted[at - 1];
                gaps[at] = gaps[at - 1];
            }
            sorted[at] = member;
            gaps[at] = gap;
        });
        return members && sorted;
    }

    /** Moves the `size` nearest visible points of the last search to its front, and says whether `enough` were there to choose from. */
    private keepNearest(eye: Vector, found: number, size: number, enough: number, sight: SightTest | undefined): boolean {
        const { tree } = this;
        selectSmallest(tree.found, tree.squares, 0, found, size);
        // Most often the nearest are all in view, and the others need no test.
        if (!sight || tree.found.subarray(0, size).every(point => sight(eye, this.eyeOf(point)))) {
            return true;
        }
        const count = this.keepVisible(eye, found, sight);
        selectSmallest(tree.found, tree.squares, 0, count, size);
        return count >= enough;
    }

    /**
     * Counts distances in local spacings, and gives the surplus to be found. Plain distances would take a graded
     * stencil mostly from its fine side, which is unstable.
     */
    private weighBySpacing(node: number, count: number): number {
        const { tree: { found, squares }, nodes: { spacing, grid } } = this;
        let varies = false;
        for (let i = 0; i < count && !grid; i++) {
            const ratio = spacing[node] / spacing[this.nodeOf(found[i])];
            varies ||= ratio > 1.2;
            squares[i] *= ratio;
        }
        return varies ? 1.6 : 1;
    }

    /** Favours the grid's own lines. A round stencil against a flat wall in 3D spans too few layers to carry the polynomials. */
    private weighByAxes(centre: Vector, count: number): number {
        const { found, squares, coordinates } = this.tree;
        for (let i = 0; i < count; i++) {
            const x = Math.abs(coordinates[3 * found[i]] - centre[0]), y = Math.abs(coordinates[3 * found[i] + 1] - centre[1]), z = Math.abs(coordinates[3 * found[i] + 2] - centre[2]);
            squares[i] = x + y + z - 0.2 * Math.max(x, y, z);
        }
        return 2.5;
    }

    /** The nearest node that a point of the domain can see. */
    nearest(point: Vector, guess: number): number {
        const { tree } = this;
        const place = this.place(point);
        const { count: nodeCount, domain, boundary: { contacts } } = this.nodes, own = domain.zones?.(point), zone = own === undefined || this.present.has(own) ? own : undefined;
        // Where two pieces touch, the node that they share has a stencil in both.
        const usable = (node: number): boolean => node < nodeCount && (zone === undefined || this.zones?.[node] === zone)
            && !(domain.dimension === 2 && contacts[node]?.length > 2 && distance(tree.point(node), place) > 0);
        const closest = (count: number): number => {
            let best = -1;
            for (let i = 0; i < count; i++) {
                best = usable(tree.found[i]) && (best < 0 || tree.squares[i] < tree.squares[best]) ? i : best;
            }
            return best < 0 ? -1 : tree.found[best];
        };
        let node = -1;
        for (let radius = 0.8 * this.step(guess); node < 0; radius *= 2) {
            node = closest(tree.search(moved(place, tieBreak, this.step(guess)), radius));
        }
        const sight = node < this.nodes.boundary.points.length ? this.sightNear(node) : undefined;
        const visible = sight?.(point, this.eyeOf(node)) === false ? closest(this.keepVisible(point, tree.search(place, 2 * this.step(node)), sight)) : -1;
        return visible < 0 ? node : visible;
    }

    /** Leaves the last search as it was. A ghost from across a gap may lie nearer than the wall that hides it, so walls are sought farther out. */
    private sightWithin(centre: Vector, radius: number, node: number, found: number): SightTest | undefined {
        const { tree, obstacles, nodes: { count } } = this;
        let place = obstacles.none ? found : 0;
        while (place < found && tree.found[place] < count) {
            place++;
        }
        if (place === found) {
            return this.sightAmong(found);
        }
        tree.swapResults();
        const sight = this.sightAmong(this.search(centre, radius + 1.2 * this.step(node), node));
        tree.swapResults();
        return sight;
    }

    private sightNear(node: number): SightTest | undefined {
        if (!this.open.has(node)) {
            this.open.set(node, this.sightAmong(this.search(this.tree.point(node), 2.5 * this.step(node), node)));
        }
        return this.open.get(node);
    }

    private sightAmong(found: number): SightTest | undefined {
        const { count, boundary: { points: { length: boundaryCount } } } = this.nodes, points = this.tree.found;
        let near: number[] | undefined;
        for (let i = 0, end = this.obstacles.none ? 0 : found; i < end; i++) {
            const owner = points[i] < count ? points[i] : this.nodeOf(points[i]);
            if (owner < boundaryCount) {
                (near ??= []).push(owner);
            }
        }
        return near && this.obstacles.among(near);
    }

    private keepVisible(from: Vector, count: number, sight: SightTest | undefined): number {
        return sight ? this.keepIf(count, point => sight(from, this.eyeOf(point))) : count;
    }
}
