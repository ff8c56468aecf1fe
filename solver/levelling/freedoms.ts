// What the equations and conditions leave free: a field's level on a piece of the domain, or a body's turning.
import { axisNames, type Expr, fieldTerms, isConstant, negate, partial, primitivesOf, type Problem, relationsOf, totalOrder, Uses, variable, withoutTerms } from '../../language/index.js';
import type { Floating } from '../algebra/floating-solver.js';
import { largestMagnitude, rowCount, type SparseMatrix } from '../algebra/sparse.js';
import type { Discrete } from '../assembly/assembler.js';
import { derivativeOf } from '../assembly/complete.js';
import { isPlain } from '../assembly/nodal.js';
import { equationOf } from '../assembly/rows.js';
import { isLinear } from '../assembly/structure.js';
import { compile } from '../expressions/compile.js';
import { evaluatePlainly } from '../expressions/evaluate.js';
import { cloudOf, pointAt } from '../geometry/vectors.js';

export interface Freedom extends Floating {
    field: number;
    /** Ones on the values that a level raises. A turning has none, since its ghosts are not known. */
    level?: Float64Array;
    /** It is that of one piece among several. */
    isPartial: boolean;
}

/** More separate pieces than this are more likely a mistake. */
const mostFreedoms = 24;

/** @param isOn which of the field's values lie on the piece */
export function levelOf(discrete: Discrete, own: number, isOn: (place: number) => boolean = () => true): Freedom {
    const { plan, nodes, discretisations: { [own]: { owner, carried, expansion } } } = discrete, first = plan.offsets[own];
    const [rows, weights, level] = [0, 1, 2].map(() => new Float64Array(plan.offsets[plan.offsets.length - 1])), governed = equationOf(plan, own).rows.filter(row => isOn(row - first));
    governed.forEach(row => { rows[row] = 1; });
    nodes.spacing.forEach((h, node) => { weights[first + node] = Number(isOn(node)) * (h / nodes.resolution) ** nodes.domain.dimension / 2 ** (nodes.boundary.contacts[node]?.length ?? 0); });
    owner.subarray(0, expansion?.values).forEach((_, place) => { level[first + place] = Number(isOn(place)); });
    // Between the nodes an expansion is read from its weights, so they must rise too.
    expansion?.constants.forEach(place => { level[first + place] = 1; });
    carried?.forEach(({ places }) => places.forEach(place => { level[first + place] = 0; }));
    return { field: own, rows, weights, level, anchor: governed[governed.length - 1], isPartial: governed.length < equationOf(plan, own).rows.length };
}

/** Whether a field that is the same everywhere has no effect, whatever its value. */
function ignoresLevel(problem: Problem, own: number): boolean {
    const flat = (residual: Expr): Expr => withoutTerms(residual, term => term.field === own && totalOrder(term.orders) > 0);
    return relationsOf(problem).every(({ residual }) => fieldTerms([flat(residual)]).every(term => term.field !== own || (term.timeOrder === 0 && isConstant(partial(flat(residual), term), 0))));
}

/** @param matrix one of the problem's Jacobians */
export function freedomsOf(problem: Problem, discrete: Discrete, matrix: SparseMatrix): Freedom[] {
    const { flow, eigenvalue, domain: { shape } } = problem, isSteady = problem.solve.name === 'steady' && relationsOf(problem).every(isLinear);
    const mayPart = 'left' in shape || primitivesOf(shape)[0].kind === 'file';
    const levels = problem.fields.flatMap((_, own) => {
        if (!equationOf(discrete.plan, own) || own === flow?.pressure || eigenvalue) {
            return own === flow?.pressure && flow.floats && equationOf(discrete.plan, own) ? [levelOf(discrete, own)] : [];
        }
        const isFree = ignoresLevel(problem, own);
        return !mayPart || discrete.discretisations[own].expansion ? (isFree ? [levelOf(discrete, own)] : []) : isFree || isSteady ? loosePieces(discrete, own, matrix, isFree) : [];
    }).filter(({ anchor }) => anchor !== undefined);
    return levels.length > mostFreedoms ? [] : [...levels, ...(isSteady && !problem.axisymmetric ? turningsOf(problem, discrete, levels) : [])];
}

