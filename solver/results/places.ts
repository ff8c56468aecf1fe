import type { Place, SourceRange } from '../../language/index.js';
import { Failure } from '../failure.js';
import { patchesOf } from '../geometry/boundary.js';
import { buildDomain } from '../geometry/domain.js';
import type { SpaceDomain } from '../geometry/space-domain.js';
import { volumePoints } from '../geometry/space-quadrature.js';
import { type Cloud, distance, pointAt, type Vector } from '../geometry/vectors.js';
import { meanSpacing } from '../nodes/count.js';
import { demandAt, featureDemands, gradedSpacing } from '../nodes/grading.js';
import type { Contact, NodeSet } from '../nodes/node-set.js';
import { fullDetail, scatter } from '../nodes/scattered.js';
import { boundaryCells, domainCells, pointCells, segmentCells, type Cell, type Spot } from './cells.js';
import type { Evaluator } from './evaluator.js';
import { climb, largestOn } from './extremes.js';
import type { Integrand } from './integrate.js';

/** A place, ready to be integrated over or searched. */
export interface Survey {
    cells: Cell[];
    largest(valuesAt: Integrand): { value: number; point: Vector };
}

function surveyOfCells(cells: Cell[], nodes?: Cloud): Survey {
    return { cells, largest: valuesAt => largestOn(cells, valuesAt, nodes) };
}

export function surveyOf(evaluator: Evaluator, place: Place, range: SourceRange): Survey {
    const { geometry, nodes, nodes: { domain }, problem } = evaluator.setting;
    switch (place.kind) {
        case 'domain':
            return domain.dimension === 3 ? surveyOfSolid(domain, nodes, domainCells(nodes)) : surveyOfCells(domainCells(nodes), nodes.points);
        case 'parts': {
            const patches = new Set(place.parts.flatMap(part => patchesOf(geometry, part)));
            const cells = boundaryCells(nodes, patches);
            if (cells.length === 0) {
                throw new Failure('input', 'These parts hold none of the boundary.', range, 'empty-part');
            }
            return domain.dimension === 3 ? surveyOfSurface(domain, nodes, patches, cells) : surveyOfCells(cells);
        }
        case 'segment': {
            const [from, to] = [evaluator.location(place.from, range), evaluator.location(place.to, range)];
            const cells = distance(from, to) > domain.tolerance ? segmentCells(nodes, from, to) : [];
            if (cells.length === 0) {
                throw new Failure('input', 'The segment has no length inside the domain.', range, 'outside');
            }
            return surveyOfCells(cells);
        }
        case 'region': {
            const share = buildDomain({ kind: 'intersection', left: problem.domain.shape, right: place.shape }, problem.dimension, { markers: geometry.markers, zones: domain.zones });
            if (!share) {
                throw new Failure('input', 'This region does not overlap the domain.', range, 'outside');
            }
            if (share.dimension === 3) {
                return surveyOfSolid(share, nodes, pointCells(volumePoints(share, meanSpacing(nodes))));
            }
            // Cells of its own fit the region's edge exactly. They shrink where the solution's nodes do.
            const h = Math.min(2 * nodes.resolution, (share.volume / 200) ** (1 / problem.dimension));
            const fine = [...nodes.spacing.keys()].filter(node => 2 * nodes.spacing[node] < 0.7 * h)
                .map(node => demandAt(pointAt(nodes.points, node), 2 * nodes.spacing[node]));
            return surveyOfCells(domainCells(scatter(share,
                gradedSpacing(() => h, [...fine, ...featureDemands(share, () => h, { ...fullDetail, across: 1 })]))));
        }
    }
}

function surveyOfSolid(solid: SpaceDomain, nodes: NodeSet, cells: Cell[]): Survey {
    const step = meanSpacing(nodes);
    const settle = (point: Vector): Spot | undefined => (solid.contains(point) ? { point } : solid.nearestBoundary(point, 2 * step));
    const starts = (): Spot[] =>
        (solid === nodes.domain ? Array.from(nodes.spacing, (_, node) => ({ point: pointAt(nodes.points, node) })) : cells.map(cell => cell.at(0, 0)));
    return { cells, largest: valuesAt => climb(starts(), valuesAt, step, settle) };
}

function surveyOfSurface(domain: SpaceDomain, nodes: NodeSet, patches: ReadonlySet<number>, cells: Cell[]): Survey {
    const { points, contacts } = nodes.boundary;
    const step = meanSpacing(nodes);
    const spotsAt = (point: Vector, touching: Contact[]): Spot[] => touching.filter(({ patch }) => patches.has(patch)).map(({ normal }) => ({ point, normal }));
    const settle = (point: Vector): Spot | undefined => {
        const foot = domain.nearestBoundary(point, 2 * step)?.point;
        return foot && spotsAt(foot, domain.contactsAt(foot)).at(0);
    };
    return { cells, largest: valuesAt =>
        climb([cells[0].at(0, 0), ...points.flatMap((point, node) => spotsAt(point, contacts[node]))], valuesAt, step, settle) };
}
