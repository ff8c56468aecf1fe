import type { Choice } from '../../language/index.js';
import { derivativesIn, type Discrete } from '../assembly/assembler.js';
import { planRows } from '../assembly/rows.js';
import type { State } from '../assembly/state.js';
import { isUndamped, orderOf } from '../assembly/structure.js';
import { checkInflow, warnOfPinch } from '../checks/boundary-rows.js';
import type { OtherLeaves } from '../expressions/evaluate.js';
import { methods } from '../methods/index.js';
import type { Discretisation } from '../methods/method.js';
import { nodeChoice } from '../nodes/layouts.js';
import { Evaluator, type Setting } from '../results/evaluator.js';
import { schemeOf } from './time/schemes.js';

/** Lays a problem out on its nodes. Fields with the same ghosts share one discretisation. */
export function discretise(setting: Setting, method: Choice, onProgress: (share: number) => void): Discrete {
    const { problem, geometry, nodes, warn } = setting;
    let known = new Evaluator(setting, { time: Number(problem.solve.options.start ?? 0) });
    const scheme = schemeOf(problem);
    const byRates = scheme !== undefined && (scheme.explicit || problem.equations.every(equation => orderOf(equation) < 2));
    const plan = planRows(problem, geometry, nodes, known.given, byRates);
    const undamped = isUndamped(problem);
    checkInflow(setting, plan, known.given);
    warnOfPinch(setting, plan);
    // A method that the file left out has no line, so its faults go to the nodes.
    const choice = method.implied ? { ...method, range: nodeChoice(problem).range } : method;
    const keys = plan.ghosted.map(ghosted => ghosted.join());
    const shared = new Map([...new Set(keys)].map(key => {
        const fields = [...keys.keys()].filter(field => keys[field] === key);
        return [key, methods[method.name].discretise(choice,
            { nodes, ghosted: plan.ghosted[fields[0]], ...derivativesIn(plan, fields, nodes.count), undamped, warn, onProgress })];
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
