// Peaks in the data that lie between the nodes, where neither the solution nor its estimate sees them. A peak is narrow, but what
// it is made from, such as the exponent of a Gaussian, is wide, and can be followed from far away.
import { apply, constant, type Expr, negate, type Relation, subexpressions, substitute, Uses } from '../../language/index.js';
import { genericValue } from '../assembly/structure.js';
import { compile } from '../expressions/compile.js';
import { evaluatePlainly } from '../expressions/evaluate.js';
import { positionFunction } from '../expressions/known.js';
import { formatBrief, formatPoint } from '../failure.js';
import { thresholdOf } from '../geometry/boundary.js';
import { axes, cloudOf, moved, pointAt, vectorBy, type Vector } from '../geometry/vectors.js';
import { nearestNodes } from '../nodes/nearest.js';
import type { Setting } from './evaluator.js';

export interface Peak {
    point: Vector;
    width: number;
    equation: Relation;
}

/** Something that is least where a part peaks, and by how much it rises over the peak's width. */
interface Pit {
    depth: Expr;
    rise(least: number): number;
}

const mostPits = 40;

function pitsIn(part: Expr): Pit[] {
    const { name, operands: [a, b] } = part.kind === 'operation' ? part : { name: '', operands: [] };
    const pits: Pit[] = name === 'exp' ? [{ depth: negate(a), rise: () => 0.5 }] : name === 'cosh' ? [{ depth: apply('abs', a), rise: () => 1 }]
        : name === 'divide' ? [{ depth: apply('abs', b), rise: least => least }] : name === 'power' && b.kind === 'constant' && b.value < 0 ? [{ depth: apply('abs', a), rise: least => least }]
            : thresholdOf(part).flatMap(gap => [gap, negate(gap)]).map(depth => ({ depth, rise: least => -least }));
    return pits.filter(({ depth }) => depth.uses & Uses.space && !(depth.uses & ~(Uses.space | Uses.jump)));
}

/** The peaks under half a spacing wide that would matter to their equation. */
export function narrowPeaks({ problem, nodes, nodes: { domain, points, spacing } }: Setting): Peak[] {
    const ways = axes.slice(0, domain.dimension).flatMap(axis => [-1, 1].map(side => vectorBy(other => side * Number(other === axis))));
    // At rest an equation shows its source, and elsewhere its coefficients too.
    const dataOf = ({ residual }: Relation): Set<Expr> => new Set([0, genericValue].map(value =>
        substitute(residual, leaf => (leaf.uses & ~(Uses.space | Uses.jump) ? constant(leaf.kind === 'field' ? value : genericValue) : undefined))));
    return problem.equations.flatMap(equation => [...dataOf(equation)].map(data => ({ equation, data }))).flatMap(({ equation, data }) => {
        const program = compile([data]);
        const pits = [...new Map(subexpressions([data]).flatMap(pitsIn).map(pit => [pit.depth, pit])).values()].slice(0, mostPits);
        const [values, ...depths] = pits.length > 0 ? evaluatePlainly(compile([data, ...pits.map(({ depth }) => depth)]), { cloud: points, spacing }, () => NaN) : [];
        return pits.flatMap(({ depth, rise }, k) => {
            const depthAt = positionFunction(depth), first = depths[k].reduce((best, value, node, all) => (value < all[best] ? node : best), 0);
            let [point, least] = [pointAt(points, first), depths[k][first]];
            for (let [step, moves] = [spacing[first], 0]; step > 1e-9 * domain.size && moves < 400; moves++) {
                const better = ways.map(way => moved(point, way, step)).find(trial => depthAt({ point: trial }) < least && domain.contains(trial));
                [point, least, step] = better ? [better, depthAt({ point: better }), step] : [point, least, step / 2];
            }
            const [node] = nearestNodes(nodes, cloudOf([point])), isWithin = (reach: number): boolean => ways.every(way => !(depthAt({ point: moved(point, way, reach) }) > least + rise(least)));
            let width = spacing[node] / 2;
            while (!isWithin(width) && width > 1e-7 * domain.size) {
                width /= 1.3;
            }
            if (width === spacing[node] / 2 || width <= 1e-7 * domain.size || !(rise(least) > 0)) {
                return [];
            }
            const [[height]] = evaluatePlainly(program, { cloud: cloudOf([point]) }, () => spacing[node]), mean = values.reduce((total, value) => total + (Math.abs(value) || 0), 0) / values.length;
            const excess = Math.abs(height - values[node]) * (2.5 * width) ** domain.dimension;
            return excess > 2e-3 * mean * domain.volume && excess < Infinity ? [{ point, width, equation }] : [];
        });
    });
}

export function warnOfPeaks(setting: Setting): void {
    const { dimension, size } = setting.nodes.domain;
    narrowPeaks(setting).slice(0, 1).forEach(({ point, width, equation }) => setting.warn(`This equation is not resolved: its data have a peak about ${formatBrief(width, 2)} wide at ${formatPoint(point, dimension, size)}, `
        + `which the nodes barely see. Use ${setting.problem.solve.name === 'transient' ? '' : "'nodes adaptive', or "}a 'spacing' that is finer there.`, equation.range));
}
