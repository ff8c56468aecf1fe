import { axisNames, type Plane, type Problem, type SourceRange } from '../../language/index.js';
import { Failure, formatBrief } from '../failure.js';
import { buildDomain, type Domain } from '../geometry/domain.js';
import { axesOf, sectionOf } from '../geometry/section.js';
import { byAxis, cloudOf, type Cloud, type Vector } from '../geometry/vectors.js';
import { spacingForCount } from '../nodes/count.js';
import { featureDemands, gradedSpacing } from '../nodes/grading.js';
import type { NodeSet } from '../nodes/node-set.js';
import { scatter, type Layout } from '../nodes/scattered.js';
import type { Setting } from './evaluator.js';

/** A flat set of points to draw a field on. */
export interface Canvas {
    layout: Layout;
    /** Takes points of the layout to those of the domain. */
    lift(cloud: Cloud): Cloud;
    axisNames?: string[];
}

/** On fewer nodes than this, contours drawn straight between them would look angular, so a finer set is sampled. */
const smoothCount = 1400;
const arrowsAcross = 20;

const canvases = new WeakMap<NodeSet, Map<string, Canvas>>();

/** @param plane for a 3D domain */
export function canvasOf({ problem, nodes }: Setting, plane: Plane | undefined, range: SourceRange): Canvas {
    const known = canvases.get(nodes) ?? new Map<string, Canvas>();
    const key = JSON.stringify(plane ?? null);
    const canvas = known.get(key) ?? (plane ? cutCanvas(problem, nodes, plane, range)
        : { layout: nodes.count >= smoothCount ? nodes : sprinkle(nodes.domain), lift: (cloud: Cloud) => cloud });
    canvases.set(nodes, known.set(key, canvas));
    return canvas;
}

function sprinkle(domain: Domain): Layout {
    const h = spacingForCount(domain, smoothCount);
    return scatter(domain, gradedSpacing(() => h, featureDemands(domain, () => h, { curvature: 0.2, hollow: 0.2, across: 2 })));
}

function cutCanvas(problem: Problem, { domain: { size } }: NodeSet, plane: Plane, range: SourceRange): Canvas {
    const { axis, position } = plane;
    // A plane along a face must be just inside it.
    const cuts = [1e-8, -1e-8].flatMap(nudge => [sectionOf(problem.domain.shape, { axis, position: position + nudge * size }) ?? []].flat()
        .flatMap(shape => buildDomain(shape, 2) ?? []));
    const [cut] = cuts.filter(({ volume }) => volume > 1e-6 * size * size).sort((a, b) => b.volume - a.volume);
    if (!cut) {
        throw new Failure('input', `The plane ${planeName(plane)} misses the domain.`, range, 'outside');
    }
    const inPlane = axesOf(plane);
    return { layout: sprinkle(cut), axisNames: inPlane.map(other => axisNames[other]),
        lift: cloud => byAxis(other => (other === axis ? cloud[0].map(() => position) : cloud[inPlane.indexOf(other)])) };
}

export function planeName({ axis, position }: Plane): string {
    return `${axisNames[axis]} = ${formatBrief(position)}`;
}

/** Across the domain's thinnest direction, z if none is, and through its middle unless few nodes lie there. */
export function usualPlane({ domain: { box: { low, high } }, points, spacing, count }: NodeSet): Plane {
    const axis = [2, 1, 0].reduce((best, next) => (high[next] - low[next] < 0.99 * (high[best] - low[best]) ? next : best));
    const [middle, median] = [(low[axis] + high[axis]) / 2, points[axis].toSorted()[count >> 1]];
    const crowd = (position: number): number => points[axis].filter((level, node) => Math.abs(level - position) < spacing[node]).length;
    return { axis, position: crowd(middle) > 0.75 * crowd(median) ? middle : median };
}

/** A square lattice within the canvas. */
export function arrowPoints({ layout: { domain, domain: { box: { low, high } } } }: Canvas): Cloud {
    const step = Math.max(high[0] - low[0], high[1] - low[1]) / arrowsAcross;
    const [xs, ys] = [0, 1].map(axis => {
        const count = Math.max(2, Math.round((high[axis] - low[axis]) / step));
        return Array.from({ length: count }, (_, i) => low[axis] + (i + 0.5) / count * (high[axis] - low[axis]));
    });
    return cloudOf(ys.flatMap(y => xs.map((x): Vector => [x, y, 0])).filter(point => domain.contains(point)));
}
