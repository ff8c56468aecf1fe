import { largestMagnitude, rowSize, sketchOf, type SparseMatrix } from '../algebra/sparse.js';
import { equationOf } from '../assembly/rows.js';
import { structureOf } from '../assembly/structure.js';
import type { System } from '../drivers/system.js';
import { Failure, formatBrief } from '../failure.js';
import type { Setting } from '../results/evaluator.js';

/** As shares of the terms of the equation: an imbalance that is worth a word, and one that no error of the nodes explains. */
const [noticeable, gross] = [1e-4, 0.3];

/**
 * Where only fluxes are given, they must balance the sources.
 * @param defect what a sharper discretisation adds to the residual, and so how much of an imbalance the nodes could make
 */
export function checkBalance({ problem, nodes, warn }: Setting, system: System, values: Float64Array, residual: Float64Array, defect?: Float64Array): void {
    const { freedoms, assembler: { discrete: { plan } } } = system, { orders } = structureOf(problem);
    const [imbalances, doubts] = [residual, defect].map(right => (right && freedoms.length > 0 ? system.imbalances(right) : undefined));
    freedoms.forEach(({ field, rows, level }, k) => {
        const { rows: governed, relation } = equationOf(plan, field), own = governed.filter(row => rows[row] !== 0), unknown = problem.unknowns.findIndex(({ fields }) => fields.includes(field));
        const strengths = Float64Array.from(own, row => rowSize(sketchOf(system.matrix as SparseMatrix), row) * (nodes.spacing[row - plan.offsets[field]] / nodes.domain.size) ** orders[field]).sort();
        const spread = largestMagnitude(problem.unknowns[unknown].fields.map(one => {
            const nodal = values.subarray(plan.offsets[one], plan.offsets[one] + nodes.count);
            return nodal.reduce((a, b) => Math.max(a, b)) - nodal.reduce((a, b) => Math.min(a, b));
        }));
        const lack = Math.abs(imbalances?.[k] ?? 0), share = lack / (strengths[strengths.length >> 1] * Math.max(spread, 1e-7 * system.sizes(values)[unknown])), doubt = doubts && Math.abs(doubts[k]);
        if (field === problem.flow?.pressure || !(share > noticeable) || (share < 10 * gross && doubt !== undefined && lack < 10 * doubt)) {
            return;
        }
        const amount = level && !problem.axisymmetric ? ` by ${formatBrief(lack * nodes.domain.volume * own.length / governed.length, 3)} in all` : '';
        const message = `The data are incompatible: ${level ? `no condition gives '${problem.fields[field]}' a value, so what comes in must balance what goes out` : 'nothing stops the body from turning, so its moments must balance'}, and they miss${amount}.`;
        if (share > (doubt === undefined || nodes.singular.length > 0 ? gross : 10 * noticeable)) {
            throw new Failure('solve', `${message} The system is singular, and there is no steady solution. Correct the sources or fluxes, or give a value on some part.`, (plan.groups.find(group => group.field === field && group.normals && !group.relation.joins && group.nodes.some(node => rows[plan.offsets[field] + node] !== 0))?.relation ?? relation).range, 'singular');
        }
        warn(`${message} That may be the error of the nodes, so it was spread evenly over the domain.`, relation.range);
    });
}
