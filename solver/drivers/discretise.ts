import { divide, fieldTerms, partial, totalOrder, type Choice } from '../../language/index.js';
import { largestMagnitude } from '../algebra/sparse.js';
import { derivativesIn, type Discrete } from '../assembly/assembler.js';
import { normalCoefficients } from '../assembly/conditions.js';
import { planRows, type RowPlan } from '../assembly/rows.js';
import type { State } from '../assembly/state.js';
import { isLinear, isUndamped, orderOf } from '../assembly/structure.js';
import type { OtherLeaves } from '../expressions/evaluate.js';
import { Failure, formatPoint } from '../failure.js';
import { cloudOf, pointAt } from '../geometry/vectors.js';
import { methods } from '../methods/index.js';
import type { Discretisation } from '../methods/method.js';
import { nodeChoice } from '../nodes/layouts.js';
import { Evaluator, type Setting } from '../results/evaluator.js';
import { schemeOf } from './time/schemes.js';

/** Lays a problem out on its nodes. Fields with the same ghosts share one discretisation. */
export function discretise(setting: Setting, method: Choice, onProgress: (share: number) => void): Discrete {
    const { problem, geometry, nodes, warn } = setting;
    let known = new Evaluator(setting, { time: Number(problem.solve.options.start ?? 0) });
    const plan = planRows(problem, geometry, nodes, known.given, schemeOf(problem)?.explicit ?? false);
    const undamped = isUndamped(problem);
    checkInflow(setting, plan, known.given);
    warnOfPinch(setting, plan);
    // A method that the file left out has no line, so its faults go to the nodes.
    const choice = method.implied ? { ...method, range: nodeChoice(problem).range } : method;
    const keys = plan.ghosted.map(ghosted => ghosted.join());
    const shared = new Map([...new Set(keys)].map(key => {
        const fields = [...keys.keys()].filter(field => keys[field] === key);
        return [key, methods[method.name].discretise(choice, { nodes, ghosted: plan.ghosted[fields[0]], ...derivativesIn(plan, fields, nodes.count), undamped, warn, onProgress })];
    }));
    const givenAt = ({ time, eigenvalue }: State): OtherLeaves => {
        known = known.moment.time === time && known.moment.eigenvalue === eigenvalue ? known : new Evaluator(setting, { time, eigenvalue });
        return known.given;
    };
    return { nodes, plan, givenAt, stepWidth: 1, discretisations: keys.map(key => shared.get(key) as Discretisation) };
}

export function sharpened(discrete: Discrete): Discrete | undefined {
    const sharper = new Map([...new Set(discrete.discretisations)].map(one => [one, one.sharper()]));
    const discretisations = discrete.discretisations.flatMap(one => sharper.get(one) ?? []);
    return discretisations.length === discrete.discretisations.length ? { ...discrete, discretisations, stepWidth: 0.6 } : undefined;
}

/** Transport of a single field needs a condition wherever the flow comes in. Without one it would solve, and mean nothing. */
function checkInflow({ problem, nodes: { domain, boundary } }: Setting, plan: RowPlan, given: OtherLeaves): void {
    const [equation] = problem.equations;
    const rate = fieldTerms([equation.residual]).find(term => term.timeOrder === 1 && totalOrder(term.orders) === 0);
    if (problem.fields.length > 1 || !rate || orderOf(equation) !== 1 || !isLinear(equation)) {
        return;
    }
    const free = [...plan.groups[0].nodes].filter(node => node < boundary.points.length);
    const at = { cloud: cloudOf(free.map(node => boundary.points[node])), normals: cloudOf(free.map(node => boundary.contacts[node][0].normal)) };
    const [outflow] = normalCoefficients({ ...equation, residual: divide(equation.residual, partial(equation.residual, rate)) }, 1, at, domain, given);
    const inlet = outflow.findIndex(speed => speed < -1e-9 * largestMagnitude(outflow) - 1e-14 * domain.size / Number(problem.solve.options.until));
    if (inlet >= 0) {
        throw new Failure('input', `'${problem.fields[0]}' flows in at ${formatPoint(pointAt(at.cloud, inlet), domain.dimension, domain.size)}, where it has no boundary condition. Give its value there.`, equation.range, 'missing-condition');
    }
}

/** Pieces that touch at a point share its node, which is harmless only if a value is given there. */
function warnOfPinch({ problem, nodes: { domain, boundary }, warn }: Setting, { ghosted }: RowPlan): void {
    const pinch = domain.dimension === 2 ? ghosted.flat().find(node => boundary.contacts[node].length > 2) : undefined;
    if (pinch !== undefined) {
        warn(`The domain narrows to a point at ${formatPoint(boundary.points[pinch], 2, domain.size)}. Nothing should flow through it, but here something may. Part the shapes, or overlap them.`, problem.domain.range);
    }
}