/** The connected pieces on which every row ignores a constant. Some stencils do not quite, so where that is known their rows are not asked. */
function loosePieces(discrete: Discrete, own: number, matrix: SparseMatrix, isFree: boolean): Freedom[] {
    const { rowStart, columns, values } = matrix, [first, end] = discrete.plan.offsets.slice(own), whole = levelOf(discrete, own), level = whole.level as Float64Array;
    const parent = new Int32Array(end - first).map((_, i) => i), anchors: number[] = [];
    const rootOf = (start: number): number => {
        let i = start;
        while (parent[i] !== i) {
            i = parent[i] = parent[parent[i]];
        }
        return i;
    };
    for (let row = 0; row < rowCount(matrix); row++) {
        let sum = 0, magnitude = 0, root = -1;
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
            if (columns[at] >= first && columns[at] < end) {
                const other = rootOf(columns[at] - first);
                root = parent[other] = root < 0 ? other : root;
                sum += level[columns[at]] * values[at];
                magnitude += Math.abs(values[at]);
            }
        }
        if (!isFree && root >= 0 && (Math.abs(sum) > 1e-13 * magnitude || (magnitude === 0 && row >= first && row < end))) {
            anchors.push(root);
        }
    }
    const held = new Set(anchors.map(rootOf)), loose = new Set(equationOf(discrete.plan, own).rows.map(row => rootOf(row - first)).filter(root => !held.has(root)));
    return loose.size > mostFreedoms ? [] : [...loose].map(root => levelOf(discrete, own, place => rootOf(place) === root));
}

/** A vector that is free to slide may be free to turn too, as an elastic body is under tractions alone. */
function turningsOf(problem: Problem, discrete: Discrete, levels: readonly Freedom[]): Freedom[] {
    const { nodes, plan: { offsets } } = discrete, taken = levels.map(({ anchor }) => anchor);
    return problem.unknowns.flatMap(({ fields }) => {
        const slides = fields.flatMap(own => levels.filter(one => one.field === own && !one.isPartial && isPlain(discrete, own)));
        const planes = slides.length < 2 || slides.length !== fields.length ? [] : [[0, 1], [1, 2], [2, 0]].slice(0, fields.length === 2 ? 1 : 3);
        return planes.filter(plane => ignoresTurning(problem, discrete, plane.map(axis => fields[axis]), plane)).map(([i, j]): Freedom => {
            const [rows, weights] = [0, 1].map(() => new Float64Array(offsets[problem.fields.length])), pivot = pointAt(nodes.points, slides[i].anchor - offsets[fields[i]]);
            [[i, j, -1], [j, i, 1]].forEach(([axis, arm, sign]) => nodes.points[arm].forEach((place, node) => {
                const row = offsets[fields[axis]] + node, reach = sign * (place - pivot[arm]) / nodes.domain.size;
                [rows[row], weights[row]] = [slides[axis].rows[row] * reach, slides[axis].weights[row] * reach];
            }));
            // The anchor of each turning moves most under it, and is on its first axis so that the three differ.
            const anchor = rows.subarray(0, offsets[fields[i] + 1]).reduce((best, reach, row) => (row >= offsets[fields[i]] && !taken.includes(row) && Math.abs(reach) > Math.abs(rows[best]) ? row : best), slides[i].anchor);
            taken.push(anchor);
            return { field: fields[i], rows, weights, anchor, isPartial: false };
        });
    });
}

function ignoresTurning(problem: Problem, { nodes, givenAt }: Discrete, fields: readonly number[], [i, j]: readonly number[]): boolean {
    const motion = [negate(variable(axisNames[j])), variable(axisNames[i])], at = { cloud: cloudOf([pointAt(nodes.points, nodes.count - 1)]), normals: cloudOf([[0.48, 0.6, 0.64]]) };
    return relationsOf(problem).every(({ residual }) => {
        const terms = fieldTerms([residual]).filter(term => fields.includes(term.field)), given = givenAt({ time: 0, levels: [] });
        const values = evaluatePlainly(compile(terms.flatMap(term => [partial(residual, term), derivativeOf(motion[fields.indexOf(term.field)], term.orders)])), at, leaf => (leaf.uses & Uses.field ? 0 : given(leaf)));
        const parts = terms.map((_, k) => values[2 * k][0] * values[2 * k + 1][0]);
        return Math.abs(parts.reduce((total, part) => total + part, 0)) <= 1e-12 * largestMagnitude(parts);
    });
}
