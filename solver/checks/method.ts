import { type Choice, defaultChoice, type Problem, quotedList } from '../../language/index.js';
import { orderOf } from '../assembly/structure.js';
import { countNodes, nodeChoice } from '../drivers/layouts.js';
import { schemeOf } from '../drivers/time/schemes.js';
import { Failure, type Warn } from '../failure.js';
import type { Domain } from '../geometry/domain.js';
import { methods } from '../methods/index.js';
import type { Outline } from '../methods/method.js';

function outlineFor(problem: Problem, domain: Domain, method: Choice): Outline {
    const layout = nodeChoice(problem, method);
    return { domain, layout, count: countNodes(layout, domain), order: Math.min(4, Math.max(...problem.equations.map(orderOf))), explicit: schemeOf(problem)?.explicit };
}

/** Refuses a method that cannot represent the problem, with the names of those that can, and then checks its arguments. */
export function checkMethod(problem: Problem, domain: Domain, choice: Choice, warn: Warn): void {
    const outline = outlineFor(problem, domain, choice), method = methods[choice.name], lack = method.lacks?.(outline, choice);
    if (lack) {
        const able = Object.keys(methods).map(name => defaultChoice('method', name))
            .filter(other => !methods[other.name].lacks?.(outlineFor(problem, domain, other), other)).map(({ name }) => name);
        throw new Failure('input', `'${choice.name}' ${lack}. As it stands, this problem can be solved by ${quotedList(able)}.`, choice.range, /at most/.test(lack) ? 'limit' : 'method');
    }
    method.check(choice, outline, warn);
}
