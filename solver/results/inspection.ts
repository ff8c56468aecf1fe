// What the panel asks of a finished solution.
import { rowOf } from '../algebra/sparse.js';
import { analyseStencil } from '../analysis/lone-stencil.js';
import { Assembler } from '../assembly/assembler.js';
import { evaluatorOf, type Solution } from '../drivers/run.js';
import { pointAt } from '../geometry/vectors.js';
import type { Inspection, Solid } from '../protocol.js';
import { Neighbourhoods } from '../stencils/neighbourhoods.js';
import { plotRequests } from './plots.js';
import { tetrahedraOf } from './tetrahedra.js';

/** The dense solve that gives a condition number is not worth waiting for past this. */
const largestStencil = 200;

export function solidOf(solution: Solution, plot: number, frame?: number): Solid {
    const { problem, nodes } = solution.setting, evaluator = evaluatorOf(solution, frame === undefined ? undefined : solution.frames?.[frame]);
    return { points: nodes.points, tetrahedra: tetrahedraOf(nodes), values: evaluator.at([plotRequests(problem)[plot].value], { cloud: nodes.points })[0] };
}

/** The weights that the first unknown has in its own row at a node, with no term in time. */
export function inspect({ setting: { problem, problem: { dimension }, nodes }, discrete, state }: Solution, node: number): Inspection {
    const { plan, discretisations: [{ description, owner }] } = discrete, { columns, values } = rowOf(new Assembler(discrete).jacobian(state, ({ timeOrder }) => Number(timeOrder === 0)), node);
    const isSpline = description.startsWith('rbffd'), { points, count } = isSpline ? new Neighbourhoods(nodes, plan.ghosted[0]) : nodes, at = (place: number): number[] => pointAt(points, place).slice(0, dimension);
    const members = Array.from(columns, (column, k) => ({ column, weight: values[k] })).filter(({ column, weight }) => column < plan.offsets[1] && weight !== 0)
        .map(({ column, weight }) => ({ point: at(column < count ? column : owner[column]), weight, ghost: column >= nodes.count }));
    const spelled = (point: number[]): string => `(${point.join(', ')})`, isLone = members.length > 1 && members.length <= largestStencil && problem.periodic.length === 0 && (isSpline || !members.some(({ ghost }) => ghost));
    const lone = isLone ? analyseStencil({ method: description, operator: 'laplace(u)', at: spelled(at(node)), points: `[${members.map(({ point }) => spelled(point)).join(', ')}]` }).report : undefined;
    const { relation } = plan.groups.find(({ rows }) => rows.includes(node)) ?? { relation: problem.equations[0] };
    return { node, point: at(node), line: relation.range.start.line + 1, field: problem.fields[0], members, condition: lone?.condition };
}
