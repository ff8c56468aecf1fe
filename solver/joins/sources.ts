// A point source is spread as a narrow Gaussian. Beyond five widths, Laplace's equation cannot tell the two apart.
import { apply, axisNames, constant, divide, dot, type Expr, multiply, type Problem, type Relation, relationsOf, rewrite, subtract, Uses, variable } from '../../language/index.js';
import { requireInside } from '../checks/probes.js';
import { countNodes, nodeChoice } from '../drivers/layouts.js';
import { buildDomain, type Domain } from '../geometry/domain.js';
import { moved, vector, vectorBy, type Vector } from '../geometry/vectors.js';

/** By dimension, its width in the spacings that the nodes would have without it: where they are graded toward it, and where not. */
const [gradedWidths, plainWidth] = [[0.002, 0.1, 0.3], 1.2];

export function withSourcesSpread(problem: Problem): Problem {
    const users = [...relationsOf(problem).map(({ residual, range }) => ({ value: residual, range })), ...problem.initial].filter(({ value }) => value.uses & Uses.source);
    const { dimension } = problem, domain = users.length > 0 ? buildDomain(problem.domain.shape, dimension) : undefined;
    if (!domain) {
        return problem;
    }
    const layout = nodeChoice(problem, problem.methods[0]), spacing = (domain.volume / countNodes(layout, domain)) ** (1 / dimension), sources: NonNullable<Problem['sources']> = [];
    const isGraded = layout.name === 'adaptive' || layout.options.grading === true;
    const spread = (value: Expr, { range }: Pick<Relation, 'range'>, onWall = false): Expr => (!(value.uses & Uses.source) ? value : rewrite(value, part => {
        if (part.kind !== 'dirac') {
            return undefined;
        }
        const known = part.point.flatMap(place => (place.kind === 'constant' ? [place.value] : [])), point = known.length === dimension ? vector(known) : undefined;
        const width = spacing * (point && isGraded ? gradedWidths[dimension - 1] * (problem.solve.name === 'transient' ? 3 : 1) : plainWidth), offsets = part.point.map((place, axis) => subtract(variable(axisNames[axis]), place));
        if (point) {
            requireInside(domain, point, range);
            sources.push({ point: known, width });
        }
        const whole = (Math.sqrt(2 * Math.PI) * width) ** (dimension - Number(onWall)), ring = multiply(constant(2 * Math.PI), part.point[0]);
        const total = point && !onWall ? constant(whole * shareInside(problem, domain, point, width)) : !problem.axisymmetric ? constant(whole)
            : multiply(constant(whole), apply('max', ring, constant(Math.sqrt(2 * Math.PI) * width)));
        return divide(apply('exp', divide(dot(offsets, offsets), constant(-2 * width * width))), total);
    }));
    const boundary = problem.boundary.map(rule => ({ ...rule, conditions: rule.conditions.map(one => ({ ...one, residual: spread(one.residual, one, true) })) }));
    return { ...problem, sources, boundary, equations: problem.equations.map(one => ({ ...one, residual: spread(one.residual, one) })), initial: problem.initial.map(one => ({ ...one, value: spread(one.value, one) })) };
}

/** Of a Gaussian, so that a source on the boundary still gives the domain a whole unit. About an axis it is weighted by the circumference. */
function shareInside({ axisymmetric, dimension }: Problem, domain: Domain, centre: Vector, width: number): number {
    if (!domain.nearestBoundary(centre, 6 * width)) {
        return axisymmetric ? 2 * Math.PI * centre[0] : 1;
    }
    const across = [2000, 200, 30][dimension - 1];
    let [inside, all] = [0, 0];
    for (let k = 0; k < across ** dimension; k++) {
        const offset = vectorBy(axis => (axis < dimension ? 10 * (Math.floor(k / across ** axis) % across + 0.5) / across - 5 : 0)), point = moved(centre, offset, width);
        const weight = Math.exp(-(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2) / 2);
        all += weight;
        inside += domain.contains(point) ? weight * (axisymmetric ? 2 * Math.PI * point[0] : 1) : 0;
    }
    return inside / all;
}
