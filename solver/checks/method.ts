import { quotedList, type Choice, type Problem } from '../../language/index.js';
import { orderOf } from '../assembly/structure.js';
import { countNodes, nodeChoice } from '../drivers/layouts.js';
import { Failure, type Warn } from '../failure.js';
import type { Domain } from '../geometry/domain.js';
import { methods } from '../methods/index.js';
import type { Outline } from '../methods/method.js';

function outlineFor(problem: Problem, domain: Domain, method: Choice): Outline {
    const layout = nodeChoice(problem, method);
    return { domain, layout, count: countNodes(layout, domain), order: Math.min(4, Math.max(...problem.equations.map(orderOf))) };
}

/** Refuses a method that cannot represent the problem, with the names of those that can, and then checks its arguments. */
export function checkMethod(problem: Problem, domain: Domain, choice: Choice, warn: Warn): void {
    const outline = outlineFor(problem, domain, choice), method = methods[choice.name], lack = method.lacks?.(outline);
    if (lack) {
        const able = Object.keys(methods).filter(name => !methods[name].lacks?.(outlineFor(problem, domain, { ...choice, name })));
        throw new Failure('input', `'${choice.name}' ${lack}. As it stands, this problem can be solved by ${quotedList(able)}.`, choice.range, /at most/.test(lack) ? 'limit' : 'method');
    }
    method.check(choice, outline, warn);
}
