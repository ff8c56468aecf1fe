import type { Choice, Point } from '../../language/index.js';
import type { Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import type { Domain } from '../geometry/domain.js';
import { axes, between, cloudOf, vector, vectorBy, type Vector } from '../geometry/vectors.js';
import { singularPoints } from './corners.js';
import { refuseBeyondLimit, spacingForCount } from './count.js';
import type { NodeSet } from './node-set.js';
import { PointTree } from './point-tree.js';
import { boundaryFor } from './scattered.js';

/** A point of Halton's sequence in the unit cube, counted from 1. */
export function haltonPoint(index: number): Vector {
    return vectorBy(axis => {
        const base = [2, 3, 5][axis];
        let value = 0;
        for (let rest = index, place = 1 / base; rest > 0; rest = Math.floor(rest / base), place /= base) {
            value += place * (rest % base);
        }
        return value;
    });
}

export function haltonCount(domain: Domain, { options: { count }, range }: Choice): number {
    refuseBeyondLimit(domain.dimension, Number(count), range, true);
    return Number(count);
}

/** The disc, ellipse or ball that is the whole domain, if one is. */
function roundShape({ patches }: Domain): { center: Point; radii: Point } | undefined {
    const [first, ...others] = new Set(patches.flatMap(({ sources }) => sources.map(({ primitive }) => primitive)));
    return others.length === 0 && 'radii' in first ? first : undefined;
}

/** Moves a point by r → sin(πr/2) (Fornberg, Larsson and Flyer, 2011): along the radius of a round domain, and otherwise along its chord in each direction. */
export function clustered(domain: Domain, point: Vector): Vector {
    const { box, dimension } = domain, only = roundShape(domain), squeezed = (r: number): number => Math.sin(Math.PI * r / 2);
    if (only) {
        const centre = vector(only.center), r = Math.hypot(...only.center.map((middle, axis) => (point[axis] - middle) / (only.radii[axis] ?? only.radii[0])));
        return r > 0 ? between(centre, point, squeezed(r) / r) : point;
    }
    return axes.slice(0, dimension).reduce((current, axis) => {
        const at = (position: number): Vector => vectorBy(other => (other === axis ? position : current[other]));
        const [low, high] = [box.low[axis] - domain.size, box.high[axis] + domain.size];
        const walls = domain.crossings(at(low), at(high)).map(share => low + share * (high - low));
        const [from, to] = [Math.max(...walls.filter(wall => wall < current[axis])), Math.min(...walls.filter(wall => wall > current[axis]))];
        return to - from < Infinity ? at((from + to) / 2 + (to - from) / 2 * squeezed((2 * current[axis] - from - to) / (to - from))) : current;
    }, point);
}

export function haltonNodes(geometry: Geometry, choice: Choice, warn: Warn): NodeSet {
    const { domain, domain: { box, dimension } } = geometry, count = haltonCount(domain, choice);
    // Any closer, and the nodes on a circle or a sphere would outnumber what the polynomials of a flat kernel can tell apart there.
    const { cluster, rim = roundShape(domain) ? 1.25 : 1 } = choice.options;
    const h = spacingForCount(domain, count), boundary = boundaryFor(domain, () => Number(rim) * h);
    const points = [...boundary.points], tree = new PointTree(box);
    points.forEach(point => tree.add(point));
    for (let index = 1; points.length < count && index < 1e4 * count; index++) {
        const share = haltonPoint(index), plain = vectorBy(axis => (axis < dimension ? box.low[axis] + share[axis] * (box.high[axis] - box.low[axis]) : 0));
        const point = !domain.contains(plain) ? undefined : cluster ? clustered(domain, plain) : plain;
        // A near twin of a boundary node would only make the system ill-conditioned.
        if (point && !domain.nearestBoundary(point, 100 * domain.tolerance) && (dimension === 1 || tree.search(point, 0.1 * h) === 0)) {
            points.push(point);
        }
    }
    if (boundary.points.length > 0.9 * count) {
        warn(`The outline of this domain needs ${boundary.points.length} nodes of the ${count} asked for. Use more.`, choice.range);
    }
    return {
        domain, boundary, count: points.length, points: cloudOf(points), spacing: new Float64Array(points.length).fill(h), resolution: h,
        singular: singularPoints(geometry, boundary), description: `halton(count: ${count}${cluster ? '' : ', cluster: false'}${choice.options.rim ? `, rim: ${rim}` : ''})`,
    };
}
