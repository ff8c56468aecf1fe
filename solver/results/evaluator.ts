import { fieldKey, fieldTerms, totalOrder, Uses, type Expr, type Located, type Measure, type Problem, type SourceRange } from '../../language/index.js';
import { firstNotFinite } from '../algebra/arrays.js';
import { requireInside } from '../checks/probes.js';
import { compile } from '../expressions/compile.js';
import { evaluate, type OtherLeaves, type Points } from '../expressions/evaluate.js';
import { isSpacing } from '../expressions/known.js';
import { Failure, formatPoint, type Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import { cloudOf, moved, pointAt, vector, type Vector } from '../geometry/vectors.js';
import { spacingAt } from '../nodes/nearest.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { Run } from '../protocol.js';
import { errorNorms, type ErrorNorms } from './errors.js';
import { isFluxAtSingularity, warnIfFluxDoubtful } from './estimate.js';
import type { Fields } from './fields.js';
import { integrate, type Integrand } from './integrate.js';
import { surveyOf } from './places.js';

/** When, and on what, to evaluate. Without `fields` only known expressions can be. */
export interface Moment {
    time: number;
    eigenvalue?: number;
    fields?: Fields;
    /** The fields less their estimated errors, on sharper stencils. */
    corrected?: Fields;
    eigenvalues?: Run['eigenvalues'];
    /** Gives `order(u)`, which depends on other runs. */
    order?: (fields: readonly number[]) => number;
    /** Gives `frequency(…)`, which depends on earlier times. */
    frequency?: (of: Expr, range: SourceRange) => number;
    /** Measures need only be good enough to draw. */
    rough?: boolean;
}

export interface Setting {
    problem: Problem;
    geometry: Geometry;
    nodes: NodeSet;
    warn: Warn;
}

/** Evaluates expressions and their measures on a domain. */
export class Evaluator {
    private readonly measured = new Map<Measure, number[]>();
    private readonly exactValues: (Float64Array | undefined)[] = [];

    constructor(readonly setting: Setting, readonly moment: Moment) {}

    /** The leaves of given data that position does not settle. */
    readonly given: OtherLeaves = leaf => (leaf.kind === 'measure' ? this.measure(leaf.measure)[leaf.component]
        : isSpacing(leaf) ? this.setting.nodes.resolution : leaf.uses & Uses.time ? this.moment.time : this.moment.eigenvalue ?? NaN);

    /** The values may hold NaN. */
    at(exprs: readonly Expr[], points: Points): Float64Array[] {
        const { nodes } = this.setting;
        const terms = fieldTerms(exprs);
        const nodal = points.cloud === nodes.points && terms.every(term => totalOrder(term.orders) === 0);
        const sampled = nodal || terms.length === 0 ? terms.map(term => this.nodal(term.field, term.timeOrder))
            : (this.moment.fields as Fields).sample(points, terms);
        const byKey = new Map(terms.map((term, i) => [fieldKey(term), sampled[i]]));
        const program = compile(exprs), spacing = program.leaves.some(({ expr }) => isSpacing(expr)) ? spacingAt(nodes, points.cloud) : undefined;
        return evaluate(program, { ...points, spacing }, nodes.domain, leaf => (leaf.kind === 'field' ? byKey.get(fieldKey(leaf)) as Float64Array : this.given(leaf)));
    }

    /** @param what names the expression in the message, if it is not finite somewhere */
    finiteAt(expr: Expr, points: Points, what: string, range: SourceRange): Float64Array {
        const [values] = this.at([expr], points);
        const bad = firstNotFinite(values);
        if (bad >= 0) {
            const { dimension, size } = this.setting.geometry.domain;
            throw new Failure('solve', `${what} is not finite at ${formatPoint(pointAt(points.cloud, bad), dimension, size)}.`, range, 'not-finite');
        }
        return values;
    }

    /** Expressions that do not vary with position. */
    numbers(exprs: readonly Expr[]): number[] {
        return this.at(exprs, { cloud: cloudOf([this.setting.geometry.domain.box.low]) }).map(([value]) => value);
    }

    /** A point that must lie in the domain. */
    location(coordinates: readonly Expr[], range: SourceRange): Vector {
        const point = vector(this.numbers(coordinates));
        requireInside(this.setting.geometry.domain, point, range);
        return point;
    }

    nodal(field: number, timeOrder = 0): Float64Array {
        return (this.moment.fields as Fields).nodal(field, timeOrder);
    }

    /** Nothing if `exact` does not give the field. */
    exactNodal(field: number): Float64Array | undefined {
        const exact = this.setting.problem.exact.find(candidate => candidate.field === field);
        return exact && (this.exactValues[field] ??= this.finiteAt(exact.value, { cloud: this.setting.nodes.points }, 'The exact solution', exact.range));
    }

    errors(fields: readonly number[]): ErrorNorms | undefined {
        const exact = fields.flatMap(field => [this.exactNodal(field)].filter(values => values !== undefined));
        return exact.length === fields.length ? errorNorms(fields.map(field => this.nodal(field)), exact) : undefined;
    }

    private measure(measure: Measure): number[] {
        const values = this.measured.get(measure) ?? this.take(measure);
        this.measured.set(measure, values);
        return values;
    }

    private integrandOf({ value, range }: Located & { value: Expr }): Integrand {
        const { zones, tolerance } = this.setting.geometry.domain;
        return points => this.finiteAt(value, {
            // On an interface, the normal tells which material is meant.
            cloud: cloudOf(points.map(({ point, normal }) => (zones && normal ? moved(point, normal, -8 * tolerance) : point))),
            normals: points.every(({ normal }) => normal) ? cloudOf(points.map(({ normal }) => normal as Vector)) : undefined,
        }, 'The measured expression', range);
    }

    private take(measure: Measure): number[] {
        const { kind, range } = measure;
        if (kind === 'eigenvalue') {
            return [this.moment.eigenvalues?.[measure.index].re ?? NaN];
        }
        if (measure.kind === 'frequency') {
            return [this.moment.frequency?.(measure.value, range) ?? NaN];
        }
        if ('fields' in measure) {
            const norms = this.errors(measure.fields);
            return [(kind === 'order' ? this.moment.order?.(measure.fields)
                : kind === 'error' ? norms?.max : kind === 'rms_error' ? norms?.rms : norms?.relative) ?? NaN];
        }
        const valuesAt = this.integrandOf(measure);
        if (measure.kind === 'at') {
            const point = this.location(measure.point, range);
            return [...valuesAt([{ point, normal: measure.value.uses & Uses.normal ? this.normalAt(point, range) : undefined }])];
        }
        const { cells, largest } = surveyOf(this, measure.place, range);
        if (kind === 'maximum' || kind === 'minimum') {
            const sign = kind === 'maximum' ? 1 : -1;
            const { value, point } = largest(points => valuesAt(points).map(entry => sign * entry));
            return [sign * value, ...point];
        }
        const weighted = (integrand: Integrand): Integrand => (this.setting.problem.axisymmetric ? points => integrand(points).map((entry, i) => 2 * Math.PI * points[i].point[0] * entry) : integrand);
        const { value, doubt } = integrate(cells, weighted(valuesAt), this.moment.rough);
        if (doubt > 1e-3) {
            this.setting.warn(`This ${kind} does not settle as it is refined: its integrand may be infinite somewhere, or too rough for the nodes.`, range);
        } else if (this.setting.problem.dimension === 3 && cells[0].dimension === 0 && measure.value.uses & Uses.jump && !this.setting.geometry.domain.zones) {
            this.setting.warn(`In 3D a step inside this ${kind} is placed only to within a spacing. Name the region with 'inside:' instead.`, range);
        } else if (this.moment.corrected && isFluxAtSingularity(this.setting, measure)) {
            const sharper = new Evaluator(this.setting, { ...this.moment, fields: this.moment.corrected, corrected: undefined });
            warnIfFluxDoubtful(this.setting, cells, valuesAt, sharper.integrandOf(measure), range);
        }
        const extent = (of: (integrand: Integrand) => Integrand): number => integrate(cells, of(points => new Float64Array(points.length).fill(1)), this.moment.rough).value;
        // A line along the axis has no area, but still has a mean.
        return [kind !== 'mean' ? value : this.setting.problem.axisymmetric && extent(weighted) < 1e-8 * this.setting.geometry.domain.size * extent(same => same)
            ? integrate(cells, valuesAt).value / extent(same => same) : value / extent(weighted)];
    }

    private normalAt(point: Vector, range: SourceRange): Vector {
        const { domain } = this.setting.geometry;
        const wall = domain.nearestBoundary(point, 1e-4 * domain.size);
        if (!wall) {
            throw new Failure('input', `'normal' and 'dn' exist only on the boundary, and ${formatPoint(point, domain.dimension, domain.size)} is not on it.`,
                range, 'outside');
        }
        return wall.normal;
    }
}
