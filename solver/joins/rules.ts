// The conditions that no line of the file states: those of interfaces, of periodic seams and of the axis.
import { type BoundaryRule, type Expr, field, type FieldTerm, partial, type Problem, type Relation, Uses } from '../../language/index.js';
import { generically, normalCoefficients } from '../assembly/conditions.js';
import { genericValue, structureOf } from '../assembly/structure.js';
import { compile } from '../expressions/compile.js';
import { evaluatePlainly } from '../expressions/evaluate.js';
import type { Domain, Patch } from '../geometry/domain.js';
import { cloudOf, moved } from '../geometry/vectors.js';
import { acrossWall, continuousIn } from './materials.js';

const anything = generically(() => genericValue);

export function isOnAxis({ axisymmetric }: Problem, domain: Domain, patch: number): boolean {
    return axisymmetric !== undefined && domain.dimension === 2 && [domain.patches[patch].start, domain.patches[patch].end, domain.patches[patch].sample.point].every(([x]) => Math.abs(x) <= 4 * domain.tolerance);
}

/** Gives the rule of a patch that has a twin. Of each two things that must be continuous, one side holds the lower, and the side that conducts better the higher. */
export function joinRules(problem: Problem, domain: Domain): (patch: number) => BoundaryRule {
    const { equations, orders } = structureOf(problem), patches: readonly Patch[] = domain.patches, { range } = problem.periodic[0] ?? problem.equations[0], known = new Map<string, BoundaryRule>();
    const joined = equations.map((equation, own) => continuousIn(equation, own, orders[own] - orders[own] % 2, problem.dimension)
        .map((residual): Relation => ({ residual, range: equation.range, closes: own, joins: true })));
    const gripOn = (patch: number, own: number): number => {
        const { point, normal } = patches[patch].sample, at = { cloud: cloudOf([moved(point, normal, -16 * domain.tolerance)]), normals: cloudOf([normal]) };
        return Math.abs(normalCoefficients(joined[own][joined[own].length - 1], own + 1, at, domain, anything)[own][0]) || 0;
    };
    return patch => {
        const { twin = 0, seam, zone } = patches[patch];
        const higher = joined.map((all, own) => (seam ? !seam.follows : all.length > 0 && (Math.sign(gripOn(patch, own) - gripOn(twin, own)) || patches[twin].zone - zone) > 0)), key = higher.join();
        return known.get(key) ?? known.set(key, { parts: [], range, conditions: joined.flatMap((all, own) => all.filter((_, k) => k % 2 === Number(higher[own]))) }).get(key) as BoundaryRule;
    };
}

/** A field is even about the axis, unless its equation has it over the square of the radius, as those of radial and swirling components do. */
export function axisRule(problem: Problem, domain: Domain, patch: number): BoundaryRule {
    const { equations, orders } = structureOf(problem), { range } = problem.axisymmetric ?? problem.domain, { point } = domain.patches[patch].sample;
    const isOdd = (own: number): boolean => {
        const slope: Expr = partial(equations[own].residual, field(own) as FieldTerm), cloud = cloudOf([1e-3, 1e-4].map(share => moved(point, [1, 0, 0], share * domain.size)));
        const [[far, near]] = slope.uses & Uses.space ? evaluatePlainly(compile([slope]), { cloud }, anything) : [[0, 0]];
        return Math.abs(near) > 50 * Math.abs(far) || problem.unknowns.some(({ fields }) => fields.length > 1 && fields[0] === own);
    };
    return { parts: [], range, conditions: [...equations.keys()].filter(own => own !== problem.flow?.pressure).flatMap(own =>
        Array.from({ length: orders[own] >> 1 }, (_, k) => ({ residual: acrossWall(own, 2 * k + Number(!isOdd(own)), 1), range }))) };
}
