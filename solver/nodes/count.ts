import { limits, type SourceRange } from '../../language/index.js';
import { Failure } from '../failure.js';
import type { Domain } from '../geometry/domain.js';
import { distance, vectorBy, type Box, type Vector } from '../geometry/vectors.js';
import type { Spacing } from './boundary-nodes.js';
import { packingDensities } from './front.js';

export function meanSpacing({ domain, count }: { domain: Domain; count: number }): number {
    return (domain.volume / count) ** (1 / domain.dimension);
}

export function nodeLimit(dimension: number): number {
    return dimension === 3 ? limits.nodesInSpace : limits.nodes;
}

export function refuseBeyondLimit(dimension: number, count: number, range: SourceRange, exact = false, most = nodeLimit(dimension)): void {
    if (!(count <= most)) {
        const asked = exact ? count.toLocaleString('en-US') : count < 1e15 ? `about ${Number(count.toPrecision(2)).toLocaleString('en-US')}` : 'far too many';
        throw new Failure('solve',
            `This asks for ${asked} nodes, and the limit is ${most.toLocaleString('en-US')}${most === limits.nodesInSpace ? ' in 3D' : ''}. `
            + 'Use fewer, with a higher degree or a spacing that is fine only where it must be.', range, 'limit');
    }
}

function boundarySize(domain: Domain): number {
    return domain.dimension === 1 ? 0
        : domain.dimension === 3 ? domain.area : domain.loops.arcs.reduce((total, arc) => total + distance(arc.start, arc.end), 0);
}

export function countForSpacing(domain: Domain, h: number): number {
    return (packingDensities[domain.dimension - 1] * domain.volume + 0.45 * boundarySize(domain) * h) / h ** domain.dimension + 1;
}

export function spacingForCount(domain: Domain, count: number): number {
    let h = meanSpacing({ domain, count });
    for (let step = 0; step < 30; step++) {
        h *= (countForSpacing(domain, h) / count) ** (1 / domain.dimension);
    }
    return h;
}

/** About how many nodes a varying spacing gives, without making them. Cells are split where the spacing changes across them. */
export function countForVaryingSpacing(domain: Domain, spacing: Spacing): number {
    const { dimension } = domain;
    const quarters = (box: Box): Box[] => Array.from({ length: 2 ** dimension }, (_, corner) => {
        const end = (axis: number, half: number): number => box.low[axis] + (((corner >> axis) & 1) + half) * (box.high[axis] - box.low[axis]) / 2;
        return { low: vectorBy(axis => end(axis, 0)), high: vectorBy(axis => end(axis, 1)) };
    });
    const centre = ({ low, high }: Box): Vector => vectorBy(axis => low[axis] + 0.5001 * (high[axis] - low[axis]));
    let total = 0;
    for (let [cells, depth] = [[domain.box], 0]; cells.length > 0; depth++) {
        const canSplit = depth < 40 && cells.length < 4000;
        cells = cells.flatMap(cell => {
            const parts = quarters(cell);
            const spacings = parts.map(centre).filter(point => domain.contains(point)).map(spacing);
            if (canSplit && (depth < 4 || Math.max(...spacings) > 1.3 * Math.min(...spacings))) {
                return parts;
            }
            const volume = cell.low.slice(0, dimension).reduce((product, low, axis) => product * (cell.high[axis] - low) / 2, 1);
            total += spacings.reduce((sum, h) => sum + volume / h ** dimension, 0);
            return [];
        });
    }
    return packingDensities[dimension - 1] * total;
}
