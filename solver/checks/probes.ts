import type { Expr, Problem, SourceRange } from '../../language/index.js';
import { Failure, formatBrief } from '../failure.js';
import { measuresOf } from '../geometry/boundary.js';
import { covers, type Domain } from '../geometry/domain.js';
import { vector, type Vector } from '../geometry/vectors.js';

export function requireInside(domain: Domain, point: Vector, range: SourceRange): void {
    if (!point.every(Number.isFinite) || !covers(domain, point)) {
        const coordinates = point.slice(0, domain.dimension).map(value => formatBrief(value, 12)).join(', ');
        throw new Failure('input', `The point ${domain.dimension === 1 ? `x = ${coordinates}` : `(${coordinates})`} lies outside the domain.`,
            range, 'outside');
    }
}

/** A check for each point that is known before the solve. */
export function probeChecks(problem: Problem, domain: Domain): (() => void)[] {
    const probes = [...measuresOf(problem), ...problem.plots].flatMap((item): { point: readonly Expr[]; range: SourceRange }[] => {
        const line = item.kind === 'profile' ? item : 'place' in item && item.place.kind === 'segment' ? item.place : undefined;
        return (item.kind === 'at' ? [item.point] : line ? [line.from, line.to] : []).map(point => ({ point, range: item.range }));
    });
    return probes.flatMap(({ point, range }) => {
        const known = point.flatMap(coordinate => (coordinate.kind === 'constant' ? [coordinate.value] : []));
        return known.length === point.length ? [() => requireInside(domain, vector(known), range)] : [];
    });
}
