import type { Choice, FieldTerm } from '../../language/index.js';
import { derivativesIn, type Discrete } from '../assembly/assembler.js';
import { completed, derivativeOf, type EquationForms } from '../assembly/complete.js';
import { dissipationOf } from '../assembly/dissipation.js';
import { linearFormsOf, separate, type Separation } from '../assembly/principal.js';
import { equationOf, planRows, type RowPlan } from '../assembly/rows.js';
import type { State } from '../assembly/state.js';
import { isTransport, isUndamped, orderOf, termsOf } from '../assembly/structure.js';
import { warnOfLeak, warnOfPinch, withInflowChecked } from '../checks/boundary-rows.js';
import { wraps } from '../checks/joins.js';
import type { OtherLeaves } from '../expressions/evaluate.js';
import { balanceCheck } from '../flow/outflow.js';
import { gatherCloud } from '../geometry/vectors.js';
import { methods } from '../methods/index.js';
import type { Discretisation, Principal } from '../methods/method.js';
import { isValueCondition } from '../nodes/corners.js';
import { everyNode, type NodeSet } from '../nodes/node-set.js';
import { Evaluator, type Setting } from '../results/evaluator.js';
import { inForm } from '../volumes/form.js';
import { nodeChoice } from './layouts.js';
import { forLines, forLinesAndTies } from './time/adi/discretise.js';
import { schemeOf, staysOnLines } from './time/schemes.js';
import { ratesOf } from './time/taylor.js';

/** Lays a problem out on its nodes. Fields with the same ghosts share one discretisation. */
export function discretise(setting: Setting, method: Choice, onProgress: (share: number) => void): Discrete {
    const { problem, geometry, nodes, warn } = setting;
    let known = new Evaluator(setting, { time: Number(problem.solve.options.start ?? 0) });
    const scheme = schemeOf(problem);
    const byRates = scheme !== undefined && (scheme.explicit || problem.equations.every(equation => orderOf(equation) < 2));
    const plan = withInflowChecked(setting, planRows(problem, geometry, nodes, known.given, byRates, wraps(method)), known.given);
    const named = problem.solve.options.scheme, isTracked = named === 'semi_lagrangian';
    // A Taylor step reads the second derivatives that the equations imply.
    const read = { groups: [...plan.groups, ...(named === 'taylor' ? ratesOf(problem).map(([, residual], field) => ({ ...equationOf(plan, field), parts: [{ residual, nodes: equationOf(plan, field).nodes }] })) : [])] };
    warnOfPinch(setting, plan);
    warnOfLeak(setting, plan, method);
    balanceCheck(setting)(known.moment.time);
    const forms = formsOf(setting, plan);
    // A method that the file left out has no line, so its faults go to the nodes.
    const choice = method.implied ? { ...method, range: nodeChoice(problem).range } : method;
    const keys = plan.ghosted.map((ghosted, field) => (methods[method.name].separate ? `${field}` : ghosted.join()));
    const shared = new Map([...new Set(keys)].map(key => {
        const fields = [...keys.keys()].filter(field => keys[field] === key), [first] = fields;
        return [key, (staysOnLines(problem) ? forLines : scheme?.byLines ? forLinesAndTies : inForm)(methods[method.name], choice, {
            nodes, ghosted: plan.ghosted[first], ghostNormals: plan.ghostNormals[first], governed: equationOf(plan, first).nodes,
            wraps: wraps(method), ...derivativesIn(read, fields, nodes.count), inner: derivativesIn({ groups: read.groups.filter(group => !group.normals) }, fields, nodes.count).derivatives,
            held: plan.groups.filter(({ normals, relation }) => normals && isValueCondition(relation) && termsOf(relation, first).length > 0).flatMap(group => [...group.nodes]),
            linearForms: times => (problem.solve.name === 'steady' ? linearFormsOf(equationOf(plan, first).relation, first, nodes, known.given, times) : undefined),
            principal: () => (problem.flow || isTracked || named === 'taylor' ? undefined : principalOf(plan, first, nodes, forms)),
            spectral: problem.solve.name !== 'steady', undamped: isUndamped(problem) && !isTracked, transported: isTransport(problem) && !isTracked, lean: problem.flow !== undefined, warn, onProgress,
        })];
    }));
    const givenAt = ({ time, eigenvalue }: State): OtherLeaves => {
        known = known.moment.time === time && known.moment.eigenvalue === eigenvalue ? known : new Evaluator(setting, { time, eigenvalue });
        return known.given;
    };
    const discretisations = keys.map(key => shared.get(key) as Discretisation), planFor: Discrete['planFor'] = (all, equationFor) => completed(!equationFor ? plan
        : { ...plan, groups: plan.groups.map(group => (group.normals ? group : { ...group, relation: { ...group.relation, residual: equationFor(group.field) } })) }, nodes, all, forms);
    const whole = planFor(discretisations);
    shared.forEach(one => { one.tally = one.review?.() ?? one.tally; });
    return { nodes, plan: whole, planFor, givenAt, stepWidth: 1, discretisations };
}

function formsOf(setting: Setting, plan: RowPlan): EquationForms {
    const { problem, nodes } = setting, start = Number(problem.solve.options.start ?? 0), span = Number(problem.solve.options.until ?? start) - start;
    const givenAt = (share: number): OtherLeaves => new Evaluator(setting, { time: start + share * span }).given;
    const separations = new Map<number, Separation | undefined>();
    return {
        separation: field => separations.set(field, separations.get(field) ?? separate(equationOf(plan, field).relation, field, nodes, givenAt)).get(field),
        dissipation(field) {
            const group = equationOf(plan, field), at = { cloud: gatherCloud(nodes.points, group.nodes) };
            const atStart = ({ field: own, orders, timeOrder }: FieldTerm): Float64Array | number => {
                const initial = problem.initial.find(one => one.field === own && one.timeOrder === timeOrder);
                return initial ? new Evaluator(setting, { time: start }).at([derivativeOf(initial.value, orders)], at)[0] : 0;
            };
            return dissipationOf(group, nodes, [0, 0.13, 0.31, 0.57, 0.79, 1].map(givenAt).map(given => leaf => (leaf.kind === 'field' ? atStart(leaf) : given(leaf))));
        },
    };
}

/** Once every equation is separated, the rest of each is read wherever it can be. */
function principalOf(plan: RowPlan, field: number, nodes: NodeSet, forms: EquationForms): Principal | undefined {
    const groups = plan.groups.map(group => {
        const rest = group.normals ? undefined : forms.separation(group.field)?.rest;
        return rest ? { ...group, parts: [{ residual: rest, nodes: everyNode(nodes) }] } : group;
    });
    const separation = forms.separation(field);
    return separation && { ...separation, others: derivativesIn({ groups }, [field], nodes.count) };
}

export function sharpened(discrete: Discrete): Discrete | undefined {
    const sharper = new Map([...new Set(discrete.discretisations)].map(one => [one, one.sharper()]));
    const discretisations = discrete.discretisations.flatMap(one => sharper.get(one) ?? []);
    return discretisations.length === discrete.discretisations.length ? { ...discrete, discretisations, plan: discrete.planFor(discretisations), stepWidth: 0.6 } : undefined;
}
