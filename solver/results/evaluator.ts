import { fieldKey, fieldTerms, totalOrder, Uses, type Expr, type Measure, type Place, type Problem, type SourceRange } from '../../language/index.js';
import { requireInside } from '../checks/probes.js';
import { compile } from '../expressions/compile.js';
import { evaluate, type OtherLeaves, type Points } from '../expressions/evaluate.js';
import { Failure, formatPoint, type Warn } from '../failure.js';
import { patchesOf, type Geometry } from '../geometry/boundary.js';
import { buildDomain } from '../geometry/domain.js';
import { cloudOf, distance, pointAt, vector, type Vector } from '../geometry/vectors.js';
import type { Sampler } from '../methods/method.js';
import { demandAt, featureDemands, gradedSpacing } from '../nodes/grading.js';
import type { NodeSet } from '../nodes/node-set.js';
import { fullDetail, scatter } from '../nodes/scattered.js';
import { boundaryCells, domainCells, segmentCells, type Cell, type CellPoint } from './cells.js';
import { errorNorms, type ErrorNorms } from './errors.js';
import { largestOn } from './extremes.js';
import { integrate } from './integrate.js';

/** A computed solution. */
export interface Fields {
    /** For each field, its values at the nodes, followed by any others that the method has. */
    values: readonly Float64Array[];
    sampler: Sampler;
}

export interface Setting {
    problem: Problem;
    geometry: Geometry;
    nodes: NodeSet;
    warn: Warn;
}

/** Evaluates expressions and their measures on a domain. Without `fields` it takes known expressions only. */
export class Evaluator {
    private readonly measured = new Map<Measure, number[]>();
    private readonly exactValues: (Float64Array | undefined)[] = [];
    private wholeDomain?: Cell[];

    /** @param order gives `order(u)`, which depends on other runs */
    constructor(readonly setting: Setting, private readonly fields?: Fields, private readonly order?: (fields: readonly number[]) => number) {}

    /** The leaves of given data that position does not settle. */
    readonly given: OtherLeaves = leaf => (leaf.kind === 'measure' ? this.measure(leaf.measure)[leaf.component] : NaN);

    /** The values may hold NaN. */
    at(exprs: readonly Expr[], points: Points): Float64Array[] {
        const { nodes } = this.setting;
        const terms = fieldTerms(exprs);
        const nodal = points.cloud === nodes.points && terms.every(term => totalOrder(term.orders) === 0);
        const sampled = nodal || terms.length === 0 ? terms.map(term => this.nodal(term.field)) : (this.fields as Fields).sampler.at(points.cloud, terms);
        const byKey = new Map(terms.map((term, i) => [fieldKey(term), sampled[i]]));
        return evaluate(compile(exprs), points, nodes.domain, leaf => (leaf.kind === 'field' ? byKey.get(fieldKey(leaf)) as Float64Array : this.given(leaf)));
    }

    /** @param what names the expression in the message, if it is not finite somewhere */
    finiteAt(expr: Expr, points: Points, what: string, range: SourceRange): Float64Array {
        const [values] = this.at([expr], points);
        const bad = values.findIndex(value => !Number.isFinite(value));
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

    nodal(field: number): Float64Array {
        return (this.fields as Fields).values[field].subarray(0, this.setting.nodes.count);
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

    private take(measure: Measure): number[] {
        const { kind, range } = measure;
        if ('fields' in measure) {
            const norms = this.errors(measure.fields);
            return [(kind === 'order' ? this.order?.(measure.fields) : kind === 'error' ? norms?.max : kind === 'rms_error' ? norms?.rms : norms?.relative) ?? NaN];
        }
        const valuesAt = (points: readonly Omit<CellPoint, 'weight'>[]): Float64Array => this.finiteAt(measure.value, {
            cloud: cloudOf(points.map(({ point }) => point)),
            normals: measure.value.uses & Uses.normal ? cloudOf(points.map(({ normal }) => normal as Vector)) : undefined,
        }, 'The measured expression', range);
        if (measure.kind === 'at') {
            const point = this.location(measure.point, range);
            return [...valuesAt([{ point, normal: measure.value.uses & Uses.normal ? this.normalAt(point, range) : undefined }])];
        }
        const cells = this.cellsOf(measure.place, range);
        if (kind === 'maximum' || kind === 'minimum') {
            const sign = kind === 'maximum' ? 1 : -1;
            const { value, point } = largestOn(cells, points => valuesAt(points).map(entry => sign * entry));
            return [sign * value, ...point];
        }
        const { value, doubt } = integrate(cells, valuesAt);
        if (doubt > 1e-3) {
            this.setting.warn(`This ${kind} does not settle as it is refined: its integrand may be infinite somewhere, or too rough for the nodes.`, range);
        }
        return [kind === 'mean' ? value / integrate(cells, points => new Float64Array(points.length).fill(1)).value : value];
    }

    private normalAt(point: Vector, range: SourceRange): Vector {
        const { domain } = this.setting.geometry;
        const wall = domain.nearestBoundary(point, 1e-4 * domain.size);
        if (!wall) {
            throw new Failure('input', `'normal' and 'dn' exist only on the boundary, and ${formatPoint(point, domain.dimension, domain.size)} is not on it.`, range, 'outside');
        }
        return wall.normal;
    }

    private cellsOf(place: Place, range: SourceRange): Cell[] {
        const { geometry, nodes, problem } = this.setting;
        switch (place.kind) {
            case 'domain':
                return this.wholeDomain ??= domainCells(nodes);
            case 'parts':
                return boundaryCells(nodes, new Set(place.parts.flatMap(part => patchesOf(geometry, part))));
            case 'segment': {
                const [from, to] = [this.location(place.from, range), this.location(place.to, range)];
                const cells = distance(from, to) > geometry.domain.tolerance ? segmentCells(nodes, from, to) : [];
                if (cells.length === 0) {
                    throw new Failure('input', 'The segment has no length inside the domain.', range, 'outside');
                }
                return cells;
            }
            case 'region': {
                const share = buildDomain({ kind: 'intersection', left: problem.domain.shape, right: place.shape }, problem.dimension);
                if (!share) {
                    throw new Failure('input', 'This region does not overlap the domain.', range, 'outside');
                }
                // Cells of its own fit the region's edge exactly. They shrink where the solution's nodes do.
                const h = Math.min(2 * nodes.resolution, (share.volume / 200) ** (1 / problem.dimension));
                const fine = [...nodes.spacing.keys()].filter(node => 2 * nodes.spacing[node] < 0.7 * h).map(node => demandAt(pointAt(nodes.points, node), 2 * nodes.spacing[node]));
                return domainCells(scatter(share, gradedSpacing(() => h, [...fine, ...featureDemands(share, () => h, { ...fullDetail, across: 1 })])));
            }
        }
    }
}
